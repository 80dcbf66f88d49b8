//! One edge or arc, as its file lists it.

use super::filter::Verdict;
use super::units::{Quantity, Unit};
use crate::setting::{CAPACITY, METRIC, PRICE, RISKS, SETUP, Setting};
use crate::vocabulary::truth;

/// What the file says about the direction of a record.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stated {
    Directed,
    Undirected,
    Unstated,
    /// It is open both ways, and may be listed once for each, as a street is.
    Street,
    /// It has a capacity for each direction.
    TwoWay,
}

impl Stated {
    /// What a value such as `true`, `0` or `Undirected` says.
    pub(crate) fn from_word(word: &str) -> Option<Self> {
        let is = |other: &str| other.eq_ignore_ascii_case(word.trim());
        let stated =
            truth(word).or_else(|| (is("directed") || is("undirected")).then(|| is("directed")))?;
        Some(if stated {
            Self::Directed
        } else {
            Self::Undirected
        })
    }
}

/// What a column or attribute can be taken for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Capacity,
    Metric,
    Price,
    Setup,
    Risks,
}

impl Role {
    pub(crate) const ALL: [Self; 5] = [
        Self::Capacity,
        Self::Metric,
        Self::Price,
        Self::Setup,
        Self::Risks,
    ];

    pub(crate) fn setting(self) -> Setting {
        [CAPACITY, METRIC, PRICE, SETUP, RISKS][self as usize]
    }

    pub(crate) fn noun(self) -> &'static str {
        ["capacity", "metric", "price", "setup cost", "risks"][self as usize]
    }
}

pub(crate) struct Record {
    pub(crate) ends: [u32; 2],
    pub(crate) direction: Stated,
    /// Its direction is a rule of multiroute's own format, and applies unasked.
    pub(crate) is_ruled: bool,
    /// Its number among the [`Draft::link_names`](super::Draft::link_names).
    pub(crate) name: Option<u32>,
    /// The name is text even if it looks like an integer.
    pub(crate) text_id: bool,
    /// From the first end to the second, if the record is [`Stated::TwoWay`].
    pub(crate) capacity: f64,
    /// The other way, if it is.
    pub(crate) against: f64,
    /// From the first end to the second, and the other way.
    pub(crate) metric: f64,
    pub(crate) reverse_metric: f64,
    /// The price of a unit, and the setup cost.
    pub(super) prices: [f64; 2],
    /// The same for records in the same risk groups, and 0 for those in none.
    pub(super) risks: u64,
    /// The units that the capacity, the metric and the prices were written in.
    pub(super) units: [Option<Unit>; 4],
    pub(crate) verdict: Verdict,
    /// The rank of the attribute that each [`Role`] was filled from.
    pub(super) ranks: [Option<u8>; Role::ALL.len()],
    /// How many records the file lists before it.
    pub(super) position: u32,
    pub(super) at: u32,
}

impl Record {
    pub(super) fn new(direction: Stated, position: usize, at: usize, verdict: Verdict) -> Self {
        Self {
            ends: [0, 0],
            direction,
            is_ruled: false,
            name: None,
            text_id: false,
            capacity: 1.0,
            against: 1.0,
            metric: 1.0,
            reverse_metric: 1.0,
            risks: 0,
            prices: [0.0; 2],
            units: [None; 4],
            verdict,
            ranks: [None; Role::ALL.len()],
            position: position as u32,
            at: at as u32,
        }
    }

    pub(crate) fn rank(&self, role: Role) -> Option<u8> {
        self.ranks[role as usize]
    }

    /// Takes a capacity, a price, or a metric for both directions, from the attribute of this rank.
    pub(crate) fn set(&mut self, role: Role, rank: u8, (value, unit): Quantity) {
        self.units[role as usize] = unit;
        self.ranks[role as usize] = Some(rank);
        *self.amount(role) = value;
        if role == Role::Metric {
            self.reverse_metric = value;
        }
    }

    pub(super) fn amount(&mut self, role: Role) -> &mut f64 {
        match role {
            Role::Capacity => &mut self.capacity,
            Role::Price => &mut self.prices[0],
            Role::Setup => &mut self.prices[1],
            _ => &mut self.metric,
        }
    }

    /// Takes the arrowheads of a drawn line, at its first and its second end.
    pub(crate) fn follow_arrows(&mut self, arrows: [bool; 2], ends: &mut [&str; 2]) {
        match arrows {
            [true, false] => ends.reverse(),
            [false, true] => {}
            _ => self.direction = Stated::Undirected,
        }
    }

    /// Gives it this capacity, in each direction if it has two.
    pub(super) fn fill(&mut self, capacity: f64) {
        (self.capacity, self.against) = (capacity, capacity);
    }
}
