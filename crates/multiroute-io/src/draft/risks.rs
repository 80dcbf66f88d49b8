//! Risk groups while they are collected, and the names by which a file of them finds links.

use std::collections::HashMap;

use multiroute_graph::{EdgeId, Instance, NodeId};

use super::store::{Texts, push};
use crate::error::Parsed;
use crate::limits::check_room;

/// Risk groups in order of first mention, with their records and nodes by position.
#[derive(Default)]
pub(crate) struct RiskList {
    risks: Vec<Members>,
    by_name: HashMap<String, usize>,
}

pub(crate) struct Members {
    name: String,
    records: Vec<u32>,
    nodes: Vec<u32>,
}

impl Members {
    pub(crate) fn add_record(&mut self, position: u32) -> Parsed<()> {
        push(&mut self.records, position)
    }

    pub(crate) fn add_node(&mut self, node: u32) -> Parsed<()> {
        push(&mut self.nodes, node)
    }
}

impl RiskList {
    pub(crate) fn len(&self) -> usize {
        self.risks.len()
    }

    pub(crate) fn get(&mut self, position: usize) -> &mut Members {
        &mut self.risks[position]
    }

    /// A new group, even if another has this name.
    pub(crate) fn add(&mut self, name: &str) -> Parsed<&mut Members> {
        let position = self.risks.len();
        check_room(position, "risk groups")?;
        let members = Members {
            name: name.to_owned(),
            records: Vec::new(),
            nodes: Vec::new(),
        };
        push(&mut self.risks, members)?;
        Ok(&mut self.risks[position])
    }

    /// The group with this name, which is added if it is new.
    pub(crate) fn named(&mut self, name: &str) -> Parsed<&mut Members> {
        if let Some(&position) = self.by_name.get(name) {
            return Ok(&mut self.risks[position]);
        }
        self.by_name.try_reserve(1)?;
        self.by_name.insert(name.to_owned(), self.risks.len());
        self.add(name)
    }

    /// `edges` has the edge that each record became, if any, and `ids` the id of each node.
    pub(crate) fn add_to(
        self,
        instance: &mut Instance,
        edges: &[Option<EdgeId>],
        ids: &[NodeId],
    ) -> Parsed<()> {
        for risk in self.risks {
            let records = risk.records.iter();
            let links: Vec<_> = records.filter_map(|&r| edges[r as usize]).collect();
            let nodes: Vec<_> = risk.nodes.iter().map(|&n| ids[n as usize]).collect();
            instance.add_risk(risk.name, &links, &nodes)?;
        }
        Ok(())
    }
}

/// The name of each record, with the edge that it became. A dropped one has none.
pub(crate) struct LinkNames {
    texts: Texts,
    named: Vec<(u32, Option<EdgeId>)>,
}

impl LinkNames {
    pub(super) fn new(
        texts: Texts,
        records: impl Iterator<Item = (Option<u32>, Option<EdgeId>)>,
    ) -> Self {
        let named = records.filter_map(|(name, edge)| Some((name?, edge)));
        Self {
            texts,
            named: named.collect(),
        }
    }

    /// The edges that have each name.
    pub(crate) fn index(&self) -> HashMap<&str, Vec<EdgeId>> {
        let mut index: HashMap<_, Vec<_>> = HashMap::new();
        for &(name, edge) in &self.named {
            index.entry(self.texts.get(name)).or_default().extend(edge);
        }
        index
    }
}
