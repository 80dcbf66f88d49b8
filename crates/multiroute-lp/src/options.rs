//! How far and by what means to solve.

use multiroute_graph::{Control, Instance, Status};

use crate::Error;

/// An instance is small if edges × pairs is at most this, or it has few edges and pairs. These are the
/// sizes up to which the benchmark's exact programs take seconds.
const SMALL_CELLS: usize = 100_000;
const FEW_EDGES: usize = 200;
const FEW_PAIRS: usize = 5_000;

/// The method that solves a program. Both return the same kind of result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// First-order rounds while they make good progress, then the simplex method if the gap is
    /// not reached yet. One pair without risk groups is solved by maximum flows instead.
    #[default]
    Auto,
    /// Column generation with the simplex method.
    Simplex,
    /// An augmented Lagrangian. It may stall short of a gap below 1e-4.
    FirstOrder,
}

/// Settings for [`solve`](crate::solve).
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) gap: Option<f64>,
    pub(crate) engine: Engine,
    pub(crate) whole_links: bool,
    pub(crate) short_routes: bool,
    pub(crate) unsplit: bool,
    pub(crate) seed: u64,
    pub(crate) effort: f64,
    pub(crate) control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            gap: None,
            engine: Engine::default(),
            whole_links: false,
            short_routes: false,
            unsplit: false,
            seed: 0,
            effort: 1.0,
            control: Control::new(),
        }
    }
}

impl Options {
    /// The default gap, the automatic engine, and no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops once the two sides differ by at most this fraction. See [`default_gap`].
    #[must_use]
    pub fn with_gap(mut self, gap: f64) -> Self {
        self.gap = Some(gap);
        self
    }

    /// Chooses the engine.
    #[must_use]
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Gives the two directions of a duplex edge one capacity and one length, as a bound on a cut
    /// needs. Program (1) always does.
    #[must_use]
    pub fn with_whole_links(mut self, whole_links: bool) -> Self {
        self.whole_links = whole_links;
        self
    }

    /// Rids a flow of needless detours once its value is settled: each pair keeps its amount, on routes
    /// of less metric. An upgrade always does.
    #[must_use]
    pub fn with_short_routes(mut self, short_routes: bool) -> Self {
        self.short_routes = short_routes;
        self
    }

    /// Whether [`capped`](crate::capped) and [`upgrade`](crate::upgrade) put each demand whole on one bundle,
    /// and the seed and the effort of their search for that and for an order.
    #[doc(hidden)]
    #[must_use]
    pub fn with_search(mut self, unsplit: bool, seed: u64, effort: f64) -> Self {
        (self.unsplit, self.seed, self.effort) = (unsplit, seed, effort);
        self
    }

    /// Sets the deadline, cancel flag and progress listener.
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The gap to stop at, if it and the number of routes are in range.
    pub(crate) fn checked_gap(&self, instance: &Instance, routes: usize) -> Result<f64, Error> {
        match self.gap.unwrap_or_else(|| default_gap(instance)) {
            _ if routes == 0 => Err(Error::NoRoutes),
            gap if (0.0..1.0).contains(&gap) => Ok(gap),
            gap => Err(Error::Gap(gap)),
        }
    }
}

/// The gap at which a program stops by default: 1e-6 on small instances and 0.01 on large ones.
///
/// An instance is small if edges × pairs is at most 100,000, or it has at most 200 edges and 5,000
/// pairs.
pub fn default_gap(instance: &Instance) -> f64 {
    if is_small(instance) {
        Status::OPTIMAL_GAP
    } else {
        0.01
    }
}

/// Whether the simplex method is quick on the instance.
pub(crate) fn is_small(instance: &Instance) -> bool {
    let (edges, pairs) = (instance.edges().len(), instance.pairs().len());
    edges.saturating_mul(pairs) <= SMALL_CELLS || (edges <= FEW_EDGES && pairs <= FEW_PAIRS)
}
