//! The flags that every solving command has.

use multiroute_request::{Input, Question, Request};

use super::delivery::ResultOutput;
use crate::args::Solver;

#[derive(clap::Args)]
pub struct Common {
    #[command(flatten)]
    solver: Solver,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    pub output: ResultOutput,
}

impl Common {
    pub fn request(&self, question: Question) -> Request {
        let solver = &self.solver;
        Request {
            routes: solver.routes.count,
            time_limit: solver.limit.time_limit,
            strict: solver.strict,
            unsplit: solver.unsplit,
            gap: solver.gap,
            seed: solver.seed,
            lists_failures: self.output.has_failures(),
            ..Request::new(question, self.input.clone())
        }
    }
}
