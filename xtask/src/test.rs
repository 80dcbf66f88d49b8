//! `cargo xtask test`: every test of the workspace, those in a browser and in Python included.

use std::env;
use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;

use crate::python::Tools;
use crate::setup::{BROWSER, Setup};
use crate::{cargo, wheel};

/// Makes the browser tests fail where they would be skipped.
const REQUIRE_BROWSER: &str = "MULTIROUTE_REQUIRE_BROWSER";

#[derive(clap::Args)]
pub struct Args {
    /// Arguments for the test runner, such as part of a test's name
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

impl Args {
    /// The arguments as they were typed. The parser drops a `--` that comes first.
    fn typed(&self) -> Vec<OsString> {
        let before = env::args_os().nth_back(self.arguments.len());
        let dashes = before.filter(|argument| argument == "--");
        dashes.into_iter().chain(self.arguments.clone()).collect()
    }
}

/// Runs the tests in Python even after one in Rust has failed. Arguments pick among the latter.
pub fn run(setup: &Setup, args: &Args) -> Result<ExitCode> {
    setup.build_tools()?;
    let arguments = args.typed();
    let code = in_rust(setup, &arguments)?;
    if !arguments.is_empty() {
        return Ok(code);
    }
    let Some(tools) = Tools::unless_declined(setup, "the tests in Python")? else {
        return Ok(code);
    };
    let python = in_python(&tools, &[])?;
    Ok(if code == ExitCode::SUCCESS {
        python
    } else {
        code
    })
}

pub fn run_python(setup: &Setup, args: &Args) -> Result<ExitCode> {
    setup.build_tools()?;
    in_python(&Tools::get(setup)?, &args.arguments)
}

/// Tests the wheel as a user would get it, not the sources.
fn in_python(tools: &Tools, arguments: &[OsString]) -> Result<ExitCode> {
    let wheel = wheel::build(tools)?;
    tools.install(&wheel)?;
    let mut pytest = tools.command("pytest");
    pytest
        .args(["-q", "-p", "no:cacheprovider"])
        .args(arguments);
    cargo::run(pytest.env("MULTIROUTE_WHEEL", wheel))
}

fn in_rust(setup: &Setup, arguments: &[OsString]) -> Result<ExitCode> {
    let mut tests = cargo::on_workspace("test");
    tests.arg("--no-fail-fast").args(arguments);
    let why_not = match setup.browser() {
        Ok(browser) => return cargo::run(tests.env(BROWSER, browser).env(REQUIRE_BROWSER, "1")),
        Err(why_not) => why_not,
    };

    if !arguments.iter().any(|argument| argument == "--") {
        tests.arg("--");
    }
    let code = cargo::run(tests.args(["--skip", "browser::"]))?;
    if env::var_os(REQUIRE_BROWSER).is_some() {
        return Err(why_not.context("the browser tests are required, and did not run"));
    }
    eprintln!("warning: the browser tests did not run: {why_not:#}");
    Ok(code)
}
