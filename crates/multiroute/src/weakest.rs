//! The weakest spot: the sparsest cut, and the worst loss within a budget.
//!
//! Both take a first bound from bundles that count by their surplus, a cut from the local search, and
//! the rest from branch and cut.

use std::borrow::Cow;

use multiroute_graph::internal::separated_pairs;
use multiroute_graph::{Answer, Budget, Cut, ExactSum, Instance, Method, PairId, Problem, Program};
use multiroute_lp::{BranchAndCut, Error as LpError, SurplusBound};
use multiroute_rounding as rounding;

use crate::cuts::{LP_SHARE, check_rules, rounding_options};
use crate::question::{GRACE, Question};
use crate::standing::{STAGE_SHARE, Standing};
use crate::{Error, Options};

/// A value within this share of its bound needs no branching.
const SETTLED: f64 = 5e-7;
/// The most pairs for branch and cut at an effort of 1. Each is a variable.
const PAIRS: f64 = 3000.0;

/// The edges that it can find with the least capacity per unit of demand that they leave with fewer
/// than h routes. There is no value if no pair that takes part has demand.
///
/// Unless the method is [`Method::Paper`], the bound is raised above that of program (11) as far as
/// the effort allows. [`Method::Exact`] goes on until the cut is proven the sparsest, which can take
/// very long without a time limit.
///
/// # Errors
///
/// If an option is out of range, or does not hold under a rule of the instance.
pub fn sparsest(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    check_rules(instance, options)?;
    let question = Question::new(instance, options)?;
    let (active, routes) = (&*question.active, options.routes);
    let settings = options.settings().with_whole_links(true);
    let solution = question.solve(
        Program::Concurrent,
        settings,
        question.control().share(LP_SHARE),
    )?;
    let bound = solution
        .as_ref()
        .map_or(0.0, |found| found.relaxation.lower);
    let mut standing = Standing::new(&question, bound, false);
    standing
        .stops
        .extend(solution.as_ref().map(|found| found.stopped));
    let mut answer = question.answer(Problem::Sparsest, solution);

    let strengthens =
        options.method == Method::Exact || options.method != Method::Paper && options.effort > 0.0;
    let surplus = match strengthens {
        true => surplus_bound(&question, active, &mut standing)?,
        false => None,
    };
    let bundles = surplus.map_or(Vec::new(), |found| {
        // A proof that only rounds differently from (11) would double the result for nothing.
        if found.ratio > bound * (1.0 + 1e-9) {
            standing.offer(found.ratio, found.proof);
        }
        found.bundles
    });
    let round = match options.method {
        Method::Paper => rounding::sparsest_cut,
        _ => rounding::best_sparsest_cut,
    };
    let settings = rounding_options(
        options,
        standing.bound,
        question.control().with_grace(GRACE),
    );
    let found = round(active, routes, &answer.lengths, &settings)?;
    standing.stops.push(found.stopped);

    let mut loss = Loss::new(active, routes, found.cut);
    if found.ratio.is_some() {
        let ratio = |loss: &Loss| loss.capacity.divide_up(&loss.demand);
        if strengthens {
            let start = |cut: &Cut| BranchAndCut::sparsest(active, routes, cut, &bundles);
            loss.close_gap(active, options, &mut standing, start, ratio)?;
        }
        standing.fill(&mut answer, ratio(&loss));
    }
    answer.proven_factor = question.factor(found.factor);
    answer.trace = options.trace.then_some(found.trace);
    loss.complete(&question, answer)
}

/// The edges within the budget that it can find to leave most demand with fewer than h routes, and a
/// bound that no such loss exceeds. At one route this is the demand that is cut off.
///
/// [`Method::Exact`] goes on until the loss is proven the worst, which can take very long without a
/// time limit.
///
/// # Errors
///
/// If an option or the budget is out of range, the method is [`Method::Paper`], or the instance has risk
/// groups.
pub fn worst(instance: &Instance, budget: Budget, options: &Options) -> Result<Answer, Error> {
    if options.method == Method::Paper {
        return Err(Error::PaperWorst);
    }
    check_rules(instance, options)?;
    let question = Question::new(instance, options)?;
    let (active, limit) = match budget {
        Budget::Links(links) => (
            Cow::Owned(question.active.with_unit_capacities()),
            links.into(),
        ),
        Budget::Capacity(capacity) => (Cow::Borrowed(&*question.active), capacity),
        _ => unreachable!("this crate knows every kind of budget"),
    };
    if !(0.0..f64::INFINITY).contains(&limit) {
        return Err(LpError::Budget(limit).into());
    }
    let (active, routes) = (&*active, options.routes);
    let total: ExactSum = active.pairs().iter().map(|pair| pair.demand).collect();
    let mut standing = Standing::new(&question, total.round_up(), true);
    let mut loss = Loss::new(active, routes, Cut::default());
    if let Some(surplus) = surplus_bound(&question, active, &mut standing)? {
        standing.offer(surplus.most_exposed(active, limit), surplus.proof);
        let control = question.control().share(STAGE_SHARE).with_grace(GRACE);
        let goal = standing.bound.max(f64::MIN_POSITIVE).recip();
        let settings = rounding_options(options, goal, control);
        let found = rounding::worst_loss(active, routes, limit, &surplus.lengths, &settings)?;
        standing.stops.push(found.stopped);
        loss = Loss::new(active, routes, found.cut);
        let start = |cut: &Cut| BranchAndCut::worst(active, routes, limit, cut, &surplus.bundles);
        loss.close_gap(active, options, &mut standing, start, |loss| {
            loss.demand.round_down()
        })?;
    }
    let mut answer = question.answer(Problem::Worst, None);
    (answer.budget, answer.lengths, answer.reverse_lengths) = (Some(budget), Vec::new(), None);
    standing.fill(&mut answer, loss.demand.round_down());
    loss.complete(&question, answer)
}

/// `None` if no pair has demand.
fn surplus_bound(
    question: &Question,
    active: &Instance,
    standing: &mut Standing,
) -> Result<Option<SurplusBound>, Error> {
    let settings = question
        .options
        .settings()
        .with_control(question.control().share(STAGE_SHARE));
    let found = match SurplusBound::new(active, question.options.routes, &settings) {
        Err(LpError::NoDemand) => return Ok(None),
        found => found?,
    };
    standing.stops.push(found.stopped);
    standing.failure.clone_from(&found.failure);
    Ok(Some(found))
}

/// Some edges, and what their loss exposes.
struct Loss {
    cut: Cut,
    capacity: ExactSum,
    separated: Vec<PairId>,
    demand: ExactSum,
}

impl Loss {
    fn new(active: &Instance, routes: usize, cut: Cut) -> Self {
        let separated = separated_pairs(active, routes, &cut.edges);
        let edges = cut.edges.iter().map(|edge| &active.edges()[edge.index()]);
        let pairs = separated.iter().map(|pair| &active.pairs()[pair.index()]);
        Self {
            capacity: edges.map(|edge| edge.capacity).collect(),
            demand: pairs.map(|pair| pair.demand).collect(),
            separated,
            cut,
        }
    }

    /// Runs branch and cut as far as the options allow, and takes over any better edges that it finds.
    fn close_gap<'a>(
        &mut self,
        active: &Instance,
        options: &Options,
        standing: &mut Standing,
        start: impl FnOnce(&Cut) -> Result<BranchAndCut<'a>, LpError>,
        value: impl Fn(&Self) -> f64,
    ) -> Result<(), Error> {
        let (effort, is_exact) = (options.effort, options.method == Method::Exact);
        let is_worthwhile = BranchAndCut::is_worthwhile(active, effort)
            && active.pairs().len() as f64 <= PAIRS * effort.sqrt().max(1.0);
        if !(is_exact || is_worthwhile) || !standing.goes_on(value(self), SETTLED) {
            return Ok(());
        }
        let mut search = start(&self.cut);
        let whole = standing.question.control();
        let control = whole.share(if is_exact { STAGE_SHARE } else { 100 });
        let found = standing.take(&mut search, |search| search.certify(effort, &control))?;
        self.keep(active, options, found, |loss| standing.rank(value(loss)))?;
        if is_exact && standing.goes_on(value(self), SETTLED) {
            let found = standing.take(&mut search, |search| search.solve(effort, &whole))?;
            self.keep(active, options, found, |loss| standing.rank(value(loss)))?;
        }
        Ok(())
    }

    /// Takes a cut of a lower rank, without the edges that it does not need.
    fn keep(
        &mut self,
        active: &Instance,
        options: &Options,
        found: Option<Cut>,
        rank: impl Fn(&Self) -> f64,
    ) -> Result<(), Error> {
        let found = found.map(|cut| Self::new(active, options.routes, cut));
        if let Some(found) = found.filter(|found| rank(found) < rank(self)) {
            let exposed = active
                .with_pairs(&found.separated)
                .expect("the pairs are the instance's own");
            let settings = rounding_options(options, 0.0, options.control.with_grace(GRACE));
            let cut = rounding::put_back(&exposed, options.routes, &found.cut, &settings)?;
            *self = Self::new(active, options.routes, cut);
        }
        Ok(())
    }

    /// The answer with these edges and pairs, once the checker has confirmed it.
    fn complete(self, question: &Question, mut answer: Answer) -> Result<Answer, Error> {
        let separated = self.separated.into_iter().map(|pair| question.origin(pair));
        answer.separated = Some(separated.collect());
        answer.cut = Some(self.cut.edges);
        answer.method = Some(question.options.method);
        question.checked(answer)
    }
}
