//! `cargo xtask demo`: the main job on the demo network.

use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::Result;

use crate::cargo;
use crate::setup::Setup;

const NETWORK: &str = "fixtures/demo.json";

pub fn run(setup: &Setup) -> Result<ExitCode> {
    setup.build_tools()?;
    let root = cargo::root();
    let binary = cargo::build("multiroute")?;
    let short = |path: &Path| path.strip_prefix(&root).unwrap_or(path).to_owned();
    let report = short(&binary.with_file_name("demo.html"));

    let (program, page) = (short(&binary), report.display());
    eprintln!("\n$ {} cut {NETWORK} --report {page}", program.display());
    let mut multiroute = Command::new(&binary);
    multiroute.args(["cut", NETWORK, "--report"]).arg(&report);
    cargo::run(multiroute.current_dir(&root))
}
