//! The worst loss within a budget: of links, or of links, nodes and risk groups.
//!
//! The search among failures comes first, since it settles small budgets at once. If it leaves a gap and only
//! links may fail, the surplus relaxation, the local search for cuts and branch and cut go on from there.

use std::borrow::Cow;

use multiroute_duality::Rejection;
use multiroute_duality::internal::{MOST_STEPS, verify_within};
use multiroute_graph::internal::Elements;
use multiroute_graph::{
    Answer, Budget, Control, Cut, Element, ExactSum, Failures, Instance, Method, Problem, Rule,
};
use multiroute_lp::Error as LpError;
use multiroute_rounding as rounding;
use multiroute_routing::internal::{FailureSearch, WorstFailures};

use crate::best_bound::BestBound;
use crate::branch_and_cut::{Driver, Incumbent, Objective};
use crate::question::{Question, check_cut_rules};
use crate::schedule::with_grace;
use crate::weakest::{close_gap, surplus_bound};
use crate::{Error, Options};

/// The steps that the check of an exhaustive search may take at an effort of 1. That is a few times the work of
/// the search, as the checker's own is plainer.
const CHECK_STEPS: f64 = 6e9;

/// The loss within the budget that it can find to leave most demand with fewer than h routes, and a bound that
/// no such loss exceeds. At one route this is the demand that is cut off.
///
/// With [`Budget::Failures`], nodes and risk groups may fail too, and the options may ask for a
/// [ranking](Options::with_rank). A pair whose own end fails is exposed.
///
/// ```
/// use multiroute::{Budget, Failures, Instance, Options};
///
/// // Two rings that meet in c.
/// let mut instance = Instance::new();
/// let [a, b, c, d, e] = ["a", "b", "c", "d", "e"].map(|name| instance.add_node(name));
/// for (source, target) in [(a, b), (b, c), (c, a), (c, d), (d, e), (e, c)] {
///     instance.add_edge(source, target, 1.0)?;
/// }
/// instance.add_pair(a, d, 5.0)?;
/// instance.add_pair(b, d, 2.0)?;
/// instance.add_pair(b, e, 1.0)?;
///
/// let budget = Budget::Failures(Failures::new(1).with_nodes(true));
/// let answer = multiroute::worst(&instance, budget, &Options::new(1).with_rank(5))?;
/// assert_eq!(answer.on(&instance).named_failures(), ["c"]);
/// assert_eq!(answer.on(&instance).named_ranking()[1], (vec!["d".to_owned()], 7.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// [`Method::Exact`] goes on until the loss is proven the worst, which can take very long without a
/// time limit.
///
/// # Errors
///
/// If an option or the budget is out of range, the method is [`Method::Paper`], or the instance has limits on a
/// route. Risk groups need a budget of failures, and one route.
pub fn worst(instance: &Instance, budget: Budget, options: &Options) -> Result<Answer, Error> {
    if options.method == Method::Paper {
        return Err(Error::PaperWorst);
    }
    let (rank, cut_budget) = match budget {
        Budget::Failures(kinds) => {
            check_failures(instance, kinds, options)?;
            let is_cut = !kinds.nodes && instance.risks().is_empty() && options.rank.is_none();
            (options.rank, is_cut.then_some(kinds.count.into()))
        }
        Budget::Links(links) => (None, Some(links.into())),
        Budget::Capacity(capacity) => (None, Some(capacity)),
        _ => unreachable!("this crate knows every kind of budget"),
    };
    if let Some(limit) = cut_budget {
        check_cut_rules(instance, options)?;
        if !(0.0..f64::INFINITY).contains(&limit) {
            return Err(LpError::Budget(limit).into());
        }
    }
    let question = Question::about_losses(instance, options)?;
    let is_exact = options.method == Method::Exact;
    let search = FailureSearch {
        routes: options.routes,
        budget,
        rank,
        effort: options.effort,
        is_unlimited: is_exact && cut_budget.is_none(),
        seed: options.seed,
        control: match cut_budget {
            Some(_) => question.schedule.middle_stage(),
            None => question.schedule.main_stage(),
        },
    };
    let found = search.run(&question.active);
    let links = Elements::new(instance).links_of_all(&found.failures);
    let active = match (budget, cut_budget) {
        (Budget::Capacity(_), _) | (_, None) => Cow::Borrowed(&*question.active),
        _ => Cow::Owned(question.active.with_unit_capacities()),
    };
    let objective = Objective::Demand {
        budget: cut_budget.unwrap_or(0.0),
    };
    let first = match Cut::new(&active, links) {
        cut if cut.edges.is_empty() && !options.strict => {
            Incumbent::counted(objective, &active, cut, Some(Vec::new()))
        }
        cut => Incumbent::new(objective, &active, options.routes, cut),
    };
    let total = ExactSum::from_iter(active.pairs().iter().map(|pair| pair.demand)).round_up();
    let driver = |bound| {
        let mut bound = BestBound::upper(&question, bound);
        bound.stops.push(found.stopped);
        Driver::starting_with(objective, &active, first.clone(), bound)
    };

    let mut stopped = None;
    // The total demand is a bound that needs no search.
    if let Some(bound) = found.bound.filter(|&own| own < total || rank.is_some()) {
        let mut answer = draft(&question, &search, &found, driver(bound.min(total)));
        answer.exhaustive = true;
        let control = with_grace(&question.schedule.rest());
        match check(&question, &answer, &control) {
            Err(Rejection::SearchTooLong(_)) if is_exact => {
                (answer.exhaustive, answer.bound_certified) = (false, false);
                return checked(&question, answer);
            }
            Err(Rejection::SearchTooLong(_)) => {
                stopped = question.schedule.whole.stop().or(control.stop())
            }
            verdict => return Ok(verdict.map(|()| answer)?),
        }
    }
    let mut driver = driver(total);
    driver.bound.stops.push(stopped);
    if let Some(limit) = cut_budget {
        go_on_with_cuts(&question, &active, limit, &mut driver)?;
    }
    checked(&question, draft(&question, &search, &found, driver))
}

fn check_failures(instance: &Instance, kinds: Failures, options: &Options) -> Result<(), Error> {
    let is_limit = |rule: &Rule| matches!(rule, Rule::MaxHops | Rule::MaxMetric);
    let mut pairs = instance.pairs().iter();
    let has_risks = !instance.risks().is_empty();
    if let Some(limit) = instance.rules().into_iter().find(is_limit) {
        Err(Error::CutWithLimits(limit))
    } else if has_risks && pairs.any(|pair| pair.routes_or(options.routes) > 1) {
        Err(Error::FailuresWithRisks)
    } else if !(kinds.links || kinds.nodes || kinds.risks && has_risks) {
        Err(Error::NothingFails)
    } else if options.rank == Some(0) {
        Err(Error::NoRank)
    } else {
        Ok(())
    }
}

/// Takes a bound from the surplus relaxation, a cut from the local search, and the rest from branch and cut. Each
/// stage starts only while there is a gap and time.
fn go_on_with_cuts(
    question: &Question,
    active: &Instance,
    budget: f64,
    driver: &mut Driver,
) -> Result<(), Error> {
    let options = question.options;
    if !driver.goes_on() {
        return Ok(());
    }
    let Some(surplus) = surplus_bound(question, active, &mut driver.bound)? else {
        return Ok(());
    };
    let most = surplus.most_exposed(active, budget);
    driver.bound.offer(most, surplus.proof);
    if driver.goes_on() {
        let goal = driver.bound.value.max(f64::MIN_POSITIVE).recip();
        let settings = options.rounding(goal, question.schedule.middle_stage());
        let found =
            rounding::worst_loss(active, options.routes, budget, &surplus.lengths, &settings)?;
        driver.bound.stops.push(found.stopped);
        driver.offer(found.cut, found.separated);
    }
    close_gap(question, driver, &surplus.bundles)
}

/// The answer that holds the driver's loss and bound, and the ranking.
fn draft(
    question: &Question,
    search: &FailureSearch,
    found: &WorstFailures,
    driver: Driver,
) -> Answer {
    let mut answer = question.answer(Problem::Worst, None);
    (answer.lengths, answer.reverse_lengths) = (Vec::new(), None);
    driver.fill(&mut answer);
    answer.budget = Some(search.budget);
    if let Budget::Failures(kinds) = search.budget {
        // Where only links fail, a later stage may have found another cut.
        let only_links = !kinds.nodes && question.whole.risks().is_empty();
        answer.failures = Some(match only_links {
            true => Vec::from_iter(answer.cut_edges().iter().copied().map(Element::Edge)),
            false => found.failures.clone(),
        });
        (answer.rank, answer.ranking) = (search.rank, found.ranking.clone());
    }
    answer
}

fn check(question: &Question, answer: &Answer, control: &Control) -> Result<(), Rejection> {
    let options = question.options;
    let steps = match options.method {
        Method::Exact => MOST_STEPS,
        _ => MOST_STEPS.min((CHECK_STEPS * options.effort.max(1.0)) as u64),
    };
    control.report("checking", answer.value, answer.bound);
    verify_within(question.whole, answer, steps, control).map(drop)
}

/// The answer once the checker has confirmed it, with as much of its ranking as there is time to check.
fn checked(question: &Question, mut answer: Answer) -> Result<Answer, Error> {
    loop {
        let control = with_grace(&question.schedule.whole);
        match check(question, &answer, &control) {
            // The next check may have only the grace, so it gets less to do.
            Err(Rejection::SearchTooLong(confirmed)) if !answer.ranking.is_empty() => {
                answer.ranking.truncate(confirmed / 2);
                let (value, bound) = (answer.value(), answer.bound());
                if let Some(stop) = control.stop() {
                    answer.claim(value, bound, question.schedule.whole.stop().or(Some(stop)));
                }
            }
            verdict => return Ok(verdict.map(|()| answer)?),
        }
    }
}
