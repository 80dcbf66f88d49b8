//! The node at which the trips of each zone start and end.

use std::collections::HashMap;

use super::names::ZoneNode;
use super::nodes::Nodes;
use super::number::plain_integer;

/// With fewer zones than this, their nodes could be numbered first by chance. It is a judgement.
const MANY_ZONES: usize = 10;

/// The nodes of each zone by its id, each with whether it is a centroid.
pub(super) type Members = HashMap<String, Vec<(bool, u32)>>;

/// A zone is its centroid, else its only node. Any other choice is a guess, unless the file numbers
/// the nodes of its zones first, by the zones' own ids, as travel models do.
pub(super) fn zone_nodes(zones: &Members, nodes: &Nodes) -> HashMap<String, ZoneNode> {
    let number = |node| plain_integer(nodes.name(node));
    let namesake = |zone: &str, members: &[(bool, u32)]| {
        nodes
            .get(zone)
            .filter(|&node| members.iter().any(|member| member.1 == node))
    };
    let last = zones
        .iter()
        .filter_map(|(zone, members)| number(namesake(zone, members)?))
        .max();
    let first = (0..nodes.len() as u32)
        .filter(|&node| number(node) <= last)
        .count();
    let namesakes = zones
        .iter()
        .filter_map(|(zone, members)| namesake(zone, members))
        .count();
    let are_numbered_first = namesakes >= MANY_ZONES && 2 * namesakes > first.max(zones.len());

    let mut found = HashMap::new();
    for (zone, members) in zones {
        // Travel models put the nodes that lie in no zone into zone 0.
        for &(_, node) in members
            .iter()
            .filter(|_| !are_numbered_first && zone != "0")
        {
            let elsewhere = || ZoneNode::Elsewhere(zone.clone());
            found
                .entry(nodes.name(node).to_owned())
                .or_insert_with(elsewhere);
        }
        let has_centroid = members.iter().any(|member| member.0);
        let candidates = || members.iter().filter(|member| member.0 == has_centroid);
        let own = nodes.get(zone);
        let rank = |&node: &u32| (Some(node) != own, number(node), nodes.name(node));
        let Some(best) = candidates().map(|member| member.1).min_by_key(rank) else {
            continue;
        };
        let name = |node| nodes.name(node).to_owned();
        let node = match own.filter(|_| are_numbered_first && !has_centroid) {
            Some(own) => ZoneNode::Marked(name(own)),
            None if candidates().count() == 1 => ZoneNode::Marked(name(best)),
            None => ZoneNode::Guessed(name(best)),
        };
        found.insert(zone.clone(), node);
    }
    found
}
