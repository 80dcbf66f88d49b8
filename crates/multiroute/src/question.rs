//! The steps that all questions share: set pairs aside, solve a program, check the answer.

use std::borrow::Cow;
use std::time::Instant;

use multiroute_graph::{
    Answer, Control, Instance, Method, PairId, Problem, Program, Rule, Status, Stop,
};
use multiroute_lp::Solution;

use crate::schedule::Schedule;
use crate::survey::Survey;
use crate::{Error, Options};

/// An instance and its settings, with the pairs that have too few routes set aside.
pub(crate) struct Question<'a> {
    pub(crate) whole: &'a Instance,
    pub(crate) options: &'a Options,
    /// The same network with only the pairs that take part.
    pub(crate) active: Cow<'a, Instance>,
    survey: Survey,
    pub(crate) schedule: Schedule,
}

impl<'a> Question<'a> {
    pub(crate) fn new(whole: &'a Instance, options: &'a Options) -> Result<Self, Error> {
        refuse_unsplit(options)?;
        Self::about_demands(whole, options)
    }

    /// The same for a question whose demands may be unsplit.
    pub(crate) fn about_demands(whole: &'a Instance, options: &'a Options) -> Result<Self, Error> {
        Self::surveyed(whole, options, whole.rule_beyond_view().is_none())
    }

    /// For a question in which risk groups only fail, and bind no routes.
    pub(crate) fn about_losses(whole: &'a Instance, options: &'a Options) -> Result<Self, Error> {
        refuse_unsplit(options)?;
        let started = Instant::now();
        let question = Self::surveyed(whole, options, true)?;
        question.schedule.reserve_counts(started.elapsed());
        Ok(question)
    }

    fn surveyed(whole: &'a Instance, options: &'a Options, by_view: bool) -> Result<Self, Error> {
        check_options(options)?;
        let (schedule, view) = Schedule::new(options.start(), whole);
        let survey = match options.strict {
            true => Survey::strict(whole, options.routes),
            false => Survey::new(
                whole,
                by_view.then_some(&view),
                options.routes,
                &schedule.survey(),
            ),
        };
        let active = if survey.active.len() == whole.pairs().len() {
            Cow::Borrowed(whole)
        } else {
            Cow::Owned(
                whole
                    .with_pairs(&survey.active)
                    .expect("the pairs are the instance's own"),
            )
        };
        Ok(Self {
            whole,
            options,
            active,
            survey,
            schedule,
        })
    }

    /// An active pair's position in the whole instance.
    pub(crate) fn origin(&self, pair: PairId) -> PairId {
        self.survey.active[pair.index()]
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
        (answer.strict, answer.unsplit) = (self.options.strict, self.options.unsplit);
        match solution {
            Some(solution) => self.fill(&mut answer, solution),
            None => {
                answer.lengths = vec![0.0; self.whole.edges().len()];
                let apart =
                    problem != Problem::Sparsest && self.whole.rules().contains(&Rule::Duplex);
                answer.reverse_lengths = apart.then(|| answer.lengths.clone());
            }
        }
        self.survey.complete(&mut answer);
        // An answer that never gets figures has no gap, so only undecided pairs keep it from being optimal.
        answer.status = match self.survey.stopped {
            Some(Stop::Interrupted) => Status::Interrupted,
            Some(_) => Status::TimeLimit,
            None if answer.undecided.is_empty() => Status::Optimal,
            None => Status::Bounded,
        };
        answer
    }

    fn fill(&self, answer: &mut Answer, solution: Solution) {
        if !matches!(
            answer.problem,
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
            .chain([&self.survey.stopped])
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

fn refuse_unsplit(options: &Options) -> Result<(), Error> {
    match options.unsplit {
        true => Err(Error::Unsplit),
        false => Ok(()),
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

/// Refuses the rules under which no cut is defined.
pub(crate) fn check_cut_defined(instance: &Instance) -> Result<(), Error> {
    match instance.rule_beyond_view() {
        Some(Rule::Risks) => Err(Error::CutWithRisks),
        Some(limit) => Err(Error::CutWithLimits(limit)),
        None => Ok(()),
    }
}

/// Refuses those rules, and the ones under which the method does not hold.
pub(crate) fn check_cut_rules(instance: &Instance, options: &Options) -> Result<(), Error> {
    check_cut_defined(instance)?;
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
