//! Tells the format from the content, with the extension as a hint.

use std::path::Path;

use crate::Format;
use crate::formats::{gml, xml};
use crate::rules::number::is_digits;
use crate::source::{Source, lines};

/// How many lines are searched for a section heading.
const HEAD_LINES: usize = 200;

pub(crate) fn detect(source: &Source) -> Format {
    let hint = by_extension(&source.name);
    by_content(&source.text, hint)
        .or(hint)
        .unwrap_or(Format::Csv)
}

fn by_content(text: &str, hint: Option<Format>) -> Option<Format> {
    let start = text.trim_start();
    let opens = |bracket, next: &[char]| {
        let rest = start.strip_prefix(bracket).map(str::trim_start);
        rest.is_some_and(|rest| rest.starts_with(next) || hint != Some(Format::Csv))
    };
    if opens('{', &['"', '}']) || opens('[', &['{', '[']) {
        return Some(Format::Json);
    }
    if start.starts_with('<') {
        match xml::root_name(text).as_deref() {
            Some("network") => return Some(Format::SndlibXml),
            Some("graphml") => return Some(Format::Graphml),
            _ if start.starts_with("<?xml") || start.starts_with("<!") => {
                return Some(Format::Graphml);
            }
            _ => {}
        }
    }
    if is_dimacs(text) {
        return Some(Format::Dimacs);
    }
    if gml::opens_a_graph(text) {
        return Some(Format::Gml);
    }
    let content = lines(text).filter(|(_, line)| !line.starts_with('#'));
    let mut head = content.take(HEAD_LINES).enumerate();
    head.find_map(|(index, (_, line))| by_heading(line, index == 0))
}

fn by_heading(line: &str, first: bool) -> Option<Format> {
    let after = |word| line.strip_prefix(word).map(str::trim_start);
    let counts = |word| after(word).is_some_and(is_digits);
    if line.starts_with("?SNDlib") || after("NODES") == Some("(") {
        Some(Format::Sndlib)
    } else if line.starts_with("<NUMBER OF ") || line.starts_with("<END OF METADATA>") {
        Some(Format::Tntp)
    } else if first && (counts("NODES") || counts("DEMANDS")) {
        Some(Format::Repetita)
    } else {
        None
    }
}

/// Whether the first line after the comments is a DIMACS problem line.
fn is_dimacs(text: &str) -> bool {
    let first = lines(text).find(|(_, line)| !line.starts_with('c'));
    first.is_some_and(|(_, line)| {
        let words: Vec<_> = line.split_whitespace().take(5).collect();
        matches!(words[..], ["p", "max" | "min" | "sp" | "edge", nodes, _] if is_digits(nodes))
    })
}

fn by_extension(name: &str) -> Option<Format> {
    let extension = Path::new(name).extension()?.to_str()?;
    match extension.to_ascii_lowercase().as_str() {
        "json" => Some(Format::Json),
        "csv" | "tsv" => Some(Format::Csv),
        "graphml" | "xml" => Some(Format::Graphml),
        "gml" => Some(Format::Gml),
        "tntp" => Some(Format::Tntp),
        "graph" | "demands" => Some(Format::Repetita),
        "max" | "dimacs" => Some(Format::Dimacs),
        _ => None,
    }
}
