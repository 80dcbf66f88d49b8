//! The versions of multiroute's own documents, and which one a document needs.
//!
//! A document is written in the oldest version that has everything in it, so that an older release
//! refuses it and cannot misjudge it. Whatever is new gets a line in [`Version::of_instance`] or
//! [`Version::of_answer`].

use multiroute_graph::{Answer, Instance, Problem, Rule};

/// The `format` of an instance and of a result, in each version.
pub(crate) const INSTANCE_FORMATS: [&str; 3] = [
    "multiroute-instance/1",
    "multiroute-instance/2",
    "multiroute-instance/3",
];
pub(crate) const RESULT_FORMATS: [&str; 3] = [
    "multiroute-result/1",
    "multiroute-result/2",
    "multiroute-result/3",
];

/// A document that is not multiroute's has no rules, like one of the first version.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    #[default]
    First,
    Second,
    Third,
}

impl Version {
    pub(crate) const ALL: [Self; 3] = [Self::First, Self::Second, Self::Third];

    pub(crate) fn number(self) -> usize {
        self as usize + 1
    }

    pub(crate) fn instance_format(self) -> &'static str {
        INSTANCE_FORMATS[self as usize]
    }

    pub(crate) fn result_format(self) -> &'static str {
        RESULT_FORMATS[self as usize]
    }

    pub(crate) fn of_instance(instance: &Instance) -> Self {
        use Rule::{DisjointNodes, Duplex, Metric, NoTransit, OneWay, PairRoutes, Risks};
        let second = [
            OneWay,
            Duplex,
            DisjointNodes,
            NoTransit,
            PairRoutes,
            Risks,
            Metric,
        ];
        let rules = instance.rules();
        newest([
            (Self::Second, !rules.is_empty()),
            (Self::Third, rules.iter().any(|rule| !second.contains(rule))),
        ])
    }

    /// What the question and the witnesses need, apart from the instance.
    pub(crate) fn of_answer(answer: &Answer) -> Self {
        use Problem::{Concurrent, Cut, Flow, Lp, Sparsest};
        let fits_first = match answer.problem {
            Sparsest => answer.bound_proof.is_none() && answer.bound_certified,
            Cut => answer.pair_proof.is_none(),
            problem => [Flow, Concurrent, Lp].contains(&problem),
        };
        newest([
            (Self::Second, !fits_first),
            (Self::Third, !answer.over_limit.is_empty()),
            (Self::Third, !answer.fallbacks.is_empty()),
            (Self::Third, answer.unsplit),
            (Self::Third, answer.failures.is_some() || answer.exhaustive),
        ])
    }
}

/// The newest of the versions that are needed.
fn newest<const N: usize>(needs: [(Version, bool); N]) -> Version {
    let needed = needs.into_iter().filter(|&(_, is_needed)| is_needed);
    needed.map(|(version, _)| version).max().unwrap_or_default()
}
