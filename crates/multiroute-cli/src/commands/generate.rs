//! `multiroute generate`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use multiroute_io::generate::{Family, GenerateOptions, generate};

use super::convert::InstanceOutput;
use crate::failure::Failure;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The shape of the network
    #[arg(value_parser = family(), ignore_case = true)]
    family: Family,

    /// How many edges, nodes, rungs or leaves, as --help says for each family [default: small]
    #[arg(short = 'n', long, value_name = "N")]
    size: Option<usize>,

    /// How densely a regular, geometric or blobs network is joined
    #[arg(long, value_name = "D")]
    degree: Option<usize>,

    /// Make this many parallel links of each link [default: 1]
    #[arg(long, value_name = "C")]
    copies: Option<usize>,

    /// Draw this many pairs [default: 10, or for a star all pairs of leaves]
    #[arg(long, value_name = "K")]
    pairs: Option<usize>,

    /// Draw each capacity from the whole numbers 1 to this [default: 1]
    #[arg(long, value_name = "X")]
    max_capacity: Option<u32>,

    /// Draw each demand from the whole numbers 1 to this [default: 1]
    #[arg(long, value_name = "X")]
    max_demand: Option<u32>,

    /// Fix every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    output: InstanceOutput,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = args.output.check(&[])?;
    let options = GenerateOptions::new(args.family)
        .with_size(args.size)
        .with_degree(args.degree)
        .with_copies(args.copies)
        .with_pairs(args.pairs)
        .with_max_capacity(args.max_capacity)
        .with_max_demand(args.max_demand)
        .with_seed(args.seed);
    target.deliver(&generate(&options)?)
}

fn family() -> impl TypedValueParser<Value = Family> {
    let value = |&family: &Family| PossibleValue::new(family.name()).help(meaning(family));
    PossibleValuesParser::new(Family::ALL.iter().map(value)).try_map(|name| name.parse::<Family>())
}

fn meaning(family: Family) -> &'static str {
    match family {
        Family::Parallel => "Two nodes joined by N links",
        Family::Ring => "A cycle of N nodes",
        Family::Ladder => "Two paths joined by N rungs",
        Family::Grid => "A square grid of N by N nodes",
        Family::Star => "A hub with N leaves",
        Family::Regular => "A random graph of N nodes, each with D links",
        Family::Geometric => "N random points, each joined to its D nearest",
        Family::Blobs => "N nodes in nested cliques, joined by D links",
        _ => "",
    }
}
