//! The cheapest cut: round, improve, and raise the bound until the two meet or the effort is spent.
//!
//! A short search comes first, because branch and cut needs a cut to aim at and often finishes the
//! job. The full search runs only if a gap remains, and then knows the stronger bound.

use multiroute_graph::{Answer, BoundProof, Control, Cut, Divisor, Method, Problem, Program, Stop};
use multiroute_lp::{BranchAndCut, CutBound};
use multiroute_rounding::{self as rounding, Rounding};

use crate::Error;
use crate::cuts::{GRACE, LP_SHARE, rounding_options};
use crate::question::Question;

/// The share of the effort that the first search gets.
const FIRST_SEARCH: f64 = 0.05;
/// The percentage of the time left that the first search, and then the witness, may use.
const STAGE_SHARE: u8 = 50;
/// A cut within this share of the bound is not worth improving.
const SETTLED: f64 = 2e-9;

/// The cheapest cut that the options find, before it is checked.
pub(crate) fn cut_answer(question: &Question) -> Result<Answer, Error> {
    let options = question.options;
    let solution = question.solve(Program::Cut, options.control.share(LP_SHARE))?;
    let solution = solution.expect("program (1) always has an optimum");
    let bound = Divisor::of(&question.active.capacities()).round_up(solution.relaxation.lower);
    let mut run = Run {
        question,
        lengths: &solution.lengths,
        best: None,
        bound,
        certified: bound,
        proof: None,
        stops: vec![solution.stopped],
    };
    let strengthens = match options.method {
        Method::Paper => false,
        Method::Exact => true,
        _ => BranchAndCut::is_worthwhile(&question.active, options.effort),
    };
    if strengthens {
        run.round(
            FIRST_SEARCH,
            options.control.share(STAGE_SHARE).with_grace(GRACE),
        )?;
        run.close_gap(&solution.bundles)?;
    } else {
        run.round(1.0, options.control.with_grace(GRACE))?;
    }

    let Run {
        best,
        bound,
        certified,
        proof,
        stops,
        ..
    } = run;
    let best = best.expect("a rounding has run");
    let mut answer = question.answer(Problem::Cut, Some(solution));
    Question::claim(&mut answer, [best.cut.capacity, bound], &stops);
    answer.bound_certified = bound == certified;
    answer.bound_proof = proof;
    answer.method = Some(options.method);
    answer.proven_factor = best.factor;
    answer.cut = Some(best.cut.edges);
    answer.trace = options.trace.then_some(best.trace);
    Ok(answer)
}

/// What the stages have found so far.
struct Run<'a> {
    question: &'a Question<'a>,
    lengths: &'a [f64],
    /// The first rounding that finished, with the cheapest cut of any stage.
    best: Option<Rounding>,
    bound: f64,
    /// What the bundles or `proof` prove.
    certified: f64,
    proof: Option<BoundProof>,
    stops: Vec<Option<Stop>>,
}

impl Run<'_> {
    fn cut(&self) -> &Cut {
        &self.best.as_ref().expect("a rounding has run").cut
    }

    /// Whether there is a gap to close, and time to do so.
    fn goes_on(&mut self) -> bool {
        if self.cut().capacity * (1.0 - SETTLED) <= self.bound && !self.owes_proof() {
            return false;
        }
        let stop = self.question.options.control.stop();
        self.stops.push(stop);
        stop.is_none()
    }

    /// The exact method looks into the last digits too.
    fn owes_proof(&self) -> bool {
        self.question.options.method == Method::Exact && self.bound < self.cut().capacity
    }

    /// Rounds the lengths and searches with this share of the effort.
    fn round(&mut self, share: f64, control: Control) -> Result<(), Error> {
        let Question {
            options, active, ..
        } = self.question;
        let round = if options.method == Method::Paper {
            rounding::paper_cut
        } else {
            rounding::best_cut
        };
        let settings =
            rounding_options(options, self.bound, control).with_effort(share * options.effort);
        let mut found = round(active, options.routes, self.lengths, &settings)?;
        self.stops.push(found.stopped);
        if let Some(mut earlier) = self.best.take() {
            if earlier.factor.is_some() {
                std::mem::swap(&mut earlier, &mut found);
            }
            if earlier.cut.capacity < found.cut.capacity {
                found.cut = earlier.cut;
            }
        }
        self.best = Some(found);
        Ok(())
    }

    fn close_gap(&mut self, bundles: &[multiroute_graph::Bundle]) -> Result<(), Error> {
        let Question {
            options, active, ..
        } = self.question;
        if !self.goes_on() {
            return Ok(());
        }
        let mut search = BranchAndCut::new(active, options.routes, self.cut(), bundles)?;
        let found = search.certify(options.effort, &options.control.share(STAGE_SHARE))?;
        let guide: Vec<f64> = found
            .lengths
            .iter()
            .zip(self.lengths)
            .map(|(a, b)| (a + b).min(1.0))
            .collect();
        if std::env::var("B_GUIDE").is_ok() {
            self.lengths = guide.leak();
        }
        self.take(found)?;
        if std::env::var("B_NOSEARCH").is_ok() {
            return Ok(());
        }
        if self.goes_on() {
            self.round(1.0, options.control.clone())?;
        }
        if options.method == Method::Exact && self.goes_on() {
            search.offer(self.cut());
            self.take(search.solve(options.effort, &options.control)?)?;
        }
        Ok(())
    }

    /// Keeps whatever is better than before.
    fn take(&mut self, found: CutBound) -> Result<(), Error> {
        let Question {
            options, active, ..
        } = self.question;
        self.stops.push(found.stopped);
        if found.certified > self.certified {
            (self.certified, self.proof) = (found.certified, Some(found.proof));
        }
        self.bound = self.bound.max(self.certified);
        if options.method == Method::Exact {
            self.bound = self.bound.max(found.bound);
        }
        if let Some(best) = self
            .best
            .as_mut()
            .filter(|best| found.cut.capacity < best.cut.capacity)
        {
            let settings = rounding_options(options, 0.0, options.control.with_grace(GRACE));
            best.cut = rounding::put_back(active, options.routes, &found.cut, &settings)?;
        }
        Ok(())
    }
}
