//! One command, from its arguments to its document.

use std::ffi::OsString;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use multiroute::graph::Progress;
use multiroute_io::Network;

use super::flags;
use super::pool::on_pool;
use crate::args::{TimeLimit, to_json};
use crate::cli::{Cli, Command};
use crate::commands::question::Question;
use crate::commands::{info, report, verify};
use crate::failure::{Failure, without_panic};
use crate::progress;

/// `info`, `verify` or a question, with its network read. Flags for output have no effect.
pub struct Call {
    cli: Cli,
    started: Instant,
    /// Empty for `verify`.
    network: Network,
}

/// What a command would print.
#[derive(Clone)]
pub struct Reply {
    /// With `--json`.
    pub document: String,
    /// Without it. For a result that `verify` refuses, this is the error.
    pub summary: String,
}

impl Call {
    /// Parses the arguments, which start with the command, and reads the network.
    pub fn read(arguments: Vec<OsString>) -> Result<Self, Failure> {
        let started = Instant::now();
        let cli = without_panic(|| flags::parse(arguments))?;
        let network = on_pool(cli.threads, || match &cli.command {
            Command::Info(args) => args.read(),
            Command::Verify(_) => Ok(multiroute::Instance::new().into()),
            command => {
                let network = question(command)?.read()?;
                network.require_pairs()?;
                Ok(network)
            }
        })?;
        Ok(Self {
            cli,
            started,
            network,
        })
    }

    /// The reader's guesses that change routes or capacities.
    pub fn warnings(&self) -> &[String] {
        &self.network.warnings
    }

    /// The position of the link that each row, edge or arc of the input became, if any.
    pub fn listed(&self) -> Vec<Option<usize>> {
        let listed = self.network.listed.iter();
        listed.map(|edge| edge.map(|edge| edge.index())).collect()
    }

    /// Runs the command until it ends or `cancel` is set. The summary calls the network `title`, and
    /// `show` gets each new line of progress.
    pub fn run(
        self,
        title: &str,
        cancel: Arc<AtomicBool>,
        show: impl Fn(String) + Send + Sync + 'static,
    ) -> Result<Reply, Failure> {
        let (command, started, network) = (self.cli.command, self.started, self.network);
        let show = move |now: &Progress| show(progress::describe(now.stage, now.value, now.bound));
        let control = |limit: &TimeLimit| {
            let control = limit.control(started);
            control.with_cancel(cancel).with_progress(show)
        };
        on_pool(self.cli.threads, || {
            let (document, summary) = match &command {
                Command::Info(args) => {
                    let info = args.count(&network, || control(&args.limit))?;
                    (to_json(&info)?, info::summary(title, &network, &info))
                }
                Command::Verify(args) => {
                    let (verdict, said) = verify::judge(args)?;
                    let said = said.unwrap_or_else(|refusal| refusal.to_string());
                    (to_json(&verdict)?, said)
                }
                command => {
                    let (question, warnings) = (question(command)?, network.warnings.clone());
                    let control = control(&question.args.solver.limit);
                    let result = question.answer(network, control)?;
                    let summary = report::summary(&result, title, &warnings, false);
                    (result.to_json(), summary)
                }
            };
            Ok(Reply { document, summary })
        })
    }
}

fn question(command: &Command) -> Result<Question<'_>, Failure> {
    let no_call = || Failure::Usage("this command runs only on the command line".to_owned());
    command.question().ok_or_else(no_call)
}
