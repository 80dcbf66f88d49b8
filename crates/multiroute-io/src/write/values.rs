//! Numbers and names, as the text formats write them.

use crate::Error;
use crate::words::quote;

/// The shortest text that reads back as this very number.
pub(super) fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

pub(super) fn unwritable_name(name: &str, format: &str) -> Error {
    Error::new(
        format!("{format} cannot hold the name {}", quote(name)),
        "write .json, which holds any name",
    )
}
