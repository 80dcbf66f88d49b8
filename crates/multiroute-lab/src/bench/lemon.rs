//! Two routes for all pairs beside LEMON's Suurballe, and the start of the process.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use multiroute::Instance;

use super::cases::Cases;
use super::job::Question;
use super::sections::ours;
use super::targets::{Figures, command, run};

/// Each time is the median of so many runs, and the start's of as many as take about a second.
const RUNS: usize = 3;
const STARTS: usize = 301;

/// The routes of all pairs, with LEMON's time if that is installed.
pub(super) fn section(cases: &Cases) -> Result<String> {
    let (mut figures, peer) = (Figures::new(), compile(cases.scratch)?);
    for (case, most_mebibytes) in cases.all_pairs()? {
        let instance = case.read()?;
        let own = case.measure(Question::Routes, ours(0.0))?;
        if let Some((mebibytes, most)) = own.mebibytes.zip(most_mebibytes) {
            let pairs = format!("{} pairs", instance.pairs().len());
            figures.add(&case.name, "routes, MiB", pairs, [mebibytes, most]);
        }
        let seconds = median(RUNS, || {
            command(&["routes", "-q", "--all-pairs"], &case.network)
        })?;
        let what = "routes / LEMON";
        let Some(peer) = &peer else {
            let detail = format!("{seconds:.2} s, and LEMON is not installed");
            figures.0.row([&case.name, what, &detail, "-", "0.25", "-"]);
            continue;
        };
        let theirs = median(RUNS, || {
            let (pairs, total, seconds) = lemon(peer, &instance)?;
            ensure!(
                (own.pairs, own.optimum) == (Some(pairs), Some([total; 2])),
                "{}: we have {own:?}, and LEMON has {total} links for {pairs} pairs",
                case.name
            );
            Ok(seconds)
        })?;
        let detail = format!("{seconds:.2} s / {theirs:.2} s");
        figures.add(&case.name, what, detail, [seconds / theirs, 0.25]);
    }
    let start = 1e3 * median(STARTS, || run(["--version"]))?;
    figures.add(
        "",
        "start of the process, ms",
        "--version".into(),
        [start, 4.0],
    );
    Ok(format!("Two routes for all pairs\n\n{}", figures.0))
}

fn median(runs: usize, mut run: impl FnMut() -> Result<f64>) -> Result<f64> {
    let mut seconds = (0..runs).map(|_| run()).collect::<Result<Vec<f64>>>()?;
    seconds.sort_by(f64::total_cmp);
    Ok(seconds[runs / 2])
}

/// The peer's program, unless the C++ compiler or LEMON's headers are missing.
fn compile(folder: &Path) -> Result<Option<PathBuf>> {
    let (source, program) = (folder.join("lemon.cpp"), folder.join("lemon"));
    std::fs::write(&source, include_str!("lemon.cpp"))?;
    let mut compiler = Command::new(std::env::var_os("CXX").unwrap_or("c++".into()));
    compiler
        .args(["-O3", "-DNDEBUG", "-o"])
        .args([&program, &source]);
    let compiled = compiler
        .output()
        .is_ok_and(|output| output.status.success());
    Ok(compiled.then_some(program))
}

/// How many pairs have two routes by LEMON, how many links those have in all, and its seconds.
fn lemon(program: &Path, instance: &Instance) -> Result<(usize, f64, f64)> {
    let mut input = format!("{} {}\n", instance.nodes().len(), instance.edges().len());
    for edge in instance.edges() {
        input += &format!("{} {}\n", edge.source.index(), edge.target.index());
    }
    let mut peer = Command::new(program);
    let mut child = peer.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let pipe = child.stdin.take().context("LEMON's program takes no input");
    pipe?.write_all(input.as_bytes())?;
    serde_json::from_slice(&child.wait_with_output()?.stdout).context("LEMON's program failed")
}
