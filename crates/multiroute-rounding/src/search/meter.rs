//! Effort counted in work, so that a seed fixes the result on any machine.

use multiroute_graph::{Control, Stop};

/// How much work passes between two looks at the clock.
const INTERVAL: u64 = 50_000;

/// Counts work, of which a unit is about one edge looked at, and watches the control.
#[derive(Clone, Debug)]
pub(super) struct Meter<'a> {
    control: &'a Control,
    pub(super) work: u64,
    /// The search halts at this much work, even in the middle of a move.
    pub(super) limit: u64,
    next_look: u64,
    pub(super) stopped: Option<Stop>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self {
            control,
            work: 0,
            limit: u64::MAX,
            next_look: 0,
            stopped: None,
        }
    }

    pub(super) fn add(&mut self, work: usize) {
        self.work += work as u64;
    }

    /// Allows this much more work.
    pub(super) fn allow(&mut self, work: u64) {
        self.limit = self.work.saturating_add(work);
    }

    pub(super) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.work)
    }

    /// Whether the work is used up or the control has stopped the run.
    pub(super) fn halted(&mut self) -> bool {
        if self.work >= self.next_look && self.stopped.is_none() {
            self.next_look = self.work + INTERVAL;
            self.stopped = self.control.stop();
        }
        self.stopped.is_some() || self.work >= self.limit
    }
}
