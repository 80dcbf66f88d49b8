//! A node of the search tree, which a proof calls a case, and the limits of the search.

use std::rc::Rc;

use multiroute_graph::Control;

use super::dual::Dual;
use super::states::{Split, States};

/// The cuts that agree with some answers.
pub(super) struct Subproblem {
    pub(super) states: Vec<States>,
    /// By its own multipliers or those of a case above.
    pub(super) bound: i64,
    /// Its own best multipliers.
    pub(super) dual: Option<Rc<Dual>>,
    /// Absent at the root.
    pub(super) origin: Option<Origin>,
    /// Its position in the record, if it is there.
    pub(super) entry: Option<usize>,
}

/// The split that a case came from.
pub(super) struct Origin {
    /// The parent's multipliers, whose rows make a good start.
    pub(super) dual: Rc<Dual>,
    pub(super) split: Split,
    pub(super) holds: bool,
    /// How far the answer moves the parent's optimum.
    pub(super) distance: f64,
}

impl Subproblem {
    pub(super) fn offer(&mut self, dual: Dual) {
        if self.dual.as_ref().is_none_or(|own| dual.bound >= own.bound) {
            self.bound = self.bound.max(dual.bound);
            self.dual = Some(Rc::new(dual));
        }
    }
}

/// When a run of the search ends, and how much of it is recorded.
pub(super) struct Limits<'a> {
    pub(super) work: u64,
    pub(super) witness: usize,
    /// Whether to go on once the witness is full.
    pub(super) beyond_witness: bool,
    pub(super) control: &'a Control,
}
