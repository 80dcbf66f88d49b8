//! Numbers with units, such as `10 Gbps` beside `400 Mbps`, and the one unit that a column is given.

use std::fmt;

use super::names::words;
use super::number;
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::words::{count, quote};

/// A unit's name, what it measures, its size among those, and its other spellings in lower case.
struct Kind(&'static str, Dimension, f64, &'static [&'static str]);

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Data,
    Power,
    Vehicles,
    Length,
    Time,
}

use Dimension::{Data, Length, Power, Time, Vehicles};

/// Names are matched by letter case first, since `MB/s` is not `Mb/s`.
const KINDS: &[Kind] = &[
    Kind("bit/s", Data, 1.0, &["bps", "b/s", "bits/s"]),
    Kind("kbit/s", Data, 1e3, &["kbps", "kb/s", "kbit", "kbits/s"]),
    Kind(
        "Mbit/s",
        Data,
        1e6,
        &["mbps", "mb/s", "mbit", "mbits/s", "mb"],
    ),
    Kind(
        "Gbit/s",
        Data,
        1e9,
        &[
            "gbps", "gb/s", "gbit", "gbits/s", "gb", "g", "ge", "gbe", "gig", "gige",
        ],
    ),
    Kind(
        "Tbit/s",
        Data,
        1e12,
        &["tbps", "tb/s", "tbit", "tbits/s", "tb"],
    ),
    Kind("B/s", Data, 8.0, &[]),
    Kind("kB/s", Data, 8e3, &[]),
    Kind("MB/s", Data, 8e6, &[]),
    Kind("GB/s", Data, 8e9, &[]),
    Kind("TB/s", Data, 8e12, &[]),
    Kind("W", Power, 1.0, &[]),
    Kind("kW", Power, 1e3, &[]),
    Kind("MW", Power, 1e6, &[]),
    Kind("GW", Power, 1e9, &[]),
    Kind("kVA", Power, 1e3, &[]),
    Kind("MVA", Power, 1e6, &[]),
    Kind("GVA", Power, 1e9, &[]),
    Kind("veh/h", Vehicles, 1.0, &["vph", "veh/hr"]),
    Kind("m", Length, 1.0, &[]),
    Kind("km", Length, 1e3, &[]),
    Kind("ft", Length, 0.3048, &[]),
    Kind("mi", Length, 1609.344, &["miles"]),
    Kind("µs", Time, 1.0, &["us", "μs"]),
    Kind("ms", Time, 1e3, &[]),
    Kind("s", Time, 1e6, &[]),
    Kind("min", Time, 6e7, &[]),
];

/// Words in the brackets of a heading that are no unit.
const REMARKS: &[&str] = &[
    "peak",
    "max",
    "min",
    "mean",
    "avg",
    "average",
    "total",
    "forecast",
    "planned",
    "installed",
    "current",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit(u8);

impl Unit {
    fn kind(self) -> &'static Kind {
        &KINDS[usize::from(self.0)]
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = match text {
            "M" => "Mbit/s".into(),
            "T" => "Tbit/s".into(),
            _ => respelled(text),
        };
        let lower = text.to_lowercase();
        let exact = KINDS.iter().position(|kind| kind.0 == text);
        let loose = || {
            KINDS
                .iter()
                .position(|kind| kind.3.contains(&&*lower) || kind.0.eq_ignore_ascii_case(&lower))
        };
        exact.or_else(loose).map(|position| Self(position as u8))
    }

    /// The unit in a heading such as `Capacity (Gbit/s)` or `capacity_mbps`.
    pub(crate) fn in_heading(heading: &str) -> Option<Self> {
        let heading = heading
            .replace(" per ", "/")
            .replace("_per_", "/")
            .replace(" / ", "/");
        let mut parts = heading.split(['(', ')', '[', ']', '_', ' ', '-']);
        let last = parts
            .rfind(|part| !part.is_empty())
            .filter(|part| part.len() > 1 || *part == "m")?;
        Self::parse(last).or_else(|| Self::parse(&words(last).pop().filter(|word| word.len() > 1)?))
    }

    /// Whether a capacity or a demand can have it.
    pub(crate) fn is_rate(self) -> bool {
        !matches!(self.kind().1, Length | Time)
    }

    /// The smaller of two units, of which either may be missing.
    pub(crate) fn least(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        let units = one.into_iter().chain(other);
        units.min_by(|one, other| one.kind().2.total_cmp(&other.kind().2))
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.kind().0)
    }
}

/// A rate with its bytes and its seconds written as [`KINDS`] has them.
fn respelled(text: &str) -> String {
    let is_second = |time: &str| ["s", "sec", "second"].contains(&&*time.to_lowercase());
    let amount = text.rsplit_once('/').filter(|(_, time)| is_second(time));
    let Some(amount) = amount.map(|(amount, _)| amount).or(text.strip_suffix("ps")) else {
        return text.to_owned();
    };
    let lower = amount.to_lowercase();
    let bytes = lower
        .trim_end_matches('s')
        .strip_suffix("byte")
        .or(amount.strip_suffix('B'));
    match bytes {
        Some(prefix) => format!("{}B/s", prefix.to_uppercase().replace('K', "k")),
        None => format!("{amount}/s"),
    }
}

/// What a column is measured in, as far as it says.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Measure {
    Known(Unit),
    /// What the heading has in brackets.
    Unknown(String),
}

impl Measure {
    pub(crate) fn unit(&self) -> Option<Unit> {
        match self {
            Self::Known(unit) => Some(*unit),
            Self::Unknown(_) => None,
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(unit) => unit.fmt(f),
            Self::Unknown(text) => f.pad(&quote(text)),
        }
    }
}

/// A number, and its unit if it was written with one.
pub(crate) type Quantity = (f64, Option<Unit>);

/// The number in a text, and the unit after it.
pub(crate) fn split(text: &str) -> (&str, Option<Unit>) {
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let rest =
        Some(text[number.len()..].trim()).filter(|rest| !rest.is_empty() && !number.is_empty());
    rest.and_then(Unit::parse)
        .map_or((text, None), |unit| (number, Some(unit)))
}

/// A capacity, a demand or a metric as programs write it, with or without a unit.
pub(crate) fn quantity(text: &str, what: &str) -> Parsed<Quantity> {
    let (number, unit) = split(text);
    Ok((number::amount(number, what)?, unit))
}

/// Brings the numbers of one column to one unit.
pub(crate) struct Scale {
    what: &'static str,
    /// The unit of numbers that have none, and the unit that all are given.
    heading: Option<Unit>,
    pub(crate) target: Option<Unit>,
    with_unit: usize,
    converted: usize,
}

impl Scale {
    /// The unit is `preferred` if that measures the same, else the heading's, else the `least` used.
    pub(crate) fn new(
        what: &'static str,
        heading: &str,
        least: Option<Unit>,
        preferred: Option<Unit>,
    ) -> Self {
        let heading = Unit::in_heading(heading);
        let own = heading.or(least);
        let preferred =
            preferred.filter(|unit| own.is_some_and(|own| own.kind().1 == unit.kind().1));
        Self {
            what,
            heading,
            target: preferred.or(own),
            with_unit: 0,
            converted: 0,
        }
    }

    pub(crate) fn apply(&mut self, (value, unit): Quantity) -> Parsed<f64> {
        let (Some(target), what) = (self.target, self.what) else {
            return Ok(value);
        };
        self.with_unit += usize::from(unit.is_some());
        let fault = |message| {
            Err(Fault::new(
                message,
                format!("give every {what} a unit of one kind, or none"),
            ))
        };
        match unit.or(self.heading) {
            None if value == 0.0 => Ok(value),
            None => fault(format!(
                "the {what} {value} has no unit, where others have {target}"
            )),
            Some(own) if unit.is_some() && what != "metric" && !own.is_rate() => {
                fault(format!("a {what} cannot be in {own}"))
            }
            Some(own) if own == target => Ok(value),
            Some(own) if own.kind().1 != target.kind().1 => fault(format!(
                "this {what} is in {own}, where others are in {target}"
            )),
            Some(own) => {
                self.converted += 1;
                let (from, to) = (own.kind().2, target.kind().2);
                let value = if from > to {
                    value * (from / to)
                } else {
                    value / (to / from)
                };
                number::amount(&format!("{value:e}"), what)
            }
        }
    }

    /// What the column with this heading is measured in, once it is converted.
    pub(crate) fn measure(&self, heading: &str) -> Option<Measure> {
        let unknown = || {
            let inside = heading.split(['(', ')', '[', ']']).nth(1)?.trim();
            let is_remark =
                |word: &String| number::is_digits(word) || REMARKS.contains(&word.as_str());
            (!words(inside).iter().all(is_remark)).then(|| Measure::Unknown(inside.to_lowercase()))
        };
        self.target.map(Measure::Known).or_else(unknown)
    }

    /// Says how the demands under this heading were converted, or warns that they could not be.
    pub(crate) fn note_demands(
        &self,
        heading: &str,
        capacities: Option<&Measure>,
        notes: &mut Notes,
    ) {
        notes.extend(self.note(heading));
        if let Some((own, other)) = self
            .measure(heading)
            .zip(capacities)
            .filter(|(own, other)| own != *other)
        {
            notes.guess(format!("the demands are in {own} and the capacities in {other}, which cannot be compared: took the numbers as they stand (write both in one unit)"));
        }
    }

    pub(crate) fn note(&self, heading: &str) -> Option<String> {
        let target = self
            .target
            .filter(|_| self.with_unit + self.converted > 0)?;
        let what = self.what;
        let converted = match self.converted {
            0 => String::new(),
            values => format!(", converting {}", count(values, "value")),
        };
        let column = if heading.is_empty() {
            String::new()
        } else {
            format!(" under {}", quote(heading))
        };
        let demands = if what == "capacity" {
            "; a demand without a unit is in that too"
        } else {
            ""
        };
        Some(format!(
            "read each {what}{column} in {target}{converted}{demands}"
        ))
    }
}
