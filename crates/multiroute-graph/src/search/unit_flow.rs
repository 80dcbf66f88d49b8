//! A flow of a few whole units on each edge: one for disjoint paths.

use super::graph::Arc;
use crate::instance::ids::Position;
use crate::{Graph, NodeId};

/// The sign of a unit sent along an arc that a search from the source, or from the target, followed.
pub(super) const SIGNS: [i8; 2] = [1, -1];

/// The units on each edge, positive along it as listed, cleared in time linear in what was used.
#[derive(Clone, Debug)]
pub(super) struct UnitFlow<E> {
    units: Vec<i8>,
    touched: Vec<E>,
}

impl<E: Position> UnitFlow<E> {
    pub(super) fn new(edge_count: usize) -> Self {
        Self {
            units: vec![0; edge_count],
            touched: Vec::new(),
        }
    }

    pub(super) fn clear(&mut self) {
        for edge in self.touched.drain(..) {
            self.units[edge.index()] = 0;
        }
    }

    /// The edges that carry something, some more than once.
    pub(super) fn edges(&self) -> impl Iterator<Item = E> + '_ {
        let touched = self.touched.iter().copied();
        touched.filter(|edge| self.units[edge.index()] != 0)
    }

    /// The units that run along the arc, negative if they run against it.
    #[inline]
    pub(super) fn along(&self, arc: Arc) -> i8 {
        self.units[arc.edge_index()] * arc.direction()
    }

    /// Sends units along the arc, or against it if they are negative.
    #[inline]
    pub(super) fn send(&mut self, arc: Arc, units: i8) {
        self.units[arc.edge_index()] += units * arc.direction();
        self.touched.push(arc.edge());
    }

    /// Sends units over the arcs by which a search from `root` came to `node`.
    pub(super) fn send_back(
        &mut self,
        graph: &Graph<E>,
        mut node: NodeId,
        root: NodeId,
        units: i8,
        mut via: impl FnMut(NodeId) -> Arc,
    ) {
        while node != root {
            let arc = via(node);
            self.send(arc, units);
            node = graph.tail(arc);
        }
    }

    /// Splits the flow into its paths from `source` to `target`, without the cycles it may hold.
    /// `places` has an entry for each node, all `None` before and after.
    pub(super) fn paths(
        &mut self,
        graph: &Graph<E>,
        [source, target]: [NodeId; 2],
        count: usize,
        places: &mut [Option<u32>],
    ) -> Vec<Vec<E>> {
        let mut walked: Vec<Arc> = Vec::with_capacity(self.touched.len());
        let mut path: Vec<Arc> = Vec::with_capacity(self.touched.len());
        let mut paths = Vec::with_capacity(count);
        for _ in 0..count {
            let mut node = source;
            places[source.index()] = Some(0);
            while node != target {
                let leaving = graph
                    .open_arcs(node, 0)
                    .iter()
                    .find(|&&arc| self.along(arc) == 1);
                let &arc = leaving.expect("a flow leaves every node that it enters");
                self.units[arc.edge_index()] = 0;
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
            self.units[arc.edge_index()] = arc.direction();
        }
        paths
    }
}
