//! The lists in the summaries of a planner's questions.

use std::collections::BTreeMap;

use crate::{Cell, Terms, number};
use multiroute_graph::{Answer, Bundle, EdgeId, PairId};

use super::context::Context;
use super::page::{Page, widest};
use crate::analysis::plan;
use crate::words::other_routes::{OtherRoutes, by_metric};
use crate::words::plan::Plan;

/// The rows of a ranking. This and the next two keep a summary near the length of a screen.
const ROWS: usize = 10;
/// How many pairs show their routes, in each of their lists.
const SHOWN_PAIRS: usize = 2;
const SHOWN_FAILURES: usize = 3;

/// The weak points, the pairs that fall short, or what to buy.
pub(super) fn ranked(page: &mut Page, context: &Context, plan: &Plan) {
    for (title, table) in plan.rankings() {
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
            page.line(&context.more(table.rows.len() - shown));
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
    let terms = Terms::new(context.instance, answer.routes);
    let mut others: BTreeMap<PairId, Vec<OtherRoutes>> = BTreeMap::new();
    OtherRoutes::all(answer).for_each(|own| others.entry(own.pair).or_default().push(own));
    let lost = plan::lost_to_limits(context.instance, answer);
    let among = |pairs: &[PairId], bundle: &Bundle| pairs.binary_search(&bundle.pair).is_ok();
    let all = context.instance.pairs().len();
    let is_aside = plan::flags(all, answer.set_aside.iter().map(|pair| pair.index()));
    let (aside, protected): (Vec<_>, Vec<_>) =
        (answer.bundles.iter()).partition(|own| is_aside[own.pair.index()]);
    let (over, lacking): (Vec<_>, Vec<_>) = aside.into_iter().partition(|own| among(&lost, own));
    let rest = if over.is_empty() {
        "pairs set aside"
    } else {
        "other pairs set aside"
    };
    for (whose, mut bundles) in [
        ("pairs lost to a limit", over),
        (rest, lacking),
        ("protected pairs", protected),
    ] {
        if bundles.is_empty() {
            continue;
        }
        bundles.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        page.paragraph(&format!("Routes of the {whose}, with {}:", terms.metric()));
        let shown = context.shown(bundles.len(), SHOWN_PAIRS);
        for bundle in &bundles[..shown] {
            let others = others.get(&bundle.pair).map_or(&[][..], Vec::as_slice);
            let limits = terms
                .limits_of(bundle.pair)
                .filter(|_| among(&answer.set_aside, bundle));
            let limits = limits.map_or(String::new(), |limits| format!(", {limits}"));
            let (name, demand) = (context.names.pair(bundle.pair), number(bundle.amount));
            page.line(&format!("{name}, demand {demand}{limits}"));
            paths(page, context, bundle.pair, &bundle.paths, |_| None);
            if bundle.paths.is_empty() {
                page.detail(
                    "",
                    if others.is_empty() {
                        "no route"
                    } else {
                        "no route within the limits"
                    },
                );
            } else if !among(&lost, bundle) {
                weak_points(page, context, answer, bundle.pair);
            }
            others
                .iter()
                .for_each(|own| other_routes(page, context, &terms, own));
        }
        if shown < bundles.len() {
            page.line(&context.more(bundles.len() - shown));
        }
    }
}

/// A line for each path, with its metric before it and its `note` after it.
fn paths(
    page: &mut Page,
    context: &Context,
    pair: PairId,
    paths: &[Vec<EdgeId>],
    note: impl Fn(&[EdgeId]) -> Option<String>,
) {
    let paths = by_metric(context.instance, pair, paths);
    let metrics: Vec<String> = paths.iter().map(|&(metric, _)| number(metric)).collect();
    let width = widest(&metrics);
    for ((_, path), metric) in paths.into_iter().zip(&metrics) {
        let note = note(path).map_or(String::new(), |note| format!(" ({note})"));
        page.detail(
            &format!("{metric:>width$}  "),
            &(context.names.route(pair, path) + &note),
        );
    }
}

fn weak_points(page: &mut Page, context: &Context, answer: &Answer, pair: PairId) {
    let weak = answer.weak_points.as_deref().unwrap_or_default();
    if let Ok(place) = weak.binary_search_by_key(&pair, |points| points.pair) {
        let sets = weak[place]
            .failures
            .iter()
            .map(|set| context.names.failure(set));
        let listed = first_few(context, sets.collect());
        page.detail(
            "weak: ",
            if listed.is_empty() {
                "nothing found"
            } else {
                &listed
            },
        );
    }
}

fn other_routes(page: &mut Page, context: &Context, terms: &Terms, other: &OtherRoutes) {
    let sharing = other
        .sharing()
        .map_or(String::new(), |sharing| format!(", with {sharing}"));
    page.detail("", &format!("{}{sharing}:", other.kind()));
    paths(page, context, other.pair, other.paths, |path| {
        other.excess(terms, path)
    });
    if !other.shared().is_empty() {
        let shared = other
            .shared()
            .iter()
            .map(|&element| context.names.failure(&[element]));
        page.detail("shared: ", &first_few(context, shared.collect()));
    }
}

fn first_few(context: &Context, mut names: Vec<String>) -> String {
    let (all, shown) = (names.len(), context.shown(names.len(), SHOWN_FAILURES));
    names.truncate(shown);
    names.extend((shown < all).then(|| context.more(all - shown)));
    names.join("; ")
}
