//! From a row's description to an inequality that every cut satisfies.

use std::collections::{BTreeMap, HashMap, HashSet};

use multiroute_graph::{LinkId, NodeId, ProofRow};

use super::links::{Apart, Links, check_walk};
use super::{Flaw, cactus, demand};

/// Σ (a·x + b·z) ≥ `least`, over the terms `(link, [a, b])`. A link may have several.
pub(super) struct Inequality {
    pub(super) terms: Vec<(usize, [i64; 2])>,
    pub(super) least: i64,
}

pub(super) fn inequality(
    links: &Links,
    apart: &mut Apart,
    row: &ProofRow,
) -> Result<Inequality, Flaw> {
    match row {
        ProofRow::Bundle { ends, paths } => bundle(links, apart, *ends, paths),
        ProofRow::Detour { link, paths } => detour(links, *link, paths),
        ProofRow::Chain { steps, scale } => chain(links, apart, steps, *scale),
        ProofRow::Star { centre, legs } => star(links, apart, *centre, legs),
        ProofRow::Tree {
            terminals,
            links: own,
        } => tree(links, apart, terminals, own),
        ProofRow::Forest { nodes, links: own } => forest(links, nodes, own),
        ProofRow::Simple { links: own } => simple(links, apart, own),
        ProofRow::Cactus {
            weights,
            tolls,
            girth,
            divisor,
        } => {
            let whole = cactus::inequality(links, apart, weights, tolls, *girth)?;
            divided(whole, *divisor)
        }
        _ => Err(Flaw::UnknownKind),
    }
}

/// If the ends are in different groups, at most h − 1 of their disjoint paths stay whole. Checks
/// the paths, and returns how many of them must then be cut.
fn surplus(links: &Links, ends: [NodeId; 2], paths: &[Vec<LinkId>]) -> Result<i64, Flaw> {
    surplus_with(links, &mut Pieces::default(), ends, paths)
}

/// The same where each piece counts as one node.
fn surplus_with(
    links: &Links,
    pieces: &mut Pieces,
    ends: [NodeId; 2],
    paths: &[Vec<LinkId>],
) -> Result<i64, Flaw> {
    demand(paths.len() >= links.routes, Flaw::TooFewPaths)?;
    let ends = ends.map(|end| NodeId::new(pieces.root(end.index())));
    let mut used = HashSet::new();
    for path in paths {
        for &link in path {
            links.ends_of(link)?;
            demand(used.insert(link), Flaw::SharedLink(link))?;
        }
        let step = |link: &LinkId| links.ends[link.index()].map(|end| pieces.root(end));
        check_walk(ends, path.iter().map(step))?;
    }
    Ok((paths.len() - links.routes + 1) as i64)
}

/// The terms of `factor`·x(paths).
fn lengths(paths: &[Vec<LinkId>], factor: i64) -> impl Iterator<Item = (usize, [i64; 2])> {
    paths
        .iter()
        .flatten()
        .map(move |link| (link.index(), [factor, 0]))
}

fn bundle(
    links: &Links,
    apart: &mut Apart,
    ends: [NodeId; 2],
    paths: &[Vec<LinkId>],
) -> Result<Inequality, Flaw> {
    let least = surplus(links, ends, paths)?;
    apart.check(&ends)?;
    Ok(Inequality {
        terms: lengths(paths, 1).collect(),
        least,
    })
}

fn detour(links: &Links, link: LinkId, paths: &[Vec<LinkId>]) -> Result<Inequality, Flaw> {
    let surplus = surplus(links, links.ends_of(link)?.map(NodeId::new), paths)?;
    let terms = lengths(paths, 1).chain([(link.index(), [0, -surplus])]);
    Ok(Inequality {
        terms: terms.collect(),
        least: 0,
    })
}

/// Some step is the first whose ends are in different groups. No cut of fewer than h links parts
/// the ends of those before it, so its paths lose their surplus as any bundle's do.
fn chain(
    links: &Links,
    apart: &mut Apart,
    steps: &[([NodeId; 2], Vec<Vec<LinkId>>)],
    scale: u16,
) -> Result<Inequality, Flaw> {
    let (mut pieces, mut weights) = (Pieces::default(), BTreeMap::new());
    for (ends, paths) in steps {
        let surplus = surplus_with(links, &mut pieces, *ends, paths)?;
        pieces.join(ends.map(NodeId::index));
        for link in paths.iter().flatten() {
            let weight = weights.entry(link.index()).or_insert(0);
            *weight = ((i64::from(scale) + surplus - 1) / surplus).max(*weight);
        }
    }
    apart.check(&steps.last().ok_or(Flaw::TooFewPaths)?.0)?;
    let terms = weights
        .into_iter()
        .map(|(link, weight)| (link, [weight, 0]));
    Ok(Inequality {
        terms: terms.collect(),
        least: scale.into(),
    })
}

/// The centre shares its group with the end of at most one leg.
fn star(
    links: &Links,
    apart: &mut Apart,
    centre: NodeId,
    legs: &[(NodeId, Vec<Vec<LinkId>>)],
) -> Result<Inequality, Flaw> {
    let ends: Vec<NodeId> = legs.iter().map(|leg| leg.0).collect();
    links.check_nodes(&ends)?;
    let surpluses = legs
        .iter()
        .map(|(end, paths)| surplus(links, [*end, centre], paths));
    let surpluses: Vec<i64> = surpluses.collect::<Result<_, _>>()?;
    apart.check(&ends)?;
    let most = surpluses.iter().copied().max().unwrap_or(0);
    let terms = legs
        .iter()
        .zip(surpluses)
        .flat_map(|((_, paths), surplus)| lengths(paths, (most + surplus - 1) / surplus));
    Ok(Inequality {
        terms: terms.collect(),
        least: most * (legs.len() as i64 - 1),
    })
}

/// Connecting t groups takes t − 1 links between groups.
fn tree(
    links: &Links,
    apart: &mut Apart,
    terminals: &[NodeId],
    own: &[LinkId],
) -> Result<Inequality, Flaw> {
    links.check_nodes(terminals)?;
    links.check_links(own)?;
    let mut pieces = Pieces::default();
    for link in own {
        pieces.join(links.ends[link.index()]);
    }
    for &terminal in terminals {
        let connected = pieces.root(terminal.index()) == pieces.root(terminals[0].index());
        demand(connected, Flaw::NotConnected(terminal))?;
    }
    apart.check(terminals)?;
    Ok(Inequality {
        terms: own.iter().map(|link| (link.index(), [0, 1])).collect(),
        least: terminals.len() as i64 - 1,
    })
}

/// p groups keep at most (h − 1)(p − 1) links between them, and each link of a forest that lies
/// inside a group lowers p by one.
fn forest(links: &Links, nodes: &[NodeId], own: &[LinkId]) -> Result<Inequality, Flaw> {
    demand(!nodes.is_empty(), Flaw::NoNodes)?;
    links.check_nodes(nodes)?;
    links.check_links(own)?;
    let contains = |node: usize| nodes.binary_search(&NodeId::new(node)).is_ok();
    let spare = links.routes as i64 - 1;
    let (mut pieces, mut terms) = (Pieces::default(), Vec::new());
    for &link in own {
        let ends = links.ends[link.index()];
        demand(ends.into_iter().all(contains), Flaw::Outside(link))?;
        demand(pieces.join(ends), Flaw::Cycle(link))?;
        terms.push((link.index(), [0, spare]));
    }
    for node in nodes.iter().map(|node| node.index()) {
        let arcs = links.network.arcs(node).iter();
        let among = arcs.filter(|arc| node < arc.head() && contains(arc.head()));
        terms.extend(among.map(|arc| (arc.edge(), [1, -1])));
    }
    Ok(Inequality {
        terms,
        least: spare * (own.len() as i64 - nodes.len() as i64 + 1),
    })
}

/// The n − 1 cuts of a Gomory–Hu tree of what stays have at most h − 1 links each. A link is in two
/// of them unless it runs along an edge of the tree, and only one link can run along each.
fn simple(links: &Links, apart: &mut Apart, own: &[LinkId]) -> Result<Inequality, Flaw> {
    links.check_links(own)?;
    let (mut joined, mut degrees) = (HashSet::new(), BTreeMap::new());
    for &link in own {
        let [u, v] = links.ends[link.index()];
        demand(joined.insert([u.min(v), u.max(v)]), Flaw::Parallel(link))?;
        for end in [u, v] {
            *degrees.entry(NodeId::new(end)).or_insert(0) += 1;
        }
    }
    let busy = degrees
        .iter()
        .filter(|(_, degree)| **degree >= links.routes);
    apart.check(&busy.map(|(&node, _)| node).collect::<Vec<_>>())?;
    let most = links.routes * degrees.len().saturating_sub(1) / 2;
    Ok(Inequality {
        terms: own.iter().map(|link| (link.index(), [1, 0])).collect(),
        least: own.len() as i64 - most as i64,
    })
}

/// Rounding up keeps an inequality true, because x and z are whole and not negative.
fn divided(mut inequality: Inequality, divisor: u16) -> Result<Inequality, Flaw> {
    demand(divisor > 0, Flaw::ZeroDivisor)?;
    let divide = |number: i64| -(-number).div_euclid(divisor.into());
    for (_, factors) in &mut inequality.terms {
        *factors = factors.map(divide);
    }
    inequality.least = divide(inequality.least);
    Ok(inequality)
}

/// A union-find forest that stores only the nodes that were joined to another.
#[derive(Default)]
struct Pieces {
    parents: HashMap<usize, usize>,
}

impl Pieces {
    fn root(&mut self, mut node: usize) -> usize {
        while let Some(&parent) = self.parents.get(&node) {
            let next = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(node, next);
            node = next;
        }
        node
    }

    /// Whether the two nodes were in different pieces.
    fn join(&mut self, ends: [usize; 2]) -> bool {
        let [u, v] = ends.map(|end| self.root(end));
        if u != v {
            self.parents.insert(u, v);
        }
        u != v
    }
}
