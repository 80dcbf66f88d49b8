//! Opposite arcs are one link: read as two edges, they would invent a second route.
//!
//! Each arc is matched, in file order, with the earliest free arc in the opposite direction. The
//! free arcs of one direction wait in a queue, so the work is linear.

use std::collections::HashMap;

use super::{Direction, Link};
use crate::Arcs;
use crate::words::count;

/// Merges opposite arcs where the file or the caller's `choice` says so.
pub(super) fn settle(links: &mut Vec<Link>, choice: Option<Arcs>, notes: &mut Vec<String>) {
    let matches = match_opposites(links, |link| {
        choice == Some(Arcs::Merge) || link.direction != Direction::Undirected
    });
    let directed = links.iter().filter(|l| l.direction == Direction::Directed);
    let directed = directed.count();
    let unmatched = links.len() - 2 * matches.len();
    let couples = count(matches.len(), "pair");
    if choice == Some(Arcs::Keep) {
        if !matches.is_empty() {
            notes.push(format!("kept {couples} of opposite arcs as separate links"));
        }
    } else if choice.is_some() || directed > 0 {
        if !matches.is_empty() {
            notes.push(format!(
                "merged {couples} of opposite arcs into one link each, adding their capacities"
            ));
        }
        let is_directed = |index: &&u32| links[**index as usize].direction == Direction::Directed;
        let one_way = directed - matches.iter().flatten().filter(is_directed).count();
        if one_way > 0 {
            let arcs = count(one_way, "arc");
            notes.push(format!("read {arcs} without an opposite as undirected"));
        }
        merge(links, &matches);
    } else if !matches.is_empty() && unmatched == 0 {
        notes.push(format!(
            "every link is listed in both directions: merged {couples} of opposite arcs into one \
             link each, adding their capacities (--arcs keep separates them)"
        ));
        merge(links, &matches);
    } else if !matches.is_empty() {
        notes.push(format!(
            "kept {couples} of opposite links as separate routes, since the file has {} without \
             an opposite (--arcs merge joins them)",
            count(unmatched, "link")
        ));
    }
}

/// The positions of matched arcs, the earlier one first.
fn match_opposites(links: &[Link], is_arc: impl Fn(&Link) -> bool) -> Vec<[u32; 2]> {
    // The first and last free arc between two nodes. All in one queue point the same way.
    let mut queues: HashMap<[u32; 2], [u32; 2]> = HashMap::new();
    let mut next = vec![0; links.len()];
    let mut matches = Vec::new();
    for (index, link) in (0..).zip(links) {
        let [source, target] = link.ends;
        if source == target || !is_arc(link) {
            continue;
        }
        let key = [source.min(target), source.max(target)];
        let [first, last] = queues.entry(key).or_insert([index, index]);
        if links[*first as usize].ends == link.ends {
            next[*last as usize] = index;
            *last = index;
        } else {
            matches.push([*first, index]);
            if first == last {
                queues.remove(&key);
            } else {
                *first = next[*first as usize];
            }
        }
    }
    matches
}

fn merge(links: &mut Vec<Link>, matches: &[[u32; 2]]) {
    let mut kept = vec![true; links.len()];
    for &[first, second] in matches {
        links[first as usize].capacity += links[second as usize].capacity;
        kept[second as usize] = false;
    }
    let mut kept = kept.into_iter();
    links.retain(|_| kept.next().unwrap_or(true));
}
