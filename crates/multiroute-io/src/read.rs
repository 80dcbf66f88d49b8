//! The way in: decode, detect, parse, and finish the draft.

use std::path::Path;
use std::sync::Arc;

use multiroute_graph::Instance;

use crate::detect::detect;
use crate::draft::{Draft, LinkNames, number};
use crate::error::{Fault, Parsed};
use crate::formats::{dimacs, gml, graphml, node_link, repetita, sndlib, sndlib_xml, table, tntp};
use crate::notes::Notes;
use crate::source::Source;
use crate::words::count;
use crate::{Error, Format, ReadOptions, Risks};

/// What a file held, and what the reader decided about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Network {
    /// The graph and its pairs.
    pub instance: Instance,
    /// One line for each step that changed or dropped something.
    pub notes: Vec<String>,
    /// What a summary of any answer should show: the guesses that change routes or capacities, each
    /// with the flag that overrides it. The notes tell of them too.
    pub warnings: Vec<String>,
    /// What the file holds that looks as if it should be used, each with the flag that would.
    pub hints: Vec<String>,
    /// The format that the file was read as.
    pub format: Format,
    /// The list that its own pairs came from, if a selection could name other columns of it.
    pub(crate) pair_list: Option<Arc<Source>>,
}

impl Network {
    /// Checks that there is something to solve.
    ///
    /// # Errors
    ///
    /// If there are no pairs. The error lists the flags that supply them.
    pub fn require_pairs(&self) -> Result<(), Error> {
        if !self.instance.pairs().is_empty() {
            return Ok(());
        }
        Err(Error::new(
            "the network has no pairs of nodes to route between",
            "choose some with --pairs FILE, --pair A B, --source A or --all-pairs",
        ))
    }
}

/// Wraps an instance that came from no file, so that a [`crate::PairSelection`] can apply to it.
impl From<Instance> for Network {
    fn from(instance: Instance) -> Self {
        Self {
            instance,
            notes: Vec::new(),
            warnings: Vec::new(),
            hints: Vec::new(),
            format: Format::Json,
            pair_list: None,
        }
    }
}

/// Reads a network from a file, or from standard input if the path is `-`.
///
/// The demands and coordinates that TNTP and REPETITA keep in files beside it are read too.
///
/// # Errors
///
/// If a file cannot be read, is malformed or ambiguous, or passes one of the [`crate::limits`].
pub fn read_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Network, Error> {
    read_source(&Source::open(path.as_ref())?, options)
}

/// Reads a network from memory, and touches no file but those that the options name.
///
/// `name` stands in errors, and its extension is a hint at the format.
///
/// # Errors
///
/// If the bytes are malformed or ambiguous, or pass one of the [`crate::limits`].
pub fn read_bytes(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Network, Error> {
    read_source(&Source::from_bytes(bytes, name)?, options)
}

pub(crate) fn read_source(source: &Source, options: &ReadOptions) -> Result<Network, Error> {
    let _span = tracing::info_span!("read", file = %source.short_name()).entered();
    if let Some(capacity) = options.default_capacity {
        number::amount(&format!("{capacity:?}"), "default capacity")?;
    }
    let format = options.format.unwrap_or_else(|| detect(source));
    let mut draft = Draft::new(options);
    draft.notes.extend(source.note.clone());
    let format = parse(&source.text, format, &mut draft).map_err(|f| source.locate(f))?;
    match format {
        Format::Tntp => tntp::read_beside(source, &mut draft)?,
        Format::Repetita => repetita::read_beside(source, &mut draft)?,
        _ => {}
    }
    let keeps_source = draft.pairs_have_columns;
    let (mut instance, mut notes, names) = draft.finish().map_err(|fault| source.locate(fault))?;
    if let Some(Risks::File(path)) = &options.risks {
        read_risks(path, &mut instance, &names, &mut notes)?;
    }
    let (nodes, edges) = (instance.nodes().len(), instance.edges().len());
    tracing::debug!(%format, nodes, edges, pairs = instance.pairs().len(), "read");
    let mut network = Network {
        format,
        pair_list: keeps_source.then(|| source.clone().into()),
        ..instance.into()
    };
    notes.append_to(&mut network);
    Ok(network)
}

fn read_risks(
    path: &Path,
    instance: &mut Instance,
    names: &LinkNames,
    notes: &mut Notes,
) -> Result<(), Error> {
    let source = Source::open(path)?;
    notes.extend(source.note.clone());
    let read = table::read_risks(&source.text, instance, names, notes);
    let groups = count(read.map_err(|fault| source.locate(fault))?, "risk group");
    notes.push(format!("read {groups} from {}", source.short_name()));
    Ok(())
}

/// Fills the draft, and returns the format that the text proved to be.
fn parse(text: &str, format: Format, draft: &mut Draft) -> Parsed<Format> {
    if text.trim().is_empty() {
        return Err(Fault::new(
            "the file is empty",
            "give a network, such as a CSV file with the columns source, target and capacity",
        ));
    }
    let is_xml = text.trim_start().starts_with('<');
    match format {
        Format::Json | Format::NodeLink => return node_link::read(text, format, draft),
        Format::Sndlib if is_xml => return parse(text, Format::SndlibXml, draft),
        Format::Csv => table::read_edges(text, draft)?,
        Format::Sndlib => sndlib::read(text, draft)?,
        Format::SndlibXml => sndlib_xml::read(text, draft)?,
        Format::Tntp => tntp::read(text, draft)?,
        Format::Graphml => graphml::read(text, draft)?,
        Format::Gml => gml::read(text, draft)?,
        Format::Repetita => repetita::read(text, draft)?,
        Format::Dimacs => dimacs::read(text, draft)?,
    }
    Ok(format)
}
