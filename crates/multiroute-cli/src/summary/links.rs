//! Lists of links by name.

use multiroute::graph::EdgeId;
use multiroute::{Answer, Status};
use multiroute_report::number;

use super::page::{Page, widest};
use super::{Context, more};

const CUT_ROWS: usize = 16;
const LIMITING_ROWS: usize = 5;
/// A link with less than this share of the bound is taken for the solver's noise.
const LEAST_SHARE: f64 = 1e-4;

/// The links of the cut, the largest first.
pub fn cut(page: &mut Page, context: &Context, answer: &Answer) {
    let mut links = answer.cut.clone().unwrap_or_default();
    links.sort_by(|&a, &b| capacity(context, b).total_cmp(&capacity(context, a)));
    list(
        page,
        context,
        "Links to cut, with capacity:",
        &links,
        CUT_ROWS,
    );
}

/// The links that hold a flow back, by their share of its bound.
pub fn limiting(page: &mut Page, context: &Context, answer: &Answer) {
    let share = |&link: &EdgeId| capacity(context, link) * answer.lengths[link.index()];
    let links = (0..answer.lengths.len()).map(EdgeId::new);
    let least = LEAST_SHARE * links.clone().map(|link| share(&link)).sum::<f64>();
    let mut links: Vec<EdgeId> = links.filter(|link| share(link) > least).collect();
    links.sort_by(|a, b| share(b).total_cmp(&share(a)));
    // Far from the optimum, a link can weigh much in the bound and yet have room to spare.
    let heading = match answer.status {
        Status::Optimal => "Links that limit it most, with capacity:",
        _ => "Links that weigh most in the bound, with capacity:",
    };
    list(page, context, heading, &links, LIMITING_ROWS);
}

fn capacity(context: &Context, link: EdgeId) -> f64 {
    context.instance.edges()[link.index()].capacity
}

fn list(page: &mut Page, context: &Context, heading: &str, links: &[EdgeId], rows: usize) {
    if links.is_empty() {
        return;
    }
    let figure = |&link| number(capacity(context, link));
    let capacities: Vec<String> = links.iter().map(figure).collect();
    let width = widest(&capacities);
    let item = |(&link, capacity)| format!("{capacity:>width$}  {}", context.names.link(link));
    let items: Vec<String> = links.iter().zip(&capacities).map(item).collect();

    page.paragraph(heading);
    let shown = match context.all {
        true => 0,
        false => page.columns(&items, rows),
    };
    // A list that two columns could hold is never shortened, even if its names allow only one.
    if context.all || items.len() <= 2 * rows {
        items[shown..].iter().for_each(|item| page.line(item));
    } else {
        page.line(&more(items.len() - shown));
    }
}
