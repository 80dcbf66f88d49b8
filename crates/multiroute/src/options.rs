//! The settings of a question.

use multiroute_graph::{Control, Method};

/// The settings of a question. Each call uses those that concern it.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) routes: usize,
    pub(crate) strict: bool,
    pub(crate) gap: Option<f64>,
    pub(crate) method: Method,
    pub(crate) seed: u64,
    pub(crate) effort: f64,
    pub(crate) trace: bool,
    pub(crate) control: Control,
}

impl Options {
    /// The most routes that a question may ask for.
    pub const MAX_ROUTES: usize = 1000;

    /// Asks for this many edge-disjoint routes, with all else at its default.
    pub fn new(routes: usize) -> Self {
        Self {
            routes,
            strict: false,
            gap: None,
            method: Method::default(),
            seed: 0,
            effort: 1.0,
            trace: false,
            control: Control::new(),
        }
    }

    /// Keeps pairs with too few routes in the problem, for the textbook value.
    #[must_use]
    pub fn with_strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Stops the linear program at this relative gap instead of its
    /// [default](multiroute_lp::default_gap).
    #[must_use]
    pub fn with_gap(mut self, gap: f64) -> Self {
        self.gap = Some(gap);
        self
    }

    /// Chooses how a cut is found.
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Seeds the search for cheaper cuts. The default is 0.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Multiplies the work spent on cheaper cuts and stronger bounds. The default is 1.
    #[must_use]
    pub fn with_effort(mut self, effort: f64) -> Self {
        self.effort = effort;
        self
    }

    /// Records the balls of the paper's rounding in the answer.
    #[must_use]
    pub fn with_trace(mut self, trace: bool) -> Self {
        self.trace = trace;
        self
    }

    /// Sets the deadline, cancel flag and progress listener.
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }
}
