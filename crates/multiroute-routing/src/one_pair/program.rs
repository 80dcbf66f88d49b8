//! Both sides of a program for one pair: the bundles of its capped flow, and the lengths of its last cuts.
//!
//! A bundle of j paths crosses a border j times, and at least j − a times on a paid way if a ways are
//! capped. So the paid ways get the length 1 / (h − a). For (1) two borders are mixed so that a is h − 1.

use multiroute_graph::{Bundle, Control, ExactSum, PairId, Relaxation, Stop};

use super::caps::{CapSearch, Restriction};
use super::decomposition::Decomposition;
use super::pair_network::{Border, PairNetwork};
use super::short_flow::{Flow, send};
use crate::network::Network;

/// The percentage of the time left that each step may use. The last leaves the time to check its bundles.
const STEP_SHARE: u8 = 60;
/// Bundles with more edges than this together are worth giving up the gap for: they fill 16 MiB.
const LARGE: usize = 1 << 22;
/// An amount that is this many bits below the total is what remains of nearly equal capacities.
const DUST_BITS: u32 = 50;

/// What a packing of bundles tries to achieve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// The dual of (1): the largest total surplus.
    FractionalCut,
    /// (7): the largest flow.
    Flow,
    /// The dual of (11): the largest share of every demand.
    Concurrent,
    /// The largest flow within the demands.
    Capped,
}

/// Both sides of a program for one pair. They hold in exact arithmetic.
#[derive(Debug)]
pub struct PairSolution {
    /// The interval around the optimum that they prove.
    pub relaxation: Relaxation,
    /// The packing side.
    pub bundles: Vec<Bundle>,
    /// The covering side, by channel.
    pub lengths: Vec<f64>,
    /// A length that keeps any bundle off an edge of capacity zero.
    pub barrier: f64,
    /// Why the run ended short of the gap, if it was stopped.
    pub stopped: Option<Stop>,
}

/// Solves a program, if the network has one commodity and needs no search of cases. With `short`, the
/// bundles have little metric.
pub fn solve_one_pair(
    whole: &Network,
    objective: Objective,
    short: bool,
    gap: f64,
    control: &Control,
) -> Option<PairSolution> {
    let [commodity] = whole.commodities[..] else {
        return None;
    };
    (!whole.needs_cases()).then_some(())?;
    let (pair, capacities) = (&whole.instance[commodity.pair], &whole.reduction.capacities);
    // The most that is wanted, what a bundle's length is multiplied by to be at least 1, and what a unit
    // on a bundle counts for.
    let (most, weight, factor) = match objective {
        Objective::FractionalCut => (f64::INFINITY, 1.0, 1.0),
        Objective::Flow => (f64::INFINITY, 1.0, commodity.routes as f64),
        Objective::Concurrent => (f64::INFINITY, pair.demand, 1.0),
        Objective::Capped => (pair.demand, 1.0, 1.0),
    };
    let weight = ExactSum::from(weight);
    let length = |crossings: i128| ExactSum::from(1.0).divide_up(&weight.times(crossings as f64));
    let (mut lengths, mut upper) = (vec![0.0; capacities.len()], ExactSum::new());
    let (mut bundles, mut stopped) = (Vec::new(), None);

    if let Some(network) = PairNetwork::new(&whole.reduction, pair, commodity.routes, most) {
        let step_control = control.share(STEP_SHARE);
        let mut search = CapSearch::new(&network, &step_control);
        let (cap, limit) = if objective == Objective::FractionalCut {
            control.report("solving the relaxation", None, None);
            let cap;
            (cap, lengths) = fractional_cut(&network, &mut search);
            (cap, search.cheapest.cost + (network.routes - 1) * cap)
        } else {
            control.report("routing the flow", None, None);
            let (cap, border) = search.largest(network.units(most));
            match border {
                Some(border) => {
                    lengths = on_border(&network, &border, length(network.routes - border.capped));
                }
                None => upper.add(most),
            }
            (cap, network.routes * cap)
        };
        let mut packer = Packer {
            network: &network,
            limit,
            short,
            control,
            stopped: search.stopped,
        };
        bundles = packer.pack(commodity.pair, cap, gap);
        stopped = packer.stopped;
    }

    for (&capacity, &length) in capacities.iter().zip(&lengths) {
        upper.add_product(capacity, length);
    }
    let mut lower = ExactSum::new();
    for bundle in &bundles {
        let surplus = bundle.paths.len() + 1 - commodity.routes;
        lower.add_product(bundle.amount, surplus as f64);
    }
    let [lower, upper] = [lower, upper].map(|side| side.times(factor));
    let relaxation = Relaxation::new(lower.divide_down(&weight), upper.round_up());
    Some(PairSolution {
        relaxation,
        bundles,
        lengths,
        barrier: length(1),
        stopped: stopped.filter(|_| relaxation.gap() > gap / (1.0 + gap)),
    })
}

/// For each channel, this length if the border pays for it, and otherwise 0.
fn on_border(network: &PairNetwork, border: &Border, length: f64) -> Vec<f64> {
    let mut lengths = vec![0.0; network.reduction.capacities.len()];
    border.paid.iter().for_each(|&at| lengths[at] = length);
    lengths
}

/// The cap and the lengths of (1).
fn fractional_cut(network: &PairNetwork, search: &mut CapSearch) -> (i128, Vec<f64>) {
    /// Shares in so many parts add up to 1 exactly in floating point.
    const WHOLE: i128 = 1 << 52;
    let peak = search.highest(&Restriction::default(), None, 0);
    let whole = on_border(network, &search.cheapest, 1.0);
    let mixed = peak.rising.zip(peak.falling).map(|((up, _), down)| {
        let share = WHOLE * (network.routes - 1 - down.capped) / (up.capped - down.capped);
        let share = share as f64 / WHOLE as f64;
        let (up, down) = (
            on_border(network, &up, share),
            on_border(network, &down, 1.0 - share),
        );
        Vec::from_iter(up.iter().zip(down).map(|(up, down)| up + down))
    });
    let volume = |lengths: &[f64]| -> f64 {
        let channels = network.reduction.capacities.iter().zip(lengths);
        channels.map(|(capacity, length)| capacity * length).sum()
    };
    let is_met = peak.bound.value >= search.cheapest.cost;
    let cheaper = mixed.filter(|mixed| !is_met && volume(mixed) < volume(&whole));
    (peak.bound.cap, cheaper.unwrap_or(whole))
}

/// Turns a cap into bundles.
struct Packer<'a> {
    network: &'a PairNetwork<'a>,
    /// No more needs to flow.
    limit: i128,
    short: bool,
    control: &'a Control,
    stopped: Option<Stop>,
}

impl<'a> Packer<'a> {
    fn pack(&mut self, pair: PairId, mut cap: i128, gap: f64) -> Vec<Bundle> {
        let network = self.network;
        let mut flow = self.flow(cap, 1);
        // A stopped run still gets one wide bundle, which takes h searches.
        if self.stopped.is_some() && self.worth(&flow, cap) < network.width {
            cap = network.width;
            let wide = network.changed(|capacity| if capacity < cap { 0 } else { cap });
            flow = send(network, &wide, network.routes * cap, false, &Control::new());
        }
        let worth = self.worth(&flow, cap);
        let (mut source, mut bundles) = (Decomposition::new(network, flow, cap), Vec::new());
        let (mut size, control) = (0, self.control.share(STEP_SHARE));
        while let Some((paths, amount)) = source.next() {
            if amount <= worth >> DUST_BITS {
                continue;
            }
            let (paths, was_small) = (network.expand(&paths), size <= LARGE);
            size += paths.iter().map(Vec::len).sum::<usize>();
            bundles.push(Bundle::new(pair, network.value(amount), paths));
            if let Some(stop) = control.stop() {
                self.stopped = Some(stop);
                break;
            }
            if was_small
                && size > LARGE
                && let Some(fewer) = self.coarser(cap, worth, gap, source.support)
            {
                (source, bundles) = (fewer, Vec::new());
            }
        }
        bundles
    }

    /// The flow under a cap, with all capacities rounded down to a multiple of `step`.
    fn flow(&mut self, cap: i128, step: i128) -> Flow {
        let whole = |amount: i128| amount & !(step - 1);
        let capacities = self.network.changed(|capacity| whole(capacity.min(cap)));
        let limit = whole(self.limit - (self.network.routes - 1) * (cap - whole(cap)));
        let control = self.control.share(STEP_SHARE);
        let flow = send(self.network, &capacities, limit, self.short, &control);
        self.stopped = flow.stopped.or(self.stopped);
        flow
    }

    /// What the bundles of a flow earn.
    fn worth(&self, flow: &Flow, cap: i128) -> i128 {
        flow.value - (self.network.routes - 1) * cap
    }

    /// Far fewer bundles than the `support` has edges, if some are within the gap of `worth`. Amounts
    /// that are multiples of a step make at most cap / step bundles.
    fn coarser(
        &mut self,
        cap: i128,
        worth: i128,
        gap: f64,
        support: usize,
    ) -> Option<Decomposition<'a>> {
        let allowed = (0.9 * gap / (1.0 + gap) * worth as f64) as i128;
        let mut step = 1 << allowed.min(cap).checked_ilog2()?;
        while step > 1 && cap.min(worth) / step < support as i128 / 4 && self.stopped.is_none() {
            let (flow, cap) = (self.flow(cap, step), cap & !(step - 1));
            if self.worth(&flow, cap) >= worth - allowed {
                return Some(Decomposition::new(self.network, flow, cap));
            }
            step /= 2;
        }
        None
    }
}
