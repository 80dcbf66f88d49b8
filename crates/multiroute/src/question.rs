//! The steps that all questions share: set pairs aside, solve a program, check the answer.

use std::borrow::Cow;
use std::cell::Cell;
use std::time::{Duration, Instant};

use multiroute_graph::{Answer, Bundle, Control, Instance, PairId, Problem, Program, Rule, Stop};
use multiroute_lp::Solution;

use crate::{Error, Options};

/// The percentage of the time that finding out which pairs the risk groups leave their routes may use.
const SURVEY_SHARE: u8 = 60;
/// What a stage gets after a stop if the answer would be of little use without it.
pub(crate) const GRACE: Duration = Duration::from_millis(300);
/// How many walks over the network it takes to end a stopped run and check its answer.
const WALKS_TO_FINISH: u32 = 40;
/// A walk that took longer than this for each node and edge was held up by something else.
const SLOWEST_STEP: Duration = Duration::from_nanos(300);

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
    /// How long one walk over the network takes.
    pub(crate) walk: Duration,
    /// How long the check of the lengths found so far will take.
    lengths_check: Cell<Duration>,
}

impl<'a> Question<'a> {
    pub(crate) fn new(whole: &'a Instance, options: &'a Options) -> Result<Self, Error> {
        options.check()?;
        let pairs = (0..whole.pairs().len()).map(PairId::new);
        let (mut survey, mut stopped) = (None, None);
        let started = Instant::now();
        let view = whole.view();
        let size = whole.nodes().len() + whole.edges().len();
        let walk = started.elapsed().min(SLOWEST_STEP.mul_f64(size as f64));
        let (origins, set_aside): (Vec<_>, Vec<_>) = if options.strict {
            (pairs.collect(), Vec::new())
        } else if whole.risks().is_empty() {
            let routed = view.has_routes(whole.pairs(), options.routes, |_| true);
            pairs.partition(|pair| routed[pair.index()])
        } else {
            let control = options.control.share(SURVEY_SHARE).with_grace(GRACE);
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
            walk,
            lengths_check: Cell::default(),
        })
    }

    /// The caller's control, with its deadline brought forward by the time that the ending takes.
    pub(crate) fn control(&self) -> Control {
        let (control, ending) = (
            self.options.control.clone(),
            WALKS_TO_FINISH * self.walk + self.lengths_check.get(),
        );
        match control.remaining() {
            Some(left) => control.with_time_limit(left.saturating_sub(ending)),
            None => control,
        }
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
        // A program that was stopped has left that time itself. Any other took ten passes or so.
        let left = control.remaining().filter(|_| solution.stopped.is_some());
        self.lengths_check
            .set(left.unwrap_or(started.elapsed() / 10));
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
        answer.claim(0.0, 0.0, self.stopped);
        (answer.value, answer.bound) = (None, None);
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
        [value, bound]: [f64; 2],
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

    /// The answer, once the checker has confirmed it.
    pub(crate) fn checked(&self, answer: Answer) -> Result<Answer, Error> {
        checked(self.whole, self.options, answer)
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
