//! The inequalities, each with the description from which the checker rebuilds it.

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};

use multiroute_graph::{EdgeId, LinkId, NodeId, ProofRow};

use super::network::Network;

/// The two variables of a link, as offsets from twice its position.
const X: usize = 0;
const Z: usize = 1;
/// The right side of a chain row, which small surpluses divide.
const CHAIN_SCALE: u16 = 60;

pub(super) fn x_of(link: EdgeId) -> usize {
    2 * link.index() + X
}

pub(super) fn z_of(link: EdgeId) -> usize {
    2 * link.index() + Z
}

/// A value for each variable.
#[derive(Clone, Debug)]
pub(super) struct Point(pub(super) Vec<f64>);

impl Point {
    pub(super) fn x(&self, link: EdgeId) -> f64 {
        self.0[x_of(link)]
    }

    pub(super) fn z(&self, link: EdgeId) -> f64 {
        self.0[z_of(link)]
    }

    /// How far the link joins two groups and stays.
    pub(super) fn kept(&self, link: EdgeId) -> f64 {
        (self.z(link) - self.x(link)).max(0.0)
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
    /// Whether the size of the witness counts this row already.
    pub(super) recorded: Cell<bool>,
    /// Whether it has had a multiplier.
    pub(super) credited: Cell<bool>,
}

impl Row {
    /// Merges the terms, and moves each z that is always 1 to the right.
    fn new(network: &Network, form: ProofRow, mut raw: Vec<(usize, i32)>, mut least: i64) -> Self {
        raw.sort_unstable();
        let mut terms = Vec::with_capacity(raw.len());
        for same in raw.chunk_by(|a, b| a.0 == b.0) {
            let (variable, factor) = (same[0].0, same.iter().map(|term| term.1).sum::<i32>());
            if variable % 2 == Z && network.always_between[variable / 2] {
                least -= i64::from(factor);
            } else if factor != 0 {
                terms.push((variable as u32, factor));
            }
        }
        let mut hasher = DefaultHasher::new();
        (&terms, least).hash(&mut hasher);
        Self {
            terms,
            least,
            fingerprint: hasher.finish(),
            form,
            recorded: Cell::new(false),
            credited: Cell::new(false),
        }
    }

    pub(super) fn bundle(network: &Network, ends: [NodeId; 2], paths: &[Vec<EdgeId>]) -> Self {
        let form = ProofRow::Bundle {
            ends: ends.map(|end| network.origins[end.index()]),
            paths: path_ids(paths),
        };
        Self::new(
            network,
            form,
            lengths(paths, 1).collect(),
            surplus(network, paths).into(),
        )
    }

    /// The paths run as the link does in the instance.
    pub(super) fn detour(network: &Network, link: EdgeId, paths: &[Vec<EdgeId>]) -> Self {
        let form = ProofRow::Detour {
            link: link_id(&link),
            paths: path_ids(paths),
        };
        let terms = lengths(paths, 1).chain([(z_of(link), -surplus(network, paths))]);
        Self::new(network, form, terms.collect(), 0)
    }

    pub(super) fn chain(network: &Network, steps: &[([NodeId; 2], Vec<Vec<EdgeId>>)]) -> Self {
        let step = |(ends, paths): &([NodeId; 2], Vec<_>)| {
            (
                ends.map(|end| network.origins[end.index()]),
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
            .flat_map(|(_, paths)| lengths(paths, (scale - 1) / surplus(network, paths) + 1));
        let mut terms = sorted(all);
        terms.reverse();
        terms.dedup_by_key(|term| term.0);
        Self::new(network, form, terms, scale.into())
    }

    pub(super) fn star(
        network: &Network,
        centre: NodeId,
        legs: &[(NodeId, &[Vec<EdgeId>])],
    ) -> Self {
        let form = ProofRow::Star {
            centre: network.origins[centre.index()],
            legs: sorted(
                legs.iter()
                    .map(|(end, paths)| (network.origins[end.index()], path_ids(paths))),
            ),
        };
        let most = legs
            .iter()
            .map(|(_, paths)| surplus(network, paths))
            .fold(1, i32::max);
        let terms = legs
            .iter()
            .flat_map(|(_, paths)| lengths(paths, (most - 1) / surplus(network, paths) + 1));
        Self::new(
            network,
            form,
            terms.collect(),
            i64::from(most) * (legs.len() as i64 - 1),
        )
    }

    pub(super) fn tree(network: &Network, terminals: &[NodeId], links: &[EdgeId]) -> Self {
        let form = ProofRow::Tree {
            terminals: origins(network, terminals),
            links: sorted(links.iter().map(link_id)),
        };
        let terms = links.iter().map(|&link| (z_of(link), 1)).collect();
        Self::new(network, form, terms, terminals.len() as i64 - 1)
    }

    /// `among` is every link with both ends in `nodes`.
    pub(super) fn forest(
        network: &Network,
        nodes: &[NodeId],
        among: &[EdgeId],
        forest: &[EdgeId],
    ) -> Self {
        let form = ProofRow::Forest {
            nodes: origins(network, nodes),
            links: sorted(forest.iter().map(link_id)),
        };
        let spare = network.routes as i32 - 1;
        let all = among
            .iter()
            .flat_map(|&link| [(x_of(link), 1), (z_of(link), -1)]);
        let terms = all
            .chain(forest.iter().map(|&link| (z_of(link), spare)))
            .collect();
        let least = i64::from(spare) * (forest.len() as i64 - nodes.len() as i64 + 1);
        Self::new(network, form, terms, least)
    }

    pub(super) fn simple(network: &Network, links: &[EdgeId]) -> Self {
        let mut nodes = sorted(links.iter().flat_map(|&link| network.graph.ends(link)));
        nodes.dedup();
        let most = network.routes * nodes.len().saturating_sub(1) / 2;
        let form = ProofRow::Simple {
            links: sorted(links.iter().map(link_id)),
        };
        let terms = links.iter().map(|&link| (x_of(link), 1)).collect();
        Self::new(network, form, terms, links.len() as i64 - most as i64)
    }

    /// `least` is the right side before the division.
    pub(super) fn cactus(
        network: &Network,
        weights: &[(EdgeId, u16)],
        tolls: &[(NodeId, u16)],
        [girth, divisor]: [u16; 2],
        least: u32,
    ) -> Self {
        let form = ProofRow::Cactus {
            weights: sorted(
                weights
                    .iter()
                    .map(|(link, weight)| (link_id(link), *weight)),
            ),
            tolls: sorted(
                tolls
                    .iter()
                    .map(|&(node, toll)| (network.origins[node.index()], toll)),
            ),
            girth,
            divisor,
        };
        let term = |&(link, weight): &(EdgeId, u16)| {
            (x_of(link), (girth - weight).div_ceil(divisor).into())
        };
        let least = least.div_ceil(divisor.into()).into();
        Self::new(network, form, weights.iter().map(term).collect(), least)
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

    pub(super) fn has_z(&self) -> bool {
        self.terms.iter().any(|term| term.0 as usize % 2 == Z)
    }

    /// The numbers that its description takes.
    pub(super) fn size(&self) -> usize {
        let links = |paths: &[Vec<LinkId>]| paths.iter().map(Vec::len).sum::<usize>();
        2 + match &self.form {
            ProofRow::Bundle { paths, .. } | ProofRow::Detour { paths, .. } => links(paths),
            ProofRow::Chain { steps, .. } => steps.iter().map(|(_, paths)| 2 + links(paths)).sum(),
            ProofRow::Star { legs, .. } => legs.iter().map(|(_, paths)| 1 + links(paths)).sum(),
            ProofRow::Tree {
                terminals: nodes,
                links,
            }
            | ProofRow::Forest { nodes, links } => nodes.len() + links.len(),
            _ => 2 * self.terms.len(),
        }
    }
}

/// How many of some disjoint paths must be cut if their ends are in different groups.
fn surplus(network: &Network, paths: &[Vec<EdgeId>]) -> i32 {
    (paths.len() - network.routes + 1) as i32
}

/// The terms of `factor`·x(paths).
fn lengths(paths: &[Vec<EdgeId>], factor: i32) -> impl Iterator<Item = (usize, i32)> {
    paths
        .iter()
        .flatten()
        .map(move |&link| (x_of(link), factor))
}

fn path_ids(paths: &[Vec<EdgeId>]) -> Vec<Vec<LinkId>> {
    paths
        .iter()
        .map(|path| path.iter().map(link_id).collect())
        .collect()
}

pub(super) fn link_id(link: &EdgeId) -> LinkId {
    LinkId::new(link.index())
}

fn origins(network: &Network, nodes: &[NodeId]) -> Vec<NodeId> {
    sorted(nodes.iter().map(|node| network.origins[node.index()]))
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}
