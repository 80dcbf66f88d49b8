//! The figures of an answer, rounded so that they stay true.

use multiroute_graph::{Answer, Status};

use super::question::vocabulary;
use crate::number::{about, interval, number, rounded_down, rounded_up};

/// The figures of an answer as text. One that [`number`] would change is marked "about", or is
/// rounded to the side on which it claims less.
///
/// ```
/// use multiroute_graph::{Answer, Problem};
/// use multiroute_report::Figures;
///
/// let mut answer = Answer::new(Problem::Flow, 2);
/// (answer.value, answer.bound) = (Some(2.0 / 3.0), Some(4.0 / 3.0));
/// let figures = Figures::of(&answer).unwrap();
/// assert_eq!([figures.value, figures.bound], ["about 0.666667", "1.33334"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figures {
    /// What the answer achieves.
    pub value: String,
    /// What no answer improves on.
    pub bound: String,
    /// The optimum of the linear program, or two numbers that enclose it.
    pub relaxation: Option<String>,
    /// The rounding's factor, and the relaxation's upper end. The value is at most their product.
    pub factor: Option<[String; 2]>,
}

impl Figures {
    /// The figures, unless the answer lacks a value or a bound.
    pub fn of(answer: &Answer) -> Option<Self> {
        let (value, bound) = (answer.value?, answer.bound?);
        let factor = answer.proven_factor.zip(answer.relaxation);
        Some(Self {
            value: about(value),
            bound: match number(value) == number(bound) {
                true => about(bound),
                false => limit(answer, bound),
            },
            relaxation: (answer.relaxation).map(|ends| interval(ends.lower, ends.upper)),
            factor: factor.map(|(factor, ends)| [factor, ends.upper].map(rounded_up)),
        })
    }
}

/// A bound, rounded away from the value.
pub(crate) fn limit(answer: &Answer, bound: f64) -> String {
    match vocabulary(answer).maximises {
        true => rounded_up(bound),
        false => rounded_down(bound),
    }
}

/// If the bound leaves no room to speak of, the words that must follow "nothing is better".
pub(crate) fn margin(value: f64, bound: f64) -> Option<&'static str> {
    let is_close = (value - bound).abs() <= Status::OPTIMAL_GAP * value.min(bound);
    match value == bound {
        true => Some(""),
        false => is_close.then_some(" by more than one part in a million"),
    }
}
