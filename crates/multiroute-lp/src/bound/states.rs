//! What a span can still be in one case of the search.

use multiroute_graph::LinkState;

use super::reduced::{ReducedInstance, SpanId};
use super::row::{Point, x_of, z_of};

pub(super) const ALL_STATES: [LinkState; 3] = [LinkState::Inside, LinkState::Kept, LinkState::Cut];

/// A set of [`LinkState`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct States(u8);

impl States {
    /// What each span can be before any branching.
    pub(super) fn initial(reduced: &ReducedInstance) -> Vec<Self> {
        let kept = reduced.routes > 1 || !reduced.has_groups;
        let states = |&between: &bool| Self(u8::from(!between) | u8::from(kept) << 1 | 1 << 2);
        reduced.always_between.iter().map(states).collect()
    }

    pub(super) fn has(self, state: LinkState) -> bool {
        self.0 >> state as u8 & 1 == 1
    }

    /// Only this state if it `holds`, and otherwise all but it.
    pub(super) fn given(self, state: LinkState, holds: bool) -> Self {
        let bit = 1 << state as u8;
        Self(self.0 & if holds { bit } else { !bit })
    }

    /// Whether the span may be in this state and may be in another.
    pub(super) fn is_open(self, state: LinkState) -> bool {
        self.has(state) && self.0.count_ones() > 1
    }

    /// The bounds of x and of z.
    pub(super) fn bounds(self) -> [[f64; 2]; 2] {
        let [inside, kept, cut] = ALL_STATES.map(|state| self.has(state));
        [[!inside && !kept, cut], [!inside, kept || cut]].map(|bounds| bounds.map(f64::from))
    }
}

/// The question whether a span is in a state, which is `Cut` or `Inside`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    pub(super) span: SpanId,
    pub(super) state: LinkState,
}

impl Split {
    /// Every split that leaves something on both sides.
    pub(super) fn open(states: &[States]) -> impl Iterator<Item = Self> {
        let spans = (0..states.len()).map(SpanId::new);
        let all = spans
            .flat_map(|span| [LinkState::Cut, LinkState::Inside].map(|state| Self { span, state }));
        all.filter(|split| states[split.span.index()].is_open(split.state))
    }

    /// The variable that answers it.
    pub(super) fn variable(self) -> usize {
        if self.state == LinkState::Cut {
            x_of(self.span)
        } else {
            z_of(self.span)
        }
    }

    /// How far the point is from the answers no and yes.
    pub(super) fn distances(self, point: &Point) -> [f64; 2] {
        let value = point.0[self.variable()];
        if self.state == LinkState::Cut {
            [value, 1.0 - value]
        } else {
            [1.0 - value, value]
        }
    }

    pub(super) fn side(self, states: &[States], holds: bool) -> Vec<States> {
        let mut states = states.to_vec();
        states[self.span.index()] = states[self.span.index()].given(self.state, holds);
        states
    }
}
