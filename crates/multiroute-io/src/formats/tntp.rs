//! TNTP: `X_net.tntp`, with `X_trips.tntp` and `X_node.tntp` beside it.

use std::path::Path;

use super::AddDemand;
use crate::Error;
use crate::draft::names::{heading, unknown_node};
use crate::draft::{Demand, Draft, NodeDetails, Nodes, Stated, number};
use crate::error::{At, Fault, Parsed};
use crate::notes::Notes;
use crate::setting::ZONES;
use crate::source::{Source, lines};
use crate::words::{count, grouped, printable};

/// The columns of a file that does not name its own.
const COLUMNS: [&str; 10] = [
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
];

/// The most fields of a row that are looked at. The format has ten, and the rest is room for extensions.
const FIELDS: usize = 64;

/// How far the trips may differ from their declared total, which is rounded, without a note.
const TOTAL_TOLERANCE: f64 = 1e-3;

#[derive(Default)]
struct Metadata {
    nodes: Option<usize>,
    links: Option<usize>,
    first_through_node: u128,
}

impl Metadata {
    fn read(&mut self, line: &str) -> Parsed<()> {
        match line.split_once('>') {
            Some(("<NUMBER OF NODES", n)) => self.nodes = Some(number::declared(n, "nodes")?),
            Some(("<NUMBER OF LINKS", n)) => self.links = Some(number::declared(n, "links")?),
            Some(("<NUMBER OF ZONES", n)) => _ = number::declared(n, "zones")?,
            Some(("<FIRST THRU NODE", n)) => {
                self.first_through_node = n.trim().parse().unwrap_or(0)
            }
            _ => {}
        }
        Ok(())
    }

    fn add_notes(&self, draft: &mut Draft) {
        for (declared, listed, noun) in [
            (self.nodes, draft.nodes.len(), "node"),
            (self.links, draft.records.len(), "link"),
        ] {
            if let Some(declared) = declared.filter(|&declared| declared != listed) {
                let (declared, listed) = (count(declared, noun), grouped(listed));
                let note = format!("the header declares {declared}, but the rows have {listed}");
                draft.notes.push(note);
            }
        }
        let is_zone = |name: &str| {
            name.parse()
                .is_ok_and(|id: u128| (1..self.first_through_node).contains(&id))
        };
        let zones = (0..)
            .zip(draft.nodes.names())
            .filter(|(_, name)| is_zone(name));
        draft.zones = zones.map(|(node, _)| node).collect();
        if !draft.zones.is_empty() && !draft.options.zones {
            let zones = count(draft.zones.len(), "zone");
            draft.notes.push(format!(
                "routes may pass through {zones} below FIRST THRU NODE, as through any node ({ZONES} bars them)"
            ));
        }
    }
}

pub(crate) fn is_trips(text: &str) -> bool {
    let first = lines(text).find(|(_, line)| !line.starts_with(['<', '~']));
    first.is_some_and(|(_, line)| origin(line).is_some())
}

pub(crate) fn read(text: &str, draft: &mut Draft) -> Parsed<()> {
    if is_trips(text) {
        let help = "give the _net.tntp file; the trips beside it are picked up";
        return Err(Fault::new("this file holds trips, not a network", help));
    }
    draft.nodes.numbered = true;
    let mut metadata = Metadata::default();
    let mut columns = COLUMNS.to_vec();
    // How many fields the first and the last row have.
    let mut widths = None;
    for (at, line) in lines(text) {
        if line.starts_with('<') {
            metadata.read(line).at(at)?;
        } else if let Some(comment) = line.strip_prefix('~') {
            columns = named_columns(comment)
                .filter(|_| widths.is_none())
                .unwrap_or(columns);
        } else if line != ";" {
            let fields = fields(line, columns.len()).at(at)?;
            add_record(&fields, &columns, at, draft).at(at)?;
            widths.get_or_insert([fields.len(); 2])[1] = fields.len();
        }
    }

    let too_few = metadata
        .links
        .is_some_and(|links| links > draft.records.len());
    let cut_short = match widths {
        Some([first, last]) => stops_in_a_row(text) && (too_few || last < first),
        None => metadata.links != Some(0),
    };
    if cut_short {
        return Err(Fault::cut_short("its last link").at(text.len()));
    }
    metadata.add_notes(draft);
    Ok(())
}

fn stops_in_a_row(text: &str) -> bool {
    !text.ends_with('\n') && !text.trim_end().ends_with(';')
}

/// The names in a comment that heads the columns.
fn named_columns(comment: &str) -> Option<Vec<&str>> {
    let comment = comment.trim().trim_end_matches(';');
    let separator = if comment.contains('\t') { '\t' } else { ' ' };
    let names = comment.split(separator).map(str::trim);
    let names: Vec<_> = names
        .filter(|name| !name.is_empty() && !name.starts_with('('))
        .take(FIELDS)
        .collect();
    let is =
        |name: &str, among: [&str; 4]| among.iter().any(|other| heading(name).eq(other.chars()));
    let heads = names.len() > 2
        && is(names[0], ["initnode", "tail", "from", "fromnode"])
        && is(names[1], ["termnode", "head", "to", "tonode"]);
    heads.then_some(names)
}

/// The fields of a row. Unless its words fill the `columns` exactly, two tabs enclose an empty field.
fn fields(line: &str, columns: usize) -> Parsed<Vec<&str>> {
    let (row, rest) = line.split_once(';').unwrap_or((line, ""));
    if !rest.trim().is_empty() && !rest.trim_start().starts_with('~') {
        let help = "give each link a line of its own";
        return Err(Fault::new("the row goes on after its \";\"", help));
    }
    let words: Vec<_> = row.split_whitespace().take(FIELDS).collect();
    if words.len() != columns {
        let tabbed: Vec<_> = row.trim().split('\t').map(str::trim).take(FIELDS).collect();
        if !tabbed.iter().any(|field| field.contains(' ')) {
            return Ok(tabbed);
        }
    }
    Ok(words)
}

fn add_record(fields: &[&str], columns: &[&str], at: usize, draft: &mut Draft) -> Parsed<()> {
    let [source, target, values @ ..] = fields else {
        let help = "a link starts with its two nodes and its capacity";
        return Err(Fault::new("this row has too few fields", help));
    };
    let mut record = draft.record(Stated::Directed, at);
    if draft.records.is_empty() {
        columns[2..]
            .iter()
            .for_each(|name| _ = draft.attributes.observe(name));
    }
    for (name, value) in columns[2..].iter().zip(values) {
        draft.attributes.offer(&mut record, name, value, at);
    }
    draft.add_record([&node(source)?, &node(target)?], record)
}

fn node(text: &str) -> Parsed<String> {
    let digits = text.trim().strip_suffix(".0").unwrap_or(text);
    Ok(number::whole(digits, "node")?.to_string())
}

fn origin(line: &str) -> Option<&str> {
    let (word, rest) = line.split_at_checked("Origin".len())?;
    word.eq_ignore_ascii_case("Origin").then_some(rest)
}

pub(crate) fn read_trips(text: &str, add: &mut AddDemand<'_>, notes: &mut Notes) -> Parsed<()> {
    let (mut from, mut declared, mut total) = (None, None, 0.0);
    for (at, line) in lines(text) {
        if let Some(value) = line.strip_prefix("<TOTAL OD FLOW>") {
            declared = value.trim().parse::<f64>().ok();
        } else if let Some(id) = origin(line) {
            from = Some(node(id).at(at)?);
        } else if !line.starts_with(['<', '~']) {
            for entry in line.split(';').filter(|entry| !entry.trim().is_empty()) {
                let (Some(from), Some((to, trips))) = (&from, entry.split_once(':')) else {
                    let help = "under a line \"Origin NODE\", write entries as \"NODE : TRIPS;\"";
                    return Err(Fault::new("this is not a list of trips", help).at(at));
                };
                let trips = number::amount(trips, "demand").at(at)?;
                total += trips;
                add([from, &node(to).at(at)?], trips.into()).at(at)?;
            }
        }
    }
    if stops_in_a_row(text) && declared.is_some_and(|d| d - total > TOTAL_TOLERANCE * d) {
        return Err(Fault::cut_short("its last trips").at(text.len()));
    }
    if let Some(declared) = declared.filter(|d| (d - total).abs() > TOTAL_TOLERANCE * d) {
        notes.push(format!(
            "the header declares a total of {declared} trips, but they add up to {total:.1}"
        ));
    }
    Ok(())
}

pub(crate) fn read_beside(net: &Source, draft: &mut Draft) -> Result<(), Error> {
    let name = net.path.as_deref().and_then(Path::file_name);
    let name = name.map(|name| name.to_string_lossy()).unwrap_or_default();
    let Some(start) = name.to_ascii_lowercase().rfind("_net") else {
        return Ok(());
    };
    let rest = &name[start + "_net".len()..];
    let rest = rest.strip_prefix("work").unwrap_or(rest);
    let sibling = |kind| format!("{}_{kind}{rest}", &name[..start]);
    match net.beside(&["trips", "Trips"].map(sibling), &draft.options.files)? {
        Some(trips) => add_trips(&trips, draft).map_err(|fault| trips.locate(fault))?,
        None => {
            let name = printable(&sibling("trips"));
            draft
                .notes
                .push(format!("found no {name} beside the network"));
        }
    }
    if let Some(places) = net.beside(
        &["node", "nodes", "Node", "Nodes"].map(sibling),
        &draft.options.files,
    )? {
        let nodes = count(place_nodes(&places.text, &mut draft.nodes)?, "node");
        let name = places.short_name();
        draft
            .notes
            .push(format!("read the coordinates of {nodes} from {name}"));
    }
    Ok(())
}

fn add_trips(trips: &Source, draft: &mut Draft) -> Parsed<()> {
    let (nodes, demands) = (&draft.nodes, &mut draft.demands);
    let mut listed = 0;
    let mut add = |ends: [&str; 2], demand: Demand| {
        listed += 1;
        // A zone without links is harmless as long as nobody travels there.
        let find = |name| match nodes.get(name) {
            None if demand.amount > 0.0 => Err(unknown_node(name, nodes.names())),
            found => Ok(found.unwrap_or(0)),
        };
        demands.add([find(ends[0])?, find(ends[1])?], demand)
    };
    read_trips(&trips.text, &mut add, &mut draft.notes)?;
    let (demands, name) = (count(listed, "demand"), trips.short_name());
    draft.notes.push(format!("read {demands} from {name}"));
    Ok(())
}

/// Takes the coordinates of known nodes, and returns how many rows had some.
fn place_nodes(text: &str, nodes: &mut Nodes) -> Parsed<usize> {
    let mut placed = 0;
    for (_, line) in lines(text) {
        let mut words = line.trim_end_matches(';').split_whitespace();
        if let (Some(id), Some(x), Some(y)) = (words.next(), words.next(), words.next())
            && let Some(node) = node(id).ok().and_then(|id| nodes.get(&id))
        {
            nodes.describe(node, NodeDetails::placed(x, y))?;
            placed += 1;
        }
    }
    Ok(placed)
}
