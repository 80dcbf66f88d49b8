//! Where a command's JSON document goes.

use std::path::{Path, PathBuf};

use crate::console;
use crate::destination::Destination;
use crate::failure::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct JsonOutput {
    /// Print the JSON document instead of the summary
    #[arg(long)]
    json: bool,

    /// Write the JSON document to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// A [`JsonOutput`] whose path has been checked.
pub struct JsonTarget {
    /// Whether the document replaces the summary on standard output.
    pub printed: bool,
    pub file: Option<Destination>,
}

impl JsonOutput {
    pub fn check(&self, inputs: &[&Path]) -> Result<JsonTarget, Failure> {
        let output = self.output.as_deref();
        let output = output.map(|path| Destination::for_json(path, inputs));
        let output = output.transpose()?;
        Ok(JsonTarget {
            printed: self.json || output.as_ref().is_some_and(Destination::is_printed),
            file: output.filter(|output| !output.is_printed()),
        })
    }
}

impl JsonTarget {
    /// Prints and writes a small document, or its summary, as was asked.
    pub fn deliver(&self, document: &impl serde::Serialize, summary: &str) -> Result<(), Failure> {
        let json = to_json(document)?;
        let written = self.file.iter().try_for_each(|file| file.write(&json));
        console::print(if self.printed { &json } else { summary }).and(written)
    }
}

/// The text of a small document.
fn to_json(document: &impl serde::Serialize) -> Result<String, Failure> {
    let json = serde_json::to_string_pretty(document);
    Ok(json.map_err(|error| Failure::Internal(format!("internal error: {error}")))? + "\n")
}
