//! GraphML, with yEd's labels and positions. Nested graphs are flattened.

use std::collections::HashMap;

use super::node_link;
use super::xml::{self, Element, Visitor};
use crate::error::{Fault, Parsed};
use crate::rules::{Direction, Draft, Link, NodeDetails};
use crate::words::{quote, shortened};

/// The graph attribute in which multiroute writes its pairs, as JSON.
pub(crate) const PAIRS_KEY: &str = "multiroute_pairs";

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
    let read = node_link::read_pair_list(&pairs, &mut |ends, demand| {
        let ends = draft.mention(ends, at)?;
        draft.demands.add_as_listed(ends, demand)
    });
    read.map_err(|fault| fault.moved_to(at))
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
    has_graph: bool,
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
                self.names.insert(element.require("id")?.to_owned(), name);
            }
            ("graphml", "graph") if self.has_graph => {
                let help = "keep one network in a file";
                return Err(Fault::new("a second graph starts here", help));
            }
            ("graphml", "graph") => self.has_graph = true,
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
                for axis in ["x", "y"] {
                    self.add_value(axis, element.attribute(axis).unwrap_or(""), element.at);
                }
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
            .filter(|_| verbatim || !text.is_empty())
        {
            let (name, text) = (name.to_owned(), text.to_owned());
            item.push(Value { name, text, at });
        }
    }

    fn add_node(&mut self, element: &Element) -> Parsed<()> {
        let own = self.items.pop().unwrap_or_default();
        let mut details = NodeDetails::default();
        for value in with_defaults(&own, &self.defaults, "node") {
            details.offer(&value.name, &value.text);
            details.text_id |= value.name == TEXT_ID_KEY;
        }
        let node = self
            .draft
            .nodes
            .mention(element.require("id")?, element.at)?;
        self.draft.nodes.describe(node, details)
    }

    fn add_edge(&mut self, graph: &Element, element: &Element) -> Parsed<()> {
        let own = self.items.pop().unwrap_or_default();
        let stated = element
            .attribute("directed")
            .or(graph.attribute("edgedefault"));
        let direction = stated.map_or(Ok(Direction::Unstated), |word| {
            Direction::from_word(word).ok_or_else(|| {
                Fault::new(
                    format!("{} does not say whether this edge is directed", quote(word)),
                    "edgedefault is directed or undirected, and directed is true or false",
                )
            })
        })?;
        let mut link = Link::new(direction, element.at);
        link.name = element
            .attribute("id")
            .map(|id| self.draft.link_names.add(id))
            .transpose()?;
        for value in with_defaults(&own, &self.defaults, "edge") {
            match value.name.as_str() {
                "id" => link.name = Some(self.draft.link_names.add(&value.text)?),
                TEXT_ID_KEY => link.text_id = true,
                name => self
                    .draft
                    .capacity
                    .offer(&mut link, name, &value.text, value.at),
            }
        }
        let ends = [element.require("source")?, element.require("target")?];
        self.draft.add_link(ends, link)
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
