//! The driver of branch and cut, for the cheapest cut, the sparsest cut and the worst loss.
//!
//! It holds the best cut and the best bound. [`certify`](Driver::certify) searches within the effort,
//! and [`finish`](Driver::finish) goes on from there if the method is the exact one. Any better cut that
//! either finds is taken over.

use multiroute_graph::internal::separated_pairs;
use multiroute_graph::{Answer, Bundle, Control, Cut, ExactSum, Instance, Method, PairId};
use multiroute_lp::{BranchAndCut, Error as LpError};
use multiroute_rounding::put_back;

use crate::Error;
use crate::best_bound::BestBound;
use crate::schedule::with_grace;

/// A capacity within this share of its bound is not worth a search. The local search ends there too.
pub(crate) const CAPACITY_SETTLED: f64 = 1e-9;
/// The same for a ratio or a demand. It is half the gap at which an answer counts as optimal.
const LOSS_SETTLED: f64 = 5e-7;

/// What a cut is judged by.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Objective {
    /// The least capacity that separates all pairs.
    Capacity,
    /// The least capacity per unit of separated demand.
    Ratio,
    /// The most separated demand within a budget of capacity.
    Demand { budget: f64 },
}

/// A cut with its value.
#[derive(Clone)]
pub(crate) struct Incumbent {
    pub(crate) cut: Cut,
    pub(crate) value: f64,
    /// The pairs that it separates, unless the objective asks for all.
    separated: Option<Vec<PairId>>,
}

impl Incumbent {
    pub(crate) fn new(objective: Objective, active: &Instance, routes: usize, cut: Cut) -> Self {
        let separated =
            (objective != Objective::Capacity).then(|| separated_pairs(active, routes, &cut.edges));
        Self::counted(objective, active, cut, separated)
    }

    /// For a cut whose pairs are known.
    pub(crate) fn counted(
        objective: Objective,
        active: &Instance,
        cut: Cut,
        separated: Option<Vec<PairId>>,
    ) -> Self {
        let pairs = separated.iter().flatten();
        let demand: ExactSum = pairs
            .map(|pair| active.pairs()[pair.index()].demand)
            .collect();
        let capacities = cut
            .edges
            .iter()
            .map(|edge| active.edges()[edge.index()].capacity);
        let value = match objective {
            Objective::Capacity => cut.capacity,
            Objective::Ratio if demand.round_down() == 0.0 => f64::INFINITY,
            Objective::Ratio => capacities.collect::<ExactSum>().divide_up(&demand),
            Objective::Demand { .. } => demand.round_down(),
        };
        Self {
            cut,
            value,
            separated,
        }
    }
}

pub(crate) struct Driver<'a> {
    objective: Objective,
    /// The question's active instance, or a copy of it with other capacities.
    active: &'a Instance,
    pub(crate) best: Incumbent,
    pub(crate) bound: BestBound<'a>,
    /// Once it has been started.
    search: Option<Result<BranchAndCut<'a>, LpError>>,
}

impl<'a> Driver<'a> {
    pub(crate) fn new(
        objective: Objective,
        active: &'a Instance,
        cut: Cut,
        bound: BestBound<'a>,
    ) -> Self {
        let best = Incumbent::new(objective, active, bound.question.options.routes, cut);
        Self::starting_with(objective, active, best, bound)
    }

    pub(crate) fn starting_with(
        objective: Objective,
        active: &'a Instance,
        best: Incumbent,
        bound: BestBound<'a>,
    ) -> Self {
        Self {
            objective,
            active,
            best,
            bound,
            search: None,
        }
    }

    fn is_exact(&self) -> bool {
        self.bound.question.options.method == Method::Exact
    }

    /// Whether there is a gap to close, and time for it.
    pub(crate) fn goes_on(&mut self) -> bool {
        let tolerance = match self.objective {
            // The exact method looks into the last digits too.
            Objective::Capacity if self.is_exact() => 0.0,
            Objective::Capacity => CAPACITY_SETTLED,
            _ => LOSS_SETTLED,
        };
        self.bound.goes_on(self.best.value, tolerance)
    }

    /// Starts from the rows of these bundles, and searches as far as the effort allows.
    pub(crate) fn certify(&mut self, bundles: &[Bundle], control: &Control) -> Result<(), Error> {
        if !self.goes_on() {
            return Ok(());
        }
        let options = self.bound.question.options;
        let (active, routes, cut) = (self.active, options.routes, &self.best.cut);
        let search = self.search.insert(match self.objective {
            Objective::Capacity => BranchAndCut::new(active, routes, cut, bundles),
            Objective::Ratio => BranchAndCut::sparsest(active, routes, cut, bundles),
            Objective::Demand { budget } => {
                BranchAndCut::worst(active, routes, budget, cut, bundles)
            }
        });
        let found = self
            .bound
            .take(search, |search| search.certify(options.effort, control))?;
        found.map_or(Ok(()), |cut| self.keep(cut))
    }

    /// With the exact method, takes the search on until the cut is proven the best or time runs out.
    pub(crate) fn finish(&mut self) -> Result<(), Error> {
        let search = self.search.take();
        let Some(mut search) = search.filter(|_| self.is_exact() && self.goes_on()) else {
            return Ok(());
        };
        let question = self.bound.question;
        let found = self.bound.take(&mut search, |search| {
            search.offer(&self.best.cut);
            search.solve(question.options.effort, &question.schedule.rest())
        })?;
        found.map_or(Ok(()), |cut| self.keep(cut))
    }

    /// Takes a cut that separates these pairs, if it is better.
    pub(crate) fn offer(&mut self, cut: Cut, separated: Vec<PairId>) {
        let found = Incumbent::counted(self.objective, self.active, cut, Some(separated));
        if self.bound.rank(found.value) < self.bound.rank(self.best.value) {
            self.best = found;
        }
    }

    /// Takes a cut if it is better, without the edges that it does not need.
    fn keep(&mut self, cut: Cut) -> Result<(), Error> {
        let (question, active) = (self.bound.question, self.active);
        let routes = question.options.routes;
        let found = Incumbent::new(self.objective, active, routes, cut);
        if self.bound.rank(found.value) < self.bound.rank(self.best.value) {
            let only = |pairs: Vec<_>| {
                active
                    .with_pairs(&pairs)
                    .expect("the pairs are the instance's own")
            };
            let exposed = found.separated.map(only);
            let settings = question
                .options
                .rounding(0.0, with_grace(&question.schedule.rest()));
            let cut = put_back(
                exposed.as_ref().unwrap_or(active),
                routes,
                &found.cut,
                &settings,
            )?;
            self.best = Incumbent::new(self.objective, active, routes, cut);
        }
        Ok(())
    }

    /// Puts the cut into the answer. If it has a value, claims that and the bound.
    pub(crate) fn fill(self, answer: &mut Answer) {
        let question = self.bound.question;
        let origins = |pairs: Vec<_>| {
            pairs
                .into_iter()
                .map(|pair| question.origin(pair))
                .collect()
        };
        answer.separated = self.best.separated.map(origins);
        answer.cut = Some(self.best.cut.edges);
        answer.method = Some(question.options.method);
        if self.best.value.is_finite() {
            self.bound.fill(answer, self.best.value);
        }
    }
}
