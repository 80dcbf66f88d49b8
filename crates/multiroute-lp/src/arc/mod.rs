//! The textbook arc formulations: one copy of the network for each pair.
//!
//! They share only the [`View`] of the rules with the engines, so they serve as the cross-check, as the speed baseline and
//! for export to other solvers.
//!
//! - **(1)** has potentials `p` from 0 to 1 for each pair, with |p(u) − p(v)| ≤ x + z on each edge
//!   and Σ z ≤ h − 1, where z is the paper's xᵢ.
//! - **(8)** and **(11)** have free potentials, with h·p(source) − Σ z at least 1, or at least the
//!   pair's `y` where Σ d·y = 1. That expression is the dual of the cheapest h-bundle.
//! - **(7)** is an ordinary flow of h·`a` for each pair, with at most `a` on any edge.
//!
//! Nodes and edges are those of the view. So a one-way edge bounds the potentials' fall in its own
//! direction only, and a node that routes must not share has an excused length and no other.
//!
//! **Size.** Θ(k·(m + n)) variables and rows.

mod mps;

use std::fmt;
use std::ops::RangeInclusive;

use highs::Sense;
use multiroute_graph::{Control, Direction, EdgeId, Instance, NodeId, Pair, Program, View};

use crate::Error;
use crate::highs::sparse::{NON_NEGATIVE, Sparse, at_most};
use crate::highs::{Algorithm, Highs};

/// How HiGHS solves an [`ArcModel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ArcSolver {
    /// The dual simplex method.
    Simplex,
    /// The interior-point method, with crossover.
    InteriorPoint,
}

/// What a variable stands for, with the positions of its pair, edge or node.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Variable {
    Length(usize),
    ReverseLength(usize),
    Excused(usize, usize),
    Potential(usize, usize),
    Distance(usize),
    Amount(usize),
    Forward(usize, usize),
    Backward(usize, usize),
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length(edge) => write!(f, "x{edge}"),
            Self::ReverseLength(edge) => write!(f, "w{edge}"),
            Self::Excused(pair, edge) => write!(f, "z{pair}_{edge}"),
            Self::Potential(pair, node) => write!(f, "p{pair}_{node}"),
            Self::Distance(pair) => write!(f, "y{pair}"),
            Self::Amount(pair) => write!(f, "a{pair}"),
            Self::Forward(pair, edge) => write!(f, "f{pair}_{edge}"),
            Self::Backward(pair, edge) => write!(f, "b{pair}_{edge}"),
        }
    }
}

/// A program in its textbook arc form. It is far slower to solve than [`solve`](crate::solve),
/// and its optimum is a plain floating-point result with no witness.
#[derive(Clone, Debug)]
pub struct ArcModel {
    pub(crate) sense: Sense,
    pub(crate) variables: Vec<Variable>,
    pub(crate) costs: Vec<f64>,
    /// Only the bounds; the entries are in the rows.
    pub(crate) columns: Sparse,
    pub(crate) rows: Sparse,
}

/// Where HiGHS stood on the integer program when it finished or was stopped. Neither figure has a
/// witness, and both are as exact as its tolerances.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IntegerSolution {
    /// The capacity of its cheapest cut, if it found any.
    pub value: Option<f64>,
    /// Its lower bound.
    pub bound: f64,
}

impl ArcModel {
    /// The most that pairs times (edges + nodes) may be.
    pub const LIMIT: usize = 5_000_000;

    /// Writes out a program for all pairs of the instance, under its rules.
    ///
    /// # Errors
    ///
    /// If `routes` is 0, the model is over [`ArcModel::LIMIT`], (11) has no demand, or there are
    /// risk groups or limits on a route.
    pub fn new(instance: &Instance, program: Program, routes: usize) -> Result<Self, Error> {
        crate::check_question(instance, program, routes)?;
        if let Some(rule) = instance.rule_beyond_view() {
            return Err(Error::Rule(rule));
        }
        let layout = Layout::new(instance, program, routes);
        let graph = layout.view.graph();
        let (pairs, size) = (
            instance.pairs().len(),
            graph.edge_count() + graph.node_count(),
        );
        if pairs.saturating_mul(size) > Self::LIMIT {
            return Err(Error::TooLarge { pairs, size });
        }
        let mut model = Self {
            sense: if program == Program::Flow {
                Sense::Maximise
            } else {
                Sense::Minimise
            },
            variables: Vec::new(),
            costs: Vec::new(),
            columns: Sparse::default(),
            rows: Sparse::default(),
        };
        match program {
            Program::Flow => model.add_flows(&layout),
            _ => model.add_lengths(&layout, program),
        }
        Ok(model)
    }

    /// The optimum, or `None` if `control` stopped the solver first.
    ///
    /// # Errors
    ///
    /// If HiGHS fails.
    pub fn solve(&self, solver: ArcSolver, control: &Control) -> Result<Option<f64>, Error> {
        let algorithm = match solver {
            ArcSolver::Simplex => Algorithm::DualSimplex,
            ArcSolver::InteriorPoint => Algorithm::InteriorPoint,
        };
        let optimum = self.load()?.solve(algorithm, control)?;
        Ok(optimum.map(|optimum| self.objective(&optimum.values)))
    }

    /// Hands (1) with whole numbers to HiGHS, to a gap of 0 or until `control` stops it. This is
    /// the baseline for [`BranchAndCut`](crate::BranchAndCut).
    ///
    /// The lengths and the excused lengths are integers. The potentials need not be, since any
    /// threshold between 0 and 1 then gives a cut.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new) and [`solve`](Self::solve).
    pub fn minimum_cut(
        instance: &Instance,
        routes: usize,
        control: &Control,
    ) -> Result<IntegerSolution, Error> {
        let model = Self::new(instance, Program::Cut, routes)?;
        let is_length = |at: &usize| !matches!(model.variables[*at], Variable::Potential(..));
        let whole: Vec<usize> = (0..model.variables.len()).filter(is_length).collect();
        let (values, bound) = model.load()?.solve_binary(&whole, control)?;
        let rounded = |values: Vec<f64>| values.into_iter().map(f64::round).collect::<Vec<_>>();
        Ok(IntegerSolution {
            value: values.map(|values| model.objective(&rounded(values))),
            bound: bound.max(0.0),
        })
    }

    fn load(&self) -> Result<Highs, Error> {
        let mut highs = Highs::new(self.sense)?;
        highs.add_columns(&self.costs, &self.columns)?;
        highs.add_rows(&self.rows)?;
        Ok(highs)
    }

    fn objective(&self, values: &[f64]) -> f64 {
        let terms = values.iter().zip(&self.costs);
        terms.map(|(value, cost)| value * cost).sum()
    }

    fn variable(&mut self, meaning: Variable, cost: f64, bounds: RangeInclusive<f64>) -> usize {
        self.variables.push(meaning);
        self.costs.push(cost);
        self.columns.push(bounds, [])
    }

    /// Programs (1), (8) and (11). The lengths are the first variables, by channel.
    fn add_lengths(&mut self, layout: &Layout, program: Program) {
        let routes_of = |pair: &Pair| pair.routes_or(layout.routes) as f64;
        let most_routes = layout.pairs.iter().map(routes_of).fold(1.0, f64::max);
        let factor = if program == Program::FlowDual {
            most_routes
        } else {
            1.0
        };
        for &(length, capacity) in &layout.channels {
            self.variable(length, factor * capacity, NON_NEGATIVE);
        }
        let mut distances = Vec::new();
        for (index, pair) in layout.pairs.iter().enumerate() {
            let routes = routes_of(pair);
            let (source, mut shortfall) = self.add_potentials(layout, program, index, pair);
            if program == Program::Cut {
                self.rows.push(at_most(routes - 1.0), shortfall);
                continue;
            }
            shortfall.push((source, -routes));
            if program == Program::FlowDual {
                self.rows.push(at_most(-routes / most_routes), shortfall);
            } else {
                let distance = self.variable(Variable::Distance(index), 0.0, NON_NEGATIVE);
                distances.push((distance, pair.demand));
                shortfall.push((distance, 1.0));
                self.rows.push(at_most(0.0), shortfall);
            }
        }
        if program == Program::Concurrent {
            self.rows.push(1.0..=1.0, distances);
        }
    }

    /// One pair's potentials and excused lengths. Returns its source's potential and Σ z.
    fn add_potentials(
        &mut self,
        layout: &Layout,
        program: Program,
        index: usize,
        pair: &Pair,
    ) -> (usize, Vec<(usize, f64)>) {
        let first = self.variables.len();
        let [source, target] = layout.view.ends(pair.ends()).map(NodeId::index);
        for node in 0..layout.view.graph().node_count() {
            let bounds = match program {
                _ if node == target => 0.0..=0.0,
                Program::Cut if node == source => 1.0..=1.0,
                Program::Cut => 0.0..=1.0,
                _ => NON_NEGATIVE,
            };
            self.variable(Variable::Potential(index, node), 0.0, bounds);
        }
        let mut excused = Vec::new();
        for (edge, [u, v], ways) in layout.edges() {
            let own = self.variable(Variable::Excused(index, edge), 0.0, NON_NEGATIVE);
            excused.push((own, 1.0));
            for (channel, sign) in ways.iter().zip([1.0, -1.0]) {
                let length = channel.map(|channel| (channel, -1.0));
                let entries = [(own, -1.0), (first + u, sign), (first + v, -sign)];
                self.rows
                    .push(at_most(0.0), length.into_iter().chain(entries));
            }
        }
        (first + source, excused)
    }

    /// Program (7).
    fn add_flows(&mut self, layout: &Layout) {
        let mut loads = vec![Vec::new(); layout.channels.len()];
        for (index, pair) in layout.pairs.iter().enumerate() {
            let routes = pair.routes_or(layout.routes) as f64;
            let amount = self.variable(Variable::Amount(index), routes, NON_NEGATIVE);
            let mut outflows = vec![Vec::new(); layout.view.graph().node_count()];
            let [source, target] = layout.view.ends(pair.ends()).map(NodeId::index);
            outflows[source].push((amount, -routes));
            outflows[target].push((amount, routes));
            for (edge, [u, v], ways) in layout.edges() {
                let meanings = [
                    (Variable::Forward(index, edge), 1.0),
                    (Variable::Backward(index, edge), -1.0),
                ];
                let mut carried = Vec::new();
                for (channel, (meaning, sign)) in ways.iter().zip(meanings) {
                    let flow = self.variable(meaning, 0.0, NON_NEGATIVE);
                    carried.push((flow, 1.0));
                    channel.iter().for_each(|&at| loads[at].push((flow, 1.0)));
                    outflows[u].push((flow, sign));
                    outflows[v].push((flow, -sign));
                }
                carried.push((amount, -1.0));
                self.rows.push(at_most(0.0), carried);
            }
            for outflow in outflows {
                self.rows.push(0.0..=0.0, outflow);
            }
        }
        for (&(_, capacity), load) in layout.channels.iter().zip(loads) {
            self.rows.push(at_most(capacity), load);
        }
    }
}

/// What each pair's copy of the network is made from.
struct Layout<'a> {
    pairs: &'a [Pair],
    routes: usize,
    view: View,
    /// The length and the capacity of each edge, and then of each way back that has its own.
    channels: Vec<(Variable, f64)>,
    /// For each edge of the view and each direction, its channel, unless it stands for a node.
    ways: Vec<[Option<usize>; 2]>,
}

impl<'a> Layout<'a> {
    fn new(instance: &'a Instance, program: Program, routes: usize) -> Self {
        let edges = instance.edges().iter().enumerate();
        let mut channels: Vec<_> = edges
            .clone()
            .map(|(at, edge)| (Variable::Length(at), edge.capacity))
            .collect();
        let mut returns: Vec<usize> = (0..channels.len()).collect();
        for (at, edge) in edges.filter(|_| program != Program::Cut) {
            if let Direction::Duplex([along, against]) = edge.direction {
                (channels[at].1, returns[at]) = (along, channels.len());
                channels.push((Variable::ReverseLength(at), against));
            }
        }
        let view = instance.view();
        let channel = |edge: EdgeId, against| {
            Some(if against {
                returns[edge.index()]
            } else {
                edge.index()
            })
        };
        Self {
            pairs: instance.pairs(),
            routes,
            ways: view.each_way(None, channel),
            view,
            channels,
        }
    }

    /// The position, the ends and the one or two ways of each edge of the view but loops.
    fn edges(&self) -> impl Iterator<Item = (usize, [usize; 2], &[Option<usize>])> {
        let graph = self.view.graph();
        self.ways.iter().enumerate().filter_map(|(at, ways)| {
            let [u, v] = graph.ends(EdgeId::new(at)).map(NodeId::index);
            let count = if graph.is_one_way(EdgeId::new(at)) {
                1
            } else {
                2
            };
            (u != v).then_some((at, [u, v], &ways[..count]))
        })
    }
}
