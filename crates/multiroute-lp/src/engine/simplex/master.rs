//! The packing program over the bundles found so far, in HiGHS.
//!
//! Few channels are ever full, so a channel gets its row only once a solution overloads it. Bundles that
//! stay unprofitable leave again. The model is scaled so that its optimum is about 200 or, for
//! (11), so that each commodity's and each channel's row is about 1.

use std::collections::HashSet;

use highs::Sense;
use multiroute_graph::Control;

use crate::Error;
use crate::engine::pricing::power_of_two_below;
use crate::engine::task::{Column, Goal, Task};
use crate::highs::sparse::{NON_NEGATIVE, Sparse, at_most};
use crate::highs::{Algorithm, Highs};

/// A profit or an overload below this is within the tolerances of HiGHS.
const TOLERANCE: f64 = 1e-9;

/// When one channel needs a row, all with more than this usage get theirs, which saves solves.
const NEARLY_FULL: f64 = 0.9;
/// A round adds at most as many bundles as there are rows, or this many.
const LEAST_BATCH: usize = 100;
/// A bundle leaves after making a loss in this many solves in a row.
const PATIENCE: usize = 6;

struct Entry {
    column: Column,
    /// The amount that a unit of its variable stands for.
    unit: f64,
    amount: f64,
    /// For how many solves in a row it has made a loss.
    idle: usize,
}

pub(crate) struct Master<'a> {
    task: &'a Task<'a>,
    highs: Highs,
    /// About the optimum.
    scale: f64,
    entries: Vec<Entry>,
    fingerprints: HashSet<u64>,
    /// The row of each channel that has one. For (11), the commodities' rows come first.
    rows: Vec<Option<usize>>,
    row_count: usize,
    /// The dual solution: each channel's length and, for (11), what each commodity's bundles earn.
    pub(crate) lengths: Vec<f64>,
    rewards: Vec<f64>,
    pub(crate) usage: Vec<f64>,
    /// The optimum when bundles last left. They leave only after progress, which rules out cycling.
    purged_at: f64,
}

impl<'a> Master<'a> {
    /// Starts from a packing of positive value `scale`, with rows for the channels that it nearly fills.
    pub(crate) fn new(
        task: &'a Task<'a>,
        packing: &[(Column, f64)],
        scale: f64,
    ) -> Result<Self, Error> {
        let channels = task.capacities.len();
        let mut master = Self {
            task,
            highs: Highs::incremental(Sense::Maximise)?,
            scale: power_of_two_below(scale),
            entries: Vec::new(),
            fingerprints: HashSet::new(),
            rows: vec![None; channels],
            row_count: 0,
            lengths: vec![0.0; channels],
            rewards: Vec::new(),
            usage: task.usage(packing.iter().map(|(column, amount)| (column, *amount))),
            purged_at: 0.0,
        };
        if task.goal == Goal::Share {
            master.add_share()?;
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
            let values = &optimum.values[self.first_bundle()..];
            self.entries
                .iter_mut()
                .zip(values)
                .for_each(|(entry, value)| entry.amount = entry.unit * value.max(0.0));
            self.usage = self.task.usage(self.packing());
            if self.unguarded(1.0 + TOLERANCE).is_empty() {
                self.read_duals(&optimum.duals);
                self.purge()?;
                tracing::trace!(rows = self.row_count, columns = self.entries.len());
                return Ok(true);
            }
            self.add_rows(self.unguarded(NEARLY_FULL))?;
            algorithm = Algorithm::DualSimplex;
        }
    }

    /// For (11): the variable λ, and a row for each commodity that holds it to its share.
    fn add_share(&mut self) -> Result<(), Error> {
        let mut share = Sparse::default();
        share.push(NON_NEGATIVE, []);
        self.highs.add_columns(&[self.objective_unit()], &share)?;
        let mut rows = Sparse::default();
        for _ in &self.task.commodities {
            self.row_count = rows.push(NON_NEGATIVE, [(0, -1.0)]) + 1;
        }
        self.highs.add_rows(&rows)
    }

    fn first_bundle(&self) -> usize {
        usize::from(self.task.goal == Goal::Share)
    }

    /// For (11), the cost of λ: it makes the commodities' duals large against the tolerances.
    fn objective_unit(&self) -> f64 {
        if self.task.goal == Goal::Share {
            1e3 * self.task.commodities.len() as f64
        } else {
            1.0
        }
    }

    /// The load that a unit of a channel's row stands for.
    fn row_unit(&self, channel: usize) -> f64 {
        if self.task.goal == Goal::Share {
            self.task.capacities[channel]
        } else {
            self.scale / 128.0
        }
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
        let mut members = vec![Vec::new(); channels.len()];
        for (position, entry) in self.entries.iter().enumerate() {
            for channel in entry.column.channels.iter().map(|channel| channel.index()) {
                if let Some(row) = self.rows[channel].filter(|&row| row >= first) {
                    members[row - first].push((
                        self.first_bundle() + position,
                        entry.unit / self.row_unit(channel),
                    ));
                }
            }
        }
        let mut rows = Sparse::default();
        for (channel, members) in channels.into_iter().zip(members) {
            rows.push(
                at_most(self.task.capacities[channel] / self.row_unit(channel)),
                members,
            );
        }
        self.highs.add_rows(&rows)
    }

    fn add_columns(&mut self, columns: Vec<Column>) -> Result<(), Error> {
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
        for column in columns {
            let (mut unit, mut cost, mut own_row) = (self.row_unit(0), column.worth, None);
            if self.task.goal == Goal::Share {
                let wanted = self.scale * self.task.commodities[column.commodity].demand;
                unit = wanted.min(self.task.capacities[self.narrowest(&column)]);
                (cost, own_row) = (0.0, Some((column.commodity, unit / wanted)));
            }
            let channels = column.channels.iter().map(|channel| channel.index());
            let loads = channels
                .filter_map(|channel| Some((self.rows[channel]?, unit / self.row_unit(channel))));
            batch.push(NON_NEGATIVE, loads.chain(own_row));
            costs.push(cost);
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
        let share = self.task.goal == Goal::Share;
        for channel in 0..self.rows.len() {
            let dual = self.rows[channel].map_or(0.0, |row| duals[row].max(0.0));
            self.lengths[channel] = if share {
                dual * self.scale / self.objective_unit() / self.row_unit(channel)
            } else {
                dual
            };
        }
        if share {
            let rewards = self.task.commodities.iter().zip(duals);
            self.rewards = rewards
                .map(|(commodity, dual)| -dual / self.objective_unit() / commodity.demand)
                .collect();
        }
    }

    /// A bundle's reduced cost, in the units of the model.
    fn profit(&self, column: &Column) -> f64 {
        let length = column.length(&self.lengths);
        match self.rewards.get(column.commodity) {
            Some(reward) => {
                (reward - length)
                    * self.task.commodities[column.commodity].demand
                    * self.objective_unit()
            }
            None => column.worth - length,
        }
    }

    /// Deletes the bundles that have made a loss for a while.
    fn purge(&mut self) -> Result<(), Error> {
        for position in 0..self.entries.len() {
            let loses = self.profit(&self.entries[position].column) < -1e3 * TOLERANCE;
            let entry = &mut self.entries[position];
            entry.idle = if loses && entry.amount == 0.0 {
                entry.idle + 1
            } else {
                0
            };
        }
        let optimum = self.task.volume(&self.lengths);
        if optimum <= self.purged_at * (1.0 + TOLERANCE)
            || self.entries.iter().all(|entry| entry.idle < PATIENCE)
        {
            return Ok(());
        }
        self.purged_at = optimum;
        let (first, entries) = (self.first_bundle(), &self.entries);
        self.highs
            .delete_columns(|at| at >= first && entries[at - first].idle >= PATIENCE)?;
        for entry in self.entries.extract_if(.., |entry| entry.idle >= PATIENCE) {
            self.fingerprints.remove(&entry.column.fingerprint);
        }
        Ok(())
    }
}
