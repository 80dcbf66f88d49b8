//! Rows between two nodes: bundles that are too short under x, and paths that are too short under z.

use multiroute_graph::internal::{Position, ViewEdgeId};
use multiroute_graph::{Oracle, PathSearch};

use super::round::{BROKEN, Care, Round};
use crate::bound::reduced::{Need, SpanId};
use crate::bound::row::{Point, Row};

/// The most paths of one pair that become rows at once. More would crowd out the rows of other pairs.
const MOST_PATHS: usize = 3;

impl Round<'_> {
    /// Looks at some pairs in turn, starting from `next`.
    pub(super) fn find_paths(&mut self, next: &mut usize) {
        let (reduced, point) = (self.reduced, self.point);
        let view = &reduced.view;
        let [x, z] = [Point::x, Point::z].map(|value| {
            let lengths = self.lengths(|span| value(point, span));
            view.each_way(0.0, |span, _| lengths[span.index()])
        });
        let mut oracles = [(); 2].map(|()| Oracle::new(view.graph()));
        let quota = reduced.graph.node_count() + reduced.free_needs();
        let (earlier, later) = reduced.needs.split_at(*next);
        let same_target = |a: &Need, b: &Need| a.ends[1] == b.ends[1];
        let mut seen = 0;
        for needs in later
            .chunk_by(same_target)
            .chain(earlier.chunk_by(same_target))
        {
            let insists = matches!(self.scope.care, Care::Pairs | Care::Complete);
            if self.is_spent() || (seen >= quota && !(insists && self.rows.is_empty())) {
                break;
            }
            let [by_x, by_z] = &mut oracles;
            let mut by_x = by_x.towards_each_way(needs[0].ends[1], &x);
            let mut by_z = by_z.towards_each_way(needs[0].ends[1], &z);
            for &need in needs.iter().filter(|need| point.y(need) > BROKEN) {
                let [source, _] = view.ends(need.ends);
                if self.scope.groups {
                    self.find_short_paths(need, by_z.search(source));
                }
                let is_wanted = insists || !self.scope.relies_on_z(reduced);
                if is_wanted && (need.routes > 1 || !self.scope.groups) {
                    self.find_bundle(need, by_x.search(source));
                }
            }
            seen += needs.len();
        }
        *next = (*next + seen) % reduced.needs.len().max(1);
    }

    /// Looks for bundles between the ends of a span that are too short for its z.
    pub(super) fn find_detours(&mut self) {
        let (reduced, point) = (self.reduced, self.point);
        let lengths = self.lengths(|span| point.x(span));
        let mut oracle = Oracle::new(&reduced.graph);
        for span in reduced.span_ids().filter(|&span| point.kept(span) > BROKEN) {
            if self.is_spent() {
                break;
            }
            let [first, second] = reduced.graph.ends(span);
            let mut tree = oracle.towards(second, &lengths);
            let mut search = tree.search(first);
            if self.is_too_short(&mut search, reduced.routes, point.z(span)) {
                self.rows.push(Row::detour(reduced, span, &search.paths()));
            }
        }
    }

    /// Adds the paths that are shorter than `length`. Says if the bundle is shorter than `length` for
    /// each path that must be cut.
    fn is_too_short(
        &mut self,
        search: &mut PathSearch<f64, impl Position>,
        routes: usize,
        length: f64,
    ) -> bool {
        while search.add_path_below(length).is_some() {}
        self.steps += (search.count() + 1) * self.reduced.view.graph().edge_count();
        let surplus = (search.count() + 1).saturating_sub(routes);
        search.cost() < surplus as f64 * length - BROKEN
    }

    /// The paths of a search in the view, as spans.
    fn spans_of(&self, search: &mut PathSearch<f64, ViewEdgeId>) -> Vec<Vec<SpanId>> {
        let spans = |path: Vec<_>| {
            path.into_iter()
                .filter_map(|edge| self.reduced.view.link(edge))
        };
        search
            .paths()
            .into_iter()
            .map(spans)
            .map(Vec::from_iter)
            .collect()
    }

    fn find_bundle(&mut self, need: Need, mut search: PathSearch<f64, ViewEdgeId>) {
        if self.is_too_short(&mut search, need.routes, self.point.y(&need)) {
            let paths = self.spans_of(&mut search);
            self.rows.push(Row::bundle(self.reduced, need, &paths));
        }
    }

    fn find_short_paths(&mut self, need: Need, mut search: PathSearch<f64, ViewEdgeId>) {
        let limit = self.point.y(&need) - BROKEN;
        let most = need.variable.map_or(MOST_PATHS, |_| 1);
        while search.count() < most && search.add_path_below(limit).is_some() {}
        self.steps += (2 * search.count() + 1) * self.reduced.span_count() / 2;
        let length = |path: &[SpanId]| path.iter().map(|&span| self.point.z(span)).sum::<f64>();
        for path in self.spans_of(&mut search) {
            if length(&path) < limit {
                self.rows
                    .push(Row::tree(self.reduced, &need.ends, &path).if_exposed(&need));
            }
        }
    }
}
