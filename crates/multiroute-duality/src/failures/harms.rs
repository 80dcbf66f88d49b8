//! What each single link or node would disconnect, from one depth-first forest.
//!
//! A subtree that no edge leaves but to its parent node is a *lobe*. Whatever pair a node disconnects has an end
//! at the node, or exactly one end in some lobe of it. The link to a lobe is a bridge if no other leaves it.

use super::demands::Demands;
use crate::search::forest::Forest;

/// For one route: at least the weight that each link, and each node, would disconnect. And the steps taken.
pub(super) fn harms(forest: &Forest, demanded: &Demands) -> ([Vec<u128>; 2], usize) {
    let (nodes, roots) = (forest.order.len(), forest.classes(1));
    let lobes = forest.tops(|node, up| forest.lows[node] >= forest.places[up.head()]);
    // The weight of the connected pairs at each node, and of those that leave each lobe.
    let (mut at_node, mut leaving) = (vec![0; nodes], vec![0; nodes]);
    let mut steps = 3 * demanded.size();
    if let Some(weight) = demanded.uniform {
        let mut below = vec![0_u128; nodes];
        demanded.terminals.iter().for_each(|&node| below[node] = 1);
        for &node in forest.order.iter().rev() {
            if let Some(up) = forest.ups[node] {
                below[up.head()] += below[node];
            }
        }
        for &node in &demanded.terminals {
            at_node[node] = weight * (below[roots[node]] - 1);
        }
        for node in (0..nodes).filter(|&node| lobes[node] == node) {
            leaving[node] = weight * below[node] * (below[roots[node]] - below[node]);
        }
    } else {
        steps += 2 * demanded.demands.len();
        let demands = demanded.demands.iter();
        for demand in demands.filter(|own| roots[own.ends[0]] == roots[own.ends[1]]) {
            (demand.ends.iter()).for_each(|&end| at_node[end] += demand.weight);
            let mut within = demand.ends.map(|end| lobes[end]);
            while within[0] != within[1] {
                let later = usize::from(forest.places[within[1]] > forest.places[within[0]]);
                leaving[within[later]] += demand.weight;
                let up = forest.ups[within[later]].expect("a root comes first in its tree");
                within[later] = lobes[up.head()];
                steps += 2;
            }
        }
    }
    let mut at_link = vec![0; demanded.given.instance.edges().len()];
    for node in (0..nodes).filter(|&node| lobes[node] == node) {
        if let Some(up) = forest.ups[node] {
            at_node[up.head()] += leaving[node];
            if forest.hangs_on_bridge(node) {
                at_link[up.edge()] = leaving[node];
            }
        }
    }
    ([at_link, at_node], steps)
}
