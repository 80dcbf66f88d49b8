//! The steps that all questions share: set pairs aside, solve a program, check the answer.

use std::borrow::Cow;

use multiroute_graph::{Answer, Control, Instance, PairId, Problem, Program, Rule, Status, Stop};
use multiroute_lp::Solution;

use crate::{Error, Options};

/// An instance and its settings, with the pairs that have too few routes set aside.
pub(crate) struct Question<'a> {
    pub(crate) whole: &'a Instance,
    pub(crate) options: &'a Options,
    /// The same network with only the pairs that take part.
    pub(crate) active: Cow<'a, Instance>,
    /// For each of those, its position in the whole instance.
    origins: Vec<PairId>,
    set_aside: Vec<PairId>,
}

impl<'a> Question<'a> {
    pub(crate) fn new(whole: &'a Instance, options: &'a Options) -> Result<Self, Error> {
        if !(1..=Options::MAX_ROUTES).contains(&options.routes) {
            return Err(Error::Routes(options.routes));
        }
        if !(0.0..f64::INFINITY).contains(&options.effort) {
            return Err(Error::Effort(options.effort));
        }
        let routed = whole
            .view()
            .has_routes(whole.pairs(), options.routes, |_| true);
        let (origins, set_aside): (Vec<_>, Vec<_>) = (0..routed.len())
            .map(PairId::new)
            .partition(|pair| options.strict || routed[pair.index()]);
        let active = if set_aside.is_empty() {
            Cow::Borrowed(whole)
        } else {
            Cow::Owned(
                whole
                    .with_pairs(&origins)
                    .expect("the pairs are the instance's own"),
            )
        };
        Ok(Self {
            whole,
            options,
            active,
            origins,
            set_aside,
        })
    }

    /// An active pair's position in the whole instance.
    pub(crate) fn origin(&self, pair: PairId) -> PairId {
        self.origins[pair.index()]
    }

    /// The settings of a linear program under this control.
    pub(crate) fn settings(&self, control: Control) -> multiroute_lp::Options {
        let settings = multiroute_lp::Options::new().with_control(control);
        match self.options.gap {
            Some(gap) => settings.with_gap(gap),
            None => settings,
        }
    }

    /// Solves a program for the active pairs. `None` is (11) without any demand.
    pub(crate) fn solve(
        &self,
        program: Program,
        settings: &multiroute_lp::Options,
    ) -> Result<Option<Solution>, Error> {
        match multiroute_lp::solve(&self.active, program, self.options.routes, settings) {
            Err(multiroute_lp::Error::NoDemand) => Ok(None),
            solved => Ok(Some(solved?)),
        }
    }

    /// An answer that holds the solution's witnesses and claims no figure yet.
    pub(crate) fn answer(&self, problem: Problem, solution: Option<Solution>) -> Answer {
        let mut answer = Answer::new(problem, self.options.routes);
        answer.strict = self.options.strict;
        answer.set_aside.clone_from(&self.set_aside);
        answer.status = Status::Optimal;
        let Some(solution) = solution else {
            answer.lengths = vec![0.0; self.whole.edges().len()];
            let apart = problem != Problem::Sparsest && self.whole.rules().contains(&Rule::Duplex);
            answer.reverse_lengths = apart.then(|| answer.lengths.clone());
            return answer;
        };
        if !matches!(problem, Problem::Flow | Problem::Concurrent) {
            answer.relaxation = Some(solution.relaxation);
        }
        answer.gap = Some(solution.gap);
        answer.solver_failure = solution.failure;
        answer.lengths = solution.lengths;
        answer.reverse_lengths = solution.reverse_lengths;
        answer.bundles = solution.bundles;
        answer
            .bundles
            .iter_mut()
            .for_each(|bundle| bundle.pair = self.origin(bundle.pair));
        answer
    }

    /// Fills in the figures. Of several reasons to stop, an interruption counts first.
    pub(crate) fn claim(answer: &mut Answer, [value, bound]: [f64; 2], stops: &[Option<Stop>]) {
        let stop = stops
            .iter()
            .flatten()
            .copied()
            .max_by_key(|&stop| stop == Stop::Interrupted);
        (answer.value, answer.bound) = (Some(value), Some(bound));
        answer.status = Status::of(value, bound, stop);
    }

    /// The answer, once the checker has confirmed it.
    pub(crate) fn checked(&self, answer: Answer) -> Result<Answer, Error> {
        self.options
            .control
            .report("checking", answer.value, answer.bound);
        multiroute_duality::verify(self.whole, &answer)?;
        Ok(answer)
    }
}
