//! Values that were derived without a solver, stored in an instance's file under `known`.

use std::path::Path;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::answers::{Answers, Optima, interval, relaxation};
use super::finding::{FLOAT_ERROR, Finding, Topic};

/// What is known at one number of routes.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Known {
    pub(super) routes: usize,
    pub(super) set_aside: Option<u32>,
    pub(super) flow: Option<f64>,
    pub(super) o1: Option<f64>,
    pub(super) cut: Option<f64>,
    pub(super) concurrent: Option<f64>,
    pub(super) sparsest: Option<f64>,
}

/// The known values in a file. There are none unless it is plain JSON with that field.
pub(super) fn read(path: &Path) -> Result<Vec<Known>> {
    #[derive(Deserialize)]
    struct File {
        known: serde_json::Value,
    }
    match serde_json::from_slice::<File>(&std::fs::read(path)?) {
        Ok(file) => serde_json::from_value(file.known).context("its known values are malformed"),
        Err(_) => Ok(Vec::new()),
    }
}

impl Known {
    /// Each value lies in the interval that the solver certified, and equals brute force if that ran.
    pub(super) fn check(&self, answers: &Answers, optima: Option<&Optima>) -> Vec<Finding> {
        let exactly = |optimum: Option<f64>| optimum.map(|optimum| [optimum; 2]);
        let cut = exactly(optima.map(|optima| optima.cut));
        let sparsest = exactly(optima.and_then(|optima| optima.sparsest));
        let set_aside = [answers.flow.set_aside.len() as f64; 2];
        [
            (
                "known number set aside",
                self.set_aside.map(f64::from),
                set_aside,
            ),
            ("known f", self.flow, interval(&answers.flow)),
            ("known O1", self.o1, relaxation(&answers.cut)),
            (
                "known optimum",
                self.cut,
                cut.unwrap_or(interval(&answers.improved)),
            ),
            (
                "known lambda",
                self.concurrent,
                relaxation(&answers.sparsest),
            ),
            (
                "known least ratio",
                self.sparsest,
                sparsest.unwrap_or(interval(&answers.sparsest)),
            ),
        ]
        .into_iter()
        .filter_map(|(name, value, ends)| {
            Some(Topic::Known.encloses(name, ends, value?, FLOAT_ERROR))
        })
        .collect()
    }
}
