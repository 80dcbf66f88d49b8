//! Finds what the machine lacks, says so, and installs it.

mod detect;
mod packages;

use std::env;
use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};

use crate::cargo;
use packages::Manager;

/// Names the browser for the tests.
pub const BROWSER: &str = "MULTIROUTE_BROWSER";

/// Names the Python that builds and tests the package.
const PYTHON: &str = "MULTIROUTE_PYTHON";

/// Something that comes from the system and not from cargo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Need {
    Cmake,
    Make,
    Compiler,
    Libclang,
    Browser,
    Python,
}

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cmake => "cmake",
            Self::Make => "make",
            Self::Compiler => "a C++ compiler",
            Self::Libclang => "libclang",
            Self::Browser => "Chromium or Chrome",
            Self::Python => "Python 3.10 or later with venv",
        })
    }
}

pub struct Setup {
    may_install: bool,
}

impl Setup {
    pub fn new(may_install: bool) -> Self {
        Self { may_install }
    }

    pub fn may_install(&self) -> bool {
        self.may_install
    }

    /// Sees to it that HiGHS can be compiled.
    pub fn build_tools(&self) -> Result<()> {
        let missing = detect::missing_build_tools();
        if missing.is_empty() {
            return Ok(());
        }
        eprintln!("Missing, to compile the HiGHS solver: {}.", list(&missing));
        match self.install(&missing) {
            Ok(()) => eprintln!("Installed. Compiling HiGHS takes several minutes, once."),
            Err(why_not) if !self.may_install => eprintln!("warning: {why_not}"),
            Err(why_not) => bail!(
                "{why_not}\nIf you have all of it already, put --no-install after `cargo xtask`."
            ),
        }
        Ok(())
    }

    /// Sees to it that `cargo semver-checks` runs.
    pub fn semver_checks(&self) -> Result<()> {
        let version = cargo::command("semver-checks").arg("--version").output();
        if version.is_ok_and(|output| output.status.success()) {
            return Ok(());
        }
        let arguments = ["--locked", "cargo-semver-checks"];
        let remedy = format!("run: cargo install {}", arguments.join(" "));
        ensure!(self.may_install, "cargo-semver-checks is missing; {remedy}");
        eprintln!("Missing: cargo-semver-checks. Compiling it takes several minutes, once.");
        let code = cargo::run(cargo::command("install").args(arguments))?;
        ensure!(
            code == ExitCode::SUCCESS,
            "cannot install cargo-semver-checks; {remedy}"
        );
        Ok(())
    }

    /// A browser that starts.
    pub fn browser(&self) -> Result<PathBuf> {
        if let Some(chosen) = env::var_os(BROWSER).map(PathBuf::from) {
            if !detect::starts(&chosen) {
                bail!("{BROWSER} is {}, which does not start", chosen.display());
            }
            return Ok(chosen);
        }
        if let Some(found) = detect::browser() {
            return Ok(found);
        }
        eprintln!("Missing, to test the HTML reports: {}.", Need::Browser);
        self.install(&[Need::Browser])?;
        detect::browser().with_context(|| {
            format!("the installed browser does not start; name one that does in {BROWSER}")
        })
    }

    /// A Python that is new enough, and can make a virtual environment with pip in it.
    pub fn python(&self) -> Result<PathBuf> {
        if let Some(chosen) = env::var_os(PYTHON).map(PathBuf::from) {
            if !detect::is_fit_python(&chosen) {
                bail!(
                    "{PYTHON} is {}, which is not {}",
                    chosen.display(),
                    Need::Python
                );
            }
            return Ok(chosen);
        }
        if let Some(found) = detect::python() {
            return Ok(found);
        }
        eprintln!("Missing, for the Python package: {}.", Need::Python);
        self.install(&[Need::Python])?;
        detect::python()
            .with_context(|| format!("there is still no {}; name one in {PYTHON}", Need::Python))
    }

    /// On failure, the error holds the command that the user can run.
    fn install(&self, needs: &[Need]) -> Result<()> {
        let Some(manager) = Manager::find() else {
            bail!(
                "no known package manager was found. Install {}; on Debian that is:\n\n    {}\n",
                list(needs),
                Manager::DEBIAN.plan(needs)
            );
        };
        let plan = manager.plan(needs);
        let installed = match self.may_install {
            true => plan.run(),
            false => Err(anyhow::anyhow!("--no-install was given")),
        };
        installed.or_else(|cause| {
            let needs = list(needs);
            bail!("did not install {needs}: {cause:#}. To do so, run:\n\n    {plan}\n")
        })
    }
}

fn list(needs: &[Need]) -> String {
    let names: Vec<String> = needs.iter().map(Need::to_string).collect();
    names.join(", ")
}
