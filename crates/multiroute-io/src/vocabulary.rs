//! The words that a column may hold if it decides routes or capacities. Each list is closed: its
//! caller refuses any other word, or warns of it.

/// What a spreadsheet shows for a formula that failed.
const FAILED: &[&str] = &[
    "#N/A",
    "#REF!",
    "#VALUE!",
    "#NAME?",
    "#DIV/0!",
    "#NUM!",
    "#NULL!",
    "#SPILL!",
    "#CALC!",
    "#ERROR!",
    "#NV",
    "#BEZUG!",
    "#WERT!",
    UNCALCULATED,
];

/// What stands in a sheet for a formula that was saved without its value.
pub(crate) const UNCALCULATED: &str = "#UNCALCULATED!";

/// Words for true and for false, also as spreadsheets in other languages export them.
const TRUTH: [&str; 2] = [
    "true|yes|1|1.0|t|y|wahr|ja|vrai|oui|verdadero|sí|vero",
    "false|no|0|0.0|f|n|falsch|nein|faux|non|falso",
];

/// Further words for a link that is in service, and for one that is not.
const SERVICE: [&str; 2] = [
    "on|up|active|enabled|in service|in_service|in-service|online|live|operational",
    "off|down|inactive|disabled|out of service|out_of_service|out-of-service|offline",
];

/// What programs write for a missing value.
const MISSING: &str = "|nan|<na>|null";

/// What people write where there is nothing to name.
const NOTHING: &str = "-|--|---|–|—|none|n/a|n.a.|na|nil|set()";

fn is_among(words: &str, cell: &str) -> bool {
    let cell = cell.trim();
    words.split('|').any(|word| word.eq_ignore_ascii_case(cell))
}

fn side([yes, no]: [&str; 2], cell: &str) -> Option<bool> {
    is_among(yes, cell)
        .then_some(true)
        .or_else(|| is_among(no, cell).then_some(false))
}

/// What a cell such as `True`, `no` or `0` says.
pub(crate) fn truth(cell: &str) -> Option<bool> {
    side(TRUTH, cell)
}

/// Whether a cell such as `True` or `off` says that its link is in service.
pub(crate) fn service(cell: &str) -> Option<bool> {
    truth(cell).or_else(|| side(SERVICE, cell))
}

/// Whether the cell is empty, or stands for an empty one as `NaN` does.
pub(crate) fn is_missing(cell: &str) -> bool {
    !cell.starts_with(|c: char| c.is_ascii_digit()) && is_among(MISSING, cell)
}

/// Whether a cell of names says that there is none.
pub(crate) fn is_placeholder(cell: &str) -> bool {
    is_missing(cell) || is_among(NOTHING, cell)
}

/// The error value of a spreadsheet with which this text starts.
pub(crate) fn leading_error(text: &str) -> Option<&'static str> {
    let leads = |error: &&str| {
        text.strip_prefix(error)
            .is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
    };
    text.starts_with('#')
        .then(|| FAILED.iter().copied().find(leads))?
}

/// Whether the cell is an error value of a spreadsheet.
pub(crate) fn is_error_value(cell: &str) -> bool {
    leading_error(cell) == Some(cell)
}

/// What stands for a number that JSON cannot hold, and that Python writes all the same.
pub(crate) const NOT_FINITE: &str = "NaN, Infinity or []";
