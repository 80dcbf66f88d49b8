//! Rows between two nodes: bundles that are too short under x, and paths that are too short under z.

use multiroute_graph::{EdgeId, NodeId, Oracle, PathSearch};

use super::{BROKEN, Care, Round};
use crate::bound::row::Row;

/// The most paths of one pair that become rows at once.
const MOST_PATHS: usize = 3;

impl Round<'_> {
    /// Looks at some pairs in turn, starting from `next`.
    pub(super) fn find_paths(&mut self, next: &mut usize) {
        let (network, point) = (self.network, self.point);
        let (x, z) = (
            self.lengths(|link| point.x(link)),
            self.lengths(|link| point.z(link)),
        );
        let mut oracles = [(); 2].map(|()| Oracle::new(&network.graph));
        let quota = network.graph.node_count();
        let (earlier, later) = network.pairs.split_at(*next);
        let same_target = |a: &[NodeId; 2], b: &[NodeId; 2]| a[1] == b[1];
        let mut seen = 0;
        for pairs in later
            .chunk_by(same_target)
            .chain(earlier.chunk_by(same_target))
        {
            let insists = matches!(self.scope.care, Care::Pairs | Care::Complete);
            if self.is_spent() || (seen >= quota && !(insists && self.rows.is_empty())) {
                break;
            }
            let [by_x, by_z] = &mut oracles;
            let (mut by_x, mut by_z) =
                (by_x.towards(pairs[0][1], &x), by_z.towards(pairs[0][1], &z));
            for &ends in pairs {
                if self.scope.groups {
                    self.find_short_paths(ends, by_z.search(ends[0]));
                }
                if network.routes > 1 {
                    self.find_bundle(ends, by_x.search(ends[0]));
                }
            }
            seen += pairs.len();
        }
        *next = (*next + seen) % network.pairs.len().max(1);
    }

    /// Looks for bundles between the ends of a link that are too short for its z.
    pub(super) fn find_detours(&mut self) {
        let (network, point) = (self.network, self.point);
        let lengths = self.lengths(|link| point.x(link));
        let mut oracle = Oracle::new(&network.graph);
        for link in network.link_ids().filter(|&link| point.kept(link) > BROKEN) {
            if self.is_spent() {
                break;
            }
            let [first, second] = network.graph.ends(link);
            let mut tree = oracle.towards(second, &lengths);
            let mut search = tree.search(first);
            if self.is_too_short(&mut search, point.z(link)) {
                self.rows.push(Row::detour(network, link, &search.paths()));
            }
        }
    }

    /// Adds the paths that are shorter than `need`. Says if the bundle is shorter than `need` for
    /// each path that must be cut.
    fn is_too_short(&mut self, search: &mut PathSearch<f64>, need: f64) -> bool {
        while search.add_path_below(need).is_some() {}
        self.steps += (search.count() + 1) * self.network.link_count();
        let surplus = (search.count() + 1).saturating_sub(self.network.routes);
        search.cost() < surplus as f64 * need - BROKEN
    }

    fn find_bundle(&mut self, ends: [NodeId; 2], mut search: PathSearch<f64>) {
        if self.is_too_short(&mut search, 1.0) {
            self.rows
                .push(Row::bundle(self.network, ends, &search.paths()));
        }
    }

    fn find_short_paths(&mut self, ends: [NodeId; 2], mut search: PathSearch<f64>) {
        while search.count() < MOST_PATHS && search.add_path_below(1.0 - BROKEN).is_some() {}
        self.steps += (2 * search.count() + 1) * self.network.link_count() / 2;
        let length = |path: &[EdgeId]| path.iter().map(|&link| self.point.z(link)).sum::<f64>();
        for path in search.paths() {
            if length(&path) < 1.0 - BROKEN {
                self.rows.push(Row::tree(self.network, &ends, &path));
            }
        }
    }
}
