//! Moves traffic from one bundle to another that has room, where a linear program would be too slow.
//!
//! **Guarantee.** Each commodity keeps its total, and no move takes a load beyond its limit.
//!
//! **Complexity.** One search of the oracle for each move.

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Control, Oracle};
use multiroute_routing::internal::{Column, Grid, Pass};

use crate::engine::task::{Packing, Task, entries};

/// The part of each limit that stays free, so that float error cannot exceed it.
const SPARE: f64 = 1e-10;
/// A channel counts as having room if this part of the amount to be moved fits. A judgement: less
/// would split traffic into slivers.
const WORTHWHILE: f64 = 0.2;

pub(super) struct Rerouter<'a> {
    task: &'a Task<'a>,
    control: &'a Control,
    packing: Packing,
    /// Each channel's limit less its load.
    pub(super) room: Vec<f64>,
    metrics: Grid<i64>,
    oracle: Oracle<'a, i64, ViewEdgeId>,
}

impl<'a> Rerouter<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        packing: Packing,
        limits: &[f64],
        control: &'a Control,
    ) -> Self {
        let loads = task.loads(entries(&packing));
        Self {
            task,
            control,
            packing,
            room: limits
                .iter()
                .zip(loads)
                .map(|(limit, load)| limit * (1.0 - SPARE) - load)
                .collect(),
            // Any channel may have to be as long as all of them.
            metrics: Grid::new(
                task.metrics(),
                2 * task.network.overlap() * (limits.len() + 1),
            ),
            oracle: Oracle::new(task.network.reduction.view.graph()),
        }
    }

    /// The bundles that still carry something, each once.
    pub(super) fn into_packing(mut self) -> Packing {
        let key = |column: &Column| (column.commodity, column.fingerprint);
        self.packing.retain(|&(_, amount)| amount > 0.0);
        self.packing.sort_by_key(|(column, _)| key(column));
        self.packing.dedup_by(|later, first| {
            let same = key(&later.0) == key(&first.0);
            first.1 += if same { later.1 } else { 0.0 };
            same
        });
        self.packing
    }

    /// Moves what fits to each commodity's shortest bundle, and then seeks other shorter bundles for so
    /// many of the most wasteful.
    pub(super) fn shorten(&mut self, searches: usize) {
        let (task, metrics) = (self.task, self.task.metrics());
        let mut carries = vec![false; task.demands.len()];
        for (column, amount) in &self.packing {
            carries[column.commodity] |= *amount > 0.0;
        }
        let pass = Pass::new(task.network, &self.metrics.lengths, 0.01, self.control);
        let found = pass
            .run(|at, search| carries[at].then(|| pass.shortest(at, search, i64::MAX)?.column)?)
            .found;
        let mut shortest = vec![None; carries.len()];
        found
            .iter()
            .for_each(|column| shortest[column.commodity] = Some(column));
        let mut wasteful = Vec::new();
        for at in 0..self.packing.len() {
            let own = &self.packing[at].0;
            let Some(shortest) = shortest[own.commodity] else {
                continue;
            };
            let detour = own.length(metrics) - shortest.length(metrics);
            if detour > SPARE * own.length(metrics) {
                self.shift(at, shortest.clone(), f64::INFINITY);
                wasteful.push((detour * self.packing[at].1, at));
            }
        }
        wasteful.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, at) in wasteful
            .into_iter()
            .take(searches)
            .filter(|&(waste, _)| waste > 0.0)
        {
            let found = self.with_room(at, f64::INFINITY, None);
            let is_shorter =
                |column: &Column| column.length(metrics) < self.packing[at].0.length(metrics);
            if let Some(column) = found.filter(is_shorter) {
                self.shift(at, column, f64::INFINITY);
            }
        }
    }

    /// Tries to take `amount` off a channel in so many searches, and says whether it did.
    pub(super) fn drain(&mut self, channel: usize, amount: f64, searches: usize) -> bool {
        let crosses = |&at: &usize| {
            let (column, amount) = &self.packing[at];
            *amount > 0.0 && column.channels.iter().any(|own| own.index() == channel)
        };
        let mut crossing: Vec<usize> = (0..self.packing.len()).filter(crosses).collect();
        crossing.sort_by(|&a, &b| self.packing[b].1.total_cmp(&self.packing[a].1));
        let mut left = amount;
        for at in crossing.into_iter().take(searches) {
            let found = self.with_room(at, left, Some(channel));
            left -= found.map_or(0.0, |column| self.shift(at, column, left));
            if left <= 0.0 {
                break;
            }
        }
        left <= 0.0
    }

    /// The shortest bundle over the channels of the one at this position, but for one `avoided`, and
    /// those with room for its amount, up to `most`.
    fn with_room(&mut self, at: usize, most: f64, avoided: Option<usize>) -> Option<Column> {
        let Self {
            task,
            control,
            packing,
            room,
            metrics,
            oracle,
        } = self;
        let (own, amount) = (&packing[at].0, packing[at].1.min(most));
        control.stop().is_none().then_some(())?;
        let barrier = metrics.lengths.iter().sum::<i64>() + 1;
        let open = |(&length, &room): (&i64, &f64)| {
            if room > WORTHWHILE * amount {
                length
            } else {
                barrier
            }
        };
        let mut lengths: Vec<i64> = metrics.lengths.iter().zip(&*room).map(open).collect();
        for channel in own.channels.iter().map(|channel| channel.index()) {
            lengths[channel] = metrics.lengths[channel];
        }
        avoided
            .into_iter()
            .for_each(|channel| lengths[channel] = barrier);
        let pass = Pass::new(task.network, &lengths, 0.1, control);
        pass.shortest_alone(own.commodity, oracle, barrier)?.column
    }

    /// Moves as much as fits, up to `most`, from the bundle at this position to another. Returns it.
    fn shift(&mut self, at: usize, column: Column, most: f64) -> f64 {
        let (own, amount) = &mut self.packing[at];
        let further = column
            .channels
            .iter()
            .filter(|channel| !own.channels.contains(channel));
        let moved = further
            .map(|channel| self.room[channel.index()])
            .fold(most.min(*amount), f64::min);
        if moved <= SPARE * *amount {
            return 0.0;
        }
        *amount -= moved;
        own.channels
            .iter()
            .for_each(|channel| self.room[channel.index()] += moved);
        column
            .channels
            .iter()
            .for_each(|channel| self.room[channel.index()] -= moved);
        self.packing.push((column, moved));
        moved
    }
}
