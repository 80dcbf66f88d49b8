//! What a file lists, and the steps that make an instance of it.

use multiroute_graph::Instance;

use super::capacity::CapacityRule;
use super::names::typed_name;
use super::store::{Texts, push};
use super::{Demands, Nodes, arcs};
use crate::error::{At, Parsed};
use crate::limits::check_room;
use crate::words::count;
use crate::{Arcs, Capacity, ReadOptions};

/// What the file says about the direction of a link.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Directed,
    Undirected,
    Unstated,
}

impl Direction {
    /// What a value such as `true`, `0` or `Undirected` says.
    pub(crate) fn from_word(word: &str) -> Option<Self> {
        let among = |words: [&str; 3]| words.iter().any(|w| w.eq_ignore_ascii_case(word.trim()));
        if among(["directed", "true", "1"]) {
            Some(Self::Directed)
        } else {
            among(["undirected", "false", "0"]).then_some(Self::Undirected)
        }
    }
}

/// An edge or an arc as the file lists it.
pub(crate) struct Link {
    pub(crate) ends: [u32; 2],
    pub(crate) direction: Direction,
    /// Its number among the [`Draft::link_names`].
    pub(crate) name: Option<u32>,
    /// The name is text even if it looks like an integer.
    pub(crate) text_id: bool,
    pub(crate) capacity: f64,
    /// The rank of the attribute that `capacity` came from.
    pub(crate) rank: Option<u8>,
    pub(super) at: u32,
}

impl Link {
    /// A link at this offset in the file. [`Draft::add_link`] gives it its ends.
    pub(crate) fn new(direction: Direction, at: usize) -> Self {
        Self {
            ends: [0, 0],
            direction,
            name: None,
            text_id: false,
            capacity: 1.0,
            rank: None,
            at: at as u32,
        }
    }
}

pub(crate) struct Draft {
    pub(crate) nodes: Nodes,
    pub(crate) links: Vec<Link>,
    pub(crate) link_names: Texts,
    pub(crate) demands: Demands,
    pub(crate) capacity: CapacityRule,
    pub(crate) notes: Vec<String>,
    /// multiroute's own files keep their loops, so that edges keep their positions.
    pub(crate) keep_loops: bool,
    arcs: Option<Arcs>,
}

impl Draft {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self {
            nodes: Nodes::default(),
            links: Vec::new(),
            link_names: Texts::default(),
            demands: Demands::default(),
            capacity: CapacityRule::new(options),
            notes: Vec::new(),
            keep_loops: false,
            arcs: options.arcs,
        }
    }

    pub(crate) fn mention(&mut self, [source, target]: [&str; 2], at: usize) -> Parsed<[u32; 2]> {
        Ok([
            self.nodes.mention(source, at)?,
            self.nodes.mention(target, at)?,
        ])
    }

    pub(crate) fn add_link(&mut self, ends: [&str; 2], mut link: Link) -> Parsed<()> {
        let at = link.at as usize;
        check_room(self.links.len(), "edges").at(at)?;
        link.ends = self.mention(ends, at)?;
        push(&mut self.links, link)
    }

    pub(crate) fn add_demand(&mut self, ends: [&str; 2], demand: f64, at: usize) -> Parsed<()> {
        let ends = self.mention(ends, at)?;
        self.demands.add(ends, demand).at(at)
    }

    /// Applies the rules, and returns the instance with every note.
    pub(crate) fn finish(mut self) -> Parsed<(Instance, Vec<String>)> {
        self.nodes.check_declared()?;
        self.drop_loops();
        let note = self.capacity.settle(&mut self.links, &self.nodes)?;
        self.notes.extend(note);
        arcs::settle(&mut self.links, self.arcs, &mut self.notes);
        if self.capacity.choice() == Some(&Capacity::Unit) {
            self.links.iter_mut().for_each(|link| link.capacity = 1.0);
            let links = count(self.links.len(), "link");
            self.notes.push(format!("gave capacity 1 to {links}"));
        }
        self.build()
    }

    fn drop_loops(&mut self) {
        let before = self.links.len();
        let keep = self.keep_loops;
        self.links
            .retain(|link| keep || link.ends[0] != link.ends[1]);
        if self.links.len() < before {
            let loops = count(before - self.links.len(), "self-loop");
            self.notes.push(format!("dropped {loops}"));
        }
    }

    fn build(mut self) -> Parsed<(Instance, Vec<String>)> {
        let pairs = self.demands.finish(&mut self.notes);
        let (mut instance, ids) = self.nodes.build(&mut self.notes)?;
        for link in self.links {
            let [source, target] = link.ends.map(|node| ids[node as usize]);
            let added = instance.add_edge(source, target, link.capacity);
            let edge = added.at(link.at as usize)?;
            if let Some(name) = link.name {
                instance
                    .set_edge_name(edge, typed_name(self.link_names.get(name), link.text_id))?;
            }
        }
        for ([source, target], demand) in pairs {
            instance.add_pair(ids[source as usize], ids[target as usize], demand)?;
        }
        Ok((instance, self.notes))
    }
}
