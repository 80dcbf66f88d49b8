//! Deadlines, cancellation and progress for long runs.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a run ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The deadline passed.
    TimeLimit,
    /// The cancel flag was set.
    Interrupted,
}

/// Where a run stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, in a few words for people.
    pub stage: &'static str,
    /// The best value of this stage so far.
    pub value: Option<f64>,
    /// The best bound of this stage so far.
    pub bound: Option<f64>,
}

type Listener = Arc<dyn Fn(&Progress) + Send + Sync>;

/// Lets a caller watch a run and end it early. The default does neither.
///
/// A run that is stopped still returns a valid answer with a true bound.
#[derive(Clone, Default)]
pub struct Control {
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    listener: Option<Listener>,
}

impl Control {
    /// No deadline, no cancel flag and no listener.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the run at this moment.
    #[must_use]
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// Stops the run this long from now.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Stops the run once the flag is set.
    #[must_use]
    pub fn with_cancel(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel = Some(flag);
        self
    }

    /// Calls `listener` whenever the run has news, from any thread.
    #[must_use]
    pub fn with_progress(mut self, listener: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(listener));
        self
    }

    /// Why the run should end now, if it should.
    pub fn stop(&self) -> Option<Stop> {
        if self
            .cancel
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Some(Stop::Interrupted);
        }
        (self.remaining() == Some(Duration::ZERO)).then_some(Stop::TimeLimit)
    }

    /// The time left, if there is a deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline
            .map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The control for a stage that may use `percent` of the time left.
    #[must_use]
    pub fn share(&self, percent: u8) -> Self {
        match self.remaining() {
            Some(left) => self
                .clone()
                .with_time_limit(left / 100 * u32::from(percent.min(100))),
            None => self.clone(),
        }
    }

    /// The control for a stage that needs a moment to produce any answer: it gets at least
    /// `grace` from now, even if the run was cancelled or the deadline is nearer.
    #[must_use]
    pub fn with_grace(&self, grace: Duration) -> Self {
        let mut control = self.clone();
        if self.stop() == Some(Stop::Interrupted) {
            control.cancel = None;
        } else if self.remaining().is_none_or(|left| left >= grace) {
            return control;
        }
        control.with_time_limit(grace)
    }

    /// Tells the listener, if there is one.
    pub fn report(&self, stage: &'static str, value: Option<f64>, bound: Option<f64>) {
        if let Some(listener) = &self.listener {
            listener(&Progress {
                stage,
                value,
                bound,
            });
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("deadline", &self.deadline)
            .field("cancel", &self.cancel)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: Duration = Duration::from_secs(3600);

    #[test]
    fn grace_outlasts_a_deadline_and_a_cancel() {
        let late = Control::new().with_time_limit(Duration::ZERO);
        assert_eq!(late.stop(), Some(Stop::TimeLimit));
        assert_eq!(late.with_grace(HOUR).stop(), None);

        let cancelled = late.with_cancel(Arc::new(AtomicBool::new(true)));
        assert_eq!(cancelled.stop(), Some(Stop::Interrupted));
        assert_eq!(cancelled.with_grace(HOUR).stop(), None);
        assert_eq!(Control::new().with_grace(HOUR).remaining(), None);
    }

    #[test]
    fn a_limit_beyond_the_clock_is_no_limit() {
        assert_eq!(
            Control::new()
                .with_time_limit(Duration::MAX)
                .share(50)
                .stop(),
            None
        );
    }
}
