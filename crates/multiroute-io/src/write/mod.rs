//! Instances to files.

mod atomic;
mod csv;
pub(crate) mod document;
mod graphml;
pub(crate) mod layout;
mod values;

use std::path::Path;

use multiroute_graph::Instance;

use crate::Error;
use crate::setting::{Originals, Spell, Spelling};
pub use atomic::write_file;

/// A kind of file that an instance can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// multiroute's own document, which networkx reads as node-link JSON. It holds everything.
    Json,
    /// GraphML. It holds everything, with the pairs in one attribute of the graph.
    Graphml,
    /// A list of the edges alone, with their directions, metric and risk groups where it can.
    Csv,
}

/// An instance as text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rendered {
    /// The content of the file.
    pub text: String,
    /// What the format could not hold.
    pub notes: Vec<String>,
    originals: Originals,
}

impl Spell for Rendered {
    fn spelled(mut self, spelling: Spelling) -> Self {
        self.originals.respell(&mut self.notes, spelling);
        self
    }
}

impl OutputFormat {
    /// The format that the extension asks for.
    ///
    /// # Errors
    ///
    /// If it is not `.json`, `.graphml` or `.csv`, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("json") => Ok(Self::Json),
            Some("graphml") => Ok(Self::Graphml),
            Some("csv") => Ok(Self::Csv),
            _ => Err(Error::new(
                "the extension names no format that can be written",
                "end the name with .json, .graphml or .csv",
            )
            .in_file(path.display())),
        }
    }

    /// The instance in this format.
    ///
    /// # Errors
    ///
    /// If the format cannot hold one of the names. JSON holds any.
    pub fn render(self, instance: &Instance) -> Result<Rendered, Error> {
        let (text, notes) = match self {
            Self::Json => (instance_to_json(instance), Vec::new()),
            Self::Graphml => (graphml::render(instance)?, Vec::new()),
            Self::Csv => (csv::render(instance)?, csv::left_out(instance)),
        };
        let mut originals = Originals::default();
        let notes = notes.into_iter().map(|note| originals.show(note)).collect();
        Ok(Rendered {
            text,
            notes,
            originals,
        })
    }
}

/// The instance as multiroute's own JSON, with one node, edge or pair to a line.
pub fn instance_to_json(instance: &Instance) -> String {
    layout::to_text(&document::InstanceDocument::new(instance))
}

/// Writes the instance in the format that the extension asks for, and returns notes on what that
/// format could not hold.
///
/// # Errors
///
/// As [`OutputFormat::from_path`], [`OutputFormat::render`] and [`write_file`].
pub fn write_instance(path: impl AsRef<Path>, instance: &Instance) -> Result<Vec<String>, Error> {
    let rendered = OutputFormat::from_path(&path)?.render(instance)?;
    write_file(path, rendered.text)?;
    Ok(rendered.notes)
}
