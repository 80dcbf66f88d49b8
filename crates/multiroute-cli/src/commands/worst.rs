//! `multiroute worst`: what may be lost, and how many losses to rank.

use multiroute::{Budget, Failures, Instance, Options};

use super::question::Question;
use super::solve::CutArgs;
use crate::args::values;

/// The sets that `--failures-csv` ranks without `--rank`.
const DEFAULT_RANK: usize = 10;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("limit").required(true))]
pub struct WorstArgs {
    /// Lose at most so many links
    #[arg(long, value_name = "K", group = "limit", allow_negative_numbers = true)]
    links: Option<u32>,

    /// Lose links of at most this total capacity
    #[arg(long, value_name = "B", group = "limit")]
    #[arg(value_parser = values::positive, allow_negative_numbers = true)]
    budget: Option<f64>,

    /// Let at most so many links, nodes or risk groups fail
    #[arg(long, value_name = "K", group = "limit", allow_negative_numbers = true)]
    failures: Option<u32>,

    /// What may fail, with commas [default: links, nodes with --disjoint nodes, and risks if there are any]
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["links", "budget"])]
    fail: Vec<Kind>,

    /// Also list the N worst sets of failures in which every member adds to the damage
    #[arg(long, value_name = "N", conflicts_with_all = ["links", "budget"])]
    #[arg(value_parser = clap::value_parser!(u32).range(1..), allow_negative_numbers = true)]
    rank: Option<u32>,

    #[command(flatten)]
    cut: CutArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    Links,
    Nodes,
    Risks,
}

impl WorstArgs {
    pub fn question(&self) -> Question<'_> {
        let question = Question::new(&self.cut.common, |instance, options| {
            multiroute::worst(instance, self.budget(instance), options)
        });
        let for_table = self
            .cut
            .common
            .output
            .has_failures()
            .then_some(DEFAULT_RANK);
        let rank = self.rank.map(|rank| rank as usize).or(for_table);
        let question = (self.cut.with_flags(question))
            .with_options(|options| rank.into_iter().fold(options, Options::with_rank));
        match self.failures {
            Some(_) => question.about_failures().without_capacities(),
            None => question,
        }
    }

    fn budget(&self, instance: &Instance) -> Budget {
        let failures = |count| match self.fail[..] {
            [] => Failures::under_rules(instance, count),
            _ => Failures::new(count)
                .with_links(self.fail.contains(&Kind::Links))
                .with_nodes(self.fail.contains(&Kind::Nodes))
                .with_risks(self.fail.contains(&Kind::Risks)),
        };
        (self.links.map(Budget::Links))
            .or(self.budget.map(Budget::Capacity))
            .or(self.failures.map(failures).map(Budget::Failures))
            .expect("one of the three flags is required")
    }
}
