//! The bound of an upgrade, from its lengths x and its [rows at nodes](NodeRow).
//!
//! Every upgrade has x·added ≥ Σ d·s − c·x, and satisfies each row. Charge each thing that is for sale
//! with what it gives to the left sides, the rows' at their multipliers. If nothing is charged more than its
//! price, the cost is at least the right sides together. Building a link may be charged more: it is done at most
//! once, so the excess over its setup cost and what is left of its cheapest module's price is taken off.

use std::collections::BTreeMap;

use multiroute_graph::{Direction, EdgeId, NodeId, NodeRow, PairId, Side, Upgrade};

use crate::exact::Dyadic;
use crate::rejection::require;
use crate::submission::{Channel, Submission};
use crate::{Rejection, covering};

/// What the rows charge one edge.
#[derive(Default)]
struct Charges {
    /// For each module on offer, or else for a purchase in each direction.
    goods: BTreeMap<usize, Dyadic>,
    building: Dyadic,
}

#[derive(Default)]
struct Star {
    edges: Vec<usize>,
    demands: Vec<(PairId, f64)>,
}

pub(super) fn bound(given: &Submission, upgrade: &Upgrade) -> Result<Dyadic, Rejection> {
    let demands: Vec<(PairId, f64)> = given.demands().collect();
    let stars = stars(given, &upgrade.node_rows, &demands);
    let mut charges: BTreeMap<usize, Charges> = BTreeMap::new();
    // All these pairs are known to have a bundle.
    let mut gained = covering::weighted(given, &demands).unwrap_or_default();
    for row in &upgrade.node_rows {
        let star = &stars[&row.node];
        let asked = match row.divisor {
            None => count_links(given, row, star, &mut charges),
            Some(divisor) => count_capacity(given, upgrade, row, divisor, star, &mut charges),
        };
        gained = gained + &asked * &Dyadic::of(row.multiplier);
    }
    let (mut lost, none) = (covering::cost(given), Charges::default());
    for (edge, listed) in given.instance.edges().iter().enumerate() {
        let charges = charges.get(&edge).unwrap_or(&none);
        if let Some(left) = least_left(given, upgrade, edge, charges)? {
            let paid = left + Dyadic::of(listed.offer().setup);
            lost = lost + charges.building.saturating_sub(&paid);
        }
    }
    let bound = gained.saturating_sub(&lost);
    // Where all is sold in modules, any cost is a sum of whole multiples of these.
    let mut prices = Vec::new();
    for offer in given.instance.edges().iter().map(|edge| edge.offer()) {
        let Some(modules) = &offer.modules else {
            return Ok(bound);
        };
        prices.extend(modules.iter().map(|module| module.price));
        prices.push(offer.setup);
    }
    Ok(bound.round_up_to_divisor(&prices))
}

/// The edges and the demands at each node that has a row.
fn stars(
    given: &Submission,
    rows: &[NodeRow],
    demands: &[(PairId, f64)],
) -> BTreeMap<NodeId, Star> {
    let mut stars: BTreeMap<_, _> = rows.iter().map(|row| (row.node, Star::default())).collect();
    for (edge, listed) in given.instance.edges().iter().enumerate() {
        for end in [listed.source, listed.target] {
            if let Some(star) = stars
                .get_mut(&end)
                .filter(|_| listed.source != listed.target)
            {
                star.edges.push(edge);
            }
        }
    }
    for &(pair, demand) in demands {
        for end in [given.pair(pair).source, given.pair(pair).target] {
            if let Some(star) = stars.get_mut(&end) {
                star.demands.push((pair, demand));
            }
        }
    }
    stars
}

/// Whether traffic that starts at `tail`, and has the row's node at one end, is on the row's side.
fn is_on_side(row: &NodeRow, tail: NodeId) -> bool {
    row.side == Side::Both || (row.side == Side::Leaving) == (tail == row.node)
}

/// The routes and the amount of each demand that the row speaks of.
fn demands(given: &Submission, row: &NodeRow, star: &Star) -> Vec<(usize, f64)> {
    let own = (star.demands.iter()).filter(|(pair, _)| is_on_side(row, given.pair(*pair).source));
    own.map(|&(pair, demand)| (given.routes(pair), demand))
        .collect()
}

/// The channels of an edge at the row's node that can carry those demands.
fn channels(given: &Submission, row: &NodeRow, edge: usize) -> Vec<Channel> {
    let listed = &given.instance.edges()[edge];
    let carries = |channel: &Channel| {
        let tail = [listed.source, listed.target][usize::from(channel.reverse)];
        listed.direction == Direction::Shared || is_on_side(row, tail)
    };
    given.channels_of(edge).filter(carries).collect()
}

/// Charges the links that could be built, and returns how many must be.
fn count_links(
    given: &Submission,
    row: &NodeRow,
    star: &Star,
    charges: &mut BTreeMap<usize, Charges>,
) -> Dyadic {
    let routes = demands(given, row, star).into_iter().map(|own| own.0);
    let mut lacking = routes.max().unwrap_or(0);
    for &edge in &star.edges {
        if channels(given, row, edge).is_empty() {
            continue;
        }
        if given.instance.edges()[edge].capacity > 0.0 {
            lacking = lacking.saturating_sub(1);
        } else {
            let building = &mut charges.entry(edge).or_default().building;
            *building = std::mem::take(building) + Dyadic::of(row.multiplier);
        }
    }
    Dyadic::whole(lacking)
}

/// Charges what is for sale, and returns the right side of the rounded row.
fn count_capacity(
    given: &Submission,
    upgrade: &Upgrade,
    row: &NodeRow,
    divisor: f64,
    star: &Star,
    charges: &mut BTreeMap<usize, Charges>,
) -> Dyadic {
    let edges = (star.edges.iter()).filter(|&&edge| row.without != Some(EdgeId::new(edge)));
    let channels: Vec<Channel> = edges.flat_map(|&edge| channels(given, row, edge)).collect();
    let carried = |(routes, demand): (usize, f64)| {
        &Dyadic::whole(routes - usize::from(row.without.is_some())) * &Dyadic::of(demand)
    };
    let traffic: Dyadic = demands(given, row, star).into_iter().map(carried).sum();
    let capacities = channels.iter().map(|channel| Dyadic::of(channel.capacity));
    let divisor = Dyadic::of(divisor);
    let (whole, rest) = traffic.saturating_sub(&capacities.sum()).div_rem(&divisor);
    let (times, rest) = match rest.is_zero() {
        true => (whole, divisor.clone()),
        false => (whole + Dyadic::whole(1), rest),
    };
    let asked = &rest * &times;
    let rounded = |size: f64| {
        let (whole, part) = Dyadic::of(size).div_rem(&divisor);
        (&rest * &whole + part.min(rest.clone())).min(asked.clone())
    };
    for channel in channels {
        let goods = &mut charges.entry(channel.edge).or_default().goods;
        let mut charge = |good: usize, counts: Dyadic| {
            let sum = goods.entry(good).or_default();
            *sum = std::mem::take(sum) + &counts * &Dyadic::of(row.multiplier);
        };
        let modules = &given.instance.edges()[channel.edge].offer().modules;
        match (modules, upgrade.module) {
            (Some(modules), _) => {
                (modules.iter().enumerate()).for_each(|(at, own)| charge(at, rounded(own.size)))
            }
            // A multiple of this module is rounded, so each may give a little more than its size.
            (None, Some(size)) => charge(channel.reverse.into(), rounded(size.next_up())),
            (None, None) => charge(channel.reverse.into(), Dyadic::whole(1)),
        }
    }
    asked
}

/// Requires nothing on an edge to be charged more than its price. Returns the least that is left of the price
/// of any purchase, if the edge can grow.
fn least_left(
    given: &Submission,
    upgrade: &Upgrade,
    edge: usize,
    charges: &Charges,
) -> Result<Option<Dyadic>, Rejection> {
    let id = EdgeId::new(edge);
    let left = |price: Dyadic, by_length: Dyadic, good: usize| {
        let charged = by_length + charges.goods.get(&good).cloned().unwrap_or_default();
        require(charged <= price, || Rejection::AbovePrice(id))?;
        Ok(price.saturating_sub(&charged))
    };
    let mut all = Vec::new();
    if let Some(modules) = &given.instance.edges()[edge].offer().modules {
        let lengths = given.channels_of(edge).map(|own| Dyadic::of(own.length));
        let length: Dyadic = lengths.sum();
        for (at, module) in modules.iter().enumerate() {
            let by_length = &length * &Dyadic::of(module.size);
            all.push(left(Dyadic::of(module.price), by_length, at)?);
        }
    } else {
        for channel in given.channels_of(edge) {
            require(channel.length <= channel.price, || {
                match channel.price == channel.metric {
                    true => Rejection::LengthAboveMetric(id),
                    false => Rejection::AbovePrice(id),
                }
            })?;
            // Each module may also give, and cost, a little less than its size.
            let size = Dyadic::of(upgrade.module.map_or(1.0, f64::next_down));
            let [price, by_length] =
                [channel.price, channel.length].map(|of| &size * &Dyadic::of(of));
            let left = left(price, by_length, channel.reverse.into())?;
            // Without modules a link can be built with as little as one likes.
            all.push(upgrade.module.map_or(Dyadic::default(), |_| left));
        }
    }
    Ok(all.into_iter().reduce(Dyadic::min))
}
