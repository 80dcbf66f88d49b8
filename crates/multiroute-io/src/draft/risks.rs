//! Risk groups while they are collected, and the names by which a file of them finds links.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use multiroute_graph::{EdgeId, Instance, NodeId};

use super::likeness::{LookAlikes, likeness};
use super::risk_names::{self, Written};
use super::store::{Texts, push};
use crate::error::Parsed;
use crate::limits::check_room;
use crate::notes::Notes;
use crate::setting::LITERAL_RISKS;
use crate::vocabulary::is_missing;
use crate::words::{count, list, quote};

/// Risk groups in order of first mention, with their records and nodes by position.
#[derive(Default)]
pub(crate) struct RiskList {
    risks: Vec<Members>,
    by_name: HashMap<(String, Written), usize>,
}

pub(crate) struct Members {
    name: String,
    written: Written,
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
            written: Written::Quoted,
            records: Vec::new(),
            nodes: Vec::new(),
        };
        push(&mut self.risks, members)?;
        Ok(&mut self.risks[position])
    }

    /// The members listed under this name so far.
    pub(crate) fn named(&mut self, name: &str, written: Written) -> Parsed<&mut Members> {
        self.by_name.try_reserve(1)?;
        let next = self.risks.len();
        let position = *self
            .by_name
            .entry((name.to_owned(), written))
            .or_insert(next);
        if position == next {
            self.add(name)?.written = written;
        }
        Ok(&mut self.risks[position])
    }

    /// Puts a record under the names in its cell.
    pub(crate) fn add_cell(&mut self, position: u32, cell: &str) -> Parsed<()> {
        let mut names = risk_names::in_cell(cell)
            .into_iter()
            .filter(|(name, _)| !name.is_empty());
        names.try_for_each(|(name, written)| self.named(name, written)?.add_record(position))
    }

    /// The groups that the names stand for, with a warning wherever that is not what is written.
    pub(crate) fn resolved(self, is_literal: bool, notes: &mut Notes) -> Parsed<Self> {
        let names: Vec<_> = self
            .risks
            .iter()
            .map(|risk| (risk.name.as_str(), risk.written))
            .collect();
        let groups = if is_literal {
            names.iter().map(|&(name, _)| vec![name]).collect()
        } else {
            let groups = risk_names::split(&names);
            warn(&names, &groups, notes);
            groups
        };
        let (mut resolved, mut positions) = (Self::default(), HashMap::new());
        for (listed, groups) in self.risks.iter().zip(groups) {
            for name in groups {
                let key = if is_literal {
                    name.into()
                } else {
                    likeness(name)
                };
                let position = *positions.entry(key).or_insert(resolved.len());
                if position == resolved.len() {
                    resolved.add(name)?;
                }
                let members = resolved.get(position);
                listed
                    .records
                    .iter()
                    .try_for_each(|&record| members.add_record(record))?;
                listed
                    .nodes
                    .iter()
                    .try_for_each(|&node| members.add_node(node))?;
            }
        }
        Ok(resolved)
    }

    /// For each of so many records, a number that is the same for records in the same groups, and 0 for
    /// those in none.
    pub(super) fn fingerprints(&self, records: usize) -> Vec<u64> {
        let mut prints = vec![0_u64; records];
        for risk in &self.risks {
            let mut hasher = DefaultHasher::new();
            likeness(&risk.name).hash(&mut hasher);
            for &record in &risk.records {
                let print = &mut prints[record as usize];
                *print = print.wrapping_add(hasher.finish());
            }
        }
        prints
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

fn warn(names: &[(&str, Written)], groups: &[Vec<&str>], notes: &mut Notes) {
    let read = || names.iter().map(|(name, _)| *name).zip(groups);
    let mut guess = |what| notes.guess(format!("{what} ({LITERAL_RISKS} takes names as written)"));
    let split = || read().filter(|(_, groups)| groups.len() > 1);
    if let Some((name, groups)) = split().min() {
        let (names, name, groups) = (count(split().count(), "name"), quote(name), list(groups));
        guess(format!(
            "took {names} for several risk groups, such as {name} for {groups}"
        ));
    }
    if let Some((others, two)) = LookAlikes::new(groups.iter().flatten().copied()).clashes() {
        let (others, [one, other]) = (count(others, "risk group"), two.map(quote));
        guess(format!(
            "joined {others} with another whose name looks the same, such as {one} and {other}"
        ));
    }
    let empty = read().filter(|(name, groups)| groups.is_empty() && !is_missing(name));
    let mut empty: Vec<_> = empty.map(|(name, _)| name).collect();
    empty.sort_unstable();
    if !empty.is_empty() {
        guess(format!("took {} for no risk group", list(empty)));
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
