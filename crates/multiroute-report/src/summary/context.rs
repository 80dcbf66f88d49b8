//! What the parts of a summary share.

use multiroute_graph::{Answer, Instance};

use crate::words::plan::Plan;
use crate::words::remarks::remarks_with_plan;
use crate::{Names, number};

/// How a front end writes a setting, given its keyword and its values.
pub type Spell<'a> = &'a dyn Fn(&str, &[&str]) -> String;

/// What a summary knows besides the answer.
pub struct Context<'a> {
    pub instance: &'a Instance,
    pub names: Names<'a>,
    pub title: &'a str,
    /// The reader's guesses that change routes or capacities.
    pub warnings: &'a [String],
    /// Whether lists and figures are given in full.
    pub all: bool,
    pub spell: Spell<'a>,
}

impl Context<'_> {
    /// How many items of a list to show, if there is room for `most`. One alone is never left out.
    pub fn shown(&self, items: usize, most: usize) -> usize {
        match self.all || items <= most + 1 {
            true => items,
            false => most,
        }
    }

    /// The end of a shortened list.
    pub fn more(&self, left_out: usize) -> String {
        let (left_out, all) = (number(left_out as f64), (self.spell)("all", &[]));
        format!("and {left_out} more ({all} lists them)")
    }

    /// The remarks on these answers, given the plan of the first if it has one.
    pub fn remarks(&self, answers: &[&Answer], plan: Option<&Plan>) -> Vec<String> {
        let all = remarks_with_plan(self.instance, answers, plan).into_iter();
        all.map(|remark| respelled(&remark, self.spell)).collect()
    }
}

/// Remarks are public text, which names one setting, as a flag.
pub fn respelled(remark: &str, spell: Spell) -> String {
    remark.replace("--fold-spurs", &spell("fold_spurs", &[]))
}
