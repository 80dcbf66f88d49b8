//! Which names a spreadsheet would change. Tables guard them, and the reader must agree on which.

const MONTHS: &str =
    "january february march april may june july august september october november december";

/// A spreadsheet keeps this many digits of a number.
pub const KEPT_DIGITS: usize = 15;

/// Whether a spreadsheet would show something other than this text.
pub fn would_change(text: &str) -> bool {
    let is_integer = text.parse::<i64>().is_ok_and(|n| n.to_string() == text);
    if is_integer && text.len() <= KEPT_DIGITS {
        return false;
    }
    let lower = text.trim().to_lowercase();
    let is_error =
        (lower.strip_prefix('#')).is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    lower.starts_with(['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠'])
        || text.starts_with(char::is_control)
        || matches!(lower.as_str(), "true" | "false")
        || is_error
        || is_number_or_date(&lower)
}

/// Digits with only such signs and words between them as numbers, dates and times have.
fn is_number_or_date(lower: &str) -> bool {
    let is_month =
        |word: &str| word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word));
    let is_suffix = |word: &str| {
        matches!(word, "e" | "t" | "am" | "pm") && !lower.starts_with(char::is_alphabetic)
    };
    let mut words = lower.split(|c: char| c.is_ascii_digit() || " +-.,/:%$€£¥()".contains(c));
    lower.contains(|c: char| c.is_ascii_digit())
        && words.all(|word| word.is_empty() || is_month(word) || is_suffix(word))
}
