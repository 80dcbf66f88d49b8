//! Lists of edges, pairs, nodes and risks, and demand matrices, as people and spreadsheets save them.

mod columns;
mod edges;
mod ends;
mod header;
mod headless;
mod layout;
mod matrix;
mod nodes;
mod numbers;
mod pairs;
mod risks;
mod rows;

use crate::draft::names::Finder;
use crate::setting::{ENDS, PAIR_ENDS, Setting};
use crate::source::Source;
pub(crate) use edges::read_edges;
pub(crate) use ends::float_column;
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

/// What is known of a list of links or pairs before it is read.
struct Wanted<'a> {
    /// The headings or the numbers of the two ends, if the caller has given them.
    ends: Option<&'a [String; 2]>,
    /// The nodes that a list of pairs can name.
    nodes: Option<&'a Finder<'a>>,
}

impl Wanted<'_> {
    fn flag(&self) -> Setting {
        self.nodes.map_or(ENDS, |_| PAIR_ENDS)
    }

    fn numbered_ends(&self) -> Option<[usize; 2]> {
        let [source, target] = self
            .ends?
            .each_ref()
            .map(|name| name.parse::<usize>().ok()?.checked_sub(1));
        Some([source?, target?]).filter(|_| source != target)
    }
}

/// Whether a spreadsheet would run this text, after any apostrophes, as a formula.
///
/// The writer puts an apostrophe before such a name, and the reader takes one away.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@'])
}

/// The name in a cell.
fn unguarded(cell: &str) -> &str {
    let guarded = cell
        .strip_prefix('\'')
        .filter(|rest| looks_like_formula(rest));
    guarded.unwrap_or(cell)
}
