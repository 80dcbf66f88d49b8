//! Tables that read well in a terminal and are Markdown as they stand.

use std::fmt;

/// Rows of text under a header. Columns of numbers are aligned to the right.
#[derive(Clone, Debug)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with these columns and no rows.
    pub fn new(header: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            header: header.into_iter().map(escape).collect(),
            rows: Vec::new(),
        }
    }

    /// Adds a row.
    ///
    /// # Panics
    ///
    /// If it does not have one cell for each column.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        let row: Vec<String> = cells.into_iter().map(escape).collect();
        assert_eq!(row.len(), self.header.len(), "one cell for each column");
        self.rows.push(row);
    }

    /// A column's width, and whether it holds numbers.
    fn layout(&self, column: usize) -> (usize, bool) {
        let mut cells = self.rows.iter().map(|row| &row[column]);
        let widths = cells.clone().chain([&self.header[column]]);
        let width = widths.map(|cell| cell.chars().count()).fold(1, usize::max);
        let is_number = |cell: &String| cell.replace([',', '%', ' '], "").parse::<f64>().is_ok();
        (
            width,
            cells.all(|cell| cell.is_empty() || cell == "-" || is_number(cell)),
        )
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout: Vec<_> = (0..self.header.len())
            .map(|column| self.layout(column))
            .collect();
        let line = |f: &mut fmt::Formatter<'_>, cells: &[String]| {
            for (cell, &(width, numbers)) in cells.iter().zip(&layout) {
                if numbers {
                    write!(f, "| {cell:>width$} ")?;
                } else {
                    write!(f, "| {cell:<width$} ")?;
                }
            }
            writeln!(f, "|")
        };
        line(f, &self.header)?;
        for &(width, numbers) in &layout {
            write!(
                f,
                "|{}{}",
                "-".repeat(width + 1),
                if numbers { ':' } else { '-' }
            )?;
        }
        writeln!(f, "|")?;
        self.rows.iter().try_for_each(|row| line(f, row))
    }
}

/// A number to six significant digits, without trailing zeros.
pub fn six_digits(number: f64) -> String {
    let rounded: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn escape(cell: impl ToString) -> String {
    cell.to_string()
        .replace('|', "\\|")
        .replace(char::is_control, " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_goes_left_and_numbers_right() {
        let mut table = Table::new(["name", "cut"]);
        table.row(["a|b\n", "1,500"]);
        table.row(["λ", "-"]);
        let expected = "\
| name  |   cut |
|-------|------:|
| a\\|b  | 1,500 |
| λ     |     - |
";
        assert_eq!(table.to_string(), expected);
    }

    #[test]
    fn six_digits_hide_solver_noise() {
        let numbers = [0.0, 2.999_999_999_9, 1.0 / 3.0, 1_234_567.0, 2.5e-9];
        assert_eq!(
            numbers.map(six_digits),
            ["0", "3", "0.333333", "1234570", "2.5e-9"]
        );
    }
}
