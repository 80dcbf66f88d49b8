//! Lists of links by name.

use crate::number;
use multiroute_graph::{Answer, Direction, EdgeId, Status};

use super::context::Context;
use super::page::{Page, widest};

/// With this list and the next so long, a summary fits a screen.
const CUT_ROWS: usize = 16;
const LIMITING_ROWS: usize = 5;
/// A link with less than this share of the bound is taken for the solver's noise.
const LEAST_SHARE: f64 = 1e-4;

/// A link or one of its directions, with its capacity.
struct Entry {
    name: String,
    capacity: f64,
    /// What the list is sorted by, the largest first.
    weight: f64,
}

/// The links of the cut, the largest first.
pub fn cut(page: &mut Page, context: &Context, answer: &Answer) {
    let edges = context.instance.edges();
    let links = || answer.cut.iter().flatten();
    let entry = |&link: &EdgeId| Entry {
        name: context.names.link(link),
        capacity: edges[link.index()].capacity,
        weight: edges[link.index()].capacity,
    };
    let is_duplex = |link: &EdgeId| matches!(edges[link.index()].direction, Direction::Duplex(_));
    let heading = match links().any(is_duplex) {
        true => "Links to cut, with the capacity of both directions:",
        false => "Links to cut, with capacity:",
    };
    list(
        page,
        context,
        heading,
        links().map(entry).collect(),
        CUT_ROWS,
    );
}

/// The links and directions that hold a flow back, by their share of its bound.
pub fn limiting(page: &mut Page, context: &Context, answer: &Answer) {
    let mut entries = Vec::new();
    let mut add = |capacity: f64, length: f64, name: &dyn Fn() -> String| {
        entries.extend((length > 0.0).then(|| Entry {
            name: name(),
            capacity,
            weight: capacity * length,
        }));
    };
    let back = answer.reverse_lengths.as_ref().unwrap_or(&answer.lengths);
    for (at, edge) in context.instance.edges().iter().enumerate() {
        let (names, link) = (&context.names, EdgeId::new(at));
        if let Direction::Duplex([along, against]) = edge.direction {
            add(along, answer.lengths[at], &|| names.direction(link, false));
            add(against, back[at], &|| names.direction(link, true));
        } else {
            add(edge.capacity, answer.lengths[at], &|| names.link(link));
        }
    }
    let least = LEAST_SHARE * entries.iter().map(|entry| entry.weight).sum::<f64>();
    entries.retain(|entry| entry.weight > least);
    // Far from the optimum, a link can weigh much in the bound and yet have room to spare.
    let heading = match answer.status {
        Status::Optimal => "Links that limit it most, with capacity:",
        _ => "Links that weigh most in the bound, with capacity:",
    };
    list(page, context, heading, entries, LIMITING_ROWS);
}

fn list(page: &mut Page, context: &Context, heading: &str, mut entries: Vec<Entry>, rows: usize) {
    if entries.is_empty() {
        return;
    }
    entries.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let capacities: Vec<String> = entries.iter().map(|entry| number(entry.capacity)).collect();
    let width = widest(&capacities);
    let item = |(entry, capacity): (&Entry, _)| format!("{capacity:>width$}  {}", entry.name);
    let items: Vec<String> = entries.iter().zip(&capacities).map(item).collect();

    page.paragraph(heading);
    let shown = match context.all {
        true => 0,
        false => page.columns(&items, rows),
    };
    // A list that two columns could hold is never shortened, even if its names allow only one.
    if context.all || items.len() <= 2 * rows {
        items[shown..].iter().for_each(|item| page.line(item));
    } else {
        page.line(&context.more(items.len() - shown));
    }
}
