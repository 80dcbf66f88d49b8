//! Splits a table into rows of trimmed cells.
//!
//! General CSV readers let an unclosed quote swallow the rest of the file, and know neither runs
//! of spaces as a separator nor padding before a quote, so this does its own splitting.

use std::borrow::Cow;

use crate::draft::headings::rank_among;
use crate::error::{Fault, Parsed};
use crate::limits::MAX_COLUMNS;
use crate::source::{Sheet, offset_in};
use crate::vocabulary::leading_error;
use crate::words::grouped;

/// The separator that stands for any run of spaces and tabs.
pub(super) const SPACES: char = ' ';

/// Separators, in the order in which they win a tie.
pub(super) const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', SPACES];

/// How many rows are looked at to find the layout: a screenful, which is more than any titles take.
pub(super) const SAMPLE: usize = 50;

#[derive(Clone, Default)]
pub(super) struct Row<'a> {
    pub(super) at: usize,
    pub(super) cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// The cell, which is empty past the end of the row.
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The cell of a column that the table may lack.
    pub(super) fn optional(&self, column: Option<usize>) -> &str {
        column.map_or("", |column| self.cell(column))
    }

    /// The column that has the first of these headings.
    pub(super) fn find(&self, names: &[&str]) -> Option<usize> {
        let ranked = (0..self.cells.len())
            .filter_map(|column| Some((rank_among(names, self.cell(column))?, column)));
        ranked.min().map(|(_, column)| column)
    }

    /// The number of cells up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        let last = self.cells.iter().rposition(|cell| !cell.is_empty());
        last.map_or(0, |last| last + 1)
    }

    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The rows that are neither empty nor comments.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    pub(super) text: &'a str,
    rest: &'a str,
    pub(super) separator: char,
    pub(super) sheet: Option<&'a Sheet>,
    /// The column of a sheet in which a line break parts names. In any other it is a space.
    pub(super) lists: Option<usize>,
    /// A cell may also stand between apostrophes.
    pub(super) single_quotes: bool,
    /// How many comments have been passed, and the last of them.
    pub(super) comments: usize,
    pub(super) last_comment: &'a str,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, start: usize, separator: char) -> Self {
        Self {
            text,
            rest: &text[start..],
            separator,
            sheet: None,
            lists: None,
            single_quotes: false,
            comments: 0,
            last_comment: "",
        }
    }

    /// The same table from another offset on.
    pub(super) fn starting_at(&self, start: usize) -> Self {
        Self {
            rest: &self.text[start..],
            comments: 0,
            ..*self
        }
    }

    pub(super) fn sheet(text: &'a str, sheet: &'a Sheet) -> Self {
        Self {
            sheet: Some(sheet),
            ..Self::new(text, 0, '\t')
        }
    }

    /// The rows after each empty line.
    pub(super) fn blocks(&self) -> impl Iterator<Item = Self> {
        self.rest
            .match_indices("\n\n")
            .map(|(gap, _)| self.starting_at(self.offset() + gap))
    }

    pub(super) fn end_at(&mut self, end: usize) {
        (self.rest, self.text) = (&self.text[self.offset()..end], &self.text[..end]);
    }

    /// The first rows that can be split.
    pub(super) fn sample(&self) -> Vec<Row<'a>> {
        self.clone().take(SAMPLE).flatten().collect()
    }

    pub(super) fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn skip_line(&mut self) -> &'a str {
        let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        self.rest = rest;
        line
    }

    fn skip_padding(&mut self) {
        if self
            .rest
            .as_bytes()
            .first()
            .is_some_and(u8::is_ascii_graphic)
        {
            return;
        }
        let separator = self.separator;
        let is_padding = |c: char| is_blank(c) && c != '\n' && (c != separator || c == SPACES);
        self.rest = self.rest.trim_start_matches(is_padding);
    }

    fn row(&mut self) -> Parsed<Row<'a>> {
        let mut row = Row {
            at: self.offset(),
            cells: Vec::with_capacity(4),
        };
        loop {
            self.skip_padding();
            if self.separator == SPACES && row.cells.len() >= 2 && self.rest.starts_with(['#', '{'])
            {
                // A comment, or the attributes that networkx writes, takes the rest of the line.
                let rest = self.skip_line().trim();
                row.cells
                    .extend(rest.starts_with('{').then_some(rest.into()));
                return Ok(row);
            }
            let mut cell = self.cell()?;
            if self.sheet.is_some() && cell.contains('\r') {
                let is_list = self.lists == Some(row.cells.len());
                cell = cell.replace('\r', if is_list { "\n" } else { " " }).into();
            }
            row.cells.push(cell);
            if row.cells.len() > MAX_COLUMNS {
                let message = format!(
                    "the row is past the limit of {} cells",
                    grouped(MAX_COLUMNS)
                );
                return Err(Fault::new(message, "give each link a line of its own").at(row.at));
            }
            let mut rest = self.rest.chars();
            let end = rest.next();
            self.rest = rest.as_str();
            if matches!(end, None | Some('\n')) {
                return Ok(row);
            }
        }
    }

    fn ends_cell(&self, c: char) -> bool {
        c == self.separator || c == '\n' || (self.separator == SPACES && c.is_whitespace())
    }

    fn cell(&mut self) -> Parsed<Cow<'a, str>> {
        if self.rest.starts_with('"') {
            return self.quoted_cell();
        }
        if self.single_quotes
            && let Some(inside) = self.rest.strip_prefix('\'')
        {
            let line = inside.lines().next().unwrap_or("");
            let closes = |&(end, _): &(usize, &str)| {
                line[end + 1..]
                    .chars()
                    .next()
                    .is_none_or(|c| self.ends_cell(c))
            };
            if let Some((end, _)) = line.match_indices('\'').find(closes) {
                self.rest = &inside[end + 1..];
                return Ok(trimmed(&line[..end]).into());
            }
        }
        let end = match u8::try_from(self.separator) {
            Ok(separator) if separator.is_ascii() && self.separator != SPACES => self
                .rest
                .bytes()
                .position(|byte| byte == separator || byte == b'\n'),
            _ => self.rest.find(|c| self.ends_cell(c)),
        };
        let (cell, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        Ok(trimmed(cell).into())
    }

    fn quoted_cell(&mut self) -> Parsed<Cow<'a, str>> {
        let at = offset_in(self.text, self.rest);
        let help = "close the quote at the end of the cell, and write a quote inside it as \"\"";
        let fault = |message| Fault::new(message, help).at(at);
        let inside = &self.rest[1..];
        let mut end = 0;
        loop {
            end += inside[end..]
                .find('"')
                .ok_or_else(|| fault("this quote is never closed"))?;
            if !inside[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        self.rest = &inside[end + 1..];
        if self.separator != SPACES {
            self.skip_padding();
        }
        if self.rest.starts_with(|c| !self.ends_cell(c)) {
            return Err(fault("a quoted cell goes on after its closing quote"));
        }
        let cell = trimmed(&inside[..end]);
        Ok(if cell.contains('"') {
            cell.replace("\"\"", "\"").into()
        } else {
            cell.into()
        })
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Parsed<Row<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            self.skip_padding();
            if self.rest.starts_with(['#', '%']) && leading_error(self.rest).is_none() {
                self.last_comment = self.skip_line();
                self.comments += 1;
                continue;
            }
            match self.row() {
                Ok(row) if row.width() == 0 => {}
                Ok(row) => return Some(Ok(row)),
                Err(fault) => {
                    self.skip_line();
                    return Some(Err(fault));
                }
            }
        }
        None
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}'
}

/// A cell without its padding.
pub(crate) fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim_matches(is_blank),
    }
}
