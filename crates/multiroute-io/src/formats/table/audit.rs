//! Accounts for the cells of a table: one that is used must be what it seems, and the rest are named.

use std::collections::BTreeMap;

use super::rows::{Row, Rows};
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::setting::WHERE;
use crate::source::{Mark, Sheet};
use crate::vocabulary::{UNCALCULATED, is_error_value};
use crate::words::{count, quote};

/// What a column is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Name,
    Amount,
    /// It decides whether the row counts.
    Test,
    /// It can only lead to a warning.
    Advice,
}

/// Follows the rows of a table in their order.
pub(super) struct Audit<'a> {
    text: &'a str,
    sheet: Option<&'a Sheet>,
    /// The offset of the current row, and its number from 0.
    at: usize,
    line: usize,
    hidden: Vec<usize>,
    /// How many used cells have each mark, and the first of them.
    marked: BTreeMap<Mark, (usize, String)>,
}

impl<'a> Audit<'a> {
    pub(super) fn new(rows: &Rows<'a>) -> Self {
        Self {
            text: rows.text,
            sheet: rows.sheet,
            at: 0,
            line: 0,
            hidden: Vec::new(),
            marked: BTreeMap::new(),
        }
    }

    pub(super) fn move_to(&mut self, row: &Row<'_>) {
        if self.sheet.is_some() {
            self.line += self.text[self.at..row.at].matches('\n').count();
            self.at = row.at;
        }
    }

    pub(super) fn mark(&self, column: usize) -> Option<Mark> {
        self.sheet?.mark(self.line, column)
    }

    /// Refuses an error value among these cells of the current row, and remembers what is doubtful.
    pub(super) fn check(
        &mut self,
        row: &Row<'_>,
        columns: impl Iterator<Item = (usize, Use)>,
    ) -> Parsed<()> {
        for (column, purpose) in columns.filter(|&(_, purpose)| purpose != Use::Advice) {
            let (cell, sheet, line) = (row.cell(column), self.sheet, self.line);
            let place = || {
                sheet.map_or(format!("column {}", column + 1), |sheet| {
                    sheet.reference(line, column)
                })
            };
            if cell == UNCALCULATED {
                let help = "open the workbook in a spreadsheet program, recalculate it and save it";
                return Err(Fault::new(
                    format!("the formula in {} has no saved value", place()),
                    help,
                ));
            } else if is_error_value(cell) {
                let message = format!("{} in {} is a failed formula", quote(cell), place());
                return Err(Fault::new(message, "mend the formula, or remove the row"));
            }
            let matters = |mark: &Mark| match mark {
                Mark::Date | Mark::Rounded => purpose == Use::Name,
                Mark::UnitInFormat => purpose == Use::Amount,
                Mark::MergedDown | Mark::MergedAcross => true,
            };
            if let Some(mark) = self.mark(column).filter(matters) {
                self.marked.entry(mark).or_insert_with(|| (0, place())).0 += 1;
            }
        }
        Ok(())
    }

    /// Records that the current row counts.
    pub(super) fn keep(&mut self) {
        if self.sheet.is_some_and(|sheet| sheet.hides(self.line)) {
            self.hidden.push(self.line + 1);
        }
    }

    pub(super) fn finish(self, notes: &mut Notes) {
        let Some(sheet) = self.sheet else { return };
        let title = quote(&sheet.title);
        if let Some(first) = self.hidden.first() {
            let rows = count(self.hidden.len(), "hidden row");
            notes.guess(format!("read {rows} of the sheet {title} like any other, such as row {first} ({WHERE} picks rows by a column)"));
        }
        for (mark, (cells, first)) in self.marked {
            let cells = format!(
                "{} of the sheet {title}, such as {first}",
                count(cells, "cell")
            );
            match mark {
                Mark::MergedDown => notes.push(format!("took the value of the merged cell above for {cells}")),
                Mark::MergedAcross => notes.guess(format!("a merged cell counts in its first column only: found nothing in {cells}")),
                Mark::Date => notes.guess(format!("a date stands among the names in {cells} (if it was a name such as SEP1, type it again as text)")),
                Mark::Rounded => notes.guess(format!("an id has more digits than the 15 that a spreadsheet keeps in {cells} (ids that were rounded may have become one; store them as text)")),
                Mark::UnitInFormat => notes.guess(format!("took the bare number where only the number format shows a unit, in {cells} (write the unit in the cell or the heading)")),
            }
        }
    }
}
