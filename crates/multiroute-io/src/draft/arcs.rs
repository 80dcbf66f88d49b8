//! Opposite arcs are one link: read as two edges, they would invent a second route.
//!
//! Rows that state no direction are arcs if at least half of them have an opposite.

use super::matching::{Identity, Matching, Names, each_bundle};
use super::record::{Record, Stated};
use crate::notes::Notes;
use crate::setting::{DIRECTED, DUPLEX, KEEP_ARCS, MERGE_ARCS};
use crate::words::{count, quote};
use crate::{Arcs, Directions, ReadOptions};

/// Makes one record of those that are one link. Returns the position of each that was taken in, with
/// that of the record which took it.
pub(super) fn settle(
    records: &mut Vec<Record>,
    names: &Names<'_>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Vec<[u32; 2]> {
    let mut absorbed = Vec::new();
    if names.identity != Identity::Label && options.arcs != Some(Arcs::Keep) {
        join_repeats(records, names, &mut absorbed, notes);
    }
    let choice = options.arcs;
    let Matching {
        mut matches,
        by_name,
        by_rank,
    } = Matching::new(records, names, |record| match record.direction {
        Stated::TwoWay => false,
        _ if choice == Some(Arcs::Merge) => true,
        direction => direction != Stated::Undirected && !record.is_ruled,
    });
    let is_open = |record: &&Record| !record.is_ruled;
    let stated = |direction| {
        records
            .iter()
            .filter(is_open)
            .filter(|r| r.direction == direction)
            .count()
    };
    let (directed, two_way) = (stated(Stated::Directed), stated(Stated::TwoWay));
    let unmatched = records.len() - 2 * matches.len();
    let couples = count(matches.len(), "pair");
    let capacities = match options.directions {
        Some(_) => "with a capacity for each direction",
        None => "adding their capacities",
    };
    let example = names
        .example(records, &matches)
        .filter(|_| names.identity != Identity::Label)
        .unwrap_or_default();
    let merged = |example| {
        format!("merged {couples} of opposite arcs into one link each{example}, {capacities}")
    };
    let are_arcs = choice.is_some()
        || directed + stated(Stated::Street) > 0
        || options.directions == Some(Directions::Directed);
    let are_cables = names.identity == Identity::Cable && by_name.is_empty() && unmatched > 0;
    let merges =
        choice != Some(Arcs::Keep) && (are_arcs || (unmatched <= 2 * matches.len() && !are_cables));
    match (matches.is_empty(), merges) {
        (true, _) => {}
        (_, true) if are_arcs => notes.push(merged("")),
        (_, true) if unmatched > 0 => notes.guess(format!(
            "at least half the rows have an opposite: {} ({KEEP_ARCS} separates them)",
            merged(&example)
        )),
        (_, true) => notes.guess(format!(
            "every link is listed in both directions: {} ({KEEP_ARCS} separates them)",
            merged(&example)
        )),
        _ if are_arcs => notes.push(format!("kept {couples} of opposite arcs as separate links")),
        _ if by_name.len() == matches.len() => {}
        _ => {
            let reason = match are_cables {
                true => format!("each has an id of its own{example}"),
                false => format!(
                    "the file has {} without an opposite",
                    count(unmatched, "link")
                ),
            };
            let couples = count(matches.len() - by_name.len(), "pair");
            notes.guess(format!("kept {couples} of opposite links as separate routes, since {reason} ({MERGE_ARCS} joins them)"));
        }
    }
    if merges && by_rank > 0 {
        notes.push(format!("matched {} of parallel arcs by rank of capacity, since neither ids nor equal values tell which belong together", count(by_rank, "pair")));
    } else if !merges {
        matches = if choice.is_none() {
            by_name
        } else {
            Vec::new()
        };
        if !matches.is_empty() {
            let couples = count(matches.len(), "pair");
            notes.guess(format!("merged {couples} of opposite rows with the same name into one link each, {capacities} ({KEEP_ARCS} separates them)"));
        }
    }
    absorb(records, &matches, &mut absorbed, |first, second| {
        (first.direction, first.against) = (Stated::TwoWay, second.capacity);
        first.reverse_metric = second.metric;
    });
    if options.directions.is_none() && two_way > 0 {
        notes.push(format!(
            "added the capacities of the two directions of {}",
            count(two_way, "link")
        ));
    }
    let has_arcs = directed + two_way > 0 || (merges && !matches.is_empty());
    if options.directions.is_none() && has_arcs {
        let warning =
            format!("a directed file was read with shared capacities; {DIRECTED} keeps them apart");
        notes.warnings.push(warning);
    }
    note_lone_arcs(records, options, notes);
    absorbed
}

/// Says what becomes of the arcs that have no opposite.
fn note_lone_arcs(records: &[Record], options: &ReadOptions, notes: &mut Notes) {
    let is_one_way = options.directions == Some(Directions::Directed);
    let stated = |direction| {
        let open = records.iter().filter(|record| !record.is_ruled);
        open.filter(|record| record.direction == direction).count()
    };
    let unstated = if is_one_way {
        stated(Stated::Unstated)
    } else {
        0
    };
    let lone = stated(Stated::Directed) + unstated;
    if lone == 0 || options.arcs == Some(Arcs::Keep) {
        return;
    }
    let arcs = count(lone, "arc");
    match options.directions {
        None => {
            notes.push(format!("read {arcs} without an opposite as undirected"));
            notes.hints.push(format!(
                "{arcs} without an opposite may be one-way; {DIRECTED} reads them so"
            ));
        }
        Some(Directions::Duplex) => {
            notes.push(format!("read {arcs} without an opposite as duplex"))
        }
        Some(Directions::Directed) if unstated == records.len() => notes.guess(format!(
            "no row has an opposite, so all {arcs} are one-way; {DUPLEX} gives each both directions"
        )),
        Some(Directions::Directed) => {
            notes.push(format!("read {arcs} without an opposite as one-way"))
        }
    }
}

/// Rows with the same id and ends are one link, as in a table with a row for each of a link's ducts.
/// Where they disagree, it has the least capacity and the largest metric.
fn join_repeats(
    records: &mut Vec<Record>,
    names: &Names<'_>,
    absorbed: &mut Vec<[u32; 2]>,
    notes: &mut Notes,
) {
    let mut repeats = Vec::new();
    each_bundle(
        records,
        |record| names.name(record).is_some(),
        |mut rows| {
            let key = |&index: &u32| {
                let record = &records[index as usize];
                let way = (record.direction != Stated::Undirected).then_some(record.ends);
                (way, record.direction, names.name(record))
            };
            rows.sort_by_cached_key(key);
            for same in rows.chunk_by(|a, b| key(a) == key(b)) {
                repeats.extend(same[1..].iter().map(|&repeat| [same[0], repeat]));
            }
        },
    );
    // A row that states both directions is a whole link, as in the lists that multiroute writes.
    let is_whole = |&[first, _]: &[u32; 2]| {
        matches!(
            records[first as usize].direction,
            Stated::Undirected | Stated::TwoWay
        )
    };
    let (kept, repeats): (Vec<_>, Vec<_>) = repeats.into_iter().partition(is_whole);
    for (rows, taken, remedy) in [
        (
            &repeats,
            "the same link",
            format!("{KEEP_ARCS} makes each a link"),
        ),
        (
            &kept,
            "a further link",
            "if they are one link, give it one row".to_owned(),
        ),
    ] {
        let repeated = rows
            .iter()
            .filter_map(|&[first, _]| records[first as usize].name);
        if let Some(name) = repeated.map(|name| names.texts.get(name)).min().map(quote) {
            let rows = count(rows.len(), "row");
            notes.guess(format!("took {rows} with the id and the ends of another for {taken}, such as {name} ({remedy})"));
        }
    }
    absorb(records, &repeats, absorbed, |first, repeat| {
        first.capacity = first.capacity.min(repeat.capacity);
        first.metric = first.metric.max(repeat.metric);
        first.reverse_metric = first.reverse_metric.max(repeat.reverse_metric);
        first.risks = first.risks.wrapping_add(repeat.risks);
    });
}

/// Lets the first record of each couple take in the second, which is removed.
fn absorb(
    records: &mut Vec<Record>,
    couples: &[[u32; 2]],
    absorbed: &mut Vec<[u32; 2]>,
    take_in: impl Fn(&mut Record, &Record),
) {
    let mut kept = vec![true; records.len()];
    for &[first, second] in couples {
        kept[second as usize] = false;
        let (before, after) = records.split_at_mut(second as usize);
        let (first, second) = (&mut before[first as usize], &after[0]);
        take_in(first, second);
        absorbed.push([second.position, first.position]);
    }
    let mut kept = kept.into_iter();
    records.retain(|_| kept.next().unwrap_or(true));
}
