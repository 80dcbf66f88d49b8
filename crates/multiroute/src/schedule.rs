//! How a time limit is divided among the stages of a question.
//!
//! Three rules make the whole plan. Without a time limit, only the last has any effect.
//!
//! 1. **Reserve.** The deadline is brought forward by the time that it takes to end a stopped run and
//!    to check its answer.
//! 2. **Shares.** A stage that others follow gets a share of the time that is left when it starts. What
//!    it does not use goes to those others.
//! 3. **Grace.** A stage without which the answer would be of little use gets a moment even after the
//!    deadline or a cancel.
//!
//! | Stage | Gets | Why |
//! |---|---|---|
//! | [Finding the pairs that have their routes](Schedule::survey) | 60%, and grace | An undecided pair is lost to every later stage |
//! | [The flow of a duality](Schedule::duality_flow) | 35% | The cut after it has a program of the same size, and a search |
//! | [The main stage of a cut](Schedule::main_stage): its program, each step for one pair, or the search among failures | 70% | What follows builds on it, and is quicker |
//! | [A cut without lengths](Schedule::quick_cut) | 70%, and grace | After a stopped program it is the best start |
//! | [A search, bound or proof that another follows](Schedule::middle_stage) | 50% | Cut and bound count alike |
//! | [The last stage](Schedule::rest) | All | |
//!
//! All numbers here are judgements. A solver in turn divides the time that it is given.

use std::cell::Cell;
use std::time::{Duration, Instant};

use multiroute_graph::{Control, Instance, View};

const SURVEY_PERCENT: u8 = 60;
const DUALITY_FLOW_PERCENT: u8 = 35;
const MAIN_PERCENT: u8 = 70;
const MIDDLE_PERCENT: u8 = 50;
/// Short enough that a person who cancels a run takes the answer for prompt.
const GRACE: Duration = Duration::from_millis(300);

/// Ending a stopped run and checking its answer take about so many [walks](Schedule::walk).
const WALKS_TO_FINISH: u32 = 40;
/// A worst loss ends with so many counts of all pairs' routes: one of its own, and two in the check.
const COUNTS_TO_FINISH: u32 = 3;
/// With less time than so many walks, a cut without lengths would spend it all on setting up.
const WALKS_FOR_QUICK_CUT: u32 = 50;
/// A walk that took longer than this for each node and edge was held up by something else.
const SLOWEST_STEP: Duration = Duration::from_nanos(300);
/// A program takes about so many passes over its pairs, and the check of its lengths takes one.
const PASSES: u32 = 10;

/// The controls for the stages of one call.
pub(crate) struct Schedule {
    /// The caller's, with the true deadline.
    pub(crate) whole: Control,
    /// How long one walk over the network takes, which scales the reserve to network and machine.
    walk: Duration,
    /// How long the check of the latest program's lengths, or of a loss, will take. The stages share the schedule,
    /// and this is all that they tell it.
    check: Cell<Duration>,
}

impl Schedule {
    /// Also returns the instance's view, since building that is the walk which it times.
    pub(crate) fn new(whole: Control, instance: &Instance) -> (Self, View) {
        let started = Instant::now();
        let view = instance.view();
        let size = instance.nodes().len() + instance.edges().len();
        let schedule = Self {
            whole,
            walk: started.elapsed().min(SLOWEST_STEP.mul_f64(size as f64)),
            check: Cell::default(),
        };
        (schedule, view)
    }

    /// All the time that is left, less the reserve.
    pub(crate) fn rest(&self) -> Control {
        let reserve = WALKS_TO_FINISH * self.walk + self.check.get();
        let control = self.whole.clone();
        match control.remaining() {
            Some(left) => control.with_time_limit(left.saturating_sub(reserve)),
            None => control,
        }
    }

    pub(crate) fn survey(&self) -> Control {
        with_grace(&self.whole.share(SURVEY_PERCENT))
    }

    pub(crate) fn duality_flow(&self) -> Control {
        self.rest().share(DUALITY_FLOW_PERCENT)
    }

    pub(crate) fn main_stage(&self) -> Control {
        self.rest().share(MAIN_PERCENT)
    }

    /// `None` if it is too late to try.
    pub(crate) fn quick_cut(&self) -> Option<Control> {
        let control = with_grace(&self.main_stage());
        let is_enough = |left| left >= WALKS_FOR_QUICK_CUT * self.walk;
        control.remaining().is_none_or(is_enough).then_some(control)
    }

    pub(crate) fn middle_stage(&self) -> Control {
        self.rest().share(MIDDLE_PERCENT)
    }

    /// Reserves the time for finding and checking the pairs that a loss exposes, given that of the survey.
    pub(crate) fn reserve_counts(&self, survey: Duration) {
        self.check.set(COUNTS_TO_FINISH * survey);
    }

    /// Reserves the time for checking the lengths of a program that has just run under `control`. A
    /// program that was stopped has left that time itself.
    pub(crate) fn reserve_check(&self, control: &Control, took: Duration, was_stopped: bool) {
        let left = control.remaining().filter(|_| was_stopped);
        self.check.set(left.unwrap_or(took / PASSES));
    }
}

/// The control for a stage that the answer cannot do without.
pub(crate) fn with_grace(control: &Control) -> Control {
    control.with_grace(GRACE)
}
