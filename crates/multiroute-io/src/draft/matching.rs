//! Which arcs between two nodes belong together.
//!
//! They are matched by their names, then by equal values, and the rest by rank of capacity. The order
//! of the rows never decides. Each step sorts, so m arcs take O(m log m).

use std::borrow::Cow;
use std::cmp::Ordering;

use super::likeness::likeness;
use super::record::Record;
use super::store::Texts;
use crate::vocabulary::is_placeholder;
use crate::words::quote;

/// What the names of the records stand for, as their heading tells.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Identity {
    /// Links may share a name, as the parts of a street do.
    #[default]
    Label,
    /// Each link or each arc has its own.
    Id,
    /// Each cable has its own, whichever way it is listed.
    Cable,
}

/// The names of the records.
pub(super) struct Names<'a> {
    pub(super) texts: &'a Texts,
    pub(super) identity: Identity,
}

/// The values of a record. Amounts are not negative, so their bits have their order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Values {
    capacity: u64,
    metric: u64,
    risks: u64,
}

impl Values {
    fn of(record: &Record) -> Values {
        Values {
            capacity: record.capacity.to_bits(),
            metric: record.metric.to_bits(),
            risks: record.risks,
        }
    }
}

impl<'a> Names<'a> {
    pub(super) fn name(&self, record: &Record) -> Option<Cow<'a, str>> {
        let name = self.texts.get(record.name?);
        (!is_placeholder(name)).then(|| likeness(name))
    }

    /// The names of the first of these couples that has two, to stand in a warning.
    pub(super) fn example(&self, records: &[Record], couples: &[[u32; 2]]) -> Option<String> {
        let names = |couple: &[u32; 2]| {
            let [one, other] = couple.map(|index| {
                records[index as usize]
                    .name
                    .map(|name| self.texts.get(name))
            });
            Some([one.min(other)?, one.max(other)?])
                .filter(|[one, other]| likeness(one) != likeness(other))
        };
        let [one, other] = couples.iter().filter_map(names).min()?.map(quote);
        Some(format!(", such as {one} and {other}"))
    }
}

/// The indices of the chosen records between each two nodes that have several.
pub(super) fn each_bundle(
    records: &[Record],
    is_chosen: impl Fn(&Record) -> bool,
    mut take: impl FnMut(Vec<u32>),
) {
    let chosen = (0..).zip(records).filter(|(_, record)| is_chosen(record));
    let mut chosen: Vec<([u32; 2], u32)> = chosen
        .map(|(index, &Record { ends: [u, v], .. })| ([u.min(v), u.max(v)], index))
        .collect();
    chosen.sort_unstable();
    for parallel in chosen
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|run| run.len() > 1)
    {
        take(parallel.iter().map(|&(_, index)| index).collect());
    }
}

/// The values in which two arcs must agree, for an arc that has them.
type Agreement = fn(Values) -> Option<[u64; 3]>;

/// From the surest sign that two arcs belong together to none.
const AGREEMENTS: [Agreement; 5] = [
    |arc| Some([arc.risks, arc.capacity, arc.metric]),
    |arc| (arc.risks != 0).then_some([arc.risks, 0, 0]),
    |arc| Some([0, arc.capacity, arc.metric]),
    |arc| Some([0, arc.capacity, 0]),
    |_| Some([0; 3]),
];

#[derive(Default)]
pub(super) struct Matching {
    /// The indices of opposite arcs, the earlier one first.
    pub(super) matches: Vec<[u32; 2]>,
    /// Those of them that have the same name.
    pub(super) by_name: Vec<[u32; 2]>,
    /// How many had a choice of opposites, and nothing to tell them by.
    pub(super) by_rank: usize,
}

impl Matching {
    pub(super) fn new(
        records: &[Record],
        names: &Names<'_>,
        is_arc: impl Fn(&Record) -> bool,
    ) -> Self {
        let mut found = Self::default();
        let record = |index: u32| &records[index as usize];
        let (name, values) = (
            |index| names.name(record(index)),
            |index| Values::of(record(index)),
        );
        each_bundle(records, is_arc, |mut arcs| {
            // Shorter names go first, so that 9 is before 10.
            arcs.sort_by_cached_key(|&arc| {
                (
                    values(arc),
                    name(arc).map(|name| (name.len(), name)),
                    record(arc).direction,
                )
            });
            let (along, against) = arcs.iter().partition(|&&arc| record(arc).ends.is_sorted());
            let mut sides: [Vec<u32>; 2] = [along, against];
            let named = take_equal(&mut sides, name);
            found.by_name.extend(&named);
            found.matches.extend(named);
            for (step, agreement) in (1..).zip(AGREEMENTS) {
                let has_choice = sides.iter().any(|side| side.len() > 1);
                let matches = take_equal(&mut sides, |arc| agreement(values(arc)));
                if step == AGREEMENTS.len() && has_choice {
                    found.by_rank += matches.len();
                }
                found.matches.extend(matches);
            }
        });
        found
    }
}

/// Matches arcs of the two sides that have the same key, in the order in which the sides have them,
/// and takes them out.
fn take_equal<Key: Ord>(
    sides: &mut [Vec<u32>; 2],
    key: impl Fn(u32) -> Option<Key>,
) -> Vec<[u32; 2]> {
    if sides.iter().any(Vec::is_empty) {
        return Vec::new();
    }
    let [along, against] = sides.each_ref().map(|side| {
        let keyed = side.iter().filter_map(|&arc| Some((key(arc)?, arc)));
        let mut keyed: Vec<_> = keyed.collect();
        keyed.sort_by(|one, other| one.0.cmp(&other.0));
        keyed
    });
    let (mut next, mut matches) = ([0, 0], Vec::new());
    while let (Some(one), Some(other)) = (along.get(next[0]), against.get(next[1])) {
        match one.0.cmp(&other.0) {
            Ordering::Less => next[0] += 1,
            Ordering::Greater => next[1] += 1,
            Ordering::Equal => {
                matches.push([one.1.min(other.1), one.1.max(other.1)]);
                next = next.map(|next| next + 1);
            }
        }
    }
    let mut taken = matches.concat();
    taken.sort_unstable();
    for side in sides {
        side.retain(|arc| taken.binary_search(arc).is_err());
    }
    matches
}
