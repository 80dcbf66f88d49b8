//! The limits that a caller puts on the routes.

use std::str::FromStr;

use multiroute_graph::{Instance, Rule};

use super::Pairs;
use crate::Error;
use crate::draft::{Limited, RouteLimits};
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::setting::METRIC;

/// How many links, or how much metric, each single route may have.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Limit {
    /// So much for every pair, in place of the network's own limit for every pair. A pair's own
    /// limit still holds.
    Number(f64),
    /// What this column of the list of pairs says, in place of each pair's own limit. An empty cell
    /// is no limit. SNDlib's maximum path length is the column `max_hops`.
    Column(String),
    /// There is none, whatever the files say.
    None,
}

impl Limit {
    pub(super) fn column(&self) -> Option<&str> {
        match self {
            Self::Column(name) => Some(name),
            _ => None,
        }
    }
}

/// Numbers are compared by their bits.
impl PartialEq for Limit {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(one), Self::Number(other)) => one.to_bits() == other.to_bits(),
            (Self::Column(one), Self::Column(other)) => one == other,
            _ => matches!((self, other), (Self::None, Self::None)),
        }
    }
}

impl Eq for Limit {}

/// `none` is [`Limit::None`], a number is a [`Limit::Number`], and anything else names a column.
impl FromStr for Limit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim() {
            "" => Err(Error::new(
                "the limit is empty",
                "give a positive number, the name of a column, or none",
            )),
            name if name.eq_ignore_ascii_case("none") => Ok(Self::None),
            name => Ok(name
                .parse()
                .map_or_else(|_| Self::Column(name.to_owned()), Self::Number)),
        }
    }
}

/// What the caller has chosen for each thing that is [`Limited`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Choices(pub(super) [Option<Limit>; 2]);

impl Choices {
    fn each(&self) -> impl Iterator<Item = (Limited, &Limit)> {
        let all = Limited::ALL.into_iter().zip(&self.0);
        all.filter_map(|(limited, choice)| Some((limited, choice.as_ref()?)))
    }

    /// The limits that are to hold for every pair.
    pub(super) fn for_every_pair(&self, instance: &Instance) -> Parsed<RouteLimits> {
        let mut limits = RouteLimits::from(instance.limits());
        for (limited, choice) in self.each() {
            let setting = limited.setting();
            match *choice {
                Limit::Number(most) => {
                    let help = [
                        "a whole number of at least 1",
                        "a positive number up to 1e100",
                    ];
                    let help = format!(
                        "give {setting} {}, the name of a column, or none",
                        help[limited as usize]
                    );
                    let checked = limited.check(most, &most.to_string());
                    limits.set(
                        limited,
                        Some(checked.map_err(|fault| fault.with_help(help))?),
                    );
                }
                Limit::Column(_) => {}
                Limit::None => limits.set(limited, None),
            }
            let needs_metric = limited == Limited::Metric && *choice != Limit::None;
            if needs_metric && !instance.rules().contains(&Rule::Metric) {
                return Err(Fault::new(
                    format!("{setting} does not apply: the links have no metric"),
                    format!(
                        "name one with {}, or count links with {}",
                        METRIC.with(["NAME"]),
                        Limited::Hops.setting()
                    ),
                ));
            }
        }
        Ok(limits)
    }

    /// Takes from each pair the limits of which there are to be none.
    pub(super) fn lift(&self, instance: &Instance, pairs: &mut Pairs, notes: &mut Notes) {
        for (limited, _) in self.each().filter(|(_, choice)| **choice == Limit::None) {
            let mut had_any = RouteLimits::from(instance.limits()).get(limited).is_some();
            for (_, demand) in pairs.iter_mut() {
                had_any |= demand.limits.get(limited).is_some();
                demand.limits.set(limited, None);
            }
            notes.extend(had_any.then(|| format!("left out the file's own {}", limited.noun())));
        }
    }
}
