//! Formats that are not read. None may be misread as a list of edges, or met with advice on repairing
//! another format. One is named only by a mark of its own.

use crate::detect::by_extension;
use crate::formats::json::Json;
use crate::formats::table;
use crate::setting::{CSV_FORMAT, FORMAT, UNIT_CAPACITY};
use crate::source::{Source, lines};
use crate::{Error, Format, xml};

const EXPORT: &str = "export it as GraphML, GML, or CSV with source, target and capacity";

/// How many lines at the top are searched for a mark. A format puts it first, or below a few remarks.
const TOP_LINES: usize = 8;

/// Formats that a line near the top gives away, by how it starts in lower case.
const FIRST_LINES: &[(&str, &str)] = &[
    ("%%matrixmarket", "a Matrix Market file"),
    ("*vertices", "a Pajek network"),
    ("*network ", "a Pajek network"),
    ("function mpc", "a MATPOWER case"),
    ("@nodes", "in the LEMON graph format"),
    ("33d32945 stp", "a SteinLib problem"),
    ("edge_weight_type", "a TSPLIB problem"),
    ("nodedef>", "in the GDF format"),
    ("dl n=", "in UCINET's DL format"),
    ("%pdf-", "a PDF document"),
];

/// Formats that look like one of ours, by a mark that they have and one that ours would.
const LOOK_ALIKES: &[(&str, &str, &str)] = &[
    ("\"FeatureCollection\"", "\"edges\"", "GeoJSON"),
    ("\"adjacency\"", "\"edges\"", "networkx's adjacency JSON"),
    ("<gexf", "<graphml", "GEXF"),
    ("<osm", "<graphml", "OpenStreetMap XML"),
    ("<kml", "<graphml", "KML"),
    ("<html", "<graphml", "a web page"),
    ("originNodeId=", "<networkStructure", "a Net2Plan network"),
    ("capperiod=", "<networkStructure", "a MATSim network"),
];

/// Refuses a file that would otherwise be taken for a list of edges.
pub(crate) fn check(source: &Source) -> Result<(), Error> {
    let marked = lines(&source.text)
        .filter(|(_, line)| !line.starts_with("% ") && *line != "%")
        .take(TOP_LINES)
        .find_map(|(_, line)| {
            let line = line.to_lowercase();
            let graph = line.trim_start_matches("strict ").trim_start_matches("di");
            let is_dot = graph.starts_with("graph") && line.ends_with('{');
            let mut known = FIRST_LINES.iter().filter(|_| !line.contains([',', ';']));
            let found = known.find(|(start, _)| line.starts_with(start));
            found
                .map(|(_, what)| *what)
                .or(is_dot.then_some("a Graphviz drawing"))
        });
    let what = marked.or_else(|| is_metis(&source.text).then_some("a METIS graph"));
    let help = format!("{EXPORT}; if it is a plain list of links after all, give {CSV_FORMAT}");
    what.map_or(Ok(()), |what| Err(refusal(source, what, &help)))
}

/// A better error for a file that could not be read as this format, if it shows no sign of being one.
pub(crate) fn explain(source: &Source, format: Format) -> Option<Error> {
    let text = source.text.trim_start();
    let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    let mut known = LOOK_ALIKES.iter().filter(|_| text.starts_with(['{', '<']));
    if let Some((.., what)) = known.find(|(mark, ours, _)| has(&[mark]) && !has(&[ours])) {
        return Some(refusal(source, what, EXPORT));
    }
    if is_as_relationships(text) {
        let message = "this looks like CAIDA's AS relationships, whose third column is no capacity";
        return Some(
            Error::new(message, format!("read its links with {UNIT_CAPACITY}"))
                .in_file(&source.name),
        );
    }
    let is_foreign = match format {
        // A section such as `[TITLE]` starts no list.
        Format::Json
            if text
                .strip_prefix('[')
                .is_some_and(|rest| rest.starts_with(char::is_uppercase)) =>
        {
            true
        }
        Format::Json => {
            Json::document(text).is_ok_and(Json::is_object)
                && !has(&["\"nodes\"", "\"edges\"", "\"links\"", "multiroute"])
        }
        Format::Graphml | Format::SndlibXml => {
            xml::root_name(text).is_some() && !has(&["graphml", "sndlib", "networkStructure"])
        }
        Format::Csv => {
            source.sheet.is_none()
                && by_extension(&source.name).is_none()
                && !table::is_table(source)
        }
        _ => false,
    };
    let help = format!("{EXPORT}; {FORMAT} says what is wrong with it as one that is read");
    is_foreign.then(|| {
        Error::new(
            "the file is in a format that multiroute does not read",
            help,
        )
        .in_file(&source.name)
    })
}

fn refusal(source: &Source, what: &str, help: &str) -> Error {
    let message = format!("the file is {what}, a format that multiroute does not read");
    Error::new(message, help).in_file(&source.name)
}

fn is_as_relationships(text: &str) -> bool {
    let rows = || lines(text).filter(|(_, line)| !line.starts_with('#'));
    let kinds = || rows().map(|(_, line)| line.split('|').nth(2));
    kinds().all(|kind| matches!(kind, Some("0" | "-1"))) && kinds().any(|kind| kind == Some("-1"))
}

/// Whether a line "nodes edges [format [weights]]" is followed by one line of neighbours for each
/// node, in which every edge stands at both its ends.
fn is_metis(text: &str) -> bool {
    let numbers = |line: &str| -> Option<Vec<u64>> {
        line.split_whitespace()
            .map(|word| word.parse().ok())
            .collect()
    };
    let mut rows = text
        .trim_start()
        .lines()
        .filter(|line| !line.starts_with('%'));
    let header = rows.next().and_then(numbers).unwrap_or_default();
    let (nodes, edges, format, weights) = match header[..] {
        [nodes, edges] => (nodes, edges, 0, 1),
        [nodes, edges, format] => (nodes, edges, format, 1),
        [nodes, edges, format, weights] => (nodes, edges, format, weights.min(64) as usize),
        _ => return false,
    };
    let has = |digit: u64| usize::from(format / digit % 10 == 1);
    let (leading, stride) = (has(100) + has(10) * weights, 1 + has(1));
    // An edge adds to `balance` at one end what it takes away at the other.
    let (mut ends, mut balance) = (0_u128, 0_u64);
    for (node, line) in (1..).zip(rows) {
        let Some(row) = numbers(line) else {
            return false;
        };
        for &other in row.iter().skip(leading).step_by(stride) {
            if node > nodes || other == node || !(1..=nodes).contains(&other) {
                return false;
            }
            ends += 1;
            let product = other.wrapping_mul(node);
            balance = balance.wrapping_add(product.wrapping_mul(other.wrapping_sub(node)));
        }
    }
    edges > 0 && ends == 2 * u128::from(edges) && balance == 0
}
