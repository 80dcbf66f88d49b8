//! The packing program over the bundles found so far, in HiGHS.
//!
//! Few channels are ever full, so a channel gets its row only once a solution overloads it. Bundles that
//! stay unprofitable leave again. The goal chooses the [`Scaling`].

use std::collections::HashSet;

use highs::Sense;
use multiroute_graph::Control;
use multiroute_routing::internal::{Column, power_of_two_below};

use crate::Error;
use crate::engine::goal::{Amounts, Goal, Overload, Scaling};
use crate::engine::pricing::Request;
use crate::engine::task::{Packing, Task, entries};
use crate::highs::sparse::{NON_NEGATIVE, Sparse, at_most};
use crate::highs::{Algorithm, Highs, Optimum};

/// A profit or an overload below this is within the tolerances of HiGHS.
const TOLERANCE: f64 = 1e-9;

/// When one channel needs a row, all with more than this usage get theirs, which saves solves.
const NEARLY_FULL: f64 = 0.9;
/// A round adds at most as many bundles as there are rows, or this many, so that a small master needs few rounds.
const LEAST_BATCH: usize = 100;
/// A bundle leaves after making a loss in this many solves in a row. A judgement: one that has
/// only just lost often comes back.
const PATIENCE: usize = 6;

/// The part of their cost by which bundles may miss the shortest when a master is solved in full. It only
/// chooses routes and proves nothing, so four digits will do.
pub(crate) const ROUGH: f64 = 1e-4;

struct Entry {
    column: Column,
    /// The amount that a unit of its variable stands for.
    unit: f64,
    amount: f64,
    /// For how many solves in a row it has made a loss.
    idle: usize,
}

/// The variables are those that deal with an [`Overload`], any of its user's own, and then the bundles.
pub(crate) struct Master<'a> {
    goal: &'a dyn Goal,
    task: &'a Task<'a>,
    highs: Highs,
    scaling: Scaling,
    /// The position of the first variable that is a bundle.
    first_bundle: usize,
    entries: Vec<Entry>,
    fingerprints: HashSet<u64>,
    /// The row of each channel that has one. Where demands play a part, the commodities' rows come first.
    rows: Vec<Option<usize>>,
    row_count: usize,
    /// The dual solution: each channel's length, and what each commodity's row adds to its bundles' gain.
    pub(crate) lengths: Vec<f64>,
    rewards: Vec<f64>,
    pub(crate) usage: Vec<f64>,
    /// That of the last solve, in the units of the model.
    optimum: Optimum,
    /// The optimum when bundles last left. They leave only after progress, which rules out cycling.
    purged_at: f64,
    /// The work so far, of which a unit is about one edge or one entry of the model looked at.
    pub(crate) work: usize,
}

impl<'a> Master<'a> {
    /// Starts from a packing whose value has the positive magnitude `scale`, with rows for the channels
    /// that it nearly fills.
    pub(crate) fn new(
        goal: &'a dyn Goal,
        packing: &[(Column, f64)],
        scale: f64,
    ) -> Result<Self, Error> {
        let (task, magnitude) = (goal.task(), power_of_two_below(scale));
        let channels = task.capacities.len();
        let mut master = Self {
            goal,
            task,
            highs: Highs::incremental(Sense::Maximise)?,
            scaling: goal.scaling(magnitude),
            first_bundle: 0,
            entries: Vec::new(),
            fingerprints: HashSet::new(),
            rows: vec![None; channels],
            row_count: 0,
            lengths: vec![0.0; channels],
            rewards: vec![0.0; task.demands.len()],
            usage: task.usage(entries(packing)),
            optimum: Optimum::default(),
            purged_at: f64::MIN,
            work: 0,
        };
        if !master.scaling.demand_rows.is_empty() {
            master.add_demands(magnitude)?;
        }
        master.add_rows(master.unguarded(NEARLY_FULL))?;
        master.add_columns(packing.iter().map(|(column, _)| column.clone()).collect())?;
        Ok(master)
    }

    pub(crate) fn packing(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.entries
            .iter()
            .map(|entry| (&entry.column, entry.amount))
    }

    /// The bundles that carry something.
    pub(crate) fn to_packing(&self) -> Packing {
        let used = self.packing().filter(|&(_, amount)| amount > 0.0);
        used.map(|(column, amount)| (column.clone(), amount))
            .collect()
    }

    /// When serving: counts `bought` as added to a channel whether it is used or not, and sets the price.
    pub(crate) fn set_purchase(
        &mut self,
        channel: usize,
        bought: f64,
        price: f64,
    ) -> Result<(), Error> {
        let unit = self.scaling.loads[channel];
        self.purged_at = f64::MIN;
        self.highs
            .set_bounds(channel, [bought / unit, f64::INFINITY])?;
        self.highs
            .set_cost(channel, -price * unit * self.scaling.objective)
    }

    /// When serving: the capacity that a unit of a channel's own variable adds. Its position is the channel's.
    pub(crate) fn purchase_unit(&self, channel: usize) -> f64 {
        self.scaling.loads[channel]
    }

    /// Adds variables at these costs, before any bundle. Returns the position of the first.
    pub(crate) fn add_variables(&mut self, costs: &[f64], batch: &Sparse) -> Result<usize, Error> {
        assert!(self.entries.is_empty(), "the bundles come last");
        let gain = |cost: &f64| -cost * self.scaling.objective;
        let gains: Vec<f64> = costs.iter().map(gain).collect();
        self.highs.add_columns(&gains, batch)?;
        self.first_bundle += costs.len();
        Ok(self.first_bundle - costs.len())
    }

    /// Adds rows over the variables that are not bundles. Returns the position of the first.
    pub(crate) fn add_constraints(&mut self, batch: &Sparse) -> Result<usize, Error> {
        self.highs.add_rows(batch)?;
        self.row_count += batch.len();
        Ok(self.row_count - batch.len())
    }

    /// The goal's value in the last solve.
    pub(crate) fn value(&self) -> f64 {
        self.optimum.objective / self.scaling.objective
    }

    /// What a variable that is not a bundle had in the last solve.
    pub(crate) fn amount(&self, variable: usize) -> f64 {
        self.optimum.values[variable].max(0.0)
    }

    /// What a unit more of a row's lower bound cost in the last solve.
    pub(crate) fn multiplier(&self, row: usize) -> f64 {
        (-self.optimum.duals[row] / self.scaling.objective).max(0.0)
    }

    /// When serving: solves, and adds the bundles that pay at its own lengths, for at most so many
    /// rounds and until its [work](Self::work) reaches `most_work`. The search adds the metric to
    /// the lengths with this `weight`. False means that `control` stopped it.
    pub(crate) fn solve_in_full(
        &mut self,
        rounds: usize,
        most_work: usize,
        weight: f64,
        control: &Control,
    ) -> Result<bool, Error> {
        let (task, metrics) = (self.task, self.task.metrics());
        for _ in 1..rounds {
            if !self.solve(control)? {
                return Ok(false);
            }
            if self.work >= most_work {
                return Ok(true);
            }
            let with_metric = |(length, metric): (&f64, &f64)| length + weight * metric;
            let lengths: Vec<f64> = self.lengths.iter().zip(metrics).map(with_metric).collect();
            self.work += task.demands.len() * task.capacities.len() * task.network.overlap();
            if !self.admit(
                self.goal
                    .price(&Request::new(&lengths, ROUGH, control))
                    .columns,
            )? {
                return Ok(true);
            }
        }
        self.solve(control)
    }

    /// Adds the most profitable of these bundles, and tells whether there were any.
    pub(crate) fn admit(&mut self, columns: Vec<Column>) -> Result<bool, Error> {
        let new = columns
            .into_iter()
            .filter(|column| !self.fingerprints.contains(&column.fingerprint));
        let mut ranked: Vec<(f64, Column)> = new
            .map(|column| (self.profit(&column), column))
            .filter(|&(profit, _)| profit > TOLERANCE)
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(self.row_count.max(LEAST_BATCH));
        let any = !ranked.is_empty();
        self.add_columns(ranked.into_iter().map(|(_, column)| column).collect())?;
        Ok(any)
    }

    /// Solves until no channel is overloaded. False means that `control` stopped it.
    pub(crate) fn solve(&mut self, control: &Control) -> Result<bool, Error> {
        let mut algorithm = Algorithm::PrimalSimplex;
        loop {
            let Some(optimum) = self.highs.solve(algorithm, control)? else {
                return Ok(false);
            };
            self.work += (self.highs.pivots() + 5) * (self.row_count + self.entries.len());
            let values = &optimum.values[self.first_bundle..];
            self.entries
                .iter_mut()
                .zip(values)
                .for_each(|(entry, value)| entry.amount = entry.unit * value.max(0.0));
            self.usage = self.task.usage(self.packing());
            if self.unguarded(1.0 + TOLERANCE).is_empty() {
                self.read_duals(&optimum.duals);
                self.purge(optimum.objective)?;
                self.optimum = optimum;
                tracing::trace!(rows = self.row_count, columns = self.entries.len());
                return Ok(true);
            }
            self.add_rows(self.unguarded(NEARLY_FULL))?;
            algorithm = Algorithm::DualSimplex;
        }
    }

    /// The variables that are not bundles, and a row for each commodity that ties it to its demand.
    fn add_demands(&mut self, magnitude: f64) -> Result<(), Error> {
        let (gains, share) = match self.goal.overload() {
            Overload::Barred => (Vec::new(), None),
            // The share of the demands, in units of the magnitude.
            Overload::ShrinksAll => (vec![magnitude], Some((0, -1.0))),
            Overload::Bought(prices) => {
                let units = prices.iter().zip(&self.scaling.loads);
                (units.map(|(price, unit)| -price * unit).collect(), None)
            }
        };
        let (mut variables, mut rows) = (Sparse::default(), Sparse::default());
        for _ in &gains {
            variables.push(NON_NEGATIVE, []);
        }
        let costs: Vec<f64> = gains
            .iter()
            .map(|gain| gain * self.scaling.objective)
            .collect();
        self.highs.add_columns(&costs, &variables)?;
        for range in &self.scaling.demand_rows {
            rows.push(range.clone(), share);
        }
        (self.first_bundle, self.row_count) = (gains.len(), rows.len());
        self.highs.add_rows(&rows)
    }

    fn buys(&self) -> bool {
        matches!(self.goal.overload(), Overload::Bought(_))
    }

    /// The channels without a row whose usage is above `limit`.
    fn unguarded(&self, limit: f64) -> Vec<usize> {
        (0..self.rows.len())
            .filter(|&channel| self.rows[channel].is_none() && self.usage[channel] > limit)
            .collect()
    }

    fn add_rows(&mut self, channels: Vec<usize>) -> Result<(), Error> {
        if channels.is_empty() {
            return Ok(());
        }
        let first = self.row_count;
        for &channel in &channels {
            self.rows[channel] = Some(self.row_count);
            self.row_count += 1;
        }
        let purchase = |&channel: &usize| Vec::from_iter(self.buys().then_some((channel, -1.0)));
        let mut members: Vec<Vec<(usize, f64)>> = channels.iter().map(purchase).collect();
        for (position, entry) in self.entries.iter().enumerate() {
            for channel in entry.column.channels.iter().map(|channel| channel.index()) {
                if let Some(row) = self.rows[channel].filter(|&row| row >= first) {
                    members[row - first].push((
                        self.first_bundle + position,
                        entry.unit / self.scaling.loads[channel],
                    ));
                }
            }
        }
        let mut rows = Sparse::default();
        for (channel, members) in channels.into_iter().zip(members) {
            rows.push(
                at_most(self.task.capacities[channel] / self.scaling.loads[channel]),
                members,
            );
        }
        self.highs.add_rows(&rows)
    }

    pub(crate) fn add_columns(&mut self, columns: Vec<Column>) -> Result<(), Error> {
        // A row on each bundle's narrowest channel keeps the program bounded.
        let mut narrowest: Vec<usize> = columns
            .iter()
            .map(|column| self.narrowest(column))
            .collect();
        narrowest.retain(|&channel| self.rows[channel].is_none());
        narrowest.sort_unstable();
        narrowest.dedup();
        self.add_rows(narrowest)?;

        let (mut costs, mut batch) = (Vec::new(), Sparse::default());
        let has_row = self.goal.amounts() != Amounts::Free;
        for column in columns {
            let wanted = self.scaling.amounts[column.commodity];
            // A unit of its variable is no more than a bundle can carry.
            let unit = match has_row && !self.buys() {
                true => wanted.min(self.task.capacities[self.narrowest(&column)]),
                false => wanted,
            };
            let own_row = has_row.then_some((
                column.commodity,
                unit * self.goal.delivery(&column) / wanted,
            ));
            let channels = column.channels.iter().map(|channel| channel.index());
            let loads = channels.filter_map(|channel| {
                Some((self.rows[channel]?, unit / self.scaling.loads[channel]))
            });
            batch.push(NON_NEGATIVE, loads.chain(own_row));
            costs.push(self.goal.gain(&column) * unit * self.scaling.objective);
            self.fingerprints.insert(column.fingerprint);
            self.entries.push(Entry {
                column,
                unit,
                amount: 0.0,
                idle: 0,
            });
        }
        self.highs.add_columns(&costs, &batch)
    }

    fn narrowest(&self, column: &Column) -> usize {
        let channels = column.channels.iter().map(|channel| channel.index());
        let capacities = &self.task.capacities;
        channels
            .min_by(|&a, &b| capacities[a].total_cmp(&capacities[b]))
            .expect("a bundle has channels")
    }

    fn read_duals(&mut self, duals: &[f64]) {
        for channel in 0..self.rows.len() {
            let dual = self.rows[channel].map_or(0.0, |row| duals[row].max(0.0));
            self.lengths[channel] = dual / self.scaling.objective / self.scaling.loads[channel];
        }
        if self.goal.amounts() != Amounts::Free {
            let reward = |(commodity, dual): (usize, &f64)| {
                -dual / self.scaling.objective / self.scaling.amounts[commodity]
            };
            self.rewards = duals[..self.rewards.len()]
                .iter()
                .enumerate()
                .map(reward)
                .collect();
        }
    }

    /// A bundle's reduced cost, in the units of the model.
    fn profit(&self, column: &Column) -> f64 {
        let earned =
            self.goal.gain(column) + self.rewards[column.commodity] * self.goal.delivery(column);
        (earned - column.length(&self.lengths))
            * self.scaling.amounts[column.commodity]
            * self.scaling.objective
    }

    /// Deletes the bundles that have made a loss for a while.
    fn purge(&mut self, optimum: f64) -> Result<(), Error> {
        for position in 0..self.entries.len() {
            let loses = self.profit(&self.entries[position].column) < -1e3 * TOLERANCE;
            let entry = &mut self.entries[position];
            entry.idle = if loses && entry.amount == 0.0 {
                entry.idle + 1
            } else {
                0
            };
        }
        if optimum - TOLERANCE * optimum.abs() <= self.purged_at
            || self.entries.iter().all(|entry| entry.idle < PATIENCE)
        {
            return Ok(());
        }
        self.purged_at = optimum;
        let (first, entries) = (self.first_bundle, &self.entries);
        self.highs
            .delete_columns(|at| at >= first && entries[at - first].idle >= PATIENCE)?;
        for entry in self.entries.extract_if(.., |entry| entry.idle >= PATIENCE) {
            self.fingerprints.remove(&entry.column.fingerprint);
        }
        Ok(())
    }
}
