//! What can be checked without arithmetic: fields, ranges and order.
//!
//! After [`check`], every position in the answer is in the instance and every number is finite and
//! not negative. The other modules rely on that.

use multiroute_graph::{
    Answer, Ball, Budget, Bundle, Direction, EdgeId, Instance, Method, NodeId, PairId, Problem,
    Program, Upgrade,
};
use rayon::prelude::*;

use crate::rejection::{expect, require};
use crate::rules::Rules;
use crate::{Claim, Place, Rejection};

/// The most that the format of a result allows.
const MOST_ROUTES: usize = 1000;
/// Fewer bundles than this are not worth a thread of their own. A judgement, which changes only the time.
pub(crate) const LEAST_SHARE: usize = 2000;

/// Checks the answer's form and returns the program that its witnesses belong to, if any.
pub(crate) fn check(
    instance: &Instance,
    rules: Rules,
    answer: &Answer,
) -> Result<Option<Program>, Rejection> {
    require((1..=MOST_ROUTES).contains(&answer.routes), || {
        Rejection::Routes(answer.routes)
    })?;
    let program = program(answer)?;
    check_fields(answer)?;
    rules.check(answer, program)?;
    let edges = instance.edges().len();
    for lengths in [&answer.lengths].into_iter().chain(&answer.reverse_lengths) {
        match (lengths.len(), answer.problem) {
            (lengths, Problem::Routes | Problem::Worst) => {
                expect(Claim::Length(EdgeId::new(0)), lengths > 0, false)?
            }
            (lengths, _) => require(lengths == edges, || Rejection::LengthCount {
                lengths,
                edges,
            })?,
        }
    }
    answer
        .upgrade
        .iter()
        .try_for_each(|upgrade| check_upgrade(instance, answer, upgrade))?;
    check_numbers(answer)?;
    check_positions(instance, answer)?;
    Ok(program)
}

fn program(answer: &Answer) -> Result<Option<Program>, Rejection> {
    match answer.problem {
        Problem::Cut => Ok(Some(Program::Cut)),
        Problem::Flow => Ok(Some(Program::Flow)),
        Problem::Sparsest | Problem::Concurrent => Ok(Some(Program::Concurrent)),
        Problem::Lp => answer
            .program
            .map(Some)
            .ok_or(Rejection::Missing(Claim::Program)),
        Problem::Routes | Problem::Capped | Problem::Upgrade | Problem::Worst => Ok(None),
        _ => Err(Rejection::Unsupported(Claim::Problem)),
    }
}

fn check_fields(answer: &Answer) -> Result<(), Rejection> {
    let worst = answer.problem == Problem::Worst;
    let exposes = worst || answer.problem == Problem::Sparsest;
    let cuts = exposes || answer.problem == Problem::Cut;
    expect(
        Claim::Program,
        answer.program.is_some(),
        answer.problem == Problem::Lp,
    )?;
    expect(Claim::Cut, answer.cut.is_some(), cuts)?;
    expect(Claim::Separated, answer.separated.is_some(), exposes)?;
    expect(Claim::Budget, answer.budget.is_some(), worst)?;
    expect(Claim::Exhaustive, answer.exhaustive && !worst, false)?;
    let kinds = match answer.budget {
        Some(Budget::Failures(kinds)) => Some(kinds),
        _ => None,
    };
    expect(Claim::Failures, answer.failures.is_some(), kinds.is_some())?;
    let may_rank = kinds.is_some() && answer.rank > Some(0);
    let ranks = answer.rank.is_some() || !answer.ranking.is_empty();
    expect(Claim::Ranking, ranks && !may_rank, false)?;
    // A proof speaks of links alone.
    if kinds.is_some_and(|kinds| kinds.nodes) {
        expect(Claim::BoundProof, answer.bound_proof.is_some(), false)?;
    }
    expect(Claim::Bundle(0), worst && !answer.bundles.is_empty(), false)?;
    if !cuts {
        expect(Claim::BoundProof, answer.bound_proof.is_some(), false)?;
    }
    if answer.problem != Problem::Cut {
        expect(Claim::PairProof, answer.pair_proof.is_some(), false)?;
    }
    let may_branch = match answer.method {
        Some(Method::Paper | Method::Best) => false,
        None => answer.problem == Problem::Cut,
        Some(_) => cuts,
    };
    if !may_branch {
        expect(Claim::UncertifiedBound, !answer.bound_certified, false)?;
    }
    let routes = answer.problem == Problem::Routes;
    expect(Claim::WeakPoints, answer.weak_points.is_some(), routes)?;
    expect(
        Claim::Fallbacks,
        !routes && !answer.fallbacks.is_empty(),
        false,
    )?;
    expect(
        Claim::Upgrade,
        answer.upgrade.is_some(),
        answer.problem == Problem::Upgrade,
    )?;
    let may_be_unsplit = matches!(answer.problem, Problem::Capped | Problem::Upgrade);
    expect(Claim::Unsplit, answer.unsplit && !may_be_unsplit, false)?;
    expect(Claim::Strict, routes && answer.strict, false)?;
    if !cuts || worst {
        expect(Claim::ProvenFactor, answer.proven_factor.is_some(), false)?;
    }
    Ok(())
}

/// Requires one amount for each channel and no other, and a growth and a module that can be used.
fn check_upgrade(instance: &Instance, answer: &Answer, upgrade: &Upgrade) -> Result<(), Rejection> {
    let (edges, claim) = (instance.edges(), Claim::Upgrade);
    expect(
        claim,
        upgrade.reverse_added.is_some(),
        answer.reverse_lengths.is_some(),
    )?;
    for added in [&upgrade.added].into_iter().chain(&upgrade.reverse_added) {
        require(added.len() == edges.len(), || Rejection::Missing(claim))?;
        added
            .iter()
            .try_for_each(|&added| check_number(claim, added))?;
    }
    for (edge, &added) in edges.iter().zip(upgrade.reverse_added.iter().flatten()) {
        expect(
            claim,
            added > 0.0 && !matches!(edge.direction, Direction::Duplex(_)),
            false,
        )?;
    }
    for row in &upgrade.node_rows {
        let claim = Claim::NodeRows;
        check_range(instance, claim, &[row.node], Place::Node)?;
        check_range(instance, claim, row.without.as_slice(), Place::Edge)?;
        check_number(claim, row.multiplier)?;
        match row.divisor {
            None => expect(claim, row.without.is_some(), false)?,
            Some(number) => require(number.is_finite() && number > 0.0, || {
                Rejection::BadNumber { claim, number }
            })?,
        }
    }
    [upgrade.growth]
        .into_iter()
        .chain(upgrade.module)
        .try_for_each(|number| {
            require((1e-100..=1e100).contains(&number), || {
                Rejection::BadNumber { claim, number }
            })
        })
}

fn check_numbers(answer: &Answer) -> Result<(), Rejection> {
    let single = [
        (Claim::Value, answer.value),
        (Claim::Bound, answer.bound),
        (Claim::Gap, answer.gap),
        (Claim::ProvenFactor, answer.proven_factor),
        (
            Claim::RelaxationLower,
            answer.relaxation.map(|ends| ends.lower),
        ),
        (
            Claim::RelaxationUpper,
            answer.relaxation.map(|ends| ends.upper),
        ),
    ];
    for (claim, number) in single {
        number.map_or(Ok(()), |number| check_number(claim, number))?;
    }
    for (position, bundle) in answer.bundles.iter().enumerate() {
        check_number(Claim::Amount(position), bundle.amount)?;
    }
    let mut bounds = answer.fallbacks.iter().filter_map(|own| own.bound);
    bounds.try_for_each(|bound| check_number(Claim::Fallbacks, bound))?;
    let sides = [&answer.lengths].into_iter().chain(&answer.reverse_lengths);
    for (edge, &length) in sides.flat_map(|lengths| lengths.iter().enumerate()) {
        check_number(Claim::Length(EdgeId::new(edge)), length)?;
    }
    Ok(())
}

pub(crate) fn check_number(claim: Claim, number: f64) -> Result<(), Rejection> {
    require(number.is_finite() && number >= 0.0, || {
        Rejection::BadNumber { claim, number }
    })
}

fn check_positions(instance: &Instance, answer: &Answer) -> Result<(), Rejection> {
    let cut = answer.cut.as_deref().unwrap_or_default();
    let separated = answer.separated.as_deref().unwrap_or_default();
    check_set(instance, Claim::SetAside, &answer.set_aside, Place::Pair)?;
    check_set(instance, Claim::Cut, cut, Place::Edge)?;
    check_set(instance, Claim::Separated, separated, Place::Pair)?;
    check_set(instance, Claim::Undecided, &answer.undecided, Place::Pair)?;
    let proven: Vec<_> = answer.risk_proofs.iter().map(|proof| proof.pair).collect();
    check_set(instance, Claim::RiskProofs, &proven, Place::Pair)?;
    let check_bundle = |(position, bundle): (usize, &Bundle)| {
        let (claim, mut paths) = (Claim::Bundle(position), bundle.paths.iter());
        check_range(instance, claim, &[bundle.pair], Place::Pair)?;
        paths.try_for_each(|path| check_range(instance, claim, path, Place::Edge))
    };
    let bundles = answer.bundles.par_iter().chain(&answer.idle_bundles);
    let bundles = bundles.enumerate().with_min_len(LEAST_SHARE);
    let first_fault = bundles.find_map_first(|bundle| check_bundle(bundle).err());
    first_fault.map_or(Ok(()), Err)?;
    let over_limit = answer.over_limit.iter().map(|own| (own.pair, &own.paths));
    check_by_pair(instance, Claim::OverLimit, over_limit)?;
    let fallbacks = answer.fallbacks.iter().map(|own| (own.pair, &own.paths));
    check_by_pair(instance, Claim::Fallbacks, fallbacks)?;
    check_trace(instance, answer.trace.as_deref().unwrap_or_default())
}

/// Requires a list of pairs with their paths to be in the instance, and to ascend.
fn check_by_pair<'a>(
    instance: &Instance,
    claim: Claim,
    list: impl Iterator<Item = (PairId, &'a Vec<Vec<EdgeId>>)>,
) -> Result<(), Rejection> {
    let (pairs, paths): (Vec<_>, Vec<_>) = list.unzip();
    check_set(instance, claim, &pairs, Place::Pair)?;
    let mut paths = paths.into_iter().flatten();
    paths.try_for_each(|path| check_range(instance, claim, path, Place::Edge))
}

fn check_trace(instance: &Instance, trace: &[Ball]) -> Result<(), Rejection> {
    let nodes = |nodes: &[NodeId]| check_range(instance, Claim::Trace, nodes, Place::Node);
    for ball in trace {
        nodes(&[ball.centre])?;
        nodes(ball.opposite.as_slice())?;
        nodes(&ball.nodes)?;
        check_range(instance, Claim::Trace, &ball.kept, Place::Edge)?;
        check_range(instance, Claim::Trace, &ball.cut, Place::Edge)?;
        let Some(extension) = &ball.extension else {
            continue;
        };
        nodes(&extension.entry_nodes)?;
        for stand_in in &extension.stand_ins {
            require(stand_in.ball < trace.len(), || Rejection::OutOfRange {
                claim: Claim::Trace,
                place: Place::Ball(stand_in.ball),
            })?;
        }
    }
    Ok(())
}

/// Requires the ids to be in the instance and to ascend.
pub(crate) fn check_set<Id: Copy + Ord>(
    instance: &Instance,
    claim: Claim,
    ids: &[Id],
    place: impl Fn(Id) -> Place,
) -> Result<(), Rejection> {
    check_range(instance, claim, ids, &place)?;
    ids.windows(2).try_for_each(|two| {
        let place = place(two[1]);
        require(two[0] < two[1], || Rejection::NotAscending { claim, place })
    })
}

/// Requires the ids to be in the instance.
pub(crate) fn check_range<Id: Copy>(
    instance: &Instance,
    claim: Claim,
    ids: &[Id],
    place: impl Fn(Id) -> Place,
) -> Result<(), Rejection> {
    ids.iter().map(|&id| place(id)).try_for_each(|place| {
        let exists = match place {
            Place::Node(node) => node.index() < instance.nodes().len(),
            Place::Edge(edge) => edge.index() < instance.edges().len(),
            Place::Pair(pair) => pair.index() < instance.pairs().len(),
            Place::Ball(_) => false,
        };
        require(exists, || Rejection::OutOfRange { claim, place })
    })
}
