//! The inequalities, each with the description from which the checker rebuilds it.

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};

use multiroute_graph::{Divisor, EdgeId, LinkId, NodeId, ProofRow};

use super::skeleton::{Need, Skeleton};
use multiroute_routing::internal::scramble;

/// The two variables of a span, as offsets from twice its position.
const X: usize = 0;
const Z: usize = 1;
/// The right side of a chain row, which small surpluses divide.
const CHAIN_SCALE: u16 = 60;
/// The most parts into which a budget is divided.
const MOST_PARTS: f64 = (1 << 20) as f64;

pub(super) fn x_of(span: EdgeId) -> usize {
    2 * span.index() + X
}

pub(super) fn z_of(span: EdgeId) -> usize {
    2 * span.index() + Z
}

/// A value for each variable.
#[derive(Clone, Debug)]
pub(super) struct Point(pub(super) Vec<f64>);

impl Point {
    pub(super) fn x(&self, span: EdgeId) -> f64 {
        self.0[x_of(span)]
    }

    pub(super) fn z(&self, span: EdgeId) -> f64 {
        self.0[z_of(span)]
    }

    /// How far the pair is exposed.
    pub(super) fn y(&self, need: &Need) -> f64 {
        need.variable.map_or(1.0, |u| 1.0 - self.0[u])
    }

    /// How far the span joins two groups and stays.
    pub(super) fn kept(&self, span: EdgeId) -> f64 {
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
        skeleton: &Skeleton,
        form: ProofRow,
        mut raw: Vec<(usize, i32)>,
        mut least: i64,
    ) -> Self {
        raw.sort_unstable();
        let mut terms = Vec::with_capacity(raw.len());
        for same in raw.chunk_by(|a, b| a.0 == b.0) {
            let (variable, factor) = (same[0].0, same.iter().map(|term| term.1).sum::<i32>());
            if variable % 2 == Z && skeleton.always_between[variable / 2] {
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
    pub(super) fn budget(skeleton: &Skeleton, budget: f64) -> Self {
        let divisor = Divisor::of(&skeleton.capacities).get();
        let (unit, parts) = match ((budget - budget % divisor) / divisor).round() {
            parts if parts < MOST_PARTS => (divisor, parts),
            _ => (budget / MOST_PARTS, MOST_PARTS),
        };
        let weight = |span: EdgeId| (skeleton.capacities[span.index()] / unit).min(parts + 1.0);
        let terms = skeleton
            .span_ids()
            .map(|span| (x_of(span), -(weight(span) as i32)));
        let form = ProofRow::Budget {
            parts: parts as u32,
        };
        Self::new(skeleton, form, terms.collect(), -(parts as i64))
    }

    pub(super) fn over_budget(skeleton: &Skeleton, removed: &[bool]) -> Self {
        let spans = || skeleton.span_ids().filter(|span| removed[span.index()]);
        let form = ProofRow::OverBudget {
            links: spans().map(|span| link_id(&span)).collect(),
        };
        let terms = spans().map(|span| (x_of(span), -1)).collect();
        Self::new(skeleton, form, terms, 1 - spans().count() as i64)
    }

    pub(super) fn bundle(skeleton: &Skeleton, need: Need, paths: &[Vec<EdgeId>]) -> Self {
        let form = ProofRow::Bundle {
            ends: need.ends.map(|end| skeleton.origins[end.index()]),
            paths: path_ids(paths),
        };
        let surplus = paths.len() - need.routes + 1;
        Self::new(skeleton, form, lengths(paths, 1).collect(), surplus as i64).if_exposed(&need)
    }

    /// The paths run as the span does in the instance.
    pub(super) fn detour(skeleton: &Skeleton, span: EdgeId, paths: &[Vec<EdgeId>]) -> Self {
        let form = ProofRow::Detour {
            link: link_id(&span),
            paths: path_ids(paths),
        };
        let terms = lengths(paths, 1).chain([(z_of(span), -surplus(skeleton, paths))]);
        Self::new(skeleton, form, terms.collect(), 0)
    }

    pub(super) fn chain(skeleton: &Skeleton, steps: &[([NodeId; 2], Vec<Vec<EdgeId>>)]) -> Self {
        let step = |(ends, paths): &([NodeId; 2], Vec<_>)| {
            (
                ends.map(|end| skeleton.origins[end.index()]),
                path_ids(paths),
            )
        };
        let form = ProofRow::Chain {
            steps: steps.iter().map(step).collect(),
            scale: CHAIN_SCALE,
        };
        let scale = i32::from(CHAIN_SCALE);
        let all = steps
            .iter()
            .flat_map(|(_, paths)| lengths(paths, (scale - 1) / surplus(skeleton, paths) + 1));
        let mut terms = sorted(all);
        terms.reverse();
        terms.dedup_by_key(|term| term.0);
        Self::new(skeleton, form, terms, scale.into())
    }

    pub(super) fn star(
        skeleton: &Skeleton,
        centre: NodeId,
        legs: &[(NodeId, &[Vec<EdgeId>])],
    ) -> Self {
        let form = ProofRow::Star {
            centre: skeleton.origins[centre.index()],
            legs: sorted(
                legs.iter()
                    .map(|(end, paths)| (skeleton.origins[end.index()], path_ids(paths))),
            ),
        };
        let most = legs
            .iter()
            .map(|(_, paths)| surplus(skeleton, paths))
            .fold(1, i32::max);
        let terms = legs
            .iter()
            .flat_map(|(_, paths)| lengths(paths, (most - 1) / surplus(skeleton, paths) + 1));
        Self::new(
            skeleton,
            form,
            terms.collect(),
            i64::from(most) * (legs.len() as i64 - 1),
        )
    }

    pub(super) fn tree(skeleton: &Skeleton, terminals: &[NodeId], spans: &[EdgeId]) -> Self {
        let form = ProofRow::Tree {
            terminals: origins(skeleton, terminals),
            links: sorted(spans.iter().map(link_id)),
        };
        let terms = spans.iter().map(|&span| (z_of(span), 1)).collect();
        Self::new(skeleton, form, terms, terminals.len() as i64 - 1)
    }

    /// `among` is every span with both ends in `nodes`.
    pub(super) fn forest(
        skeleton: &Skeleton,
        nodes: &[NodeId],
        among: &[EdgeId],
        forest: &[EdgeId],
    ) -> Self {
        let form = ProofRow::Forest {
            nodes: origins(skeleton, nodes),
            links: sorted(forest.iter().map(link_id)),
        };
        let spare = skeleton.routes as i32 - 1;
        let all = among
            .iter()
            .flat_map(|&span| [(x_of(span), 1), (z_of(span), -1)]);
        let terms = all
            .chain(forest.iter().map(|&span| (z_of(span), spare)))
            .collect();
        let least = i64::from(spare) * (forest.len() as i64 - nodes.len() as i64 + 1);
        Self::new(skeleton, form, terms, least)
    }

    pub(super) fn simple(skeleton: &Skeleton, spans: &[EdgeId]) -> Self {
        let mut nodes = sorted(spans.iter().flat_map(|&span| skeleton.graph.ends(span)));
        nodes.dedup();
        let most = skeleton.routes * nodes.len().saturating_sub(1) / 2;
        let form = ProofRow::Simple {
            links: sorted(spans.iter().map(link_id)),
        };
        let terms = spans.iter().map(|&span| (x_of(span), 1)).collect();
        Self::new(skeleton, form, terms, spans.len() as i64 - most as i64)
    }

    /// `least` is the right side before the division.
    pub(super) fn cactus(
        skeleton: &Skeleton,
        weights: &[(EdgeId, u16)],
        tolls: &[(NodeId, u16)],
        [girth, divisor]: [u16; 2],
        least: u32,
    ) -> Self {
        let form = ProofRow::Cactus {
            weights: sorted(
                weights
                    .iter()
                    .map(|(span, weight)| (link_id(span), *weight)),
            ),
            tolls: sorted(
                tolls
                    .iter()
                    .map(|&(node, toll)| (skeleton.origins[node.index()], toll)),
            ),
            girth,
            divisor,
        };
        let term = |&(span, weight): &(EdgeId, u16)| {
            (x_of(span), (girth - weight).div_ceil(divisor).into())
        };
        let least = least.div_ceil(divisor.into()).into();
        Self::new(skeleton, form, weights.iter().map(term).collect(), least)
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
        let spans = |paths: &[Vec<LinkId>]| paths.iter().map(Vec::len).sum::<usize>();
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
fn surplus(skeleton: &Skeleton, paths: &[Vec<EdgeId>]) -> i32 {
    (paths.len() - skeleton.routes + 1) as i32
}

/// The terms of `factor`·x(paths).
fn lengths(paths: &[Vec<EdgeId>], factor: i32) -> impl Iterator<Item = (usize, i32)> {
    paths
        .iter()
        .flatten()
        .map(move |&span| (x_of(span), factor))
}

fn path_ids(paths: &[Vec<EdgeId>]) -> Vec<Vec<LinkId>> {
    paths
        .iter()
        .map(|path| path.iter().map(link_id).collect())
        .collect()
}

pub(super) fn link_id(span: &EdgeId) -> LinkId {
    LinkId::new(span.index())
}

fn origins(skeleton: &Skeleton, nodes: &[NodeId]) -> Vec<NodeId> {
    sorted(nodes.iter().map(|node| skeleton.origins[node.index()]))
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}
