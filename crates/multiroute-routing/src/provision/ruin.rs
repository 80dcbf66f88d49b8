//! Chooses the demands that an attempt takes off, and the purchases that it gives up.

use super::catalogue::Units;
use super::market::Market;
use super::plan::Plan;
use super::recreate::Layer;
use crate::network::reduction::SpanId;

/// The chance that one more link is relieved, and that another link is chosen next to the last.
const ONE_MORE: f64 = 0.4;
const NEAR: f64 = 0.6;
/// The chance that a link gives up all that it has bought, without a setup cost and with one.
const CLOSES: [f64; 2] = [0.1, 0.2];
/// The chance that the other links keep their modules during the attempt, which keeps the network's shape.
const STAYS_PAID: f64 = 0.5;
/// The chance that the relieved links may not buy again.
const BARRED: f64 = 0.8;
/// The chance that one more module elsewhere counts as paid, which no single demand would buy.
const GIFT: f64 = 0.3;

/// Takes demands off a few links until each can do with a cheaper purchase, and some others with them. The
/// plan may then cost up to `limit` again.
pub(super) fn free_modules(market: &Market, plan: &mut Plan, layer: &mut Layer, limit: f64) {
    let mut targets: Vec<(usize, [Units; 2])> = Vec::new();
    while targets.is_empty() || (targets.len() < 4 && layer.dice.chance(ONE_MORE)) {
        let near = targets.last().filter(|_| layer.dice.chance(NEAR));
        let near = near.and_then(|&(span, _)| {
            neighbour(market, layer, span, |span| {
                plan.ledger.accounts[span].paid.price > 0.0
            })
        });
        let Some(span) = near.or_else(|| layer.dice.pick(&plan.bought)) else {
            return;
        };
        let earlier = targets.iter().position(|own| own.0 == span);
        let added = earlier.map_or(plan.ledger.accounts[span].paid.added, |at| {
            targets.remove(at).1
        });
        let closes = layer
            .dice
            .chance(CLOSES[usize::from(market.tariffs[span].setup > 0.0)]);
        let lower = market.tariffs[span].step_down(added, layer.dice.below(2));
        targets.push((span, if closes { [0; 2] } else { lower }));
    }
    for &(span, target) in &targets {
        let mut users = plan.users[span].clone();
        for (side, most) in target.into_iter().enumerate() {
            let mut left = users.len();
            while left > 0 && plan.ledger.accounts[span].excess[side] > most {
                let at = layer.dice.below(left);
                left -= 1;
                users.swap(at, left);
                let user = users[left] as usize;
                if !market.has_way_back(span) || plan.crosses(user, (span, side)) {
                    take_off(plan, layer, user);
                }
            }
        }
    }
    take_others(market, plan, layer, targets[0].0);
    match layer.dice.chance(STAYS_PAID) {
        true => plan.ledger.trim_units(),
        false => plan.ledger.trim(),
    }
    let is_barred = layer.dice.chance(BARRED);
    for &(span, target) in &targets {
        plan.ledger.pay_for(span, plan.ledger.accounts[span].excess);
        if is_barred && (target == [0; 2] || !market.tariffs[span].is_by_the_unit()) {
            plan.ledger.pay_for(span, target);
            plan.ledger.freeze(span);
        }
    }
    if layer.dice.chance(GIFT) {
        grant_module(market, plan, layer, targets[0].0, limit);
    }
}

/// Pays for the next dearer purchase on a link, perhaps near this one, if that keeps the cost within `limit`.
fn grant_module(market: &Market, plan: &mut Plan, layer: &mut Layer, near: usize, limit: f64) {
    let way = layer.dice.below(2);
    let place = |span: usize| (span, way * usize::from(market.has_way_back(span)));
    let is_affordable = |span: usize| {
        let more = plan
            .ledger
            .surcharge(place(span), plan.ledger.room(place(span)) + 1);
        plan.ledger.cost + more <= limit
    };
    let span = match layer.dice.chance(NEAR) {
        true => neighbour(market, layer, near, is_affordable),
        false => Some(layer.dice.below(market.tariffs.len())).filter(|&at| is_affordable(at)),
    };
    if let Some((span, side)) = span.map(place) {
        let mut needs = plan.ledger.accounts[span].paid.added;
        needs[side] += 1;
        plan.ledger.pay_for(span, needs);
    }
}

/// Takes off a few demands.
pub(super) fn take_some(market: &Market, plan: &mut Plan, layer: &mut Layer) {
    let span = layer.dice.below(market.tariffs.len());
    take_others(market, plan, layer, span);
    plan.ledger.trim_units();
}

/// Takes off a few demands anywhere, and a few near this link.
fn take_others(market: &Market, plan: &mut Plan, layer: &mut Layer, span: usize) {
    let count = layer
        .dice
        .between([1.0, 8.0 + 0.3 * layer.waiting.len() as f64]);
    for _ in 1..count as usize {
        let other = match layer.dice.chance(0.5) {
            true => Some(layer.dice.below(plan.pieces.len())),
            false => neighbour(market, layer, span, |near| !plan.users[near].is_empty())
                .and_then(|near| Some(layer.dice.pick(&plan.users[near])? as usize)),
        };
        if let Some(other) = other.filter(|&other| !plan.pieces[other].is_empty()) {
            take_off(plan, layer, other);
        }
    }
}

fn take_off(plan: &mut Plan, layer: &mut Layer, commodity: usize) {
    if !plan.has_moved(commodity) {
        layer.work += 30;
        plan.take_off(commodity);
        layer.waiting.push(commodity);
    }
}

/// A link that shares an end with this one and `suits`, if a few draws find one.
fn neighbour(
    market: &Market,
    layer: &mut Layer,
    span: usize,
    suits: impl Fn(usize) -> bool,
) -> Option<usize> {
    let graph = &market.network.reduction.graph;
    let draw = |_| {
        let end = graph.ends(SpanId::new(span))[layer.dice.below(2)];
        let at = layer.dice.below(graph.neighbours(end).count());
        Some(graph.neighbours(end).nth(at)?.0.index())
    };
    (0..8)
        .filter_map(draw)
        .find(|&other| other != span && suits(other))
}

/// Pushes in a demand that was left out, and lets a few more of those wait behind the ones that make way for
/// it. All these are taken from the total `left_out`.
pub(super) fn admit(
    market: &Market,
    plan: &mut Plan,
    layer: &mut Layer,
    commodity: usize,
    left_out: &mut f64,
) {
    plan.take_off(commodity);
    *left_out -= market.demands[commodity];
    if !layer.push_in(plan, commodity, market.demands[commodity]) {
        // It may still fit in pieces, or with a purchase.
        plan.take_off(commodity);
        layer.waiting.push(commodity);
    }
    take_some(market, plan, layer);
    for _ in 0..layer.dice.below(6) {
        let other = layer.dice.pick(&plan.left_out);
        if let Some(other) = other.filter(|&other| !plan.has_moved(other)) {
            *left_out -= market.demands[other];
            take_off(plan, layer, other);
        }
    }
}
