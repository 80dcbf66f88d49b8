//! What the parts of a summary share.

use multiroute_graph::Instance;

use crate::{Names, number};

/// What a summary knows besides the answer.
pub struct Context<'a> {
    pub instance: &'a Instance,
    pub names: Names<'a>,
    pub title: &'a str,
    /// The reader's guesses that change routes or capacities.
    pub warnings: &'a [String],
    /// Whether lists and figures are given in full.
    pub all: bool,
}

impl Context<'_> {
    /// How many items of a list to show, if there is room for `most`. One alone is never left out.
    pub fn shown(&self, items: usize, most: usize) -> usize {
        match self.all || items <= most + 1 {
            true => items,
            false => most,
        }
    }
}

/// The end of a shortened list.
pub fn more(left_out: usize) -> String {
    format!("and {} more (--all lists them)", number(left_out as f64))
}
