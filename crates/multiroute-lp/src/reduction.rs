//! The part of a network that can carry flow, with its chains contracted.
//!
//! Edges of capacity zero, loops, dead ends and components without a terminal are dropped. A chain
//! through nodes of degree 2 becomes one *link* with the capacity of its narrowest edge, which is
//! also where a length is cheapest. Neither step changes any program's optimum. Nodes are numbered
//! as a search meets them, which keeps neighbours close in memory.
//!
//! **Complexity.** O(n + m).

use multiroute_graph::{EdgeId, Graph, NodeId};

/// A smaller graph, and the way back to the original.
#[derive(Debug)]
pub(crate) struct Reduction {
    pub(crate) graph: Graph,
    /// For each link, its edges from its first end to its second.
    pub(crate) chains: Vec<Vec<EdgeId>>,
    /// For each link, its edge of least capacity.
    pub(crate) narrowest: Vec<EdgeId>,
    /// For each link, the capacity of that edge. All are positive.
    pub(crate) capacities: Vec<f64>,
    /// For each node, its id in the original graph.
    pub(crate) origins: Vec<NodeId>,
    nodes: Vec<Option<NodeId>>,
}

impl Reduction {
    pub(crate) fn new(graph: &Graph, capacities: &[f64], terminals: &[NodeId]) -> Self {
        let mut is_terminal = vec![false; graph.node_count()];
        terminals
            .iter()
            .for_each(|terminal| is_terminal[terminal.index()] = true);
        let mut open: Vec<bool> = capacities.iter().map(|&capacity| capacity > 0.0).collect();
        let degrees = close_dead_ends(graph, &is_terminal, &mut open);
        let stays = |node: NodeId| is_terminal[node.index()] || degrees[node.index()] != 2;

        let mut numbering = Numbering {
            nodes: vec![None; graph.node_count()],
            order: Vec::new(),
        };
        let (mut ends, mut chains) = (Vec::new(), Vec::new());
        let mut next = 0;
        for &terminal in terminals {
            numbering.number(terminal);
            while let Some(&start) = numbering.order.get(next) {
                next += 1;
                for step in graph.neighbours(start) {
                    if let Some((chain, end)) = take_chain(graph, step, &mut open, stays)
                        && end != start
                    {
                        ends.push([start, end].map(|node| numbering.number(node)));
                        chains.push(chain);
                    }
                }
            }
        }
        let narrower =
            |a: &EdgeId, b: &EdgeId| capacities[a.index()].total_cmp(&capacities[b.index()]);
        let narrowest: Vec<EdgeId> = chains
            .iter()
            .filter_map(|chain| chain.iter().copied().min_by(narrower))
            .collect();
        Self {
            graph: Graph::new(numbering.order.len(), ends),
            capacities: narrowest
                .iter()
                .map(|edge| capacities[edge.index()])
                .collect(),
            narrowest,
            chains,
            origins: numbering.order,
            nodes: numbering.nodes,
        }
    }

    /// A terminal's id in the smaller graph.
    pub(crate) fn terminal(&self, original: NodeId) -> NodeId {
        self.nodes[original.index()].expect("terminals stay")
    }

    /// The original edges of paths that run between `ends`, given as their links one after another.
    pub(crate) fn expand(
        &self,
        [source, target]: [NodeId; 2],
        links: &[EdgeId],
    ) -> Vec<Vec<EdgeId>> {
        let (mut paths, mut path) = (Vec::new(), Vec::new());
        let mut node = source;
        for &link in links {
            let [first, second] = self.graph.ends(link);
            let chain = &self.chains[link.index()];
            if node == first {
                path.extend(chain);
                node = second;
            } else {
                path.extend(chain.iter().rev());
                node = first;
            }
            if node == target {
                paths.push(std::mem::take(&mut path));
                node = source;
            }
        }
        paths
    }
}

struct Numbering {
    nodes: Vec<Option<NodeId>>,
    order: Vec<NodeId>,
}

impl Numbering {
    fn number(&mut self, node: NodeId) -> NodeId {
        *self.nodes[node.index()].get_or_insert_with(|| {
            self.order.push(node);
            NodeId::new(self.order.len() - 1)
        })
    }
}

/// Closes the edges that lead only to dead ends, and returns the degrees that remain.
fn close_dead_ends(graph: &Graph, is_terminal: &[bool], open: &mut [bool]) -> Vec<usize> {
    let nodes = || (0..graph.node_count()).map(NodeId::new);
    let degree = |node| {
        graph
            .neighbours(node)
            .filter(|(edge, _)| open[edge.index()])
            .count()
    };
    let mut degrees: Vec<usize> = nodes().map(degree).collect();
    for mut node in nodes() {
        while degrees[node.index()] == 1 && !is_terminal[node.index()] {
            let Some((_, next)) = take_edge(graph, node, open) else {
                break;
            };
            degrees[node.index()] = 0;
            degrees[next.index()] -= 1;
            node = next;
        }
    }
    degrees
}

/// Closes the chain from an open edge to the next node that stays. Returns its edges and that node.
fn take_chain(
    graph: &Graph,
    (first, mut node): (EdgeId, NodeId),
    open: &mut [bool],
    stays: impl Fn(NodeId) -> bool,
) -> Option<(Vec<EdgeId>, NodeId)> {
    let mut chain = std::mem::take(&mut open[first.index()]).then(|| vec![first])?;
    while !stays(node) {
        let (edge, next) = take_edge(graph, node, open)?;
        chain.push(edge);
        node = next;
    }
    Some((chain, node))
}

fn take_edge(graph: &Graph, node: NodeId, open: &mut [bool]) -> Option<(EdgeId, NodeId)> {
    graph
        .neighbours(node)
        .find(|(edge, _)| std::mem::take(&mut open[edge.index()]))
}
