//! Orders and unsplit demands on small networks under random rules and prices, against brute force. Each call has
//! the checker confirm its answer.

use std::time::Duration;

use multiroute::duality::{Claim, Rejection, verify};
use multiroute::graph::{Direction, EdgeId, Lot, Module, NodeRow, Offer, PairId, Side};
use multiroute::{Answer, Control, Error, Instance, Options, Status, lp};
use multiroute_testkit::paths::{self, Path};
use multiroute_testkit::random;

/// Brute force tries at most so many choices of bundles.
const MOST_CHOICES: usize = 3000;
const SLACK: f64 = 1.0 + 1e-9;

/// An example under any rules. A third have limits, and in half of them no link is built yet.
fn example(seed: u64) -> (Instance, usize) {
    let (mut instance, routes) = match seed % 3 {
        0 => random::limited_example(seed),
        _ => random::example(seed),
    };
    for edge in (0..instance.edges().len()).filter(|_| (seed / 12).is_multiple_of(2)) {
        instance.set_capacity(EdgeId::new(edge), 0.0).unwrap();
    }
    (instance, routes)
}

fn priced_example(seed: u64) -> (Instance, usize) {
    let (mut instance, routes) = example(seed);
    random::add_offers(&mut random::rng(seed), &mut instance);
    (instance, routes)
}

/// The least cost of any choice of one bundle for each pair that has some, given each edge's loads and the demand
/// that is left out. Nothing if there are too many.
fn least(
    instance: &Instance,
    routes: usize,
    may_leave_out: bool,
    cost: impl Fn(&[[f64; 2]], f64) -> f64,
) -> Option<f64> {
    let mut choices: Vec<(f64, Vec<Vec<Path>>)> = Vec::new();
    for pair in instance.pairs() {
        let mut own = paths::bundles(
            &paths::paths_within_limits(instance, pair),
            pair.routes_or(routes),
        );
        if !own.is_empty() {
            own.extend(may_leave_out.then(Vec::new));
            choices.push((pair.demand, own));
        }
    }
    let count = choices
        .iter()
        .map(|own| own.1.len())
        .fold(1, usize::saturating_mul);
    let of_choice = |mut number: usize| {
        let (mut loads, mut left_out) = (vec![[0.0; 2]; instance.edges().len()], 0.0);
        for (demand, bundles) in &choices {
            let bundle = &bundles[number % bundles.len()];
            number /= bundles.len();
            left_out += if bundle.is_empty() { *demand } else { 0.0 };
            for &(edge, against) in bundle.iter().flat_map(|path| &path.steps) {
                let is_duplex = matches!(instance[edge].direction, Direction::Duplex(_));
                loads[edge.index()][usize::from(against && is_duplex)] += demand;
            }
        }
        for (load, edge) in loads.iter_mut().zip(instance.edges()) {
            let capacities = match edge.direction {
                Direction::Duplex(each) => each,
                _ => [edge.capacity, 0.0],
            };
            *load = [0, 1].map(|way| (load[way] - capacities[way]).max(0.0));
        }
        cost(&loads, left_out)
    };
    (count <= MOST_CHOICES).then(|| (0..count).map(of_choice).fold(f64::INFINITY, f64::min))
}

/// The least price of some modules that hold this much.
fn cover(modules: &[Module], need: f64) -> f64 {
    let Some((first, others)) = modules.split_first() else {
        return if need > 0.0 { f64::INFINITY } else { 0.0 };
    };
    let counts = (0..=(need / first.size).max(0.0) as u32 + 1).map(f64::from);
    let with = |count: f64| count * first.price + cover(others, (-count).mul_add(first.size, need));
    counts.map(with).fold(f64::INFINITY, f64::min)
}

fn cheapest_order(instance: &Instance, routes: usize, module: Option<f64>) -> Option<f64> {
    least(instance, routes, false, |excess, _| {
        let bought = excess
            .iter()
            .zip(instance.edges())
            .filter(|own| *own.0 != [0.0; 2]);
        let price = |(excess, edge): (&[f64; 2], &multiroute::graph::Edge)| {
            let offer = edge.offer();
            let by_the_unit = |way: usize| {
                let amount = module.map_or(excess[way], |size| (excess[way] / size).ceil() * size);
                amount * offer.price.unwrap_or(edge.metrics()[way])
            };
            let price = match &offer.modules {
                Some(modules) => cover(modules, excess[0].max(excess[1])),
                None => by_the_unit(0) + by_the_unit(1),
            };
            price + offer.setup * f64::from(edge.capacity == 0.0)
        };
        bought.map(price).sum()
    })
}

#[test]
fn the_cheapest_order_lies_between_the_bound_and_the_cost() {
    let [mut tried, mut met, mut with_rows, mut proven, mut none] = [0; 5];
    for seed in 0..600 {
        let (instance, h) = priced_example(seed);
        let is_mixed = instance
            .edges()
            .iter()
            .any(|edge| edge.offer().modules.is_none());
        let module = (seed % 5 == 0 && is_mixed).then_some(2.0);
        let options = module
            .into_iter()
            .fold(Options::new(h), Options::with_module);
        let Some(optimum) = cheapest_order(&instance, h, module) else {
            continue;
        };
        let answers = [true, false]
            .map(|unsplit| multiroute::upgrade(&instance, &options.clone().with_unsplit(unsplit)));
        match answers {
            [Ok(whole), Ok(split)] => {
                let (bound, cost) = (whole.bound(), whole.value());
                assert!(
                    bound <= optimum * SLACK && optimum <= cost * SLACK,
                    "seed {seed}: {bound} {optimum} {cost}"
                );
                assert!(
                    split.bound() <= optimum * SLACK && bound <= split.value() * SLACK,
                    "seed {seed}"
                );
                assert_eq!(
                    (&whole.solver_failure, &split.solver_failure),
                    (&None, &None),
                    "seed {seed}"
                );
                tried += usize::from(optimum > 0.0);
                met += usize::from(
                    optimum > 0.0
                        && cost <= optimum * SLACK
                        && split.value() <= optimum * (1.0 + 1e-6),
                );
                proven += usize::from(optimum > 0.0 && whole.status == Status::Optimal);
                with_rows += usize::from(!whole.upgrade.unwrap().node_rows.is_empty());
            }
            [Err(Error::NoUpgrade(links)), Err(Error::NoUpgrade(_))] => {
                assert!(optimum == f64::INFINITY && !links.is_empty(), "seed {seed}");
                none += 1;
            }
            [
                Err(Error::Lp(lp::Error::NoRoom(_))),
                Ok(_) | Err(Error::Lp(lp::Error::NoRoom(_))),
            ] => {
                assert_eq!(optimum, f64::INFINITY, "seed {seed}")
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    let counts = format!(
        "{tried} tried, {met} met, {with_rows} with rows, {proven} proven, {none} without any"
    );
    println!("{counts}");
    assert!(
        tried > 150 && 100 * met >= 95 * tried && with_rows > 100 && proven > 40 && none > 10,
        "{counts}"
    );
}

#[test]
fn the_most_that_fits_unsplit_lies_between_the_value_and_the_bound() {
    let [mut tried, mut met] = [0; 2];
    for seed in (0..1500).filter(|seed| seed / 12 % 2 == 1) {
        let (instance, h) = example(seed);
        let fits = |excess: &[[f64; 2]], left_out| match excess.iter().all(|own| *own == [0.0; 2]) {
            true => left_out,
            false => f64::INFINITY,
        };
        let Some(left_out) = least(&instance, h, true, fits) else {
            continue;
        };
        let answer = multiroute::capped(&instance, &Options::new(h).with_unsplit(true));
        let answer = answer.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let active = (0..instance.pairs().len())
            .map(PairId::new)
            .filter(|pair| !answer.set_aside.contains(pair));
        let optimum = active.map(|pair| instance[pair].demand).sum::<f64>() - left_out;
        assert!(
            answer.value() <= optimum && optimum <= answer.bound(),
            "seed {seed}"
        );
        tried += usize::from(left_out > 0.0 && optimum > 0.0);
        met += usize::from(left_out > 0.0 && optimum > 0.0 && answer.value() == optimum);
    }
    assert!(tried > 40 && 100 * met >= 97 * tried, "{met} of {tried}");
}

/// Two candidates, each with two modules and a setup cost, for a demand of 30 on two routes.
fn two_candidates() -> Instance {
    let mut instance = random::build(2, &[(0, 1, 0.0); 2], &[(0, 1, 30.0)]);
    let modules = [Module::new(40.0, 7.0), Module::new(160.0, 9.0)];
    for edge in [0, 1].map(EdgeId::new) {
        instance
            .set_offer(edge, Offer::new().with_modules(modules).with_setup(1000.0))
            .unwrap();
    }
    instance
}

#[test]
fn forged_orders_are_refused() {
    let instance = two_candidates();
    let answer = multiroute::upgrade(&instance, &Options::new(2).with_unsplit(true)).unwrap();
    assert_eq!(
        (answer.value(), answer.bound(), answer.status),
        (2014.0, 2014.0, Status::Optimal)
    );
    let refusal = |forge: &dyn Fn(&mut Answer)| {
        let mut forged = answer.clone();
        forge(&mut forged);
        verify(&instance, &forged).unwrap_err()
    };
    let (first, pair) = (EdgeId::new(0), PairId::new(0));
    fn lines(answer: &mut Answer) -> &mut Vec<multiroute::graph::OrderLine> {
        answer.upgrade.as_mut().unwrap().order.as_mut().unwrap()
    }
    let wrong_lines: [&dyn Fn(&mut Answer); 5] = [
        &|own| lines(own)[0].price = 7.0,
        &|own| lines(own)[0].built = false,
        &|own| lines(own)[0].modules[0].price = 1.0,
        &|own| {
            lines(own)[0]
                .modules
                .push(Lot::new(0, Module::new(160.0, 9.0)))
        },
        &|own| drop(lines(own).remove(0)),
    ];
    for forge in wrong_lines {
        assert_eq!(refusal(forge), Rejection::WrongOrder(first));
    }
    assert_eq!(
        refusal(&|own| own.upgrade.as_mut().unwrap().added[0] = 80.0),
        Rejection::PartOfModule(first)
    );
    assert!(matches!(
        refusal(&|own| lines(own)[0].modules[0].size = 20.0),
        Rejection::Overload { .. }
    ));
    assert_eq!(
        refusal(&|own| own.upgrade.as_mut().unwrap().order = None),
        Rejection::Missing(Claim::Order)
    );
    assert!(matches!(
        refusal(&|own| own.value = Some(14.0)),
        Rejection::WrongValue { .. }
    ));
    assert!(matches!(
        refusal(&|own| own.upgrade.as_mut().unwrap().node_rows.clear()),
        Rejection::Unproven { .. }
    ));
    assert_eq!(
        refusal(&|own| own.lengths[0] = 1.0),
        Rejection::AbovePrice(first)
    );
    let with_row = |change: fn(&mut NodeRow)| {
        refusal(&|own| {
            let mut row = NodeRow::new(instance[pair].source, Side::Both);
            change(&mut row);
            own.upgrade.as_mut().unwrap().node_rows.push(row);
        })
    };
    assert_eq!(
        with_row(|row| (row.divisor, row.multiplier) = (Some(40.0), 1.0)),
        Rejection::AbovePrice(first)
    );
    assert!(matches!(
        with_row(|row| row.divisor = Some(0.0)),
        Rejection::BadNumber { .. }
    ));
    assert!(matches!(
        with_row(|row| row.multiplier = -1.0),
        Rejection::BadNumber { .. }
    ));
    let halves = |own: &mut Answer| {
        own.bundles[0].amount = 15.0;
        own.bundles.push(own.bundles[0].clone());
    };
    assert_eq!(refusal(&halves), Rejection::Split(pair));
}

/// Whatever rows a forger picks, the checker never vouches for a bound above the optimum.
#[test]
fn no_rows_prove_more_than_the_optimum() {
    use rand::Rng;
    let mut raised = 0;
    for seed in 0..300 {
        let ((instance, h), mut rng) = (priced_example(seed), random::rng(seed));
        let options = Options::new(h).with_unsplit(true).with_effort(0.0);
        let (Ok(mut answer), Some(optimum)) = (
            multiroute::upgrade(&instance, &options),
            cheapest_order(&instance, h, None),
        ) else {
            continue;
        };
        answer
            .lengths
            .iter_mut()
            .chain(answer.reverse_lengths.iter_mut().flatten())
            .for_each(|own| *own = 0.0);
        answer.claim(answer.value(), 0.0, None);
        let mut best = 0.0;
        for _ in 0..40 {
            let node = instance.pairs()[0].ends()[rng.random_range(0..2)];
            let mut row = NodeRow::new(
                node,
                [Side::Leaving, Side::Arriving, Side::Both][rng.random_range(0..3)],
            );
            row.divisor =
                [None, Some(0.3), Some(1.0), Some(2.5), Some(8.0)][rng.random_range(0..5)];
            let edges = instance.edges().len();
            row.without = (row.divisor.is_some() && edges > 0 && rng.random())
                .then(|| EdgeId::new(rng.random_range(0..edges)));
            row.multiplier = 20.0 * rng.random::<f64>().powi(4);
            answer.upgrade.as_mut().unwrap().node_rows.push(row);
            match verify(&instance, &answer)
                .ok()
                .and_then(|own| own.proven_bound)
            {
                Some(bound) if bound > best => best = bound,
                _ => drop(answer.upgrade.as_mut().unwrap().node_rows.pop()),
            }
        }
        assert!(
            best <= optimum * SLACK,
            "seed {seed}: {best} above {optimum}"
        );
        raised += usize::from(best > 0.0);
    }
    assert!(raised > 40, "{raised}");
}

#[test]
fn modules_that_are_inexact_in_binary_hold_as_many_demands_of_their_size() {
    let mut instance = random::build(2, &[(0, 1, 0.0)], &[(0, 1, 0.1); 3]);
    instance
        .set_offer(
            EdgeId::new(0),
            Offer::new().with_modules([Module::new(0.1, 5.0)]),
        )
        .unwrap();
    let answer = multiroute::upgrade(&instance, &Options::new(1).with_unsplit(true)).unwrap();
    assert_eq!((answer.value(), answer.bound()), (15.0, 15.0));
}

#[test]
fn links_that_cannot_grow_are_named_only_with_a_proof() {
    let mut instance = random::build(2, &[(0, 1, 10.0); 2], &[(0, 1, 15.0)]);
    for (edge, name) in [(0, "north"), (1, "south")] {
        instance
            .set_offer(EdgeId::new(edge), Offer::new().with_modules([]))
            .unwrap();
        instance.set_edge_name(EdgeId::new(edge), name).unwrap();
    }
    let ask = |options: Options| multiroute::upgrade(&instance, &options);
    assert_eq!(ask(Options::new(1)).unwrap().value(), 0.0);
    assert!(matches!(
        ask(Options::new(1).with_unsplit(true)),
        Err(Error::Lp(lp::Error::NoRoom(_)))
    ));
    assert!(
        matches!(ask(Options::new(2)), Err(Error::NoUpgrade(links)) if links == ["north", "south"])
    );
    assert!(matches!(
        ask(Options::new(1).with_module(5.0)),
        Err(Error::Lp(lp::Error::SpareModule))
    ));
}

#[test]
fn the_other_questions_refuse_unsplit_demands() {
    let (instance, options) = (two_candidates(), Options::new(2).with_unsplit(true));
    for ask in [
        multiroute::routes,
        multiroute::flow,
        multiroute::concurrent,
        multiroute::cut,
        multiroute::sparsest,
    ] {
        assert!(matches!(ask(&instance, &options), Err(Error::Unsplit)));
    }
}

/// Streets with modules and setup costs. Beyond a side of about 20 the linear program counts as large.
fn priced_streets(side: usize, pairs: usize) -> Instance {
    let mut instance = random::streets(&mut random::rng(1), side, pairs);
    let offer = Offer::new().with_modules([Module::new(4.0, 3.0), Module::new(10.0, 5.0)]);
    for edge in (0..instance.edges().len()).map(EdgeId::new) {
        instance.set_capacity(edge, 0.0).unwrap();
        instance
            .set_offer(edge, offer.clone().with_setup(6.0))
            .unwrap();
    }
    instance
}

#[test]
fn an_order_depends_on_the_seed_and_not_on_the_threads() {
    let (instance, options) = (
        priced_streets(6, 30),
        Options::new(2).with_unsplit(true).with_effort(0.003),
    );
    let on = |threads: usize, seed: u64| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| multiroute::upgrade(&instance, &options.clone().with_seed(seed)).unwrap())
    };
    let answer = on(1, 0);
    assert_eq!(answer, on(3, 0));
    assert_ne!(answer.bundles, on(1, 1).bundles);
    assert!(
        answer.value()
            < multiroute::upgrade(&instance, &options.with_effort(0.0))
                .unwrap()
                .value()
    );
}

#[test]
fn rows_at_nodes_raise_the_bound_of_a_large_instance_too() {
    let instance = priced_streets(20, 150);
    assert_eq!(lp::default_gap(&instance), 0.01);
    let bound = |effort| {
        multiroute::upgrade(&instance, &Options::new(2).with_effort(effort))
            .unwrap()
            .bound()
    };
    assert!(bound(0.02) > 1.1 * bound(0.0));
}

#[test]
fn a_run_without_time_still_orders() {
    let late = Control::new().with_time_limit(Duration::ZERO);
    let options = Options::new(2).with_unsplit(true).with_control(late);
    for ask in [multiroute::upgrade, multiroute::capped] {
        let answer = ask(&priced_streets(6, 30), &options).unwrap();
        assert_ne!(answer.status, Status::Bounded);
    }
}
