//! What a file calls a node or an edge.

use std::fmt;

/// The identifier of a node or an edge in its file: text or an integer.
///
/// The kind is kept so that a file can be written back as it came. Look-up is by text, so the
/// integer `7` and the text `"7"` name the same node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    text: String,
    integer: Option<i64>,
}

impl Name {
    /// A name that is an integer.
    pub fn integer(value: i64) -> Self {
        Self {
            text: value.to_string(),
            integer: Some(value),
        }
    }

    /// The name as text; an integer in decimal.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The value, if the name was made by [`Name::integer`].
    pub fn as_integer(&self) -> Option<i64> {
        self.integer
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        Self {
            text,
            integer: None,
        }
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}
