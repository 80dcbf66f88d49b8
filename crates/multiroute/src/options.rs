//! The settings of a question.

use multiroute_graph::{Control, Method};

use crate::Error;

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
    pub(crate) growth: f64,
    pub(crate) module: Option<f64>,
    pub(crate) control: Control,
}

impl Options {
    /// The most routes that a question may ask for.
    pub const MAX_ROUTES: usize = 1000;

    /// Asks for this many disjoint routes of each pair that has no number of its own, with all else at its default.
    pub fn new(routes: usize) -> Self {
        Self {
            routes,
            strict: false,
            gap: None,
            method: Method::default(),
            seed: 0,
            effort: 1.0,
            trace: false,
            growth: 1.0,
            module: None,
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

    /// Multiplies the demands of an upgrade. The default is 1.
    #[must_use]
    pub fn with_growth(mut self, growth: f64) -> Self {
        self.growth = growth;
        self
    }

    /// Has an upgrade buy capacity in whole multiples of this.
    #[must_use]
    pub fn with_module(mut self, module: f64) -> Self {
        self.module = Some(module);
        self
    }

    /// Sets the deadline, cancel flag and progress listener.
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if !(1..=Self::MAX_ROUTES).contains(&self.routes) {
            return Err(Error::Routes(self.routes));
        }
        if !(0.0..f64::INFINITY).contains(&self.effort) {
            return Err(Error::Effort(self.effort));
        }
        Ok(())
    }

    /// The settings of a linear program.
    pub(crate) fn settings(&self) -> multiroute_lp::Options {
        let settings = multiroute_lp::Options::new().with_control(self.control.clone());
        match self.gap {
            Some(gap) => settings.with_gap(gap),
            None => settings,
        }
    }
}
