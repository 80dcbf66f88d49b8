//! Effort counted in work, so that a seed fixes the result on any machine.
//!
//! Searches count the edges that they look at. Other steps add an estimate in the same unit, such as 16
//! for an update of a tree. These are rough, and no measurement of them is on record. Changing one
//! changes where a search ends, and so its result as another seed would, but never its validity.

use crate::{Control, Stop};

/// How much work passes between two looks at the clock. That makes a look cheap beside the work, and a stop
/// still prompt.
const INTERVAL: u64 = 50_000;

/// Counts work, of which a unit is about one edge looked at, and watches the control.
#[derive(Clone, Debug)]
pub struct WorkBudget<'a> {
    control: &'a Control,
    /// The work so far.
    pub spent: u64,
    /// The search halts at this much work, even in the middle of a move.
    pub limit: u64,
    next_look: u64,
    /// Why the control ended the search, if it did.
    pub stopped: Option<Stop>,
}

impl<'a> WorkBudget<'a> {
    /// No work yet, and no limit.
    pub fn new(control: &'a Control) -> Self {
        Self {
            control,
            spent: 0,
            limit: u64::MAX,
            next_look: 0,
            stopped: None,
        }
    }

    /// Counts more work.
    pub fn add(&mut self, work: usize) {
        self.spent += work as u64;
    }

    /// Allows this much more work.
    pub fn allow(&mut self, work: u64) {
        self.limit = self.spent.saturating_add(work);
    }

    /// The work that is still allowed.
    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// Whether the work is used up or the control has stopped the run.
    pub fn halted(&mut self) -> bool {
        if self.spent >= self.next_look && self.stopped.is_none() {
            self.next_look = self.spent + INTERVAL;
            self.stopped = self.control.stop();
        }
        self.stopped.is_some() || self.spent >= self.limit
    }
}
