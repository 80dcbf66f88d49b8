//! `cargo xtask experiment`: small studies, each a table under a snapshot test.
//!
//! A table holds only what is determined. The optimum of a program is, but its optimal lengths are
//! not, so optima come from `optimum` and whatever is rounded comes from the `Store`.

mod cut_over_flow;
mod excused;
mod multilevel_trace;
mod optimum;
mod price_of_protection;
mod rounding_ratio;
mod store;
mod theorem3_tightness;

use std::io::Write;

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser};
use rayon::prelude::*;

use crate::table::Table;
use store::Store;

struct Experiment {
    name: &'static str,
    title: &'static str,
    run: fn(&mut Store) -> Result<Table>,
}

static EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "theorem3-tightness",
        title: "The tightness of Theorem 3 on parallel edges",
        run: theorem3_tightness::run,
    },
    Experiment {
        name: "cut-over-flow",
        title: "Cut over flow as the number of pairs grows on a regular graph",
        run: cut_over_flow::run,
    },
    Experiment {
        name: "rounding-ratio",
        title: "The rounding's measured ratio against its proven factor",
        run: rounding_ratio::run,
    },
    Experiment {
        name: "price-of-protection",
        title: "The price of protection as the number of routes grows",
        run: price_of_protection::run,
    },
    Experiment {
        name: "multilevel-trace",
        title: "The balls of one multilevel run",
        run: multilevel_trace::run,
    },
];

/// Which experiment to run.
#[derive(Clone, Debug, clap::Args)]
pub struct Args {
    /// The experiment [default: all]
    #[arg(value_parser = names())]
    name: Option<String>,
    /// Solve for the lengths that the experiment rounds, and store them in the source tree
    #[arg(long)]
    store_lengths: bool,
}

fn names() -> PossibleValuesParser {
    let value =
        |experiment: &Experiment| PossibleValue::new(experiment.name).help(experiment.title);
    PossibleValuesParser::new(EXPERIMENTS.iter().map(value))
}

/// Writes the table of each chosen experiment to `out`.
///
/// # Errors
///
/// If the solver fails, stored lengths no longer fit their instance, or writing fails.
pub fn run(args: &Args, out: &mut impl Write) -> Result<()> {
    let sections: Vec<String> = EXPERIMENTS
        .par_iter()
        .filter(|experiment| {
            args.name
                .as_ref()
                .is_none_or(|name| name == experiment.name)
        })
        .map(|experiment| {
            let table = experiment.table(args.store_lengths)?;
            Ok(format!(
                "{}: {}\n\n{table}",
                experiment.name, experiment.title
            ))
        })
        .collect::<Result<_>>()?;
    Ok(out.write_all(sections.join("\n").as_bytes())?)
}

impl Experiment {
    fn table(&self, renew: bool) -> Result<Table> {
        let mut store = Store::open(self.name, renew)?;
        let table = (self.run)(&mut store).with_context(|| format!("in {}", self.name))?;
        store.close()?;
        Ok(table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_match_their_snapshots_and_the_docs() {
        let table = |experiment: &Experiment| {
            (
                experiment.name,
                experiment.table(false).unwrap().to_string(),
            )
        };
        let tables: Vec<_> = EXPERIMENTS.par_iter().map(table).collect();
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            for (name, table) in &tables {
                insta::assert_snapshot!(*name, table);
            }
        });
        crate::pages::assert_sections("docs/experiments.md", &tables);
    }
}
