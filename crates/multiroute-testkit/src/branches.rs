//! Which branches of the rounding algorithms a run took, read off its trace.

use std::collections::BTreeSet;

use multiroute_graph::{Ball, EdgeId, Extension, Instance, NodeId, Place, StandIn};

use crate::brute;

/// Every branch, with whether a run took it.
pub fn branches(instance: &Instance, routes: usize, trace: &[Ball]) -> Vec<(&'static str, bool)> {
    let mut found = ball_branches(instance, trace);
    found.extend(super_edge_branches(trace));
    found.extend(recursion_branches(instance, routes, trace));
    found
}

/// The names of the branches that a run took.
pub fn taken(instance: &Instance, routes: usize, trace: &[Ball]) -> BTreeSet<&'static str> {
    let branches = branches(instance, routes, trace).into_iter();
    branches
        .filter(|&(_, taken)| taken)
        .map(|(name, _)| name)
        .collect()
}

fn extensions(trace: &[Ball]) -> impl Iterator<Item = (&Ball, &Extension)> {
    trace
        .iter()
        .filter_map(|ball| Some((ball, ball.extension.as_ref()?)))
}

fn any_stand_in(trace: &[Ball], test: impl Fn(&StandIn) -> bool) -> bool {
    extensions(trace).any(|(_, extension)| extension.stand_ins.iter().any(&test))
}

fn ball_branches(instance: &Instance, trace: &[Ball]) -> Vec<(&'static str, bool)> {
    let any =
        |test: &dyn Fn(&Extension) -> bool| extensions(trace).any(|(_, extension)| test(extension));
    let is_terminal = |node: &NodeId| {
        instance
            .pairs()
            .iter()
            .any(|pair| pair.ends().contains(node))
    };
    let source_balls = || trace.iter().filter(|ball| ball.from_source);
    let disconnected = |ball: &Ball| {
        let plain = ball
            .extension
            .iter()
            .flat_map(|found| &found.stand_ins)
            .all(|found| found.place != Place::Inner);
        plain
            && reachable(instance, ball.centre, |node| ball.nodes.contains(&node)).len()
                < ball.nodes.len()
    };
    let holds_unreachable = |ball: &Ball| {
        let reached = reachable(instance, ball.centre, |_| true);
        ball.nodes.iter().any(|node| !reached.contains(node))
    };
    vec![
        ("ball", !trace.is_empty()),
        ("ball_around_t", trace.iter().any(|ball| !ball.from_source)),
        ("ball_around_s", source_balls().next().is_some()),
        ("s_ball_disconnected", source_balls().any(disconnected)),
        (
            "s_ball_holds_unreachable_nodes",
            source_balls().any(holds_unreachable),
        ),
        ("one_entry_node", any(&|found| found.entry_nodes.len() == 1)),
        (
            "terminal_is_entry_node",
            any(&|found| found.entry_nodes.iter().any(is_terminal)),
        ),
        (
            "entry_nodes_not_joined_in_ball",
            any(&|found| found.price.is_some() && found.distance.is_none()),
        ),
        (
            "extended_ball_mincut",
            any(&|found| found.price.is_some() && found.distance.is_some()),
        ),
        (
            "radius_blocked_by_protected_edge",
            any(&|found| found.blocked_width > 0.0),
        ),
    ]
}

fn super_edge_branches(trace: &[Ball]) -> Vec<(&'static str, bool)> {
    let any = |test: &dyn Fn(&StandIn) -> bool| {
        any_stand_in(trace, |found| found.level > 0 && test(found))
    };
    let exceeds_volume = |(ball, found): (&Ball, &Extension)| {
        let length = found
            .distance
            .filter(|&length| ball.level > 0 && length > 0.0);
        length.is_some_and(|length| {
            found
                .capacity
                .is_none_or(|capacity| capacity * length > 1.001 * found.volume)
        })
    };
    vec![
        (
            "super_edge_created",
            trace.iter().any(|ball| ball.level > 0),
        ),
        ("level_2", trace.iter().any(|ball| ball.level == 2)),
        ("level_exceeds_centres_inside", level_exceeds_centres(trace)),
        (
            "super_edge_inside_ball",
            any(&|found| found.place == Place::Inner),
        ),
        (
            "super_edge_as_entry_edge",
            any(&|found| found.place == Place::Kept),
        ),
        ("super_edge_cut", any(&|found| found.place == Place::Cut)),
        (
            "protected_super_edge_cut",
            any(&|found| found.place == Place::Cut && found.protected),
        ),
        ("super_edge_charged", any(&|found| found.charged)),
        (
            "super_edge_with_pairs_cut",
            any(&|found| found.place == Place::Cut && found.inner_pairs > 0),
        ),
        (
            "inner_instance_merged",
            any(&|found| found.place == Place::Inner && found.inner_pairs > 0),
        ),
        (
            "super_edge_with_pairs_kept_by_both_balls",
            any(&|found| found.place == Place::Kept && found.shared && found.inner_pairs > 0),
        ),
        (
            "super_edge_cx_exceeds_volume",
            extensions(trace).any(exceeds_volume),
        ),
    ]
}

fn recursion_branches(
    instance: &Instance,
    routes: usize,
    trace: &[Ball],
) -> Vec<(&'static str, bool)> {
    let any = |test: &dyn Fn(&Ball, &Extension) -> bool| {
        extensions(trace).any(|(ball, found)| test(ball, found))
    };
    let calls_at = |depth| {
        trace
            .iter()
            .any(|ball| !ball.closing && ball.inner_pairs > 0 && ball.depth + 1 == depth)
    };
    let levels = f64::from((instance.pairs().len() + 1).ilog2());
    let is_short = |detour: f64| detour <= 1.0 / (36.0 * levels * levels);
    let has_witness = |found: &Extension| found.detour.is_some_and(|detour| !is_short(detour));
    let tainted = |found: &Extension| found.stand_ins.iter().any(|found| found.tainted);
    let closing_cuts = trace
        .iter()
        .any(|ball| ball.closing && !ball.cut.is_empty());
    let before_closing: Vec<EdgeId> = trace
        .iter()
        .filter(|ball| !ball.closing)
        .flat_map(|ball| ball.cut.clone())
        .collect();
    vec![
        ("recursion_depth_1", calls_at(1)),
        ("recursion_depth_2", calls_at(2)),
        (
            "forbidden_edge_created",
            any(&|_, found| found.detour.is_some_and(is_short)),
        ),
        (
            "two_forbidden_edges",
            any(&|_, found| found.forbidden_edges == 2),
        ),
        (
            "forbidden_edge_in_ball_boundary",
            any_stand_in(trace, |found| {
                found.level == 0 && found.place == Place::Kept
            }),
        ),
        (
            "super_edge_holds_forbidden_edge",
            any(&|ball, found| ball.level > 0 && tainted(found)),
        ),
        (
            "mincut_avoiding_forbidden_edge",
            any(&|_, found| found.price.is_some() && found.distance.is_some() && tainted(found)),
        ),
        ("T_nonempty", any(&|_, found| has_witness(found))),
        (
            "T_pair_from_nested_call",
            any(&|ball, found| ball.depth > 0 && has_witness(found)),
        ),
        ("final_cut_nonempty", closing_cuts),
        (
            "final_cut_needed",
            closing_cuts && !brute::is_cut(instance, routes, &before_closing),
        ),
    ]
}

/// Whether a super edge of level ℓ holds fewer than 2^ℓ − 1 centres, which Lemma 6 as printed rules out.
fn level_exceeds_centres(trace: &[Ball]) -> bool {
    let mut centres: Vec<usize> = Vec::new();
    for ball in trace {
        let stand_ins = ball.extension.iter().flat_map(|found| &found.stand_ins);
        let held = stand_ins.filter(|found| found.level > 0 && found.place != Place::Cut);
        centres.push(1 + held.map(|found| centres[found.ball]).sum::<usize>());
    }
    trace
        .iter()
        .zip(centres)
        .any(|(ball, centres)| centres + 1 < 1 << ball.level)
}

/// The nodes that can be reached from `root` through allowed nodes.
fn reachable(
    instance: &Instance,
    root: NodeId,
    allowed: impl Fn(NodeId) -> bool,
) -> BTreeSet<NodeId> {
    let (mut reached, mut stack) = (BTreeSet::from([root]), vec![root]);
    while let Some(node) = stack.pop() {
        for edge in instance.edges() {
            for (tail, head) in [(edge.source, edge.target), (edge.target, edge.source)] {
                if tail == node && allowed(head) && reached.insert(head) {
                    stack.push(head);
                }
            }
        }
    }
    reached
}
