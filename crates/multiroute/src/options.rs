//! The settings of a question.

use std::time::Duration;

use multiroute_graph::{Control, Method};

/// The settings of a question. Each says which questions use it, and the others ignore it.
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
    pub(crate) fallback: bool,
    pub(crate) unsplit: bool,
    pub(crate) rank: Option<usize>,
    time_limit: Option<Duration>,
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
            fallback: false,
            unsplit: false,
            rank: None,
            time_limit: None,
            control: Control::new(),
        }
    }

    /// Keeps pairs with too few routes in the problem, for the textbook value.
    ///
    /// Used by every question but [`routes`](crate::routes()).
    #[must_use]
    pub fn with_strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Stops the linear program at this relative gap instead of its
    /// [default](multiroute_lp::default_gap).
    ///
    /// Used by every question but [`arc_model`](crate::arc_model()). In [`routes`](crate::routes()) it
    /// ends the search among risk groups, and its default is 0.
    #[must_use]
    pub fn with_gap(mut self, gap: f64) -> Self {
        self.gap = Some(gap);
        self
    }

    /// Chooses how a cut is found.
    ///
    /// Used by [`cut`](crate::cut()), [`duality`](crate::duality()), [`sparsest`](crate::sparsest())
    /// and [`worst`](crate::worst()).
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Seeds the search for cheaper cuts or orders. The default is 0.
    ///
    /// Used by the questions that take a [method](Self::with_method), unless that is the paper's, with
    /// [unsplit](Self::with_unsplit) demands, and by an [`upgrade`](crate::upgrade()) with modules on offer or setup costs.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Multiplies the work spent on better answers and stronger bounds. The default is 1.
    ///
    /// Used wherever the [seed](Self::with_seed) is.
    #[must_use]
    pub fn with_effort(mut self, effort: f64) -> Self {
        self.effort = effort;
        self
    }

    /// Records the balls of the paper's rounding in the answer.
    ///
    /// Used by [`cut`](crate::cut()), [`duality`](crate::duality()) and [`sparsest`](crate::sparsest()).
    #[must_use]
    pub fn with_trace(mut self, trace: bool) -> Self {
        self.trace = trace;
        self
    }

    /// Multiplies the demands. The default is 1.
    ///
    /// Used by [`upgrade`](crate::upgrade()) alone.
    #[must_use]
    pub fn with_growth(mut self, growth: f64) -> Self {
        self.growth = growth;
        self
    }

    /// Buys capacity in whole multiples of this, on the edges that have no modules on offer.
    ///
    /// Used by [`upgrade`](crate::upgrade()) alone.
    #[must_use]
    pub fn with_module(mut self, module: f64) -> Self {
        self.module = Some(module);
        self
    }

    /// Puts each demand whole on one bundle, as 1+1 protection does.
    ///
    /// Used by [`capped`](crate::capped()) and [`upgrade`](crate::upgrade()). The other questions refuse it.
    #[must_use]
    pub fn with_unsplit(mut self, unsplit: bool) -> Self {
        self.unsplit = unsplit;
        self
    }

    /// Gives a pair that lacks its routes, and has one, h routes that are
    /// [as disjoint as possible](multiroute_graph::Fallback).
    ///
    /// Used by [`routes`](crate::routes).
    #[must_use]
    pub fn with_fallback(mut self, fallback: bool) -> Self {
        self.fallback = fallback;
        self
    }

    /// Also [ranks](multiroute_graph::Answer::ranking) so many of the worst sets in which every member adds to
    /// the damage. Where only one element may fail, it ranks all that do any.
    ///
    /// Used by [`worst`](crate::worst()) with a budget of [failures](multiroute_graph::Failures).
    #[must_use]
    pub fn with_rank(mut self, rank: usize) -> Self {
        self.rank = Some(rank);
        self
    }

    /// Stops each call this long after it starts, so the options can be used again. If the
    /// [control](Self::with_control) has a deadline too, the sooner one counts.
    ///
    /// Used by every question. A stopped call still returns a valid answer with a true bound.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Sets the cancel flag, the progress listener, and one deadline for all calls together.
    ///
    /// Used by every question.
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The control for one call, whose time limit starts now.
    pub(crate) fn start(&self) -> Control {
        let is_sooner =
            |limit: &Duration| self.control.remaining().is_none_or(|left| *limit < left);
        match self.time_limit.filter(is_sooner) {
            Some(limit) => self.control.clone().with_time_limit(limit),
            None => self.control.clone(),
        }
    }

    /// The settings of a linear program, which have no control yet.
    pub(crate) fn settings(&self) -> multiroute_lp::Options {
        let settings =
            multiroute_lp::Options::new().with_search(self.unsplit, self.seed, self.effort);
        match self.gap {
            Some(gap) => settings.with_gap(gap),
            None => settings,
        }
    }

    /// The settings of a rounding and its search, which ends at `bound`.
    pub(crate) fn rounding(&self, bound: f64, control: Control) -> multiroute_rounding::Options {
        multiroute_rounding::Options::new()
            .with_seed(self.seed)
            .with_effort(self.effort)
            .with_trace(self.trace)
            .with_lower_bound(bound)
            .with_control(control)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use multiroute_graph::{Status, Stop};
    use multiroute_testkit::random;

    use super::*;

    const DAY: Duration = Duration::from_secs(86_400);

    #[test]
    fn a_time_limit_starts_with_the_call_and_the_sooner_end_counts() {
        let options = Options::new(2).with_time_limit(DAY);
        assert_eq!(options.control.remaining(), None, "no clock runs yet");
        assert!(options.start().remaining().is_some_and(|left| left <= DAY));

        let past = Control::new().with_deadline(Instant::now());
        assert_eq!(
            options.with_control(past).start().stop(),
            Some(Stop::TimeLimit)
        );
        let later = Options::new(2).with_control(Control::new().with_time_limit(DAY));
        assert_eq!(
            later.with_time_limit(Duration::ZERO).start().stop(),
            Some(Stop::TimeLimit)
        );
    }

    #[test]
    fn a_time_limit_reaches_each_question() {
        let all = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)].map(|(u, v)| (u, v, 1.0));
        let instance = random::build(4, &all, &all);
        for ask in [crate::flow, crate::concurrent, crate::capped, crate::cut] {
            let status = |limit| {
                ask(&instance, &Options::new(2).with_time_limit(limit))
                    .unwrap()
                    .status
            };
            assert_eq!(status(Duration::ZERO), Status::TimeLimit);
            assert_eq!(status(DAY), Status::Optimal);
        }
    }
}
