//! What people read on standard output.

mod answer;
mod duality;
mod info;
mod links;
mod page;
mod plan;
mod verdict;

use multiroute::Instance;
use multiroute_io::{Outcome, ResultFile};
use multiroute_report::{Names, number};

pub use info::info;
pub use verdict::verdict;

/// What a summary knows besides the answer.
struct Context<'a> {
    instance: &'a Instance,
    names: Names<'a>,
    title: &'a str,
    /// The reader's guesses that change routes or capacities.
    warnings: &'a [String],
    /// Whether lists and figures are given in full.
    all: bool,
}

impl Context<'_> {
    /// How many items of a list to show, if there is room for `most`. One alone is never left out.
    fn shown(&self, items: usize, most: usize) -> usize {
        match self.all || items <= most + 1 {
            true => items,
            false => most,
        }
    }
}

/// The summary of a result. It fits a screen unless `all` asks for every link and pair.
pub fn result(result: &ResultFile, title: &str, warnings: &[String], all: bool) -> String {
    let context = Context {
        instance: &result.instance,
        names: Names::new(&result.instance),
        title,
        warnings,
        all,
    };
    match &result.outcome {
        Outcome::Answer(found) => answer::answer(&context, found),
        Outcome::Duality(both) => duality::duality(&context, both),
        _ => unreachable!("this program knows every kind of result that it reads"),
    }
}

/// The end of a shortened list.
fn more(left_out: usize) -> String {
    format!("and {} more (--all lists them)", number(left_out as f64))
}

#[cfg(test)]
mod tests {
    use multiroute::graph::Problem;
    use multiroute::{Answer, Duality};

    use super::*;

    #[test]
    fn a_failure_of_the_solver_is_noted() {
        let mut failed = Answer::new(Problem::Cut, 2);
        failed.solver_failure = Some("status Unknown".to_owned());
        let both = Duality::new(Answer::new(Problem::Flow, 2), failed.clone(), Vec::new());
        for outcome in [Outcome::from(failed), both.into()] {
            let summary = result(
                &ResultFile::new(Instance::new(), outcome),
                "net",
                &[],
                false,
            );
            assert!(summary.contains("HiGHS gave up") && summary.contains("Unknown"));
        }
    }
}
