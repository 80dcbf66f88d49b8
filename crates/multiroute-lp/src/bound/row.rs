//! The inequalities, each with the description from which the checker rebuilds it.

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};

use multiroute_graph::{Divisor, NodeId, ProofRow};
use multiroute_routing::internal::scramble;

use super::reduced::{Need, ReducedInstance, SpanId};

/// The two variables of a span, as offsets from twice its position.
const X: usize = 0;
const Z: usize = 1;
/// The right side of a chain row, which small surpluses divide.
const CHAIN_SCALE: u16 = 60;
/// The most parts into which a budget is divided. A weight then fits its 32 bits, and a part stays far
/// above the tolerances of HiGHS.
const MOST_PARTS: f64 = (1 << 20) as f64;

pub(super) fn x_of(span: SpanId) -> usize {
    2 * span.index() + X
}

pub(super) fn z_of(span: SpanId) -> usize {
    2 * span.index() + Z
}

/// A value for each variable.
#[derive(Clone, Debug)]
pub(super) struct Point(pub(super) Vec<f64>);

impl Point {
    pub(super) fn x(&self, span: SpanId) -> f64 {
        self.0[x_of(span)]
    }

    pub(super) fn z(&self, span: SpanId) -> f64 {
        self.0[z_of(span)]
    }

    /// How far the pair is exposed.
    pub(super) fn y(&self, need: &Need) -> f64 {
        need.variable.map_or(1.0, |u| 1.0 - self.0[u])
    }

    /// How far the span joins two groups and stays.
    pub(super) fn kept(&self, span: SpanId) -> f64 {
        (self.z(span) - self.x(span)).max(0.0)
    }

    /// The point that is `share` of the way to `other`.
    pub(super) fn towards(&self, other: &Self, share: f64) -> Self {
        let both = self.0.iter().zip(&other.0);
        Self(
            both.map(|(own, other)| own + share * (other - own))
                .collect(),
        )
    }
}

/// Σ factor·variable ≥ `least`.
#[derive(Debug)]
pub(super) struct Row {
    /// Ascending variables with their factors.
    pub(super) terms: Vec<(u32, i32)>,
    pub(super) least: i64,
    /// Equal for equal inequalities.
    pub(super) fingerprint: u64,
    pub(super) form: ProofRow,
    pub(super) has_z: bool,
    /// Whether the size of the witness counts this row already.
    pub(super) recorded: Cell<bool>,
    /// Whether it has had a multiplier.
    pub(super) credited: Cell<bool>,
}

impl Row {
    /// Merges the terms, and moves each z that is always 1 to the right.
    fn new(
        reduced: &ReducedInstance,
        form: ProofRow,
        mut raw: Vec<(usize, i32)>,
        mut least: i64,
    ) -> Self {
        raw.sort_unstable();
        let mut terms = Vec::with_capacity(raw.len());
        for same in raw.chunk_by(|a, b| a.0 == b.0) {
            let (variable, factor) = (same[0].0, same.iter().map(|term| term.1).sum::<i32>());
            if variable % 2 == Z && reduced.always_between[variable / 2] {
                least -= i64::from(factor);
            } else if factor != 0 {
                terms.push((variable as u32, factor));
            }
        }
        let mut hasher = DefaultHasher::new();
        (&terms, least).hash(&mut hasher);
        Self {
            has_z: terms.iter().any(|term| term.0 as usize % 2 == Z),
            terms,
            least,
            fingerprint: hasher.finish(),
            form,
            recorded: Cell::new(false),
            credited: Cell::new(false),
        }
    }

    /// A row that needs the ends of this need apart, as it holds where the pair may keep its routes.
    pub(super) fn if_exposed(mut self, need: &Need) -> Self {
        if let Some(u) = need.variable {
            self.terms.push((u as u32, self.least as i32));
            self.fingerprint = scramble(self.fingerprint ^ u as u64);
            self.form = ProofRow::Exposed {
                pair: need.pair,
                row: Box::new(self.form),
            };
        }
        self
    }

    /// The weights are exact if the budget holds the capacities' divisor few enough times. They are
    /// never above those of the checker.
    pub(super) fn budget(reduced: &ReducedInstance, budget: f64) -> Self {
        let divisor = Divisor::of(&reduced.capacities).get();
        let (unit, parts) = match ((budget - budget % divisor) / divisor).round() {
            parts if parts < MOST_PARTS => (divisor, parts),
            _ => (budget / MOST_PARTS, MOST_PARTS),
        };
        let weight = |span: SpanId| (reduced.capacities[span.index()] / unit).min(parts + 1.0);
        let terms = reduced
            .span_ids()
            .map(|span| (x_of(span), -(weight(span) as i32)));
        let form = ProofRow::Budget {
            parts: parts as u32,
        };
        Self::new(reduced, form, terms.collect(), -(parts as i64))
    }

    pub(super) fn over_budget(reduced: &ReducedInstance, removed: &[bool]) -> Self {
        let spans = || reduced.span_ids().filter(|span| removed[span.index()]);
        let form = ProofRow::OverBudget {
            links: spans().collect(),
        };
        let terms = spans().map(|span| (x_of(span), -1)).collect();
        Self::new(reduced, form, terms, 1 - spans().count() as i64)
    }

    pub(super) fn bundle(reduced: &ReducedInstance, need: Need, paths: &[Vec<SpanId>]) -> Self {
        let form = ProofRow::Bundle {
            ends: need.ends.map(|end| reduced.origins[end.index()]),
            paths: paths.to_vec(),
        };
        let surplus = paths.len() - need.routes + 1;
        Self::new(reduced, form, lengths(paths, 1).collect(), surplus as i64).if_exposed(&need)
    }

    /// The paths run as the span does in the instance.
    pub(super) fn detour(reduced: &ReducedInstance, span: SpanId, paths: &[Vec<SpanId>]) -> Self {
        let form = ProofRow::Detour {
            link: span,
            paths: paths.to_vec(),
        };
        let terms = lengths(paths, 1).chain([(z_of(span), -surplus(reduced, paths))]);
        Self::new(reduced, form, terms.collect(), 0)
    }

    pub(super) fn chain(
        reduced: &ReducedInstance,
        steps: &[([NodeId; 2], Vec<Vec<SpanId>>)],
    ) -> Self {
        let step = |(ends, paths): &([NodeId; 2], Vec<_>)| {
            (ends.map(|end| reduced.origins[end.index()]), paths.to_vec())
        };
        let form = ProofRow::Chain {
            steps: steps.iter().map(step).collect(),
            scale: CHAIN_SCALE,
        };
        let scale = i32::from(CHAIN_SCALE);
        let all = steps
            .iter()
            .flat_map(|(_, paths)| lengths(paths, (scale - 1) / surplus(reduced, paths) + 1));
        let mut terms = sorted(all);
        terms.reverse();
        terms.dedup_by_key(|term| term.0);
        Self::new(reduced, form, terms, scale.into())
    }

    pub(super) fn star(
        reduced: &ReducedInstance,
        centre: NodeId,
        legs: &[(NodeId, &[Vec<SpanId>])],
    ) -> Self {
        let form = ProofRow::Star {
            centre: reduced.origins[centre.index()],
            legs: sorted(
                legs.iter()
                    .map(|(end, paths)| (reduced.origins[end.index()], paths.to_vec())),
            ),
        };
        let most = legs
            .iter()
            .map(|(_, paths)| surplus(reduced, paths))
            .fold(1, i32::max);
        let terms = legs
            .iter()
            .flat_map(|(_, paths)| lengths(paths, (most - 1) / surplus(reduced, paths) + 1));
        Self::new(
            reduced,
            form,
            terms.collect(),
            i64::from(most) * (legs.len() as i64 - 1),
        )
    }

    pub(super) fn tree(reduced: &ReducedInstance, terminals: &[NodeId], spans: &[SpanId]) -> Self {
        let form = ProofRow::Tree {
            terminals: origins(reduced, terminals),
            links: sorted(spans.iter().copied()),
        };
        let terms = spans.iter().map(|&span| (z_of(span), 1)).collect();
        Self::new(reduced, form, terms, terminals.len() as i64 - 1)
    }

    /// `among` is every span with both ends in `nodes`.
    pub(super) fn forest(
        reduced: &ReducedInstance,
        nodes: &[NodeId],
        among: &[SpanId],
        forest: &[SpanId],
    ) -> Self {
        let form = ProofRow::Forest {
            nodes: origins(reduced, nodes),
            links: sorted(forest.iter().copied()),
        };
        let spare = reduced.routes as i32 - 1;
        let all = among
            .iter()
            .flat_map(|&span| [(x_of(span), 1), (z_of(span), -1)]);
        let terms = all
            .chain(forest.iter().map(|&span| (z_of(span), spare)))
            .collect();
        let least = i64::from(spare) * (forest.len() as i64 - nodes.len() as i64 + 1);
        Self::new(reduced, form, terms, least)
    }

    pub(super) fn simple(reduced: &ReducedInstance, spans: &[SpanId]) -> Self {
        let mut nodes = sorted(spans.iter().flat_map(|&span| reduced.graph.ends(span)));
        nodes.dedup();
        let most = reduced.routes * nodes.len().saturating_sub(1) / 2;
        let form = ProofRow::Simple {
            links: sorted(spans.iter().copied()),
        };
        let terms = spans.iter().map(|&span| (x_of(span), 1)).collect();
        Self::new(reduced, form, terms, spans.len() as i64 - most as i64)
    }

    /// `least` is the right side before the division.
    pub(super) fn cactus(
        reduced: &ReducedInstance,
        weights: &[(SpanId, u16)],
        tolls: &[(NodeId, u16)],
        girth: u16,
        divisor: u16,
        least: u32,
    ) -> Self {
        let form = ProofRow::Cactus {
            weights: sorted(weights.iter().copied()),
            tolls: sorted(
                tolls
                    .iter()
                    .map(|&(node, toll)| (reduced.origins[node.index()], toll)),
            ),
            girth,
            divisor,
        };
        let term = |&(span, weight): &(SpanId, u16)| {
            (x_of(span), (girth - weight).div_ceil(divisor).into())
        };
        let least = least.div_ceil(divisor.into()).into();
        Self::new(reduced, form, weights.iter().map(term).collect(), least)
    }

    /// How far the point is on the wrong side of the row; negative if it is on the right one.
    pub(super) fn distance(&self, point: &Point) -> f64 {
        let squares = self.terms.iter().map(|term| f64::from(term.1).powi(2));
        self.lack(point) / squares.sum::<f64>().sqrt().max(1.0)
    }

    /// What the left side lacks at the point, in units of the largest factor.
    pub(super) fn shortfall(&self, point: &Point) -> f64 {
        self.lack(point) / self.scale()
    }

    fn lack(&self, point: &Point) -> f64 {
        let term =
            |&(variable, factor): &(u32, i32)| f64::from(factor) * point.0[variable as usize];
        self.least as f64 - self.terms.iter().map(term).sum::<f64>()
    }

    /// The largest factor, by which the linear program divides the row.
    pub(super) fn scale(&self) -> f64 {
        self.terms
            .iter()
            .map(|term| term.1.abs())
            .max()
            .unwrap_or(1)
            .into()
    }

    /// The numbers that its description takes.
    pub(super) fn size(&self) -> usize {
        let spans = |paths: &[Vec<SpanId>]| paths.iter().map(Vec::len).sum::<usize>();
        let form = match &self.form {
            ProofRow::Exposed { row, .. } => row,
            form => form,
        };
        2 + match form {
            ProofRow::Bundle { paths, .. } | ProofRow::Detour { paths, .. } => spans(paths),
            ProofRow::Chain { steps, .. } => steps.iter().map(|(_, paths)| 2 + spans(paths)).sum(),
            ProofRow::Star { legs, .. } => legs.iter().map(|(_, paths)| 1 + spans(paths)).sum(),
            ProofRow::Tree {
                terminals: nodes,
                links: spans,
            }
            | ProofRow::Forest {
                nodes,
                links: spans,
            } => nodes.len() + spans.len(),
            _ => 2 * self.terms.len(),
        }
    }
}

/// How many of some disjoint paths must be cut if their ends are in different groups.
fn surplus(reduced: &ReducedInstance, paths: &[Vec<SpanId>]) -> i32 {
    (paths.len() - reduced.routes + 1) as i32
}

/// The terms of `factor`·x(paths).
fn lengths(paths: &[Vec<SpanId>], factor: i32) -> impl Iterator<Item = (usize, i32)> {
    paths
        .iter()
        .flatten()
        .map(move |&span| (x_of(span), factor))
}

fn origins(reduced: &ReducedInstance, nodes: &[NodeId]) -> Vec<NodeId> {
    sorted(nodes.iter().map(|node| reduced.origins[node.index()]))
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}
