//! Finds the separator, the header and the two columns of ends in a list.

use super::layout::Layout;
use super::numbers::is_number;
use super::rows::{Row, Rows, SAMPLE, SPACES};
use crate::draft::names::heading;
use crate::error::{At, Fault, Parsed};

/// Separators, in the order in which they win a tie.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', SPACES];

/// Headings of the two ends, the preferred ones first.
const ENDS: &[[&str; 2]] = &[
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["u", "v"],
    ["bus0", "bus1"],
    ["src", "dest"],
    ["source", "destination"],
    ["source", "dest"],
    ["source", "sink"],
    ["origin", "destination"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["frombus", "tobus"],
    ["sourceid", "targetid"],
    ["initnode", "termnode"],
    ["tail", "head"],
];

/// The table as each possible separator splits it. Excel's `sep=;` line leaves only one.
pub(super) fn splittings(text: &str) -> Vec<Rows<'_>> {
    let first = text.lines().next().unwrap_or("");
    let named = first.trim_matches('"').strip_prefix("sep=");
    let named = named.and_then(|rest| rest.chars().next());
    match named.filter(|separator| SEPARATORS.contains(separator)) {
        Some(separator) => vec![Rows::new(text, first.len(), separator)],
        None => SEPARATORS
            .map(|separator| Rows::new(text, 0, separator))
            .into(),
    }
}

/// The layout of a list whose header names its ends.
pub(super) fn with_header<'a>(splittings: &[Rows<'a>]) -> Parsed<Option<Layout<'a>>> {
    // A later header under another separator may be text inside a quoted cell, and an earlier one
    // between spaces may be a title.
    let precedence = |layout: &Layout<'_>| (layout.body.separator == SPACES, layout.body.offset());
    let Some(layout) = splittings
        .iter()
        .filter_map(below_header)
        .min_by_key(precedence)
    else {
        return Ok(splittings.iter().find_map(below_comment));
    };
    let width = layout.header.as_ref().map_or(0, Row::filled);
    let above = splittings
        .iter()
        .filter(|rows| rows.separator == layout.body.separator);
    let mut titles = above.flat_map(|rows| rows.clone().take(layout.titles).flatten());
    let is_entry = |row: &Row<'_>| {
        let has_amount = row.cells.iter().any(|cell| is_number(cell));
        layout.body.separator != SPACES && width > 2 && row.filled() == width && has_amount
    };
    match titles.find(is_entry) {
        None => Ok(Some(layout)),
        Some(row) => {
            let help = "move the header to the top, or start this line with # if it is a title";
            Err(Fault::new("this looks like an entry, but the header is below it", help).at(row.at))
        }
    }
}

fn below_header<'a>(rows: &Rows<'a>) -> Option<Layout<'a>> {
    let mut body = rows.clone();
    for titles in 0..SAMPLE {
        let Ok(row) = body.next()? else { continue };
        if let Some(ends) = end_columns(&row, rows.separator)
            && !is_data(&row, ends, titles, rows)
            && !is_sentence(&row, &body)
        {
            let (header, body) = (Some(row), body.starting_at(body.offset()));
            return Some(Layout {
                header,
                ends,
                body,
                titles,
            });
        }
    }
    None
}

/// The layout of a table of another kind, and its header: the first row in which `keys` finds its
/// two chief columns.
pub(super) fn headed<'a>(
    splittings: &[Rows<'a>],
    keys: impl Fn(&Row<'_>, char) -> Option<[usize; 2]>,
) -> Option<(Layout<'a>, Row<'a>)> {
    splittings.iter().find_map(|rows| {
        let mut body = rows.clone();
        for titles in 0..SAMPLE {
            let Ok(row) = body.next()? else { continue };
            if let Some(ends) = keys(&row, rows.separator) {
                let (header, body) = (Some(row.clone()), body.starting_at(body.offset()));
                return Some((
                    Layout {
                        header,
                        ends,
                        body,
                        titles,
                    },
                    row,
                ));
            }
        }
        None
    })
}

/// A header in the last comment above the rows, as numpy and SNAP write it.
fn below_comment<'a>(rows: &Rows<'a>) -> Option<Layout<'a>> {
    let mut probe = rows.clone();
    let first = probe.next()?.ok()?;
    let comment = probe.last_comment.trim_start_matches(['#', '%']);
    let mut header = Rows::new(comment, 0, rows.separator).next()?.ok()?;
    header.at = first.at;
    let ends = end_columns(&header, rows.separator)?;
    let is_prose = rows.separator == SPACES && ends != [0, 1];
    (header.width() == first.width() && !is_prose).then(|| Layout {
        header: Some(header),
        ends,
        body: rows.starting_at(first.at),
        titles: 0,
    })
}

/// The layout of a list that starts with its two ends and has no header.
pub(super) fn without_header<'a>(splittings: &[Rows<'a>]) -> Parsed<Layout<'a>> {
    let score = |rows: &&Rows<'a>| {
        let splits = |row: &&Row<'_>| row.filled() >= 2 && !is_missplit(row, rows.separator);
        rows.sample().iter().filter(splits).count()
    };
    let best = splittings
        .iter()
        .rev()
        .max_by_key(score)
        .unwrap_or(&splittings[0]);
    for (titles, row) in best.clone().take(SAMPLE).enumerate() {
        let row = row?;
        if row.filled() >= 2 {
            let body = best.starting_at(row.at);
            check_first_row(&body.sample()).at(row.at)?;
            return Ok(Layout {
                header: None,
                ends: [0, 1],
                body,
                titles,
            });
        }
    }
    let fault = Fault::new(
        "found no row with two nodes in it",
        "list one source and target a line, or name the file's format with --format",
    );
    Err(fault.at(best.sample().first().map_or(0, |row| row.at)))
}

/// The columns of the two ends, if this row names them.
pub(super) fn end_columns(row: &Row<'_>, separator: char) -> Option<[usize; 2]> {
    // A heading with another separator in it was split at the wrong one.
    let is_foreign = |c| c != separator && c != SPACES && SEPARATORS.contains(&c);
    let is_whole = |cell: &str| !cell.contains(is_foreign);
    if separator == SPACES && !row.cells.iter().all(|cell| is_whole(cell)) {
        return None;
    }
    let find = |name: &str| {
        let mut cells = row.cells.iter();
        cells.position(|cell| heading(cell).eq(name.chars()) && is_whole(cell))
    };
    ENDS.iter()
        .find_map(|[source, target]| Some([find(source)?, find(target)?]))
}

/// Whether a row that looks like a header joins nodes that happen to be called `u` and `v`, say.
fn is_data(row: &Row<'_>, ends: [usize; 2], rows_above: usize, rows: &Rows<'_>) -> bool {
    if ends != [0, 1] && ends != [1, 0] {
        return false;
    }
    let names = [row.cell(0), row.cell(1)];
    let is_doubtful = names[0].len() == 1 || rows_above > 0;
    let recurs = || {
        let mut others = rows
            .clone()
            .flatten()
            .filter(|other| other.cells != row.cells);
        others.any(|other| names.contains(&other.cell(0)) || names.contains(&other.cell(1)))
    };
    if is_number(row.cell(2)) || row.cell(2).starts_with('{') {
        is_doubtful || recurs()
    } else {
        row.width() == 2 && is_doubtful && recurs()
    }
}

/// Whether these are the words of a title such as "Links from A to B", which head no columns.
fn is_sentence(row: &Row<'_>, below: &Rows<'_>) -> bool {
    let differs = |next: Row<'_>| {
        let is_header = end_columns(&next, SPACES).is_some() && next.cells != row.cells;
        next.width() + 1 < row.width() || (is_header && next.width() != row.width())
    };
    below.separator == SPACES && below.clone().flatten().next().is_some_and(differs)
}

/// Whether a row shows that its separator is the wrong one.
fn is_missplit(row: &Row<'_>, separator: char) -> bool {
    let (first, second) = (row.cell(0), row.cell(1));
    let words = first.split_whitespace().count();
    match separator {
        // "a b 1,5" and "a b {'x': 1, 'y': 2}"
        ',' => {
            let is_digit = |c: char| c.is_ascii_digit();
            let last_word = first.split_whitespace().next_back().unwrap_or("");
            let in_number = is_number(last_word) && second.starts_with(is_digit);
            words >= 3 && (in_number || first.contains(" {"))
        }
        // "a,<tab>b" and "a b<tab>3"
        '\t' => {
            first.ends_with([',', ';']) || (words == 2 && row.width() == 2 && is_number(second))
        }
        // "a, b" and "New York,Boston"
        SPACES => [first, second]
            .iter()
            .any(|cell| cell.contains([',', ';', '|'])),
        _ => false,
    }
}

/// Refuses a first row that is words where the rows below have numbers: an unknown header.
fn check_first_row(sample: &[Row<'_>]) -> Parsed<()> {
    let [first, below @ ..] = sample else {
        return Ok(());
    };
    let heads_numbers = |column| {
        let cell = first.cell(column);
        let is_word = cell.starts_with(char::is_alphabetic) && cell.parse::<f64>().is_err();
        is_word && !below.is_empty() && below.iter().all(|row| is_number(row.cell(column)))
    };
    let is_end = |row: &Row<'_>| {
        row.cells
            .iter()
            .take(2)
            .any(|cell| first.cells[..2].contains(cell))
    };
    let has_headings =
        (heads_numbers(0) && heads_numbers(1)) || (2..first.width()).any(heads_numbers);
    if has_headings && !below.iter().any(is_end) {
        return Err(Fault::new(
            "this looks like a header, but it does not name the two ends",
            "head them source and target (or from and to, src and dst, u and v, bus0 and bus1)",
        ));
    }
    Ok(())
}
