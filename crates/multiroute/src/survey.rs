//! Which pairs take part in a question, and the witnesses of that.

use multiroute_graph::{Answer, Bundle, Control, Instance, PairId, Problem, Stop, View};
use multiroute_routing::internal::any_routes;

/// The pairs, sorted by whether they have their routes.
pub(crate) struct Survey {
    /// Those that do, ascending.
    pub(crate) active: Vec<PairId>,
    /// Why some are undecided, if the survey was stopped.
    pub(crate) stopped: Option<Stop>,
    /// The others. Where the view cannot decide, it also has each pair's routes and proofs.
    found: Answer,
}

impl Survey {
    /// Counts no routes: every pair takes part.
    pub(crate) fn strict(instance: &Instance, routes: usize) -> Self {
        Self::of(instance, Answer::new(Problem::Routes, routes), None)
    }

    /// With a view, that decides. Without, each pair needs a search under all rules.
    pub(crate) fn new(
        instance: &Instance,
        view: Option<&View>,
        routes: usize,
        control: &Control,
    ) -> Self {
        let mut found = Answer::new(Problem::Routes, routes);
        if let Some(view) = view {
            let decided = view.decide_routes(instance.pairs(), routes, |_| true, control);
            for (pair, has_routes) in (0..).map(PairId::new).zip(decided) {
                match has_routes {
                    Some(true) => {}
                    Some(false) => found.set_aside.push(pair),
                    None => found.undecided.push(pair),
                }
            }
        } else {
            found = any_routes(instance, routes, control);
        }
        Self::of(instance, found, control.stop())
    }

    fn of(instance: &Instance, found: Answer, stop: Option<Stop>) -> Self {
        let is_active = |pair: &PairId| {
            found.set_aside.binary_search(pair).is_err()
                && found.undecided.binary_search(pair).is_err()
        };
        let pairs = (0..instance.pairs().len()).map(PairId::new);
        Self {
            active: pairs.filter(is_active).collect(),
            stopped: stop.filter(|_| !found.undecided.is_empty()),
            found,
        }
    }

    /// Adds the pairs that take no part to an answer, and the witnesses that its own bundles leave wanting.
    pub(crate) fn complete(&self, answer: &mut Answer) {
        answer.set_aside.clone_from(&self.found.set_aside);
        answer.undecided.clone_from(&self.found.undecided);
        answer.over_limit.clone_from(&self.found.over_limit);
        let is_active = |pair: &PairId| self.active.binary_search(pair).is_ok();
        let proofs = self.found.risk_proofs.iter();
        let lacking = proofs.filter(|proof| !is_active(&proof.pair));
        answer.risk_proofs.extend(lacking.cloned());
        answer.risk_proofs.sort_by_key(|proof| proof.pair);
        let carries = |pair: &PairId| {
            answer
                .bundles
                .binary_search_by_key(pair, |own| own.pair)
                .is_ok()
        };
        let bundles = self.found.bundles.iter();
        let idle = bundles.filter(|bundle| is_active(&bundle.pair) && !carries(&bundle.pair));
        answer.idle_bundles = idle
            .map(|bundle| Bundle::new(bundle.pair, 0.0, bundle.paths.clone()))
            .collect();
    }
}
