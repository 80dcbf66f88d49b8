//! What a sheet of a workbook has that its text cannot show.

use std::collections::BTreeMap;
use std::ops::Range;

/// A row and a column, counted from 0.
pub(super) type Place = [usize; 2];

/// Why a cell may not be what its text says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    /// It has the value of the merged cell above it.
    MergedDown,
    /// It is covered by a merged cell on its left, and is empty.
    MergedAcross,
    Date,
    /// It is a number with more digits than a spreadsheet keeps.
    Rounded,
    /// Its number format shows a unit.
    UnitInFormat,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sheet {
    pub(crate) title: String,
    pub(crate) is_hidden: bool,
    /// How many empty columns on the left the text leaves out.
    pub(super) margin: usize,
    /// In increasing order.
    pub(super) hidden_rows: Vec<Range<usize>>,
    pub(super) marks: BTreeMap<Place, Mark>,
}

impl Sheet {
    /// The mark of the cell in this line and column of the text.
    pub(crate) fn mark(&self, line: usize, column: usize) -> Option<Mark> {
        self.marks
            .get(&[line, column.saturating_add(self.margin)])
            .copied()
    }

    pub(crate) fn hides(&self, line: usize) -> bool {
        let next = self.hidden_rows.partition_point(|rows| rows.end <= line);
        self.hidden_rows
            .get(next)
            .is_some_and(|rows| rows.contains(&line))
    }

    /// What a spreadsheet calls that cell, such as `D3`.
    pub(crate) fn reference(&self, line: usize, column: usize) -> String {
        let (mut letters, mut rest) = (String::new(), column + self.margin + 1);
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        format!("{letters}{}", line + 1)
    }
}

/// The place of a reference such as `D3`.
pub(super) fn place(reference: &str) -> Option<Place> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| c.is_ascii_digit())?);
    let column = letters.chars().try_fold(0_usize, |column, letter| {
        column
            .checked_mul(26)?
            .checked_add(letter.to_digit(36)?.checked_sub(9)? as usize)
    })?;
    Some([
        digits.parse::<usize>().ok()?.checked_sub(1)?,
        column.checked_sub(1)?,
    ])
}
