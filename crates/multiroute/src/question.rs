//! The steps that all questions share: set pairs aside, solve a program, check the answer.

use std::borrow::Cow;
use std::time::Instant;

use multiroute_graph::{
    Answer, Bundle, Control, Instance, Method, PairId, Problem, Program, Rule, Status, Stop,
};
use multiroute_lp::Solution;

use crate::schedule::Schedule;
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
    /// With risk groups: which pairs have their routes, with the witnesses of that.
    survey: Option<Answer>,
    /// Why that left pairs undecided, if it was stopped.
    stopped: Option<Stop>,
    pub(crate) schedule: Schedule,
}

impl<'a> Question<'a> {
    pub(crate) fn new(whole: &'a Instance, options: &'a Options) -> Result<Self, Error> {
        check_options(options)?;
        let pairs = (0..whole.pairs().len()).map(PairId::new);
        let (mut survey, mut stopped) = (None, None);
        let (schedule, view) = Schedule::new(options.start(), whole);
        let (origins, set_aside): (Vec<_>, Vec<_>) = if options.strict {
            (pairs.collect(), Vec::new())
        } else if whole.risks().is_empty() {
            let routed = view.has_routes(whole.pairs(), options.routes, |_| true);
            pairs.partition(|pair| routed[pair.index()])
        } else {
            let control = schedule.survey();
            let found = survey.insert(multiroute_lp::any_routes(whole, options.routes, &control)?);
            stopped = control.stop().filter(|_| !found.undecided.is_empty());
            let decided = pairs.filter(|pair| found.undecided.binary_search(pair).is_err());
            decided.partition(|pair| found.set_aside.binary_search(pair).is_err())
        };
        let active = if origins.len() == whole.pairs().len() {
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
            survey,
            stopped,
            schedule,
        })
    }

    /// An active pair's position in the whole instance.
    pub(crate) fn origin(&self, pair: PairId) -> PairId {
        self.origins[pair.index()]
    }

    /// Solves a program for the active pairs, under these settings and this control. `None` is (11)
    /// without any demand.
    pub(crate) fn solve(
        &self,
        program: Program,
        settings: multiroute_lp::Options,
        control: Control,
    ) -> Result<Option<Solution>, Error> {
        let (settings, started) = (settings.with_control(control.clone()), Instant::now());
        let solution =
            match multiroute_lp::solve(&self.active, program, self.options.routes, &settings) {
                Err(multiroute_lp::Error::NoDemand) => return Ok(None),
                solved => solved?,
            };
        let was_stopped = solution.stopped.is_some();
        self.schedule
            .reserve_check(&control, started.elapsed(), was_stopped);
        Ok(Some(solution))
    }

    /// An answer that holds the solution's witnesses and claims no figure yet.
    pub(crate) fn answer(&self, problem: Problem, solution: Option<Solution>) -> Answer {
        let mut answer = Answer::new(problem, self.options.routes);
        answer.strict = self.options.strict;
        answer.set_aside.clone_from(&self.set_aside);
        answer.undecided = self
            .survey
            .as_ref()
            .map_or(Vec::new(), |survey| survey.undecided.clone());
        // An answer that never gets figures has no gap, so only undecided pairs keep it from being optimal.
        answer.status = match self.stopped {
            Some(Stop::Interrupted) => Status::Interrupted,
            Some(_) => Status::TimeLimit,
            None if answer.undecided.is_empty() => Status::Optimal,
            None => Status::Bounded,
        };
        let Some(solution) = solution else {
            answer.lengths = vec![0.0; self.whole.edges().len()];
            let apart = problem != Problem::Sparsest && self.whole.rules().contains(&Rule::Duplex);
            answer.reverse_lengths = apart.then(|| answer.lengths.clone());
            return self.with_survey(answer);
        };
        if !matches!(
            problem,
            Problem::Flow | Problem::Concurrent | Problem::Capped | Problem::Upgrade
        ) {
            answer.relaxation = Some(solution.relaxation);
        }
        answer.gap = Some(solution.gap);
        answer.solver_failure = solution.failure;
        answer.lengths = solution.lengths;
        answer.reverse_lengths = solution.reverse_lengths;
        answer.upgrade = solution.upgrade;
        answer.bundles = solution.bundles;
        answer
            .bundles
            .iter_mut()
            .for_each(|bundle| bundle.pair = self.origin(bundle.pair));
        answer.risk_proofs = solution.risk_proofs;
        answer
            .risk_proofs
            .iter_mut()
            .for_each(|proof| proof.pair = self.origin(proof.pair));
        self.with_survey(answer)
    }

    /// Adds the witnesses of which pairs the risk groups leave their routes.
    fn with_survey(&self, mut answer: Answer) -> Answer {
        let Some(survey) = &self.survey else {
            return answer;
        };
        let is_active = |pair: &PairId| self.origins.binary_search(pair).is_ok();
        let lacking = survey
            .risk_proofs
            .iter()
            .filter(|proof| !is_active(&proof.pair));
        answer.risk_proofs.extend(lacking.cloned());
        answer.risk_proofs.sort_by_key(|proof| proof.pair);
        for bundle in survey
            .bundles
            .iter()
            .filter(|bundle| is_active(&bundle.pair))
        {
            if answer
                .bundles
                .binary_search_by_key(&bundle.pair, |own| own.pair)
                .is_err()
            {
                answer
                    .idle_bundles
                    .push(Bundle::new(bundle.pair, 0.0, bundle.paths.clone()));
            }
        }
        answer
    }

    /// Fills in the figures. Of several reasons to stop, an interruption counts first.
    pub(crate) fn claim(
        &self,
        answer: &mut Answer,
        value: f64,
        bound: f64,
        stops: &[Option<Stop>],
    ) {
        let stop = stops
            .iter()
            .chain([&self.stopped])
            .flatten()
            .copied()
            .max_by_key(|&stop| stop == Stop::Interrupted);
        answer.claim(value, bound, stop);
    }

    /// The rounding's factor, unless a rule bars it. The rounding does not see the pairs set aside.
    pub(crate) fn factor(&self, factor: Option<f64>) -> Option<f64> {
        factor.filter(|_| self.whole.rule_beyond_paper(self.options.routes).is_none())
    }

    /// The answer, once the checker has confirmed it.
    pub(crate) fn checked(&self, answer: Answer) -> Result<Answer, Error> {
        checked(self.whole, self.options, answer)
    }
}

/// Refuses the options that are out of range for every question.
pub(crate) fn check_options(options: &Options) -> Result<(), Error> {
    if !(1..=Options::MAX_ROUTES).contains(&options.routes) {
        return Err(Error::Routes(options.routes));
    }
    if !(0.0..f64::INFINITY).contains(&options.effort) {
        return Err(Error::Effort(options.effort));
    }
    Ok(())
}

/// Refuses the rules under which no cut is defined, or the method does not hold.
pub(crate) fn check_cut_rules(instance: &Instance, options: &Options) -> Result<(), Error> {
    if !instance.risks().is_empty() {
        return Err(Error::CutWithRisks);
    }
    match instance.rule_beyond_paper(options.routes) {
        Some(rule) if options.method == Method::Paper => Err(Error::PaperUnderRule(rule)),
        _ => Ok(()),
    }
}

/// The answer, once the checker has confirmed it.
pub(crate) fn checked(
    instance: &Instance,
    options: &Options,
    answer: Answer,
) -> Result<Answer, Error> {
    options
        .control
        .report("checking", answer.value, answer.bound);
    multiroute_duality::verify(instance, &answer)?;
    Ok(answer)
}
