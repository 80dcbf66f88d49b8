//! Everything that the solver says about one instance at one number of routes.

use anyhow::{Context, Result};
use multiroute::graph::{Inequality, PairId};
use multiroute::lp::ArcSolver;
use multiroute::rounding::{self, Fractional, Lifted, Rounding};
use multiroute::{Answer, Control, Instance, Method, Options, Program};

/// The search only has to be valid here, not good.
const EFFORT: f64 = 0.002;
/// The arc form is solved if edges × pairs is at most this.
const ARC_CELLS: usize = 400;
/// The arc form has no witness, so it is a reference only where no capacity or demand strays out of
/// this range and into the solver's tolerances.
const ARC_AMOUNTS: std::ops::RangeInclusive<f64> = 1e-2..=1e4;

pub(super) struct Answers {
    pub(super) routes: usize,
    /// The instance without the pairs that are set aside.
    pub(super) active: Instance,
    pub(super) flow: Answer,
    /// The paper's bare rounding.
    pub(super) cut: Answer,
    /// The default method at low effort.
    pub(super) improved: Answer,
    /// The paper's bare rounding.
    pub(super) sparsest: Answer,
    /// The default method at low effort.
    pub(super) sparser: Answer,
    /// Theorem 3's solution of (1), made from the flow's lengths.
    pub(super) lifted: Lifted,
    /// The roundings of the optimum of (1) and of the lifted lengths, with their invariants.
    pub(super) audits: Vec<(Rounding, Vec<Inequality>)>,
    /// The optima of the textbook arc forms, where the instance is small.
    pub(super) arc_optima: Vec<(Program, f64)>,
}

impl Answers {
    pub(super) fn solve(instance: &Instance, routes: usize) -> Result<Self> {
        let paper = Options::new(routes).with_method(Method::Paper);
        let flow = multiroute::flow(instance, &paper).context("flow")?;
        let cut = multiroute::cut(instance, &paper).context("cut by the paper's method")?;
        let quick = Options::new(routes).with_effort(EFFORT);
        let pairs = (0..instance.pairs().len()).map(PairId::new);
        let pairs: Vec<PairId> = pairs
            .filter(|pair| flow.set_aside.binary_search(pair).is_err())
            .collect();
        let active = instance.with_pairs(&pairs)?;
        let lifted = rounding::lift(&active, routes, &flow.lengths).context("Theorem 3")?;
        Ok(Self {
            routes,
            improved: multiroute::cut(instance, &quick).context("cut by the default method")?,
            sparsest: multiroute::sparsest(instance, &paper).context("sparsest cut")?,
            sparser: multiroute::sparsest(instance, &quick)
                .context("sparsest cut by the default method")?,
            audits: vec![
                audit(&active, routes, &cut.lengths)?,
                audit(&active, routes, &lifted.lengths)?,
            ],
            arc_optima: arc_optima(&active, &paper).context("arc form")?,
            active,
            flow,
            cut,
            lifted,
        })
    }
}

/// An answer's value and bound, the smaller first. An absent figure is NaN, which fails any check.
pub(super) fn interval(answer: &Answer) -> [f64; 2] {
    let [value, bound] = [answer.value, answer.bound].map(|figure| figure.unwrap_or(f64::NAN));
    if answer.cut.is_some() {
        [bound, value]
    } else {
        [value, bound]
    }
}

/// The ends of an answer's relaxation, or NaN.
pub(super) fn relaxation(answer: &Answer) -> [f64; 2] {
    answer
        .relaxation
        .map_or([f64::NAN; 2], |ends| [ends.lower, ends.upper])
}

fn audit(active: &Instance, routes: usize, lengths: &[f64]) -> Result<(Rounding, Vec<Inequality>)> {
    let fractional = Fractional::new(active, routes, lengths).context("rounding")?;
    let run = rounding::round(&fractional, &rounding::Options::new().with_trace(true));
    let invariants = rounding::audit(&fractional, &run);
    Ok((run, invariants))
}

fn arc_optima(active: &Instance, options: &Options) -> Result<Vec<(Program, f64)>> {
    let demands = active.pairs().iter().map(|pair| pair.demand);
    let mut amounts = active.capacities().into_iter().chain(demands);
    let cells = active.edges().len() * active.pairs().len();
    if !(1..=ARC_CELLS).contains(&cells) || !amounts.all(|amount| ARC_AMOUNTS.contains(&amount)) {
        return Ok(Vec::new());
    }
    let solve = |program| {
        let model = multiroute::arc_model(active, program, options)?;
        let optimum = model.solve(ArcSolver::Simplex, &Control::new())?;
        Ok((program, optimum.context("it stopped early")?))
    };
    [
        Program::Flow,
        Program::FlowDual,
        Program::Cut,
        Program::Concurrent,
    ]
    .into_iter()
    .map(solve)
    .collect()
}

/// The minimum cut and the sparsest ratio, by trying every set of edges.
pub(super) struct Optima {
    pub(super) cut: f64,
    pub(super) sparsest: Option<f64>,
}
