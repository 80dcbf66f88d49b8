//! Numbers as people read them.

const DIGITS: i32 = 6;

/// A number to six significant digits, with thousands separators and no trailing zeros.
///
/// Digits before the point are never rounded away, so a whole-number cost stays exact. Sizes below
/// 0.0001 or from 10¹⁵ up get an exponent.
///
/// ```
/// use multiroute_report::number;
///
/// assert_eq!(number(167738.6), "167,739");
/// assert_eq!(number(1.0000000000000002), "1");
/// assert_eq!(number(4.5e10), "45,000,000,000");
/// assert_eq!(number(1e-9), "1e-9");
/// ```
pub fn number(value: f64) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    let scientific = format!("{value:.*e}", DIGITS as usize - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return scientific;
    };
    match exponent.parse::<i32>() {
        Ok(exponent @ -4..15) => {
            let decimals = (DIGITS - 1 - exponent).max(0) as usize;
            let plain = format!("{:.decimals$}", value.abs());
            let sign = if value < 0.0 { "-" } else { "" };
            format!("{sign}{}", with_separators(without_trailing_zeros(&plain)))
        }
        _ => format!("{}e{exponent}", without_trailing_zeros(mantissa)),
    }
}

/// A count with its noun, which takes an `s` unless the count is 1.
///
/// ```
/// use multiroute_report::count;
///
/// assert_eq!(count(1, "link"), "1 link");
/// assert_eq!(count(20627, "link"), "20,627 links");
/// ```
pub fn count(amount: usize, noun: &str) -> String {
    let plural = if amount == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", with_separators(&amount.to_string()))
}

/// A fraction as a percentage, rounded up to three significant digits so that "at most" stays true.
///
/// ```
/// use multiroute_report::percent;
///
/// assert_eq!(percent(0.01), "1%");
/// assert_eq!(percent(0.12341), "12.4%");
/// ```
pub fn percent(fraction: f64) -> String {
    let value = 100.0 * fraction;
    let unit = 10_f64.powf(value.abs().log10().floor() - 2.0);
    // The allowance keeps the float just above 7 from becoming 7.01.
    let rounded = (value / unit - 1e-9).ceil() * unit;
    let shown = if rounded.is_finite() { rounded } else { value };
    format!("{}%", number(shown))
}

/// The [`number`], after "about" if that is not the value itself.
pub(crate) fn about(value: f64) -> String {
    let hedge = if shown(value) == value { "" } else { "about " };
    format!("{hedge}{}", number(value))
}

/// The largest [`number`] that is at most this value, which is not negative.
pub(crate) fn rounded_down(value: f64) -> String {
    match shown(value) {
        shown if shown > value => number(shown - last_digit(value)),
        _ => number(value),
    }
}

/// The least [`number`] that is at least this value, which is not negative.
pub(crate) fn rounded_up(value: f64) -> String {
    match shown(value) {
        shown if shown < value => number(shown + last_digit(value)),
        _ => number(value),
    }
}

/// A quantity between two ends: one figure if they look the same, and else "low to high".
pub(crate) fn interval(low: f64, high: f64) -> String {
    if low == high {
        about(low)
    } else if shown(low) == shown(high) {
        format!("about {}", number(low))
    } else {
        format!("{} to {}", rounded_down(low), rounded_up(high))
    }
}

/// What a reader takes the value's [`number`] for.
pub(crate) fn shown(value: f64) -> f64 {
    number(value).replace(',', "").parse().unwrap_or(value)
}

/// What a step in the last digit of the value's [`number`] is worth.
fn last_digit(value: f64) -> f64 {
    let step = 10_f64.powf(value.log10().floor() - f64::from(DIGITS - 1));
    match value < 9.999_99e14 {
        true => step.min(1.0),
        false => step,
    }
}

/// The value rounded to this many decimals, for coordinates and widths.
pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale + 0.0
}

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') {
        digits.trim_end_matches('0').trim_end_matches('.')
    } else {
        digits
    }
}

fn with_separators(digits: &str) -> String {
    let whole = digits.find('.').unwrap_or(digits.len());
    let mut text = String::new();
    for (place, digit) in digits.char_indices() {
        if (1..whole).contains(&place) && (whole - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}
