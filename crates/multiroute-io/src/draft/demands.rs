//! Repeated demands add up, and so do reversed ones unless pairs are ordered, or each is a circuit of its own. Empty ones are dropped.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use multiroute_graph::{Instance, NodeId, Pair};

use super::RouteLimits;
use super::store::push;
use crate::error::{Fault, Parsed};
use crate::limits::check_room;
use crate::notes::Notes;
use crate::words::count;

/// What a pair asks for.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub(crate) amount: f64,
    pub(crate) routes: Option<u16>,
    pub(crate) limits: RouteLimits,
}

impl From<f64> for Demand {
    fn from(amount: f64) -> Self {
        Self {
            amount,
            routes: None,
            limits: RouteLimits::default(),
        }
    }
}

impl From<&Pair> for Demand {
    fn from(pair: &Pair) -> Self {
        Self {
            amount: pair.demand,
            routes: pair.routes.map(|routes| routes as u16),
            limits: pair.limits.into(),
        }
    }
}

/// Pairs with their demands, in order of first mention.
#[derive(Default)]
pub(crate) struct Demands {
    pub(crate) ordered: bool,
    /// Whether demands of the same pair stay apart.
    pub(crate) separate: bool,
    /// How many routes a pair needs that names no number.
    pub(crate) default_routes: usize,
    pairs: Vec<([u32; 2], Demand)>,
    by_ends: HashMap<[u32; 2], u32>,
    repeated: usize,
    /// How many demands were added to one with other limits.
    tightened: usize,
    zero: usize,
    to_itself: usize,
}

impl Demands {
    pub(crate) fn new(ordered: bool, separate: bool) -> Self {
        Self {
            ordered,
            separate,
            ..Self::default()
        }
    }

    fn key(&self, [source, target]: [u32; 2]) -> [u32; 2] {
        if self.ordered || source < target {
            [source, target]
        } else {
            [target, source]
        }
    }

    pub(crate) fn add(&mut self, ends: [u32; 2], demand: Demand) -> Parsed<()> {
        if demand.amount == 0.0 {
            self.zero += 1;
        } else if ends[0] == ends[1] {
            self.to_itself += 1;
        } else {
            self.repeated += usize::from(self.join(ends, demand)?);
        }
        Ok(())
    }

    /// Adds the demand to its pair, and says whether that was known. The larger number of routes holds,
    /// and the tighter limits.
    pub(crate) fn join(&mut self, ends: [u32; 2], demand: Demand) -> Parsed<bool> {
        self.by_ends.try_reserve(1)?;
        match self.by_ends.entry(self.key(ends)) {
            Entry::Occupied(_) if self.separate => self.add_as_listed(ends, demand).map(|()| false),
            Entry::Occupied(known) => {
                let known = &mut self.pairs[*known.get() as usize].1;
                known.amount += demand.amount;
                self.tightened += usize::from(known.limits != demand.limits);
                known.limits = known.limits.and(demand.limits);
                let needed = |routes: Option<u16>| routes.map_or(self.default_routes, usize::from);
                if needed(demand.routes) > needed(known.routes) {
                    known.routes = demand.routes;
                }
                Ok(true)
            }
            Entry::Vacant(new) => {
                check_room(self.pairs.len(), "pairs")?;
                new.insert(self.pairs.len() as u32);
                push(&mut self.pairs, (ends, demand)).map(|()| false)
            }
        }
    }

    /// Takes a pair exactly as it is listed, as multiroute's own files ask.
    pub(crate) fn add_as_listed(&mut self, ends: [u32; 2], demand: Demand) -> Parsed<()> {
        if ends[0] == ends[1] {
            return Err(Fault::new(
                "both ends of this pair are the same node",
                "name two different nodes, or remove the pair",
            ));
        }
        check_room(self.pairs.len(), "pairs")?;
        push(&mut self.pairs, (ends, demand))
    }

    /// Adds a pair with demand 1, unless [`Demands::add`] has taken it. It is not remembered.
    pub(crate) fn fill(&mut self, ends: [u32; 2]) -> Parsed<()> {
        if self.by_ends.contains_key(&self.key(ends)) {
            return Ok(());
        }
        self.add_as_listed(ends, 1.0.into())
    }

    pub(crate) fn finish(self, notes: &mut Notes) -> Vec<([u32; 2], Demand)> {
        if self.repeated > 0 {
            let kind = if self.ordered {
                "repeated demand"
            } else {
                "repeated or reversed demand"
            };
            let demands = count(self.repeated, kind);
            notes.push(format!("added {demands} to the same pair's first"));
        }
        if self.tightened > 0 {
            let demands = count(self.tightened, "demand");
            notes.guess(format!("added {demands} to one of the same pair with other limits: the tighter limits hold for their sum"));
        }
        if self.zero > 0 {
            notes.push(format!("dropped {}", count(self.zero, "zero demand")));
        }
        if self.to_itself > 0 {
            let demands = count(self.to_itself, "demand");
            notes.push(format!("dropped {demands} from a node to itself"));
        }
        self.pairs
    }
}

/// Gives the pairs to an instance, in which `id` finds their nodes.
pub(crate) fn add_to(
    instance: &mut Instance,
    pairs: Vec<([u32; 2], Demand)>,
    id: impl Fn(u32) -> NodeId,
) -> Parsed<()> {
    for ([source, target], demand) in pairs {
        let pair = instance.add_pair(id(source), id(target), demand.amount)?;
        if let Some(routes) = demand.routes {
            instance.set_pair_routes(pair, routes.into())?;
        }
        instance.set_pair_limits(pair, demand.limits.into())?;
    }
    Ok(())
}
