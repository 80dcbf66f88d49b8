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
            format!("{sign}{}", grouped(without_trailing_zeros(&plain)))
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
    format!("{} {noun}{plural}", grouped(&amount.to_string()))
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

fn grouped(digits: &str) -> String {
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
