//! The checks on the answers for one instance.
//!
//! An optimum is known within a certified interval. On the left of an inequality stands its lower
//! end and on the right its upper end, so that a failure is a contradiction.

use multiroute::duality::{chain, verify};
use multiroute::{Answer, Instance, Program};
use multiroute_testkit::brute;

use super::answers::{Answers, Optima, interval, relaxation};
use super::finding::{FLOAT_ERROR, Finding, Topic, tightest};
use super::sources::Specimen;
use super::{factors, theorem3};

/// Brute force runs if 2^edges × pairs is at most this.
const BRUTE_FORCE_STEPS: f64 = 65_536.0;
/// The relative error allowed to the arc form's floating-point optimum.
const ARC_ERROR: f64 = 1e-6;

pub(super) fn all(case: &Specimen, answers: &Answers) -> Vec<Finding> {
    let optima = brute_force(answers);
    let steps = chain(&answers.flow, &answers.cut);
    let known = case
        .known
        .iter()
        .filter(|known| known.routes == answers.routes);
    [
        vec![certificates(&case.instance, answers)],
        programs(answers),
        steps
            .iter()
            .map(|step| Topic::Chain.recheck(step))
            .collect(),
        theorem3::check(answers),
        optimum(answers, optima.as_ref()),
        guarantee(answers),
        invariants(answers),
        sparsest(answers, optima.as_ref()),
        known
            .flat_map(|known| known.check(answers, optima.as_ref()))
            .collect(),
    ]
    .concat()
}

fn brute_force(Answers { active, routes, .. }: &Answers) -> Option<Optima> {
    let steps = (active.edges().len() as f64).exp2() * active.pairs().len().max(1) as f64;
    (steps <= BRUTE_FORCE_STEPS).then(|| Optima {
        cut: brute::minimum_cut(active, *routes),
        sparsest: brute::sparsest_cut(active, *routes),
    })
}

/// The exact checker accepts each answer as it is read back from JSON.
fn certificates(instance: &Instance, answers: &Answers) -> Finding {
    let fault = |answer: &Answer| {
        let reread = serde_json::to_vec(answer).and_then(|json| serde_json::from_slice(&json));
        match reread {
            Ok(answer) => verify(instance, &answer)
                .err()
                .map(|rejection| rejection.describe(instance)),
            Err(error) => Some(error.to_string()),
        }
    };
    let named = [
        ("flow", &answers.flow),
        ("cut", &answers.cut),
        ("improved cut", &answers.improved),
        ("sparsest cut", &answers.sparsest),
        ("improved sparsest cut", &answers.sparser),
    ];
    let first = named
        .into_iter()
        .find_map(|(name, answer)| Some(format!("{name}: {}", fault(answer)?)));
    Topic::Certificates.unless("the witnesses verify", first)
}

/// The two sides of each program meet, and at the optimum of its arc form.
fn programs(answers: &Answers) -> Vec<Finding> {
    let topic = Topic::Programs;
    let meet = |name, answer: &Answer, [lower, upper]: [f64; 2]| {
        topic.within(
            name,
            upper * (1.0 - answer.gap.unwrap_or(0.0)),
            lower,
            FLOAT_ERROR,
        )
    };
    let flow = interval(&answers.flow);
    let [cut, concurrent] = [&answers.cut, &answers.sparsest].map(relaxation);
    let mut findings = vec![
        topic.at_most("(7) <= (8)", flow[0], flow[1]),
        meet("(8) <= (7), to the gap", &answers.flow, flow),
        meet("(1) <= its dual, to the gap", &answers.cut, cut),
    ];
    if has_demand(answers) {
        findings.push(meet(
            "(11) <= lambda, to the gap",
            &answers.sparsest,
            concurrent,
        ));
    }
    findings.extend(answers.arc_optima.iter().map(|&(program, optimum)| {
        let ends = match program {
            Program::Cut => cut,
            Program::Concurrent => concurrent,
            _ => flow,
        };
        topic.encloses(
            &format!("({}) = its arc form", u8::from(program)),
            ends,
            optimum,
            ARC_ERROR,
        )
    }));
    findings
}

fn optimum(answers: &Answers, optima: Option<&Optima>) -> Vec<Finding> {
    let topic = Topic::Optimum;
    let [bound, improved] = interval(&answers.improved);
    let [_, rounded] = interval(&answers.cut);
    let mut findings = vec![topic.at_most("improved cut <= cut", improved, rounded)];
    if let Some(&Optima { cut: optimum, .. }) = optima {
        let steps = [
            ("O1 <= optimum", relaxation(&answers.cut)[0], optimum),
            ("bound <= optimum", bound, optimum),
            ("optimum <= improved cut", optimum, improved),
            ("optimum <= cut", optimum, rounded),
        ];
        findings
            .extend(steps.map(|(name, left, right)| topic.within(name, left, right, FLOAT_ERROR)));
    }
    findings
}

/// The rounded cut against the sweep's own statement of each theorem.
fn guarantee(answers: &Answers) -> Vec<Finding> {
    let Some((scope, factor)) = factors::cut(&answers.active, answers.routes) else {
        return Vec::new();
    };
    let [[_, cut], [_, o1]] = [interval(&answers.cut), relaxation(&answers.cut)];
    let [flow, most_flow] = interval(&answers.flow);
    let stated = answers.cut.proven_factor.unwrap_or(f64::NAN);
    vec![
        Topic::Guarantee.encloses(
            "the stated factor is the theorem's",
            [factor; 2],
            stated,
            factors::ERROR,
        ),
        Topic::Guarantee.within("f/h <= cut", flow / answers.routes as f64, cut, FLOAT_ERROR),
        Topic::Guarantee.at_most("cut <= factor*f", cut, factor * most_flow),
        Topic::Guarantee.at_most(&format!("cut <= factor*O1, {scope}"), cut, factor * o1),
    ]
}

/// The steps of the cost proof, each for the rounding in which it is tighter.
fn invariants(answers: &Answers) -> Vec<Finding> {
    let topic = Topic::Invariants;
    let mut runs = answers.audits.iter().map(|(run, _)| &run.cut.edges);
    let invalid = runs.find(|cut| !brute::is_cut(&answers.active, answers.routes, cut));
    let fault = invalid.map(|cut| format!("a pair survives the loss of {cut:?}"));
    let mut findings = vec![topic.unless("each audited rounding is a cut", fault)];
    let steps = answers.audits.iter().flat_map(|(_, steps)| steps);
    for step in steps.clone() {
        if findings.iter().all(|finding| finding.name != step.name) {
            let alike = steps.clone().filter(|other| other.name == step.name);
            findings.extend(tightest(alike.map(|step| topic.recheck(step)), |finding| {
                finding
            }));
        }
    }
    findings
}

fn sparsest(answers: &Answers, optima: Option<&Optima>) -> Vec<Finding> {
    if !has_demand(answers) {
        return Vec::new();
    }
    let topic = Topic::Sparsest;
    let [[_, ratio], [lower, upper]] = [interval(&answers.sparsest), relaxation(&answers.sparsest)];
    let mut findings = vec![topic.at_most("lambda <= ratio", lower, ratio)];
    let [bound, improved] = interval(&answers.sparser);
    findings.push(topic.at_most("lambda <= ratio bound", lower, bound));
    findings.push(topic.at_most("ratio bound <= improved ratio", bound, improved));
    findings.push(topic.at_most("improved ratio <= ratio", improved, ratio));
    if let Some(least) = optima.and_then(|optima| optima.sparsest) {
        findings.push(topic.within("lambda <= least ratio", lower, least, FLOAT_ERROR));
        findings.push(topic.within("ratio bound <= least ratio", bound, least, FLOAT_ERROR));
        findings.push(topic.within("least ratio <= ratio", least, ratio, FLOAT_ERROR));
    }
    if let Some(most) = factors::sparsest(&answers.active, answers.routes) {
        let stated = answers.sparsest.proven_factor.unwrap_or(f64::NAN);
        findings.push(topic.within("stated factor <= Theorem 4's", stated, most, factors::ERROR));
        findings.push(topic.at_most("ratio <= factor*lambda", ratio, stated * upper));
    }
    findings
}

fn has_demand(answers: &Answers) -> bool {
    answers.active.pairs().iter().any(|pair| pair.demand > 0.0)
}
