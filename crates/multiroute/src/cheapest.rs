//! The cheapest cut: round, improve, and raise the bound until the two meet or the effort is spent.
//!
//! A short search comes first, because branch and cut needs a cut to aim at and often finishes the
//! job. The full search runs only if a gap remains, and then knows the stronger bound.

use multiroute_graph::{
    Answer, Bundle, Control, Cut, Divisor, EdgeId, Instance, Method, Problem, Program,
};
use multiroute_lp::BranchAndCut;
use multiroute_rounding::{self as rounding, Rounding};

use crate::Error;
use crate::cuts::{LP_SHARE, rounding_options};
use crate::question::{GRACE, Question};
use crate::standing::{STAGE_SHARE, Standing};

/// The share of the effort that the first search gets.
const FIRST_SEARCH: f64 = 0.05;
/// The percentage of the time left that a cut without lengths may use.
const QUICK_SHARE: u8 = 70;
/// It needs at least as long as so many walks over the network.
const QUICK_WALKS: u32 = 50;
/// A cut within this share of the bound is not worth a search.
const SETTLED: f64 = 1e-9;

/// The cheapest cut that the options find, before it is checked.
pub(crate) fn cut_answer(question: &Question) -> Result<Answer, Error> {
    let (options, active) = (question.options, &question.active);
    let solution = question.solve(
        Program::Cut,
        options.settings(),
        question.control().share(LP_SHARE),
    )?;
    let solution = solution.expect("program (1) always has an optimum");
    let bound = Divisor::of(&active.capacities()).round_up(solution.relaxation.lower);
    let strengthens = match options.method {
        Method::Paper => false,
        Method::Exact => true,
        _ => BranchAndCut::is_worthwhile(active, options.effort),
    };
    let (share, control) = match strengthens {
        true => (FIRST_SEARCH, question.control().share(STAGE_SHARE)),
        false => (1.0, question.control()),
    };
    let mut quick = solution.stopped.map_or(Ok(None), |_| quick_cut(question))?;
    // A cut is a solution of (1) too, and the search does better to start from the cheaper one.
    let cheaper = quick
        .as_ref()
        .filter(|cut| cut.capacity < solution.relaxation.upper && !options.trace);
    let of_cut = cheaper.map(|cut| as_lengths(cut, active));
    let lengths = of_cut.as_ref().unwrap_or(&solution.lengths);
    let mut best = round(question, lengths, bound, share, control.with_grace(GRACE))?;
    if quick.is_none() && best.stopped.is_some() && best.factor.is_none() {
        quick = quick_cut(question)?;
    }
    if let Some(cut) = quick.filter(|cut| cut.capacity < best.cut.capacity) {
        best.cut = cut;
    }
    let mut standing = Standing::new(question, bound, false);
    standing.stops.extend([solution.stopped, best.stopped]);
    let mut stages = Stages {
        question,
        best,
        standing,
    };
    if strengthens {
        stages.close_gap(lengths, &solution.bundles)?;
    }
    Ok(stages.fill(question.answer(Problem::Cut, Some(solution))))
}

/// A cut that needs no lengths: all edges go, and come back while time lasts, the dearest first. There
/// is none for the paper's method, or if the time would go into setting up.
fn quick_cut(question: &Question) -> Result<Option<Cut>, Error> {
    let (options, active) = (question.options, &question.active);
    let control = question.control().share(QUICK_SHARE).with_grace(GRACE);
    let is_late = control
        .remaining()
        .is_some_and(|left| left < QUICK_WALKS * question.walk);
    if options.method == Method::Paper || is_late {
        return Ok(None);
    }
    let all = Cut::new(active, (0..active.edges().len()).map(EdgeId::new));
    let settings = rounding_options(options, 0.0, control);
    Ok(Some(rounding::put_back(
        active,
        options.routes,
        &all,
        &settings,
    )?))
}

fn as_lengths(cut: &Cut, instance: &Instance) -> Vec<f64> {
    let mut lengths = vec![0.0; instance.edges().len()];
    cut.edges
        .iter()
        .for_each(|edge| lengths[edge.index()] = 1.0);
    lengths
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
    standing: Standing<'a>,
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
        let control = self.question.control().share(STAGE_SHARE);
        let found = self.standing.take(&mut search, |search| {
            search.certify(options.effort, &control)
        })?;
        self.keep(found)?;
        if self.goes_on(SETTLED) {
            self.search_again(lengths)?;
        }
        if is_exact && self.goes_on(0.0) {
            let found = self.standing.take(&mut search, |search| {
                search.offer(&self.best.cut);
                search.solve(options.effort, &self.question.control())
            })?;
            self.keep(found)?;
        }
        Ok(())
    }

    fn goes_on(&mut self, tolerance: f64) -> bool {
        self.standing.goes_on(self.best.cut.capacity, tolerance)
    }

    fn search_again(&mut self, lengths: &[f64]) -> Result<(), Error> {
        let control = self.question.control();
        let mut found = round(self.question, lengths, self.standing.bound, 1.0, control)?;
        self.standing.stops.push(found.stopped);
        if found.factor.is_some() || self.best.factor.is_none() {
            std::mem::swap(&mut self.best, &mut found);
        }
        if found.cut.capacity < self.best.cut.capacity {
            self.best.cut = found.cut;
        }
        Ok(())
    }

    /// Keeps a cut of the branch and cut if it is cheaper.
    fn keep(&mut self, found: Option<Cut>) -> Result<(), Error> {
        let (options, active) = (self.question.options, &self.question.active);
        if let Some(cut) = found.filter(|cut| cut.capacity < self.best.cut.capacity) {
            let settings =
                rounding_options(options, 0.0, self.question.control().with_grace(GRACE));
            self.best.cut = rounding::put_back(active, options.routes, &cut, &settings)?;
        }
        Ok(())
    }

    fn fill(self, mut answer: Answer) -> Answer {
        let options = self.question.options;
        self.standing.fill(&mut answer, self.best.cut.capacity);
        answer.method = Some(options.method);
        answer.proven_factor = self.question.factor(self.best.factor);
        answer.cut = Some(self.best.cut.edges);
        answer.trace = options.trace.then_some(self.best.trace);
        answer
    }
}
