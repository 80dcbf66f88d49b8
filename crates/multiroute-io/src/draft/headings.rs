//! How well the name of a column or attribute fits what is looked for. A lower rank is better.

use super::names::{heading, words};
use super::units::Unit;

/// The usual names of the capacity, the preferred one first.
const USUAL: &[&str] = &["capacity", "cap", "bandwidth", "bw", "s_nom", LINK_SPEED];

/// Names that count where there is none of those, even with a unit after it.
const RARER: &[&str] = &["p_nom", "rate_a", "commit_rate", "port_speed"];

/// The last resort, which is as often a length.
const WEIGHT: &str = "weight";

/// Words that may stand around the name of a capacity or a demand.
const FILLERS: &[&str] = &[
    "link",
    "edge",
    "line",
    "total",
    "max",
    "installed",
    "peak",
    "in",
];

/// The Internet Topology Zoo gives this for only some links of most networks.
pub(super) const LINK_SPEED: &str = "LinkSpeedRaw";

/// The place of `key` among `names`, doubled, plus 1 if it matches only as a [`heading`].
pub(crate) fn rank_among(names: &[&str], key: &str) -> Option<u8> {
    (0..).zip(names).find_map(|(place, name)| {
        if name.eq_ignore_ascii_case(key) {
            Some(2 * place)
        } else {
            let alike = heading(name).next().is_some() && heading(name).eq(heading(key));
            alike.then_some(2 * place + 1)
        }
    })
}

/// As [`rank_among`], for a key with a unit or a filler, such as `capacity_mbps` or `Link capacity`.
/// A bare rate, such as `Gbps` or `speed_gbps`, ranks last.
pub(crate) fn rank_decorated(names: &[&str], key: &str) -> Option<u8> {
    let key = &key.replace("_per_", "/").replace(" per ", "/");
    let has_unit = Unit::in_heading(key).is_some_and(Unit::is_rate);
    let name = key.split(['(', '[']).next().unwrap_or(key);
    let mut words = words(name.split('/').next().filter(|_| has_unit).unwrap_or(name));
    if has_unit && name == key {
        words.pop();
    }
    words.retain(|word| !FILLERS.contains(&word.as_str()));
    let name = words.concat();
    let is_bare_rate = has_unit && matches!(name.as_str(), "" | "speed" | "rate");
    rank_among(names, &name).or(is_bare_rate.then_some(2 * names.len() as u8))
}

pub(super) fn capacity_rank(key: &str) -> Option<u8> {
    let step = 2 * USUAL.len() as u8 + 2;
    rank_among(USUAL, key)
        .or_else(|| Some(step + rank_decorated(USUAL, key)?))
        .or_else(|| Some(2 * step + rank_among(RARER, key)?))
        .or_else(|| Some(3 * step + rank_among(&[WEIGHT], key)?))
}

/// Whether taking this for the capacity is a guess.
pub(super) fn is_doubtful_capacity(key: &str) -> bool {
    rank_among(RARER, key)
        .or(rank_among(&[WEIGHT], key))
        .is_some()
}
