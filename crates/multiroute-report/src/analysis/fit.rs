//! Whether a result can belong to an instance.
//!
//! These checks make a result safe to index and to draw. Whether its bound is right is the
//! checker's question.

use multiroute_graph::{
    Answer, Cut, Direction, Duality, EdgeId, Element, Instance, PairId, Problem, Status,
};

use crate::{ReportError, count, number};

type Fit = Result<(), ReportError>;

pub(crate) fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Fit {
    if holds {
        Ok(())
    } else {
        Err(ReportError::Mismatch(otherwise()))
    }
}

pub(crate) fn check_duality(instance: &Instance, duality: &Duality) -> Fit {
    let Duality { flow, cut, .. } = duality;
    require(
        (flow.problem, cut.problem) == (Problem::Flow, Problem::Cut),
        || "a duality result needs one flow and one cut".to_owned(),
    )?;
    require(flow.routes == cut.routes, || {
        "the flow and the cut are for different numbers of routes".to_owned()
    })?;
    check_answer(instance, flow)?;
    check_answer(instance, cut)
}

pub(crate) fn check_answer(instance: &Instance, answer: &Answer) -> Fit {
    require(answer.routes > 0, || "it is for 0 routes".to_owned())?;
    check_ids(instance, answer)?;
    check_numbers(answer)?;
    for added in additions(answer) {
        require(added.len() == instance.edges().len(), || {
            "its upgrade is for another number of links".to_owned()
        })?;
    }
    let lines = answer
        .upgrade
        .iter()
        .flat_map(|own| own.order.iter().flatten());
    let links: Vec<usize> = lines.map(|line| line.edge.index()).collect();
    require(
        links.is_sorted_by(|a, b| a < b) && links.last() < Some(&instance.edges().len()),
        || "its order is for other links".to_owned(),
    )?;
    for lengths in [&answer.lengths].into_iter().chain(&answer.reverse_lengths) {
        let (lengths, edges) = (lengths.len(), instance.edges().len());
        require(lengths == edges || lengths == 0, || {
            let (lengths, edges) = (count(lengths, "length"), count(edges, "link"));
            format!("it has {lengths} for {edges}")
        })?;
    }
    for (place, (pair, paths)) in bundles(answer).enumerate() {
        require(join_their_pair(instance, pair, paths), || {
            format!("a path of bundle {place} does not join the ends of its pair")
        })?;
    }
    check_cut(instance, answer)
}

/// Every set of paths in the answer, with its pair.
fn bundles(answer: &Answer) -> impl Iterator<Item = (PairId, &Vec<Vec<EdgeId>>)> {
    let bundles = answer.bundles.iter().chain(&answer.idle_bundles);
    bundles
        .map(|own| (own.pair, &own.paths))
        .chain(answer.over_limit.iter().map(|own| (own.pair, &own.paths)))
        .chain(answer.fallbacks.iter().map(|own| (own.pair, &own.paths)))
}

fn additions(answer: &Answer) -> impl Iterator<Item = &Vec<f64>> {
    let upgrades = answer.upgrade.iter();
    upgrades.flat_map(|upgrade| [&upgrade.added].into_iter().chain(&upgrade.reverse_added))
}

fn check_ids(instance: &Instance, answer: &Answer) -> Fit {
    let weak = || answer.weak_points.iter().flatten();
    let shared = answer
        .fallbacks
        .iter()
        .flat_map(|fallback| &fallback.shared);
    let mut elements = weak()
        .flat_map(|points| points.failures.iter().flatten())
        .chain(shared);
    let is_there = |element: &Element| match element {
        Element::Edge(id) => id.index() < instance.edges().len(),
        Element::Node(id) => id.index() < instance.nodes().len(),
        Element::Risk(id) => id.index() < instance.risks().len(),
        _ => false,
    };
    require(elements.all(is_there), || {
        "it names a weak point that is not there".to_owned()
    })?;
    let ranked = answer.ranking.iter().flat_map(|set| &set.failures);
    require(ranked.chain(answer.failed_elements()).all(is_there), || {
        "it names a failure that is not there".to_owned()
    })?;
    let balls = || answer.trace.iter().flatten();
    let edges = (answer.cut.iter().flatten())
        .chain(bundles(answer).flat_map(|(_, paths)| paths.iter().flatten()))
        .chain(balls().flat_map(|ball| ball.kept.iter().chain(&ball.cut)));
    let pairs = (answer.set_aside.iter())
        .chain(answer.separated.iter().flatten())
        .chain(&answer.undecided)
        .chain(weak().map(|points| &points.pair))
        .copied()
        .chain(bundles(answer).map(|(pair, _)| pair));
    let nodes = balls().flat_map(|ball| ball.nodes.iter().chain([&ball.centre]));
    let largest = [
        (
            "link",
            edges.max().map(|id| id.index()),
            instance.edges().len(),
        ),
        (
            "pair",
            pairs.max().map(|id| id.index()),
            instance.pairs().len(),
        ),
        (
            "node",
            nodes.max().map(|id| id.index()),
            instance.nodes().len(),
        ),
    ];
    for (noun, position, total) in largest {
        let Some(position) = position else { continue };
        require(position < total, || {
            let total = count(total, noun);
            format!("it names the {noun} at position {position}, and there are {total}")
        })?;
    }
    Ok(())
}

fn check_numbers(answer: &Answer) -> Fit {
    let amounts = answer.bundles.iter().map(|bundle| bundle.amount);
    let ends = answer.relaxation.iter().flat_map(|r| [r.lower, r.upper]);
    let numbers = (answer.value.into_iter().chain(answer.bound))
        .chain(ends)
        .chain(amounts)
        .chain(answer.ranking.iter().map(|set| set.value))
        .chain(additions(answer).flatten().copied())
        .chain(answer.lengths.iter().copied())
        .chain(answer.reverse_lengths.iter().flatten().copied());
    for value in numbers {
        require(value.is_finite() && value >= 0.0, || {
            format!(
                "it holds {}, which is no value, amount or length",
                number(value)
            )
        })?;
    }
    Ok(())
}

fn join_their_pair(instance: &Instance, pair: PairId, paths: &[Vec<EdgeId>]) -> bool {
    let pair = instance[pair];
    paths.iter().all(|path| {
        let end = path.iter().try_fold(pair.source, |at, id| {
            let edge = &instance.edges()[id.index()];
            let onward = (edge.source == at).then_some(edge.target);
            let may_return = edge.direction != Direction::OneWay;
            onward.or((may_return && edge.target == at).then_some(edge.source))
        });
        end == Some(pair.target)
    })
}

fn check_cut(instance: &Instance, answer: &Answer) -> Fit {
    let (Problem::Cut | Problem::Sparsest | Problem::Worst, Some(value)) =
        (answer.problem, answer.value)
    else {
        return Ok(());
    };
    require(answer.cut.is_some(), || "it lists no cut".to_owned())?;
    let capacity = Cut::new(instance, answer.cut.iter().flatten().copied()).capacity;
    require(
        answer.problem != Problem::Cut || Status::of(value, capacity, None) == Status::Optimal,
        || {
            let (capacity, value) = (number(capacity), number(value));
            format!("its cut has capacity {capacity}, not {value}")
        },
    )
}
