//! Lays the demands that were taken off again, one by one.

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Control, Oracle};

use super::dice::Dice;
use super::market::Market;
use super::plan::{Plan, Score};
use crate::grid::{Grid, power_of_two_below};
use crate::network::column::Column;
use crate::search::pass::Pass;

/// The most bundles among which one laying splits a demand.
const MOST_PIECES: usize = 6;
/// Under risk groups or limits, a bundle may miss the shortest by this part, and its search has so many cases. A
/// judgement: the lengths are noisy anyway, and a demand that finds no bundle only costs an attempt.
const TOLERANCE: f64 = 0.05;
const CASES: usize = 60;
/// By up to which part each laying lengthens the guide, at random.
const JITTER: f64 = 0.3;
/// To a demand that pushes others aside, a full channel is about as long as so many mean ones.
const TOLL: f64 = 3.0;
/// The noise on the channels is read from a list, at one of so many places.
const SHIFTS: usize = 4096;

/// How the demands of one attempt are laid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    /// The attempt fails as soon as it is worse in either figure.
    pub(super) limit: Score,
    /// The weight of the guiding lengths beside what must be bought.
    pub(super) share: f64,
    /// By up to which part a purchase seems dearer than it is.
    pub(super) noise: f64,
    /// By up to which part the guide is lower where the last module is full, and higher where it is empty.
    pub(super) bend: f64,
    /// Whether a demand first fills the room that there is, in pieces.
    pub(super) splits: bool,
    /// How many demands may push others off their links.
    pub(super) pushes: usize,
}

/// The work space for laying demands.
pub(super) struct Layer<'a> {
    market: &'a Market<'a>,
    /// By channel, about what a unit of load costs in the long run.
    guide: &'a [f64],
    mean_guide: f64,
    pub(super) control: Control,
    pub(super) dice: Dice,
    /// The demands to be laid, the last first.
    pub(super) waiting: Vec<usize>,
    /// In units of about one channel or arc looked at.
    pub(super) work: usize,
    oracle: Oracle<'a, i64, ViewEdgeId>,
    lengths: Vec<f64>,
    noise: Vec<f64>,
    /// Where this attempt reads the noise on purchases.
    shift: usize,
    /// The channels from which demands were pushed in this attempt, once for each time.
    contested: Vec<usize>,
}

impl<'a> Layer<'a> {
    pub(super) fn new(market: &'a Market, guide: &'a [f64], mut dice: Dice) -> Self {
        let mean = guide.iter().sum::<f64>() / guide.len() as f64;
        Self {
            market,
            guide,
            mean_guide: if mean > 0.0 { mean } else { 1.0 },
            control: Control::new(),
            waiting: Vec::new(),
            work: 0,
            oracle: Oracle::new(market.network.reduction.view.graph()),
            lengths: vec![0.0; guide.len()],
            noise: (0..guide.len() + SHIFTS).map(|_| dice.unit()).collect(),
            shift: 0,
            contested: Vec::new(),
            dice,
        }
    }

    /// Puts the waiting demands in the order of their sizes, with noise.
    pub(super) fn sort(&mut self) {
        let (demands, spread) = (self.market.demands, self.dice.between([0.2, 5.0]));
        let key = |&at: &usize| (demands[at] * (1.0 + spread * self.dice.unit())).to_bits();
        self.waiting.sort_by_cached_key(key);
    }

    /// Lays all that wait, on top of the demand `left_out`. False if that breaks the style's limit, the
    /// work reaches `most_work`, or the run is stopped.
    pub(super) fn lay_all(
        &mut self,
        plan: &mut Plan,
        mut left_out: f64,
        mut style: Style,
        most_work: usize,
    ) -> bool {
        self.shift = self.dice.below(SHIFTS);
        self.contested.clear();
        let mut count = 0;
        while let Some(commodity) = self.waiting.pop() {
            count += 1;
            if self.work >= most_work || (count % 16 == 0 && self.control.stop().is_some()) {
                return false;
            }
            let rest = self.lay(plan, commodity, &style);
            if rest == 0.0 {
                continue;
            }
            let demand = self.market.demands[commodity];
            if left_out + demand <= style.limit.left_out {
                plan.take_off(commodity);
                left_out += demand;
            } else if style.pushes > 0 && self.push_in(plan, commodity, rest) {
                style.pushes -= 1;
            } else {
                return false;
            }
        }
        true
    }

    /// Lays a demand where it costs least, within the style's limit. Returns the part that found no place.
    fn lay(&mut self, plan: &mut Plan, commodity: usize, style: &Style) -> f64 {
        let market = self.market;
        let mut rest = market.demands[commodity];
        // Multiples of the demand's last place add up exactly.
        let grain = f64::EPSILON * power_of_two_below(rest);
        for piece in 1.. {
            let found = self.cheapest(plan, commodity, rest, style, true);
            let price = |column: &Column| plan.ledger.surcharge_of(column, market.load(rest));
            let price = found.as_ref().map_or(f64::INFINITY, price);
            let least = rest * self.dice.between([0.1, 0.6]);
            if (style.splits && price > 0.0 && piece < MOST_PIECES)
                && let Some(column) = self.cheapest(plan, commodity, least, style, false)
                && let Some(room) = market
                    .places_of(&column)
                    .map(|at| plan.ledger.room(at))
                    .min()
                && let part = rest.min((market.amount(room) / grain).floor() * grain)
                && part > 0.0
            {
                plan.put(column, part);
                rest -= part;
                if rest > 0.0 {
                    continue;
                }
            } else if let Some(column) = found
                && (price == 0.0 || plan.ledger.cost + price <= style.limit.cost)
            {
                plan.buy_for(column, std::mem::take(&mut rest));
            }
            break;
        }
        rest
    }

    /// The bundle that is shortest in what it needs bought for this amount, and a share of the guide.
    fn cheapest(
        &mut self,
        plan: &Plan,
        commodity: usize,
        amount: f64,
        style: &Style,
        buys: bool,
    ) -> Option<Column> {
        let (load, weight) = (self.market.load(amount), style.share * amount);
        let budget = if buys {
            style.limit.cost - plan.ledger.cost
        } else {
            0.0
        };
        let budget = budget.clamp(0.0, f64::MAX);
        let noise = self.noise[self.shift..].iter();
        let noise = noise.zip(&self.noise[self.dice.below(SHIFTS)..]);
        let channels = self.market.places.iter().zip(self.guide).zip(noise);
        for (length, ((&place, guide), (lasting, own))) in self.lengths.iter_mut().zip(channels) {
            let price = plan.ledger.surcharge(place, load);
            let empty = if price > 0.0 {
                1.0
            } else {
                plan.ledger.accounts[place.0].emptiness(place.1)
            };
            let guide = guide * (1.0 + style.bend * (2.0 * empty - 1.0));
            *length = match price <= budget && (buys || plan.ledger.room(place) >= load) {
                true => {
                    price * (1.0 + style.noise * lasting) + weight * guide * (1.0 + JITTER * own)
                }
                false => f64::INFINITY,
            };
        }
        self.shortest(commodity)
    }

    /// Lays an amount where it overloads least, and takes others off to make room. False if that fails.
    pub(super) fn push_in(&mut self, plan: &mut Plan, commodity: usize, amount: f64) -> bool {
        let (market, load) = (self.market, self.market.load(amount));
        let noise = &self.noise[self.dice.below(SHIFTS)..];
        let toll = TOLL * self.mean_guide;
        for (channel, &(span, side)) in market.places.iter().enumerate() {
            let size = market.capacities[span][side] + plan.ledger.accounts[span].paid.added[side];
            let lacks = load - plan.ledger.room((span, side));
            let toll = match lacks {
                ..=0 => 0.0,
                _ if load > size => f64::INFINITY,
                _ => toll * (0.5 + lacks as f64 / load as f64),
            };
            self.lengths[channel] = (self.guide[channel] + toll) * (1.0 + noise[channel]);
        }
        for &channel in &self.contested {
            self.lengths[channel] += toll;
        }
        let Some(column) = self.shortest(commodity) else {
            return false;
        };
        plan.put(column.clone(), amount);
        for (channel, place) in column.channels.iter().zip(market.places_of(&column)) {
            if plan.ledger.room(place) < 0 {
                self.contested.push(channel.index());
            }
            while plan.ledger.room(place) < 0 {
                let Some(other) = self.victim(plan, place, commodity) else {
                    return false;
                };
                plan.take_off(other);
                self.waiting.push(other);
            }
        }
        true
    }

    /// Of a few demands on an overloaded channel, the one whose size is nearest to what it lacks.
    fn victim(&mut self, plan: &Plan, place: (usize, usize), spared: usize) -> Option<usize> {
        let (users, lacks) = (
            &plan.users[place.0],
            -self.market.amount(plan.ledger.room(place)),
        );
        let (before, after) = users.split_at(self.dice.below(users.len()));
        let all = after.iter().chain(before).map(|&user| user as usize);
        let there = all.filter(|&user| user != spared && plan.crosses(user, place));
        let misfit = |&user: &usize| {
            let ratio = self.market.demands[user] / lacks;
            ratio.max(2.0 / ratio).to_bits()
        };
        there.take(2).min_by_key(misfit)
    }

    /// Moves a demand's pieces to routes of less metric, as far as there is room.
    pub(super) fn shorten(&mut self, plan: &mut Plan, commodity: usize) {
        let (market, old) = (self.market, plan.pieces[commodity].clone());
        let metrics = &market.network.reduction.metrics;
        plan.take_off(commodity);
        for (column, amount) in &old {
            plan.ledger.shift(column, market.load(*amount));
        }
        for (column, amount) in old {
            let load = market.load(amount);
            plan.ledger.shift(&column, -load);
            for (channel, &place) in market.places.iter().enumerate() {
                let fits = plan.ledger.room(place) >= load;
                self.lengths[channel] = if fits {
                    metrics[channel]
                } else {
                    f64::INFINITY
                };
            }
            let found = self.shortest(commodity);
            let shorter = found.filter(|new| new.length(metrics) < column.length(metrics));
            plan.put(shorter.unwrap_or(column), amount);
        }
    }

    /// A commodity's shortest bundle under the lengths, over none that is infinite.
    fn shortest(&mut self, commodity: usize) -> Option<Column> {
        let network = self.market.network;
        let (grid, barrier) = Grid::with_barriers(&self.lengths, network.overlap());
        let mut pass = Pass::new(network, &grid.lengths, TOLERANCE, &self.control);
        pass.thoroughness.cases = CASES;
        let found = pass.shortest_alone(commodity, &mut self.oracle, barrier);
        let graph = network.reduction.view.graph();
        let per_node = 8 + 2 * graph.edge_count() / graph.node_count();
        let cases = found.as_ref().map_or(0, |found| found.cases.len());
        self.work += 100 + 2 * self.lengths.len() + per_node * self.oracle.take_work();
        self.work += cases * 4 * network.overlap() * per_node * graph.node_count();
        let is_open = |column: &Column| column.length(&self.lengths) < f64::INFINITY;
        found?.column.filter(is_open)
    }
}
