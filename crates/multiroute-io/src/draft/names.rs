//! Names of columns and of nodes, as people type them.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap};

use multiroute_graph::{Instance, Name, NodeId};

use super::likeness::{LookAlikes, unfloated};
use super::number::plain_integer;
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::words::{count, list, quote};

/// How many characters of a name are compared in the search for near ones, whose time grows with
/// the square of this.
const COMPARED: usize = 40;

/// How many near names are offered: what fits on the line of help.
const OFFERED: usize = 3;

/// The letters and digits of a heading in lower case, without a unit in brackets after them.
pub(crate) fn heading(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .take_while(|c| !matches!(c, '(' | '[' | '（'))
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
}

/// The words of a heading in lower case, which anything but a letter or digit, or a capital, parts.
pub(crate) fn words(text: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in text.chars() {
        if c.is_alphanumeric() {
            if !last.is_alphanumeric() || (last.is_lowercase() && c.is_uppercase()) {
                words.push(String::new());
            }
            words
                .last_mut()
                .into_iter()
                .for_each(|word| word.extend(c.to_lowercase()));
        }
        last = c;
    }
    words
}

/// An id: an integer if it is written as one, unless the file says that it is text.
pub(super) fn typed_name(text: &str, is_text: bool) -> Name {
    let integer = plain_integer(text).filter(|_| !is_text);
    integer.map_or_else(|| text.into(), Name::integer)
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
        format!("the nearest names are {}", list(names))
    };
    Fault::new(format!("there is no {thing} {}", quote(name)), help)
}

/// How the nodes of a network are named, beyond its ids and labels.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Naming {
    /// The ids are mere positions, as in GML, so a label wins over an id.
    pub(crate) labels_first: bool,
    /// Where the trips of each zone start and end, by the id of the zone.
    pub(crate) zones: HashMap<String, ZoneNode>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ZoneNode {
    /// The id of the node that the file marks.
    Marked(String),
    /// The id of one of several nodes.
    Guessed(String),
    /// The zone has no node, and the node with its id lies in this other zone.
    Elsewhere(String),
}

/// Finds the nodes of an instance by id or by label.
pub(crate) struct Finder<'a> {
    instance: &'a Instance,
    naming: &'a Naming,
    by_label: OnceCell<HashMap<&'a str, Vec<NodeId>>>,
    /// The first name that was one node's id and another's label.
    clash: RefCell<Option<String>>,
    look_alikes: OnceCell<LookAlikes<'a>>,
    /// The names that were taken for a look-alike, and the zones whose node was a guess.
    respelled: RefCell<BTreeMap<String, &'a str>>,
    guessed_zones: RefCell<BTreeMap<&'a str, &'a str>>,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(instance: &'a Instance, naming: &'a Naming) -> Self {
        Self {
            instance,
            naming,
            by_label: OnceCell::new(),
            clash: RefCell::default(),
            look_alikes: OnceCell::new(),
            respelled: RefCell::default(),
            guessed_zones: RefCell::default(),
        }
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        self.knows_exactly(name) || self.look_alike(name).is_some()
    }

    fn knows_exactly(&self, name: &str) -> bool {
        self.instance.find_node(name).is_some() || !self.labelled(name).is_empty()
    }

    fn names(&self) -> impl Iterator<Item = &'a str> {
        let nodes = self.instance.nodes();
        let ids = nodes.iter().map(|node| node.name.as_str());
        ids.chain(nodes.iter().filter_map(|node| node.label.as_deref()))
    }

    fn look_alike(&self, name: &str) -> Option<&'a str> {
        self.look_alikes
            .get_or_init(|| LookAlikes::new(self.names()))
            .only(name)
    }

    /// The id of a zone's node. A zone that no node lies in is the node with the same id.
    pub(crate) fn node_of_zone<'n>(&'n self, zone: &'n str) -> Parsed<&'n str> {
        match self
            .naming
            .zones
            .get_key_value(unfloated(zone).unwrap_or(zone))
        {
            None => Ok(zone),
            Some((_, ZoneNode::Marked(node))) => Ok(node),
            Some((zone, ZoneNode::Guessed(node))) => {
                self.guessed_zones.borrow_mut().insert(zone, node);
                Ok(node)
            }
            Some((zone, ZoneNode::Elsewhere(other))) => Err(Fault::new(
                format!(
                    "no node lies in the zone {}, and the node with that id lies in {}",
                    quote(zone),
                    quote(other)
                ),
                "give a node this zone_id, or remove the row",
            )),
        }
    }

    /// Says how names were taken that fit no node exactly, or several.
    pub(crate) fn add_notes(&self, notes: &mut Notes) {
        let (respelled, zones) = (self.respelled.take(), self.guessed_zones.take());
        if let Some((name, node)) = respelled.first_key_value() {
            let (names, name, node) = (count(respelled.len(), "name"), quote(name), quote(node));
            notes.push(format!(
                "took {names} for a node that looks the same, such as {name} for {node}"
            ));
        }
        if let Some((zone, node)) = zones.first_key_value() {
            let (zones, zone, node) = (count(zones.len(), "zone"), quote(zone), quote(node));
            notes.guess(format!("guessed the node of {zones} with several, such as {node} for the zone {zone} (the node_type \"centroid\" marks the one that is meant)"));
        }
        if let Some(name) = self.clash.take() {
            let taken = if self.naming.labels_first {
                "labels, since GML's ids are positions"
            } else {
                "ids"
            };
            notes.guess(format!(
                "{} is one node's id and another's label: took such names for {taken}",
                quote(&name)
            ));
        }
    }

    /// The position of the node.
    pub(crate) fn find(&self, name: &str) -> Parsed<u32> {
        let nodes = self.instance.nodes();
        if let Some(node) = self.instance.find_node(name) {
            let labelled = self.labelled(name);
            if !labelled.is_empty() && !labelled.contains(&node) {
                self.clash
                    .borrow_mut()
                    .get_or_insert_with(|| name.to_owned());
            }
            if labelled.is_empty() || labelled.contains(&node) || !self.naming.labels_first {
                return Ok(node.index() as u32);
            }
        }
        match self.labelled(name) {
            [node] => Ok(node.index() as u32),
            [] => {
                if let Some(other) = self.look_alike(name) {
                    self.respelled.borrow_mut().insert(name.to_owned(), other);
                    return self.find(other);
                }
                Err(unknown_node(name, self.names()))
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
