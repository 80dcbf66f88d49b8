//! The nodes of a draft: ids, labels and coordinates.

use multiroute_graph::{Instance, NodeId};

use super::names::{heading, typed_name, unknown_node};
use super::number::plain_integer;
use super::store::{TextSet, Texts, push};
use crate::error::{At, Fault, Parsed};
use crate::limits::check_room;
use crate::notes::Notes;
use crate::words::{LISTED, count, quote};

/// Attributes that hold a label, an x and a y, the preferred one first.
const DETAIL_NAMES: [&[&str]; 3] = [
    &["label", "name", "nodename", "sitename"],
    &["x", "longitude", "lon", "lng", "long", "xcoord", "easting"],
    &["y", "latitude", "lat", "ycoord", "northing"],
];

/// How many unused attributes of nodes are remembered: what a message shows, and one more.
const REMEMBERED: usize = LISTED + 1;

/// What a file says its coordinates are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coordinates {
    Degrees,
    Plane,
}

/// The label and coordinates among the attributes of one node.
#[derive(Default)]
pub(crate) struct NodeDetails {
    /// Label, x and y, each with the rank of the attribute that gave it.
    found: [Option<(usize, String)>; 3],
    /// The id is text even if it looks like an integer.
    pub(crate) text_id: bool,
    unused: Vec<String>,
}

impl NodeDetails {
    /// Keeps the attribute if it is a better label or coordinate than those seen so far.
    pub(crate) fn offer(&mut self, key: &str, value: &str) {
        let mut known = DETAIL_NAMES.into_iter().flatten();
        if !known.any(|name| name.eq_ignore_ascii_case(key)) && self.unused.len() < REMEMBERED {
            self.unused.push(key.to_owned());
        }
        for (names, found) in DETAIL_NAMES.iter().zip(&mut self.found) {
            if let Some(rank) = names.iter().position(|name| name.eq_ignore_ascii_case(key))
                && found.as_ref().is_none_or(|(best, _)| rank < *best)
            {
                *found = Some((rank, value.to_owned()));
            }
        }
    }

    /// Which of label, x and y a column of a table gives.
    fn kind(column: &str) -> Option<usize> {
        DETAIL_NAMES
            .iter()
            .position(|names| names.iter().any(|name| heading(column).eq(name.chars())))
    }

    pub(crate) fn takes(column: &str) -> bool {
        Self::kind(column).is_some()
    }

    pub(crate) fn is_coordinate(column: &str) -> bool {
        Self::kind(column) > Some(0)
    }

    /// Takes the y of a drawing, which grows downwards.
    pub(crate) fn flipped(y: &str) -> String {
        y.trim()
            .parse()
            .map_or_else(|_| y.to_owned(), |y: f64| (0.0 - y).to_string())
    }

    pub(crate) fn placed(x: &str, y: &str) -> Self {
        let mut details = Self::default();
        details.offer("x", x);
        details.offer("y", y);
        details
    }
}

struct Entry {
    first_mention: u32,
    declared: bool,
    text_id: bool,
}

/// The nodes met so far, numbered in order of first mention.
#[derive(Default)]
pub(crate) struct Nodes {
    names: TextSet,
    entries: Vec<Entry>,
    /// Each labelled node, in the order of `labels`.
    labelled: Vec<u32>,
    labels: Texts,
    positions: Vec<(u32, [f64; 2])>,
    bad_positions: usize,
    pub(crate) coordinates: Option<Coordinates>,
    unused: Vec<String>,
    /// Every node that is mentioned must be declared somewhere in the file.
    pub(crate) must_be_declared: bool,
    /// The ids are numbers, and the instance lists them in increasing order.
    pub(crate) numbered: bool,
}

impl Nodes {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn get(&self, name: &str) -> Option<u32> {
        self.names.find(name)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|node| self.name(node))
    }

    pub(crate) fn name(&self, node: u32) -> &str {
        self.names.get(node)
    }

    /// The node with this id, which is added if it is new.
    pub(crate) fn mention(&mut self, name: &str, at: usize) -> Parsed<u32> {
        if let Some(node) = self.get(name) {
            return Ok(node);
        }
        check_room(self.len(), "nodes").at(at)?;
        let entry = Entry {
            first_mention: at as u32,
            declared: false,
            text_id: false,
        };
        push(&mut self.entries, entry)?;
        self.names.add(name)
    }

    /// Takes an entry of the file's list of nodes.
    pub(crate) fn declare(&mut self, name: &str, at: usize) -> Parsed<u32> {
        let node = self.mention(name, at)?;
        if std::mem::replace(&mut self.entries[node as usize].declared, true) {
            let message = format!("two nodes have the id {}", quote(name));
            return Err(Fault::new(message, "give each node an id of its own").at(at));
        }
        Ok(node)
    }

    pub(crate) fn describe(&mut self, node: u32, details: NodeDetails) -> Parsed<()> {
        self.entries[node as usize].text_id |= details.text_id;
        for key in details.unused {
            if self.unused.len() < REMEMBERED && !self.unused.contains(&key) {
                self.unused.push(key);
            }
        }
        self.coordinates = match details.found[1]
            .as_ref()
            .map(|(rank, _)| DETAIL_NAMES[1][*rank])
        {
            Some("longitude" | "lon" | "lng" | "long") => Some(Coordinates::Degrees),
            Some("easting") => Some(Coordinates::Plane),
            _ => self.coordinates,
        };
        let [label, x, y] = details.found.map(|found| found.map(|(_, value)| value));
        if let Some(label) = label {
            self.labels.add(&label)?;
            push(&mut self.labelled, node)?;
        }
        let coordinate = |text: &Option<String>| {
            let value = text.as_ref()?.trim().parse::<f64>().ok();
            value.filter(|value| value.is_finite())
        };
        match (coordinate(&x), coordinate(&y)) {
            (Some(x), Some(y)) => push(&mut self.positions, (node, [x, y]))?,
            _ => self.bad_positions += usize::from(x.is_some() || y.is_some()),
        }
        Ok(())
    }

    /// Refuses the first node that should have been declared and was not.
    pub(crate) fn check_declared(&self) -> Parsed<()> {
        let undeclared = self.entries.iter().position(|entry| !entry.declared);
        let Some(node) = undeclared.filter(|_| self.must_be_declared) else {
            return Ok(());
        };
        let declared = self
            .names()
            .zip(&self.entries)
            .filter(|(_, entry)| entry.declared);
        let fault = unknown_node(self.name(node as u32), declared.map(|(name, _)| name));
        Err(fault.at(self.entries[node].first_mention as usize))
    }

    /// An instance with these nodes, and the id that each has in it.
    pub(crate) fn build(self, notes: &mut Notes) -> Parsed<(Instance, Vec<NodeId>)> {
        let mut order: Vec<u32> = (0..self.len() as u32).collect();
        if self.numbered {
            order.sort_by_cached_key(|&node| plain_integer(self.name(node)));
        }
        let mut instance = Instance::new();
        let mut ids = vec![NodeId::new(0); order.len()];
        for node in order {
            let name = typed_name(self.name(node), self.entries[node as usize].text_id);
            ids[node as usize] = instance.add_node(name);
        }
        for (label, &node) in (0..).zip(&self.labelled) {
            instance.set_label(ids[node as usize], self.labels.get(label))?;
        }
        for (node, position) in self.positions {
            instance.set_position(ids[node as usize], position)?;
        }
        if self.bad_positions > 0 {
            let nodes = count(self.bad_positions, "node");
            notes.push(format!(
                "ignored the coordinates of {nodes}: they are not two numbers"
            ));
        }
        notes.unused("attribute", " of the nodes", &self.unused);
        Ok((instance, ids))
    }
}
