//! Numbers as spreadsheets write them: decimal commas, and marks between the thousands.
//!
//! `1,000` and `1.000` each have two readings. The other numbers of the column decide between
//! them, and where they cannot, the file is refused.

use std::borrow::Cow;

use crate::draft::number::{self, is_digits};
use crate::draft::units::{self, Quantity, Unit};
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::words::{count, quote};

/// Marks that stand only between thousands.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The number as a program writes it, if it is one with this decimal mark.
fn reading(text: &str, decimal: char) -> Option<Cow<'_, str>> {
    let other = if decimal == '.' { ',' } else { '.' };
    let is_group_mark = |c| c == other || GROUP_MARKS.contains(&c);
    let whole = text.split(decimal).next()?.trim_start_matches(['-', '+']);
    let mut plain = Cow::Borrowed(text);
    if text.contains(is_group_mark) {
        let mut groups = whole.split(is_group_mark);
        let first = groups.next()?;
        let grouped = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
        let fraction_is_clean = !text
            .split(decimal)
            .skip(1)
            .any(|part| part.contains(is_group_mark));
        if !(grouped && fraction_is_clean && groups.all(|g| g.len() == 3 && is_digits(g))) {
            return None;
        }
        plain = text.replace(is_group_mark, "").into();
    }
    if decimal == ',' && plain.contains(',') {
        plain = plain.replace(',', ".").into();
    }
    plain.parse::<f64>().is_ok().then_some(plain)
}

/// Whether the cell is a number in any style, with or without a unit.
pub(super) fn is_number(text: &str) -> bool {
    let text = units::split(text).0;
    text.contains(|c: char| c.is_ascii_digit())
        && (reading(text, '.').is_some() || reading(text, ',').is_some())
}

/// How the numbers of one column, or of one matrix, are written.
pub(super) struct Style {
    separator: char,
    /// Some number can only have a decimal point, or only a decimal comma.
    point: bool,
    comma: bool,
    /// How many numbers were read with a decimal comma, and without their group marks.
    with_comma: usize,
    with_groups: usize,
    /// How many numbers like `1.000` were read as decimals on no evidence.
    assumed: usize,
    pub(super) least_unit: Option<Unit>,
}

impl Style {
    pub(super) fn new(separator: char) -> Self {
        Self {
            separator,
            point: false,
            comma: false,
            with_comma: 0,
            with_groups: 0,
            assumed: 0,
            least_unit: None,
        }
    }

    /// Learns from one number. All are observed before any is read.
    pub(super) fn observe(&mut self, text: &str) {
        let (text, unit) = units::split(text);
        self.least_unit = Unit::least(self.least_unit, unit);
        if text.contains(',') || (!self.point && text.contains('.')) {
            match (reading(text, '.'), reading(text, ',')) {
                (Some(_), None) => self.point = true,
                (None, Some(_)) => self.comma = true,
                _ => {}
            }
        }
    }

    /// A capacity, a demand or a metric, which `what` names.
    pub(super) fn quantity(&mut self, text: &str, what: &str) -> Parsed<Quantity> {
        let (number, unit) = units::split(text);
        Ok((self.amount(number, what)?, unit))
    }

    fn amount(&mut self, text: &str, what: &str) -> Parsed<f64> {
        if is_digits(text) {
            return number::amount(text, what);
        }
        let (plain, decimal) = match (reading(text, '.'), reading(text, ',')) {
            (Some(point), Some(comma)) if point != comma => match self.decimal_mark(text) {
                Some('.') => (point, '.'),
                Some(_) => (comma, ','),
                None => return Err(ambiguous(text, what, [&point, &comma])),
            },
            (Some(point), _) => (point, '.'),
            (None, Some(comma)) => (comma, ','),
            (None, None) => (text.into(), '.'),
        };
        self.with_comma += usize::from(decimal == ',' && text.contains(','));
        self.with_groups += usize::from(plain.len() < text.len());
        number::amount(&plain, what)
    }

    /// A coordinate as a program writes it. In doubt, its one mark is the decimal one.
    pub(super) fn coordinate(&mut self, text: &str) -> String {
        let sure = self.decimal_mark(text).and_then(|mark| reading(text, mark));
        let only = || reading(text, '.').xor(reading(text, ','));
        sure.or_else(only)
            .map_or_else(|| text.replace(',', "."), Cow::into_owned)
    }

    /// The decimal mark for a number with two readings.
    fn decimal_mark(&mut self, text: &str) -> Option<char> {
        match (self.point, self.comma) {
            (true, false) => Some('.'),
            (false, true) => Some(','),
            // Semicolons are the sign of a locale in which the point marks thousands.
            (false, false) if !text.contains(',') && self.separator != ';' => {
                self.assumed += usize::from(self.separator != ',');
                Some('.')
            }
            _ => None,
        }
    }

    pub(super) fn add_notes(&self, notes: &mut Notes) {
        for (number, how) in [
            (self.with_comma, "with a decimal comma"),
            (self.with_groups, "with marks between the thousands"),
            (
                self.assumed,
                "like 1.000 with a decimal point, not as thousands",
            ),
        ] {
            if number > 0 {
                notes.push(format!("read {} {how}", count(number, "number")));
            }
        }
    }
}

fn ambiguous(text: &str, what: &str, mut readings: [&str; 2]) -> Fault {
    readings.sort_by_key(|reading| reading.len());
    let mark = if text.contains(',') { "comma" } else { "point" };
    let [thousands, decimals] = readings;
    Fault::new(
        format!(
            "the {what} {} is ambiguous: its {mark} could mark thousands or decimals",
            quote(text)
        ),
        format!("write {thousands} if it marks thousands, or {decimals}0 if it marks decimals"),
    )
}
