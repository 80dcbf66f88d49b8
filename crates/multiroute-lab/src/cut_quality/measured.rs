//! One cut with what it cost.

use std::time::Instant;

use anyhow::{Context, Result};
use multiroute::graph::PairId;
use multiroute::{Answer, Instance, Options};

use crate::usage::{peak_mebibytes, processor_seconds, reset_peak};

pub(super) struct Measured {
    pub(super) answer: Answer,
    pub(super) cut: f64,
    pub(super) bound: f64,
    pub(super) seconds: f64,
    /// Over all threads. Other programs on the machine do not inflate it.
    processor_seconds: Option<f64>,
    pub(super) peak_mebibytes: Option<f64>,
}

impl Measured {
    /// The time includes the check of the answer.
    pub(super) fn cut(name: &str, instance: &Instance, options: &Options) -> Result<Self> {
        Self::of(name, || multiroute::cut(instance, options))
    }

    /// The same for any question that has a cut.
    pub(super) fn of(
        name: &str,
        ask: impl FnOnce() -> Result<Answer, multiroute::Error>,
    ) -> Result<Self> {
        eprintln!("{name}");
        reset_peak();
        let (started, before) = (Instant::now(), processor_seconds());
        let answer = ask().with_context(|| name.to_owned())?;
        Ok(Self {
            seconds: started.elapsed().as_secs_f64(),
            processor_seconds: processor_seconds()
                .zip(before)
                .map(|(after, before)| after - before),
            peak_mebibytes: peak_mebibytes(),
            cut: answer.value.context("a cut has a value")?,
            bound: answer.bound.context("a cut has a bound")?,
            answer,
        })
    }

    /// The instance without the pairs that the answer sets aside.
    pub(super) fn active(&self, instance: &Instance) -> Result<Instance> {
        let pairs = (0..instance.pairs().len()).map(PairId::new);
        let takes_part = |pair: &PairId| self.answer.set_aside.binary_search(pair).is_err();
        Ok(instance.with_pairs(&pairs.filter(takes_part).collect::<Vec<_>>())?)
    }

    /// The cells for elapsed and processor seconds.
    pub(super) fn times(&self) -> [String; 2] {
        [Some(self.seconds), self.processor_seconds]
            .map(|time| time.map_or("-".into(), |time| format!("{time:.2}")))
    }
}
