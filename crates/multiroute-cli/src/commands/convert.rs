//! `multiroute convert`.

use std::path::{Path, PathBuf};

use multiroute::Instance;
use multiroute_io::{OutputFormat, instance_to_json};

use crate::args::Input;
use crate::console;
use crate::destination::{Destination, is_standard_output, one_is_printed};
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: InstanceOutput,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = args.output.check(&args.input.paths())?;
    let network = args.input.read()?;
    network.notes.iter().for_each(console::note);
    target.deliver(&network.instance)
}

/// Where an instance goes.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct InstanceOutput {
    /// Write this .json, .graphml or .csv file [default: JSON on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Print the JSON document even when a file is written
    #[arg(long)]
    json: bool,
}

/// An [`InstanceOutput`] whose path has been checked.
pub struct InstanceTarget {
    file: Option<(OutputFormat, Destination)>,
    printed: bool,
}

impl InstanceOutput {
    pub fn check(&self, inputs: &[&Path]) -> Result<InstanceTarget, Failure> {
        let file = match self.output.as_deref() {
            Some(path) => match OutputFormat::from_path(path) {
                Err(_) if is_standard_output(path) => None,
                format => Some((format?, Destination::new(path, inputs)?)),
            },
            None => None,
        };
        let printed = self.json || file.is_none();
        one_is_printed(file.iter().map(|file| file.1.is_printed()).chain([printed]))?;
        Ok(InstanceTarget { file, printed })
    }
}

impl InstanceTarget {
    pub fn deliver(&self, instance: &Instance) -> Result<(), Failure> {
        if let Some((format, file)) = &self.file {
            let rendered = format.render(instance)?;
            rendered.notes.iter().for_each(console::note);
            file.write(&rendered.text)?;
        }
        if self.printed {
            console::print(instance_to_json(instance))?;
        }
        Ok(())
    }
}
