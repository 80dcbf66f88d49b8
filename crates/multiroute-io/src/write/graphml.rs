//! The instance as GraphML.

use multiroute_graph::{Direction, Edge, Instance, Name, Node};
use serde::Serialize;

use super::document::{self, EdgeRules, NetworkRules, NodeRules, Pair};
use super::layout;
use super::values::{number, unwritable_name};
use crate::Error;
use crate::draft::number::plain_integer;
use crate::formats::graphml::{PAIRS_KEY, RULES_KEY, TEXT_ID_KEY};
use crate::version::Version;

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

/// The keys that format 2 adds.
const RULE_KEYS: [[&str; 4]; 2] = [
    ["node_rules", "node", RULES_KEY, "string"],
    ["edge_rules", "edge", RULES_KEY, "string"],
];

/// The graph's attribute from format 2 on. It has no `pairs`, so a reader of format 1 refuses it.
#[derive(Serialize)]
struct GraphAttribute<'a> {
    format: &'static str,
    #[serde(flatten)]
    rules: NetworkRules<'a>,
    demands: Vec<Pair<'a>>,
    risks: Vec<RiskName<'a>>,
}

#[derive(Serialize)]
struct RiskName<'a> {
    name: &'a str,
}

/// The rules of a node or an edge. They hold even if another program reorders the edges or swaps
/// their ends.
#[derive(Serialize)]
struct OwnAttribute<'a, Rules> {
    #[serde(flatten)]
    rules: Rules,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    risks: &'a [usize],
}

impl<Rules: Serialize> OwnAttribute<'_, Rules> {
    fn data(&self, key: &str) -> String {
        match serde_json::to_string(self)
            .expect("the keys are strings")
            .as_str()
        {
            "{}" => String::new(),
            json => json_data(key, json),
        }
    }
}

pub(super) fn render(instance: &Instance) -> Result<String, Error> {
    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    text += "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
    let has_rules = !instance.rules().is_empty();
    let rule_keys = RULE_KEYS.into_iter().filter(|_| has_rules);
    for [id, owner, name, kind] in KEYS.into_iter().chain(rule_keys) {
        text += &format!(
            "  <key id=\"{id}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"{kind}\"/>\n"
        );
    }
    text += "  <graph edgedefault=\"undirected\">\n";
    let (nodes, edges) = (instance.nodes(), instance.edges());
    let (mut node_risks, mut edge_risks) =
        (vec![Vec::new(); nodes.len()], vec![Vec::new(); edges.len()]);
    for (position, risk) in instance.risks().iter().enumerate() {
        risk.nodes
            .iter()
            .for_each(|node| node_risks[node.index()].push(position));
        risk.edges
            .iter()
            .for_each(|edge| edge_risks[edge.index()].push(position));
    }
    for (node, risks) in nodes.iter().zip(&node_risks) {
        text += &node_line(node, risks)?;
    }
    for (edge, risks) in edges.iter().zip(&edge_risks) {
        text += &edge_line(edge, nodes, risks)?;
    }
    let demands = document::pairs(instance);
    let pairs = if has_rules {
        let risks = instance
            .risks()
            .iter()
            .map(|risk| RiskName { name: &risk.name });
        layout::to_text(&GraphAttribute {
            format: Version::of_instance(instance).instance_format(),
            rules: instance.into(),
            demands,
            risks: risks.collect(),
        })
    } else {
        layout::to_text(&demands)
    };
    let pairs = json_data("pairs", pairs.trim_end());
    Ok(text + &format!("    {pairs}\n  </graph>\n</graphml>\n"))
}

fn json_data(key: &str, json: &str) -> String {
    let escaped = json
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    data(key, &escaped)
}

fn node_line(node: &Node, risks: &[usize]) -> Result<String, Error> {
    let mut line = format!("    <node id=\"{}\">", escape(node.name.as_str())?);
    if let Some(label) = &node.label {
        line += &data("label", &escape(label)?);
    }
    if let Some([x, y]) = node.position {
        line += &(data("x", &number(x)) + &data("y", &number(y)));
    }
    line += &OwnAttribute {
        rules: NodeRules::from(node),
        source: None,
        risks,
    }
    .data("node_rules");
    Ok(line + &text_id_mark("node_text_id", &node.name) + "</node>\n")
}

fn edge_line(edge: &Edge, nodes: &[Node], risks: &[usize]) -> Result<String, Error> {
    let source = escape(nodes[edge.source.index()].name.as_str())?;
    let target = escape(nodes[edge.target.index()].name.as_str())?;
    let mut line = format!("    <edge source=\"{source}\" target=\"{target}\">");
    line += &data("capacity", &number(edge.capacity));
    if let Some(name) = &edge.name {
        line += &(data("id", &escape(name.as_str())?) + &text_id_mark("edge_text_id", name));
    }
    let tail = nodes[edge.source.index()].name.as_str();
    line += &OwnAttribute {
        rules: EdgeRules::from(edge),
        source: (edge.direction != Direction::Shared).then_some(tail),
        risks,
    }
    .data("edge_rules");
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
