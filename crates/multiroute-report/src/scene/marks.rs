//! The links and nodes that a planner should look at first: weak points, or what to buy.

use serde::Serialize;

use super::strokes::Stroke;
use crate::analysis::{Channel, plan};
use crate::findings::Findings;
use crate::number;

/// With more purchases than this, their amounts would bury the map.
const MOST_TAGS: usize = 24;

#[derive(Serialize)]
pub(crate) struct Marks {
    /// What the legend calls them.
    #[serde(skip)]
    pub(crate) caption: &'static str,
    /// Ascending, as are the nodes.
    pub(crate) links: Vec<usize>,
    pub(crate) nodes: Vec<usize>,
    /// Links, each with a few characters to write on it.
    pub(crate) tags: Vec<(usize, String)>,
}

impl Marks {
    pub(super) fn new(findings: &Findings, strokes: &[Stroke]) -> Self {
        let (mut links, mut nodes) = (findings.channels.bought(), Vec::new());
        let tagged = links.iter().filter(|_| links.len() <= MOST_TAGS);
        let tags = tagged.map(|&link| {
            let sides = findings.channels.of(link).map(|(_, channel)| channel);
            let bought = sides.filter(|channel| channel.added > 0.0);
            let amounts: Vec<_> = bought.map(|side| tag(side, &strokes[link])).collect();
            (link, amounts.join(" "))
        });
        let tags = tags.collect();
        // Sets of several failures soon cover the whole map.
        let points = &findings.weak_points;
        let singles = points.partition_point(|point| point.elements.len() == 1);
        for point in points.iter().take(singles.max(1)) {
            let members = plan::members(findings.instance, point.elements);
            links.extend(members.0.iter().map(|link| link.index()));
            nodes.extend(members.1.iter().map(|node| node.index()));
        }
        for places in [&mut links, &mut nodes] {
            places.sort_unstable();
            places.dedup();
        }
        Self {
            caption: match findings.answer.upgrade {
                Some(_) => "capacity to buy",
                None if singles > 0 => "weak point",
                None => "first of the weak sets",
            },
            links,
            nodes,
            tags,
        }
    }
}

/// What a channel gains. One direction of a duplex link has the arrow nearest to its way on the map.
fn tag(channel: &Channel, stroke: &Stroke) -> String {
    let step = (stroke.ends[1] - stroke.ends[0]) * f64::from(channel.side);
    let arrow = match (step.x.abs() >= step.y.abs(), step.x > 0.0, step.y > 0.0) {
        _ if channel.side == 0 => "",
        (true, true, _) => "→",
        (true, false, _) => "←",
        (false, _, true) => "↓",
        (false, _, false) => "↑",
    };
    format!("+{}{arrow}", number(channel.added))
}
