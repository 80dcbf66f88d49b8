//! The rows and columns of a list, and the checks that keep a cell from being misread.

use std::borrow::Cow;

use super::audit::{Audit, Use};
use super::ends::float_column;
use super::numbers::{Style, is_number};
use super::rows::{Row, Rows, SAMPLE, SPACES};
use crate::draft::filter::{Filter, Verdict, Watch};
use crate::draft::headings::rank_among;
use crate::draft::likeness::unfloated;
use crate::draft::number::is_digits;
use crate::error::{At, Fault, Parsed};
use crate::guard::unguarded;
use crate::notes::Notes;
use crate::setting::Setting;
use crate::source::Mark;
use crate::vocabulary::UNCALCULATED;
use crate::words::{count, list, quote};

/// The columns that a filter looks at.
pub(super) struct Tests(Vec<(usize, Watch, Use)>);

impl Tests {
    pub(super) fn verdict(&self, row: &Row<'_>, filter: &mut Filter) -> Parsed<Verdict> {
        let mut verdict = filter.blank();
        for &(column, watch, _) in &self.0 {
            filter.apply(watch, row.cell(column), &mut verdict)?;
        }
        Ok(verdict)
    }

    pub(super) fn used(&self) -> impl Iterator<Item = (usize, Use)> {
        self.0.iter().map(|&(column, _, purpose)| (column, purpose))
    }
}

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
    pub(super) fn tests(&self, filter: &mut Filter) -> Tests {
        let headings = self.header.iter().flat_map(|header| &header.cells);
        let watch = |(column, name): (usize, &Cow<'_, str>)| {
            let watch = filter.observe(name, true)?;
            Some((
                column,
                watch,
                if filter.decides(watch) {
                    Use::Test
                } else {
                    Use::Advice
                },
            ))
        };
        Tests(headings.enumerate().filter_map(watch).collect())
    }

    /// The column whose heading has the best rank, with that rank. Of two, `setting` can name one.
    pub(super) fn best_column(
        &self,
        setting: Setting,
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
                let [one, other] = [first, second].map(|column| quote(header.cell(column)));
                let message = format!("the columns {one} and {other} have the same meaning");
                let [one, other] = [first, second].map(|column| setting.with([column + 1]));
                let help = format!(
                    "rename or remove one of them, or pick one by its number with {one} or {other}"
                );
                Err(Fault::new(message, help).at(header.at))
            }
            _ => Ok(ranked.first().copied()),
        }
    }

    /// The column with the first of these headings that the table has, or the leftmost of two.
    pub(super) fn find(&self, names: &[&str]) -> Option<usize> {
        let ranked = self
            .other_columns()
            .filter_map(|(column, name)| Some((rank_among(names, name)?, column)));
        ranked.min().map(|(_, column)| column)
    }

    /// The column with this number from 1, unless it is an end or the number is a heading.
    pub(super) fn numbered_column(&self, name: &str) -> Option<usize> {
        let column = name.parse::<usize>().ok()?.checked_sub(1)?;
        let exists = self
            .header
            .as_ref()
            .is_none_or(|header| column < header.cells.len());
        (exists && !self.ends.contains(&column) && self.find(&[name]).is_none()).then_some(column)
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
        if !slipped || (self.body.sheet.is_some() && self.header.is_some()) {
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

    /// Hands each row to `take`, which says whether it counts, and accounts for everything but the
    /// `used` columns and the ends. `owner` is as for [`Notes::unused`].
    pub(super) fn each_row(
        &self,
        owner: &str,
        used: &[(usize, Use)],
        notes: &mut Notes,
        mut take: impl FnMut(&Row<'a>) -> Parsed<bool>,
    ) -> Parsed<()> {
        let used = || {
            self.ends
                .map(|end| (end, Use::Name))
                .into_iter()
                .chain(used.iter().copied())
        };
        let (mut rows, mut audit) = (self.body.clone(), Audit::new(&self.body));
        let (mut repeated, mut guarded, mut filled) = (0, 0, Vec::new());
        for row in rows.by_ref() {
            let row = row?;
            audit.move_to(&row);
            if self
                .header
                .as_ref()
                .is_some_and(|header| header.cells == row.cells)
            {
                repeated += 1;
                continue;
            }
            if self.is_no_entry(&row, &audit, used()).at(row.at)? {
                continue;
            }
            let cells = self.ends.map(|column| row.cell(column));
            guarded += usize::from(cells.map(unguarded) != cells);
            filled.resize(filled.len().max(row.cells.len()), false);
            filled
                .iter_mut()
                .zip(&row.cells)
                .for_each(|(filled, cell)| *filled |= !cell.is_empty());
            // An error value explains whatever else is wrong with its row.
            let counts = take(&row);
            let is_read =
                |&(_, purpose): &(usize, Use)| purpose == Use::Test || !matches!(counts, Ok(false));
            audit.check(&row, used().filter(is_read)).at(row.at)?;
            if counts.at(row.at)? {
                audit.keep();
            }
        }
        for (number, verb, noun, rest) in [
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
        ] {
            notes.extend((number > 0).then(|| format!("{verb} {}{rest}", count(number, noun))));
        }
        audit.finish(notes);
        let columns = 0..filled.len().max(self.header.as_ref().map_or(0, Row::width));
        let unused = columns.filter(|&column| used().all(|(used, _)| used != column));
        let name = |column| match self.heading(column) {
            "" => filled
                .get(column)?
                .then(|| format!("column {}", column + 1)),
            heading => Some(heading.to_owned()),
        };
        notes.unused(
            "column",
            owner,
            &unused.filter_map(name).collect::<Vec<_>>(),
        );
        Ok(())
    }

    /// Whether this row of a sheet only continues the merged cells above it, or only holds totals that
    /// were never calculated.
    fn is_no_entry(
        &self,
        row: &Row<'_>,
        audit: &Audit<'_>,
        mut used: impl Iterator<Item = (usize, Use)>,
    ) -> Parsed<bool> {
        let continues = |column| audit.mark(column) == Some(Mark::MergedDown);
        if !self.ends.into_iter().all(continues) {
            let is_void = |cell: &Cow<'_, str>| cell.is_empty() || cell == UNCALCULATED;
            return Ok(row.cells.iter().all(is_void)
                && self.ends.iter().all(|&end| row.cell(end).is_empty()));
        }
        if self
            .ends
            .iter()
            .all(|&end| row.cell(end) == self.heading(end))
            || used.all(|(column, _)| continues(column) || row.cell(column).is_empty())
        {
            return Ok(true);
        }
        Err(Fault::new(
            "both ends of this row are merged with those above, so it could be the same entry or another",
            "unmerge the cells and fill them in, or put everything about one entry in one row",
        ))
    }

    /// The two nodes that a row joins.
    pub(super) fn ends_of<'r>(&self, row: &'r Row<'_>) -> Parsed<[&'r str; 2]> {
        let cells = self.ends.map(|column| row.cell(column));
        if cells.contains(&"") {
            let help = "name both nodes, or remove the row if it holds a total or a remark";
            return Err(Fault::new("this row does not name two nodes", help));
        }
        let mut ends = cells.map(unguarded);
        if let Some(end) = self.floats {
            ends[end] = unfloated(ends[end]).unwrap_or(ends[end]);
        }
        Ok(ends)
    }

    /// The column with this heading or this number.
    pub(super) fn named_column(&self, name: &str, flag: Setting) -> Parsed<Option<usize>> {
        if let Some(column) = self.numbered_column(name) {
            return Ok(Some(column));
        }
        if self.header.is_none() {
            return Err(Fault::new(
                format!(
                    "the list has no header, so no column is called {}",
                    quote(name)
                ),
                format!("add a header, or give {flag} the number of the column, from 3 on"),
            ));
        }
        let best = self.best_column(flag, |heading| rank_among(&[name], heading))?;
        Ok(best.map(|(_, column)| column))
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
