//! The length of each link, from the coordinates of its ends.

use multiroute_graph::{EdgeId, Instance, NodeId};

use super::nodes::Coordinates;
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::setting::METRIC;
use crate::words::{count, quote};

/// The mean radius of the Earth, in km.
const RADIUS: f64 = 6371.0088;

/// Sets the metric of every edge, and returns its name.
///
/// What the file has `stated` of its coordinates goes before the look of the numbers.
pub(super) fn measure(
    instance: &mut Instance,
    stated: Option<Coordinates>,
    notes: &mut Notes,
) -> Parsed<&'static str> {
    let places = || instance.nodes().iter().filter_map(|node| node.position);
    let within = |longitude| places().all(|[x, y]| x.abs() <= longitude && y.abs() <= 90.0);
    let are_degrees = match stated {
        Some(stated) => stated == Coordinates::Degrees && within(360.0),
        // Whole numbers throughout are a grid or a drawing.
        None => within(180.0) && places().flatten().any(|value| value.fract() != 0.0),
    };
    if stated == Some(Coordinates::Degrees) && !are_degrees {
        notes.guess(
            "the coordinates are called degrees, but lie beyond their range: took them for a plane"
                .to_owned(),
        );
    }
    for index in 0..instance.edges().len() {
        let edge = &instance.edges()[index];
        let (from, to) = (place(instance, edge.source)?, place(instance, edge.target)?);
        let length = if are_degrees {
            great_circle(from, to)
        } else {
            (from[0] - to[0]).hypot(from[1] - to[1])
        };
        instance.set_metric(EdgeId::new(index), length)?;
    }
    let (name, how) = if are_degrees {
        (
            "km",
            "in km along great circles, taking x and y for degrees",
        )
    } else {
        ("distance", "as straight lines, in the unit of x and y")
    };
    let links = count(instance.edges().len(), "link");
    notes.push(format!("measured {links} {how}"));
    Ok(name)
}

fn place(instance: &Instance, node: NodeId) -> Parsed<[f64; 2]> {
    let node = &instance.nodes()[node.index()];
    node.position.ok_or_else(|| {
        let name = quote(node.name.as_str());
        Fault::new(
            format!("no edge has \"distance\", and the node {name} has no coordinates"),
            format!("give every node coordinates, or give {METRIC} the name of a column"),
        )
    })
}

/// The haversine formula, for longitudes and latitudes.
fn great_circle(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [from, to] = [from, to].map(|place| place.map(f64::to_radians));
    let half = |axis: usize| ((to[axis] - from[axis]) / 2.0).sin().powi(2);
    let chord = half(1) + from[1].cos() * to[1].cos() * half(0);
    2.0 * RADIUS * chord.sqrt().min(1.0).asin()
}
