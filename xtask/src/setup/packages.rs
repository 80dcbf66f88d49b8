//! The system's package manager, and the commands that make it install something.

use std::fmt;
use std::io::{self, IsTerminal};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use super::Need;
use super::detect::{on_path, output};

pub(super) struct Manager {
    program: &'static str,
    /// The arguments that fetch the list of packages, where installing does not.
    refresh: Option<&'static str>,
    install: &'static str,
    /// The package for each [`Need`], in the order of its variants.
    packages: [&'static str; 6],
}

const MANAGERS: [Manager; 6] = [
    Manager::DEBIAN,
    Manager {
        program: "dnf",
        refresh: None,
        install: "install -y",
        packages: [
            "cmake",
            "make",
            "gcc-c++",
            "clang-devel",
            "chromium",
            "python3",
        ],
    },
    Manager {
        program: "pacman",
        refresh: None,
        install: "-S --needed --noconfirm",
        packages: ["cmake", "make", "gcc", "clang", "chromium", "python"],
    },
    Manager {
        program: "zypper",
        refresh: None,
        install: "--non-interactive install",
        packages: [
            "cmake",
            "make",
            "gcc-c++",
            "clang-devel",
            "chromium",
            "python3",
        ],
    },
    Manager {
        program: "apk",
        refresh: None,
        install: "add --update-cache",
        packages: ["cmake", "make", "g++", "clang-dev", "chromium", "python3"],
    },
    Manager {
        program: "brew",
        refresh: None,
        install: "install",
        packages: ["cmake", "make", "gcc", "llvm", "google-chrome", "python"],
    },
];

impl Manager {
    pub(super) const DEBIAN: Self = Self {
        program: "apt-get",
        refresh: Some("update"),
        install: "install -y --no-install-recommends",
        packages: [
            "cmake",
            "make",
            "g++",
            "libclang-dev",
            "chromium",
            "python3-venv",
        ],
    };

    pub(super) fn find() -> Option<Self> {
        let mut managers = MANAGERS.into_iter();
        managers.find(|manager| on_path(manager.program).is_some())
    }

    pub(super) fn plan(&self, needs: &[Need]) -> Plan {
        let command = |arguments: &'static str| {
            let words = [self.program].into_iter().chain(arguments.split(' '));
            words.collect::<Vec<_>>()
        };
        let mut install = command(self.install);
        install.extend(needs.iter().map(|&need| self.packages[need as usize]));
        let is_root = output(Command::new("id").arg("-u")).is_some_and(|user| user == "0");
        Plan {
            refresh: self.refresh.map(command),
            install,
            // Homebrew refuses to run as root.
            needs_sudo: self.program != "brew" && !is_root,
        }
    }
}

/// The commands of one installation. It prints as a line for a shell.
pub(super) struct Plan {
    refresh: Option<Vec<&'static str>>,
    install: Vec<&'static str>,
    needs_sudo: bool,
}

impl Plan {
    pub(super) fn run(&self) -> Result<()> {
        if self.needs_sudo && on_path("sudo").is_none() {
            bail!("that takes root, and there is no sudo");
        }
        eprintln!("Installing with: {self}");
        if let Some(refresh) = &self.refresh {
            // One unreachable source fails the refresh, and need not fail the installation.
            self.execute(refresh)
                .unwrap_or_else(|error| eprintln!("warning: {error:#}"));
        }
        self.execute(&self.install)
    }

    fn execute(&self, words: &[&str]) -> Result<()> {
        let sudo: &[&str] = match (self.needs_sudo, io::stdin().is_terminal()) {
            (false, _) => &[],
            (true, true) => &["sudo"],
            // Nobody is there to type a password.
            (true, false) => &["sudo", "-n"],
        };
        let line = [sudo, words].concat();
        let status = Command::new(line[0])
            .args(&line[1..])
            .env("DEBIAN_FRONTEND", "noninteractive")
            .stdout(io::stderr())
            .status()
            .with_context(|| format!("cannot start {}", line[0]))?;
        ensure!(status.success(), "{} failed", words[0]);
        Ok(())
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sudo = if self.needs_sudo { "sudo " } else { "" };
        if let Some(refresh) = &self.refresh {
            write!(f, "{sudo}{} && ", refresh.join(" "))?;
        }
        write!(f, "{sudo}{}", self.install.join(" "))
    }
}
