//! A cheap way to take one pair's routes, and the noise that makes each try differ.

use multiroute_graph::{EdgeId, NodeId, RouteCounter};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::meter::Meter;
use super::terrain::Terrain;

/// The weight of an edge at the ceiling. Few levels make for few augmenting paths.
const LEVELS: f64 = 16.0;

/// Edges whose removal leaves `ends` fewer than h routes: a minimum cut under some weights, less its
/// h − 1 dearest edges. There are none if the meter halts.
///
/// Those edges cost nothing, however dear they are. To allow for that, weights stop at a ceiling
/// somewhat above the capacity of a random edge of the pair's routes, which the counter must just have
/// found. `bias` scales the capacity of each edge.
pub(super) fn cheap_cut(
    terrain: &Terrain,
    counter: &mut RouteCounter<'_>,
    ends: [NodeId; 2],
    removed: &[bool],
    bias: impl Fn(EdgeId) -> f64,
    rng: &mut impl Rng,
    meter: &mut Meter<'_>,
) -> Vec<EdgeId> {
    let used: Vec<EdgeId> = counter.used().collect();
    let ceiling =
        used.choose(rng).map_or(0.0, |&edge| terrain.capacity(edge)) * rng.random_range(1.0..2.5);
    let scale = (LEVELS - 1.0) / ceiling.max(f64::MIN_POSITIVE * 1e3);
    let weight = |edge: EdgeId| match removed[edge.index()] {
        true => 0,
        false => 1 + (terrain.capacity(edge).min(ceiling) * bias(edge) * scale) as u8,
    };
    let goes_on = |work| {
        meter.add(work);
        !meter.halted()
    };
    let mut edges = counter
        .minimum_cut(ends, weight, goes_on)
        .unwrap_or_default();
    meter.add(counter.take_work());
    terrain.sort_dearest_first(&mut edges);
    edges.split_off(edges.len().min(terrain.routes - 1))
}

/// A random factor for each edge's capacity, which lowers it by its hint and by noise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bias {
    guidance: f64,
    noise: f64,
    salt: u64,
}

impl Bias {
    pub(super) fn random(rng: &mut impl Rng) -> Self {
        Self {
            guidance: rng.random::<f64>(),
            noise: 0.02 + rng.random::<f64>().powi(2) * 0.97,
            salt: rng.random(),
        }
    }

    pub(super) fn of(self, terrain: &Terrain, edge: EdgeId) -> f64 {
        let mixed = (edge.index() as u64 ^ self.salt).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let uniform = f64::from((mixed >> 48) as u16) / 65536.0;
        (1.0 - self.guidance * terrain.hints[edge.index()]) * (1.0 - self.noise * uniform)
    }
}
