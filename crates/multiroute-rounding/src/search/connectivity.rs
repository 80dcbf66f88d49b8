//! Incremental connectivity: which pairs a set of links separates, where no sort of the nodes can tell.
//!
//! **Method.** Each pair remembers one bundle, and each link the pairs whose bundle uses it. Only the
//! users of a removed link are in doubt. One that has a [witness](NodeSets) is separated. The others
//! need a flow, which gives either a witness that serves many pairs, or a bundle that avoids the links.
//! A flow of the second kind is *futile*, and a count may be told to give up after a few of them.
//!
//! **Guarantee.** Every pair that it names is separated. It names them all unless it gives up or the
//! work budget ends. What one count learns serves the next, so counts of similar sets soon become exact.

use multiroute_graph::internal::{ViewEdgeId, WorkBudget};
use multiroute_graph::{EdgeId, RouteCounter};

use super::context::{Context, Need, NeedId};
use super::node_sets::NodeSets;

#[derive(Debug)]
pub(super) struct Connectivity<'a> {
    context: &'a Context,
    needs: Vec<Need>,
    sets: NodeSets<'a>,
    counter: RouteCounter<'a, ViewEdgeId>,
    /// The links of the latest count, and by edge of the view whether it stands for one of them.
    links: Vec<EdgeId>,
    removed: Vec<bool>,
    /// For each link, pairs with the number of a bundle that used it. Only a pair's latest counts.
    users: Vec<Vec<(NeedId, u32)>>,
    latest: Vec<u32>,
    /// Whether each pair was separated when that was last known.
    was_separated: Vec<bool>,
}

impl<'a> Connectivity<'a> {
    /// Finds a bundle for each pair until the work budget ends. `None` if a pair has none.
    pub(super) fn new(
        context: &'a Context,
        needs: Vec<Need>,
        work: &mut WorkBudget<'_>,
    ) -> Option<Self> {
        let mut connectivity = Self {
            context,
            sets: NodeSets::new(&context.view, &needs),
            counter: RouteCounter::new(context.view.graph()),
            links: Vec::new(),
            removed: vec![false; context.view.graph().edge_count()],
            users: vec![Vec::new(); context.graph.edge_count()],
            latest: vec![0; needs.len()],
            was_separated: vec![false; needs.len()],
            needs,
        };
        let lacking = (0..connectivity.needs.len())
            .map(NeedId::new)
            .any(|pair| !work.halted() && connectivity.test(pair, work));
        (!lacking).then_some(connectivity)
    }

    /// For each pair, false if it is found to lack its routes without these links.
    ///
    /// It tries the `likely` pair first. It allows `patience` futile flows among the pairs that were
    /// separated before, and as many among the others.
    pub(super) fn connected(
        &mut self,
        links: &[EdgeId],
        likely: Option<NeedId>,
        patience: usize,
        work: &mut WorkBudget<'_>,
    ) -> Vec<bool> {
        self.remove_only(links, work);
        let mut doubtful = [Vec::from_iter(likely), Vec::new()];
        let mut listed = vec![false; self.needs.len()];
        for link in links {
            let users = &mut self.users[link.index()];
            work.add(1 + users.len());
            users.retain(|&(pair, bundle)| self.latest[pair.index()] == bundle);
            for pair in users.iter().map(|&(pair, _)| pair) {
                if !std::mem::replace(&mut listed[pair.index()], true) {
                    doubtful[usize::from(!self.was_separated[pair.index()])].push(pair);
                }
            }
        }
        let mut connected = vec![true; self.needs.len()];
        work.add(30 + connected.len() / 2);
        for pairs in doubtful {
            let mut futile = 0;
            for pair in pairs {
                work.add(2);
                if self.sets.find(self.needs[pair.index()], work).is_none() {
                    if futile >= patience || work.halted() {
                        continue;
                    }
                    connected[pair.index()] = !self.test(pair, work);
                    futile += usize::from(connected[pair.index()]);
                } else {
                    connected[pair.index()] = false;
                }
                self.was_separated[pair.index()] = !connected[pair.index()];
            }
        }
        work.add(self.sets.tidy(NodeSets::holds));
        connected
    }

    fn remove_only(&mut self, links: &[EdgeId], work: &mut WorkBudget<'_>) {
        let before = std::mem::replace(&mut self.links, links.to_vec());
        self.links.sort_unstable();
        work.add(4 * (before.len() + links.len()));
        for &link in before.iter().chain(links) {
            let removed = self.links.binary_search(&link).is_ok();
            for edge in self.context.view.edges(link) {
                if std::mem::replace(&mut self.removed[edge.index()], removed) != removed {
                    work.add(self.sets.toggle(edge, !removed, drop));
                }
            }
        }
    }

    /// Whether a flow shows the pair to be separated. If not, the pair remembers the bundle.
    fn test(&mut self, pair: NeedId, work: &mut WorkBudget<'_>) -> bool {
        let (need, counter) = (self.needs[pair.index()], &mut self.counter);
        if self
            .sets
            .search(need, counter, &self.removed, work)
            .is_some()
        {
            return true;
        }
        self.latest[pair.index()] = self.latest[pair.index()].wrapping_add(1);
        for link in counter
            .used()
            .filter_map(|edge| self.context.view.link(edge))
        {
            let users = &mut self.users[link.index()];
            if users.len() == users.capacity() {
                users.retain(|&(pair, bundle)| self.latest[pair.index()] == bundle);
                users.reserve(users.len() / 2);
            }
            users.push((pair, self.latest[pair.index()]));
            work.add(4);
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use multiroute_graph::Control;
    use multiroute_testkit::{brute, random};
    use rand::Rng;

    use super::*;

    #[test]
    fn names_only_separated_pairs_and_with_patience_all() {
        let (control, mut counted) = (Control::new(), 0);
        for seed in 0..60 {
            let (mut rng, routes) = (random::rng(seed), 1 + (seed % 3) as usize);
            let plain = random::multigraph(&mut rng, 14, 60, 60);
            let instance = random::with_rules(&mut rng, &plain);
            let mut pairs = instance.pairs().to_vec();
            pairs.retain(|pair| !brute::separates(&instance, routes, &[], pair));
            let (context, work) = (
                Context::new(&instance, routes, &[]),
                &mut WorkBudget::new(&control),
            );
            let mut connectivity =
                Connectivity::new(&context, context.needs(&pairs), work).unwrap();
            for patience in [1, usize::MAX].repeat(15) {
                let links: Vec<_> = context.edges().filter(|_| rng.random_bool(0.4)).collect();
                for (pair, connected) in pairs
                    .iter()
                    .zip(connectivity.connected(&links, None, patience, work))
                {
                    let separated = brute::separates(&instance, routes, &links, pair);
                    assert!(
                        connected != separated || connected && patience == 1,
                        "seed {seed}"
                    );
                    counted += usize::from(separated);
                }
            }
        }
        assert!(counted > 5000, "{counted}");
    }
}
