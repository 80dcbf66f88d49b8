//! `multiroute convert`.

use std::path::{Path, PathBuf};

use multiroute::Instance;
use multiroute_io::internal::Spell;
use multiroute_io::{OutputFormat, instance_to_json};
use multiroute_request::{Input, Question, Request};

use crate::console;
use crate::destination::{Destination, is_standard_output, one_is_printed};
use crate::failure::{Failure, as_flag};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: InstanceOutput,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = args.output.check(&args.input.paths())?;
    let network = Request::new(Question::Info, args.input.clone()).read(as_flag)?;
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
    file: Option<NetworkTarget>,
    printed: bool,
}

impl InstanceOutput {
    pub fn check(&self, inputs: &[&Path]) -> Result<InstanceTarget, Failure> {
        let file = match self.output.as_deref() {
            Some(path) if OutputFormat::from_path(path).is_err() && is_standard_output(path) => {
                None
            }
            Some(path) => Some(NetworkTarget::new(path, inputs)?),
            None => None,
        };
        let printed = self.json || file.is_none();
        one_is_printed(
            file.iter()
                .map(|file| file.file.is_printed())
                .chain([printed]),
        )?;
        Ok(InstanceTarget { file, printed })
    }
}

/// A checked path, and the format that its extension asks for.
pub struct NetworkTarget {
    format: OutputFormat,
    pub file: Destination,
}

impl NetworkTarget {
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<Self, Failure> {
        let format = match OutputFormat::from_path(path) {
            Err(_) if is_standard_output(path) => OutputFormat::Json,
            format => format?,
        };
        let file = Destination::new(path, inputs)?;
        Ok(Self { format, file })
    }

    pub fn write(&self, instance: &Instance) -> Result<(), Failure> {
        let rendered = self.format.render(instance)?.spelled(as_flag);
        rendered.notes.iter().for_each(console::note);
        self.file.write(&rendered.text)
    }
}

impl InstanceTarget {
    pub fn deliver(&self, instance: &Instance) -> Result<(), Failure> {
        if let Some(file) = &self.file {
            file.write(instance)?;
        }
        if self.printed {
            console::print(instance_to_json(instance))?;
        }
        Ok(())
    }
}
