//! Text laid out for a terminal of 80 columns.

const WIDTH: usize = 80;
const INDENT: &str = "  ";
const LABEL_WIDTH: usize = 13;
const GUTTER: &str = "   ";
const COLUMN_GAP: usize = 4;

/// Paragraphs, labelled facts and tables, one below the other.
#[derive(Default)]
pub struct Page(String);

impl Page {
    /// Starts a block with a paragraph.
    pub fn paragraph(&mut self, text: &str) {
        self.gap();
        self.wrapped("", text);
    }

    pub fn paragraphs(&mut self, texts: impl IntoIterator<Item = impl AsRef<str>>) {
        for text in texts {
            self.paragraph(text.as_ref());
        }
    }

    /// Leaves an empty line, unless the page is empty.
    pub fn gap(&mut self) {
        if !self.0.is_empty() {
            self.0.push('\n');
        }
    }

    pub fn fact(&mut self, label: &str, text: impl AsRef<str>) {
        self.wrapped(&format!("{INDENT}{label:LABEL_WIDTH$}"), text.as_ref());
    }

    /// A heading and its items, or nothing if there are none.
    pub fn list(&mut self, heading: &str, items: &[String]) {
        self.paragraphs(items.first().map(|_| heading));
        for item in items {
            self.wrapped(&format!("{INDENT}- "), item);
        }
    }

    /// An indented line that is never broken.
    pub fn line(&mut self, text: &str) {
        self.0.push_str(format!("{INDENT}{text}").trim_end());
        self.0.push('\n');
    }

    /// Text that belongs to the line above, after a short lead.
    pub fn detail(&mut self, lead: &str, text: &str) {
        self.wrapped(&format!("{INDENT}{INDENT}{lead}"), text);
    }

    /// Rows of cells, each column aligned to the right where `numeric` says so.
    pub fn table(&mut self, numeric: &[bool], rows: &[impl AsRef<[String]>]) {
        let width = |column: usize| widest(rows.iter().map(|row| &row.as_ref()[column]));
        let widths: Vec<usize> = (0..numeric.len()).map(width).collect();
        for row in rows {
            let cells = row.as_ref().iter().zip(&widths).zip(numeric);
            // A width in a format string is limited, and a name is not.
            let cells = cells.map(|((cell, width), numeric)| match numeric {
                true => " ".repeat(width - length(cell)) + cell,
                false => cell.clone() + &" ".repeat(width - length(cell)),
            });
            self.line(&cells.collect::<Vec<_>>().join(GUTTER));
        }
    }

    /// As many of the first items as fit in `rows` lines, in two columns if one is not enough and
    /// there is room. Returns how many that is.
    pub fn columns(&mut self, items: &[String], rows: usize) -> usize {
        let both = &items[..items.len().min(2 * rows)];
        let (left, right) = both.split_at(both.len().div_ceil(2));
        let width = widest(left);
        if items.len() <= rows || INDENT.len() + width + COLUMN_GAP + widest(right) > WIDTH {
            items.iter().take(rows).for_each(|item| self.line(item));
            return items.len().min(rows);
        }
        for (row, first) in left.iter().enumerate() {
            let second = right.get(row).map_or("", String::as_str);
            self.line(&format!("{first:0$}{second}", width + COLUMN_GAP));
        }
        both.len()
    }

    pub fn finish(self) -> String {
        self.0
    }

    /// Breaks the text between words, and indents each further line as far as `lead` reaches.
    fn wrapped(&mut self, lead: &str, text: &str) {
        let margin = length(lead);
        let mut column = margin;
        self.0.push_str(lead);
        for (position, word) in text.split(' ').enumerate() {
            if position > 0 && column + 1 + length(word) > WIDTH {
                self.0.push('\n');
                self.0.push_str(&" ".repeat(margin));
                column = margin;
            } else if position > 0 {
                self.0.push(' ');
                column += 1;
            }
            self.0.push_str(word);
            column += length(word);
        }
        self.0.push('\n');
    }
}

pub fn widest<'a>(cells: impl IntoIterator<Item = &'a String>) -> usize {
    cells
        .into_iter()
        .map(|cell| length(cell))
        .fold(0, usize::max)
}

fn length(text: &str) -> usize {
    text.chars().count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(items: &[String], rows: usize) -> (usize, String) {
        let mut page = Page::default();
        (page.columns(items, rows), page.finish())
    }

    #[test]
    fn a_list_takes_a_second_column_before_it_drops_items() {
        let short = ["a", "bb", "c", "d", "e"].map(String::from);
        assert_eq!(listed(&short[..2], 2), (2, "  a\n  bb\n".to_owned()));
        let two = "  a     c\n  bb    d\n".to_owned();
        assert_eq!(listed(&short, 2), (4, two));
        assert_eq!(listed(&vec!["x".repeat(30); 9], 2).0, 4);
        assert_eq!(listed(&vec!["x".repeat(100_000); 9], 2).0, 2);
        assert_eq!(listed(&[], 2), (0, String::new()));
    }

    #[test]
    fn a_fact_wraps_under_its_own_text() {
        let mut page = Page::default();
        page.fact("Label", ["word"; 14].join(" "));
        let expected = format!("  Label        {}\n{:15}word\n", ["word"; 13].join(" "), "");
        assert_eq!(page.finish(), expected);
    }
}
