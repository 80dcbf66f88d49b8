//! Tables as CSV in which text stays text.

use multiroute_graph::internal::would_change;

use super::{Cell, Table};

impl Table {
    /// The table as CSV, with numbers in full.
    ///
    /// Text is quoted. A spreadsheet reads quoted text as a formula, number or date all the same, so
    /// text such as `=1+1`, `007` or `1-2` also gets an apostrophe in front, as does text that starts
    /// with one. Dropping one leading apostrophe thus restores any cell. A table that is not all ASCII
    /// starts with a byte order mark, without which Excel does not take it for UTF-8.
    pub fn to_csv(&self) -> String {
        let mut text = self.columns.join(",") + "\n";
        for row in &self.rows {
            text += &row.iter().map(field).collect::<Vec<_>>().join(",");
            text.push('\n');
        }
        if !text.is_ascii() {
            text.insert(0, '\u{feff}');
        }
        text
    }
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) => {
            let guard = if would_change(text) { "'" } else { "" };
            format!("\"{guard}{}\"", text.replace('"', "\"\""))
        }
        Cell::Number(value) => format!("{value:?}").trim_end_matches(".0").to_owned(),
        Cell::Count(count) => count.to_string(),
        Cell::Flag(flag) => flag.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_text_that_a_spreadsheet_would_change_is_guarded() {
        let changed = "=1+1| =A1|+a|-a|@x|\tx|'a|007|1-2|1.10|1e5|3/4|12:30|5%|SEPT2|1 Mar|TRUE|\
                       #N/A|-0|1234567890123456|(5)|2 pm";
        for text in changed.split('|') {
            assert_eq!(field(&text.into()), format!("\"'{text}\""));
        }
        for text in "7|-7|0|Oslo|e1|L-7|May|1 > 2|#3|a=b|f1-2|A,B|10G|".split('|') {
            assert_eq!(field(&text.into()), format!("\"{text}\""));
        }
        assert_eq!(field(&"a\"b".into()), "\"a\"\"b\"");
        let numbers = [100.0, 0.1, 1e100, 0.0].map(|value| field(&value.into()));
        assert_eq!(numbers, ["100", "0.1", "1e100", "0"]);
    }
}
