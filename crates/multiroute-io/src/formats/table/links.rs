//! Finds the links that a row of another table names: by a column `link`, or by their two ends.

use std::collections::HashMap;

use multiroute_graph::{EdgeId, Instance};

use super::ends::any_ends;
use super::rows::Row;
use crate::draft::LinkNames;
use crate::draft::likeness::LookAlikes;
use crate::draft::names::{Finder, unknown};
use crate::error::{Fault, Parsed};
use crate::guard::unguarded;
use crate::words::quote;

pub(super) const LINK: &[&str] = &["link", "link_id", "links", "edge", "edge_id"];

pub(super) struct LinkFinder<'a> {
    link: Option<usize>,
    ends: Option<[usize; 2]>,
    by_name: HashMap<&'a str, Vec<EdgeId>>,
    look_alikes: LookAlikes<'a>,
    by_ends: HashMap<[u32; 2], Vec<EdgeId>>,
}

impl<'a> LinkFinder<'a> {
    pub(super) fn new(
        header: &Row<'_>,
        separator: char,
        instance: &Instance,
        names: &'a LinkNames,
    ) -> Self {
        let (ends, by_name) = (any_ends(header, separator), names.index());
        let mut by_ends: HashMap<_, Vec<_>> = HashMap::new();
        for (position, edge) in instance
            .edges()
            .iter()
            .enumerate()
            .take_while(|_| ends.is_some())
        {
            let mut ends = [edge.source, edge.target].map(|node| node.index() as u32);
            ends.sort_unstable();
            by_ends.entry(ends).or_default().push(EdgeId::new(position));
        }
        Self {
            link: header.find(LINK),
            ends,
            look_alikes: LookAlikes::new(by_name.keys().copied()),
            by_name,
            by_ends,
        }
    }

    /// The columns that it reads.
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.link.into_iter().chain(self.ends.into_iter().flatten())
    }

    /// Nothing if the row names no link.
    pub(super) fn find(&self, row: &Row<'_>, nodes: &Finder<'_>) -> Parsed<Option<&Vec<EdgeId>>> {
        let cell =
            |column: Option<usize>| Some(unguarded(row.cell(column?))).filter(|c| !c.is_empty());
        let ends = [0, 1].map(|end| cell(self.ends.map(|ends| ends[end])));
        match (cell(self.link), ends) {
            (Some(link), _) => {
                let alike = || self.by_name.get(self.look_alikes.only(link)?);
                let found = self.by_name.get(link).or_else(alike);
                found.map(Some).ok_or_else(|| self.unknown(link))
            }
            (None, [Some(source), Some(target)]) => {
                let mut ends = [nodes.find(source)?, nodes.find(target)?];
                ends.sort_unstable();
                self.by_ends.get(&ends).map(Some).ok_or_else(|| {
                    let message = format!("no link joins {} and {}", quote(source), quote(target));
                    Fault::new(message, "correct or remove the row")
                })
            }
            (None, _) => Ok(None),
        }
    }

    /// Whether the row has anything in those columns.
    pub(super) fn is_mentioned(&self, row: &Row<'_>) -> bool {
        self.columns().any(|column| !row.cell(column).is_empty())
    }

    fn unknown(&self, name: &str) -> Fault {
        let fault = unknown("link", name, self.by_name.keys().copied());
        if self.by_name.is_empty() {
            fault.with_help("the links have no names; give their ends in columns source and target")
        } else {
            fault
        }
    }
}
