//! A flow in which every edge carries at most one path.

use crate::graph::Arc;
use crate::{EdgeId, Graph, NodeId};

/// The sign of a unit sent along an arc that a search from the source, or from the target, followed.
pub(crate) const SIGNS: [i8; 2] = [1, -1];

/// The direction in which each edge is used, cleared in time linear in what was used.
#[derive(Clone, Debug)]
pub(crate) struct UnitFlow {
    directions: Vec<i8>,
    touched: Vec<EdgeId>,
}

impl UnitFlow {
    pub(crate) fn new(edge_count: usize) -> Self {
        Self {
            directions: vec![0; edge_count],
            touched: Vec::new(),
        }
    }

    pub(crate) fn clear(&mut self) {
        for edge in self.touched.drain(..) {
            self.directions[edge.index()] = 0;
        }
    }

    /// 1 if a path runs along the arc, −1 if one runs against it, else 0.
    #[inline]
    pub(crate) fn along(&self, arc: Arc) -> i8 {
        self.directions[arc.edge().index()] * arc.direction()
    }

    /// Sends one unit along the arc (`sign` 1) or against it (`sign` −1).
    #[inline]
    pub(crate) fn send(&mut self, arc: Arc, sign: i8) {
        self.directions[arc.edge().index()] += sign * arc.direction();
        self.touched.push(arc.edge());
    }

    /// Sends a unit over the arcs by which a search from `root` came to `node`.
    pub(crate) fn send_back(
        &mut self,
        graph: &Graph,
        mut node: NodeId,
        root: NodeId,
        sign: i8,
        via: impl Fn(NodeId) -> Arc,
    ) {
        while node != root {
            self.send(via(node), sign);
            node = graph.tail(via(node));
        }
    }

    /// Splits the flow into its paths from `source` to `target`, without the cycles it may hold.
    /// `places` has an entry for each node, all `None` before and after.
    pub(crate) fn paths(
        &mut self,
        graph: &Graph,
        [source, target]: [NodeId; 2],
        count: usize,
        places: &mut [Option<u32>],
    ) -> Vec<Vec<EdgeId>> {
        let mut walked: Vec<Arc> = Vec::new();
        let mut path: Vec<Arc> = Vec::new();
        let mut paths = Vec::with_capacity(count);
        for _ in 0..count {
            let mut node = source;
            places[source.index()] = Some(0);
            while node != target {
                let leaving = graph.arcs(node).iter().find(|&&arc| self.along(arc) == 1);
                let &arc = leaving.expect("a flow leaves every node that it enters");
                self.directions[arc.edge().index()] = 0;
                walked.push(arc);
                node = arc.head;
                if let Some(place) = places[node.index()] {
                    path.drain(place as usize..)
                        .for_each(|arc| places[arc.head.index()] = None);
                } else {
                    path.push(arc);
                    places[node.index()] = Some(path.len() as u32);
                }
            }
            places[source.index()] = None;
            path.iter().for_each(|arc| places[arc.head.index()] = None);
            paths.push(path.drain(..).map(Arc::edge).collect());
        }
        for arc in walked {
            self.directions[arc.edge().index()] = arc.direction();
        }
        paths
    }
}
