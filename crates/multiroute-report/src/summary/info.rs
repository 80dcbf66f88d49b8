//! The summary of what was read.

use crate::{Terms, count, number};
use multiroute_graph::{Instance, Rule};

use super::context::{Spell, respelled};
use super::inventory::Inventory;
use super::page::Page;

/// Pairs with this many routes or more share one row, if they differ.
const LAST_ROW: usize = 8;

/// The summary of an inventory, whose file is called `title` and was read as `format`.
pub fn info(
    title: &str,
    format: &str,
    instance: &Instance,
    info: &Inventory,
    spell: Spell,
) -> String {
    let terms = Terms::new(instance, info.routes);
    let mut page = Page::default();
    page.fact("File", format!("{title}, read as {format}"));
    page.fact("Nodes", nodes(info));
    page.fact("Links", links(info));
    if let Some(capacity) = capacity(info) {
        page.fact("Capacity", capacity);
    }
    page.fact("Pairs", pairs(info, spell));
    if !info.rules.is_empty() {
        page.fact("Rules", info.rules.join(", "));
    }
    for warning in &info.warnings {
        page.fact("Warning", warning);
    }

    if info.notes.is_empty() {
        page.paragraph("Nothing was changed or dropped in reading.");
    }
    let mut notes = info.notes.clone();
    notes.retain(|note| !info.warnings.contains(note));
    page.list("How it was read:", &notes);
    page.list("What else the file offers:", &info.hints);
    if info.pairs > 0 {
        let route = terms.route("link-disjoint route");
        page.paragraph(&format!(
            "Pairs by their number of {route}s{}:",
            terms.within()
        ));
        page.table(&[true, true], &route_rows(info));
        page.paragraph(&set_aside(instance, info, &terms, spell));
        let reasons = terms.reasons(&info.set_aside, Some(&info.lost_to_limits));
        page.paragraphs(reasons.map(|reasons| respelled(&reasons, spell)));
    }
    page.finish()
}

fn whole(amount: usize) -> String {
    number(amount as f64)
}

fn nodes(info: &Inventory) -> String {
    let placed = match info.nodes_with_coordinates {
        0 => "none".to_owned(),
        placed if placed == info.nodes => "all".to_owned(),
        placed => whole(placed),
    };
    format!("{}, {placed} with coordinates", whole(info.nodes))
}

fn links(info: &Inventory) -> String {
    let kinds = [
        (info.one_way_edges, "one-way"),
        (info.duplex_edges, "with a capacity for each direction"),
        (info.parallel_edges, "parallel to an earlier one"),
    ];
    let kinds = kinds.into_iter().filter(|&(links, _)| links > 0);
    let kinds = kinds.map(|(links, kind)| format!(", {} {kind}", whole(links)));
    whole(info.edges) + &kinds.collect::<String>()
}

fn capacity(info: &Inventory) -> Option<String> {
    let (least, largest) = (info.least_capacity?, info.largest_capacity?);
    let range = match least == largest {
        true => number(least),
        false => format!("{} to {}", number(least), number(largest)),
    };
    let both = match info.duplex_edges {
        0 => "",
        _ => ", with both directions added up",
    };
    Some(format!(
        "{range} a link, {} in all{both}",
        number(info.total_capacity)
    ))
}

fn pairs(info: &Inventory, spell: Spell) -> String {
    match info.pairs {
        0 => format!(
            "none; choose some with {}, {}, {} or {}",
            spell("pairs", &["FILE"]),
            spell("pair", &["A", "B"]),
            spell("source", &["A"]),
            spell("all_pairs", &[])
        ),
        pairs => format!(
            "{}, with a demand of {} in all",
            whole(pairs),
            number(info.total_demand)
        ),
    }
}

fn route_rows(info: &Inventory) -> Vec<[String; 2]> {
    let rows = info.pairs_by_routes.iter().copied().enumerate();
    let last_row = LAST_ROW.min(info.routes_counted);
    let (few, many): (Vec<_>, Vec<_>) = rows.partition(|&(routes, _)| routes < last_row);
    let many: Vec<_> = many.into_iter().filter(|&(_, pairs)| pairs > 0).collect();
    let last = many.first().map(|&(least, _)| {
        let exact = many.len() == 1 && least < info.routes_counted;
        let more = if exact { "" } else { " or more" };
        let pairs = many.iter().map(|(_, pairs)| pairs).sum();
        [format!("{}{more}", whole(least)), whole(pairs)]
    });
    let header = ["Routes", "Pairs"].map(String::from);
    let few = few
        .into_iter()
        .map(|row| <[usize; 2]>::from(row).map(whole));
    let undecided = Some(info.undecided_pairs).filter(|&pairs| pairs > 0);
    let undecided = undecided.map(|pairs| ["undecided".to_owned(), whole(pairs)]);
    let rows = [header].into_iter().chain(few).chain(last);
    rows.chain(undecided).collect()
}

fn set_aside(instance: &Instance, info: &Inventory, terms: &Terms, spell: Spell) -> String {
    let outcome = match info.pairs_with_too_few_routes {
        0 => "no pair is set aside".to_owned(),
        1 => format!("1 pair with {} is set aside", terms.too_few()),
        pairs => format!(
            "{} with {} are set aside",
            count(pairs, "pair"),
            terms.too_few()
        ),
    };
    let whose = match instance.rules().contains(&Rule::PairRoutes) {
        true => " for pairs that have no number of their own",
        false => "",
    };
    let open = match info.undecided_pairs {
        0 => "",
        _ => ", not counting the undecided",
    };
    let routes = spell("routes", &[&info.routes.to_string()]);
    format!("With {routes}{whose}, {outcome}{open}.")
}
