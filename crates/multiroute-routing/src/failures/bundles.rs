//! The damage of an outage under any rule, from one stored bundle for each pair.
//!
//! **Method.** A pair keeps its routes while nothing on its bundle fails, and stays exposed while the edges
//! that its last cut needed stay closed. Only the other pairs get a flow. The demand of the bundles that touch
//! an element is its *load*, and a set of further failures adds no more than their loads together.
//!
//! **Complexity.** A look at each bundle, and O(h·m) for each pair in doubt.

use std::sync::Arc;

use multiroute_graph::Control;
use rayon::prelude::*;

use super::outage::Outage;
use super::scenario::{Demand, Scenario, Weight};

/// The fewest flows of a parallel job, which make up for allocating its work space.
const JOB: usize = 32;

/// What was last found out about a pair.
#[derive(Clone)]
enum Fate {
    /// It has its routes unless one of these candidates fails.
    Kept(Arc<[u32]>),
    /// It lacks them unless one of these edges opens.
    Lost(Arc<[u32]>),
}

/// For each demand, its fate.
#[derive(Clone)]
pub(super) struct Bundles(Vec<Fate>);

impl Bundles {
    /// `None` if the control stops it.
    pub(super) fn new(scenario: &Scenario, control: &Control) -> Option<Self> {
        let demands = scenario.demands.par_iter().with_min_len(JOB);
        let fates = demands.map_init(|| Outage::new(scenario, control), test);
        fates.collect::<Option<_>>().map(Self)
    }

    /// The weight that is sure to be exposed, and the demands in doubt.
    fn doubts(&self, outage: &mut Outage) -> Option<(Weight, Vec<usize>)> {
        outage.go_on()?;
        let (mut lost, mut doubtful, mut looks) = (0, Vec::new(), 0);
        for (at, fate) in self.0.iter().enumerate() {
            let (Fate::Kept(list) | Fate::Lost(list)) = fate;
            let mut list = list.iter().map(|&entry| entry as usize);
            looks += 4 + list.len();
            match fate {
                Fate::Kept(_) if !list.any(|candidate| outage.has_failed[candidate]) => {}
                Fate::Lost(_) if list.all(|edge| outage.closures[edge] > 0) => {
                    lost += outage.scenario.demands[at].weight;
                }
                _ => doubtful.push(at),
            }
        }
        outage.work.add(looks / 4);
        Some((lost, doubtful))
    }

    /// The damage. It brings the fates up to date.
    pub(super) fn survey(&mut self, outage: &mut Outage) -> Option<Weight> {
        let (mut lost, doubtful) = self.doubts(outage)?;
        for at in doubtful {
            let demand = &outage.scenario.demands[at];
            self.0[at] = test(outage, demand)?;
            if let Fate::Lost(_) = self.0[at] {
                lost += demand.weight;
            }
        }
        Some(lost)
    }

    /// The damage if that is above the floor, and otherwise some weight that is not.
    pub(super) fn probe(&self, outage: &mut Outage, floor: Weight) -> Option<Weight> {
        let (lost, doubtful) = self.doubts(outage)?;
        let demands = doubtful.iter().map(|&at| &outage.scenario.demands[at]);
        let demands = Vec::from_iter(demands);
        let mut most = lost + demands.iter().map(|own| own.weight).sum::<Weight>();
        for demand in demands {
            if most <= floor {
                break;
            }
            outage.go_on()?;
            if outage.count(demand.ends, demand.routes) == demand.routes {
                most -= demand.weight;
            }
        }
        Some(most)
    }

    /// The load of each candidate.
    pub(super) fn loads(&mut self, outage: &mut Outage) -> Option<Vec<Weight>> {
        self.survey(outage)?;
        let mut loads = vec![0; outage.has_failed.len()];
        for (fate, demand) in self.0.iter().zip(&outage.scenario.demands) {
            if let Fate::Kept(touched) = fate {
                for &candidate in touched.iter() {
                    loads[candidate as usize] += demand.weight;
                }
                outage.work.add(2 + touched.len() / 2);
            }
        }
        Some(loads)
    }
}

fn test(outage: &mut Outage, demand: &Demand) -> Option<Fate> {
    outage.go_on()?;
    let (scenario, closures) = (outage.scenario, &outage.closures);
    let found = (outage.counter).separate(demand.ends, demand.routes, |edge| {
        closures[edge.index()] == 0
    });
    let fate = if let Some(cut) = found {
        let graph = scenario.view.graph();
        let edges = cut.side.iter().flat_map(|&node| graph.neighbours(node));
        let closed = edges.filter(|(edge, _)| closures[edge.index()] > 0);
        Fate::Lost(closed.map(|(edge, _)| edge.index() as u32).collect())
    } else {
        let takers = (outage.counter.used()).flat_map(|edge| &scenario.takers[edge.index()]);
        let mut touched = Vec::from_iter(takers.copied());
        touched.sort_unstable();
        touched.dedup();
        outage.work.add(30 + 4 * touched.len());
        Fate::Kept(touched.into())
    };
    outage.work.add(outage.counter.take_work());
    Some(fate)
}
