//! Numbers as programs write them.

use crate::error::{Fault, Parsed};
use crate::limits::{check_count, check_room};
use crate::words::quote;

/// A capacity or a demand, which `what` names.
pub(crate) fn amount(text: &str, what: &str) -> Parsed<f64> {
    let text = text.trim();
    let fault = |problem, help| Fault::new(format!("the {what} {} {problem}", quote(text)), help);
    let Ok(value) = without_numpy(text).parse::<f64>() else {
        let help = if text.contains(',') && text.replace(',', "").parse::<f64>().is_ok() {
            "a comma could mark decimals or thousands; write a decimal point and no separators"
        } else {
            "write a plain number such as 2.5 or 1e9, or one with a unit such as 10 Gbps"
        };
        return Err(fault("is not a number", help));
    };
    let mut mantissa = without_numpy(text)
        .bytes()
        .take_while(|byte| !matches!(byte, b'e' | b'E'));
    if (1e-100..=1e100).contains(&value) {
        Ok(value)
    } else if value == 0.0 && !mantissa.any(|byte| matches!(byte, b'1'..=b'9')) {
        Ok(0.0)
    } else if value.is_nan() {
        Err(fault("is not a number", "write a number, 0 or more"))
    } else if value < 0.0 {
        Err(fault("is negative", "write a number, 0 or more"))
    } else if value.is_infinite() {
        Err(fault("is infinite", "write a large number in its place"))
    } else {
        let help = "write 0, or a number from 1e-100 to 1e100";
        Err(fault("is out of range", help))
    }
}

/// The `10.0` of `np.float64(10.0)`, which NumPy 2 leaves in what networkx writes.
fn without_numpy(text: &str) -> &str {
    let call = text.strip_suffix(')').and_then(|call| call.split_once('('));
    let is_numpy = |name: &str| {
        name.get(..3)
            .is_some_and(|start| start.eq_ignore_ascii_case("np."))
    };
    call.filter(|(name, _)| is_numpy(name))
        .map_or(text, |(_, number)| number)
}

/// How many routes a pair asks for. A spreadsheet may have written it as `3.0`.
pub(crate) fn routes(text: &str) -> Parsed<u16> {
    let number = text.trim().parse::<f64>().ok();
    let number = number.filter(|n| n.fract() == 0.0 && (1.0..=1000.0).contains(n));
    number.map(|number| number as u16).ok_or_else(|| {
        let message = format!("{} is not a number of routes", quote(text.trim()));
        Fault::new(message, "write a whole number from 1 to 1,000, or nothing")
    })
}

/// A count of `things` in a header. It is checked against the limit, and sizes nothing.
pub(crate) fn declared(text: &str, things: &str) -> Parsed<usize> {
    if is_digits(text.trim()) && text.trim().parse::<u128>().is_err() {
        check_room(usize::MAX, things)?;
    }
    let count = whole(text, &format!("number of {things}"))?;
    check_count("the header declares", count, things)?;
    Ok(count as usize)
}

/// A whole number, 0 or more.
pub(crate) fn whole(text: &str, what: &str) -> Parsed<u128> {
    text.trim().parse().map_err(|_| {
        Fault::new(
            format!("the {what} {} is not a whole number", quote(text.trim())),
            "write it in digits alone",
        )
    })
}

/// The value of an integer that is written in the one usual way: `7`, but not `007` or `+7`.
pub(crate) fn plain_integer(text: &str) -> Option<i64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let usual = text == "0" || digits.starts_with(|c| matches!(c, '1'..='9'));
    usual.then(|| text.parse().ok())?
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
