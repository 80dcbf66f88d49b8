//! The routes that pairs would have without their limits.

use dashu_int::UBig;
use multiroute_graph::{OverLimit, RiskProof};

use crate::Rejection;
use crate::rejection::require;
use crate::submission::Submission;
use crate::walker::Walker;

/// Requires each entry to be of a pair that is set aside, to obey every other rule, and to have as many of
/// the pair's h routes as that allows.
pub(crate) fn check(given: &Submission) -> Result<(), Rejection> {
    let entries = &given.answer.over_limit;
    if entries.is_empty() {
        return Ok(());
    }
    let (mut walker, mut proofs, mut unproven) = (Walker::new(given), Vec::new(), Vec::new());
    for OverLimit {
        pair, paths, cases, ..
    } in entries
    {
        let holds = given.answer.set_aside.binary_search(pair).is_ok()
            && (1..=given.routes(*pair)).contains(&paths.len())
            && walker.walk(0, *pair, paths).is_ok();
        require(holds, || Rejection::WrongOverLimit(*pair))?;
        if !cases.is_empty() {
            proofs.push(RiskProof::new(*pair, paths.len() + 1, cases.clone()));
        } else if paths.len() < given.routes(*pair) {
            unproven.push((*pair, paths.len() + 1));
        }
    }
    proofs
        .iter()
        .try_for_each(|proof| given.check_form(proof))?;
    let zeros = given.network.by_way(|_, _| UBig::ZERO);
    let by_cases = given.least_by(proofs.iter().map(|proof| (proof, false)), &zeros);
    let by_flow = given.network.have_routes(
        unproven
            .iter()
            .map(|&(pair, more)| (given.pair(pair), more)),
    );
    let proven = proofs
        .iter()
        .zip(by_cases)
        .map(|(proof, least)| (proof.pair, least.is_some()));
    let mut verdicts = proven.chain(unproven.iter().map(|own| own.0).zip(by_flow));
    verdicts.try_for_each(|(pair, may_have_more)| {
        require(!may_have_more, || Rejection::WrongOverLimit(pair))
    })
}
