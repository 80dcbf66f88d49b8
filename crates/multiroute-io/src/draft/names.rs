//! Names of columns and of nodes, as people type them.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use multiroute_graph::{Instance, Name, NodeId};
use unicode_normalization::UnicodeNormalization;

use super::Nodes;
use super::number::plain_integer;
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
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

/// What a cell such as `True`, `no` or `0` says.
pub(crate) fn truth(cell: &str) -> Option<bool> {
    let among = |words: [&str; 6]| {
        words
            .iter()
            .any(|word| word.eq_ignore_ascii_case(cell.trim()))
    };
    if among(["true", "yes", "1", "1.0", "t", "y"]) {
        Some(true)
    } else {
        among(["false", "no", "0", "0.0", "f", "n"]).then_some(false)
    }
}

/// The `2` of `2.0`.
pub(crate) fn unfloated(name: &str) -> Option<&str> {
    name.strip_suffix(".0")
        .filter(|whole| plain_integer(whole).is_some())
}

/// How another file may spell the same name: `2.0` for `2`, or with its accents joined to their
/// letters or apart from them.
pub(crate) fn respellings(name: &str) -> Vec<String> {
    match (unfloated(name), plain_integer(name)) {
        (Some(whole), _) => vec![whole.to_owned()],
        (_, Some(_)) => vec![format!("{name}.0")],
        _ if name.is_ascii() => Vec::new(),
        _ => vec![name.nfc().collect(), name.nfd().collect()],
    }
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

/// How the nodes of a network are named, beyond its ids and labels.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Naming {
    /// The ids are mere positions, as in GML, so a label wins over an id.
    pub(crate) labels_first: bool,
    /// The id of the node at which the trips of each zone start and end.
    pub(crate) zones: HashMap<String, String>,
}

/// Finds the nodes of an instance by id or by label.
pub(crate) struct Finder<'a> {
    instance: &'a Instance,
    naming: &'a Naming,
    by_label: OnceCell<HashMap<&'a str, Vec<NodeId>>>,
    /// The first name that was one node's id and another's label.
    clash: RefCell<Option<String>>,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(instance: &'a Instance, naming: &'a Naming) -> Self {
        Self {
            instance,
            naming,
            by_label: OnceCell::new(),
            clash: RefCell::default(),
        }
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        self.knows_exactly(name) || self.respelled(name).is_some()
    }

    fn knows_exactly(&self, name: &str) -> bool {
        self.instance.find_node(name).is_some() || !self.labelled(name).is_empty()
    }

    fn respelled(&self, name: &str) -> Option<String> {
        respellings(name)
            .into_iter()
            .find(|other| self.knows_exactly(other))
    }

    /// The id of a zone's node. A zone without one is the node with the same id.
    pub(crate) fn node_of_zone<'n>(&'n self, zone: &'n str) -> &'n str {
        self.naming
            .zones
            .get(unfloated(zone).unwrap_or(zone))
            .map_or(zone, String::as_str)
    }

    /// Says how names were taken that fit two nodes.
    pub(crate) fn add_notes(&self, notes: &mut Notes) {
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
                if let Some(other) = self.respelled(name) {
                    return self.find(&other);
                }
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
