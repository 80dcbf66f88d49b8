//! The sizes past which input is refused.

use crate::error::{Fault, Parsed};
use crate::words::grouped;

/// The most bytes in one file: 1 GiB, so that an offset into its text fits in 32 bits.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// The most nodes, the most edges and the most pairs in one instance. It is a judgement of what fits
/// in the memory of an ordinary machine.
pub const MAX_ITEMS: usize = 5_000_000;

/// The deepest nesting in JSON, XML, GML and SNDlib files: far more than a network needs, and far
/// less than would fill the stack.
pub const MAX_DEPTH: usize = 64;

/// The most cells in a row of a table, and the most attributes on an XML element. It is above the
/// width of any spreadsheet.
pub(crate) const MAX_COLUMNS: usize = 100_000;

/// Refuses one more of `things` when there are `count` already.
pub(crate) fn check_room(count: usize, things: &str) -> Parsed<()> {
    if count < MAX_ITEMS {
        return Ok(());
    }
    let limit = grouped(MAX_ITEMS);
    Err(Fault::new(
        format!("there are more {things} than the limit of {limit}"),
        "use a smaller part of the network",
    ))
}

/// Refuses a count that is known in advance. `subject` is, say, "the header declares".
pub(crate) fn check_count(subject: &str, count: u128, things: &str) -> Parsed<()> {
    if count <= MAX_ITEMS as u128 {
        return Ok(());
    }
    let (count, limit) = (grouped(count), grouped(MAX_ITEMS));
    Err(Fault::new(
        format!("{subject} {count} {things}, more than the limit of {limit}"),
        "correct the count, or use a smaller network",
    ))
}

/// Refuses a level of nesting, counted from 1, that is too deep.
pub(crate) fn check_depth(depth: usize) -> Parsed<()> {
    if depth <= MAX_DEPTH {
        return Ok(());
    }
    Err(Fault::new(
        format!("the nesting is deeper than the limit of {MAX_DEPTH} levels"),
        "look for a bracket or an element that is never closed",
    ))
}
