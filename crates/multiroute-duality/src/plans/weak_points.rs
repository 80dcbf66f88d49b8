//! The weak points of the pairs that are set aside.
//!
//! **Method.** An element that disconnects a pair lies on every route, so one route gives all suspects.
//! Its link from the i-th node is unavoidable unless the nodes up to there reach a later one off the
//! route, and one search that takes up the nodes in turn tells that for all. Groups are failed one by one.
//! A set is smallest if the pair has as many routes, or else if it has two elements, or no two will do.
//!
//! Where any link and node can be passed either way and there are no groups, the [`Blocks`] tell it for all pairs.
//!
//! **Complexity.** O(m) a pair, and with groups that for each one or two of them along a route. With
//! blocks, the length of its route.

use std::collections::VecDeque;

use multiroute_graph::{
    Bundle, Direction, Disjoint, EdgeId, Element, Instance, NodeId, Pair, WeakPoints,
};
use rayon::prelude::*;

use crate::rejection::require;
use crate::search::adjacency::Adjacency;
use crate::search::elements::Elements;
use crate::search::forest::Blocks;
use crate::submission::Submission;
use crate::{Claim, Rejection};

/// `bundles` are those of the pairs that are set aside, each with as many routes as its pair has. Limits
/// play no part in weak points.
pub(super) fn check(given: &Submission, bundles: &[&Bundle]) -> Result<(), Rejection> {
    let listed = given.answer.weak_points.as_deref().unwrap_or_default();
    let pairs = listed.iter().map(|points| points.pair);
    require(pairs.eq(bundles.iter().map(|bundle| bundle.pair)), || {
        Rejection::Missing(Claim::WeakPoints)
    })?;
    let instance = given.instance;
    let edges = instance.edges().iter();
    let edges = edges.map(|edge| {
        (
            [edge.source.index(), edge.target.index()],
            edge.direction == Direction::OneWay,
        )
    });
    let (adjacency, elements) = (
        Adjacency::of(instance.nodes().len(), edges),
        Elements::new(instance),
    );
    let is_plain = adjacency.is_symmetric()
        && instance.risks().is_empty()
        && instance.nodes().iter().all(|node| node.transit);
    let blocks = (is_plain && !listed.is_empty()).then(|| Blocks::new(&adjacency));
    let work_space = || Outage {
        instance,
        adjacency: &adjacency,
        elements: &elements,
        failed: vec![0; instance.edges().len()],
    };
    let fault = |outage: &mut Outage, (points, bundle): (&WeakPoints, &&Bundle)| {
        let pair = points.pair;
        let unlimited = given
            .over_limit(pair)
            .map_or(&bundle.paths, |own| &own.paths);
        let (has, needs) = (unlimited.len(), given.routes(pair));
        let holds = match (&blocks, &unlimited[..]) {
            _ if has == needs => points.failures.is_empty(),
            (Some(blocks), [only]) => {
                let singles = outage.between_blocks(blocks, given.pair(pair), only);
                are_singles(&points.failures, &singles)
            }
            _ => outage.confirms(given.pair(pair), &points.failures, has, needs),
        };
        (!holds).then_some(pair)
    };
    let wrong = listed
        .par_iter()
        .zip(bundles)
        .map_init(work_space, fault)
        .flatten()
        .min();
    wrong.map_or(Ok(()), |pair| Err(Rejection::WrongWeakPoints(pair)))
}

fn are_singles(failures: &[Vec<Element>], singles: &[Element]) -> bool {
    !singles.is_empty() && failures.iter().eq(singles.chunks(1))
}

/// Each link of a route, with the node that it leads to.
type Route = Vec<(usize, usize)>;

struct Outage<'a> {
    instance: &'a Instance,
    adjacency: &'a Adjacency,
    elements: &'a Elements<'a>,
    /// For each link, how many failed elements take it along.
    failed: Vec<usize>,
}

impl Outage<'_> {
    fn confirms(
        &mut self,
        pair: &Pair,
        failures: &[Vec<Element>],
        has: usize,
        needs: usize,
    ) -> bool {
        let Some(route) = self.route(pair) else {
            return failures == [Vec::new()];
        };
        let singles = self.singles(pair, &route);
        if !singles.is_empty() {
            return are_singles(failures, &singles);
        }
        let size = match failures {
            [] => needs,
            [set] if set.len() < needs && self.disconnects(pair, set) => set.len(),
            _ => return false,
        };
        if self.instance.risks().is_empty() {
            return size == has;
        }
        size <= 2 || has > 2 || !self.any_two_disconnect(pair, &route)
    }

    /// The bridges of a route that has been walked, and the nodes that count where it passes from one block
    /// to another, ascending. It passes no such node twice, so it cannot have left a block and come back.
    fn between_blocks(&self, blocks: &Blocks, pair: &Pair, route: &[EdgeId]) -> Vec<Element> {
        let bridges = route.iter().filter(|link| blocks.is_bridge[link.index()]);
        let mut singles: Vec<Element> = bridges.copied().map(Element::Edge).collect();
        if self.instance.disjoint() == Disjoint::Nodes {
            let (mut node, mut last) = (pair.source, None);
            for link in route {
                let (edge, block) = (&self.instance[*link], blocks.of_edge[link.index()]);
                if last.replace(block).is_some_and(|last| last != block) {
                    singles.push(Element::Node(node));
                }
                node = edge.ends()[usize::from(node == edge.source)];
            }
            singles.retain(|&single| self.elements.counts(pair, single));
        }
        singles.sort_unstable();
        singles
    }

    fn disconnects(&mut self, pair: &Pair, set: &[Element]) -> bool {
        set.is_sorted_by(|a, b| a < b)
            && set
                .iter()
                .all(|&element| self.elements.counts(pair, element))
            && self.without(set, |outage| outage.route(pair).is_none())
    }

    /// Given that no single element does. A link's group stands for the link.
    fn any_two_disconnect(&mut self, pair: &Pair, route: &Route) -> bool {
        let mut first = self.risks(pair, route);
        for &(link, node) in route {
            let is_alone = self.elements.risks(pair, [link].into_iter()).is_empty();
            first.extend(is_alone.then_some(Element::Edge(EdgeId::new(link))));
            first.extend(
                Some(Element::Node(NodeId::new(node)))
                    .filter(|&node| self.elements.counts(pair, node)),
            );
        }
        let has_single = |outage: &mut Self| {
            outage
                .route(pair)
                .is_some_and(|rest| !outage.singles(pair, &rest).is_empty())
        };
        first
            .into_iter()
            .any(|element| self.without(&[element], has_single))
    }

    /// The elements that lie on every route, ascending.
    fn singles(&mut self, pair: &Pair, route: &Route) -> Vec<Element> {
        let mut singles = self.unavoidable(pair, route);
        let mut suspects = self.risks(pair, route);
        while let Some(suspect) = suspects.pop() {
            if let Some(other) = self.without(&[suspect], |outage| outage.route(pair)) {
                let on_other = self.risks(pair, &other);
                suspects.retain(|risk| on_other.contains(risk));
            } else {
                singles.push(suspect);
            }
        }
        singles.sort_unstable();
        singles
    }

    fn risks(&self, pair: &Pair, route: &Route) -> Vec<Element> {
        let risks = self.elements.risks(pair, route.iter().map(|step| step.0));
        risks.into_iter().map(Element::Risk).collect()
    }

    /// The links and nodes that lie on every route.
    fn unavoidable(&self, pair: &Pair, route: &Route) -> Vec<Element> {
        // How many steps of the route lead to each node. Others get 0 when they are seen.
        let mut steps = vec![None; self.adjacency.node_count()];
        steps[pair.source.index()] = Some(0);
        for (before, &(_, node)) in route.iter().enumerate() {
            steps[node] = Some(before + 1);
        }
        let (mut found, mut reach, mut stack) = (Vec::new(), 0, vec![pair.source.index()]);
        for (before, &(link, next)) in route.iter().enumerate() {
            while let Some(node) = stack.pop().filter(|_| reach < route.len()) {
                for (_, head) in self.onward(node).filter(|step| step.0 != link) {
                    match steps[head] {
                        Some(count) => reach = reach.max(count),
                        None => stack.extend(self.instance.nodes()[head].transit.then_some(head)),
                    }
                    steps[head].get_or_insert(0);
                }
            }
            stack.push(next);
            found.extend((reach <= before).then_some(Element::Edge(EdgeId::new(link))));
            found.extend((reach <= before + 1).then_some(Element::Node(NodeId::new(next))));
        }
        found.retain(|&element| self.elements.counts(pair, element));
        found
    }

    /// A route with the fewest links, over those that have not failed.
    fn route(&self, pair: &Pair) -> Option<Route> {
        let [source, target] = pair.ends().map(NodeId::index);
        let mut came_by = vec![None; self.adjacency.node_count()];
        let mut queue = VecDeque::from([source]);
        while came_by[target].is_none() {
            let node = queue.pop_front()?;
            for (link, head) in self.onward(node) {
                if head != source && came_by[head].is_none() {
                    came_by[head] = Some((link, node));
                    queue.extend(self.instance.nodes()[head].transit.then_some(head));
                }
            }
        }
        let (mut route, mut node) = (Vec::new(), target);
        while let Some((link, tail)) = came_by[node] {
            route.push((link, node));
            node = tail;
        }
        route.reverse();
        Some(route)
    }

    /// The links that lead on from a node, each with its other end.
    fn onward(&self, node: usize) -> impl Iterator<Item = (usize, usize)> {
        let arcs = self.adjacency.arcs(node).iter();
        let open =
            arcs.filter(|arc| self.adjacency.is_open(arc.way()) && self.failed[arc.edge()] == 0);
        open.map(|arc| (arc.edge(), arc.head()))
    }

    fn without<T>(&mut self, set: &[Element], action: impl FnOnce(&mut Self) -> T) -> T {
        let links: Vec<usize> = set
            .iter()
            .flat_map(|&element| self.elements.links(element))
            .collect();
        links.iter().for_each(|&link| self.failed[link] += 1);
        let outcome = action(self);
        links.iter().for_each(|&link| self.failed[link] -= 1);
        outcome
    }
}
