//! Which rows count: those that meet the caller's conditions, and are in service.

use super::headings::rank_among;
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::options::Condition;
use crate::setting::WHERE;
use crate::vocabulary::{is_missing, service, truth};
use crate::words::{count, list, quote};

/// The attributes that are tested unasked.
const WATCHED: [(Test, &[&str]); 3] = [
    (
        Test::Service,
        &["active", "in_service", "is_active", "enabled", "br_status"],
    ),
    (Test::Kind, &["status", USES]),
    (Test::Circuits, &["parallel"]),
];

/// In GMNS, a list of who may use a link.
const USES: &str = "allowed_uses";

/// The most attributes that conditions can name: one for each bit of [`Verdict::met`].
const MOST_NAMES: usize = 16;

/// How many values of an attribute are remembered: about what fits on a line of a message.
const REMEMBERED: usize = 9;

/// What an attribute is looked at for.
#[derive(Clone, Copy, PartialEq)]
enum Test {
    Condition(usize),
    Service,
    /// Rows of several kinds only lead to a warning, since the words differ from file to file.
    Kind,
    /// So does a row that stands for several circuits, which may well fail together.
    Circuits,
}

/// An attribute that the filter looks at.
#[derive(Clone, Copy)]
pub(crate) struct Watch(usize);

struct Watched {
    test: Test,
    name: String,
    is_list: bool,
    /// Its first values.
    values: Vec<String>,
}

/// What the tests have found for one row.
#[derive(Clone, Copy, Default)]
pub(crate) struct Verdict {
    met: u16,
    is_in_service: Option<bool>,
}

#[derive(Default)]
pub(crate) struct Filter {
    conditions: Vec<Condition>,
    /// A bit for each condition whose attribute the file has.
    applied: u16,
    watched: Vec<Watched>,
    kept: usize,
    /// How many of those do not say that they are in service.
    silent: usize,
    unmet: usize,
    out_of_service: usize,
}

impl Filter {
    pub(crate) fn new(conditions: &[Condition]) -> Parsed<Self> {
        if conditions.len() > MOST_NAMES {
            let message = format!("{WHERE} names more than {MOST_NAMES} columns");
            return Err(Fault::new(message, "give fewer"));
        }
        Ok(Self {
            conditions: conditions.to_vec(),
            ..Self::default()
        })
    }

    /// Records that the file has this attribute, and says whether it is tested. Unless
    /// `by_convention`, only the caller's conditions are.
    pub(crate) fn observe(&mut self, key: &str, by_convention: bool) -> Option<Watch> {
        let is = |name: &str| rank_among(&[name], key).is_some();
        let test = match self.conditions.iter().position(|(name, _)| is(name)) {
            Some(position) => {
                self.applied |= 1 << position;
                Test::Condition(position)
            }
            None if by_convention => {
                WATCHED
                    .iter()
                    .find(|(_, names)| rank_among(names, key).is_some())?
                    .0
            }
            None => return None,
        };
        let known = self
            .watched
            .iter()
            .position(|watched| watched.test == test && is(&watched.name));
        Some(Watch(known.unwrap_or_else(|| {
            let (name, is_list, values) = (key.to_owned(), is(USES), Vec::new());
            self.watched.push(Watched {
                test,
                name,
                is_list,
                values,
            });
            self.watched.len() - 1
        })))
    }

    /// Whether the attribute can leave a row out.
    pub(crate) fn decides(&self, watch: Watch) -> bool {
        matches!(
            self.watched[watch.0].test,
            Test::Condition(_) | Test::Service
        )
    }

    pub(crate) fn apply(&mut self, watch: Watch, value: &str, verdict: &mut Verdict) -> Parsed<()> {
        let (value, watched) = (value.trim(), &mut self.watched[watch.0]);
        let values = &mut watched.values;
        if values.len() < REMEMBERED
            && !is_missing(value)
            && !values.iter().any(|seen| is_same(seen, value))
        {
            values.push(value.to_owned());
        }
        match watched.test {
            Test::Condition(position) => {
                let has = |wanted: &str| {
                    items(value).any(|item| is_same(item, wanted) || is_same(item, "all"))
                };
                let fits = |wanted: &String| {
                    wanted == "*" || is_same(wanted, value) || (watched.is_list && has(wanted))
                };
                verdict.met |= u16::from(self.conditions[position].1.iter().any(fits)) << position;
            }
            Test::Service if !is_missing(value) => {
                let name = &watched.name;
                let is_in_service = service(value).ok_or_else(|| {
                    Fault::new(
                        format!(
                            "{} under {} is neither true nor false",
                            quote(value),
                            quote(name)
                        ),
                        format!(
                            "write true or false, or pick the rows that count with {}",
                            picking(name, "VALUE")
                        ),
                    )
                })?;
                verdict.is_in_service = Some(is_in_service && verdict.is_in_service != Some(false));
            }
            _ => {}
        }
        Ok(())
    }

    /// The verdict on a row before any value is seen, in which an absent value is an empty one.
    pub(crate) fn blank(&self) -> Verdict {
        let takes_blank = |(_, wanted): &Condition| wanted.iter().any(|value| value == "*");
        let bits = self.conditions.iter().rev().map(takes_blank);
        Verdict {
            met: bits.fold(0, |met, bit| met << 1 | u16::from(bit)),
            is_in_service: None,
        }
    }

    pub(crate) fn passes(&self, verdict: Verdict) -> bool {
        self.applied & !verdict.met == 0 && verdict.is_in_service != Some(false)
    }

    /// As [`Filter::passes`], and counts the row for the notes.
    pub(crate) fn keeps(&mut self, verdict: Verdict) -> bool {
        let passes = self.passes(verdict);
        *match (passes, self.applied & !verdict.met) {
            (true, _) => &mut self.kept,
            (false, 0) => &mut self.out_of_service,
            (false, _) => &mut self.unmet,
        } += 1;
        self.silent += usize::from(passes && verdict.is_in_service.is_none());
        passes
    }

    /// Says what was left out of these `things`, and returns the conditions that found no attribute.
    pub(crate) fn finish(&self, thing: &str, notes: &mut Notes) -> Parsed<Vec<Condition>> {
        if self.unmet > 0 && self.kept + self.out_of_service == 0 {
            let asked = self
                .watched
                .iter()
                .filter(|watched| matches!(watched.test, Test::Condition(_)));
            let seen: Vec<_> = asked
                .map(|watched| format!("{} has {}", quote(&watched.name), list(&watched.values)))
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
        for watched in &self.watched {
            self.account(watched, thing, notes);
        }
        let left = (0..)
            .zip(&self.conditions)
            .filter(|(position, _)| self.applied & 1 << position == 0);
        Ok(left.map(|(_, condition)| condition.clone()).collect())
    }

    fn account(&self, watched: &Watched, thing: &str, notes: &mut Notes) {
        let (name, values) = (quote(&watched.name), &watched.values[..]);
        let picking = |value| picking(&watched.name, value);
        let is_several = |value: &String| value.parse().is_ok_and(|circuits: f64| circuits != 1.0);
        match (watched.test, values) {
            (Test::Service, _) if self.out_of_service > 0 => {
                let things = count(self.out_of_service, thing);
                notes.guess(format!("left out {things} whose {name} is false ({} keeps all)", picking("*")));
            }
            // Where only true is ever written, a blank may well mean false.
            (Test::Service, [first, ..]) if self.silent > 0 => {
                let things = count(self.silent, thing);
                notes.guess(format!("took {things} with a blank {name} to be in service ({} leaves them out)", picking(first)));
            }
            (Test::Kind, [first, _, ..]) => {
                let first = items(first).next().filter(|_| watched.is_list).unwrap_or(first);
                notes.guess(format!("took every {thing}, though {name} has {} ({} picks some)", list(values), picking(first)));
            }
            (Test::Circuits, _) if values.iter().any(is_several) => notes.guess(format!(
                "{name} counts circuits, and was not applied: each row is one {thing} with the capacity that it states (a row for each circuit makes them routes of their own)"
            )),
            _ => {}
        }
    }
}

fn picking(name: &str, value: &str) -> String {
    WHERE.with([name, value].map(quote))
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split([',', ';', '|']).map(str::trim)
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
