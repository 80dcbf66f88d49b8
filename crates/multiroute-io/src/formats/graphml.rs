//! GraphML, with yEd's labels and positions. Nested graphs are flattened.

use std::collections::HashMap;

use super::json::{self, Json, Object};
use super::node_link::{self, PairKeys};
use super::own;
use crate::draft::{Draft, NodeDetails, Record, Stated};
use crate::error::{Fault, Parsed};
use crate::version::Version;
use crate::vocabulary::truth;
use crate::words::{quote, shortened};
use crate::xml::{self, Element, Visitor};

/// The graph attribute in which multiroute writes its pairs, as JSON.
pub(crate) const PAIRS_KEY: &str = "multiroute_pairs";

/// The attribute of a node or an edge in which multiroute writes its rules, as JSON.
pub(crate) const RULES_KEY: &str = "multiroute_rules";

/// The attribute with which multiroute marks an id such as `"7"` as text.
pub(crate) const TEXT_ID_KEY: &str = "multiroute_text_id";

/// The most keys with a default, each of which is work for every node or edge.
const MAX_DEFAULTS: usize = 1_000;

/// The most characters kept of a key's name or default, which every node or edge may repeat.
const MAX_REPEATED: usize = 1_000;

pub(crate) fn read(text: &str, draft: &mut Draft) -> Parsed<()> {
    draft.nodes.must_be_declared = true;
    let mut reader = Reader {
        draft,
        names: HashMap::new(),
        defaults: Vec::new(),
        items: Vec::new(),
        pairs: None,
        arrows: None,
        renamed: None,
        memberships: Vec::new(),
        has_graph: false,
    };
    xml::walk(text, "graphml", &mut reader)?;
    if !reader.has_graph {
        return Err(Fault::new(
            "the document has no <graph>",
            "export the network again",
        ));
    }
    let Some((pairs, at)) = reader.pairs else {
        return Ok(());
    };
    let memberships = reader.memberships;
    read_graph_attribute(&pairs, at, draft).map_err(|fault| fault.moved_to(at))?;
    for (member, rules) in memberships {
        with_rules(&rules, |rules| join_risks(member, rules, draft))?;
    }
    Ok(())
}

/// Format 1 has a list of pairs. Later ones have an object, which a reader of format 1 refuses.
fn read_graph_attribute(text: &str, at: usize, draft: &mut Draft) -> Parsed<()> {
    let mut add = |ends: [&str; 2], demand| {
        let ends = draft.mention(ends, at)?;
        draft.demands.add_as_listed(ends, demand)
    };
    let text = json::prepare(text)?;
    let document = Some(Json::document(&text)?).filter(|document| document.is_object());
    let document = document
        .map(|document| document.object("the pairs"))
        .transpose()?;
    let format = document.as_ref().map(own::format).transpose()?.flatten();
    let version = format.map_or(Version::First, |format| format.version);
    let Some(document) = document.filter(|_| version > Version::First) else {
        return node_link::read_pair_list(&text, PairKeys::default(), &mut add);
    };
    let pairs = document.require("demands", "the attribute")?;
    node_link::each_pair(
        pairs,
        PairKeys::default().or_own(version),
        |ends, demand, _| add(ends, demand),
    )?;
    own::network_rules(&document, version, draft)
}

/// A node or a record, by its position.
#[derive(Clone, Copy)]
enum Member {
    Node(u32),
    Record(u32),
}

fn with_rules<T>(value: &Value, read: impl FnOnce(&Object<'_>) -> Parsed<T>) -> Parsed<T> {
    let read = || read(&Json::document(&json::prepare(&value.text)?)?.object("the rules")?);
    read().map_err(|fault| fault.moved_to(value.at))
}

fn join_risks(member: Member, rules: &Object<'_>, draft: &mut Draft) -> Parsed<()> {
    for risk in own::items(rules, "risks")? {
        let position = own::position(risk, draft.own.risks.len(), "risk group")?;
        let members = draft.own.risks.get(position);
        match member {
            Member::Node(node) => members.add_node(node)?,
            Member::Record(record) => members.add_record(record)?,
        }
    }
    Ok(())
}

/// Reads the rules of an edge, and returns whether another program has swapped its ends.
fn edge_rules(
    rules: &Object<'_>,
    source: &str,
    record: &mut Record,
    draft: &mut Draft,
) -> Parsed<bool> {
    // The graph's attribute, which names the version, may come after the edges.
    own::edge_rules(rules, Version::Third, record, draft)?;
    let from = rules.get("source")?.map(json::id).transpose()?;
    Ok(from.is_some_and(|from| from != source))
}

/// Takes the rules out of the attributes of a node or an edge.
fn take_rules(values: &mut Vec<Value>) -> Option<Value> {
    let position = values.iter().position(|value| value.name == RULES_KEY)?;
    Some(values.remove(position)).filter(|rules| !rules.text.trim().is_empty())
}

/// An attribute of a node or an edge.
struct Value {
    name: String,
    text: String,
    at: usize,
}

struct Reader<'a> {
    draft: &'a mut Draft,
    /// The name of each key, by its id.
    names: HashMap<String, String>,
    /// Default values, each with what it is `for`.
    defaults: Vec<(String, Value)>,
    /// The attributes of the nodes and edges that are open.
    items: Vec<Vec<Value>>,
    pairs: Option<(String, usize)>,
    /// The rules of each node and edge that has any, since its risk groups are named later.
    memberships: Vec<(Member, Value)>,
    has_graph: bool,
    /// Whether yEd draws a head at the source and at the target of the open edge.
    arrows: Option<[bool; 2]>,
    /// igraph numbers the nodes of multiroute's files, and moves their ids to an attribute. These
    /// are the ids by those numbers.
    renamed: Option<HashMap<String, String>>,
}

impl Visitor for Reader<'_> {
    fn open(&mut self, element: &Element, around: &[Element]) -> Parsed<()> {
        match (parent_name(around), element.name.as_str()) {
            ("graphml", "key") if self.has_graph => {
                let help = "move the keys above the graph";
                return Err(Fault::new("this <key> comes after the graph", help));
            }
            ("graphml", "key") => {
                let name = key_name(element)?;
                self.draft.keep_loops |= name == PAIRS_KEY;
                if name == "id" && element.attribute("for") == Some("node") {
                    self.renamed = Some(HashMap::new());
                }
                self.names.insert(element.require("id")?.to_owned(), name);
            }
            ("graphml", "graph") if self.has_graph => {
                let help = "keep one network in a file";
                return Err(Fault::new("a second graph starts here", help));
            }
            ("graphml", "graph") => {
                self.has_graph = true;
                self.renamed.take_if(|_| !self.draft.keep_loops);
            }
            ("graph", "node") if self.renamed.is_some() => self.items.push(Vec::new()),
            ("graph", "node") => {
                self.draft
                    .nodes
                    .declare(element.require("id")?, element.at)?;
                self.items.push(Vec::new());
            }
            ("graph", "edge") => self.items.push(Vec::new()),
            ("graph", "hyperedge") => {
                let help = "replace it with edges between two nodes each";
                return Err(Fault::new("hyperedges cannot be read", help));
            }
            ("graphml" | "node" | "edge", "node" | "edge") => {
                let message = format!("this <{}> is not directly in a <graph>", element.name);
                return Err(Fault::new(message, "move it there"));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &Element, around: &[Element]) -> Parsed<()> {
        match (around, element.name.as_str()) {
            ([.., key], "default") if key.name == "key" => self.add_default(key, element)?,
            ([.., owner], "data") => self.add_data(owner, element)?,
            ([.., graph], "node") if graph.name == "graph" => self.add_node(element)?,
            ([.., graph], "edge") if graph.name == "graph" => self.add_edge(graph, element)?,
            (_, "NodeLabel") => self.add_value("name", &element.text, element.at),
            (_, "Geometry") => {
                let [x, y] = ["x", "y"].map(|axis| element.attribute(axis).unwrap_or(""));
                self.add_value("x", x, element.at);
                self.add_value("y", &NodeDetails::flipped(y), element.at);
            }
            (_, "EdgeLabel") => self.add_value("label", &element.text, element.at),
            (_, "Arrows") => {
                self.arrows = Some(
                    ["source", "target"]
                        .map(|end| element.attribute(end).is_some_and(|shape| shape != "none")),
                )
            }
            _ => {}
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn add_default(&mut self, key: &Element, default: &Element) -> Parsed<()> {
        if self.defaults.len() == MAX_DEFAULTS {
            let message = format!("more than {MAX_DEFAULTS} keys have a default");
            return Err(Fault::new(message, "remove the keys that are not needed"));
        }
        let value = Value {
            name: key_name(key)?,
            text: bounded(default.text.trim()),
            at: default.at,
        };
        if !value.text.is_empty() {
            self.defaults
                .push((key.attribute("for").unwrap_or("all").to_owned(), value));
        }
        Ok(())
    }

    fn add_data(&mut self, owner: &Element, data: &Element) -> Parsed<()> {
        let key = data.require("key")?;
        let name = self.names.get(key).map_or(key, String::as_str).to_owned();
        match owner.name.as_str() {
            "node" | "edge" => self.add_value(&name, &data.text, data.at),
            "graph" if name == PAIRS_KEY => self.pairs = Some((data.text.clone(), data.at)),
            _ => {}
        }
        Ok(())
    }

    fn add_value(&mut self, name: &str, text: &str, at: usize) {
        // multiroute's own files, which keep their loops, also keep their spaces.
        let verbatim = self.draft.keep_loops;
        let text = if verbatim { text } else { text.trim() };
        if let Some(item) = self
            .items
            .last_mut()
            .filter(|_| !text.is_empty() || (verbatim && self.renamed.is_none()))
        {
            let (name, text) = (name.to_owned(), text.to_owned());
            item.push(Value { name, text, at });
        }
    }

    fn add_node(&mut self, element: &Element) -> Parsed<()> {
        let mut own = self.items.pop().unwrap_or_default();
        let rules = take_rules(&mut own);
        let mut details = NodeDetails::default();
        for value in with_defaults(&own, &self.defaults, "node") {
            match value.name == TEXT_ID_KEY {
                true => details.text_id |= truth(&value.text) != Some(false),
                false => details.offer(&value.name, &value.text),
            }
        }
        let id = element.require("id")?;
        let node = match &mut self.renamed {
            Some(renamed) => {
                let own = own
                    .iter()
                    .find(|value| value.name == "id")
                    .map_or(id, |value| &value.text);
                renamed.insert(id.to_owned(), own.to_owned());
                self.draft.nodes.declare(own, element.at)?
            }
            None => self.draft.nodes.mention(id, element.at)?,
        };
        if let Some(rules) = rules {
            with_rules(&rules, |rules| own::node_rules(rules, node, self.draft))?;
            self.memberships.push((Member::Node(node), rules));
        }
        self.draft.nodes.describe(node, details)
    }

    fn add_edge(&mut self, graph: &Element, element: &Element) -> Parsed<()> {
        let mut own = self.items.pop().unwrap_or_default();
        let rules = take_rules(&mut own);
        let stated = element
            .attribute("directed")
            .or(graph.attribute("edgedefault"));
        let direction = stated.map_or(Ok(Stated::Unstated), |word| {
            Stated::from_word(word).ok_or_else(|| {
                Fault::new(
                    format!("{} does not say whether this edge is directed", quote(word)),
                    "edgedefault is directed or undirected, and directed is true or false",
                )
            })
        })?;
        let mut record = self.draft.record(direction, element.at);
        record.name = element
            .attribute("id")
            .map(|id| self.draft.link_names.add(id))
            .transpose()?;
        for value in with_defaults(&own, &self.defaults, "edge") {
            match value.name.as_str() {
                "id" => record.name = Some(self.draft.link_names.add(&value.text)?),
                TEXT_ID_KEY => record.text_id = truth(&value.text) != Some(false),
                name => self
                    .draft
                    .attributes
                    .offer(&mut record, name, &value.text, value.at),
            }
        }
        let mut ends = [element.require("source")?, element.require("target")?];
        if let Some(renamed) = &self.renamed {
            ends = ends.map(|end| renamed.get(end).map_or(end, String::as_str));
        }
        if let Some(arrows) = self.arrows.take() {
            record.follow_arrows(arrows, &mut ends);
        }
        if let Some(rules) = rules {
            if with_rules(&rules, |rules| {
                edge_rules(rules, ends[0], &mut record, self.draft)
            })? {
                ends.reverse();
            }
            let position = self.draft.records.len() as u32;
            self.memberships.push((Member::Record(position), rules));
        }
        self.draft.add_record(ends, record)
    }
}

/// An item's own values, then the defaults for its `kind` that they do not override.
fn with_defaults<'a>(
    own: &'a [Value],
    defaults: &'a [(String, Value)],
    kind: &'a str,
) -> impl Iterator<Item = &'a Value> {
    let applies = move |(target, default): &&(String, Value)| {
        (target == kind || target == "all") && own.iter().all(|value| value.name != default.name)
    };
    own.iter()
        .chain(defaults.iter().filter(applies).map(|(_, default)| default))
}

fn parent_name(around: &[Element]) -> &str {
    around.last().map_or("", |parent| &parent.name)
}

fn key_name(key: &Element) -> Parsed<String> {
    key.attribute("attr.name")
        .map_or_else(|| key.require("id"), Ok)
        .map(bounded)
}

fn bounded(text: &str) -> String {
    if text.len() > MAX_REPEATED {
        shortened(text, MAX_REPEATED)
    } else {
        text.to_owned()
    }
}
