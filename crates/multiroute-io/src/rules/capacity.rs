//! Which column or attribute is the capacity, and what an edge without one gets.
//!
//! The attribute is the same for the whole file: the best-ranked one that any edge has. Each link
//! keeps only its own best offer, so one pass is enough, and a bad value is an error only if its
//! attribute wins.

use std::collections::BTreeMap;

use super::names::heading;
use super::{Link, Nodes, number};
use crate::error::{Fault, Parsed};
use crate::words::{count, list, quote};
use crate::{Capacity, ReadOptions};

/// The usual names, the preferred one first.
const USUAL: &[&str] = &[
    "capacity",
    "cap",
    "bandwidth",
    "bw",
    "s_nom",
    LINK_SPEED,
    "weight",
];

/// The Internet Topology Zoo gives this for only some links of most networks.
const LINK_SPEED: &str = "LinkSpeedRaw";

/// How many other attributes are remembered for messages.
const REMEMBERED: usize = 12;

/// The place of `key` among `names`, doubled, plus 1 if it matches only as a [`heading`].
pub(crate) fn rank_among(names: &[&str], key: &str) -> Option<u8> {
    (0..).zip(names).find_map(|(place, name)| {
        if name.eq_ignore_ascii_case(key) {
            Some(2 * place)
        } else {
            let alike = heading(name).next().is_some() && heading(name).eq(heading(key));
            alike.then_some(2 * place + 1)
        }
    })
}

pub(crate) struct CapacityRule {
    choice: Option<Capacity>,
    default: Option<f64>,
    /// In multiroute's own JSON only `capacity` counts, and it may be left out.
    pub(crate) own_format: bool,
    best: Option<(u8, String)>,
    first_faults: BTreeMap<u8, Fault>,
    seen: Vec<String>,
}

impl CapacityRule {
    pub(super) fn new(options: &ReadOptions) -> Self {
        Self {
            choice: options.capacity.clone(),
            default: options.default_capacity,
            own_format: false,
            best: None,
            first_faults: BTreeMap::new(),
            seen: Vec::new(),
        }
    }

    pub(crate) fn choice(&self) -> Option<&Capacity> {
        self.choice.as_ref()
    }

    /// The best attribute so far, as the file spells it.
    pub(crate) fn best_name(&self) -> Option<&str> {
        self.best.as_ref().map(|(_, name)| name.as_str())
    }

    /// Records that the file has this attribute, and ranks it if it could be the capacity.
    pub(crate) fn observe(&mut self, key: &str) -> Option<u8> {
        let rank = match &self.choice {
            Some(Capacity::Unit) => return None,
            Some(Capacity::Named(name)) => rank_among(&[name], key),
            None if self.own_format => rank_among(&USUAL[..1], key),
            None => rank_among(USUAL, key),
        };
        if let Some(rank) = rank
            && self.best.as_ref().is_none_or(|(best, _)| rank < *best)
        {
            self.best = Some((rank, key.to_owned()));
        }
        if self.seen.len() < REMEMBERED && !key.is_empty() && !self.seen.iter().any(|k| k == key) {
            self.seen.push(key.to_owned());
        }
        rank
    }

    /// Takes one attribute of a link. A blank value is no value.
    pub(crate) fn offer(&mut self, link: &mut Link, key: &str, value: &str, at: usize) {
        if value.trim().is_empty() {
            return;
        }
        let Some(rank) = self.observe(key) else {
            return;
        };
        if link.rank.is_some_and(|held| held < rank) {
            return;
        }
        let parsed = number::amount(value, "capacity").and_then(|capacity| {
            if link.rank == Some(rank) && link.capacity != capacity {
                let message = format!("this edge has two values for {}", quote(key));
                return Err(Fault::new(message, "remove one of them"));
            }
            Ok(capacity)
        });
        link.rank = Some(rank);
        match parsed {
            Ok(capacity) => link.capacity = capacity,
            Err(fault) => _ = self.first_faults.entry(rank).or_insert(fault.at(at)),
        }
    }

    /// Gives every link its capacity.
    pub(super) fn settle(&mut self, links: &mut [Link], nodes: &Nodes) -> Parsed<Option<String>> {
        if self.choice == Some(Capacity::Unit) || links.is_empty() {
            return Ok(None);
        }
        let Some((rank, key)) = self.best.take() else {
            return self.settle_without_attribute(links).map(Some);
        };
        if let Some(fault) = self.first_faults.remove(&rank) {
            return Err(fault);
        }
        let lacks = |link: &Link| link.rank != Some(rank);
        let Some(first) = links.iter().find(|link| lacks(link)) else {
            let obvious = key.eq_ignore_ascii_case(USUAL[0]);
            return Ok((!obvious).then(|| {
                let edges = count(links.len(), "edge");
                format!("took the capacity of {edges} from {}", quote(&key))
            }));
        };
        let missing = links.iter().filter(|link| lacks(link)).count();
        let share = format!("{missing} of {}", count(links.len(), "edge"));
        let quoted = quote(&key);
        if let Some(default) = self.default.or(self.own_format.then_some(1.0)) {
            let lacking = links.iter_mut().filter(|link| lacks(link));
            lacking.for_each(|link| link.capacity = default);
            Ok(Some(format!(
                "gave capacity {default} to {share} without {quoted}"
            )))
        } else if self.choice.is_none() && key.eq_ignore_ascii_case(LINK_SPEED) {
            links.iter_mut().for_each(|link| link.capacity = 1.0);
            Ok(Some(format!(
                "{quoted} is missing on {share}: gave every edge capacity 1 (--default-capacity \
                 fills only the gaps)"
            )))
        } else {
            let [source, target] = first.ends.map(|node| quote(nodes.name(node)));
            let fault = Fault::new(
                format!(
                    "{quoted} is missing on {share}, such as the one from {source} to {target}"
                ),
                "fill it in, give such edges a value with --default-capacity X, or use --capacity unit",
            );
            Err(fault.at(first.at as usize))
        }
    }

    fn settle_without_attribute(&self, links: &mut [Link]) -> Parsed<String> {
        let others = list(&self.seen);
        if let Some(Capacity::Named(name)) = &self.choice {
            let help = if self.seen.is_empty() {
                "the edges have no attributes; leave --capacity out".to_owned()
            } else {
                format!("give --capacity one of {others}, or unit")
            };
            return Err(Fault::new(format!("no edge has {}", quote(name)), help));
        }
        let default = self.default.unwrap_or(1.0);
        links.iter_mut().for_each(|link| link.capacity = default);
        let edges = count(links.len(), "edge");
        let note = format!("found no capacities: gave capacity {default} to {edges}");
        Ok(if self.seen.is_empty() {
            note
        } else {
            format!("{note} (--capacity picks one of {others})")
        })
    }
}
