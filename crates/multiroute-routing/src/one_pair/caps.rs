//! The search for the best cap.
//!
//! **Problem.** The maximum flow under a cap is concave in the cap, and the minimum cut at one cap gives
//! a line that touches it there and lies above it elsewhere.
//!
//! **Method.** Newton's, on those lines. Each minimum cut is also an h-route cut, once its h − 1 heaviest
//! ways stay, and the cheapest of these is kept.
//!
//! **Complexity.** The slopes are whole and no line comes twice: at most h + 1 maximum flows for the
//! largest flow, and in practice about five for the largest bound.

use std::cmp::Reverse;

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Control, FlowSearch, Stop};

use super::pair_network::{Border, PairNetwork, Way};
use crate::grid::Whole;

/// Some of the cuts: those that let certain ways stay, and certain others not.
#[derive(Default)]
pub(super) struct Restriction {
    pub(super) staying: Vec<Way>,
    pub(super) uncapped: Vec<Way>,
}

/// What every cut of a case costs at least, and the cap that shows it. The cap is a float.
#[derive(Clone, Copy, Default)]
pub(super) struct Bound {
    pub(super) value: i128,
    pub(super) cap: i128,
}

/// Where the search for a case's bound ended. Unless that is high enough or it was stopped, it has
/// both borders, and they meet at its cap.
pub(super) struct Peak {
    pub(super) bound: Bound,
    /// One with more capped ways than may stay, and the heaviest of those.
    pub(super) rising: Option<(Border, Way)>,
    /// One with fewer.
    pub(super) falling: Option<Border>,
}

pub(super) struct CapSearch<'a> {
    network: &'a PairNetwork<'a>,
    control: &'a Control,
    pub(super) flows: FlowSearch<'a, i128, ViewEdgeId>,
    /// The cheapest h-route cut so far.
    pub(super) cheapest: Border,
    pub(super) stopped: Option<Stop>,
}

impl<'a> CapSearch<'a> {
    pub(super) fn new(network: &'a PairNetwork, control: &'a Control) -> Self {
        Self {
            network,
            control,
            flows: FlowSearch::new(network.graph),
            cheapest: network.narrow.clone(),
            stopped: None,
        }
    }

    /// Kishimoto's method: the largest cap up to `most` under which h times as much flows, and the
    /// border that allows no more, unless `most` is reached. A stopped search has a larger cap.
    pub(super) fn largest(&mut self, most: i128) -> (i128, Option<Border>) {
        let (routes, narrow) = (self.network.routes, &self.network.narrow);
        let mut last = (narrow.cost < most).then(|| narrow.clone());
        let mut cap = narrow.cost.min(most);
        while let Ok(Some((border, _))) = self.try_cap(&Restriction::default(), cap, routes * cap) {
            cap = border.cost / (routes - border.capped);
            last = Some(border);
        }
        (cap, last)
    }

    /// Raises a bound that is `known` for a case, until it is within `slack` of the cheapest cut or can
    /// rise no more. Without any, the case holds all cuts and the bound is program (1).
    pub(super) fn highest(
        &mut self,
        case: &Restriction,
        known: Option<Bound>,
        slack: i128,
    ) -> Peak {
        let spare = self.network.routes - 1 - case.staying.len() as i128;
        let mut peak = Peak {
            bound: known.unwrap_or_default(),
            rising: None,
            falling: None,
        };
        let mut cap = match known {
            Some(known) if spare > 0 => known.cap,
            _ => float_above(self.cheapest.cost),
        };
        loop {
            let needed = self.cheapest.cost - slack + spare * cap;
            let Ok(short) = self.try_cap(case, cap, needed) else {
                return peak;
            };
            let flow = short.as_ref().map_or(needed, |(border, _)| border.at(cap));
            let (value, enough) = (flow - spare * cap, self.cheapest.cost - slack);
            if value > peak.bound.value {
                peak.bound = Bound { value, cap };
            }
            let rising = peak.rising.iter().map(|(border, _)| border);
            let is_new = rising.chain(&peak.falling).all(|old| old.at(cap) > flow);
            match short.filter(|_| is_new && peak.bound.value < enough) {
                Some((border, Some(way))) if border.capped > spare => {
                    peak.rising = Some((border, way));
                }
                // It has fewer than may stay. With just as many, it would be a cut that costs its bound.
                Some((border, _)) => peak.falling = Some(border),
                None => return peak,
            }
            cap = peak.next_cap(cap, spare, enough);
        }
    }

    /// The minimum cut under a cap with its heaviest capped way, unless the `needed` flow fits.
    fn try_cap(
        &mut self,
        case: &Restriction,
        cap: i128,
        needed: i128,
    ) -> Result<Option<(Border, Option<Way>)>, Stop> {
        let network = self.network;
        let mut capacities = network.changed(|capacity| capacity.min(cap));
        let [mut sources, mut targets] = network.ends.map(|end| vec![end]);
        for &way in &case.uncapped {
            capacities.as_flattened_mut()[way] = network.capacity(way);
        }
        for &way in &case.staying {
            capacities.as_flattened_mut()[way] = 0;
            let [start, end] = network.passage(way);
            sources.push(start);
            targets.push(end);
        }
        // The paths around a way that stays are short, so they go first.
        sources.reverse();
        let sent = self
            .flows
            .send(&capacities, [&sources, &targets], needed, self.control);
        if sent.inspect_err(|&stop| self.stopped = Some(stop))? == needed {
            return Ok(None);
        }
        let mut ways = network.ways_out(&self.flows.reach(&sources));
        ways.sort_by_key(|&way| Reverse(network.capacity(way)));
        let staying = (network.routes - 1) as usize;
        let cut = network.border(staying, ways.get(staying..).unwrap_or_default());
        if cut.cost < self.cheapest.cost {
            self.cheapest = cut;
        }
        ways.retain(|way| !case.staying.contains(way));
        let (capped, paid): (Vec<Way>, Vec<Way>) = ways
            .into_iter()
            .partition(|&way| capacities.as_flattened()[way] < network.capacity(way));
        let heaviest = capped.first().copied();
        Ok(Some((network.border(capped.len(), &paid), heaviest)))
    }
}

impl Peak {
    /// The nearest cap at which both borders allow `enough`, or else the one at which they allow most.
    fn next_cap(&self, cap: i128, spare: i128, enough: i128) -> i128 {
        let rising = self.rising.as_ref().map(|(border, _)| border);
        let least = rising.map_or(0, |border| {
            float_above((enough - border.cost - 1) / (border.capped - spare) + 1)
        });
        let most = self.falling.as_ref().map_or(i128::MAX, |border| {
            float_below((border.cost - enough) / (spare - border.capped))
        });
        match rising.zip(self.falling.as_ref()) {
            Some((up, down)) if least > most => {
                float_below((down.cost - up.cost) / (up.capped - down.capped))
            }
            _ => cap.clamp(least, most),
        }
    }
}

fn float_below(units: i128) -> i128 {
    i128::below(units.to_f64())
}

fn float_above(units: i128) -> i128 {
    match float_below(units) == units {
        true => units,
        false => i128::below(units.to_f64().next_up()),
    }
}
