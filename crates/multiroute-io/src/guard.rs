//! The apostrophe that keeps a spreadsheet from running a name, or from making a number or a date of
//! it. multiroute's tables put it there, and the reader takes it away.

use multiroute_graph::internal::would_change;

/// Whether a spreadsheet would run this text, after any apostrophes, as a formula.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@'])
}

/// The name in a cell. An apostrophe that guards nothing, as in `'s-Hertogenbosch`, stays.
pub(crate) fn unguarded(cell: &str) -> &str {
    let guarded = cell.strip_prefix('\'');
    guarded
        .filter(|rest| looks_like_formula(rest) || would_change(rest))
        .unwrap_or(cell)
}
