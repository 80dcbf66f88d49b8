//! Which pairs a set of links separates, where no sort of the nodes can tell.
//!
//! **Method.** Each pair remembers one bundle, and each link the pairs whose bundle uses it. Only the
//! users of a removed link are in doubt. One that has a [witness](NodeSets) is separated. The others
//! need a flow, which gives either a witness that serves many pairs, or a bundle that avoids the links.
//! A flow of the second kind is *futile*, and a count may be told to give up after a few of them.
//!
//! **Guarantee.** Every pair that it names is separated. It names them all unless it gives up or the
//! meter halts. What one count learns serves the next, so counts of similar sets soon become exact.

use multiroute_graph::{EdgeId, RouteCounter};

use super::meter::Meter;
use super::node_sets::NodeSets;
use super::terrain::{Need, Terrain};

#[derive(Debug)]
pub(super) struct Census<'a> {
    terrain: &'a Terrain,
    needs: Vec<Need>,
    sets: NodeSets<'a>,
    counter: RouteCounter<'a>,
    /// The links of the latest count, and by edge of the view whether it stands for one of them.
    links: Vec<EdgeId>,
    removed: Vec<bool>,
    /// For each link, pairs with the number of a bundle that used it. Only a pair's latest counts.
    users: Vec<Vec<(u32, u32)>>,
    latest: Vec<u32>,
    /// Whether each pair was separated when that was last known.
    was_separated: Vec<bool>,
}

impl<'a> Census<'a> {
    /// Finds a bundle for each pair until the meter halts. `None` if a pair has none.
    pub(super) fn new(
        terrain: &'a Terrain,
        needs: Vec<Need>,
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let mut census = Self {
            terrain,
            sets: NodeSets::new(&terrain.view, &needs),
            counter: RouteCounter::new(terrain.view.graph()),
            links: Vec::new(),
            removed: vec![false; terrain.view.graph().edge_count()],
            users: vec![Vec::new(); terrain.graph.edge_count()],
            latest: vec![0; needs.len()],
            was_separated: vec![false; needs.len()],
            needs,
        };
        let lacking =
            (0..census.needs.len()).any(|pair| !meter.halted() && census.test(pair, meter));
        (!lacking).then_some(census)
    }

    /// For each pair, false if it is found to lack its routes without these links.
    ///
    /// It tries the `likely` pair first. It allows `patience` futile flows among the pairs that were
    /// separated before, and as many among the others.
    pub(super) fn connected(
        &mut self,
        links: &[EdgeId],
        likely: Option<usize>,
        patience: usize,
        meter: &mut Meter<'_>,
    ) -> Vec<bool> {
        self.remove_only(links, meter);
        let mut doubtful = [Vec::from_iter(likely), Vec::new()];
        let mut listed = vec![false; self.needs.len()];
        for link in links {
            let users = &mut self.users[link.index()];
            meter.add(1 + users.len());
            users.retain(|&(pair, bundle)| self.latest[pair as usize] == bundle);
            for pair in users.iter().map(|&(pair, _)| pair as usize) {
                if !std::mem::replace(&mut listed[pair], true) {
                    doubtful[usize::from(!self.was_separated[pair])].push(pair);
                }
            }
        }
        let mut connected = vec![true; self.needs.len()];
        meter.add(30 + connected.len() / 2);
        for pairs in doubtful {
            let mut futile = 0;
            for pair in pairs {
                meter.add(2);
                if self.sets.find(self.needs[pair], meter).is_none() {
                    if futile >= patience || meter.halted() {
                        continue;
                    }
                    connected[pair] = !self.test(pair, meter);
                    futile += usize::from(connected[pair]);
                } else {
                    connected[pair] = false;
                }
                self.was_separated[pair] = !connected[pair];
            }
        }
        meter.add(self.sets.tidy(NodeSets::holds));
        connected
    }

    fn remove_only(&mut self, links: &[EdgeId], meter: &mut Meter<'_>) {
        let before = std::mem::replace(&mut self.links, links.to_vec());
        self.links.sort_unstable();
        meter.add(4 * (before.len() + links.len()));
        for &link in before.iter().chain(links) {
            let removed = self.links.binary_search(&link).is_ok();
            for edge in self.terrain.view.edges(link) {
                if std::mem::replace(&mut self.removed[edge.index()], removed) != removed {
                    meter.add(self.sets.toggle(edge, !removed, drop));
                }
            }
        }
    }

    /// Whether a flow shows the pair to be separated. If not, the pair remembers the bundle.
    fn test(&mut self, pair: usize, meter: &mut Meter<'_>) -> bool {
        let (need, counter) = (self.needs[pair], &mut self.counter);
        if self
            .sets
            .search(need, counter, &self.removed, meter)
            .is_some()
        {
            return true;
        }
        self.latest[pair] = self.latest[pair].wrapping_add(1);
        for link in counter
            .used()
            .filter_map(|edge| self.terrain.view.link(edge))
        {
            let users = &mut self.users[link.index()];
            if users.len() == users.capacity() {
                users.retain(|&(pair, bundle)| self.latest[pair as usize] == bundle);
                users.reserve(users.len() / 2);
            }
            users.push((pair as u32, self.latest[pair]));
            meter.add(4);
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
            let (terrain, meter) = (
                Terrain::new(&instance, routes, &[]),
                &mut Meter::new(&control),
            );
            let mut census = Census::new(&terrain, terrain.needs(&pairs), meter).unwrap();
            for patience in [1, usize::MAX].repeat(15) {
                let links: Vec<_> = terrain.edges().filter(|_| rng.random_bool(0.4)).collect();
                for (pair, connected) in pairs
                    .iter()
                    .zip(census.connected(&links, None, patience, meter))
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
