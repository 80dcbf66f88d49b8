//! Opposite arcs are one link: read as two edges, they would invent a second route.
//!
//! Rows that state no direction are arcs if at least half of them have an opposite.
//!
//! Each arc is matched, in file order, with the earliest free arc in the opposite direction.

use std::collections::VecDeque;

use super::{Record, Stated};
use crate::notes::Notes;
use crate::setting::{DIRECTED, DUPLEX, KEEP_ARCS, MERGE_ARCS};
use crate::words::count;
use crate::{Arcs, Directions, ReadOptions};

/// Merges opposite arcs where the file or the caller says so.
pub(super) fn settle(records: &mut Vec<Record>, options: &ReadOptions, notes: &mut Notes) {
    let choice = options.arcs;
    let matches = match_opposites(records, |record| match record.direction {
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
    let merged = format!("merged {couples} of opposite arcs into one link each, {capacities}");
    let are_arcs = choice.is_some()
        || directed + stated(Stated::Street) > 0
        || options.directions == Some(Directions::Directed);
    let merges = choice != Some(Arcs::Keep) && (are_arcs || unmatched <= 2 * matches.len());
    match (matches.is_empty(), merges) {
        (true, _) => {}
        (_, true) if are_arcs => notes.push(merged),
        (_, true) if unmatched > 0 => notes.guess(format!(
            "at least half the rows have an opposite: {merged} ({KEEP_ARCS} separates them)"
        )),
        (_, true) => notes.guess(format!(
            "every link is listed in both directions: {merged} ({KEEP_ARCS} separates them)"
        )),
        _ if are_arcs => notes.push(format!("kept {couples} of opposite arcs as separate links")),
        _ => notes.guess(format!(
            "kept {couples} of opposite links as separate routes, since the file has {} without \
             an opposite ({MERGE_ARCS} joins them)",
            count(unmatched, "link")
        )),
    }
    if merges {
        merge(records, &matches);
    }
    let has_arcs = directed + two_way > 0 || (merges && !matches.is_empty());
    if options.directions.is_none() && has_arcs {
        let warning =
            format!("a directed file was read with shared capacities; {DIRECTED} keeps them apart");
        notes.warnings.push(warning);
    }
    note_lone_arcs(records, options, notes);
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

/// The positions of matched arcs, the earlier one first.
fn match_opposites(records: &[Record], is_arc: impl Fn(&Record) -> bool) -> Vec<[u32; 2]> {
    let arcs = (0..).zip(records).filter(|(_, record)| is_arc(record));
    let mut arcs: Vec<([u32; 2], u32)> = arcs
        .map(|(index, &Record { ends: [u, v], .. })| ([u.min(v), u.max(v)], index))
        .collect();
    arcs.sort_unstable();
    // The free arcs between two nodes, which all point the same way.
    let (mut free, mut matches) = (VecDeque::new(), Vec::new());
    for parallel in arcs.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
        free.clear();
        for &(_, index) in parallel {
            let is_opposite =
                |&first: &u32| records[first as usize].ends != records[index as usize].ends;
            match free.front().is_some_and(is_opposite) {
                true => matches.extend(free.pop_front().map(|first| [first, index])),
                false => free.push_back(index),
            }
        }
    }
    matches
}

fn merge(records: &mut Vec<Record>, matches: &[[u32; 2]]) {
    let mut kept = vec![true; records.len()];
    for &[first, second] in matches {
        kept[second as usize] = false;
        let Record {
            capacity,
            metric,
            positions,
            ..
        } = records[second as usize];
        let first = &mut records[first as usize];
        first.direction = Stated::TwoWay;
        first.against = capacity;
        first.metric = first.metric.midpoint(metric);
        first.positions[1] = positions[0];
    }
    let mut kept = kept.into_iter();
    records.retain(|_| kept.next().unwrap_or(true));
}
