//! Optimal lengths of program (1), kept in the source tree.
//!
//! A program has many optimal solutions, and which one comes back changes with the solver and the
//! platform. Rounding stored lengths makes a snapshot depend on the rounding alone.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use multiroute::rounding::Fractional;
use multiroute::{Instance, Program};

use super::excused::{UNIT, determined};
use super::optimum::solve;

/// How far the cost of stored lengths may be from the optimum, relatively.
const DRIFT: f64 = 1e-5;

/// One experiment's lengths, by a name for each instance.
pub(super) struct Store {
    path: PathBuf,
    renew: bool,
    lengths: BTreeMap<String, Vec<f64>>,
}

impl Store {
    /// With `renew`, lengths come from the solver and [`Store::close`] saves them.
    pub(super) fn open(experiment: &str, renew: bool) -> Result<Self> {
        let folder = crate::workspace().join("crates/multiroute-lab/src/experiment/data");
        let path = folder.join(format!("{experiment}-lengths.json"));
        let mut lengths = BTreeMap::new();
        if path.exists() && !renew {
            let read = || -> Result<_> { Ok(serde_json::from_slice(&fs::read(&path)?)?) };
            lengths = read().with_context(|| format!("cannot read {}", path.display()))?;
        }
        Ok(Self {
            path,
            renew,
            lengths,
        })
    }

    /// O1, and the stored lengths once they are confirmed to be feasible and optimal.
    pub(super) fn optimal<'a>(
        &mut self,
        name: &str,
        instance: &'a Instance,
        routes: usize,
    ) -> Result<(f64, Fractional<'a>)> {
        let key = format!("{name}, h = {routes}");
        let answer = solve(instance, Program::Cut, routes)?;
        let optimum = answer.value.context("program (1) has no value")?;
        if self.renew {
            let rounded = answer.lengths.iter().map(|length| rounded_up(*length));
            self.lengths.insert(key.clone(), rounded.collect());
        }
        let confirm = || {
            let lengths = self.lengths.get(&key).context("there are none")?;
            let fractional = determined(instance, routes, lengths)?;
            let cost = fractional.cost();
            ensure!(
                (cost - optimum).abs() <= DRIFT * optimum,
                "they cost {cost}, not {optimum}"
            );
            Ok((optimum, fractional))
        };
        confirm().with_context(|| format!("the lengths for \"{key}\" need --store-lengths"))
    }

    pub(super) fn close(self) -> Result<()> {
        if self.renew && !self.lengths.is_empty() {
            let line = |(key, lengths): (&String, &Vec<f64>)| {
                let numbers: Vec<String> = lengths.iter().map(f64::to_string).collect();
                format!(
                    "  {}: [{}]",
                    serde_json::Value::from(key.as_str()),
                    numbers.join(",")
                )
            };
            let lines: Vec<String> = self.lengths.iter().map(line).collect();
            multiroute_io::write_file(&self.path, format!("{{\n{}\n}}\n", lines.join(",\n")))?;
        }
        Ok(())
    }
}

/// Up, so that the lengths stay feasible, unless the excess is only the solver's noise.
fn rounded_up(length: f64) -> f64 {
    (length * UNIT - 1e-3).ceil().abs() / UNIT
}

#[cfg(test)]
mod tests {
    use multiroute_testkit::random::build;

    use super::*;

    #[test]
    fn lengths_that_are_absent_infeasible_or_dear_are_refused() {
        let instance = build(2, &[(0, 1, 1.0), (0, 1, 2.0)], &[(0, 1, 1.0)]);
        let mut store = Store::open("unknown", false).unwrap();
        assert!(store.optimal("two", &instance, 2).is_err());
        for (lengths, fit) in [([1.0, 0.0], true), ([0.0, 0.5], false), ([0.0, 1.0], false)] {
            store.lengths.insert("two, h = 2".into(), lengths.to_vec());
            assert_eq!(
                store.optimal("two", &instance, 2).is_ok(),
                fit,
                "{lengths:?}"
            );
        }
    }
}
