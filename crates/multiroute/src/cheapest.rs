//! The cheapest cut: round, improve, and raise the bound until the two meet or the effort is spent.
//!
//! A short search comes first, because branch and cut needs a cut to aim at and often finishes the
//! job. The full search runs only if a gap remains, and then knows the stronger bound.

use multiroute_graph::{
    Answer, BoundProof, Bundle, Control, Divisor, Method, Problem, Program, Stop,
};
use multiroute_lp::{BranchAndCut, CutBound, Error as LpError};
use multiroute_rounding::{self as rounding, Rounding};

use crate::Error;
use crate::cuts::{GRACE, LP_SHARE, rounding_options};
use crate::question::Question;

/// The share of the effort that the first search gets.
const FIRST_SEARCH: f64 = 0.05;
/// The percentage of the time left that the first search, and then the witness, may use.
const STAGE_SHARE: u8 = 50;
/// A cut within this share of the bound is not worth a search.
const SETTLED: f64 = 1e-9;

/// The cheapest cut that the options find, before it is checked.
pub(crate) fn cut_answer(question: &Question) -> Result<Answer, Error> {
    let (options, active) = (question.options, &question.active);
    let settings = question.settings(options.control.share(LP_SHARE));
    let solution = question.solve(Program::Cut, &settings)?;
    let solution = solution.expect("program (1) always has an optimum");
    let bound = Divisor::of(&active.capacities()).round_up(solution.relaxation.lower);
    let strengthens = match options.method {
        Method::Paper => false,
        Method::Exact => true,
        _ => BranchAndCut::is_worthwhile(active, options.effort),
    };
    let (share, control) = match strengthens {
        true => (FIRST_SEARCH, options.control.share(STAGE_SHARE)),
        false => (1.0, options.control.clone()),
    };
    let best = round(
        question,
        &solution.lengths,
        bound,
        share,
        control.with_grace(GRACE),
    )?;
    let mut stages = Stages {
        question,
        stops: vec![solution.stopped, best.stopped],
        best,
        bound,
        certified: bound,
        proof: None,
        failure: None,
    };
    if strengthens {
        stages.close_gap(&solution.lengths, &solution.bundles)?;
    }
    Ok(stages.fill(question.answer(Problem::Cut, Some(solution))))
}

/// Rounds the lengths and, unless the method is the paper's, searches with a share of the effort.
fn round(
    question: &Question,
    lengths: &[f64],
    bound: f64,
    share: f64,
    control: Control,
) -> Result<Rounding, Error> {
    let options = question.options;
    let method = match options.method {
        Method::Paper => rounding::paper_cut,
        _ => rounding::best_cut,
    };
    let settings = rounding_options(options, bound, control).with_effort(share * options.effort);
    Ok(method(
        &question.active,
        options.routes,
        lengths,
        &settings,
    )?)
}

/// What the stages have found so far.
struct Stages<'a> {
    question: &'a Question<'a>,
    /// The last rounding that has a guarantee, if any has, with the cheapest cut of all stages.
    best: Rounding,
    bound: f64,
    /// What the bundles or `proof` prove.
    certified: f64,
    proof: Option<BoundProof>,
    stops: Vec<Option<Stop>>,
    /// Why HiGHS gave up in the branch and cut.
    failure: Option<String>,
}

impl Stages<'_> {
    fn close_gap(&mut self, lengths: &[f64], bundles: &[Bundle]) -> Result<(), Error> {
        let (options, active) = (self.question.options, &self.question.active);
        // The exact method looks into the last digits too.
        let is_exact = options.method == Method::Exact;
        if !self.goes_on(if is_exact { 0.0 } else { SETTLED }) {
            return Ok(());
        }
        let mut search = BranchAndCut::new(active, options.routes, &self.best.cut, bundles);
        let control = options.control.share(STAGE_SHARE);
        self.take(&mut search, |search| {
            search.certify(options.effort, &control)
        })?;
        if self.goes_on(SETTLED) {
            self.search_again(lengths)?;
        }
        if is_exact && self.goes_on(0.0) {
            let cut = self.best.cut.clone();
            self.take(&mut search, |search| {
                search.offer(&cut);
                search.solve(options.effort, &options.control)
            })?;
        }
        Ok(())
    }

    /// Whether the gap is over this share of the cut, and there is time to close it.
    fn goes_on(&mut self, tolerance: f64) -> bool {
        if self.best.cut.capacity * (1.0 - tolerance) <= self.bound {
            return false;
        }
        let stop = self.question.options.control.stop();
        self.stops.push(stop);
        stop.is_none()
    }

    fn search_again(&mut self, lengths: &[f64]) -> Result<(), Error> {
        let control = self.question.options.control.clone();
        let mut found = round(self.question, lengths, self.bound, 1.0, control)?;
        self.stops.push(found.stopped);
        if found.factor.is_some() || self.best.factor.is_none() {
            std::mem::swap(&mut self.best, &mut found);
        }
        if found.cut.capacity < self.best.cut.capacity {
            self.best.cut = found.cut;
        }
        Ok(())
    }

    /// Takes the search a step further, and keeps whatever is better than before. Only the exact
    /// method claims more than is certified.
    fn take(
        &mut self,
        search: &mut Result<BranchAndCut, LpError>,
        step: impl FnOnce(&mut BranchAndCut) -> Result<CutBound, LpError>,
    ) -> Result<(), Error> {
        let (options, active) = (self.question.options, &self.question.active);
        let found = match search
            .as_mut()
            .map_err(|error| error.clone())
            .and_then(step)
        {
            Err(LpError::Solver(failure)) => {
                self.failure = Some(failure);
                return Ok(());
            }
            found => found?,
        };
        self.stops.push(found.stopped);
        self.failure = found.failure.or(self.failure.take());
        if found.certified > self.certified {
            (self.certified, self.proof) = (found.certified, Some(found.proof));
        }
        self.bound = self.bound.max(match options.method {
            Method::Exact => found.bound,
            _ => found.certified,
        });
        if found.cut.capacity < self.best.cut.capacity {
            let settings = rounding_options(options, 0.0, options.control.with_grace(GRACE));
            self.best.cut = rounding::put_back(active, options.routes, &found.cut, &settings)?;
        }
        Ok(())
    }

    fn fill(self, mut answer: Answer) -> Answer {
        let options = self.question.options;
        Question::claim(
            &mut answer,
            [self.best.cut.capacity, self.bound],
            &self.stops,
        );
        answer.bound_certified = self.bound == self.certified;
        answer.bound_proof = self.proof;
        answer.solver_failure = answer.solver_failure.or(self.failure);
        answer.method = Some(options.method);
        answer.proven_factor = self.question.factor(self.best.factor);
        answer.cut = Some(self.best.cut.edges);
        answer.trace = options.trace.then_some(self.best.trace);
        answer
    }
}

#[cfg(test)]
mod tests {
    use multiroute_graph::Status;
    use multiroute_testkit::random;

    use super::*;
    use crate::Options;

    #[test]
    fn a_failure_of_the_solver_leaves_the_best_answer_so_far() {
        let all = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)].map(|(u, v)| (u, v, 1.0));
        let (instance, options) = (random::build(4, &all, &all), Options::new(2));
        let question = Question::new(&instance, &options).unwrap();
        for fails_at_once in [true, false] {
            let settings = question.settings(Control::new());
            let solution = question.solve(Program::Cut, &settings).unwrap().unwrap();
            let mut stages = Stages {
                question: &question,
                best: round(&question, &solution.lengths, 2.0, 1.0, Control::new()).unwrap(),
                bound: 2.0_f64.min(solution.relaxation.lower),
                certified: 2.0_f64.min(solution.relaxation.lower),
                proof: None,
                stops: Vec::new(),
                failure: None,
            };
            let mut search = match fails_at_once {
                true => Err(LpError::Solver("lost".to_owned())),
                false => BranchAndCut::new(&instance, 2, &stages.best.cut, &[]),
            };
            let step = |search: &mut BranchAndCut| {
                let mut found = search.certify(1.0, &Control::new())?;
                found.failure = Some("lost".to_owned());
                Ok(found)
            };
            stages.take(&mut search, step).unwrap();
            let answer = stages.fill(question.answer(Problem::Cut, Some(solution)));
            let answer = question.checked(answer).unwrap();
            assert_eq!(answer.solver_failure.as_deref(), Some("lost"));
            assert_eq!(answer.value, Some(3.0));
            assert_eq!(answer.status == Status::Bounded, fails_at_once);
        }
    }
}
