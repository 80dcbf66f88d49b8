//! Why a request got no answer, and what to change.

use multiroute::graph::Rule;
use multiroute::lp;
use multiroute_io::internal::{Mention, Spell, Spelling};

/// What a front end says after a panic.
pub const BUG: &str = "internal error: this is a bug in multiroute, not a fault of the input";

/// Why a request got no answer.
#[derive(Debug)]
pub enum Error {
    /// The reader refused a file or a setting.
    Read(multiroute_io::Error),
    /// The question was refused, or the solver failed.
    Solve(multiroute::Error),
    /// The request itself is at fault: what is wrong, and what to do about it.
    Usage(String, &'static str),
}

impl From<multiroute_io::Error> for Error {
    fn from(error: multiroute_io::Error) -> Self {
        Self::Read(error)
    }
}

impl From<multiroute::Error> for Error {
    fn from(error: multiroute::Error) -> Self {
        Self::Solve(error)
    }
}

impl Error {
    /// Whether the request was at fault, and not the solver.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Solve(error) if !error.is_bad_input())
    }

    /// The message and its help, with the settings written this way.
    pub fn message(&self, spelling: Spelling) -> String {
        match self {
            Self::Read(error) => error.clone().spelled(spelling).to_string(),
            Self::Solve(error) => match help(error, spelling) {
                Some(help) => format!("{error}\nhelp: {help}"),
                None => error.to_string(),
            },
            Self::Usage(message, help) => format!("{message}\nhelp: {help}"),
        }
    }
}

fn help(error: &multiroute::Error, spelling: Spelling) -> Option<String> {
    use multiroute::Error;
    let with = |keyword, value| spelling(&Mention::new(keyword, &[value]));
    let the = |keyword| spelling(&Mention::new(keyword, &[]));
    Some(match error {
        Error::CutWithLimits(rule)
        | Error::Lp(lp::Error::Rule(rule @ (Rule::MaxHops | Rule::MaxMetric))) => {
            let keyword = match rule {
                Rule::MaxHops => "max_hops",
                _ => "max_metric",
            };
            let (limit, none) = (the(keyword), with(keyword, "none"));
            format!("leave {limit} out; {none} lifts a file's own limits")
        }
        Error::FailuresWithRisks => {
            let (one, none) = (with("routes", "1"), with("risks", "none"));
            format!("give {one}, or leave the groups out with {none}")
        }
        Error::NothingFails => format!("change {}, or give {}", the("fail"), the("risks")),
        Error::CutWithRisks | Error::Lp(lp::Error::Rule(_)) => {
            format!("{} leaves the groups out", with("risks", "none"))
        }
        Error::Unsplit => {
            let (unsplit, capped) = (the("unsplit"), the("capped"));
            format!("give {unsplit} to flow {capped} or to upgrade")
        }
        Error::NoUpgrade(_) => "offer modules for those links, or new links beside them".to_owned(),
        Error::Lp(lp::Error::NoRoom(_)) => {
            let (effort, time) = (the("effort"), the("time_limit"));
            format!("raise {effort} or {time}, or offer modules for more links")
        }
        Error::Lp(lp::Error::SpareModule) => {
            let (module, price) = (the("module"), the("price"));
            format!("leave {module} out, or give {price}, which takes their place")
        }
        _ => return None,
    })
}
