//! The Python tools, in a virtual environment of their own under `target/python`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use crate::cargo;
use crate::setup::Setup;

const PACKAGE: &str = "crates/multiroute-python";
const REQUIREMENTS: &str = "requirements-dev.txt";
const PIP_INSTALL: [&str; 4] = [
    "install",
    "--quiet",
    "--no-compile",
    "--disable-pip-version-check",
];

pub struct Tools {
    folder: PathBuf,
}

impl Tools {
    /// Makes the environment, unless it is there and has today's requirements.
    pub fn get(setup: &Setup) -> Result<Self> {
        let tools = Self {
            folder: cargo::target_folder()?.join("python"),
        };
        let wanted = fs::read_to_string(package().join(REQUIREMENTS))?;
        let stamp = tools.environment().join(REQUIREMENTS);
        if tools.python().is_file() && fs::read_to_string(&stamp).is_ok_and(|has| has == wanted) {
            return Ok(tools);
        }
        let mut venv = Command::new(setup.python()?);
        ensure!(
            setup.may_install(),
            "the tools in {PACKAGE}/{REQUIREMENTS} are missing, and --no-install was given"
        );
        let environment = tools.environment();
        eprintln!("Installing the Python tools in {}.", environment.display());
        succeed(venv.args(["-m", "venv", "--clear"]).arg(environment))
            .context("cannot make a virtual environment")?;
        let mut pip = tools.command("pip");
        succeed(pip.args(PIP_INSTALL).args(["--requirement", REQUIREMENTS]))
            .with_context(|| format!("cannot install the tools in {PACKAGE}/{REQUIREMENTS}"))?;
        fs::write(stamp, wanted)?;
        Ok(tools)
    }

    /// The same, but if they are missing under `--no-install`, only a warning that `work` is left out.
    pub fn unless_declined(setup: &Setup, work: &str) -> Result<Option<Self>> {
        match Self::get(setup) {
            Err(why_not) if !setup.may_install() => {
                eprintln!("warning: {work} did not run: {why_not:#}");
                Ok(None)
            }
            tools => tools.map(Some),
        }
    }

    /// Where the tools keep what they make.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Runs a module in the package's folder, and leaves no bytecode there.
    pub fn command(&self, module: &str) -> Command {
        let mut python = Command::new(self.python());
        python.env("PYTHONPYCACHEPREFIX", self.folder.join("bytecode"));
        python.current_dir(package()).args(["-m", module]);
        python
    }

    /// Puts a wheel into the environment, in place of any of the same version.
    pub fn install(&self, wheel: &Path) -> Result<()> {
        let mut pip = self.command("pip");
        pip.args(PIP_INSTALL);
        succeed(pip.args(["--force-reinstall", "--no-index"]).arg(wheel))
            .context("cannot install the wheel")
    }

    fn environment(&self) -> PathBuf {
        self.folder.join("venv")
    }

    fn python(&self) -> PathBuf {
        self.environment().join(match cfg!(windows) {
            true => "Scripts/python.exe",
            false => "bin/python",
        })
    }
}

fn package() -> PathBuf {
    cargo::root().join(PACKAGE)
}

/// Runs a command that says itself what went wrong.
pub fn succeed(command: &mut Command) -> Result<()> {
    ensure!(cargo::run(command)? == ExitCode::SUCCESS, "see above");
    Ok(())
}
