//! The rows and columns of a list, and the checks that keep a cell from being misread.

use super::ends::float_column;
use super::numbers::{Style, is_number};
use super::rows::{Row, Rows, SAMPLE, SPACES};
use super::unguarded;
use crate::draft::filter::{Filter, Test};
use crate::draft::headings::rank_among;
use crate::draft::names::unfloated;
use crate::draft::number::is_digits;
use crate::error::{At, Fault, Parsed};
use crate::notes::Notes;
use crate::setting::{CAPACITY, Setting};
use crate::words::{count, list, quote};

/// What a spreadsheet shows for a formula that failed.
const ERRORS: [&str; 6] = ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"];

/// A list of edges or of pairs.
pub(super) struct Layout<'a> {
    pub(super) header: Option<Row<'a>>,
    pub(super) ends: [usize; 2],
    /// The rows below the header.
    pub(super) body: Rows<'a>,
    /// How many rows stand above the table.
    pub(super) titles: usize,
    /// The end whose ids are written as floats.
    pub(super) floats: Option<usize>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(
        header: Option<Row<'a>>,
        ends: [usize; 2],
        body: Rows<'a>,
        titles: usize,
    ) -> Self {
        Self {
            header,
            ends,
            body,
            titles,
            floats: None,
        }
    }

    /// The heading of a column, which is empty without a header.
    pub(super) fn heading(&self, column: usize) -> &str {
        self.header
            .as_ref()
            .map_or("", |header| header.cell(column))
    }

    /// Stops where an empty line, a title and a header of another width start a further table.
    pub(super) fn end_before_next_table(&mut self, notes: &mut Notes) {
        let Some(header) = &self.header else { return };
        // Runs of empty lines lead to the same title.
        let mut passed = 0;
        let next_title = |rows: Rows<'a>| {
            let mut rows = Some(rows).filter(|rows| rows.offset() >= passed)?;
            let title = rows.next().and_then(Result::ok);
            passed = title.as_ref().map_or(rows.offset(), |title| title.at);
            let title = title.filter(|title| title.filled() == 1)?;
            let next = rows.next()?.ok()?;
            let is_header = next.filled() > 1 && !next.cells.iter().any(|cell| is_number(cell));
            (is_header && next.width() != header.width()).then_some(title)
        };
        let title = self.body.blocks().find_map(next_title);
        if let Some(title) = title {
            self.body.end_at(title.at);
            notes.push(format!(
                "stopped at {}, where another table starts",
                list(&title.cells[title.width() - 1..title.width()])
            ));
        }
    }

    pub(super) fn find_floats(&mut self, notes: &mut Notes) {
        let ends = |row: Row<'a>| {
            self.ends
                .map(|column| row.cells.get(column).cloned().unwrap_or_default())
        };
        self.floats = float_column(|| self.body.clone().flatten().map(ends));
        if let Some(end) = self.floats {
            notes.push(format!(
                "column {} has whole numbers as floats: read ids such as 2.0 as 2",
                self.ends[end] + 1
            ));
        }
    }

    /// The columns that the filter looks at.
    pub(super) fn tests(&self, filter: &mut Filter) -> Vec<(usize, Test)> {
        let headings = self
            .header
            .iter()
            .flat_map(|header| &header.cells)
            .enumerate();
        headings
            .filter_map(|(column, name)| Some((column, filter.observe(name)?)))
            .collect()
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
                Err(Fault::new(message, format!("rename or remove one of them, or name the one that is meant with a setting such as {CAPACITY}")).at(header.at))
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
    /// If the rows fit only when apostrophes are quotes, they are.
    pub(super) fn survey(
        &mut self,
        amounts: Option<usize>,
        check_count: fn(usize) -> Parsed<()>,
    ) -> Parsed<Style> {
        self.check_rows(amounts, check_count).or_else(|fault| {
            self.body.single_quotes = true;
            self.check_rows(amounts, check_count).map_err(|_| fault)
        })
    }

    fn check_rows(
        &self,
        amounts: Option<usize>,
        check_count: fn(usize) -> Parsed<()>,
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
        let (width, separator) = (row.width(), self.body.separator);
        let (model, expected, slipped) = match &self.header {
            Some(header) => (
                "header",
                header.width(),
                has_slipped(row, header, separator, amounts),
            ),
            None => (
                "first row",
                first_width,
                width != first_width && width.max(first_width) > 3,
            ),
        };
        if !slipped || (self.body.is_sheet && self.header.is_some()) {
            return Ok(());
        }
        let help = match separator {
            ',' => "write decimals with a point, and quote a cell that holds a comma",
            _ => "give every row the same columns, and quote a cell that holds the separator",
        };
        let cells = count(
            if width == expected {
                row.cells.len()
            } else {
                width
            },
            "cell",
        );
        let message = format!("this row has {cells}, but the {model} has {expected}");
        Err(Fault::new(message, help))
    }

    /// Hands each row to `take`, and notes what was passed over.
    pub(super) fn each_row(
        &self,
        mut take: impl FnMut(&Row<'a>) -> Parsed<()>,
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
            guarded += usize::from(cells.map(unguarded) != cells);
            take(&row).at(row.at)?;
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

    /// The two nodes that a row joins.
    pub(super) fn ends_of<'r>(&self, row: &'r Row<'_>) -> Parsed<[&'r str; 2]> {
        let cells = self.ends.map(|column| row.cell(column));
        if cells.contains(&"") {
            let help = "name both nodes, or remove the row if it holds a total or a remark";
            return Err(Fault::new("this row does not name two nodes", help));
        }
        if let Some(error) = cells.into_iter().find(|cell| ERRORS.contains(cell)) {
            return Err(Fault::new(
                format!("{} is a failed formula, not a node", quote(error)),
                "mend the formula, or remove the row",
            ));
        }
        let mut ends = cells.map(unguarded);
        if let Some(end) = self.floats {
            ends[end] = unfloated(ends[end]).unwrap_or(ends[end]);
        }
        Ok(ends)
    }

    /// The column with this heading or, in a list without a header, this number.
    pub(super) fn named_column(&self, name: &str, flag: Setting) -> Parsed<Option<usize>> {
        if self.header.is_some() {
            let best = self.best_column(|heading| rank_among(&[name], heading))?;
            return Ok(best.map(|(_, column)| column));
        }
        match name.parse::<usize>() {
            Ok(number @ 1..) if !self.ends.contains(&(number - 1)) => Ok(Some(number - 1)),
            _ => Err(Fault::new(
                format!(
                    "the list has no header, so no column is called {}",
                    quote(name)
                ),
                format!("add a header, or give {flag} the number of the column, from 3 on"),
            )),
        }
    }

    /// As [`Layout::named_column`], for a column that must be there.
    pub(super) fn require_column(&self, name: &str, flag: Setting) -> Parsed<usize> {
        if let Some(column) = self.named_column(name, flag)? {
            return Ok(column);
        }
        let headings = self.header.iter().flat_map(|header| &header.cells);
        let help = format!(
            "give {flag} one of {}",
            list(headings.filter(|name| !name.is_empty()))
        );
        let at = self.header.as_ref().map_or(0, |header| header.at);
        Err(Fault::new(format!("there is no column {}", quote(name)), help).at(at))
    }

    /// How the numbers in one more column are written.
    pub(super) fn style(&self, column: usize) -> Style {
        let mut style = Style::new(self.body.separator);
        self.body
            .clone()
            .flatten()
            .for_each(|row| style.observe(row.cell(column)));
        style
    }

    /// In a list without a header, the third column if any row has one.
    pub(super) fn third_column(&self) -> Parsed<Option<usize>> {
        let mut rows = self.body.clone().flatten();
        let Some(row) = rows
            .find(|row| row.width() > 2)
            .filter(|_| !self.ends.contains(&2))
        else {
            return Ok(None);
        };
        let sample = self.body.sample();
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
        let [source, target] = self.ends.map(|column| quote(first.cell(column)));
        let note = format!("found no header: the first row joins {source} and {target}");
        Some(match column {
            Some(column) => format!("{note}, and column {} is the {amount}", column + 1),
            None => note,
        })
    }
}

fn has_slipped(row: &Row<'_>, header: &Row<'_>, separator: char, amounts: Option<usize>) -> bool {
    let is_split_number = |column: usize| {
        let spills = row.cells.len() > header.cells.len() || header.cell(column + 1).is_empty();
        spills && is_digits(row.cell(column)) && is_digits(row.cell(column + 1))
    };
    // Spaces cannot show which cell is empty, unless it can only be an amount at the end.
    let lacks_only_amount = amounts == Some(row.width()) && row.width() + 1 == header.width();
    row.width() > header.cells.len()
        || (separator == ',' && amounts.is_some_and(is_split_number))
        || (separator == SPACES && row.width() < header.width() && !lacks_only_amount)
}
