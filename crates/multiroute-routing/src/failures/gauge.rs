//! The two ways to find the damage of an outage, behind the questions that the searches ask.
//!
//! Each gives `None` once the work is used up or the run is stopped.

use super::bundles::Bundles;
use super::groups::Groups;
use super::outage::Outage;
use super::scenario::Weight;

#[derive(Clone)]
pub(super) enum Gauge<'a> {
    Groups(&'a Groups),
    Bundles(Bundles),
}

impl Gauge<'_> {
    /// The damage, for an outage that later ones will resemble.
    pub(super) fn survey(&mut self, outage: &mut Outage) -> Option<Weight> {
        match self {
            Self::Groups(groups) => groups.exposed(outage),
            Self::Bundles(bundles) => bundles.survey(outage),
        }
    }

    /// The damage if that is above the floor, and otherwise some weight that is not.
    pub(super) fn probe(&self, outage: &mut Outage, floor: Weight) -> Option<Weight> {
        match self {
            Self::Groups(groups) => groups.exposed(outage),
            Self::Bundles(bundles) => bundles.probe(outage, floor),
        }
    }

    /// A weight for each candidate, so that no set of `room` more adds more damage than their sum.
    pub(super) fn loads(&mut self, outage: &mut Outage, room: usize) -> Option<Vec<Weight>> {
        let count = outage.has_failed.len();
        outage.go_on()?;
        outage.work.add(count);
        match self {
            Self::Groups(groups) if room == 1 => Some(groups.gains(outage)),
            Self::Groups(_) => Some(vec![outage.scenario.total; count]),
            Self::Bundles(bundles) => bundles.loads(outage),
        }
    }

    /// The damage, and for each failed candidate what its return would take off that.
    pub(super) fn losses(&mut self, outage: &mut Outage) -> Option<(Weight, Vec<Weight>)> {
        let (value, known) = match self {
            Self::Groups(groups) => groups.losses(outage)?,
            Self::Bundles(bundles) => (bundles.survey(outage)?, vec![None; outage.failed.len()]),
        };
        let each = known.into_iter().enumerate().map(|(place, known)| {
            let probe = |outage: &mut Outage| Some(value - self.probe(outage, -1)?);
            known.or_else(|| outage.without(outage.failed[place], probe))
        });
        Some((value, each.collect::<Option<_>>()?))
    }

    /// The failed candidates without those that add nothing to their damage, which is `value`.
    pub(super) fn needed(&self, outage: &mut Outage, value: Weight) -> Option<Vec<usize>> {
        let all = outage.failed.clone();
        let pruned = all.iter().try_for_each(|&candidate| {
            outage.restore(candidate);
            if self.probe(outage, value - 1)? < value {
                outage.fail(candidate);
            }
            Some(())
        });
        let needed = pruned.map(|()| outage.failed.clone());
        outage.set_to(&all);
        needed
    }
}
