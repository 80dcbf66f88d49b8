//! The bound on an order: the linear program of an upgrade, with a variable for each module and for building
//! each link, and with [rows at nodes](super::node_rows).
//!
//! **Method.** Rows are added while they are violated. On a small instance that goes hand in hand with column
//! generation. On a large one, all traffic is one row, which the lengths of the plain program give.
//!
//! **Guarantee.** The dual solution is shrunk until it charges nothing more than its price, so the bound holds
//! in exact arithmetic whatever HiGHS returned. It is never below that of the plain program.
//!
//! **Complexity.** A fixed amount of work times the effort.

use std::collections::{BTreeMap, BTreeSet};

use multiroute_graph::{Control, EdgeId, ExactSum, NodeRow};
use multiroute_routing::internal::Column;

use super::node_rows::{Good, Goods, Row, Star, stars};
use crate::Error;
use crate::engine::goal::Goal;
use crate::engine::goal::max_flow::MaxFlow;
use crate::engine::goal::serve::Serve;
use crate::engine::incumbent::Incumbent;
use crate::engine::pricing::Request;
use crate::engine::simplex::master::{Master, ROUGH};
use crate::engine::task::Task;
use crate::highs::sparse::{NON_NEGATIVE, Sparse, at_most};
use crate::options::is_small;

/// The part of a price that is not charged, which is far more than the float error of the charges.
pub(super) const MARGIN: f64 = 1e-11;
/// The work at effort 1, in the units of a master.
const WORK: f64 = 6e7;
/// The weight of the best dual solution in the one that is priced first, as in Wentges' smoothing.
const SMOOTHING: f64 = 0.5;

/// The state of the proof. Its lengths are the incumbent's cover.
pub(super) struct NodeBound<'a> {
    task: &'a Task<'a>,
    goods: &'a Goods,
    stars: Vec<Star>,
    /// With their positions in the master.
    rows: Vec<(Row, usize)>,
    /// For each good that has a variable, its position and how many of the good a unit of it is.
    variables: Vec<Option<(usize, f64)>>,
    /// The variable for building each edge that a row may ask for.
    building: BTreeMap<EdgeId, usize>,
    /// The best bound so far, and its multipliers for the first rows.
    pub(super) bound: f64,
    multipliers: Vec<f64>,
}

impl<'a> NodeBound<'a> {
    /// Starts from the bound of the plain program.
    pub(super) fn new(task: &'a Task<'a>, goods: &'a Goods, bound: f64) -> Self {
        Self {
            task,
            goods,
            stars: stars(task),
            rows: Vec::new(),
            variables: vec![None; goods.all.len()],
            building: BTreeMap::new(),
            bound,
            multipliers: Vec::new(),
        }
    }

    /// The rows that the bound rests on.
    pub(super) fn witness(&self) -> Vec<NodeRow> {
        let weighted = |((row, _), &multiplier): (&(Row, usize), &f64)| {
            let mut name = row.name;
            name.multiplier = multiplier;
            (multiplier > 0.0).then_some(name)
        };
        let both = self.rows.iter().zip(&self.multipliers);
        both.filter_map(weighted).collect()
    }

    /// Raises the bound, and puts its lengths into `best`. Some order costs about `scale`.
    pub(super) fn raise(
        &mut self,
        plain: &Serve,
        best: &mut Incumbent,
        scale: f64,
        effort: f64,
    ) -> Result<(), Error> {
        // One direction may be charged all of a module that serves both.
        let doubled = plain.prices.iter().map(|price| 2.0 * price).collect();
        let goal = Serve::new(self.task.clone(), doubled);
        match is_small(self.task.network.instance) {
            true => self.with_traffic(&goal, best, scale, effort * WORK),
            false => self.with_one_row(&goal, best, scale, effort * WORK),
        }
    }

    fn with_traffic(
        &mut self,
        goal: &Serve,
        best: &mut Incumbent,
        scale: f64,
        work: f64,
    ) -> Result<(), Error> {
        let (network, control) = (self.task.network, best.control.clone());
        let mut master = Master::new(goal, &[], scale)?;
        let steps = &network.reduction.narrowest;
        self.add_goods(&mut master, steps.iter().map(|step| step.edge))?;
        // What a channel gains is now paid for through its goods.
        let mut links = Sparse::default();
        for (channel, step) in steps.iter().enumerate() {
            if network.instance[step.edge].can_grow() {
                master.set_purchase(channel, 0.0, 0.0)?;
                let unit = master.purchase_unit(channel);
                let own = self.goods.of(step.edge);
                let gives = own.filter(|&at| self.goods.all[at].ways[usize::from(step.reverse)]);
                let entries = self.entries(gives.map(|at| (at, -self.goods.all[at].size / unit)));
                links.push(at_most(0.0), entries.chain([(channel, 1.0)]));
            }
        }
        master.add_constraints(&links)?;
        master.add_columns(best.packing.iter().map(|own| own.0.clone()).collect())?;
        while (master.work as f64) < work && master.solve(&control)? {
            let (multipliers, cost) = (self.duals(&master), -master.value());
            let mut has_grown = self.add_violated(&mut master)?;
            for smoothing in [SMOOTHING, 0.0] {
                let mix = |own: &[f64], best: &[f64]| -> Vec<f64> {
                    let both = own.iter().zip(best.iter().chain(std::iter::repeat(&0.0)));
                    (both.map(|(own, best)| own + smoothing * (best - own))).collect()
                };
                let lengths = mix(&master.lengths, &best.cover.lengths);
                let multipliers = mix(&multipliers, &self.multipliers);
                let columns = self.price(goal, best, lengths, multipliers, &control);
                master.work += goal.task.demands.len() * steps.len() * network.overlap();
                if self.bound < cost * (1.0 - 1e-7) && master.admit(columns)? {
                    has_grown = true;
                    break;
                }
            }
            if !has_grown {
                break;
            }
        }
        Ok(())
    }

    /// The plain program shows that x·added reaches its bound, for its lengths x. That row's multiplier scales them.
    fn with_one_row(
        &mut self,
        goal: &Serve,
        best: &mut Incumbent,
        scale: f64,
        work: f64,
    ) -> Result<(), Error> {
        // A master of this goal starts with no row and no variable.
        let (empty, control) = (MaxFlow(self.task.clone()), best.control.clone());
        let mut master = Master::new(&empty, &[], scale)?;
        self.add_goods(&mut master, [].into_iter())?;
        let (lengths, mut one) = (self.by_way(&best.cover.lengths), Sparse::default());
        one.push(NON_NEGATIVE, []);
        let elsewhere = master.add_variables(&[scale], &one)?;
        let goods = self.goods.all.iter().enumerate();
        let entries = self.entries(goods.map(|(at, good)| (at, charge(good, &lengths) / scale)));
        let mut traffic = Sparse::default();
        let least = self.bound / scale..=f64::INFINITY;
        traffic.push(least, entries.chain([(elsewhere, 1.0)]));
        let (traffic, mut last) = (master.add_constraints(&traffic)?, None);
        while (master.work as f64) < work && master.solve(&control.share(50))? {
            last = Some((master.multiplier(traffic) / scale, self.duals(&master)));
            if !self.add_violated(&mut master)? {
                break;
            }
        }
        if let Some((factor, multipliers)) = last {
            let lengths = best.cover.lengths.iter().map(|own| own * factor).collect();
            self.price(goal, best, lengths, multipliers, &control);
        }
        Ok(())
    }

    /// Adds variables for the goods of these edges and of those at terminals, and the rows that count links.
    fn add_goods(
        &mut self,
        master: &mut Master,
        edges: impl Iterator<Item = EdgeId>,
    ) -> Result<(), Error> {
        let (instance, goods) = (self.task.network.instance, self.goods);
        let edges: BTreeSet<EdgeId> = edges
            .chain(self.stars.iter().flat_map(Star::edges))
            .collect();
        let (mut costs, mut variables, mean) =
            (Vec::new(), Sparse::default(), self.task.mean_demand());
        let first = master.add_variables(&costs, &variables)?;
        for at in edges.into_iter().flat_map(|edge| goods.of(edge)) {
            let good = &goods.all[at];
            let unit = (mean / good.size).max(f64::from(good.whole));
            self.variables[at] = Some((first + variables.push(NON_NEGATIVE, []), unit));
            costs.push(good.price * unit);
        }
        let rows: Vec<Row> = (self
            .stars
            .iter()
            .filter_map(|star| star.links_row(instance)))
        .collect();
        let edges: BTreeSet<EdgeId> = rows.iter().flat_map(|row| row.built.clone()).collect();
        let mut holds_module = Sparse::default();
        for edge in edges.into_iter().filter(|&edge| instance[edge].can_grow()) {
            let variable = first + variables.push(0.0..=1.0, []);
            costs.push(instance[edge].offer().setup);
            self.building.insert(edge, variable);
            if goods.of(edge).all(|at| goods.all[at].whole) {
                let modules = self.entries(goods.of(edge).map(|at| (at, -1.0)));
                holds_module.push(at_most(0.0), modules.chain([(variable, 1.0)]));
            }
        }
        master.add_variables(&costs, &variables)?;
        master.add_constraints(&holds_module)?;
        self.add_rows(master, rows)
    }

    /// Coefficients of goods as those of their variables.
    fn entries(
        &self,
        goods: impl Iterator<Item = (usize, f64)>,
    ) -> impl Iterator<Item = (usize, f64)> {
        goods.filter_map(|(at, each)| {
            self.variables[at].map(|(variable, unit)| (variable, each * unit))
        })
    }

    fn add_rows(&mut self, master: &mut Master, rows: Vec<Row>) -> Result<(), Error> {
        let mut batch = Sparse::default();
        for row in &rows {
            let built = row.built.iter().filter_map(|edge| self.building.get(edge));
            let entries = self.entries(row.goods.iter().copied());
            let entries = entries.chain(built.map(|&variable| (variable, 1.0)));
            batch.push(
                1.0..=f64::INFINITY,
                entries.map(|(at, each)| (at, each / row.asked)),
            );
        }
        let first = master.add_constraints(&batch)?;
        self.rows.extend(rows.into_iter().zip(first..));
        Ok(())
    }

    /// Adds the rows that the master's solution violates, and tells whether there were any.
    fn add_violated(&mut self, master: &mut Master) -> Result<bool, Error> {
        let amount =
            |own: &Option<(usize, f64)>| own.map_or(0.0, |(at, unit)| unit * master.amount(at));
        let amounts: Vec<f64> = self.variables.iter().map(amount).collect();
        let violated = |star: &Star| star.violated(self.goods, &amounts);
        let rows: Vec<Row> = self.stars.iter().flat_map(violated).collect();
        master.work += 1000 * self.stars.len() + 10 * amounts.len();
        let any = !rows.is_empty();
        self.add_rows(master, rows).map(|()| any)
    }

    fn duals(&self, master: &Master) -> Vec<f64> {
        let dual = |(row, at): &(Row, usize)| master.multiplier(*at) / row.asked;
        self.rows.iter().map(dual).collect()
    }

    /// Lengths by channel as lengths by edge and way.
    fn by_way(&self, lengths: &[f64]) -> Vec<[f64; 2]> {
        let network = self.task.network;
        let mut ways = vec![[0.0; 2]; network.instance.edges().len()];
        for (step, &length) in network.reduction.narrowest.iter().zip(lengths) {
            ways[step.edge.index()][usize::from(step.reverse)] = length;
        }
        ways
    }

    /// What one of each good is charged.
    fn charges(&self, lengths: &[f64], multipliers: &[f64]) -> Vec<f64> {
        let lengths = self.by_way(lengths);
        let mut charges: Vec<f64> =
            (self.goods.all.iter().map(|own| charge(own, &lengths))).collect();
        for ((row, _), multiplier) in self.rows.iter().zip(multipliers) {
            (row.goods.iter()).for_each(|&(at, each)| charges[at] += multiplier * each);
        }
        charges
    }

    /// Makes a dual solution feasible, keeps it if its bound is the best, and returns its shortest bundles.
    fn price(
        &mut self,
        goal: &Serve,
        best: &mut Incumbent,
        mut lengths: Vec<f64>,
        mut multipliers: Vec<f64>,
        control: &Control,
    ) -> Vec<Column> {
        let (network, goods) = (self.task.network, self.goods);
        let charges = self.charges(&lengths, &multipliers);
        let shrunk = |at: usize| match goods.all[at].price * (1.0 - MARGIN) {
            most if charges[at] > most => most / charges[at],
            _ => 1.0,
        };
        for (length, step) in lengths.iter_mut().zip(&network.reduction.narrowest) {
            *length *= goods.of(step.edge).map(shrunk).fold(1.0, f64::min);
        }
        for (multiplier, (row, _)) in multipliers.iter_mut().zip(&self.rows) {
            *multiplier *= row
                .goods
                .iter()
                .map(|own| shrunk(own.0))
                .fold(1.0, f64::min);
        }
        let priced = goal.price(&Request::new(&lengths, ROUGH, control));
        if let Some(cover) = priced.cover {
            let mut bound = self.of_rows(&cover.lengths, &multipliers);
            bound.add(-cover.rest);
            for (capacity, length) in self.task.capacities.iter().zip(&cover.lengths) {
                bound.add_product(-capacity, *length);
            }
            if bound.round_down() > self.bound {
                (self.bound, self.multipliers) = (bound.round_down(), multipliers);
                (best.cover, best.proofs) = (cover, priced.proofs);
                control.report("bounding the cost", None, Some(self.bound));
            }
        }
        priced.columns
    }

    /// What the rows add to the bound, less what they charge too much for building links.
    fn of_rows(&self, lengths: &[f64], multipliers: &[f64]) -> ExactSum {
        let (mut sum, mut building) = (ExactSum::new(), BTreeMap::new());
        for ((row, _), &multiplier) in self.rows.iter().zip(multipliers) {
            sum.add_product(row.asked, multiplier);
            for &edge in &row.built {
                *building.entry(edge).or_insert(0.0) += multiplier;
            }
        }
        let charges = self.charges(lengths, multipliers);
        let left = |at: usize| match self.goods.all[at] {
            Good { whole: false, .. } => 0.0,
            Good { price, .. } => (price * (1.0 - MARGIN) - charges[at]).max(0.0),
        };
        for (edge, charged) in building {
            let left = self.goods.of(edge).map(left).fold(f64::INFINITY, f64::min);
            let paid = self.task.network.instance[edge].offer().setup + left;
            sum.add(-(charged * (1.0 + MARGIN) - paid).max(0.0));
        }
        sum
    }
}

/// What the lengths charge one of a good.
fn charge(good: &Good, lengths: &[[f64; 2]]) -> f64 {
    let ways = (0..2).filter(|&way| good.ways[way]);
    good.size * ways.map(|way| lengths[good.edge.index()][way]).sum::<f64>()
}
