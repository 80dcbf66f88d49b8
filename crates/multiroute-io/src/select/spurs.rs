//! Dead ends. Nodes with one link are stripped again and again, in linear time.

use multiroute_graph::Instance;

/// For each node, the node at which its dead end joins the rest, or itself if it is on none.
/// A tree that joins nothing shrinks to one of its nodes.
pub(super) fn anchors(instance: &Instance) -> Vec<u32> {
    let nodes = instance.nodes().len();
    // The neighbours are folded by exclusive or, so that the last one can be read off.
    let (mut degree, mut neighbours) = (vec![0_u32; nodes], vec![0; nodes]);
    for edge in instance.edges().iter().filter(|e| e.source != e.target) {
        let [one, other] = [edge.source.index(), edge.target.index()];
        for (node, neighbour) in [(one, other), (other, one)] {
            degree[node] += 1;
            neighbours[node] ^= neighbour;
        }
    }
    let mut stripped = Vec::new();
    for mut node in 0..nodes {
        while degree[node] == 1 {
            let next = neighbours[node];
            degree[node] = 0;
            degree[next] -= 1;
            neighbours[next] ^= node;
            stripped.push(node);
            node = next;
        }
    }
    let mut anchors: Vec<u32> = (0..nodes as u32).collect();
    for node in stripped.into_iter().rev() {
        anchors[node] = anchors[neighbours[node]];
    }
    anchors
}
