//! What a file lists, and the conventions that make an instance of it in every format.
//!
//! A parser only reports what its file lists, into a [`Draft`]. Capacities, opposite arcs, loops,
//! repeated demands and the limits are settled here. The draft is much smaller than an instance,
//! so a file past a limit is refused before much memory is spent.

mod arcs;
mod attributes;
pub(crate) mod demands;
mod distance;
pub(crate) mod filter;
pub(crate) mod finish;
pub(crate) mod headings;
pub(crate) mod likeness;
pub(crate) mod matching;
pub(crate) mod names;
mod nodes;
pub(crate) mod number;
pub(crate) mod offers;
mod record;
pub(crate) mod risk_names;
mod risks;
mod route_limits;
mod store;
pub(crate) mod units;
mod zones;

use multiroute_graph::Disjoint;

use crate::ReadOptions;
use crate::error::{At, Parsed};
use crate::limits::check_room;
use crate::notes::Notes;
use attributes::Attributes;
pub(crate) use demands::{Demand, Demands};

use likeness::unfloated;
use names::Naming;
pub(crate) use nodes::{Coordinates, NodeDetails, Nodes};
pub(crate) use record::{Record, Role, Stated};
pub(crate) use risks::{LinkNames, RiskList};
pub(crate) use route_limits::{Limited, RouteLimits};
use store::{Texts, push};

pub(crate) struct Draft {
    pub(crate) options: ReadOptions,
    pub(crate) nodes: Nodes,
    pub(crate) records: Vec<Record>,
    pub(crate) link_names: Texts,
    pub(crate) identity: matching::Identity,
    pub(crate) demands: Demands,
    pub(crate) attributes: Attributes,
    pub(crate) notes: Notes,
    /// multiroute's own files keep their loops, so that edges keep their positions.
    pub(crate) keep_loops: bool,
    /// The nodes at which trips start and end, and which the caller may bar from transit.
    pub(crate) zones: Vec<u32>,
    zone_members: zones::Members,
    pub(crate) naming: Naming,
    /// The table of links has the columns of GMNS.
    pub(crate) is_gmns: bool,
    pub(crate) own: OwnRules,
    /// The file's list of pairs has more than ends and demands, so it may be asked for again.
    pub(crate) pairs_have_columns: bool,
    /// What is said about those columns, until it is.
    pub(crate) pair_notes: Notes,
}

/// The rules that a file in multiroute's own format states for the whole network.
#[derive(Default)]
pub(crate) struct OwnRules {
    pub(crate) disjoint: Disjoint,
    pub(crate) no_transit: Vec<u32>,
    pub(crate) metric_name: Option<String>,
    pub(crate) risks: RiskList,
    pub(crate) limits: RouteLimits,
    /// SNDlib's modules are among these if they are asked for.
    pub(crate) offers: offers::Offers,
}

impl Draft {
    pub(crate) fn new(options: &ReadOptions) -> Parsed<Self> {
        Ok(Self {
            options: options.clone(),
            nodes: Nodes::default(),
            records: Vec::new(),
            link_names: Texts::default(),
            identity: matching::Identity::default(),
            demands: Demands::new(options.directions.is_some(), options.separate_demands),
            attributes: Attributes::new(options)?,
            notes: Notes::default(),
            keep_loops: false,
            zones: Vec::new(),
            own: OwnRules::default(),
            pairs_have_columns: false,
            pair_notes: Notes::default(),
            zone_members: zones::Members::new(),
            naming: Naming::default(),
            is_gmns: false,
        })
    }

    /// The record at this offset in the file, which must be the next to be added.
    pub(crate) fn record(&self, direction: Stated, at: usize) -> Record {
        Record::new(
            direction,
            self.records.len(),
            at,
            self.attributes.filter.blank(),
        )
    }

    pub(crate) fn mention(&mut self, [source, target]: [&str; 2], at: usize) -> Parsed<[u32; 2]> {
        Ok([
            self.nodes.mention(source, at)?,
            self.nodes.mention(target, at)?,
        ])
    }

    pub(crate) fn add_record(&mut self, ends: [&str; 2], mut record: Record) -> Parsed<()> {
        let at = record.at as usize;
        check_room(self.records.len(), "edges").at(at)?;
        record.ends = self.mention(ends, at)?;
        push(&mut self.records, record)
    }

    /// Says that a node lies in a zone, or in none if its id is empty.
    pub(crate) fn add_to_zone(&mut self, node: u32, zone: &str, is_centroid: bool) {
        self.zones.extend(is_centroid.then_some(node));
        if !zone.is_empty() {
            let zone = unfloated(zone).unwrap_or(zone).to_owned();
            self.zone_members
                .entry(zone)
                .or_default()
                .push((is_centroid, node));
        }
    }

    pub(crate) fn add_demand(
        &mut self,
        ends: [&str; 2],
        demand: impl Into<Demand>,
        at: usize,
    ) -> Parsed<()> {
        let ends = self.mention(ends, at)?;
        self.demands.add(ends, demand.into()).at(at)
    }
}
