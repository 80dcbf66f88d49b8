//! What is left of the network while some elements have failed, and the count of the steps spent on that.

use std::sync::atomic::{AtomicU64, Ordering};

use multiroute_graph::{Control, Element};

use super::demands::Demands;
use crate::exact::Dyadic;
use crate::search::adjacency::Adjacency;
use crate::search::split::SplitNetwork;

/// The steps between two looks at the shared count and the clock.
const BATCH: u64 = 100_000;
/// Settling all pairs anew takes about so many passes over the network and the pairs for each route.
const PASSES: usize = 20;

/// The steps that one check may take on all its threads together.
pub(crate) struct Allowance {
    most: u64,
    spent: AtomicU64,
    control: Control,
}

impl Allowance {
    pub(crate) fn new(most: u64, control: Control) -> Self {
        Self {
            most,
            spent: AtomicU64::new(0),
            control,
        }
    }

    pub(super) fn is_overdrawn(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > self.most
    }
}

/// The allowance has ended.
pub(super) struct Spent;

/// Counts one thread's steps.
pub(super) struct StepCounter<'a> {
    allowance: &'a Allowance,
    unreported: u64,
}

impl StepCounter<'_> {
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.unreported += steps as u64;
        if self.unreported < BATCH {
            return Ok(());
        }
        self.report();
        match self.allowance.is_overdrawn() || self.allowance.control.stop().is_some() {
            true => Err(Spent),
            false => Ok(()),
        }
    }

    fn report(&mut self) {
        let steps = std::mem::take(&mut self.unreported);
        self.allowance.spent.fetch_add(steps, Ordering::Relaxed);
    }
}

/// With every step reported, the total does not depend on the threads.
impl Drop for StepCounter<'_> {
    fn drop(&mut self) {
        self.report();
    }
}

pub(super) struct Outage<'a> {
    demanded: &'a Demands<'a>,
    pub(super) rest: Adjacency,
    /// For each edge, how many failed elements take it along.
    closures: Vec<u32>,
    pub(super) counter: StepCounter<'a>,
}

impl<'a> Outage<'a> {
    pub(super) fn new(demanded: &'a Demands, allowance: &'a Allowance) -> Self {
        let rest = demanded.network.adjacency.clone();
        Self {
            demanded,
            closures: vec![0; rest.edge_count()],
            rest,
            counter: StepCounter {
                allowance,
                unreported: 0,
            },
        }
    }

    pub(super) fn is_closed(&self, edge: usize) -> bool {
        self.closures[edge] > 0
    }

    pub(super) fn close(&mut self, edges: &[usize]) {
        for &edge in edges {
            self.closures[edge] += 1;
            self.rest.set_open(edge, [false; 2]);
        }
    }

    pub(super) fn reopen(&mut self, edges: &[usize]) {
        let whole = &self.demanded.network.adjacency;
        for &edge in edges {
            self.closures[edge] -= 1;
            if self.closures[edge] == 0 {
                let ways = [2 * edge, 2 * edge + 1];
                self.rest.set_open(edge, ways.map(|way| whole.is_open(way)));
            }
        }
    }

    /// The demand that these elements expose if no others have failed. The outage must be empty.
    pub(super) fn exposed_by(&mut self, set: &[Element]) -> Result<Dyadic, Spent> {
        let (demanded, given) = (self.demanded, self.demanded.given);
        let edges = Vec::from_iter(set.iter().flat_map(|&own| demanded.edges(own)));
        self.close(&edges);
        let (demand, steps) = if demanded.has_classes && demanded.is_exact {
            let (weight, steps) = demanded.exposed(&self.rest);
            (demanded.grid.value(weight.into()), steps)
        } else {
            let rest = SplitNetwork::of_instance(given.instance, |link| !self.is_closed(link));
            let kept = given.have_routes(&rest, given.demands().map(|(pair, _)| pair));
            let lost = given.demands().filter(|(pair, _)| !kept[pair.index()]);
            (
                lost.map(|(_, demand)| Dyadic::of(demand)).sum(),
                PASSES * demanded.most_routes * (demanded.size() + kept.len()),
            )
        };
        self.reopen(&edges);
        self.counter.spend(steps + edges.len())?;
        Ok(demand)
    }

    /// Whether a set exposes less than its `demand` without any one of its members.
    pub(super) fn needs_all(&mut self, set: &[Element], demand: &Dyadic) -> Result<bool, Spent> {
        for place in 0..set.len() {
            if self.exposed_by(&[&set[..place], &set[place + 1..]].concat())? >= *demand {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
