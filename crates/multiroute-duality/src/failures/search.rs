//! Visits every set of elements within a budget that may expose more than some weight.
//!
//! **Method.** Each element has a *load*, so that a set adds no more to the damage than the sum of its loads.
//! The search branches on the elements with a load, in an order that it fixes first, and each branch leaves out
//! the elements before it. Loads come from one of two sources.
//!
//! - With few pairs or under rules, each pair has a bundle. An element's load is the weight of those that it
//!   touches, since the other pairs keep their routes.
//! - With classes, a load is the total weight. For the last failure and one route, a [`Forest`] gives less.
//!
//! A link is skipped if its ends keep h routes whatever else fails, as no cut that exposes a pair then holds it.
//!
//! **Guarantee.** It visits each set above the weight in which every member adds to the damage, and some others.
//!
//! **Complexity.** Exponential in the number of failures, and so held to an [`Allowance`].

use std::borrow::Cow;
use std::cmp::Reverse;

use dashu_int::UBig;
use multiroute_graph::Element;
use rayon::prelude::*;

use super::demands::Demands;
use super::harms::harms;
use super::outage::{Allowance, Outage, Spent};
use crate::Rejection;
use crate::search::augment::Augmenter;
use crate::search::forest::Forest;

/// The most failures that the search follows. It recurses once for each.
const DEEPEST: usize = 64;
/// Classes are used if trying all sets takes no more passes over the network and the pairs than make so many
/// steps, or if there are over so many demands for each node and link. Both are judgements, and change only the time.
const FEW_STEPS: f64 = 2e9;
const CROWDED: usize = 4;

/// Why a search ended early.
pub(super) enum End {
    Spent,
    Refuted(Rejection),
}

impl From<Spent> for End {
    fn from(_: Spent) -> Self {
        Self::Spent
    }
}

/// What is asked of a set, given ascending, that may be above the weight. It gets an empty outage to work with.
pub(super) type Judge<'a> = dyn Fn(&[Element], &mut Outage) -> Result<(), End> + Sync + 'a;

struct Candidate {
    element: Element,
    edges: Vec<usize>,
    cost: UBig,
}

pub(super) struct Search<'a> {
    demanded: &'a Demands<'a>,
    allowance: &'a Allowance,
    /// By rising cost.
    candidates: Vec<Candidate>,
    /// For each edge, the candidates that take it along.
    takers: Vec<Vec<u32>>,
    /// For each edge, its tail and head in each direction that has routes of its own. A loop has none.
    ways: Vec<Vec<[usize; 2]>>,
    only_links: bool,
    floor: u128,
    judge: &'a Judge<'a>,
}

/// The state of the pairs after some failures.
struct Level<'p> {
    exposed: u128,
    /// Without classes: each demand that keeps its routes, and the candidates that one bundle of it touches.
    bundles: Option<Vec<(usize, Cow<'p, [u32]>)>>,
    /// What is left of the budget, and the most candidates that fit into that.
    left: UBig,
    room: usize,
}

/// One thread's place in the search.
struct Walk<'a> {
    outage: Outage<'a>,
    /// An outage of nothing, for the judge.
    spare: Outage<'a>,
    failed: Vec<usize>,
    is_barred: Vec<bool>,
}

impl<'a> Search<'a> {
    /// Over these elements with their costs.
    pub(super) fn new(
        demanded: &'a Demands,
        allowance: &'a Allowance,
        elements: Vec<(Element, UBig)>,
        floor: u128,
        judge: &'a Judge,
    ) -> Self {
        let mut candidates =
            Vec::from_iter(elements.into_iter().map(|(element, cost)| Candidate {
                element,
                edges: demanded.edges(element),
                cost,
            }));
        let edges = demanded.network.adjacency.edges().into_iter();
        let is_symmetric = demanded.network.adjacency.is_symmetric();
        let ways = Vec::from_iter(edges.map(|([u, v], one_way)| match u == v {
            true => Vec::new(),
            false if one_way || is_symmetric => vec![[u, v]],
            false => vec![[u, v], [v, u]],
        }));
        candidates.retain(|own| own.edges.iter().any(|&edge| !ways[edge].is_empty()));
        candidates.sort_by(|first, second| first.cost.cmp(&second.cost));
        let mut takers = vec![Vec::new(); demanded.network.adjacency.edge_count()];
        for (at, candidate) in (0..).zip(&candidates) {
            (candidate.edges.iter()).for_each(|&edge| takers[edge].push(at));
        }
        Self {
            only_links: (candidates.iter()).all(|own| matches!(own.element, Element::Edge(_))),
            demanded,
            allowance,
            candidates,
            takers,
            ways,
            floor,
            judge,
        }
    }

    pub(super) fn run(&self, budget: UBig) -> Result<(), End> {
        let walk = || Walk {
            outage: Outage::new(self.demanded, self.allowance),
            spare: Outage::new(self.demanded, self.allowance),
            failed: Vec::new(),
            is_barred: vec![false; self.candidates.len()],
        };
        let mut first = walk();
        let room = self.room(&first, &budget);
        if self.floor >= self.demanded.total {
            return Ok(());
        } else if room > DEEPEST {
            return Err(End::Spent);
        }
        let all = (0..self.demanded.demands.len()).map(|demand| (demand, Cow::Borrowed(&[][..])));
        let before = Level {
            exposed: 0,
            bundles: (!self.suits_classes(room)).then(|| all.collect()),
            left: UBig::ZERO,
            room,
        };
        let root = self.level(&mut first, &before, budget, |_| true)?;
        let branches = self.branches(&mut first, &root)?;
        let branch = |walk: &mut Walk<'a>, place: usize| {
            let earlier = &branches[..if room > 1 { place + 1 } else { 0 }];
            earlier.iter().for_each(|&at| walk.is_barred[at] = true);
            self.branch(walk, &root, branches[place])?;
            earlier.iter().for_each(|&at| walk.is_barred[at] = false);
            Ok(())
        };
        // A walk that has ended early is of no more use, and all that it is asked after that comes later in order.
        let ends = (0..branches.len()).into_par_iter().map_init(walk, branch);
        ends.find_first(Result::is_err).unwrap_or(Ok(()))
    }

    fn suits_classes(&self, room: usize) -> bool {
        let Demands {
            demands, uniform, ..
        } = self.demanded;
        let (size, count) = (self.demanded.size(), self.candidates.len());
        let is_risk = |own: &&Candidate| matches!(own.element, Element::Risk(_));
        let lasts = match self.demanded.most_routes {
            1 => self.candidates.iter().filter(is_risk).count(),
            _ => count,
        };
        let all_but_last = (1..room).map(|size| (count + 1 - size) as f64 / size as f64);
        let sets = all_but_last.product::<f64>() * (1.0 + lasts as f64 / room.max(1) as f64);
        let pass = 2 * size + uniform.map_or(demands.len(), |_| 0);
        self.demanded.has_classes
            && (sets * pass as f64 <= FEW_STEPS || demands.len() > CROWDED * size)
    }

    /// The most candidates that are not barred and cost no more than this together.
    fn room(&self, walk: &Walk, left: &UBig) -> usize {
        let open = (self.candidates.iter().zip(&walk.is_barred)).filter(|(_, barred)| !**barred);
        let mut cost = UBig::ZERO;
        let fitting = open.take_while(|(candidate, _)| {
            cost += &candidate.cost;
            cost <= *left
        });
        fitting.count()
    }

    /// The level of the walk's outage. Of the bundles `before`, only those that `is_hit` need a flow.
    fn level<'p>(
        &self,
        walk: &mut Walk,
        before: &'p Level,
        left: UBig,
        is_hit: impl Fn(&[u32]) -> bool,
    ) -> Result<Level<'p>, Spent> {
        let mut level = Level {
            exposed: before.exposed,
            bundles: None,
            room: self.room(walk, &left),
            left,
        };
        let Outage { rest, counter, .. } = &mut walk.outage;
        let Some(bundles) = &before.bundles else {
            let steps;
            (level.exposed, steps) = self.demanded.exposed(rest);
            return counter.spend(steps).map(|()| level);
        };
        let (mut search, mut kept) = (Augmenter::new(rest), Vec::with_capacity(bundles.len()));
        for (at, touched) in bundles {
            let demand = &self.demanded.demands[*at];
            if !is_hit(touched) {
                kept.push((*at, Cow::Borrowed(&**touched)));
            } else if (search.small_cut(demand.ends, demand.routes, |_, _| false)).is_some() {
                level.exposed += demand.weight;
            } else {
                let takers = search.used().flat_map(|edge| &self.takers[edge]);
                let mut touched = Vec::from_iter(takers.copied());
                touched.sort_unstable();
                touched.dedup();
                kept.push((*at, Cow::Owned(touched)));
            }
            counter.spend(4 + search.take_steps())?;
        }
        level.bundles = Some(kept);
        counter.spend(self.demanded.size()).map(|()| level)
    }

    /// The weight that the last failure leaves exposed, or else some weight that is not above the floor.
    fn last(&self, walk: &mut Walk, before: &Level, failed: u32) -> Result<u128, Spent> {
        let Outage { rest, counter, .. } = &mut walk.outage;
        let Some(bundles) = &before.bundles else {
            let (exposed, steps) = self.demanded.exposed(rest);
            return counter.spend(steps).map(|()| exposed);
        };
        counter.spend(self.demanded.size() + 4 * bundles.len())?;
        let hit = (bundles.iter()).filter(|(_, touched)| touched.binary_search(&failed).is_ok());
        let hit = Vec::from_iter(hit.map(|(at, _)| &self.demanded.demands[*at]));
        let mut most = before.exposed + hit.iter().map(|own| own.weight).sum::<u128>();
        let mut search = Augmenter::new(rest);
        for demand in hit {
            if most <= self.floor {
                break;
            }
            if (search.small_cut(demand.ends, demand.routes, |_, _| false)).is_none() {
                most -= demand.weight;
            }
            counter.spend(search.take_steps())?;
        }
        Ok(most)
    }

    fn loads(&self, walk: &mut Walk, level: &Level) -> Result<Vec<u128>, Spent> {
        let (demanded, count) = (self.demanded, self.candidates.len());
        let (mut loads, mut steps) = (vec![demanded.total; count], count);
        if let Some(bundles) = &level.bundles {
            loads.fill(0);
            for (demand, touched) in bundles {
                let weight = demanded.demands[*demand].weight;
                touched.iter().for_each(|&at| loads[at as usize] += weight);
                steps += 1 + touched.len() / 2;
            }
        } else if demanded.most_routes == 1 && level.room == 1 {
            let ([at_link, at_node], taken) = harms(&Forest::new(&walk.outage.rest), demanded);
            steps += taken;
            for (load, candidate) in loads.iter_mut().zip(&self.candidates) {
                match candidate.element {
                    Element::Edge(link) => *load = at_link[link.index()],
                    Element::Node(node) => *load = at_node[node.index()],
                    _ => {}
                }
            }
        }
        walk.outage.counter.spend(steps).map(|()| loads)
    }

    /// Candidates of which each set that goes on from here to more than the floor holds one.
    fn branches(&self, walk: &mut Walk, level: &Level) -> Result<Vec<usize>, Spent> {
        if level.room == 0 || level.exposed == self.demanded.total {
            return Ok(Vec::new());
        }
        let loads = self.loads(walk, level)?;
        let is_open = |&at: &usize| {
            loads[at] > 0 && !walk.is_barred[at] && self.candidates[at].cost <= level.left
        };
        let mut open = Vec::from_iter((0..loads.len()).filter(is_open));
        open.sort_by_key(|&at| Reverse(loads[at]));
        let promises = |place: &usize| {
            let heaviest = open[*place..].iter().take(level.room);
            level.exposed + heaviest.map(|&at| loads[at]).sum::<u128>() > self.floor
        };
        let count = (0..open.len()).take_while(promises).count();
        open.truncate(count);
        Ok(open)
    }

    /// Whether the candidate adds nothing to any set of `room` more that it belongs to.
    fn is_idle(&self, walk: &mut Walk, candidate: &Candidate, room: usize) -> Result<bool, Spent> {
        if (candidate.edges.iter()).all(|&edge| walk.outage.is_closed(edge)) {
            return Ok(true);
        }
        if !matches!(candidate.element, Element::Edge(_)) || room > 1 && !self.only_links {
            return Ok(false);
        }
        let Outage { rest, counter, .. } = &mut walk.outage;
        let (mut search, enough) = (Augmenter::new(rest), self.demanded.most_routes + room);
        let mut ways = candidate.edges.iter().flat_map(|&edge| &self.ways[edge]);
        let is_idle = ways.all(|&ends| search.small_cut(ends, enough, |_, _| false).is_none());
        counter.spend(self.demanded.size() / 8 + search.take_steps())?;
        Ok(is_idle)
    }

    /// Fails one more candidate, which is barred unless it is the last, and visits all that follows.
    fn branch(&self, walk: &mut Walk, before: &Level, at: usize) -> Result<(), End> {
        let candidate = &self.candidates[at];
        if self.is_idle(walk, candidate, before.room)? {
            return Ok(());
        }
        walk.outage.close(&candidate.edges);
        walk.failed.push(at);
        if before.room == 1 {
            let exposed = self.last(walk, before, at as u32)?;
            self.visit(walk, before, exposed)?;
        } else {
            let is_hit = |touched: &[u32]| touched.binary_search(&(at as u32)).is_ok();
            let level = self.level(walk, before, &before.left - &candidate.cost, is_hit)?;
            self.visit(walk, before, level.exposed)?;
            let branches = self.branches(walk, &level)?;
            for &next in &branches {
                walk.is_barred[next] = true;
                self.branch(walk, &level, next)?;
            }
            branches.iter().for_each(|&at| walk.is_barred[at] = false);
        }
        walk.failed.pop();
        walk.outage.reopen(&candidate.edges);
        Ok(())
    }

    fn visit(&self, walk: &mut Walk, before: &Level, exposed: u128) -> Result<(), End> {
        if exposed <= self.floor.max(before.exposed) {
            return Ok(());
        }
        let mut set = Vec::from_iter(walk.failed.iter().map(|&at| self.candidates[at].element));
        set.sort_unstable();
        (self.judge)(&set, &mut walk.spare)
    }
}
