//! What disconnects a pair that lacks its routes. Limits on a route play no part.
//!
//! **Method.** Whatever disconnects a pair lies on each of its routes. One sweep along a route finds the
//! links and nodes that no way round passes. A risk group that the route touches is tested by a search
//! without it, and each route that this finds clears all groups that it does not touch. If nothing does
//! it alone, a minimum cut is the smallest set. With groups, each element of a route is failed in turn,
//! for larger and larger sets. Where all links are two-way and all nodes allow transit, the [`Blocks`] spare
//! the sweep of the whole network.
//!
//! **Guarantee.** The single elements are complete. With groups, sets of three or more are sought only
//! for a limited number of searches.
//!
//! **Complexity.** O(m log m) a pair without groups, or with blocks the length of its one route.
//! With groups, a set of j elements takes a few searches
//! for each j − 1 elements of routes.

use multiroute_graph::{
    Answer, Control, Direction, Disjoint, EdgeId, Element, Instance, NodeId, Oracle, PairId,
    RouteCounter, View, WeakPoints,
};
use rayon::prelude::*;

use crate::network::blocks::Blocks;
use crate::network::elements::{Elements, binds};

/// The searches that one pair may spend on sets of three elements or more. A judgement, which
/// keeps a pair to a second or so on a few thousand links.
const MOST_SEARCHES: usize = 20_000;

/// The weak points of the set-aside pairs of an answer to `routes`, but for those that `control` stops
/// it short of.
pub(super) fn weak_points(
    instance: &Instance,
    answer: &Answer,
    control: &Control,
) -> Vec<WeakPoints> {
    if answer.set_aside.is_empty() {
        return Vec::new();
    }
    let (elements, view) = (Elements::new(instance), instance.view());
    let is_plain = instance.nodes().iter().all(|node| node.transit)
        && (instance.edges().iter()).all(|edge| edge.direction != Direction::OneWay);
    let graph = &elements.graph;
    let blocks = is_plain.then(|| Blocks::new(graph, |_| true).of_links(graph));
    let find = |prober: &mut Prober, &pair: &PairId| {
        control.stop().is_none().then_some(())?;
        let bundle = answer
            .bundles
            .binary_search_by_key(&pair, |bundle| bundle.pair)
            .ok()?;
        let listed = &instance.pairs()[pair.index()];
        prober.ends = listed.ends();
        let unlimited = answer.over_limit_of(pair).map(|own| &own.paths);
        let routes = unlimited.unwrap_or(&answer.bundles[bundle].paths);
        let failures = prober.failures(routes, listed.routes_or(answer.routes));
        Some(WeakPoints::new(pair, failures))
    };
    answer
        .set_aside
        .par_iter()
        .map_init(|| Prober::new(&elements, &view, blocks.as_deref()), find)
        .flatten()
        .collect()
}

/// Fails elements, and looks for what is left of one pair's routes.
struct Prober<'a> {
    elements: &'a Elements<'a>,
    view: &'a View,
    /// For each link, its block and whether it is a bridge, if the rules let those decide.
    blocks: Option<&'a [(usize, bool)]>,
    ends: [NodeId; 2],
    oracle: Oracle<'a, i64>,
    counter: RouteCounter<'a>,
    /// For each edge of the view: 1, plus [`Self::BARRIER`] for each failed element that takes it along.
    lengths: Vec<i64>,
    /// For each node, 0 if the sweep has not seen it, and else 1 more than its place on the route, if any.
    places: Vec<usize>,
    searches: usize,
}

impl<'a> Prober<'a> {
    /// More than any path of the view has edges.
    const BARRIER: i64 = 1 << 32;

    fn new(
        elements: &'a Elements<'a>,
        view: &'a View,
        blocks: Option<&'a [(usize, bool)]>,
    ) -> Self {
        Self {
            elements,
            view,
            blocks,
            ends: [NodeId::new(0); 2],
            oracle: Oracle::new(view.graph()),
            counter: RouteCounter::new(view.graph()),
            lengths: vec![1; view.graph().edge_count()],
            places: vec![0; elements.graph.node_count()],
            searches: 0,
        }
    }

    /// For a pair that has these routes and no more, and needs `needed`.
    fn failures(&mut self, routes: &[Vec<EdgeId>], needed: usize) -> Vec<Vec<Element>> {
        let singles = match routes {
            _ if routes.len() == needed => return Vec::new(),
            [] => return vec![Vec::new()],
            [only] => self.singles(only),
            _ => Vec::new(),
        };
        if !singles.is_empty() {
            return singles.into_iter().map(|element| vec![element]).collect();
        }
        self.searches = 0;
        let cut = self.minimum_cut(needed);
        let mut sizes = routes.len().max(2)..cut.as_ref().map_or(needed, Vec::len);
        let mut set = sizes.find_map(|size| self.set_of(size, size == 2)).or(cut);
        set.iter_mut().for_each(|set| set.sort_unstable());
        Vec::from_iter(set)
    }

    /// The links and nodes of a smallest cut, if they are fewer than `needed`.
    fn minimum_cut(&mut self, needed: usize) -> Option<Vec<Element>> {
        let (view, ends) = (self.view, self.view.ends(self.ends));
        self.counter.separate(ends, needed, |_| true)?;
        let cut = self.counter.minimum_cut(ends, |_| 1, |_| true)?;
        Some(cut.into_iter().map(|edge| view.element(edge)).collect())
    }

    /// So many more elements whose failure leaves no route, given that fewer do not.
    fn set_of(&mut self, size: usize, exhaustive: bool) -> Option<Vec<Element>> {
        let route = self.route()?;
        if size == 1 {
            return self.singles(&route).first().map(|&last| vec![last]);
        }
        // An element need not be tried if another's failure does all that its own would: a link in a group or
        // after a junction that counts, and whatever follows a link with no junction between them.
        let (nodes, mut elements) = (self.nodes(&route), self.risks(&route));
        let is_junction = |node: NodeId| self.elements.graph.neighbours(node).len() > 2;
        let nodes_count = self.elements.instance.disjoint() == Disjoint::Nodes;
        for (place, &link) in route.iter().enumerate() {
            if nodes_count && place > 0 && is_junction(nodes[place]) {
                elements.push(Element::Node(nodes[place]));
            } else if (place == 0 || is_junction(nodes[place])) && self.risks(&[link]).is_empty() {
                elements.push(Element::Edge(link));
            }
        }
        elements.into_iter().find_map(|element| {
            (exhaustive || self.searches < MOST_SEARCHES).then_some(())?;
            let mut set = self.without(element, |prober| prober.set_of(size - 1, exhaustive))?;
            set.push(element);
            Some(set)
        })
    }

    /// All elements whose failure alone leaves no route, ascending, given one route.
    fn singles(&mut self, route: &[EdgeId]) -> Vec<Element> {
        let mut found = match self.blocks {
            Some(blocks) => self.between_blocks(blocks, route),
            None => self.sweep(route),
        };
        let mut suspects = self.risks(route);
        while let Some(risk) = suspects.pop() {
            match self.without(risk, Self::route) {
                Some(other) => {
                    let touched = self.risks(&other);
                    suspects.retain(|suspect| touched.contains(suspect));
                }
                None => found.push(risk),
            }
        }
        found.sort_unstable();
        found
    }

    /// What a [sweep](Self::sweep) finds while nothing has failed.
    fn between_blocks(&self, blocks: &[(usize, bool)], route: &[EdgeId]) -> Vec<Element> {
        let bridges = route.iter().filter(|link| blocks[link.index()].1);
        let mut found: Vec<Element> = bridges.copied().map(Element::Edge).collect();
        if self.elements.instance.disjoint() == Disjoint::Nodes {
            let passages = route.windows(2).zip(self.nodes(route).into_iter().skip(1));
            let joints =
                passages.filter(|(two, _)| blocks[two[0].index()].0 != blocks[two[1].index()].0);
            found.extend(joints.map(|(_, node)| Element::Node(node)));
        }
        found
    }

    /// The route's links, and its nodes if they count, that no way round passes.
    fn sweep(&mut self, route: &[EdgeId]) -> Vec<Element> {
        let Elements {
            instance, graph, ..
        } = self.elements;
        let mut seen = self.nodes(route);
        for (place, node) in seen.iter().enumerate() {
            self.places[node.index()] = place + 1;
        }
        let (mut found, mut furthest, mut next) = (Vec::new(), 0, seen.len());
        for (place, &link) in route.iter().enumerate() {
            let mut from = Some(seen[place]);
            while let Some(node) = from.filter(|_| furthest < route.len()) {
                for (id, head) in graph.neighbours(node) {
                    let edge = &instance.edges()[id.index()];
                    let open = edge.source == node || edge.direction != Direction::OneWay;
                    if open && id != link && self.lengths[id.index()] < Self::BARRIER {
                        if self.places[head.index()] == 0 && instance.nodes()[head.index()].transit
                        {
                            self.places[head.index()] = 1;
                            seen.push(head);
                        }
                        furthest = furthest.max(self.places[head.index()].saturating_sub(1));
                    }
                }
                from = seen.get(next).copied();
                next += usize::from(from.is_some());
            }
            if furthest <= place {
                found.push(Element::Edge(link));
            }
            if furthest <= place + 1
                && place + 1 < route.len()
                && instance.disjoint() == Disjoint::Nodes
            {
                found.push(Element::Node(seen[place + 1]));
            }
        }
        seen.iter().for_each(|node| self.places[node.index()] = 0);
        found
    }

    /// A route over what has not failed.
    fn route(&mut self) -> Option<Vec<EdgeId>> {
        let (view, [start, end]) = (self.view, self.view.ends(self.ends));
        self.searches += 1;
        let mut tree = self.oracle.towards(end, &self.lengths);
        let mut search = tree.search(start);
        search.add_path_below(Self::BARRIER)?;
        Some(
            search
                .paths()
                .concat()
                .into_iter()
                .filter_map(|edge| view.link(edge))
                .collect(),
        )
    }

    fn without<T>(&mut self, element: Element, action: impl FnOnce(&mut Self) -> T) -> T {
        let view = self.view;
        let edges: Vec<EdgeId> = self
            .elements
            .links(element)
            .into_iter()
            .flat_map(|link| view.edges(link))
            .collect();
        edges
            .iter()
            .for_each(|edge| self.lengths[edge.index()] += Self::BARRIER);
        let blocks = self.blocks.take();
        let outcome = action(self);
        self.blocks = blocks;
        edges
            .iter()
            .for_each(|edge| self.lengths[edge.index()] -= Self::BARRIER);
        outcome
    }

    /// The nodes of a route, in order.
    fn nodes(&self, route: &[EdgeId]) -> Vec<NodeId> {
        let mut nodes = vec![self.ends[0]];
        for (place, &edge) in route.iter().enumerate() {
            let [u, v] = self.elements.graph.ends(edge);
            nodes.push(if nodes[place] == u { v } else { u });
        }
        nodes
    }

    /// The groups that these edges touch and that count for the pair, each once.
    fn risks(&self, edges: &[EdgeId]) -> Vec<Element> {
        let touched = self.elements.risks(edges).into_iter();
        let binding = touched.filter(|&risk| binds(self.elements.instance, risk, self.ends));
        binding.map(Element::Risk).collect()
    }
}
