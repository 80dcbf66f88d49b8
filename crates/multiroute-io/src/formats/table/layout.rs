//! Finds the separator, the header and the two columns of ends in a list.

use super::numbers::{Style, is_number};
use super::rows::{Row, Rows, SPACES};
use super::unguarded;
use crate::error::{At, Fault, Parsed};
use crate::limits::MAX_COLUMNS;
use crate::rules::names::heading;
use crate::rules::number::is_digits;
use crate::words::{count, quote};

/// Separators, in the order in which they win a tie.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', SPACES];

/// How many rows are looked at to find the layout.
const SAMPLE: usize = 50;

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

const HEADER_HELP: &str =
    "head the two ends source and target (or from and to, src and dst, u and v, bus0 and bus1)";

/// A list of edges or of pairs.
pub(super) struct Layout<'a> {
    pub(super) header: Option<Row<'a>>,
    pub(super) ends: [usize; 2],
    /// The rows below the header.
    pub(super) body: Rows<'a>,
    titles: usize,
}

/// The table as each possible separator splits it. Excel's `sep=;` line leaves only one.
pub(super) fn splittings(text: &str) -> Vec<Rows<'_>> {
    let first = text.lines().next().unwrap_or("");
    let named = first
        .trim_matches('"')
        .strip_prefix("sep=")
        .and_then(|rest| rest.chars().next());
    match named.filter(|separator| SEPARATORS.contains(separator)) {
        Some(separator) => vec![Rows::new(text, first.len(), separator)],
        None => SEPARATORS
            .map(|separator| Rows::new(text, 0, separator))
            .into(),
    }
}

pub(super) fn sample<'a>(rows: &Rows<'a>) -> Vec<Row<'a>> {
    rows.clone().take(SAMPLE).flatten().collect()
}

impl<'a> Layout<'a> {
    /// The layout of a list whose header names its ends.
    pub(super) fn with_header(splittings: &[Rows<'a>]) -> Option<Self> {
        let by = |find: fn(&Rows<'a>) -> Option<Self>| splittings.iter().find_map(find);
        by(Self::below_header).or_else(|| by(Self::below_comment))
    }

    fn below_header(rows: &Rows<'a>) -> Option<Self> {
        let mut body = rows.clone();
        for titles in 0..SAMPLE {
            let Ok(row) = body.next()? else { continue };
            if let Some(ends) = end_columns(&row, rows.separator)
                && !is_data(&row, ends, titles, rows)
                && fits(&row, &body)
            {
                let (header, body) = (Some(row), body.from(body.offset()));
                return Some(Self {
                    header,
                    ends,
                    body,
                    titles,
                });
            }
        }
        None
    }

    /// A header in the last comment above the rows, as numpy and SNAP write it.
    fn below_comment(rows: &Rows<'a>) -> Option<Self> {
        let mut probe = rows.clone();
        let first = probe.next()?.ok()?;
        let comment = probe.last_comment.trim_start_matches(['#', '%']);
        let header = Rows::new(comment, 0, rows.separator).next()?.ok()?;
        let ends =
            end_columns(&header, rows.separator).filter(|_| header.width() == first.width())?;
        Some(Self {
            header: Some(Row {
                at: first.at,
                ..header
            }),
            ends,
            body: rows.from(first.at),
            titles: 0,
        })
    }

    /// The layout of a list that starts with its two ends and has no header.
    pub(super) fn without_header(splittings: &[Rows<'a>]) -> Parsed<Self> {
        let score = |rows: &&Rows<'a>| {
            let sample = sample(rows);
            let split = sample.iter().filter(|row| row.filled() >= 2);
            split
                .filter(|row| !is_missplit(row, rows.separator))
                .count()
        };
        let best = splittings
            .iter()
            .rev()
            .max_by_key(score)
            .unwrap_or(&splittings[0]);
        let mut body = best.clone();
        for titles in 0..SAMPLE {
            let Some(row) = body.next().transpose()? else {
                break;
            };
            if row.filled() >= 2 {
                let body = body.from(row.at);
                check_first_row(&sample(&body)).at(row.at)?;
                return Ok(Self {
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
        Err(fault.at(best.clone().flatten().next().map_or(0, |row| row.at)))
    }

    /// The column whose heading has the best rank, with that rank.
    pub(super) fn best_column(
        &self,
        mut rank: impl FnMut(&str) -> Option<u8>,
    ) -> Parsed<Option<(u8, usize)>> {
        let Some(header) = &self.header else {
            return Ok(None);
        };
        let ranked = self
            .other_columns()
            .filter_map(|(column, name)| Some((rank(name)?, column)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable();
        match ranked[..] {
            [(best, first), (next, second), ..] if best == next => {
                let [first, second] = [first, second].map(|column| quote(header.cell(column)));
                let message = format!("the columns {first} and {second} have the same meaning");
                Err(Fault::new(message, "rename or remove one of them").at(header.at))
            }
            _ => Ok(ranked.first().copied()),
        }
    }

    /// The headed columns that are not ends.
    pub(super) fn other_columns(&self) -> impl Iterator<Item = (usize, &str)> {
        let headings = self.header.iter().flat_map(|header| &header.cells);
        let columns = headings.map(|name| &**name).enumerate();
        columns.filter(|(column, name)| !self.ends.contains(column) && !name.is_empty())
    }

    /// Checks the shape of every row, and learns how the numbers in one column are written.
    pub(super) fn survey(
        &self,
        amounts: Option<usize>,
        mut check_count: impl FnMut(usize) -> Parsed<()>,
    ) -> Parsed<Style> {
        let mut style = Style::new(self.body.separator);
        let mut first_width = None;
        for (index, row) in self.body.clone().enumerate() {
            let row = row?;
            check_count(index).at(row.at)?;
            let width = *first_width.get_or_insert(row.width());
            self.check_width(&row, width, amounts).at(row.at)?;
            if let Some(column) = amounts {
                style.observe(row.cell(column));
            }
        }
        Ok(style)
    }

    /// Refuses a row whose cells may have slipped into the wrong columns.
    fn check_width(&self, row: &Row<'_>, first_width: usize, amounts: Option<usize>) -> Parsed<()> {
        let separator = self.body.separator;
        let (expected, slipped, model) = match &self.header {
            Some(header) => {
                let split_number = amounts.is_some_and(|column| {
                    let spills =
                        row.cells.len() > header.cells.len() || header.cell(column + 1).is_empty();
                    separator == ','
                        && spills
                        && is_digits(row.cell(column))
                        && is_digits(row.cell(column + 1))
                });
                let gap = separator == SPACES
                    && row.width() + 1
                        < header.width()
                            + usize::from(amounts.is_some_and(|c| c + 1 < header.width()));
                (
                    header.width(),
                    row.width() > header.cells.len() || split_number || gap,
                    "header",
                )
            }
            None => {
                let ragged = row.width() != first_width && row.width().max(first_width) > 3;
                (first_width, ragged, "first row")
            }
        };
        if !slipped {
            return Ok(());
        }
        let help = match separator {
            ',' => "write decimals with a point, and quote a cell that holds a comma",
            _ => "give every row the same columns, and quote a cell that holds the separator",
        };
        let cells = count(
            row.width()
                .max(usize::from(separator == ',') * row.cells.len()),
            "cell",
        );
        Err(Fault::new(
            format!("this row has {cells}, but the {model} has {expected}"),
            help,
        ))
    }

    /// Hands each row to `take` with its two ends, and notes what was passed over.
    pub(super) fn each_row(
        &self,
        mut take: impl FnMut(&Row<'a>, [&str; 2]) -> Parsed<()>,
    ) -> Parsed<Vec<String>> {
        let mut rows = self.body.clone();
        let (mut repeated, mut guarded) = (0, 0);
        for row in rows.by_ref() {
            let row = row?;
            if self
                .header
                .as_ref()
                .is_some_and(|header| header.cells == row.cells)
            {
                repeated += 1;
                continue;
            }
            let cells = self.ends.map(|column| row.cell(column));
            if cells.contains(&"") {
                let help = "name both nodes, or remove the row if it holds a total or a remark";
                return Err(Fault::new("this row does not name two nodes", help).at(row.at));
            }
            let ends = cells.map(unguarded);
            guarded += usize::from(ends != cells);
            take(&row, ends).at(row.at)?;
        }
        let notes = [
            (self.titles, "skipped", "row", " above the table"),
            (repeated, "skipped", "row", " repeating the header"),
            (
                rows.comments,
                "skipped",
                "line",
                " starting with # or % among the rows",
            ),
            (
                guarded,
                "dropped the apostrophe that guards a name like =A1 in",
                "row",
                "",
            ),
        ];
        let notes = notes.into_iter().filter(|note| note.0 > 0);
        Ok(notes
            .map(|(n, verb, noun, rest)| format!("{verb} {}{rest}", count(n, noun)))
            .collect())
    }

    /// In a list without a header, the third column if any row has one.
    pub(super) fn third_column(&self) -> Parsed<Option<usize>> {
        let mut rows = self.body.clone().flatten();
        let Some(row) = rows.find(|row| row.width() > 2) else {
            return Ok(None);
        };
        let sample = sample(&self.body);
        let is_split =
            |row: &Row<'_>| row.width() == 4 && is_digits(row.cell(2)) && is_digits(row.cell(3));
        let zero_diagonal = sample
            .iter()
            .enumerate()
            .all(|(index, row)| row.cell(index).parse() == Ok(0.0));
        let fault = if self.body.separator == ',' && sample.iter().all(is_split) {
            Fault::new(
                "the last two cells could be two columns, or one number with a decimal comma",
                "add a header such as source,target,capacity,cost, or write decimals with a point",
            )
        } else if row.width() > 3 && sample.len() == row.width().min(SAMPLE) && zero_diagonal {
            Fault::new(
                "this looks like a matrix without names, not a list",
                "list one source and target a line, under a header",
            )
        } else {
            return Ok(Some(2));
        };
        Err(fault.at(row.at))
    }

    /// What was assumed about a list without a header, in which `amount` is in this column.
    pub(super) fn assumption(&self, amount: &str, column: Option<usize>) -> Option<String> {
        let first = self
            .body
            .clone()
            .next()?
            .ok()
            .filter(|_| self.header.is_none())?;
        let [source, target] = [0, 1].map(|column| quote(first.cell(column)));
        let note = format!("found no header: the first row joins {source} and {target}");
        Some(match column {
            Some(column) => format!("{note}, and column {} is the {amount}", column + 1),
            None => note,
        })
    }
}

/// The columns of the two ends, if this row names them.
fn end_columns(row: &Row<'_>, separator: char) -> Option<[usize; 2]> {
    // A heading with another separator in it was split at the wrong one.
    let is_whole =
        |cell: &str| !cell.contains(|c| c != separator && c != SPACES && SEPARATORS.contains(&c));
    let headings = row.cells.iter().take(MAX_COLUMNS);
    let headings: Vec<String> = headings
        .map(|cell| heading(cell).take(16).filter(|_| is_whole(cell)).collect())
        .collect();
    let find = |name| headings.iter().position(|heading| heading == name);
    ENDS.iter()
        .find_map(|[source, target]| Some([find(source)?, find(target)?]))
}

/// Whether a row that looks like a header joins nodes that happen to be called `u` and `v`, say.
fn is_data(row: &Row<'_>, ends: [usize; 2], rows_above: usize, rows: &Rows<'_>) -> bool {
    if ends != [0, 1] && ends != [1, 0] {
        return false;
    }
    let names = [row.cell(0), row.cell(1)];
    let letters = names[0].len() == 1;
    let recurs = || {
        let mut others = rows
            .clone()
            .flatten()
            .filter(|other| other.cells != row.cells);
        others.any(|other| names.contains(&other.cell(0)) || names.contains(&other.cell(1)))
    };
    if is_number(row.cell(2)) || row.cell(2).starts_with('{') {
        letters || recurs()
    } else {
        row.width() == 2 && (letters || rows_above > 0) && recurs()
    }
}

/// Whether the rows below are split as this header is. A title such as "Links from A to B" has
/// the words of a header too.
fn fits(header: &Row<'_>, body: &Rows<'_>) -> bool {
    let next = body.clone().flatten().next();
    body.separator != SPACES
        || next.is_none_or(|row| {
            row.width() + 1 >= header.width()
                && row.width() >= 2
                && end_columns(&row, SPACES).is_none_or(|_| row.width() == header.width())
        })
}

/// Whether a row shows that its separator is the wrong one.
fn is_missplit(row: &Row<'_>, separator: char) -> bool {
    let first = row.cell(0);
    let words = first.split_whitespace().count();
    match separator {
        // "a b 1,5" and "a b {'x': 1, 'y': 2}"
        ',' => {
            let last = first.split_whitespace().next_back().unwrap_or("");
            words >= 3
                && (first.contains(" {")
                    || is_number(last) && row.cell(1).starts_with(|c: char| c.is_ascii_digit()))
        }
        // "a b<tab>3" and "a,<tab>b"
        '\t' => {
            first.ends_with([',', ';'])
                || (words == 2 && row.width() == 2 && is_number(row.cell(1)))
        }
        // "a, b" and "New York,Boston"
        SPACES => (0..2).any(|column| row.cell(column).contains([',', ';', '|'])),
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
        let is_word = !cell.is_empty() && !is_number(cell) && cell.parse::<f64>().is_err();
        is_word && !below.is_empty() && below.iter().all(|row| is_number(row.cell(column)))
    };
    if (heads_numbers(0) && heads_numbers(1)) || (2..first.width()).any(heads_numbers) {
        let message = "this looks like a header, but it does not name the two ends";
        return Err(Fault::new(message, HEADER_HELP));
    }
    Ok(())
}
