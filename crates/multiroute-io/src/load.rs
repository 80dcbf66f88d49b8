//! From a decoded file to a network: detect, parse, read what lies beside it, and finish the draft.

use std::path::Path;

use crate::detect::detect;
use crate::draft::finish::Finished;
use crate::draft::{Draft, number};
use crate::error::{Fault, Parsed};
use crate::formats::table::Content;
use crate::formats::{
    dimacs, gml, gmns, graphml, node_link, repetita, sndlib, sndlib_xml, table, tntp,
};
use crate::network::Context;
use crate::setting::{CSV_FORMAT, ENDS};
use crate::source::Source;
use crate::words::count;
use crate::{Error, Format, Modules, Network, ReadOptions, Risks, foreign, sheets};

/// The network, and whether a table of pairs, or a setting that waits for one, is still open.
pub(crate) fn load(file: &Source, options: &ReadOptions) -> Result<(Network, bool), Error> {
    if let Some(capacity) = options.default_capacity {
        number::amount(&format!("{capacity:?}"), "default capacity")?;
    }
    let mut context = Context {
        workbook: (!file.sheets.is_empty()).then(|| file.name.clone()),
        sheets: options.sheets.clone(),
        separate_demands: options.separate_demands,
        ..Context::default()
    };
    let source = sheets::require(file, Content::Links, &mut context.sheets)?;
    let is_picked = context.sheets.len() < options.sheets.len();
    let format = options.format.unwrap_or_else(|| detect(source));
    let explained = |fault| {
        let known = foreign::explain(source, format).filter(|_| options.format.is_none());
        known.unwrap_or_else(|| source.locate(fault))
    };
    if options.format.is_none()
        && options.ends.is_none()
        && matches!(format, Format::Csv | Format::Repetita)
    {
        foreign::check(source)?;
    }
    let mut draft = Draft::new(options)?;
    draft.notes.extend(source.note.clone());
    let format = parse(source, format, &mut draft).map_err(explained)?;
    let mut used = vec![source.name.clone()];
    let table = read_beside(file, source, format, &mut draft, &mut context, &mut used)?;
    used.extend(table.as_ref().map(|table| table.name.clone()));
    context.said = std::mem::take(&mut draft.pair_notes);
    let has_table = table.is_some();
    context.list = table
        .or_else(|| draft.pairs_have_columns.then(|| source.clone()))
        .map(Into::into);

    let mut finished = draft.finish().map_err(explained)?;
    if let Some(Risks::File(path)) = &options.risks {
        used.push(read_risks(path, options, &mut finished, &mut context)?);
    }
    if let Some(Modules::File(path)) = &options.modules {
        used.push(read_modules(path, options, &mut finished, &mut context)?);
    }
    sheets::account(file, &used, is_picked, &mut finished.notes);
    finished.notes.append(context.said.clone());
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
    context.metric_unit = finished.metric_unit;
    let is_open = has_table || context.fault.is_some() || !context.unused.is_empty();
    let mut network = Network::from(finished.instance);
    (network.format, network.listed, network.context) = (format, finished.edges, context);
    network.add_notes(finished.notes);
    Ok((network, is_open))
}

/// Reads what other files and sheets add to the draft. Returns the table of demands, which is read
/// against the finished network. The name of a sheet of nodes joins those that are `used`.
fn read_beside(
    file: &Source,
    links: &Source,
    format: Format,
    draft: &mut Draft,
    context: &mut Context,
    used: &mut Vec<String>,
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
        let file = Source::open(path, &draft.options.files)?;
        let (chosen, network) = (&mut context.sheets, context.workbook.as_ref());
        let nodes =
            sheets::require_beside(&file, Content::Nodes, chosen, network, &mut draft.notes)?;
        used.push(nodes.name.clone());
        table::read_nodes(nodes, draft).map_err(|fault| nodes.locate(fault))?;
    } else if let Ok(Some(nodes)) = sheets::find(file, Content::Nodes, &mut context.sheets) {
        used.push(nodes.name.clone());
        // Nobody has asked for this sheet, and no answer depends on it.
        if let Err(fault) = table::read_nodes(nodes, draft) {
            let error = nodes.locate(fault);
            draft.notes.push(format!(
                "stopped reading {}: {}",
                nodes.short_name(),
                error.parts()[0]
            ));
        }
    }
    Ok(demands)
}

/// Adds the groups of a table, and returns its name.
fn read_risks(
    path: &Path,
    options: &ReadOptions,
    finished: &mut Finished,
    context: &mut Context,
) -> Result<String, Error> {
    let file = Source::open(path, &options.files)?;
    let Finished {
        instance,
        naming,
        link_names,
        notes,
        ..
    } = finished;
    let (chosen, network) = (&mut context.sheets, context.workbook.as_ref());
    let source = sheets::require_beside(&file, Content::Risks, chosen, network, notes)?;
    let read = table::read_risks(
        source,
        instance,
        naming,
        link_names,
        options.literal_risks,
        notes,
    );
    let groups = count(read.map_err(|fault| source.locate(fault))?, "risk group");
    notes.push(format!("read {groups} from {}", source.short_name()));
    Ok(source.name.clone())
}

/// Offers the modules of a table, and returns its name.
fn read_modules(
    path: &Path,
    options: &ReadOptions,
    finished: &mut Finished,
    context: &mut Context,
) -> Result<String, Error> {
    let file = Source::open(path, &options.files)?;
    let (chosen, network) = (&mut context.sheets, context.workbook.as_ref());
    let notes = &mut finished.notes;
    let source = sheets::require_beside(&file, Content::Modules, chosen, network, notes)?;
    let rows = table::read_modules(source, finished).map_err(|fault| source.locate(fault))?;
    let note = format!(
        "read {} from {}",
        count(rows, "module"),
        source.short_name()
    );
    finished.notes.push(note);
    Ok(source.name.clone())
}

/// Fills the draft, and returns the format that the text proved to be.
fn parse(source: &Source, format: Format, draft: &mut Draft) -> Parsed<Format> {
    let text = &source.text;
    if draft.options.ends.is_some() && format != Format::Csv {
        return Err(Fault::new(
            format!("{ENDS} does not apply: the file is {format}, not a table"),
            format!("leave it out, or give {CSV_FORMAT}"),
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
