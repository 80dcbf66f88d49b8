//! Tells the format from the content, with the extension as a hint.

use std::path::Path;

use crate::Format;
use crate::draft::number::is_digits;
use crate::formats::gml;
use crate::source::{Source, lines, unpacked_name};
use crate::xml;

pub(crate) fn detect(source: &Source) -> Format {
    if source.sheet.is_some() || !source.sheets.is_empty() {
        return Format::Csv;
    }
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
    by_heading(text)
}

/// Only the first lines count, since further down a heading could be a name in a list.
fn by_heading(text: &str) -> Option<Format> {
    let content = lines(text).map(|(_, line)| line);
    let mut content = content
        .filter(|line| !line.starts_with(['#', '~']))
        .peekable();
    let first = *content.peek()?;
    let after = |word| first.strip_prefix(word).map(str::trim_start);
    let opens = |word| after(word).is_some_and(|rest| rest.starts_with('('));
    let counts = |word| after(word).is_some_and(is_digits);
    let mut metadata = content.take_while(|line| line.starts_with('<'));
    if first.starts_with("?SNDlib") || opens("META") || after("NODES") == Some("(") {
        Some(Format::Sndlib)
    } else if counts("NODES") || counts("DEMANDS") {
        Some(Format::Repetita)
    } else {
        let is_tntp =
            |line: &str| line.starts_with("<NUMBER OF ") || line.starts_with("<END OF METADATA>");
        metadata.any(is_tntp).then_some(Format::Tntp)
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

pub(crate) fn by_extension(name: &str) -> Option<Format> {
    let extension = Path::new(unpacked_name(name)).extension()?.to_str()?;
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
