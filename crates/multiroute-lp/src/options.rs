//! How far and by what means to solve.

use multiroute_graph::{Control, Instance, Status};

/// An instance is small if edges × pairs is at most this, or it has few edges and pairs.
const SMALL_CELLS: usize = 100_000;
const FEW_EDGES: usize = 200;
const FEW_PAIRS: usize = 5_000;

/// The method that solves a program. Both return the same kind of result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// First-order rounds while they make good progress, then the simplex method if the gap is
    /// not reached yet.
    #[default]
    Auto,
    /// Column generation with the simplex method.
    Simplex,
    /// An augmented Lagrangian. It may stall short of a gap below 1e-4.
    FirstOrder,
}

/// Settings for [`solve`](crate::solve).
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) gap: Option<f64>,
    pub(crate) engine: Engine,
    pub(crate) whole_links: bool,
    pub(crate) control: Control,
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

    /// Sets the deadline, cancel flag and progress listener.
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }
}

/// The gap at which a program stops by default: 1e-6 on small instances and 0.01 on large ones.
///
/// An instance is small if edges × pairs is at most 100,000, or it has at most 200 edges and 5,000
/// pairs.
pub fn default_gap(instance: &Instance) -> f64 {
    let (edges, pairs) = (instance.edges().len(), instance.pairs().len());
    let small =
        edges.saturating_mul(pairs) <= SMALL_CELLS || (edges <= FEW_EDGES && pairs <= FEW_PAIRS);
    if small { Status::OPTIMAL_GAP } else { 0.01 }
}
