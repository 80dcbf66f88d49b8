//! Names of columns and of nodes, as people type them.

use std::cell::OnceCell;
use std::collections::HashMap;

use multiroute_graph::{Instance, Name, NodeId};

use super::Nodes;
use super::number::plain_integer;
use crate::error::{Fault, Parsed};
use crate::words::{count, list, quote};

/// How many characters of a name are compared in the search for near ones.
const COMPARED: usize = 40;

/// How many near names are offered.
const OFFERED: usize = 3;

/// The letters and digits of a heading in lower case, without a unit in brackets after them.
pub(crate) fn heading(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .take_while(|c| !matches!(c, '(' | '[' | '（'))
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
}

/// An id: an integer if it is written as one, unless the file says that it is text.
pub(super) fn typed_name(text: &str, is_text: bool) -> Name {
    let integer = plain_integer(text).filter(|_| !is_text);
    integer.map_or_else(|| text.into(), Name::integer)
}

/// Whether this is an accent written as a character of its own, after its letter.
fn is_accent(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}')
}

/// The fault for a name that is none of the `known` ones.
pub(crate) fn unknown_node<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Fault {
    unknown("node", name, known)
}

/// As [`unknown_node`], for any kind of `thing`.
pub(crate) fn unknown<'a>(thing: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Fault {
    let fold = |text: &str| {
        text.chars()
            .take(COMPARED)
            .collect::<String>()
            .to_lowercase()
    };
    let wanted = fold(name);
    let mut nearest: Vec<(usize, &str)> = Vec::new();
    for other in known {
        let entry = (strsim::osa_distance(&wanted, &fold(other)), other);
        if let Err(place) = nearest.binary_search(&entry) {
            nearest.insert(place, entry);
            nearest.truncate(OFFERED);
        }
    }
    let help = if nearest.is_empty() {
        format!("the network lists no {thing}s; add them")
    } else {
        let names = nearest.iter().map(|(_, name)| name);
        let has_loose_accent = name.contains(is_accent) || nearest[0].1.contains(is_accent);
        let hint = if has_loose_accent {
            "; an accent typed apart from its letter makes another name"
        } else {
            ""
        };
        format!("the nearest names are {}{hint}", list(names))
    };
    Fault::new(format!("there is no {thing} {}", quote(name)), help)
}

/// A note on names that are probably one node typed in two ways. An edge list declares no nodes,
/// so nothing else would catch them.
pub(crate) fn look_alikes(nodes: &Nodes) -> Option<String> {
    let has_loose_accents = nodes.names().any(|name| name.contains(is_accent));
    let mut groups: HashMap<String, Vec<&str>> = HashMap::new();
    for name in nodes.names().filter(|name| plain_integer(name).is_none()) {
        let words = name.strip_suffix(".0").unwrap_or(name).split_whitespace();
        let mut form = words.collect::<Vec<_>>().join(" ").to_lowercase();
        if has_loose_accents {
            // An accented letter, whether one character or two, becomes a wildcard.
            form = form.chars().fold(String::new(), |mut form, c| {
                if is_accent(c) {
                    form.pop();
                }
                form.push(if is_accent(c) || ('À'..='ž').contains(&c) {
                    '?'
                } else {
                    c
                });
                form
            });
        }
        if form != name {
            groups.entry(form).or_default().push(name);
        }
    }
    let mut alike = Vec::new();
    for (form, names) in &groups {
        let mut names = names.clone();
        names.extend(nodes.get(form).map(|_| form.as_str()));
        names.sort_unstable();
        alike.extend(names.windows(2).map(|two| [two[0], two[1]]));
    }
    let [one, other] = alike.iter().min()?.map(quote);
    let nodes = count(alike.len(), "node");
    Some(format!(
        "kept {nodes} apart from another whose name looks the same, such as {one} and {other}"
    ))
}

/// Finds the nodes of an instance by id or else by label.
pub(crate) struct Finder<'a> {
    instance: &'a Instance,
    by_label: OnceCell<HashMap<&'a str, Vec<NodeId>>>,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            by_label: OnceCell::new(),
        }
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        self.instance.find_node(name).is_some() || !self.labelled(name).is_empty()
    }

    /// The position of the node.
    pub(crate) fn find(&self, name: &str) -> Parsed<u32> {
        let nodes = self.instance.nodes();
        if let Some(node) = self.instance.find_node(name) {
            return Ok(node.index() as u32);
        }
        match self.labelled(name) {
            [node] => Ok(node.index() as u32),
            [] => {
                let ids = nodes.iter().map(|node| node.name.as_str());
                let labels = nodes.iter().filter_map(|node| node.label.as_deref());
                Err(unknown_node(name, ids.chain(labels)))
            }
            several => {
                let ids = several.iter().map(|id| nodes[id.index()].name.as_str());
                Err(Fault::new(
                    format!("{} nodes have the label {}", several.len(), quote(name)),
                    format!("name one by its id: {}", list(ids)),
                ))
            }
        }
    }

    fn labelled(&self, label: &str) -> &[NodeId] {
        let by_label = self.by_label.get_or_init(|| {
            let mut by_label: HashMap<_, Vec<_>> = HashMap::new();
            for (index, node) in self.instance.nodes().iter().enumerate() {
                if let Some(label) = node.label.as_deref() {
                    by_label.entry(label).or_default().push(NodeId::new(index));
                }
            }
            by_label
        });
        by_label.get(label).map_or(&[], Vec::as_slice)
    }
}
