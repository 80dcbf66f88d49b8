//! The lists in the summaries of a planner's questions.

use crate::{Cell, Terms, number, rankings};
use multiroute_graph::{Answer, Bundle, EdgeId};

use super::context::{Context, more};
use super::page::{Page, widest};
use crate::analysis::plan;

/// The rows of a ranking. This and the next two keep a summary near the length of a screen.
const ROWS: usize = 10;
/// How many pairs show their routes, of those that are set aside and again of the others.
const SHOWN_PAIRS: usize = 2;
const SHOWN_FAILURES: usize = 3;

/// The weak points, the pairs that fall short, or what to buy.
pub fn ranked(page: &mut Page, context: &Context, answer: &Answer) {
    for (title, table) in rankings(context.instance, answer) {
        let numeric: Vec<bool> = (table.rows[0].iter())
            .map(|cell| !matches!(cell, Cell::Text(_)))
            .collect();
        let shown = context.shown(table.rows.len(), ROWS);
        let rows = table.rows[..shown].iter();
        let rows = rows.map(|row| row.iter().map(text).collect());
        let rows: Vec<Vec<String>> = [table.columns].into_iter().chain(rows).collect();
        page.paragraph(&title);
        page.table(&numeric, &rows);
        if shown < table.rows.len() {
            page.line(&more(table.rows.len() - shown));
        }
    }
}

fn text(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => text.clone(),
        Cell::Number(value) => number(*value),
        Cell::Count(count) => number(*count as f64),
        _ => String::new(),
    }
}

/// The routes of the pairs with most demand, first of those that are set aside.
pub fn routes(page: &mut Page, context: &Context, answer: &Answer) {
    let unit = Terms::new(context.instance, answer.routes).metric();
    let mut bundles: Vec<&Bundle> = answer.bundles.iter().collect();
    bundles.sort_by(|a, b| b.amount.total_cmp(&a.amount));
    let is_set_aside = |bundle: &&Bundle| answer.set_aside.binary_search(&bundle.pair).is_ok();
    let (lacking, protected): (Vec<_>, Vec<_>) = bundles.into_iter().partition(is_set_aside);
    for (whose, bundles) in [("pairs set aside", lacking), ("protected pairs", protected)] {
        if bundles.is_empty() {
            continue;
        }
        page.paragraph(&format!("Routes of the {whose}, with {unit}:"));
        let shown = context.shown(bundles.len(), SHOWN_PAIRS);
        for bundle in &bundles[..shown] {
            pair(page, context, answer, bundle);
        }
        if shown < bundles.len() {
            page.line(&more(bundles.len() - shown));
        }
    }
}

fn pair(page: &mut Page, context: &Context, answer: &Answer, bundle: &Bundle) {
    let names = &context.names;
    let (name, demand) = (names.pair(bundle.pair), number(bundle.amount));
    page.line(&format!("{name}, demand {demand}"));
    let metric = |path: &[EdgeId]| plan::metric(context.instance, path);
    let mut paths: Vec<&Vec<EdgeId>> = bundle.paths.iter().collect();
    paths.sort_by(|a, b| metric(a).total_cmp(&metric(b)));
    let metrics: Vec<String> = paths.iter().map(|path| number(metric(path))).collect();
    let width = widest(&metrics);
    for (path, metric) in paths.into_iter().zip(&metrics) {
        let lead = format!("{metric:>width$}  ");
        page.detail(&lead, &names.route(bundle.pair, path));
    }

    let weak = answer.weak_points.as_deref().unwrap_or_default();
    let Ok(place) = weak.binary_search_by_key(&bundle.pair, |points| points.pair) else {
        return;
    };
    let failures = &weak[place].failures;
    let shown = context.shown(failures.len(), SHOWN_FAILURES);
    let mut listed: Vec<String> = (failures[..shown].iter())
        .map(|set| names.failure(set))
        .collect();
    listed.extend((shown < failures.len()).then(|| more(failures.len() - shown)));
    match (bundle.paths.is_empty(), listed.is_empty()) {
        (true, _) => page.detail("", "no route"),
        (_, true) => page.detail("weak: ", "nothing found"),
        _ => page.detail("weak: ", &listed.join("; ")),
    }
}
