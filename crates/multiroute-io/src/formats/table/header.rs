//! Finds the separator, the header and the two columns of ends in a list.

use super::ends::{sided_ends, usual_ends};
use super::headless::without_header;
use super::layout::Layout;
use super::numbers::is_number;
use super::rows::{Row, Rows, SAMPLE, SEPARATORS, SPACES};
use super::wanted::Wanted;
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::source::Source;
use crate::words::{list, quote};

/// The table as each possible separator splits it. A sheet, or Excel's `sep=;` line, leaves only one.
pub(super) fn splittings(source: &Source) -> Vec<Rows<'_>> {
    let text = &source.text;
    if let Some(sheet) = &source.sheet {
        return vec![Rows::sheet(text, sheet)];
    }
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

/// The layout of a list of links or of pairs.
pub(super) fn layout_of<'a>(
    splittings: &[Rows<'a>],
    wanted: &Wanted<'_>,
    notes: &mut Notes,
) -> Parsed<Layout<'a>> {
    let mut layout = match with_header(splittings, wanted, notes)? {
        Some(layout) => layout,
        None => without_header(splittings, wanted, notes)?,
    };
    layout.end_before_next_table(notes);
    layout.find_floats(notes);
    Ok(layout)
}

/// The layout of a list whose header names its ends.
pub(super) fn with_header<'a>(
    splittings: &[Rows<'a>],
    wanted: &Wanted<'_>,
    notes: &mut Notes,
) -> Parsed<Option<Layout<'a>>> {
    let numbered = wanted.numbered_ends();
    if let Some([source, target]) = wanted.ends.filter(|_| numbered.is_none()) {
        let named = |row: &Row<'_>, _| {
            Some([row.find(&[source])?, row.find(&[target])?]).filter(|ends| ends[0] != ends[1])
        };
        let found = headed(splittings, named).map(|(layout, _)| layout);
        return Ok(found.or_else(|| {
            splittings
                .iter()
                .find_map(|rows| below_comment(rows, named))
        }));
    }
    let usual = |row: &Row<'_>, titles, rows: &Rows<'_>, body: &Rows<'_>| {
        usual_ends(row, rows.separator)
            .filter(|&ends| !is_data(row, ends, titles, rows) && !is_sentence(row, body))
    };
    let mut found = first_header(splittings, usual);
    if let Some(layout) = &found {
        check_titles(layout, splittings, wanted)?;
    }
    found = found.or_else(|| {
        splittings
            .iter()
            .find_map(|rows| below_comment(rows, usual_ends))
    });
    Ok(match (found, numbered) {
        (Some(layout), Some(ends)) => Some(Layout { ends, ..layout }),
        (None, None) => with_sided_header(splittings, wanted, notes),
        (found, _) => found,
    })
}

/// The first row under any separator in which `ends` finds two columns. It is given the row, how
/// many stand above it, all rows, and those below.
fn first_header<'a>(
    splittings: &[Rows<'a>],
    ends: impl Fn(&Row<'_>, usize, &Rows<'_>, &Rows<'_>) -> Option<[usize; 2]>,
) -> Option<Layout<'a>> {
    let below_header = |rows: &Rows<'a>| {
        let mut body = rows.clone();
        for titles in 0..SAMPLE {
            let Ok(row) = body.next()? else { continue };
            if let Some(ends) = ends(&row, titles, rows, &body) {
                return Some(Layout::new(
                    Some(row),
                    ends,
                    body.starting_at(body.offset()),
                    titles,
                ));
            }
        }
        None
    };
    // A later header under another separator may be text inside a quoted cell, and an earlier one
    // between spaces may be a title.
    let precedence = |layout: &Layout<'_>| (layout.body.separator == SPACES, layout.body.offset());
    splittings
        .iter()
        .filter_map(below_header)
        .min_by_key(precedence)
}

/// The layout of any table, and its header: the first row in which `keys` finds two chief columns.
pub(super) fn headed<'a>(
    splittings: &[Rows<'a>],
    keys: impl Fn(&Row<'_>, char) -> Option<[usize; 2]>,
) -> Option<(Layout<'a>, Row<'a>)> {
    let layout = first_header(splittings, |row, _, rows, _| keys(row, rows.separator))?;
    let header = layout.header.clone()?;
    Some((layout, header))
}

/// A header such as `Site A,Site Z`. Nodes can have such names too, so it must stand first among
/// the rows of its width, and its names must not occur again.
fn with_sided_header<'a>(
    splittings: &[Rows<'a>],
    wanted: &Wanted<'_>,
    notes: &mut Notes,
) -> Option<Layout<'a>> {
    let layout = first_header(splittings, |row, titles, rows, body| {
        let ends = *sided_ends(row, rows.separator).first()?;
        let names = ends.map(|column| row.cell(column));
        let is_node = |name: &&str| wanted.nodes.is_some_and(|nodes| nodes.knows(name));
        let recurs = |other: Row<'_>| {
            other.cells != row.cells && ends.iter().any(|&end| names.contains(&other.cell(end)))
        };
        let is_entry = row
            .cells
            .iter()
            .any(|cell| is_number(cell) || cell.starts_with('{'))
            || names.iter().all(is_node)
            || rows
                .clone()
                .take(titles)
                .flatten()
                .any(|title| title.filled() == row.filled())
            || (row.filled() == 2 && body.clone().next().is_none())
            || is_sentence(row, body)
            || body.clone().flatten().any(recurs);
        (!is_entry).then_some(ends)
    })?;
    let header = layout.header.as_ref()?;
    let [source, target] = layout.ends.map(|column| quote(header.cell(column)));
    let note = format!(
        "took the ends from the columns {source} and {target} ({} names others)",
        wanted.setting()
    );
    let choices = sided_ends(header, layout.body.separator);
    if choices.iter().any(|&other| other != layout.ends) {
        notes.guess(note)
    } else {
        notes.push(note)
    }
    Some(layout)
}

/// Refuses entries, or a whole table, among what would be skipped as titles.
fn check_titles(layout: &Layout<'_>, splittings: &[Rows<'_>], wanted: &Wanted<'_>) -> Parsed<()> {
    let (Some(header), separator) = (&layout.header, layout.body.separator) else {
        return Ok(());
    };
    let above = splittings.iter().filter(|rows| rows.separator == separator);
    let titles: Vec<_> = above
        .flat_map(|rows| rows.clone().take(layout.titles).flatten())
        .collect();
    let has_amount = |row: &Row<'_>| row.cells.iter().any(|cell| is_number(cell));
    let is_table = |rows: &&[Row<'_>]| {
        let is_even =
            rows[0].filled() > 2 && rows.iter().all(|row| row.filled() == rows[0].filled());
        is_even
            && !has_amount(&rows[0])
            && (separator != SPACES || rows[1..].iter().all(has_amount))
    };
    if let Some([first, ..]) = titles.windows(3).find(is_table) {
        let [one, other] =
            [first, header].map(|row| list(row.cells.iter().filter(|cell| !cell.is_empty())));
        let message =
            format!("the file holds two tables: one headed {one}, and one headed {other}");
        let help = format!(
            "name the two ends in the one that is meant with {}",
            wanted.setting().with(["A", "B"])
        );
        return Err(Fault::new(message, help).at(first.at));
    }
    let width = header.filled();
    let is_entry = |row: &&Row<'_>| {
        separator != SPACES && width > 2 && row.filled() == width && has_amount(row)
    };
    titles.iter().find(is_entry).map_or(Ok(()), |row| {
        let help = "move the header to the top, or start this line with # if it is a title";
        Err(Fault::new("this looks like an entry, but the header is below it", help).at(row.at))
    })
}

/// A header in the last comment above the rows, as numpy and SNAP write it.
fn below_comment<'a>(
    rows: &Rows<'a>,
    ends: impl Fn(&Row<'_>, char) -> Option<[usize; 2]>,
) -> Option<Layout<'a>> {
    let mut probe = rows.clone();
    let first = probe.next()?.ok()?;
    let comment = probe.last_comment.trim_start_matches(['#', '%']);
    let mut header = Rows::new(comment, 0, rows.separator).next()?.ok()?;
    header.at = first.at;
    let ends = ends(&header, rows.separator)?;
    let is_prose = rows.separator == SPACES && ends != [0, 1];
    (header.width() == first.width() && !is_prose)
        .then(|| Layout::new(Some(header), ends, rows.starting_at(first.at), 0))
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
        let is_header = usual_ends(&next, SPACES).is_some() && next.cells != row.cells;
        next.width() + 1 < row.width() || (is_header && next.width() != row.width())
    };
    below.separator == SPACES && below.clone().flatten().next().is_some_and(differs)
}
