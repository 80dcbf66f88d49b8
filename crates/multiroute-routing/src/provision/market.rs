//! What each link's load costs, and the order that some loads call for.
//!
//! Loads are integers on a binary grid of 110 bits. That is exact unless amounts lie some 17 powers of ten apart,
//! and then errs towards more capacity. So the search knows to the last bit whether a demand fits.

use multiroute_graph::{Direction, EdgeId, ExactSum, Lot, OrderLine, Upgrade};

use super::catalogue::{Catalogue, Units};
use crate::grid::{Whole, power_of_two_below};
use crate::network::Network;
use crate::network::column::Column;
use crate::network::reduction::{Channel, SpanId};

const BITS: i32 = 110;
/// The most steps of one link's catalogue, and of all together. A judgement: tables of real price lists repeat
/// themselves long before, and together they take at most 130 MB.
const MOST_STEPS: usize = 400;
const ALL_STEPS: usize = 4_000_000;

/// Capacity for the two directions of a link, of which only a duplex link has the second.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Purchase {
    pub(super) added: [Units; 2],
    /// Infinite if it is not for sale.
    pub(super) price: f64,
}

#[derive(Debug)]
enum Goods {
    Nothing,
    /// Any amount in each direction, at these prices for a step of the grid.
    Units([f64; 2]),
    /// In each direction, multiples of one size at these prices.
    Multiples(Units, [f64; 2]),
    /// Modules that serve both directions.
    Modules(Catalogue),
}

/// The prices of one link.
#[derive(Debug)]
pub(super) struct Tariff {
    goods: Goods,
    /// 0 if it is built already.
    pub(super) setup: f64,
}

impl Tariff {
    /// The cheapest purchase that holds the load beyond each direction's capacity.
    #[inline]
    pub(super) fn buy(&self, excess: [Units; 2]) -> Purchase {
        let need = excess.map(|own| own.max(0));
        let total = |amounts: [Units; 2], prices: &[f64; 2]| {
            amounts[0] as f64 * prices[0] + amounts[1] as f64 * prices[1]
        };
        let (added, price) = match &self.goods {
            _ if need == [0, 0] => return Purchase::default(),
            Goods::Nothing => (need, f64::INFINITY),
            Goods::Units(prices) => (need, total(need, prices)),
            Goods::Multiples(size, prices) => {
                let counts = need.map(|need| (need + size - 1) / size);
                (counts.map(|count| count * size), total(counts, prices))
            }
            Goods::Modules(catalogue) => {
                let found = catalogue.cover(need[0].max(need[1]));
                ([found.capacity; 2], found.price)
            }
        };
        Purchase {
            added,
            price: price + self.setup,
        }
    }

    /// What a cheaper purchase than this one adds. Where the directions are bought apart, it is less on `side`.
    pub(super) fn step_down(&self, mut added: [Units; 2], side: usize) -> [Units; 2] {
        let side = if added[side] > 0 { side } else { 1 - side };
        added[side] -= match &self.goods {
            Goods::Modules(catalogue) => return [catalogue.cover(added[side]).below; 2],
            Goods::Multiples(size, _) => *size,
            Goods::Nothing | Goods::Units(_) => 1,
        };
        added.map(|own| own.max(0))
    }

    pub(super) fn is_by_the_unit(&self) -> bool {
        matches!(self.goods, Goods::Units(_))
    }

    pub(super) fn can_grow(&self) -> bool {
        !matches!(self.goods, Goods::Nothing)
    }
}

/// One channel's part in the purchase of its link.
#[derive(Clone, Copy, Debug)]
pub struct Rung {
    /// The capacity that it gets.
    pub added: f64,
    /// What the next cheaper purchase would give it.
    pub below: f64,
    /// Its share of the price.
    pub price: f64,
    /// The other channel that the same modules serve, if any.
    pub twin: Option<usize>,
}

/// A network with its demands, and what more capacity costs there.
#[derive(Debug)]
pub struct Market<'a> {
    pub(super) network: &'a Network<'a>,
    /// By commodity.
    pub(super) demands: &'a [f64],
    /// By span.
    pub(super) tariffs: Vec<Tariff>,
    /// For each channel, its span and its direction there.
    pub(super) places: Vec<(usize, usize)>,
    /// For each span, its capacities.
    pub(super) capacities: Vec<[Units; 2]>,
    module: Option<f64>,
    step: f64,
}

impl<'a> Market<'a> {
    /// The most that the demands together may be of any module's size, so that modules can be counted exactly.
    pub const MOST_MODULES: f64 = 1e15;

    /// Where nothing is for sale.
    pub fn closed(network: &'a Network, demands: &'a [f64]) -> Self {
        let (reduction, total) = (&network.reduction, demands.iter().sum::<f64>());
        let place = |channel: usize| {
            let span = reduction.span(Channel::new(channel)).index();
            // The direction of an edge, which has its own price, or else that of a longer span.
            match reduction.spans[span].len() {
                1 => (span, usize::from(reduction.narrowest[channel].reverse)),
                _ => (span, usize::from(channel != span)),
            }
        };
        let closed = |_| Tariff {
            goods: Goods::Nothing,
            setup: 0.0,
        };
        let mut market = Self {
            network,
            demands,
            tariffs: reduction.spans.iter().map(closed).collect(),
            places: (0..reduction.capacities.len()).map(place).collect(),
            capacities: vec![[0; 2]; reduction.spans.len()],
            module: None,
            step: power_of_two_below(total.max(1e-100)) * 2_f64.powi(-BITS),
        };
        for (&(span, side), &capacity) in market.places.iter().zip(&reduction.capacities) {
            market.capacities[span][side] = market.room(capacity);
        }
        market
    }

    /// With each edge's offer, and multiples of `module` where that has no modules. The network's capacities
    /// must be for sale.
    pub fn new(network: &'a Network, demands: &'a [f64], module: Option<f64>) -> Self {
        let mut market = Self::closed(network, demands);
        let spans = &network.reduction.spans;
        let most_steps = (ALL_STEPS / spans.len().max(1)).clamp(2, MOST_STEPS);
        let reach = demands.iter().map(|&demand| market.load(demand)).sum();
        let tariff = |edges: &Vec<EdgeId>| {
            let edge = &network.instance[edges[0]];
            let prices = |size: f64| edge.unit_prices().map(|price| price * size);
            let goods = match (edge.offer().modules.as_deref(), module) {
                (Some([]), _) => Goods::Nothing,
                (Some(modules), _) => {
                    let sized = modules.iter().map(|&own| (own, market.room(own.size)));
                    Goods::Modules(Catalogue::new(sized.collect(), reach, most_steps))
                }
                (None, Some(size)) => Goods::Multiples(market.room(size), prices(size)),
                (None, None) => Goods::Units(prices(market.step)),
            };
            let setup = edge.offer().setup * f64::from(edge.capacity == 0.0);
            Tariff { goods, setup }
        };
        (market.tariffs, market.module) = (spans.iter().map(tariff).collect(), module);
        market
    }

    /// The span and the direction of each channel of a bundle.
    #[inline]
    pub(super) fn places_of(&self, column: &Column) -> impl Iterator<Item = (usize, usize)> {
        (column.channels.iter()).map(|channel| self.places[channel.index()])
    }

    /// Whether a span has a channel for each direction.
    #[inline]
    pub(super) fn has_way_back(&self, span: usize) -> bool {
        (self.network.reduction.channel(SpanId::new(span), true)).index() != span
    }

    /// An amount of traffic on the grid, rounded up.
    #[inline]
    pub(super) fn load(&self, amount: f64) -> Units {
        (amount / self.step).ceil() as Units
    }

    /// A capacity on the grid, rounded down, and no more than twice what all demands could fill.
    fn room(&self, capacity: f64) -> Units {
        ((capacity / self.step) as Units).min(4 << BITS)
    }

    /// What so many steps make, rounded down.
    pub(super) fn amount(&self, units: Units) -> f64 {
        units.to_f64() * self.step
    }

    /// By channel, the cheapest purchase that holds so much load beyond the capacity.
    pub fn rungs(&self, excess: &[f64]) -> Vec<Rung> {
        let mut needs = vec![[0; 2]; self.tariffs.len()];
        for (&(span, side), &excess) in self.places.iter().zip(excess) {
            needs[span][side] = self.room(excess);
        }
        let rung = |(channel, &(span, side)): (usize, &(usize, usize))| {
            let (tariff, reduction) = (&self.tariffs[span], &self.network.reduction);
            let Purchase { added, price } = tariff.buy(needs[span]);
            let other = reduction
                .channel(SpanId::new(span), channel == span)
                .index();
            let sharing = 1 + usize::from(other != channel && added[1 - side] > 0);
            let gains = added[side] > 0;
            Rung {
                added: self.amount(added[side]),
                below: match gains && !tariff.is_by_the_unit() {
                    true => self.amount(tariff.step_down(added, side)[side]),
                    false => 0.0,
                },
                price: if gains { price / sharing as f64 } else { 0.0 },
                twin: (other != channel && matches!(tariff.goods, Goods::Modules(_)))
                    .then_some(other),
            }
        };
        self.places.iter().enumerate().map(rung).collect()
    }

    /// What must be bought for these bundles, none of which may overload a link that cannot grow, and its exact
    /// cost rounded up.
    pub fn order(&self, packing: &[(Column, f64)], growth: f64) -> (Upgrade, f64) {
        let (instance, reduction) = (self.network.instance, &self.network.reduction);
        let mut excess: Vec<_> = (self.capacities.iter().map(|own| own.map(|own| -own))).collect();
        for (column, amount) in packing {
            for (span, side) in self.places_of(column) {
                excess[span][side] += self.load(*amount);
            }
        }
        let mut added = [(); 2].map(|()| vec![0.0; instance.edges().len()]);
        let (mut lines, mut cost) = (Vec::new(), ExactSum::new());
        for (span, excess) in excess.into_iter().enumerate() {
            let (id, tariff) = (reduction.spans[span][0], &self.tariffs[span]);
            if excess[0].max(excess[1]) <= 0 {
                continue;
            }
            let (edge, mut price) = (&instance[id], ExactSum::from(tariff.setup));
            let (mut lots, mut size) = (Vec::<Lot>::new(), ExactSum::new());
            if let Goods::Modules(catalogue) = &tariff.goods {
                lots = catalogue.lots(excess[0].max(excess[1]));
            }
            for lot in &lots {
                size.add_product(lot.count as f64, lot.size);
                price.add_product(lot.count as f64, lot.price);
            }
            for side in 0..=usize::from(matches!(edge.direction, Direction::Duplex(_))) {
                let mut gain = size.round_up();
                if edge.offer().modules.is_none() {
                    let need = 0.0 - self.amount(-excess[side].max(0));
                    gain = self.module.map_or(need, |size| whole_modules(need, size));
                    price.add_product(gain, edge.unit_prices()[side]);
                }
                added[side][id.index()] = gain;
            }
            cost.add_sum(&price);
            lines.push(OrderLine::new(
                id,
                lots,
                edge.capacity == 0.0,
                price.round_up(),
            ));
        }
        lines.sort_by_key(|line| line.edge);
        let mut edges = instance.edges().iter();
        let is_duplex = edges.any(|edge| matches!(edge.direction, Direction::Duplex(_)));
        let [along, back] = added;
        let mut upgrade = Upgrade::new(growth, self.module, along, is_duplex.then_some(back));
        upgrade.order = Some(lines);
        (upgrade, cost.round_up())
    }
}

/// The least product of `module` and a whole number that is at least `excess`.
pub fn whole_modules(excess: f64, module: f64) -> f64 {
    let count = (excess / module).ceil();
    let counts = [
        count - 1.0,
        count,
        count + 1.0,
        count.next_up().next_up().ceil(),
    ];
    let mut products = counts.into_iter().map(|count| count.max(0.0) * module);
    products
        .find(|&product| product >= excess)
        .unwrap_or(excess)
}
