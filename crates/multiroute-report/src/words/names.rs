//! What to call nodes, links and pairs.

use std::collections::HashMap;

use multiroute_graph::{Direction, EdgeId, Element, Instance, Node, NodeId, PairId};

use super::text::printable;
use crate::analysis::plan::stops;

/// The names that people see for the parts of one instance.
///
/// Control characters are spelled out, so a name is safe to print on one line of a terminal. The
/// methods panic on an id from outside the instance, as indexing does.
///
/// ```
/// use multiroute_graph::Instance;
/// use multiroute_report::Names;
///
/// let mut instance = Instance::new();
/// let [a, b, c] = ["n1", "n2", "n3"].map(|name| instance.add_node(name));
/// for (node, label) in [(a, "Paris"), (b, "Paris"), (c, "Lyon")] {
///     instance.set_label(node, label)?;
/// }
/// let named = instance.add_edge(a, c, 1.0)?;
/// instance.set_edge_name(named, "L7")?;
/// instance.add_edge(b, c, 1.0)?;
/// let second = instance.add_edge(b, c, 1.0)?;
///
/// let names = Names::new(&instance);
/// assert_eq!([names.node(a), names.node(c)], ["Paris (n1)", "Lyon"]);
/// assert_eq!(names.link(named), "L7: Paris (n1) – Lyon");
/// assert_eq!(names.link(second), "Paris (n2) – Lyon #2");
/// # Ok::<(), multiroute_graph::InstanceError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Names<'a> {
    instance: &'a Instance,
    nodes: Vec<String>,
    has_ordered_pairs: bool,
    /// For each edge that shares both its name and its ends, its place among those, from 1.
    ordinals: Vec<Option<usize>>,
}

impl<'a> Names<'a> {
    /// Works out the names, in time nearly linear in the instance.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            nodes: node_names(instance.nodes()),
            has_ordered_pairs: instance.is_directed(),
            ordinals: ordinals(instance),
        }
    }

    /// A node's label, or its id if it has none. A label that repeats is followed by the id.
    pub fn node(&self, node: NodeId) -> &str {
        &self.nodes[node.index()]
    }

    /// A link's name, if it has one, and its ends, with an arrow if it is one-way. Links with the
    /// same name and ends are numbered.
    pub fn link(&self, edge: EdgeId) -> String {
        let link = &self.instance.edges()[edge.index()];
        let is_one_way = link.direction == Direction::OneWay;
        self.named(edge, self.between(link.source, link.target, is_one_way))
    }

    /// A link in its direction as listed, or `against` that.
    pub fn direction(&self, edge: EdgeId, against: bool) -> String {
        let link = &self.instance.edges()[edge.index()];
        let ends = match against {
            false => self.between(link.source, link.target, true),
            true => self.between(link.target, link.source, true),
        };
        self.named(edge, ends)
    }

    fn named(&self, edge: EdgeId, mut text: String) -> String {
        let link = &self.instance.edges()[edge.index()];
        if let Some(name) = &link.name {
            text = format!("{}: {text}", printable(name.as_str()));
        }
        if let Some(ordinal) = self.ordinals[edge.index()] {
            text = format!("{text} #{ordinal}");
        }
        text
    }

    /// A pair's two ends, with an arrow if pairs are ordered.
    pub fn pair(&self, pair: PairId) -> String {
        let pair = self.instance.pairs()[pair.index()];
        self.between(pair.source, pair.target, self.has_ordered_pairs)
    }

    /// The nodes along a path of this pair.
    pub fn route(&self, pair: PairId, path: &[EdgeId]) -> String {
        let stops = stops(self.instance, pair, path).into_iter();
        let names: Vec<&str> = stops.map(|stop| self.node(stop)).collect();
        names.join(" › ")
    }

    /// Links, nodes and risk groups that fail together, each after its kind.
    pub fn failure(&self, elements: &[Element]) -> String {
        let name = |element: &Element| match *element {
            Element::Edge(link) => format!("link {}", self.link(link)),
            Element::Node(node) => format!("node {}", self.node(node)),
            Element::Risk(risk) => {
                let name = &self.instance.risks()[risk.index()].name;
                format!("risk group {}", printable(name))
            }
            _ => format!("{element:?}"),
        };
        elements.iter().map(name).collect::<Vec<_>>().join(" + ")
    }

    fn between(&self, source: NodeId, target: NodeId, ordered: bool) -> String {
        let sign = if ordered { '→' } else { '–' };
        format!("{} {sign} {}", self.node(source), self.node(target))
    }
}

fn node_names(nodes: &[Node]) -> Vec<String> {
    fn preferred(node: &Node) -> &str {
        let label = node.label.as_deref().map(str::trim);
        label
            .filter(|label| !label.is_empty())
            .unwrap_or(node.name.as_str())
    }
    // Ids do not repeat, so only a label can.
    let labelled = nodes.iter().filter(|node| node.label.is_some());
    let mut uses: HashMap<&str, usize> = labelled.map(|node| (preferred(node), 0)).collect();
    for node in nodes {
        uses.entry(preferred(node)).and_modify(|uses| *uses += 1);
    }
    let name = |node| match preferred(node) {
        text if text == node.name.as_str() || uses[text] == 1 => printable(text),
        text => printable(&format!("{text} ({})", node.name)),
    };
    nodes.iter().map(name).collect()
}

fn ordinals(instance: &Instance) -> Vec<Option<usize>> {
    let keys = instance.edges().iter().map(|edge| {
        let name = edge.name.as_ref().map(|name| name.as_str());
        (unordered(edge.source, edge.target), name)
    });
    places_among_equals(keys)
        .into_iter()
        .map(|(place, total)| (total > 1).then_some(place + 1))
        .collect()
}

/// Two nodes in an order that does not depend on the order given.
pub(crate) fn unordered(first: NodeId, second: NodeId) -> [NodeId; 2] {
    [first.min(second), first.max(second)]
}

/// For each key, how many equal keys come before it and how many there are in all.
pub(crate) fn places_among_equals<K: Ord>(keys: impl Iterator<Item = K>) -> Vec<(usize, usize)> {
    let mut sorted: Vec<(K, usize)> = keys.zip(0..).collect();
    sorted.sort_unstable();
    let mut places = vec![(0, 0); sorted.len()];
    for equals in sorted.chunk_by(|first, second| first.0 == second.0) {
        for (place, &(_, at)) in equals.iter().enumerate() {
            places[at] = (place, equals.len());
        }
    }
    places
}
