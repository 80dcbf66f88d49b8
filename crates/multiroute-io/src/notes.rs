//! What the reader tells its user.

use crate::words::{count, list};

/// The three lists of a [`Network`](crate::Network), while they grow.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Notes {
    pub(crate) all: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) hints: Vec<String>,
}

impl Notes {
    pub(crate) fn push(&mut self, note: String) {
        self.all.push(note);
    }

    pub(crate) fn extend(&mut self, notes: impl IntoIterator<Item = String>) {
        self.all.extend(notes);
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.all.extend(other.all);
        self.warnings.extend(other.warnings);
        self.hints.extend(other.hints);
    }

    /// Accounts for the columns, attributes or other `things` that nothing has read. `owner` is, say,
    /// " of the pairs".
    pub(crate) fn unused(&mut self, thing: &str, owner: &str, names: &[impl AsRef<str>]) {
        if !names.is_empty() {
            self.push(format!(
                "did not use {}{owner}: {}",
                count(names.len(), thing),
                list(names)
            ));
        }
    }

    /// Notes a guess that changes routes or capacities. It names the setting that overrides it.
    pub(crate) fn guess(&mut self, note: String) {
        self.warnings.push(note.clone());
        self.all.push(note);
    }
}
