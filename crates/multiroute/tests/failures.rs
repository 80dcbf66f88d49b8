//! Failures of links, nodes and risk groups against brute force. Each call has the checker confirm its answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use multiroute::duality::internal::verify_within;
use multiroute::duality::{Claim, Rejection, verify};
use multiroute::graph::{Element, RankedFailure, Rule};
use multiroute::{
    Answer, Budget, Control, EdgeId, Error, Failures, Instance, Limits, Method, NodeId, Options,
    PairId, RiskId, Status,
};
use multiroute_testkit::{brute, random};
use rand::Rng;

fn links(instance: &Instance, set: &[Element]) -> Vec<EdgeId> {
    let takes = |link: EdgeId, element: &Element| {
        let ends = instance[link].ends();
        match *element {
            Element::Edge(own) => own == link,
            Element::Node(node) => ends.contains(&node),
            Element::Risk(risk) => {
                let risk = &instance[risk];
                risk.edges.contains(&link) || ends.iter().any(|end| risk.nodes.contains(end))
            }
            _ => unreachable!(),
        }
    };
    let all = (0..instance.edges().len()).map(EdgeId::new);
    all.filter(|&link| set.iter().any(|own| takes(link, own)))
        .collect()
}

fn elements(instance: &Instance, kinds: Failures) -> Vec<Element> {
    let all = |count: usize, may_fail| 0..count * usize::from(may_fail);
    let links = all(instance.edges().len(), kinds.links).map(|at| Element::Edge(EdgeId::new(at)));
    let nodes = all(instance.nodes().len(), kinds.nodes).map(|at| Element::Node(NodeId::new(at)));
    let risks = all(instance.risks().len(), kinds.risks).map(|at| Element::Risk(RiskId::new(at)));
    links.chain(nodes).chain(risks).collect()
}

/// The same network with a demand for any two nodes.
fn with_all_pairs(mut instance: Instance, mut demand: impl FnMut() -> f64) -> Instance {
    instance.clear_pairs();
    for target in 0..instance.nodes().len() {
        for source in 0..target {
            let [source, target] = [source, target].map(NodeId::new);
            instance.add_pair(source, target, demand()).unwrap();
        }
    }
    instance
}

struct Trial {
    instance: Instance,
    routes: usize,
    strict: bool,
    kinds: Failures,
}

impl Trial {
    /// A small awkward instance with whole demands, so that sums are exact. Half have rules, a third have
    /// all pairs, and some with one route have risk groups.
    fn new(seed: u64) -> Self {
        let (rng, routes) = (&mut random::rng(seed), 1 + seed as usize % 3);
        let mut instance = random::multigraph(rng, 7, 10 + 3 * routes, 12);
        let pairs = instance.pairs().to_vec();
        instance.clear_pairs();
        for pair in pairs {
            let demand = rng.random_range(0..9).into();
            instance.add_pair(pair.source, pair.target, demand).unwrap();
        }
        if rng.random_ratio(1, 3) {
            instance = with_all_pairs(instance, || 3.0);
        }
        if rng.random() {
            instance = random::with_rules(rng, &instance);
        }
        if routes == 1 && !instance.rules().contains(&Rule::PairRoutes) && rng.random() {
            random::add_risks(rng, &mut instance, 4);
        }
        let nodes = rng.random();
        let kinds = Failures::new(rng.random_range(0..4).max(rng.random_range(0..3)))
            .with_nodes(nodes)
            .with_links(!nodes || rng.random())
            .with_risks(rng.random_ratio(3, 4));
        Self {
            instance,
            routes,
            strict: seed.is_multiple_of(5),
            kinds,
        }
    }

    fn exposed(&self, set: &[Element]) -> f64 {
        let lacks = |cut: &[EdgeId], pair| brute::separates(&self.instance, self.routes, cut, pair);
        let (cut, pairs) = (links(&self.instance, set), self.instance.pairs().iter());
        let lost = pairs.filter(|pair| lacks(&cut, pair) && (self.strict || !lacks(&[], pair)));
        lost.fold(0.0, |sum, pair| sum + pair.demand)
    }

    /// All sets in which each member adds to the damage, the worst first.
    fn ranking(&self) -> Vec<RankedFailure> {
        let mut sets = vec![RankedFailure::new(Vec::new(), self.exposed(&[]))];
        for element in elements(&self.instance, self.kinds) {
            for at in 0..sets.len() {
                let set = [&sets[at].failures[..], &[element]].concat();
                if set.len() <= self.kinds.count as usize {
                    sets.push(RankedFailure::new(set.clone(), self.exposed(&set)));
                }
            }
        }
        let values = sets.iter().map(|own| (own.failures.clone(), own.value));
        let values = std::collections::HashMap::<_, _>::from_iter(values);
        sets.retain(|own| {
            let set = &own.failures;
            let without = |at| values[&[&set[..at], &set[at + 1..]].concat()];
            !set.is_empty() && (0..set.len()).all(|at| without(at) < own.value)
        });
        sets.sort_by(|first, second| second.value.total_cmp(&first.value));
        sets
    }

    fn ask(&self, options: impl FnOnce(Options) -> Options) -> Answer {
        let options = options(Options::new(self.routes).with_strict(self.strict));
        multiroute::worst(&self.instance, Budget::Failures(self.kinds), &options).unwrap()
    }
}

fn values(ranking: &[RankedFailure]) -> Vec<f64> {
    ranking.iter().map(|own| own.value).collect()
}

#[test]
fn value_bound_and_ranking_equal_brute_force_and_no_omission_passes() {
    let (mut ranked, mut omitted, mut lowered) = (0, 0, 0);
    for seed in 0..400 {
        let trial = Trial::new(seed);
        let (all, base) = (trial.ranking(), trial.exposed(&[]));
        let most = all.first().map_or(base, |own| own.value);
        let plain = trial.ask(|options| options);
        assert_eq!([plain.value(), plain.bound()], [most; 2], "seed {seed}");
        assert_eq!(trial.exposed(plain.failed_elements()), most, "seed {seed}");
        assert!(plain.bound_certified && plain.status == Status::Optimal);

        let rank = [1, 3, 8, 10_000][seed as usize % 4];
        let answer = trial.ask(|options| options.with_rank(rank));
        let count = match trial.kinds.count {
            1 => all.len(),
            _ => all.len().min(rank),
        };
        assert!(answer.exhaustive, "seed {seed}");
        assert_eq!([answer.value(), answer.bound()], [most; 2], "seed {seed}");
        assert_eq!(
            values(&answer.ranking),
            values(&all[..count]),
            "seed {seed}"
        );
        assert!(answer.ranking.iter().all(|own| all.contains(own)));
        ranked += count;

        // Each entry in turn gives way to the next best set, where that is less bad or there is none.
        let next = all.iter().find(|own| !answer.ranking.contains(own));
        for (at, entry) in answer.ranking.iter().enumerate().take(12) {
            if next.is_none_or(|next| next.value < entry.value) {
                let mut forged = answer.clone();
                forged.ranking.remove(at);
                forged.ranking.extend(next.cloned());
                let missed = Rejection::MissedFailures {
                    failures: entry.failures.clone(),
                    value: entry.value,
                };
                assert_eq!(verify(&trial.instance, &forged), Err(missed), "seed {seed}");
                omitted += 1;
            }
        }
        if most > base {
            let mut forged = trial.ask(|options| options.with_rank(1));
            forged.bound = Some(most.next_down());
            (forged.rank, forged.ranking) = (None, Vec::new());
            (forged.failures, forged.cut) = (Some(Vec::new()), Some(Vec::new()));
            let lacks = |pair: &PairId| {
                brute::separates(&trial.instance, trial.routes, &[], &trial.instance[*pair])
            };
            forged.separated.as_mut().unwrap().retain(lacks);
            (forged.value, forged.status) = (Some(base), Status::Bounded);
            let refusal = verify(&trial.instance, &forged);
            let is_missed =
                matches!(refusal, Err(Rejection::MissedFailures { value, .. }) if value == most);
            assert!(is_missed, "seed {seed}: {refusal:?}");
            lowered += 1;
        }
    }
    assert!(
        ranked > 1500 && omitted > 400 && lowered > 150,
        "{ranked} {omitted} {lowered}"
    );
}

/// A ring of five nodes with a chord, a duct, and a demand of 1 between any two nodes.
fn ring() -> Instance {
    let links = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 2)].map(|(u, v)| (u, v, 1.0));
    let mut instance = with_all_pairs(random::build(5, &links, &[]), || 1.0);
    let duct = [2, 4].map(EdgeId::new);
    instance.add_risk("duct", &duct, &[]).unwrap();
    instance
}

#[test]
fn each_false_claim_is_refused_for_its_own_reason() {
    let (instance, options) = (ring(), Options::new(1).with_rank(4));
    let kinds = Failures::under_rules(&instance, 2);
    let honest = multiroute::worst(&instance, Budget::Failures(kinds), &options).unwrap();
    assert_eq!(values(&honest.ranking), [7.0, 6.0, 6.0, 4.0]);
    let forged = |forge: &dyn Fn(&mut Answer)| {
        let mut answer = honest.clone();
        forge(&mut answer);
        verify(&instance, &answer).unwrap_err()
    };
    let (link, duct) = (
        |at| Element::Edge(EdgeId::new(at)),
        Element::Risk(RiskId::new(0)),
    );
    assert_eq!(honest.failed_elements(), [link(3), duct]);
    let budget = |kinds| forged(&|answer| answer.budget = Some(Budget::Failures(kinds)));
    assert_eq!(budget(kinds.with_risks(false)), Rejection::WrongFailures);
    assert_eq!(
        budget(Failures::under_rules(&instance, 1)),
        Rejection::OverBudget
    );
    for wider in [
        kinds.with_nodes(true),
        Failures::under_rules(&instance, u32::MAX),
    ] {
        assert!(matches!(budget(wider), Rejection::MissedFailures { .. }));
    }
    for set in [vec![duct], vec![duct, link(3)], vec![link(99), duct]] {
        let found = forged(&|answer| answer.failures = Some(set.clone()));
        assert_eq!(found, Rejection::WrongFailures);
    }
    let entries = [
        (vec![link(0), duct], 6.0),
        (vec![link(0), link(1)], 3.0),
        (vec![duct], 6.0),
        (vec![link(0), link(1), link(5)], 4.0),
        (vec![Element::Node(NodeId::new(1))], 4.0),
        (vec![link(0), link(99)], 4.0),
        (vec![link(0), link(1)], f64::NAN),
        (vec![], 0.0),
    ];
    for (set, value) in entries {
        let found = forged(&|answer| answer.ranking[3] = RankedFailure::new(set.clone(), value));
        assert_eq!(found, Rejection::WrongRanking(3), "{set:?}");
    }
    assert_eq!(
        forged(&|own| own.ranking.swap(0, 1)),
        Rejection::WrongRanking(1)
    );
    assert_eq!(
        forged(&|own| own.rank = Some(2)),
        Rejection::WrongRanking(2)
    );
    assert!(matches!(
        forged(&|own| own.rank = Some(5)),
        Rejection::MissedFailures { .. }
    ));
    assert_eq!(
        forged(&|own| own.rank = Some(0)),
        Rejection::Unexpected(Claim::Ranking)
    );
    assert!(matches!(
        forged(&|own| own.exhaustive = false),
        Rejection::Unproven { .. }
    ));
    assert!(matches!(
        forged(&|own| own.routes = 2),
        Rejection::NotUnderRule { .. }
    ));
}

#[test]
fn questions_that_have_no_answer_are_refused() {
    let mut instance = ring();
    let refusal = |instance: &Instance, kinds, options: Options| {
        let error = multiroute::worst(instance, Budget::Failures(kinds), &options).unwrap_err();
        assert!(error.is_bad_input());
        error
    };
    let (one, options) = (Failures::new(1), || Options::new(1));
    let found = refusal(&instance, one, Options::new(2));
    assert!(matches!(found, Error::FailuresWithRisks) && found.to_string().contains("NP-hard"));
    assert!(matches!(
        refusal(&instance, one, options().with_rank(0)),
        Error::NoRank
    ));
    instance.clear_risks();
    let only_risks = one.with_links(false).with_risks(true);
    assert!(matches!(
        refusal(&instance, only_risks, options()),
        Error::NothingFails
    ));
    let mut limits = Limits::new();
    limits.hops = Some(3);
    instance.set_limits(limits).unwrap();
    assert!(matches!(
        refusal(&instance, one, options()),
        Error::CutWithLimits(_)
    ));
}

#[test]
fn demands_that_lie_far_apart_keep_every_claim_true() {
    for seed in 0..30 {
        let (rng, mut trial) = (&mut random::rng(seed), Trial::new(seed));
        let demand = || [1e100, 0.1, 3e-100][rng.random_range(0..3)];
        trial.instance = with_all_pairs(trial.instance, demand);
        let most = trial.ranking().first().map_or(0.0, |own| own.value);
        for answer in [trial.ask(|own| own), trial.ask(|own| own.with_rank(4))] {
            assert!(answer.bound() >= most * (1.0 - 1e-14), "seed {seed}");
            assert!(most < 1e99 || answer.value() >= most * (1.0 - 1e-14));
        }
    }
}

/// Streets with too many sets of ten failures to try.
fn town(seed: u64, kinds: Failures) -> Trial {
    let rng = &mut random::rng(seed);
    let mut instance = random::streets(rng, 7, 60);
    if seed % 4 == 3 {
        instance = random::with_rules(rng, &instance);
    }
    Trial {
        instance,
        routes: 1 + seed as usize % 2,
        strict: false,
        kinds,
    }
}

#[test]
fn many_failures_do_at_least_what_a_greedy_choice_does_on_any_threads() {
    let mut beaten = 0;
    for seed in [0, 3, 5, 6] {
        let trial = town(seed, Failures::new(7).with_nodes(true).with_links(seed < 4));
        let mut set = Vec::new();
        for _ in 0..trial.kinds.count {
            let with = |&own: &Element| trial.exposed(&[&set[..], &[own]].concat());
            let all = elements(&trial.instance, trial.kinds).into_iter().rev();
            let worst = all
                .map(|own| (own, with(&own)))
                .max_by(|a, b| a.1.total_cmp(&b.1));
            set.push(worst.unwrap().0);
        }
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            let ask = || trial.ask(|options| options.with_effort(0.01).with_rank(3));
            pool.build().unwrap().install(ask)
        });
        assert_eq!(one, three, "seed {seed}");
        assert!(one.value() >= trial.exposed(&set), "seed {seed}");
        beaten += usize::from(one.value() > trial.exposed(&set));
    }
    assert!(beaten > 0);
}

#[test]
fn a_budget_of_links_is_spent_where_no_single_link_does_harm() {
    // Each node of a torus has four links, so twelve links cut off three sources one by one, or all four in a square.
    let at = |x: usize, y: usize| x % 8 * 8 + y % 8;
    let places = (0..8).flat_map(|x| (0..8).map(move |y| (x, y)));
    let links =
        places.flat_map(|(x, y)| [at(x + 1, y), at(x, y + 1)].map(|to| (at(x, y), to, 1.0)));
    let pairs = [(0, 36, 5.0), (2, 38, 4.0), (16, 52, 3.0), (18, 54, 2.0)];
    let instance = random::build(64, &Vec::from_iter(links), &pairs);
    let options = Options::new(1).with_effort(0.02).with_rank(1);
    let answer = multiroute::worst(&instance, Budget::Failures(Failures::new(12)), &options);
    assert_eq!(answer.unwrap().value(), 14.0);
}

#[test]
fn a_stopped_search_claims_no_more_than_it_has_shown() {
    let trial = town(0, Failures::new(3).with_nodes(true));
    let late = trial.ask(|own| own.with_rank(5).with_time_limit(Duration::ZERO));
    assert_eq!((late.status, late.exhaustive), (Status::TimeLimit, false));

    let cancel = Arc::new(AtomicBool::new(false));
    let control = Control::new().with_cancel(cancel.clone());
    let control = control.with_progress(move |_| cancel.store(true, Ordering::Relaxed));
    let ended = trial.ask(|own| own.with_rank(5).with_control(control));
    assert_eq!(
        (ended.status, ended.exhaustive),
        (Status::Interrupted, false)
    );

    let whole = trial.ask(|own| own.with_rank(5).with_effort(0.0).with_method(Method::Exact));
    assert!(whole.exhaustive && whole.status == Status::Optimal);
    assert!(late.value() <= whole.value() && whole.value() < late.bound());
    let hurried = verify_within(&trial.instance, &whole, 200_000, &Control::new());
    assert_eq!(hurried, Err(Rejection::SearchTooLong(5)));
}

#[test]
fn pairs_and_weak_points_are_read_by_name() {
    // A ring, and d on one link.
    let mut instance = Instance::new();
    let [a, b, c, d] = ["a", "b", "c", "d"].map(|name| instance.add_node(name));
    for (source, target) in [(a, b), (b, c), (c, a), (c, d)] {
        instance.add_edge(source, target, 1.0).unwrap();
    }
    let protected = instance.add_pair(a, b, 1.0).unwrap();
    let hanging = instance.add_pair(a, d, 5.0).unwrap();

    let routes = multiroute::routes(&instance, &Options::new(2)).unwrap();
    let reading = routes.on(&instance);
    assert_eq!(reading.named_set_aside(), [["a", "d"]]);
    assert_eq!(reading.named_weak_points(hanging), [["c – d"]]);
    assert!(reading.named_weak_points(protected).is_empty());

    let worst = multiroute::worst(&instance, Budget::Links(1), &Options::new(1)).unwrap();
    assert_eq!(worst.on(&instance).named_separated(), [["a", "d"]]);
}
