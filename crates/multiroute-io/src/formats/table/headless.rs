//! Lists without a known header, and the first rows that only look like entries of one.

use std::collections::HashSet;

use super::layout::Layout;
use super::numbers::is_number;
use super::rows::{Row, Rows, SAMPLE, SPACES};
use super::wanted::Wanted;
use crate::error::{At, Fault, Parsed};
use crate::notes::Notes;
use crate::setting::{ENDS, FORMAT};
use crate::words::{count, list, quote};

/// The layout of a list that has no header, and starts with its two ends unless told otherwise.
pub(super) fn without_header<'a>(
    splittings: &[Rows<'a>],
    wanted: &Wanted<'_>,
    notes: &mut Notes,
) -> Parsed<Layout<'a>> {
    let best = best_splitting(splittings);
    for (titles, row) in best.clone().take(SAMPLE).enumerate() {
        let row = row?;
        if row.filled() < 2 {
            continue;
        }
        let mut layout = Layout::new(None, [0, 1], best.starting_at(row.at), titles);
        if let Some(ends) = wanted.numbered_ends() {
            layout.ends = ends;
            return Ok(layout);
        }
        let mut below = layout.body.clone();
        below.next();
        if wanted.ends.is_some() || is_header(&row, &below, wanted, notes) {
            return Err(unknown_header(&row, wanted)).at(row.at);
        }
        if wanted.nodes.is_none() && is_count_line(&row, &below, notes) {
            layout.body = below;
        }
        return Ok(layout);
    }
    let fault = Fault::new(
        "found no row with two nodes in it",
        format!("list one source and target a line, or name the file's format with {FORMAT}"),
    );
    Err(fault.at(best.sample().first().map_or(0, |row| row.at)))
}

fn best_splitting<'r, 'a>(splittings: &'r [Rows<'a>]) -> &'r Rows<'a> {
    let score = |rows: &&Rows<'a>| {
        let splits = |row: &&Row<'_>| row.filled() >= 2 && !is_missplit(row, rows.separator);
        rows.sample().iter().filter(splits).count()
    };
    splittings
        .iter()
        .rev()
        .max_by_key(score)
        .unwrap_or(&splittings[0])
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

fn unknown_header(row: &Row<'_>, wanted: &Wanted<'_>) -> Fault {
    let (flag, columns) = (
        wanted.setting(),
        list(row.cells.iter().filter(|cell| !cell.is_empty())),
    );
    match wanted.ends {
        Some([source, target]) => Fault::new(
            format!(
                "there are no two columns {} and {}",
                quote(source),
                quote(target)
            ),
            format!("give {flag} two of {columns}"),
        ),
        None => Fault::new(
            "this looks like a header, but it does not name the two ends",
            format!(
                "give {flag} two of {columns}; if there is no header, give {}",
                flag.with([1, 2])
            ),
        ),
    }
}

fn names<'r>(row: &'r Row<'_>) -> [&'r str; 2] {
    [row.cell(0), row.cell(1)]
}

/// Whether the first row heads the others in words that are not known.
fn is_header(first: &Row<'_>, below: &Rows<'_>, wanted: &Wanted<'_>, notes: &mut Notes) -> bool {
    let (own, sample) = (names(first), below.sample());
    let is_known = |name: &&str| wanted.nodes.is_some_and(|nodes| nodes.knows(name));
    let recurs = |row: &Row<'_>| {
        row.cells != first.cells && names(row).iter().any(|name| own.contains(name))
    };
    if sample.is_empty() || own.iter().any(is_known) || sample.iter().any(recurs) {
        return false;
    }
    let is_word =
        |cell: &str| cell.starts_with(char::is_alphabetic) && cell.parse::<f64>().is_err();
    let heads_numbers = |column| {
        is_word(first.cell(column)) && sample.iter().all(|row| is_number(row.cell(column)))
    };
    // pandas numbers the columns that have no names.
    let is_numbered = (0..first.width()).all(|column| first.cell(column) == column.to_string())
        && !sample.iter().any(|row| is_number(row.cell(0)));
    let heads_nodes = names(&sample[0]).iter().all(is_known);
    if (heads_numbers(0) && heads_numbers(1))
        || (2..first.width()).any(heads_numbers)
        || is_numbered
        || heads_nodes
    {
        return true;
    }
    let has_value = first
        .cells
        .iter()
        .any(|cell| is_number(cell) || cell.starts_with('{'));
    if has_value || below.clone().flatten().any(|row| recurs(&row)) {
        return false;
    }
    if wanted.nodes.is_some() || first.width() > 2 {
        return true;
    }
    // Headings would stand out by their length, or because the other names recur.
    let others: Vec<_> = sample.iter().flat_map(names).collect();
    let is_alike = others
        .iter()
        .chain(&own)
        .all(|name| name.len() == own[0].len());
    let are_apart = others.iter().collect::<HashSet<_>>().len() == others.len();
    if is_alike || are_apart {
        let [source, target] = own.map(quote);
        notes.guess(format!(
            "took the first row for a link, though {source} and {target} never occur again ({} takes it for a header)", ENDS.with([&source, &target]) ));
    }
    !is_alike && !are_apart
}

/// Whether the first row counts the nodes and the links below it.
fn is_count_line(first: &Row<'_>, below: &Rows<'_>, notes: &mut Notes) -> bool {
    let (2, Ok(nodes), Ok(links @ 1..)) = (
        first.width(),
        first.cell(0).parse::<usize>(),
        first.cell(1).parse::<usize>(),
    ) else {
        return false;
    };
    let rows = || below.clone().flatten();
    if rows().take(links.saturating_add(1)).count() != links {
        return false;
    }
    let (mut largest, mut are_wider, mut recur) = (0, true, [false; 2]);
    let mut words = HashSet::new();
    for row in rows() {
        are_wider &= row.width() > 2;
        for name in names(&row) {
            recur = [0, 1].map(|end| recur[end] || name == first.cell(end));
            match name.parse::<usize>() {
                Ok(number) => largest = largest.max(number),
                Err(_) => _ = words.insert(name.to_owned()),
            }
        }
    }
    let used = largest.max(words.len());
    if used > nodes || !(are_wider || nodes - used <= 1) {
        return false;
    }
    let counts = format!(
        "a count line of {} and {}",
        count(nodes, "node"),
        count(links, "link")
    );
    let as_link = ENDS.with([1, 2]);
    let is_count = are_wider || nodes == links || recur != [true; 2];
    notes.guess(if is_count {
        format!("skipped the first row as {counts} ({as_link} takes it for a link)")
    } else {
        format!("took the first row for a link, though it could be {counts} (a # before it skips it; {as_link} confirms it)")
    });
    is_count
}
