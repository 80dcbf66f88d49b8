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

    /// Notes a guess that changes routes or capacities. It names the flag that overrides it.
    pub(crate) fn guess(&mut self, note: String) {
        self.warnings.push(note.clone());
        self.all.push(note);
    }

    /// Takes back what was said about pairs that are now replaced.
    pub(crate) fn remove_from(&self, network: &mut crate::Network) {
        for (said, list) in [
            (&self.all, &mut network.notes),
            (&self.warnings, &mut network.warnings),
            (&self.hints, &mut network.hints),
        ] {
            for line in said {
                if let Some(position) = list.iter().rposition(|other| other == line) {
                    list.remove(position);
                }
            }
        }
    }

    pub(crate) fn append_to(mut self, network: &mut crate::Network) {
        network.notes.append(&mut self.all);
        network.warnings.append(&mut self.warnings);
        network.hints.append(&mut self.hints);
    }
}
