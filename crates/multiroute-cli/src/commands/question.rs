//! What a command line asks about a network, apart from where the answer goes.

use multiroute::{Control, Error, Instance, Options};
use multiroute_io::{Network, Outcome, ResultFile};

use super::delivery::ResultOutput;
use crate::args::{Input, Solver};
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
    needs_capacities: bool,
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
            needs_capacities: true,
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

    pub fn read(&self) -> Result<Network, Failure> {
        let (input, routes) = (&self.args.input, self.args.solver.routes.count);
        if self.needs_capacities {
            input.read_for(routes)
        } else {
            input.read_without_capacities(routes)
        }
    }

    pub fn answer(self, network: Network, control: Control) -> Result<ResultFile, Failure> {
        let outcome = (self.solve)(&network.instance, &self.options.with_control(control))?;
        let mut result = ResultFile::new(network.instance, outcome);
        result.notes = network.notes;
        Ok(result)
    }
}
