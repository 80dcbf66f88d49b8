//! Settings of a rounding and of the search that follows it.

use multiroute_graph::Control;

/// Settings of a rounding and of the search that follows it.
///
/// Unless the control stops a run, the input, seed, effort and lower bound fix its result, whatever
/// the number of threads.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) seed: u64,
    pub(crate) effort: f64,
    pub(crate) lower_bound: f64,
    pub(crate) control: Control,
    pub(crate) trace: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            effort: 1.0,
            lower_bound: 0.0,
            control: Control::new(),
            trace: false,
        }
    }
}

impl Options {
    /// Seed 0, effort 1, no lower bound, no deadline and no trace.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the search. The paper's algorithms draw no random numbers.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Multiplies the work that the search may do. At 0 or below it only puts edges back.
    #[must_use]
    pub fn with_effort(mut self, effort: f64) -> Self {
        self.effort = effort.max(0.0);
        self
    }

    /// Ends the search as soon as its capacity or ratio is within one part in a billion of this.
    #[must_use]
    pub fn with_lower_bound(mut self, bound: f64) -> Self {
        self.lower_bound = bound.max(0.0);
        self
    }

    /// Watches the run and ends it early. A stopped run returns a valid cut at once.
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Whether to record every ball.
    #[must_use]
    pub fn with_trace(mut self, trace: bool) -> Self {
        self.trace = trace;
        self
    }
}
