//! From a row's description to an inequality that every cut satisfies.

use std::collections::{BTreeMap, HashMap, HashSet};

use multiroute_graph::{LinkId, NodeId, ProofRow};

use super::cactus;
use super::inequality::Inequality;
use super::spans::{Separation, Spans, check_walk};
use crate::flaw::{Flaw, ensure};

pub(super) fn inequality(
    spans: &Spans,
    apart: &mut Separation,
    row: &ProofRow,
) -> Result<Inequality, Flaw> {
    match row {
        ProofRow::Bundle { ends, paths } => bundle(spans, apart, *ends, paths),
        ProofRow::Detour { link, paths } => detour(spans, *link, paths),
        ProofRow::Chain { steps, scale } => chain(spans, apart, steps, *scale),
        ProofRow::Star { centre, legs } => star(spans, apart, *centre, legs),
        ProofRow::Tree {
            terminals,
            links: own,
        } => tree(spans, apart, terminals, own),
        ProofRow::Forest { nodes, links: own } => forest(spans, nodes, own),
        ProofRow::Simple { links: own } => simple(spans, apart, own),
        ProofRow::Cactus {
            weights,
            tolls,
            girth,
            divisor,
        } => {
            let whole = cactus::inequality(spans, apart, weights, tolls, *girth)?;
            divided(whole, *divisor)
        }
        _ => Err(Flaw::UnknownKind),
    }
}

/// If the ends are in different groups, at most h − 1 of their disjoint paths stay whole. Checks
/// the paths, and returns how many of them must then be cut.
fn surplus(spans: &Spans, ends: [NodeId; 2], paths: &[Vec<LinkId>]) -> Result<i64, Flaw> {
    surplus_with(spans, &mut UnionFind::default(), ends, paths)
}

/// The same where each component counts as one node.
fn surplus_with(
    spans: &Spans,
    components: &mut UnionFind,
    ends: [NodeId; 2],
    paths: &[Vec<LinkId>],
) -> Result<i64, Flaw> {
    ensure(paths.len() >= spans.routes, Flaw::TooFewPaths)?;
    check_paths(spans, components, ends, paths)?;
    Ok((paths.len() - spans.routes + 1) as i64)
}

/// Requires the paths to join the ends, and to use no span twice.
pub(super) fn check_paths(
    spans: &Spans,
    components: &mut UnionFind,
    ends: [NodeId; 2],
    paths: &[Vec<LinkId>],
) -> Result<(), Flaw> {
    let ends = ends.map(|end| NodeId::new(components.root(end.index())));
    let mut used = HashSet::new();
    for path in paths {
        for &span in path {
            spans.ends_of(span)?;
            ensure(used.insert(span), Flaw::SharedLink(span))?;
        }
        let step = |span: &LinkId| spans.ends[span.index()].map(|end| components.root(end));
        check_walk(ends, path.iter().map(step))?;
    }
    Ok(())
}

/// The terms of `factor`·x(paths).
pub(super) fn lengths(
    paths: &[Vec<LinkId>],
    factor: i64,
) -> impl Iterator<Item = (usize, [i64; 2])> {
    paths
        .iter()
        .flatten()
        .map(move |span| (span.index(), [factor, 0]))
}

fn bundle(
    spans: &Spans,
    apart: &mut Separation,
    ends: [NodeId; 2],
    paths: &[Vec<LinkId>],
) -> Result<Inequality, Flaw> {
    let least = surplus(spans, ends, paths)?;
    apart.check(&ends)?;
    Ok(Inequality {
        terms: lengths(paths, 1).collect(),
        least,
    })
}

fn detour(spans: &Spans, span: LinkId, paths: &[Vec<LinkId>]) -> Result<Inequality, Flaw> {
    let surplus = surplus(spans, spans.ends_of(span)?.map(NodeId::new), paths)?;
    let terms = lengths(paths, 1).chain([(span.index(), [0, -surplus])]);
    Ok(Inequality {
        terms: terms.collect(),
        least: 0,
    })
}

/// Some step is the first whose ends are in different groups. No cut of fewer than h spans parts
/// the ends of those before it, so its paths lose their surplus as any bundle's do.
fn chain(
    spans: &Spans,
    apart: &mut Separation,
    steps: &[([NodeId; 2], Vec<Vec<LinkId>>)],
    scale: u16,
) -> Result<Inequality, Flaw> {
    let (mut components, mut weights) = (UnionFind::default(), BTreeMap::new());
    for (ends, paths) in steps {
        let surplus = surplus_with(spans, &mut components, *ends, paths)?;
        components.join(ends.map(NodeId::index));
        for span in paths.iter().flatten() {
            let weight = weights.entry(span.index()).or_insert(0);
            *weight = ((i64::from(scale) + surplus - 1) / surplus).max(*weight);
        }
    }
    apart.check(&steps.last().ok_or(Flaw::TooFewPaths)?.0)?;
    let terms = weights
        .into_iter()
        .map(|(span, weight)| (span, [weight, 0]));
    Ok(Inequality {
        terms: terms.collect(),
        least: scale.into(),
    })
}

/// The centre shares its group with the end of at most one leg.
fn star(
    spans: &Spans,
    apart: &mut Separation,
    centre: NodeId,
    legs: &[(NodeId, Vec<Vec<LinkId>>)],
) -> Result<Inequality, Flaw> {
    let ends: Vec<NodeId> = legs.iter().map(|leg| leg.0).collect();
    spans.check_nodes(&ends)?;
    let surpluses = legs
        .iter()
        .map(|(end, paths)| surplus(spans, [*end, centre], paths));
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

/// Connecting t groups takes t − 1 spans between groups.
fn tree(
    spans: &Spans,
    apart: &mut Separation,
    terminals: &[NodeId],
    own: &[LinkId],
) -> Result<Inequality, Flaw> {
    spans.check_nodes(terminals)?;
    spans.check_spans(own)?;
    let mut components = UnionFind::default();
    for span in own {
        components.join(spans.ends[span.index()]);
    }
    for &terminal in terminals {
        let connected = components.root(terminal.index()) == components.root(terminals[0].index());
        ensure(connected, Flaw::NotConnected(terminal))?;
    }
    apart.check(terminals)?;
    Ok(Inequality {
        terms: own.iter().map(|span| (span.index(), [0, 1])).collect(),
        least: terminals.len() as i64 - 1,
    })
}

/// p groups keep at most (h − 1)(p − 1) spans between them, and each span of a forest that lies
/// inside a group lowers p by one.
fn forest(spans: &Spans, nodes: &[NodeId], own: &[LinkId]) -> Result<Inequality, Flaw> {
    ensure(!nodes.is_empty(), Flaw::NoNodes)?;
    spans.check_nodes(nodes)?;
    spans.check_spans(own)?;
    let contains = |node: usize| nodes.binary_search(&NodeId::new(node)).is_ok();
    let spare = spans.routes as i64 - 1;
    let (mut components, mut terms) = (UnionFind::default(), Vec::new());
    for &span in own {
        let ends = spans.ends[span.index()];
        ensure(ends.into_iter().all(contains), Flaw::Outside(span))?;
        ensure(components.join(ends), Flaw::Cycle(span))?;
        terms.push((span.index(), [0, spare]));
    }
    for node in nodes.iter().map(|node| node.index()) {
        let arcs = spans.network.arcs(node).iter();
        let among = arcs.filter(|arc| node < arc.head() && contains(arc.head()));
        terms.extend(among.map(|arc| (arc.edge(), [1, -1])));
    }
    Ok(Inequality {
        terms,
        least: spare * (own.len() as i64 - nodes.len() as i64 + 1),
    })
}

/// The n − 1 cuts of a Gomory–Hu tree of what stays have at most h − 1 spans each. A span is in two
/// of them unless it runs along an edge of the tree, and only one span can run along each.
fn simple(spans: &Spans, apart: &mut Separation, own: &[LinkId]) -> Result<Inequality, Flaw> {
    spans.check_spans(own)?;
    let (mut joined, mut degrees) = (HashSet::new(), BTreeMap::new());
    for &span in own {
        let [u, v] = spans.ends[span.index()];
        ensure(joined.insert([u.min(v), u.max(v)]), Flaw::Parallel(span))?;
        for end in [u, v] {
            *degrees.entry(NodeId::new(end)).or_insert(0) += 1;
        }
    }
    let busy = degrees
        .iter()
        .filter(|(_, degree)| **degree >= spans.routes);
    apart.check(&busy.map(|(&node, _)| node).collect::<Vec<_>>())?;
    let most = spans.routes * degrees.len().saturating_sub(1) / 2;
    Ok(Inequality {
        terms: own.iter().map(|span| (span.index(), [1, 0])).collect(),
        least: own.len() as i64 - most as i64,
    })
}

/// Rounding up keeps an inequality true, because x and z are whole and not negative.
fn divided(mut inequality: Inequality, divisor: u16) -> Result<Inequality, Flaw> {
    ensure(divisor > 0, Flaw::ZeroDivisor)?;
    let divide = |number: i64| -(-number).div_euclid(divisor.into());
    for (_, factors) in &mut inequality.terms {
        *factors = factors.map(divide);
    }
    inequality.least = divide(inequality.least);
    Ok(inequality)
}

/// A union-find forest that stores only the nodes that were joined to another.
#[derive(Default)]
pub(super) struct UnionFind {
    parents: HashMap<usize, usize>,
}

impl UnionFind {
    fn root(&mut self, mut node: usize) -> usize {
        while let Some(&parent) = self.parents.get(&node) {
            let next = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(node, next);
            node = next;
        }
        node
    }

    /// Whether the two nodes were in different components.
    fn join(&mut self, ends: [usize; 2]) -> bool {
        let [u, v] = ends.map(|end| self.root(end));
        if u != v {
            self.parents.insert(u, v);
        }
        u != v
    }
}
