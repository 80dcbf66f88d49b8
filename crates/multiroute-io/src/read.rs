//! The way in: decode, detect, parse, and finish the draft.

use std::path::Path;

use multiroute_graph::{EdgeId, Instance};

use crate::detect::detect;
use crate::draft::{Draft, Finished, number};
use crate::error::{Fault, Parsed};
use crate::formats::table::Content;
use crate::formats::{
    dimacs, gml, gmns, graphml, node_link, repetita, sndlib, sndlib_xml, table, tntp,
};
use crate::select::{self, Context};
use crate::source::Source;
use crate::words::count;
use crate::{Error, Format, ReadOptions, Risks, foreign, sheets};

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
    /// The edge that each row, edge or arc of the file became, if any. Only for the Python package.
    #[doc(hidden)]
    pub listed: Vec<Option<EdgeId>>,
    pub(crate) context: Context,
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
        self.context.fault.clone().map_or(Ok(()), Err)?;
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
            listed: Vec::new(),
            context: Context::default(),
        }
    }
}

/// Reads a network from a file, a GMNS folder, or standard input if the path is `-`.
///
/// The demands and coordinates that TNTP, REPETITA and GMNS keep in files beside it are read too. A
/// table of demands that cannot be read leaves a warning, and is an error once its pairs are needed:
/// in [`Network::require_pairs`] or [`PairSelection::apply`](crate::PairSelection::apply). So is a
/// condition or a sheet that nothing has used.
///
/// # Errors
///
/// If a file cannot be read, is malformed or ambiguous, or passes one of the [`crate::limits`].
pub fn read_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Network, Error> {
    let links = gmns::links_in(path.as_ref());
    read_source(
        &Source::open(links.as_deref().unwrap_or(path.as_ref()))?,
        options,
    )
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

pub(crate) fn read_source(file: &Source, options: &ReadOptions) -> Result<Network, Error> {
    let _span = tracing::info_span!("read", file = %file.short_name()).entered();
    if let Some(capacity) = options.default_capacity {
        number::amount(&format!("{capacity:?}"), "default capacity")?;
    }
    let mut context = Context {
        sheets: options.sheets.clone(),
        ..Context::default()
    };
    let source = sheets::require(file, Content::Links, &mut context.sheets)?;
    let explained = |fault| {
        let known = foreign::explain(source).filter(|_| options.format.is_none());
        known.unwrap_or_else(|| source.locate(fault))
    };
    let format = options.format.unwrap_or_else(|| detect(source));
    if options.format.is_none()
        && options.ends.is_none()
        && matches!(format, Format::Csv | Format::Repetita)
    {
        foreign::check(source)?;
    }
    let mut draft = Draft::new(options)?;
    draft.notes.extend(source.note.clone());
    let format = parse(source, format, &mut draft).map_err(explained)?;
    let table = read_beside(file, source, format, &mut draft, &mut context)?;
    let has_table = table.is_some();
    context.list = table
        .or_else(|| draft.pairs_have_columns.then(|| source.clone()))
        .map(Into::into);

    let mut finished = draft.finish().map_err(explained)?;
    if let Some(Risks::File(path)) = &options.risks {
        read_risks(path, &mut finished, &mut context)?;
    }
    for (condition, fault) in finished.conditions {
        context
            .unused
            .push((condition.0.clone(), source.locate(fault)));
        context.conditions.push(condition);
    }
    context.unused.extend(
        context
            .sheets
            .iter()
            .map(|name| (name.clone(), sheets::unused(name, file))),
    );
    (context.naming, context.unit) = (finished.naming, finished.unit);
    let is_open = has_table || context.fault.is_some() || !context.unused.is_empty();
    let mut network = Network {
        format,
        listed: finished.edges,
        context,
        ..finished.instance.into()
    };
    finished.notes.append_to(&mut network);
    if is_open {
        select::read_own_table(&mut network);
    }
    let instance = &network.instance;
    let (nodes, edges) = (instance.nodes().len(), instance.edges().len());
    tracing::debug!(%format, nodes, edges, pairs = instance.pairs().len(), "read");
    Ok(network)
}

/// Reads what other files and sheets add to the draft. Returns the table of demands, which is read
/// against the finished network.
fn read_beside(
    file: &Source,
    links: &Source,
    format: Format,
    draft: &mut Draft,
    context: &mut Context,
) -> Result<Option<Source>, Error> {
    let mut demands = None;
    match format {
        Format::Tntp => tntp::read_beside(links, draft)?,
        Format::Repetita => repetita::read_beside(links, draft)?,
        _ if draft.is_gmns => demands = gmns::read_beside(links, draft)?,
        _ => {}
    }
    let is_other = |sheet: &&Source| !std::ptr::eq(*sheet, links);
    if links.sheet.is_some() {
        draft
            .notes
            .push(format!("read the links from {}", links.short_name()));
        match sheets::find(file, Content::Pairs, &mut context.sheets) {
            Ok(sheet) => demands = sheet.filter(is_other).cloned(),
            Err(error) => context.fault = Some(error),
        }
    }
    if let Some(path) = &draft.options.nodes {
        let file = Source::open(path)?;
        let nodes = sheets::require(&file, Content::Nodes, &mut context.sheets)?;
        draft.notes.extend(nodes.note.clone());
        table::read_nodes(nodes, draft).map_err(|fault| nodes.locate(fault))?;
    } else if let Ok(Some(nodes)) = sheets::find(file, Content::Nodes, &mut context.sheets) {
        // Nobody has asked for this sheet, and no answer depends on it.
        if let Err(fault) = table::read_nodes(nodes, draft) {
            let error = nodes.locate(fault);
            draft.notes.push(format!(
                "stopped reading {}: {}",
                nodes.short_name(),
                error.message()
            ));
        }
    }
    Ok(demands)
}

fn read_risks(path: &Path, finished: &mut Finished, context: &mut Context) -> Result<(), Error> {
    let file = Source::open(path)?;
    let source = sheets::require(&file, Content::Risks, &mut context.sheets)?;
    let Finished {
        instance,
        naming,
        link_names,
        notes,
        ..
    } = finished;
    notes.extend(source.note.clone());
    let read = table::read_risks(source, instance, naming, link_names, notes);
    let groups = count(read.map_err(|fault| source.locate(fault))?, "risk group");
    notes.push(format!("read {groups} from {}", source.short_name()));
    Ok(())
}

/// Fills the draft, and returns the format that the text proved to be.
fn parse(source: &Source, format: Format, draft: &mut Draft) -> Parsed<Format> {
    let text = &source.text;
    if draft.options.ends.is_some() && format != Format::Csv {
        return Err(Fault::new(
            format!("--ends does not apply: the file is {format}, not a table"),
            "leave it out, or give --format csv",
        ));
    }
    if text.trim().is_empty() {
        return Err(Fault::new(
            "the file is empty",
            "give a network, such as a CSV file with the columns source, target and capacity",
        ));
    }
    let is_xml = text.trim_start().starts_with('<');
    match format {
        Format::Json | Format::NodeLink => return node_link::read(text, format, draft),
        Format::Sndlib if is_xml => return parse(source, Format::SndlibXml, draft),
        Format::Csv => table::read_edges(source, draft)?,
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
