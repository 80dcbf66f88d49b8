//! Answers that can be ordered and provisioned: with modules, setup costs, or one bundle for each demand.
//!
//! **Method.** The linear program gives a start and guiding lengths for the search of `multiroute-routing`,
//! and a bound. For an upgrade, [rows at nodes](super::node_bound) raise that. Split traffic on a small instance
//! first has its modules filled by [dives](super::modules).
//!
//! **Guarantee.** Loads fit and the bound holds, both exactly. How near they come is not guaranteed.

use multiroute_graph::{Direction, Divisor, ExactSum, Instance, Relaxation};
use multiroute_routing::internal::{
    Capacities, Market, Network, Provisioning, Step, provision, scramble,
};

use super::crumbs;
use super::modules::{Dives, cost};
use super::node_bound::{MARGIN, NodeBound};
use super::node_rows::Goods;
use super::purchase::Purchase;
use crate::engine::goal::Goal;
use crate::engine::goal::capped::Capped;
use crate::engine::goal::serve::Serve;
use crate::engine::incumbent::Incumbent;
use crate::engine::optimise;
use crate::engine::task::{Packing, Task};
use crate::engine::witness::{cover_value, solution};
use crate::options::is_small;
use crate::{Error, Options, Solution};

/// The percentages of the time left that the linear program, the rows at nodes, the dives and the search may use. The rest is
/// for the check. A judgement: the search gains most from time.
pub(super) const LP_SHARE: u8 = 35;
const BOUND_SHARE: u8 = 30;
const DIVE_SHARE: u8 = 60;
const SEARCH_SHARE: u8 = 95;
/// Split traffic gets rounds of dives at this effort while they gain, up to so many, and the search gives up this
/// part of its own for them. Dives fill modules better, and the search is better at choosing the links to build.
const DIVE_ROUNDS: u64 = 5;
const DIVE_EFFORT: f64 = 0.75;
const DIVE_WEIGHT: f64 = 0.65;
/// With fewer demands times channels than this, the effort of the dives falls with the square of that.
const FULL_SIZE: f64 = 1500.0;
/// The weight of a channel's price beside its length in the guide, so that no detour is free. A judgement.
const PRICE_WEIGHT: f64 = 0.3;
/// The same for what fits, where lengths are at most 1.
const HOP_WEIGHT: f64 = 0.05;

/// Whether the cost of an upgrade is not in proportion to what it adds, beyond one size of module.
pub(super) fn has_steps(instance: &Instance) -> bool {
    let mut edges = instance.edges().iter();
    edges.any(|edge| {
        edge.offer().modules.is_some() || (edge.capacity == 0.0 && edge.offer().setup > 0.0)
    })
}

/// By channel, the least that a unit costs. A module that serves both directions counts half for each. Where
/// nothing is for sale, the price is one that makes any detour the cheaper.
pub(super) fn unit_prices(network: &Network) -> Vec<f64> {
    let reduction = &network.reduction;
    let price = |step: &Step| {
        let edge = &network.instance[step.edge];
        let Some(modules) = &edge.offer().modules else {
            return edge.unit_prices()[usize::from(step.reverse)];
        };
        let is_duplex = matches!(edge.direction, Direction::Duplex(_));
        let rates = modules.iter().map(|module| module.price / module.size);
        rates.fold(f64::INFINITY, f64::min) * (1.0 - MARGIN) / (1.0 + f64::from(is_duplex))
    };
    let prices: Vec<f64> = reduction.narrowest.iter().map(price).collect();
    let total: f64 = prices.iter().filter(|price| price.is_finite()).sum();
    let prohibitive = if total > 0.0 { 20.0 * total } else { 1.0 };
    prices.iter().map(|price| price.min(prohibitive)).collect()
}

/// The cheapest order that the search finds from the solved linear program.
pub(super) fn upgrade(
    goal: &Serve,
    mut best: Incumbent,
    growth: f64,
    module: Option<f64>,
    options: &Options,
) -> Result<Solution, Error> {
    let (task, network, control) = (&goal.task, goal.task.network, &options.control);
    let (instance, goods) = (network.instance, Goods::new(network.instance, module));
    let least_size = task.demands.iter().sum::<f64>() / Market::MOST_MODULES;
    if let Some(good) = (goods.all.iter()).find(|good| good.whole && good.size < least_size) {
        return Err(Error::TinyModule(good.size));
    }
    let market = Market::new(network, &task.demands, module);
    let mut start = Purchase::new(goal, best.packing.clone(), None).packing;
    let guide = guide(goal, &best.cover.lengths);

    let plain = (0.0 - cover_value(&best)).max(0.0);
    let (mut proof, scale) = (
        NodeBound::new(task, &goods, plain),
        market.order(&start, growth).1,
    );
    best.control = control.share(BOUND_SHARE);
    let raised = (scale > plain * (1.0 + 1e-9) && options.effort > 0.0)
        .then(|| rayon::scope(|_| proof.raise(goal, &mut best, scale, options.effort)));
    let bound = common_divisor(instance).round_up(proof.bound);
    let (mut cut_short, mut effort) = (best.control.stop(), options.effort);
    if !options.unsplit
        && is_small(instance)
        && effort > 0.0
        && goods.all.iter().any(|good| good.whole)
    {
        let size = (task.demands.len() * task.capacities.len()) as f64;
        let dives = Dives {
            goal,
            cover: &|excess| market.rungs(excess),
            bound,
            seed: options.seed,
            effort: DIVE_EFFORT * effort * (size / FULL_SIZE).powi(2).min(1.0),
            control: &control.share(DIVE_SHARE),
        };
        start = dive(dives, &market, start);
        (cut_short, effort) = (
            dives.control.stop().or(cut_short),
            (1.0 - DIVE_WEIGHT) * effort,
        );
    }
    let control = &control.share(SEARCH_SHARE);

    let settings = Provisioning {
        splits: !options.unsplit,
        may_leave_out: false,
        start: &start,
        guide: &guide,
        bound,
        seed: options.seed,
        effort,
        control,
    };
    let found = provision(&market, &settings, |left_out, cost| {
        let cost = (left_out == 0.0).then_some(cost);
        control.report("choosing what to order", cost, Some(bound));
    });
    let lacking = found
        .left_out
        .iter()
        .map(|&at| network.commodities[at].pair);
    if let Some(pair) = lacking.min() {
        return Err(Error::NoRoom(
            instance[pair].ends().map(|end| instance[end].name.clone()),
        ));
    }
    let (mut upgrade, cost) = market.order(&found.packing, growth);
    upgrade.node_rows = proof.witness();
    Ok(Solution {
        upgrade: Some(upgrade),
        stopped: control.stop().or(cut_short),
        failure: raised.and_then(Result::err).map(|error| error.to_string()),
        ..solution(best, found.packing, |_| Relaxation::new(bound, cost))
    })
}

/// The best packing of two searches by dives, which go on from the better of theirs after each round. They only
/// improve a start, so a failure of HiGHS is no loss.
fn dive(dives: Dives, market: &Market, mut packing: Packing) -> Packing {
    for round in 0..DIVE_ROUNDS {
        let from = |stream: u64| {
            let (seed, mut own) = (
                scramble(dives.seed ^ scramble(2 * round + stream)),
                packing.clone(),
            );
            Dives { seed, ..dives }.search(&mut own).ok();
            (cost(&dives.needed(&own)), own)
        };
        let (first, second) = rayon::join(|| from(0), || from(1));
        if first.0.min(second.0) >= cost(&dives.needed(&packing)) {
            break;
        }
        packing = if second.0 < first.0 {
            second.1
        } else {
            first.1
        };
    }
    let needed = dives.needed(&packing);
    let added: Vec<f64> = needed.iter().map(|rung| rung.added).collect();
    let exact = |packing: &Packing| market.order(packing, 1.0).1;
    crumbs::sweep_order(dives.goal, packing, &added, exact, dives.control)
}

/// About what a unit of load costs in the long run: its length, and a part of its price. A link that cannot grow
/// counts as one of the mean price.
fn guide(goal: &Serve, lengths: &[f64]) -> Vec<f64> {
    let network = goal.task.network;
    let can_grow =
        |channel: &usize| network.instance[network.reduction.narrowest[*channel].edge].can_grow();
    let for_sale = (0..lengths.len())
        .filter(can_grow)
        .map(|at| goal.prices[at]);
    let mean = for_sale.clone().sum::<f64>() / for_sale.count().max(1) as f64;
    let mean = if mean > 0.0 { mean } else { HOP_WEIGHT };
    let price = |at: usize| if can_grow(&at) { goal.prices[at] } else { mean };
    let mix = |at: usize| (1.0 - PRICE_WEIGHT) * lengths[at] + PRICE_WEIGHT * price(at);
    (0..lengths.len()).map(mix).collect()
}

/// What the cost of any order is a multiple of. That is 0 unless all is sold in modules.
fn common_divisor(instance: &Instance) -> Divisor {
    let mut prices = Vec::new();
    for offer in instance.edges().iter().map(|edge| edge.offer()) {
        let Some(modules) = &offer.modules else {
            return Divisor::of(&[]);
        };
        prices.extend(modules.iter().map(|module| module.price));
        prices.push(offer.setup);
    }
    Divisor::of(&prices)
}

/// The most demand that the search finds room for, each whole on one bundle. The bound is that of split traffic.
pub(crate) fn capped(
    instance: &Instance,
    routes: usize,
    options: &Options,
) -> Result<Solution, Error> {
    let gap = options.checked_gap(instance, routes)?;
    let network = Network::new(instance, routes, Capacities::EachWay, |pair| {
        pair.demand > 0.0
    });
    let (goal, control) = (Capped(Task::new(&network)), &options.control);
    let report = |_, upper: f64| control.report("routing the flow", None, Some(upper));
    let mut best = Incumbent::new(&goal, control.share(LP_SHARE), &report);
    let ending = optimise(&mut best, options.engine, gap);

    let (demands, control) = (&goal.task().demands, &control.share(SEARCH_SHARE));
    let guide: Vec<f64> = best
        .cover
        .lengths
        .iter()
        .map(|own| own + HOP_WEIGHT)
        .collect();
    let total: f64 = demands.iter().sum();
    let settings = Provisioning {
        splits: false,
        may_leave_out: true,
        start: &best.packing,
        guide: &guide,
        bound: (total - best.upper).max(0.0),
        seed: options.seed,
        effort: options.effort,
        control,
    };
    let found = provision(
        &Market::closed(&network, demands),
        &settings,
        |left_out, _| {
            control.report(
                "choosing the demands",
                Some(total - left_out),
                Some(best.upper),
            );
        },
    );
    let carried: ExactSum = found.packing.iter().map(|own| own.1).collect();
    let interval = |upper| Relaxation::new(carried.round_down(), upper);
    Ok(ending.complete(Solution {
        stopped: control.stop(),
        ..solution(best, found.packing, interval)
    }))
}
