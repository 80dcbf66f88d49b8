//! The summary of either kind of result.

use multiroute_graph::Instance;

use super::context::{Context, Spell};
use super::{answer, duality};
use crate::Names;
use crate::findings::Subject;

/// The summary of a result, with the reader's warnings. It fits a screen unless `all` asks for every link
/// and pair.
pub fn summary(
    instance: &Instance,
    subject: Subject,
    title: &str,
    warnings: &[String],
    all: bool,
    spell: Spell,
) -> String {
    let context = Context {
        instance,
        names: Names::new(instance),
        title,
        warnings,
        all,
        spell,
    };
    match subject {
        Subject::Single(found) => answer::answer(&context, found),
        Subject::Both(both) => duality::duality(&context, both),
    }
}

#[cfg(test)]
mod tests {
    use multiroute_graph::{Answer, Duality, Problem};

    use super::*;

    #[test]
    fn a_failure_of_the_solver_is_noted() {
        let mut failed = Answer::new(Problem::Cut, 2);
        failed.solver_failure = Some("status Unknown".to_owned());
        let both = Duality::new(Answer::new(Problem::Flow, 2), failed.clone(), Vec::new());
        for subject in [Subject::Single(&failed), Subject::Both(&both)] {
            let spell = |keyword: &str, _: &[&str]| keyword.to_owned();
            let summary = summary(&Instance::new(), subject, "net", &[], false, &spell);
            assert!(summary.contains("HiGHS gave up") && summary.contains("Unknown"));
        }
    }
}
