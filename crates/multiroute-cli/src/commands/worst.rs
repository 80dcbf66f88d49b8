//! `multiroute worst`: what may be lost, and how many losses to rank.

use multiroute_request::{Kind, Question, Request, values};

use super::solve::CutArgs;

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
    pub cut: CutArgs,
}

impl WorstArgs {
    pub fn request(&self) -> Request {
        Request {
            links: self.links,
            budget: self.budget,
            failures: self.failures,
            fail: self.fail.clone(),
            rank: self.rank.map(|rank| rank as usize),
            ..self.cut.request(Question::Worst)
        }
    }
}
