//! One chain of attempts, each accepted or undone as in simulated annealing.

use super::dice::Dice;
use super::market::{Market, Tariff};
use super::plan::{Plan, Score};
use super::recreate::{Layer, Style};
use super::{Provisioning, ruin};

/// How a chain goes about its attempts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Temperament {
    /// The temperature at the start and at the end of a round, in prices of a module.
    heat: [f64; 2],
    /// The range of the guide's weight.
    share: [f64; 2],
    /// How much of its price an empty last module counts as saved already.
    promise: f64,
    /// By up to which part the guide makes a nearly full module seem cheaper, and a nearly empty one dearer.
    bend: f64,
    /// The part of the attempts that only lay a few demands again.
    small: f64,
    /// With fewer attempts than this for each link in a round, it could not recover from the full heat.
    attempts_for_heat: f64,
    /// Whether demands may push others aside even where every link can grow.
    pushes: bool,
}

/// The first suits networks in which a link needs about one module, so that what counts is which links are built.
/// The second suits those with several modules a link, which must be packed full.
const TEMPERAMENTS: [Temperament; 2] = [
    Temperament {
        heat: [0.5, 0.05],
        share: [0.02, 0.5],
        promise: 0.0,
        bend: 0.0,
        small: 0.1,
        attempts_for_heat: 200.0,
        pushes: true,
    },
    Temperament {
        heat: [0.15, 0.025],
        share: [0.4, 2.0],
        promise: 0.9,
        bend: 0.5,
        small: 0.7,
        attempts_for_heat: 30.0,
        pushes: false,
    },
];
/// Up to so many demands of an attempt may push others aside.
const MOST_PUSHES: f64 = 12.0;

const ANYTHING: Score = Score {
    left_out: f64::INFINITY,
    cost: f64::INFINITY,
};
const PLAIN: Style = Style {
    limit: ANYTHING,
    share: 0.3,
    noise: 0.0,
    bend: 0.0,
    splits: false,
    pushes: 0,
};

pub(super) struct Annealer<'a> {
    market: &'a Market<'a>,
    settings: &'a Provisioning<'a>,
    pub(super) temperament: Temperament,
    has_fixed_links: bool,
    layer: Layer<'a>,
    /// Of the present round: its work, its part of the full heat, and the attempts so far.
    work: f64,
    heat: f64,
    attempts: usize,
    plan: Plan<'a>,
    /// The best plan so far, if that is not the present one.
    saved: Option<Plan<'a>>,
}

impl<'a> Annealer<'a> {
    /// Starts from the settings' bundles, as far as they fit. The other demands are laid where they cost least.
    pub(super) fn new(market: &'a Market, settings: &'a Provisioning, chain: usize) -> Self {
        let mut layer = Layer::new(market, settings.guide, Dice::new(settings.seed, chain));
        let mut plan = Plan::new(market);
        let mut starts = vec![Vec::new(); market.demands.len()];
        for piece in settings.start {
            starts[piece.0.commodity].push(piece.clone());
        }
        // Those that the start carries in full on one bundle come first, and the largest of them.
        let rank = |at: usize| {
            let largest = starts[at].iter().map(|own| own.1).fold(0.0, f64::max);
            let share = (8.0 * largest / market.demands[at]).round();
            std::cmp::Reverse([share, market.demands[at]].map(f64::to_bits))
        };
        let mut order: Vec<usize> = (0..starts.len()).collect();
        order.sort_by_cached_key(|&at| rank(at));
        for commodity in order {
            let mut pieces = std::mem::take(&mut starts[commodity]);
            if !settings.splits {
                pieces.sort_by(|a, b| b.1.total_cmp(&a.1));
                pieces.truncate(1);
                (pieces.iter_mut()).for_each(|piece| piece.1 = market.demands[commodity]);
            }
            plan.take_off(commodity);
            for (column, amount) in pieces {
                if plan.ledger.surcharge_of(&column, market.load(amount)) == f64::INFINITY {
                    plan.take_off(commodity);
                    break;
                }
                plan.buy_for(column, amount);
            }
            if plan.pieces[commodity].is_empty() {
                layer.waiting.push(commodity);
            }
        }
        layer.waiting.reverse();
        // Without all demands an upgrade has no answer, so then nothing stops this.
        let mut most_work = usize::MAX;
        if settings.may_leave_out {
            (layer.control, most_work) = (settings.control.clone(), super::WORK as usize);
        }
        let splits = settings.splits;
        layer.lay_all(&mut plan, 0.0, Style { splits, ..PLAIN }, most_work);
        plan.ledger.trim();
        plan.commit();
        layer.control = settings.control.clone();
        Self {
            market,
            settings,
            temperament: TEMPERAMENTS[chain],
            has_fixed_links: !market.tariffs.iter().all(Tariff::can_grow),
            work: 0.0,
            heat: 0.0,
            layer,
            attempts: 0,
            plan,
            saved: None,
        }
    }

    pub(super) fn best(&self) -> &Plan<'a> {
        self.saved.as_ref().unwrap_or(&self.plan)
    }

    /// Whether the best plan meets the bound.
    pub(super) fn is_done(&self) -> bool {
        let (score, bound) = (self.best().score, self.settings.bound * (1.0 + 1e-9));
        match self.settings.may_leave_out {
            true => score.left_out <= bound,
            false => score.left_out == 0.0 && score.cost <= bound,
        }
    }

    /// Goes on from another plan.
    pub(super) fn adopt(&mut self, plan: Plan<'a>) {
        let old = std::mem::replace(&mut self.plan, plan);
        let best = self.saved.take().unwrap_or(old);
        self.saved = (best.score < self.plan.score).then_some(best);
    }

    /// Goes on from a plan in which all demands are laid on the empty network, each where it costs least.
    pub(super) fn start_greedily(&mut self) {
        let mut plan = Plan::new(self.market);
        self.layer.waiting = plan.left_out.clone();
        (0..plan.pieces.len()).for_each(|commodity| plan.take_off(commodity));
        self.layer.sort();
        let most_work = (self.work / 2.0) as usize;
        if self.layer.lay_all(&mut plan, 0.0, PLAIN, most_work) {
            plan.commit();
            self.adopt(plan);
        }
    }

    /// Starts a round of so much work, at this part of the full heat.
    pub(super) fn reheat(&mut self, work: f64, heat: f64) {
        (self.work, self.heat, self.layer.work, self.attempts) = (work, heat, 0, 0);
    }

    /// Makes attempts until this part of the round's work is spent.
    pub(super) fn run(&mut self, until: f64) {
        let (mut scale, [hot, cold]) = (self.module_price(), self.temperament.heat);
        let (hot, cold) = (self.heat * hot, self.heat.sqrt() * cold);
        let links = self.market.tariffs.len() as f64;
        while self.progress() < until && !self.is_done() && self.settings.control.stop().is_none() {
            self.attempts += 1;
            if self.attempts.is_multiple_of(256) {
                scale = self.module_price();
            }
            let expected = self.attempts as f64 / self.progress().max(1e-9);
            let damping = (expected / (self.temperament.attempts_for_heat * links)).min(1.0);
            let heat = damping * hot * (cold / hot).powf(self.progress());
            let allowance = -heat * (1.0 - self.layer.dice.unit()).ln();
            self.attempt(allowance, scale);
        }
    }

    fn progress(&self) -> f64 {
        self.layer.work as f64 / self.work
    }

    /// About what one step down saves on a link.
    fn module_price(&self) -> f64 {
        let (market, plan) = (self.market, &self.plan);
        let saving = |&span: &usize| {
            let (tariff, paid) = (&market.tariffs[span], plan.ledger.accounts[span].paid);
            let step = paid.price - tariff.buy(tariff.step_down(paid.added, 0)).price;
            step.max(paid.price / plan.users[span].len().max(1) as f64)
        };
        plan.bought.iter().map(saving).sum::<f64>() / plan.bought.len().max(1) as f64
    }

    /// Ruins and recreates. The plan may get worse by `allowance` times a module's price, or a mean demand.
    fn attempt(&mut self, allowance: f64, module_price: f64) {
        let (market, plan, layer) = (self.market, &mut self.plan, &mut self.layer);
        let (before, temperament) = (plan.score, self.temperament);
        let mut style = Style {
            limit: before,
            share: layer.dice.between(temperament.share),
            noise: layer.dice.between([0.02, 0.5]),
            bend: temperament.bend,
            splits: self.settings.splits && layer.dice.chance(0.6),
            pushes: match temperament.pushes || self.has_fixed_links {
                true => layer.dice.between([1.0, MOST_PUSHES]) as usize - 1,
                false => 0,
            },
        };
        layer.waiting.clear();
        layer.work += 200 + market.tariffs.len() / 4;
        let mut left_out = before.left_out;
        if let Some(commodity) = layer.dice.pick(&plan.left_out) {
            let mean = left_out / plan.left_out.len() as f64;
            style.limit = Score {
                left_out: left_out + allowance * mean,
                ..ANYTHING
            };
            ruin::admit(market, plan, layer, commodity, &mut left_out);
        } else {
            // What is bought beyond the allowance may yet be made up for by its promise.
            style.limit.cost += (allowance + temperament.promise / 3.0) * module_price;
            match layer.dice.chance(temperament.small) {
                true => ruin::take_some(market, plan, layer),
                false => ruin::free_modules(market, plan, layer, style.limit.cost),
            }
        }
        layer.sort();
        if layer.lay_all(plan, left_out, style, self.work as usize) {
            plan.ledger.trim();
            let promised = temperament.promise * plan.ledger.promise_gained();
            if before.left_out > 0.0
                || plan.ledger.cost - before.cost - promised <= allowance * module_price
            {
                return self.accept();
            }
        }
        plan.undo();
    }

    fn accept(&mut self) {
        let before = self.plan.score;
        let may_be_worse = before.left_out > 0.0 || self.plan.ledger.cost > before.cost;
        if self.saved.is_none() && may_be_worse {
            let mut best = self.plan.clone();
            best.undo();
            self.layer.work += 4 * (best.pieces.len() + best.users.len());
            self.saved = Some(best);
        }
        self.plan.commit();
        self.saved.take_if(|best| self.plan.score < best.score);
    }

    /// The best plan, with the detours taken out that its purchases leave room for.
    pub(super) fn finish(mut self) -> Plan<'a> {
        let mut plan = self.saved.unwrap_or(self.plan);
        let most_work = self.layer.work + super::WORK as usize / 4;
        for commodity in (0..2).flat_map(|_| 0..self.market.demands.len()) {
            if self.layer.work >= most_work || self.settings.control.stop().is_some() {
                break;
            }
            self.layer.shorten(&mut plan, commodity);
        }
        plan.ledger.trim();
        plan.commit();
        plan
    }
}
