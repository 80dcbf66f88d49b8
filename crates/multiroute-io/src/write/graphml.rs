//! The instance as GraphML.

use multiroute_graph::{Edge, Instance, Name, Node};

use super::{document, number, unwritable_name};
use crate::Error;
use crate::formats::graphml::{PAIRS_KEY, TEXT_ID_KEY};
use crate::rules::number::plain_integer;

/// The id, owner, name and type of each key.
const KEYS: [[&str; 4]; 8] = [
    ["pairs", "graph", PAIRS_KEY, "string"],
    ["label", "node", "label", "string"],
    ["x", "node", "x", "double"],
    ["y", "node", "y", "double"],
    ["node_text_id", "node", TEXT_ID_KEY, "boolean"],
    ["capacity", "edge", "capacity", "double"],
    // Names may repeat, and networkx would drop a parallel edge with a repeated XML id.
    ["id", "edge", "id", "string"],
    ["edge_text_id", "edge", TEXT_ID_KEY, "boolean"],
];

pub(super) fn render(instance: &Instance) -> Result<String, Error> {
    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    text += "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
    for [id, owner, name, kind] in KEYS {
        text += &format!(
            "  <key id=\"{id}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"{kind}\"/>\n"
        );
    }
    text += "  <graph edgedefault=\"undirected\">\n";
    for node in instance.nodes() {
        text += &node_line(node)?;
    }
    for edge in instance.edges() {
        text += &edge_line(edge, instance.nodes())?;
    }
    let pairs = super::layout::to_text(&document::pairs(instance));
    let pairs = pairs
        .trim_end()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    text += &format!("    {}\n  </graph>\n</graphml>\n", data("pairs", &pairs));
    Ok(text)
}

fn node_line(node: &Node) -> Result<String, Error> {
    let mut line = format!("    <node id=\"{}\">", escape(node.name.as_str())?);
    if let Some(label) = &node.label {
        line += &data("label", &escape(label)?);
    }
    if let Some([x, y]) = node.position {
        line += &(data("x", &number(x)) + &data("y", &number(y)));
    }
    Ok(line + &text_id_mark("node_text_id", &node.name) + "</node>\n")
}

fn edge_line(edge: &Edge, nodes: &[Node]) -> Result<String, Error> {
    let source = escape(nodes[edge.source.index()].name.as_str())?;
    let target = escape(nodes[edge.target.index()].name.as_str())?;
    let mut line = format!("    <edge source=\"{source}\" target=\"{target}\">");
    line += &data("capacity", &number(edge.capacity));
    if let Some(name) = &edge.name {
        line += &(data("id", &escape(name.as_str())?) + &text_id_mark("edge_text_id", name));
    }
    Ok(line + "</edge>\n")
}

/// Marks a name that is text but would read back as an integer.
fn text_id_mark(key: &str, name: &Name) -> String {
    if name.as_integer() == plain_integer(name.as_str()) {
        String::new()
    } else {
        data(key, "true")
    }
}

fn data(key: &str, escaped: &str) -> String {
    format!("<data key=\"{key}\">{escaped}</data>")
}

fn escape(text: &str) -> Result<String, Error> {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\t' | '\n' | '\r' => escaped += &format!("&#{};", u32::from(c)),
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => {
                return Err(unwritable_name(text, "GraphML"));
            }
            _ => escaped.push(c),
        }
    }
    Ok(escaped)
}
