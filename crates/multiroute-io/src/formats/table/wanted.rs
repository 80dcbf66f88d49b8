//! What the caller knows about a list.

use crate::draft::names::Finder;
use crate::setting::{ENDS, PAIR_ENDS, Setting};

/// What is known of a list of links or pairs before it is read.
pub(super) struct Wanted<'a> {
    /// The headings or the numbers of the two ends, if the caller has given them.
    pub(super) ends: Option<&'a [String; 2]>,
    /// The nodes that a list of pairs can name.
    pub(super) nodes: Option<&'a Finder<'a>>,
}

impl Wanted<'_> {
    pub(super) fn setting(&self) -> Setting {
        self.nodes.map_or(ENDS, |_| PAIR_ENDS)
    }

    pub(super) fn numbered_ends(&self) -> Option<[usize; 2]> {
        let [source, target] = self
            .ends?
            .each_ref()
            .map(|name| name.parse::<usize>().ok()?.checked_sub(1));
        Some([source?, target?]).filter(|_| source != target)
    }
}
