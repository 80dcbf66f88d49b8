//! `cargo xtask test`: every test of the workspace, those in a browser included.

use std::env;
use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;

use crate::cargo;
use crate::setup::{BROWSER, Setup};

/// Makes the browser tests fail where they would be skipped.
const REQUIRE_BROWSER: &str = "MULTIROUTE_REQUIRE_BROWSER";

#[derive(clap::Args)]
pub struct Args {
    /// Arguments for cargo test, such as part of a test's name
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

pub fn run(setup: &Setup, args: &Args) -> Result<ExitCode> {
    setup.build_tools()?;
    let mut tests = cargo::on_workspace("test");
    let arguments = args.typed();
    tests.arg("--no-fail-fast").args(&arguments);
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
