//! What the reader tells its user.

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

    /// Notes a guess that changes routes or capacities. It names the setting that overrides it.
    pub(crate) fn guess(&mut self, note: String) {
        self.warnings.push(note.clone());
        self.all.push(note);
    }
}
