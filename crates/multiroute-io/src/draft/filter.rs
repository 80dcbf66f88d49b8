//! Which rows count: those that meet the caller's conditions, and are in service.

use super::headings::rank_among;
use super::names::{heading, truth};
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::options::Condition;
use crate::setting::WHERE;
use crate::words::{count, list, quote};

/// Attributes that are false on a link that is out of service.
const SERVICE: &[&str] = &["active", "in_service", "is_active", "enabled", "br_status"];

/// The most attributes that conditions can name: one for each bit of [`Verdict::met`].
const MOST_NAMES: usize = 16;

/// How many values of an attribute are remembered for messages.
const REMEMBERED: usize = 9;

/// What an attribute is looked at for.
#[derive(Clone, Copy)]
pub(crate) enum Test {
    Condition(usize),
    Service,
    /// It only leads to a warning, since its words differ from file to file.
    Status,
}

/// What the tests have found for one row.
#[derive(Clone, Copy, Default)]
pub(crate) struct Verdict {
    met: u16,
    is_out_of_service: bool,
}

#[derive(Default)]
pub(crate) struct Filter {
    conditions: Vec<Condition>,
    /// A bit for each condition whose attribute the file has.
    applied: u16,
    /// The name and the first values of the attribute of each condition, of service, and of status.
    seen: Vec<(String, Vec<String>)>,
    kept: usize,
    unmet: usize,
    out_of_service: usize,
}

impl Filter {
    pub(crate) fn new(conditions: &[Condition]) -> Parsed<Self> {
        if conditions.len() > MOST_NAMES {
            return Err(Fault::new(
                format!("{WHERE} names more than {MOST_NAMES} columns"),
                "give fewer",
            ));
        }
        let seen = vec![Default::default(); conditions.len() + 2];
        Ok(Self {
            conditions: conditions.to_vec(),
            seen,
            ..Self::default()
        })
    }

    /// Records that the file has this attribute, and says what it is tested for.
    pub(crate) fn observe(&mut self, key: &str) -> Option<Test> {
        let is_named = |(name, _): &Condition| rank_among(&[name], key).is_some();
        let test = match self.conditions.iter().position(is_named) {
            Some(position) => {
                self.applied |= 1 << position;
                Test::Condition(position)
            }
            None if rank_among(SERVICE, key).is_some() => Test::Service,
            None if heading(key).eq("status".chars()) => Test::Status,
            None => return None,
        };
        key.clone_into(&mut self.seen_by(test).0);
        Some(test)
    }

    fn seen_by(&mut self, test: Test) -> &mut (String, Vec<String>) {
        &mut self.seen[match test {
            Test::Condition(position) => position + 2,
            Test::Service => 0,
            Test::Status => 1,
        }]
    }

    pub(crate) fn apply(&mut self, test: Test, value: &str, verdict: &mut Verdict) {
        let value = value.trim();
        let values = &mut self.seen_by(test).1;
        if values.len() < REMEMBERED
            && !value.is_empty()
            && !values.iter().any(|seen| is_same(seen, value))
        {
            values.push(value.to_owned());
        }
        match test {
            Test::Condition(position) => {
                let mut wanted = self.conditions[position].1.iter();
                verdict.met |=
                    u16::from(wanted.any(|wanted| wanted == "*" || is_same(wanted, value)))
                        << position;
            }
            Test::Service => verdict.is_out_of_service |= truth(value) == Some(false),
            Test::Status => {}
        }
    }

    /// The verdict on a row before any value is seen, in which an absent value is an empty one.
    pub(crate) fn blank(&self) -> Verdict {
        let takes_blank = |(_, wanted): &Condition| wanted.iter().any(|value| value == "*");
        let bits = self.conditions.iter().rev().map(takes_blank);
        Verdict {
            met: bits.fold(0, |met, bit| met << 1 | u16::from(bit)),
            is_out_of_service: false,
        }
    }

    pub(crate) fn passes(&self, verdict: Verdict) -> bool {
        self.applied & !verdict.met == 0 && !verdict.is_out_of_service
    }

    /// As [`Filter::passes`], and counts the row for the notes.
    pub(crate) fn keeps(&mut self, verdict: Verdict) -> bool {
        let passes = self.passes(verdict);
        *match (passes, self.applied & !verdict.met) {
            (true, _) => &mut self.kept,
            (false, 0) => &mut self.out_of_service,
            (false, _) => &mut self.unmet,
        } += 1;
        passes
    }

    /// Says what was left out of these `things`, and returns the conditions that found no attribute.
    pub(crate) fn finish(&self, thing: &str, notes: &mut Notes) -> Parsed<Vec<Condition>> {
        if self.unmet > 0 && self.kept + self.out_of_service == 0 {
            let seen = self.seen[2..].iter().filter(|(name, _)| !name.is_empty());
            let seen: Vec<_> = seen
                .map(|(name, values)| format!("{} has {}", quote(name), list(values)))
                .collect();
            return Err(Fault::new(
                format!("no {thing} meets {WHERE}"),
                seen.join("; "),
            ));
        }
        if self.applied != 0 {
            notes.push(format!(
                "left out {} that {WHERE} does not pick",
                count(self.unmet, thing)
            ));
        }
        let flag = |name: &str, value: &str| WHERE.with([name, value].map(quote));
        if self.out_of_service > 0 {
            let (things, name) = (count(self.out_of_service, thing), &self.seen[0].0);
            notes.guess(format!(
                "left out {things} whose {} is false ({} keeps all)",
                quote(name),
                flag(name, "*")
            ));
        }
        if let (name, values @ [first, _, ..]) = (&self.seen[1].0, &self.seen[1].1[..]) {
            let (flag, values) = (flag(name, first), list(values));
            notes.guess(format!(
                "took every {thing}, though {} has {values} ({flag} picks some)",
                quote(name)
            ));
        }
        let left = (0..)
            .zip(&self.conditions)
            .filter(|(position, _)| self.applied & 1 << position == 0);
        Ok(left.map(|(_, condition)| condition.clone()).collect())
    }
}

/// Whether two values are the same text in any letter case, the same number, or both true or false.
fn is_same(one: &str, other: &str) -> bool {
    let number = |text: &str| text.parse::<f64>().ok();
    one.chars()
        .flat_map(char::to_lowercase)
        .eq(other.chars().flat_map(char::to_lowercase))
        || (number(one).is_some() && number(one) == number(other))
        || (truth(one).is_some() && truth(one) == truth(other))
}
