//! Lists of edges, pairs, nodes, risks and modules, and demand matrices, as people and spreadsheets save them.

mod audit;
mod columns;
mod edges;
mod ends;
mod header;
mod headless;
mod layout;
mod limits;
mod links;
mod matrix;
mod modules;
mod nodes;
mod numbers;
mod pairs;
mod risks;
mod rows;
mod wanted;

use crate::source::Source;
pub(crate) use edges::read_edges;
pub(crate) use ends::float_column;
pub(crate) use modules::read_modules;
pub(crate) use nodes::read_nodes;
pub(crate) use pairs::{PairColumns, PairTable};
pub(crate) use risks::read_risks;
pub(crate) use rows::trimmed;

/// What a table lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Links,
    Pairs,
    Nodes,
    Risks,
    Modules,
}

impl Content {
    pub(crate) fn noun(self) -> &'static str {
        ["links", "demands", "nodes", "risk groups", "modules"][self as usize]
    }
}

/// Whether the text has a known header, or at least rows that mostly have several cells and are no
/// `key: value`.
pub(crate) fn is_table(source: &Source) -> bool {
    let is_list = |rows: &rows::Rows<'_>| {
        let sample = rows.sample();
        let is_entry = |row: &&rows::Row<'_>| row.width() > 1 && !row.cell(0).ends_with(':');
        sample.len() < 2 || 2 * sample.iter().filter(is_entry).count() > sample.len()
    };
    content(source).is_some() || header::splittings(source).iter().any(is_list)
}

/// What a table lists, as far as its header tells.
pub(crate) fn content(source: &Source) -> Option<Content> {
    let splittings = header::splittings(source);
    let find =
        |keys: fn(&rows::Row<'_>, char) -> Option<[usize; 2]>| header::headed(&splittings, keys);
    if let Some((_, header)) = find(ends::any_ends) {
        let has_demand = header.cells.iter().any(|name| pairs::is_demand(name));
        let is_pairs = has_demand && header.find(&["capacity"]).is_none();
        Some(if is_pairs {
            Content::Pairs
        } else {
            Content::Links
        })
    } else if splittings.iter().any(matrix::is_square) {
        Some(Content::Pairs)
    } else if find(risks::risk_columns).is_some() {
        Some(Content::Risks)
    } else if find(modules::module_columns).is_some() {
        Some(Content::Modules)
    } else {
        find(nodes::place_columns).map(|_| Content::Nodes)
    }
}

/// The columns that a header in CSV gives to the two ends, if it can be read in only one way. Only
/// for the Python package.
pub fn end_columns(header: &str) -> Option<[usize; 2]> {
    let row = rows::Rows::new(header, 0, ',').next()?.ok()?;
    ends::usual_ends(&row, ',').or_else(|| {
        let choices = ends::sided_ends(&row, ',');
        let first = *choices.first()?;
        choices.iter().all(|&ends| ends == first).then_some(first)
    })
}
