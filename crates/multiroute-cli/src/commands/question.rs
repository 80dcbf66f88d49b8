//! What a command line asks about a network, apart from where the answer goes.

use std::path::Path;

use multiroute::{Control, Error, Instance, Options};
use multiroute_io::{Network, Outcome, ResultFile};

use super::delivery::ResultOutput;
use crate::args::{Input, Prices, Solver};
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Common {
    #[command(flatten)]
    pub solver: Solver,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub output: ResultOutput,
}

type Solve<'a> = Box<dyn Fn(&Instance, &Options) -> Result<Outcome, Error> + 'a>;

/// The flags of a question, and the call that answers it.
pub struct Question<'a> {
    pub args: &'a Common,
    pub options: Options,
    pub is_about_failures: bool,
    needs_capacities: bool,
    /// Those of an upgrade.
    pub prices: Option<&'a Prices>,
    solve: Solve<'a>,
}

impl<'a> Question<'a> {
    pub fn new<T: Into<Outcome>>(
        args: &'a Common,
        solve: impl Fn(&Instance, &Options) -> Result<T, Error> + 'a,
    ) -> Self {
        Self {
            args,
            options: args.solver.options(),
            is_about_failures: false,
            needs_capacities: true,
            prices: None,
            solve: Box::new(move |instance, options| solve(instance, options).map(T::into)),
        }
    }

    pub fn with_options(self, change: impl FnOnce(Options) -> Options) -> Self {
        let options = change(self.options);
        Self { options, ..self }
    }

    /// For a question that a blank or infinite capacity does not stop.
    pub fn without_capacities(self) -> Self {
        Self {
            needs_capacities: false,
            ..self
        }
    }

    /// The files that are read.
    pub fn inputs(&self) -> Vec<&'a Path> {
        let own = self.prices.and_then(Prices::path);
        self.args.input.paths().into_iter().chain(own).collect()
    }

    /// For the one question that has a table of failures.
    pub fn about_failures(self) -> Self {
        Self {
            is_about_failures: true,
            ..self
        }
    }

    pub fn read(&self) -> Result<Network, Failure> {
        let Common { solver, input, .. } = self.args;
        let more = self.prices.and_then(Prices::path);
        input.read_as(solver.routes.count, more, |options| {
            let options = options
                .with_optional_capacity(!self.needs_capacities)
                .with_separate_demands(solver.unsplit);
            (self.prices.iter()).fold(options, |options, prices| prices.apply(options))
        })
    }

    pub fn answer(self, network: Network, control: Control) -> Result<ResultFile, Failure> {
        let outcome = (self.solve)(&network.instance, &self.options.with_control(control))?;
        let mut result = ResultFile::new(network.instance, outcome);
        result.notes = network.notes;
        Ok(result)
    }
}
