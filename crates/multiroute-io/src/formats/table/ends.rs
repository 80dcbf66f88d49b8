//! Which two headings name the ends of a link or of a pair.

use std::collections::HashSet;

use super::rows::{Row, SEPARATORS, SPACES};
use crate::draft::likeness::unfloated;
use crate::draft::names::heading;

/// The usual headings, the preferred ones first.
const USUAL: &[[&str; 2]] = &[
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["u", "v"],
    ["bus0", "bus1"],
    ["src", "dest"],
    ["source", "destination"],
    ["source", "dest"],
    ["source", "sink"],
    ["origin", "destination"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["frombus", "tobus"],
    ["sourceid", "targetid"],
    ["initnode", "termnode"],
    ["tail", "head"],
];

/// Words for the two sides that can stand alone, and then letters that need a noun.
const SIDES: &[[&str; 2]] = &[
    ["source", "target"],
    ["source", "destination"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["orig", "dest"],
    ["o", "d"],
    ["local", "remote"],
];
const LETTERS: &[[&str; 2]] = &[
    ["start", "end"],
    ["a", "z"],
    ["a", "b"],
    ["1", "2"],
    ["0", "1"],
    ["i", "j"],
    ["f", "t"],
    ["hv", "lv"],
];

/// What may stand around the side. Of `side_a_device` and `side_a_name`, the earlier noun wins.
const NOUNS: &[&str] = &[
    "node",
    "vertex",
    "device",
    "router",
    "switch",
    "host",
    "bus",
    "junction",
    "station",
    "substation",
    "site",
    "pop",
    "city",
    "location",
    "zone",
    "taz",
    "v",
    "endpoint",
    "end",
    "side",
    "id",
    "code",
    "name",
    "number",
    "no",
];

/// Longer headings and later columns are not searched for sides, since the search is quadratic in
/// both. The two limits are a judgement.
const LONGEST: usize = 40;
const SEARCHED: usize = 200;

/// Whether a heading was split at the right separator, and so has no other in it.
fn is_whole(cell: &str, separator: char) -> bool {
    !cell.contains(|c| c != separator && c != SPACES && SEPARATORS.contains(&c))
}

/// The columns of the two ends, if this row has the usual headings.
pub(super) fn usual_ends(row: &Row<'_>, separator: char) -> Option<[usize; 2]> {
    if separator == SPACES && !row.cells.iter().all(|cell| is_whole(cell, separator)) {
        return None;
    }
    let find = |name: &str| {
        let mut cells = row.cells.iter();
        cells.position(|cell| heading(cell).eq(name.chars()) && is_whole(cell, separator))
    };
    USUAL
        .iter()
        .find_map(|[source, target]| Some([find(source)?, find(target)?]))
}

/// Every two columns whose headings differ only in a word for the side, such as `Site A` and
/// `Site Z`, or `o_zone_id` and `d_zone_id`. The likeliest come first.
pub(super) fn sided_ends(row: &Row<'_>, separator: char) -> Vec<[usize; 2]> {
    let plain = |cell: &str| {
        let fits = cell.len() <= LONGEST && is_whole(cell, separator);
        heading(cell).filter(|_| fits).collect::<String>()
    };
    let headings: Vec<_> = row
        .cells
        .iter()
        .take(SEARCHED)
        .map(|cell| plain(cell))
        .collect();
    let mut found = Vec::new();
    for (column, name) in headings.iter().enumerate() {
        for (order, [one, other]) in SIDES.iter().chain(LETTERS).enumerate() {
            for (start, _) in name.match_indices(one) {
                let (before, after) = (&name[..start], &name[start + one.len()..]);
                let Some((first, second)) = best_noun(before).zip(best_noun(after)) else {
                    continue;
                };
                let rank = first.min(second);
                let wanted = format!("{before}{other}{after}");
                if let Some(opposite) = headings.iter().position(|name| *name == wanted)
                    && (order < SIDES.len() || rank < NOUNS.len())
                {
                    found.push((rank, order, [column, opposite]));
                }
            }
        }
    }
    found.sort_unstable();
    found.into_iter().map(|(.., ends)| ends).collect()
}

/// The rank of the best noun in a text that is made of nouns. An empty text ranks last.
fn best_noun(text: &str) -> Option<usize> {
    if text.is_empty() {
        return Some(NOUNS.len());
    }
    let nouns = NOUNS.iter().enumerate();
    nouns
        .filter_map(|(rank, noun)| Some(rank.min(best_noun(text.strip_prefix(noun)?)?)))
        .min()
}

/// The ends by either kind of heading.
pub(super) fn any_ends(row: &Row<'_>, separator: char) -> Option<[usize; 2]> {
    usual_ends(row, separator).or_else(|| sided_ends(row, separator).first().copied())
}

/// Where pandas has written one column of ends as floats, because it once had a gap: the column in
/// which every name is like `2.0`, while the other has no such name and has `2`.
pub(crate) fn float_column<Name: AsRef<str>, Rows: Iterator<Item = [Name; 2]>>(
    rows: impl Fn() -> Rows,
) -> Option<usize> {
    let first = rows().next().filter(|_| rows().nth(1).is_some())?;
    let column = first
        .iter()
        .position(|name| unfloated(name.as_ref()).is_some())?;
    let mut wholes = HashSet::new();
    for row in rows() {
        wholes.insert(unfloated(row[column].as_ref())?.to_owned());
        if unfloated(row[1 - column].as_ref()).is_some() {
            return None;
        }
    }
    rows()
        .any(|row| wholes.contains(row[1 - column].as_ref()))
        .then_some(column)
}
