//! One pair's flows and cuts, beside an ordinary maximum flow of scipy or petgraph.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use multiroute::graph::Direction;
use multiroute::{Instance, Options, Status};
use multiroute_testkit::{hard, random};
use petgraph::graph::{DiGraph, NodeIndex};

use super::cases::Cases;
use super::job::{Question, Solver};
use crate::table::{Table, six_digits};

/// Reads the ends and the arcs, and prints the maximum flow and the seconds that it alone took.
const SCIPY: &str = "
import json, sys, time
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_flow
nodes, (source, target), arcs = json.load(sys.stdin)
tails, heads, capacities = zip(*arcs)
graph = csr_matrix((capacities, (tails, heads)), shape=(nodes, nodes), dtype='int32')
started = time.perf_counter()
value = maximum_flow(graph, source, target).flow_value
print(json.dumps([int(value), time.perf_counter() - started]))
";
/// Capacities are multiplied by this, since the peers take whole numbers.
const SCALE: f64 = 2.0;

/// What a row is to achieve, besides a bound that meets its value.
#[derive(Clone, Copy)]
enum Target {
    /// At most so many times the peer's time.
    Ratio(f64),
    /// That, and at most so many times the memory of the bundles.
    Witness(f64, f64),
    Proven,
}

/// Two networks that are hard for maximum flows, and cuts that program (1) does not prove.
pub(super) fn section(cases: &Cases) -> Result<String> {
    let grid = hard::uneven_grid(&mut random::rng(0), [100, 30]);
    let gates = hard::gates(&mut random::rng(0), 100, 3);
    let (flow, cut) = (Question::Flow, Question::Cut);
    let lean = Target::Witness(3.0, 1.5);
    let rows = [
        ("comb", hard::comb(4000), 1, flow, Target::Ratio(3.0)),
        ("two-modules", hard::two_modules(4102), 2, flow, lean),
        ("two-gates", hard::two_gates(100), 2, cut, Target::Proven),
        ("uneven-grid", grid, 2, cut, Target::Proven),
        ("gates", gates, 3, cut, Target::Proven),
    ];
    let columns =
        "instance,edges,h,question,lower,upper,s,MiB,bundles MiB,peer,peer s,ratio,target,met";
    let mut table = Table::new(columns.split(','));
    for (name, instance, routes, question, target) in rows {
        let (gap, threads) = (Status::OPTIMAL_GAP, 2);
        let case = cases.saved(name.to_owned(), &instance, routes)?;
        let own = case.measure(question, Solver::Ours { gap, threads })?;
        let [lower, upper] = own.optimum.context("there is no answer")?;
        let (peer, plain, seconds) = peer(&instance);
        ensure!(
            lower <= plain && (routes > 1 || plain <= upper),
            "{name}: we have {lower} to {upper}, and {peer} has a maximum flow of {plain}"
        );
        let witness = matches!(target, Target::Witness(..)).then(|| bundle_size(&instance, routes));
        let (witness, ratio) = (witness.transpose()?, own.seconds / seconds);
        let (target, met) = match target {
            Target::Ratio(most) => (format!("proven, ratio {most}"), ratio <= most),
            Target::Witness(most, times) => (
                format!("proven, ratio {most}, {times} × bundles"),
                ratio <= most && own.mebibytes <= witness.map(|size| times * size),
            ),
            Target::Proven => ("proven".to_owned(), true),
        };
        let size = |size: Option<f64>| size.map_or("-".to_owned(), |size| format!("{size:.0}"));
        table.row([
            name.to_owned(),
            own.edges.to_string(),
            routes.to_string(),
            question.to_string(),
            six_digits(lower),
            six_digits(upper),
            format!("{:.3}", own.seconds),
            size(own.mebibytes),
            size(witness),
            peer.to_owned(),
            format!("{seconds:.3}"),
            format!("{ratio:.2}"),
            target,
            if met && lower == upper { "yes" } else { "no" }.to_owned(),
        ]);
    }
    Ok(format!(
        "One pair\n\n{table}\nOur time includes reading, the witnesses and their check. The peer's is one ordinary maximum flow.\n"
    ))
}

/// The mebibytes that the edges of the flow's bundles take.
fn bundle_size(instance: &Instance, routes: usize) -> Result<f64> {
    let bundles = multiroute::flow(instance, &Options::new(routes))?.bundles;
    let paths = bundles.iter().flat_map(|bundle| &bundle.paths);
    Ok(paths.map(|path| size_of_val(&path[..])).sum::<usize>() as f64 / f64::from(1 << 20))
}

/// The peer's name, its maximum flow and its seconds: scipy's if that is installed.
fn peer(instance: &Instance) -> (&'static str, f64, f64) {
    let mut arcs = Vec::new();
    for edge in instance.edges() {
        let [u, v] = [edge.source, edge.target].map(|end| end.index() as u32);
        let capacity = (edge.capacity * SCALE) as u64;
        arcs.push((u, v, capacity));
        arcs.extend((edge.direction != Direction::OneWay).then_some((v, u, capacity)));
    }
    let ends = instance.pairs()[0].ends().map(|end| end.index());
    if let Some((value, seconds)) = scipy(instance.nodes().len(), ends, &arcs) {
        return ("scipy", value / SCALE, seconds);
    }
    let graph = DiGraph::<(), u64>::from_edges(&arcs);
    let ([source, target], started) = (ends.map(NodeIndex::new), Instant::now());
    let (value, _) = petgraph::algo::dinics(&graph, source, target);
    let seconds = started.elapsed().as_secs_f64();
    ("petgraph", value as f64 / SCALE, seconds)
}

fn scipy(nodes: usize, ends: [usize; 2], arcs: &[(u32, u32, u64)]) -> Option<(f64, f64)> {
    let input = serde_json::to_vec(&(nodes, ends, arcs)).ok()?;
    let mut child = Command::new("python3")
        .args(["-c", SCIPY])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let written = child.stdin.take().map(|mut pipe| pipe.write_all(&input));
    let output = child.wait_with_output().ok()?;
    written?.ok()?;
    serde_json::from_slice(&output.stdout).ok()
}
