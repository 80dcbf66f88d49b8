//! Choosing the split of a case: by what each split has gained before (pseudo-costs), and by a trial
//! (strong branching) where too little is known. This is the reliability branching of Achterberg, Koch
//! and Martin, with their product score.

use multiroute_graph::LinkState;

use super::cutting::{CuttingPlanes, WHOLE};
use super::dual::Dual;
use super::row::Point;
use super::states::Split;
use super::subproblem::{Limits, Subproblem};
use crate::Error;

/// The most pivots for one side of a split on trial. A judgement: any multipliers give a true bound, so a
/// trial need not finish.
const PROBE_PIVOTS: usize = 150;
/// A side counts as gaining at least this share of the gap, so that the other can break the tie.
const LEAST_GAIN: f64 = 1e-3;
/// A gain over a shorter distance than this says little about longer ones.
const LEAST_DISTANCE: f64 = 0.05;
/// The gain that is expected before any is known: about a thousandth of a cut.
const FIRST_GUESS: f64 = 1e12;

/// The multipliers of the sides that answer no and yes, if they were tried.
type Probes = [Option<Dual>; 2];

#[derive(Clone, Copy, Default)]
struct Average {
    sum: f64,
    count: u32,
}

impl Average {
    fn get(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

/// What the bound has gained for each unit by which an answer moved a variable.
pub(super) struct PseudoCosts {
    own: Vec<[Average; 2]>,
    /// Over all x and over all z.
    overall: [[Average; 2]; 2],
}

impl PseudoCosts {
    pub(super) fn new(spans: usize) -> Self {
        Self {
            own: vec![Default::default(); 2 * spans],
            overall: Default::default(),
        }
    }

    pub(super) fn note(&mut self, split: Split, holds: bool, gain: i64, distance: f64) {
        let variable = split.variable();
        for averages in [&mut self.own[variable], &mut self.overall[variable % 2]] {
            let average = &mut averages[usize::from(holds)];
            average.sum += gain.max(0) as f64 / distance.max(LEAST_DISTANCE);
            average.count += 1;
        }
    }

    fn gains(&self, split: Split, point: &Point) -> [f64; 2] {
        let (variable, distances) = (split.variable(), split.distances(point));
        [0, 1].map(|side| {
            let known = self.own[variable][side]
                .get()
                .or(self.overall[variable % 2][side].get());
            known.unwrap_or(FIRST_GUESS) * distances[side]
        })
    }

    fn is_reliable(&self, split: Split) -> bool {
        self.own[split.variable()]
            .iter()
            .all(|average| average.count > 0)
    }
}

/// Both sides must gain for a split to be of use.
fn score(gains: [f64; 2], gap: i64) -> f64 {
    let gap = gap as f64;
    gains
        .iter()
        .map(|gain| gain.clamp(LEAST_GAIN * gap, gap))
        .product()
}

impl PseudoCosts {
    /// The best split, or `None` if each span has one state left.
    pub(super) fn choose_split(
        &mut self,
        planes: &mut CuttingPlanes,
        case: &Subproblem,
        point: &Point,
        limits: &Limits,
    ) -> Result<Option<(Split, Probes)>, Error> {
        let gap = planes.ceiling - case.bound;
        let mut best = Split::open(&case.states)
            .next()
            .map(|split| (split, [None, None]));
        let most_probes = planes.reduced.objective.tuning().most_probes;
        let (mut best_score, mut trials) = (-1.0, 0);
        for (mut value, split) in self.candidates(planes, case, point) {
            let mut probes = [None, None];
            let trusted = self.is_reliable(split);
            if !trusted && trials < most_probes && !planes.must_stop(limits) {
                trials += 1;
                let gains;
                (probes, gains) = self.probe(planes, case, split, point, limits)?;
                value = score(gains, gap);
            } else if !trusted && trials > 0 {
                continue;
            }
            let closes = probes
                .iter()
                .flatten()
                .any(|dual| dual.bound >= planes.ceiling);
            if value > best_score || closes {
                (best_score, best) = (value, Some((split, probes)));
            }
            if closes {
                break;
            }
        }
        Ok(best)
    }

    /// The splits that the point leaves undecided, with their expected scores, the best first.
    fn candidates(
        &self,
        planes: &CuttingPlanes,
        case: &Subproblem,
        point: &Point,
    ) -> Vec<(f64, Split)> {
        let in_use = |split: &Split| planes.lp.groups || split.state == LinkState::Cut;
        let undecided = |split: &Split| split.distances(point).iter().all(|&far| far > WHOLE);
        let gap = planes.ceiling - case.bound;
        let scored = |split| (score(self.gains(split, point), gap), split);
        let splits = Split::open(&case.states).filter(in_use).filter(undecided);
        let mut candidates: Vec<_> = splits.map(scored).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        candidates
    }

    /// Solves both sides under the present rows, and returns their multipliers and gains.
    fn probe(
        &mut self,
        planes: &mut CuttingPlanes,
        case: &Subproblem,
        split: Split,
        point: &Point,
        limits: &Limits,
    ) -> Result<(Probes, [f64; 2]), Error> {
        let (mut probes, mut gains) = ([None, None], [0.0; 2]);
        for (side, holds) in [false, true].into_iter().enumerate() {
            planes.lp.enter(&split.side(&case.states, holds))?;
            if let Some(solved) = planes
                .lp
                .solve(&planes.grid, PROBE_PIVOTS, limits.control)?
            {
                let gain = solved.dual.bound.min(planes.ceiling) - case.bound;
                self.note(split, holds, gain, split.distances(point)[side]);
                (probes[side], gains[side]) = (Some(solved.dual), gain as f64);
            }
        }
        Ok((probes, gains))
    }
}
