//! Wording shared by notes and errors.

use std::fmt::Display;

/// The most characters of a name or a value that a message repeats, so that it fits on a line.
const QUOTED_LENGTH: usize = 60;

/// The most names that a message lists: all the columns of an ordinary export.
pub(crate) const LISTED: usize = 24;

/// A whole number with commas between the thousands.
pub(crate) fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 link" or "2 links".
pub(crate) fn count(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(number))
}

/// The text with everything that could steer a terminal, or cannot be seen, spelled out.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        let hidden = matches!(c, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
        if c.is_control() || hidden {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// At most `length` characters of the text, made printable.
pub(crate) fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => printable(&text[..end]) + "...",
        None => printable(text),
    }
}

/// Text from a file, fit to stand in a message.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", shortened(text, QUOTED_LENGTH))
}

/// The first few names, quoted, with commas between them.
pub(crate) fn list<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let mut names = names.into_iter();
    let first = names.by_ref().take(LISTED);
    let mut shown: Vec<_> = first.map(|name| quote(name.as_ref())).collect();
    if names.next().is_some() {
        shown.push("...".to_owned());
    }
    shown.join(", ")
}
