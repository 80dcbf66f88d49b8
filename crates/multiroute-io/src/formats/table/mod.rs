//! Lists of edges and of pairs, and demand matrices, as people and spreadsheets save them.

mod edges;
mod header;
mod layout;
mod numbers;
mod pairs;
mod risks;
mod rows;

pub(crate) use edges::read_edges;
pub(crate) use pairs::read_pairs;
pub(crate) use risks::read_risks;
pub(crate) use rows::trimmed;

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
