//! The penalty on the channels' loads, and exact steps against it.
//!
//! Each channel has a *pressure* that rises linearly with its load, and its length is the positive
//! part of that, up to the price of more capacity if that is for sale. Moving flow from one bundle to another pays while the second is shorter for its
//! worth. The gain is concave and piecewise quadratic in the amount moved, so its top is found by
//! Newton's method within a bracket, over the few channels whose length changes.

use multiroute_routing::internal::Channel;

/// Newton's method is exact once it has found the right piece, which as a rule takes a step or two.
const NEWTON_STEPS: usize = 50;

/// One channel's penalty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spring {
    /// The most that its length can be.
    pub(crate) ceiling: f64,
    pub(crate) pressure: f64,
    /// The pressure that a unit of load adds.
    pub(crate) stiffness: f64,
}

impl Spring {
    #[inline]
    pub(crate) fn length(self) -> f64 {
        let length = if self.pressure > 0.0 {
            self.pressure
        } else {
            0.0
        };
        if length < self.ceiling {
            length
        } else {
            self.ceiling
        }
    }
}

#[derive(Debug)]
pub(crate) struct Penalty {
    pub(crate) springs: Vec<Spring>,
    /// The channels that have a length at some point of the step being sized, with their stiffness
    /// negated if they lose load.
    engaged: Vec<Spring>,
}

impl Penalty {
    pub(crate) fn new(channel_count: usize) -> Self {
        Self {
            springs: vec![Spring::default(); channel_count],
            engaged: Vec::new(),
        }
    }

    pub(crate) fn length(&self, channels: &[Channel]) -> f64 {
        channels
            .iter()
            .map(|channel| self.springs[channel.index()].length())
            .sum()
    }

    pub(crate) fn load(&mut self, channels: &[Channel], amount: f64) {
        for channel in channels {
            let spring = &mut self.springs[channel.index()];
            spring.pressure += amount * spring.stiffness;
        }
    }

    /// The amount at which one of these channels alone would be `length` long.
    pub(crate) fn room(&self, channels: &[Channel], length: f64) -> f64 {
        let mut least = f64::INFINITY;
        for spring in channels
            .iter()
            .map(|channel| &self.springs[channel.index()])
        {
            if length - spring.pressure < least * spring.stiffness {
                least = (length - spring.pressure) / spring.stiffness;
            }
        }
        least
    }

    /// Moves the best amount, up to `most`, off the channels `from` and onto the channels `to`, where each
    /// unit earns `gain`. Returns the amount.
    pub(crate) fn shift(&mut self, from: &[Channel], to: &[Channel], gain: f64, most: f64) -> f64 {
        // Few channels are engaged, and at random places, so each is written down and only then counted.
        let (mut engaged, mut count) = (std::mem::take(&mut self.engaged), 0);
        engaged.resize(engaged.len().max(from.len() + to.len()), Spring::default());
        for channel in from {
            let spring = self.springs[channel.index()];
            engaged[count] = Spring {
                stiffness: -spring.stiffness,
                ..spring
            };
            count += usize::from(spring.pressure > 0.0);
        }
        for channel in to {
            let spring = self.springs[channel.index()];
            engaged[count] = spring;
            count += usize::from(spring.pressure + most * spring.stiffness > 0.0);
        }
        let amount = best_amount(&engaged[..count], gain, most);
        self.engaged = engaged;
        if amount > 0.0 {
            self.load(from, -amount);
            self.load(to, amount);
        }
        amount
    }

    /// Makes the best amount, up to `most`, of a move that changes each of these channels' loads by its
    /// own factor and earns nothing. Returns the amount.
    pub(crate) fn exchange(&mut self, changes: &[(Channel, f64)], most: f64) -> f64 {
        let scaled = changes.iter().map(|&(channel, factor)| {
            let spring = self.springs[channel.index()];
            Spring {
                pressure: spring.pressure * factor.abs(),
                stiffness: spring.stiffness * factor * factor.abs(),
                ceiling: spring.ceiling * factor.abs(),
            }
        });
        self.engaged.clear();
        self.engaged.extend(
            scaled.filter(|spring| spring.pressure + most * spring.stiffness.max(0.0) > 0.0),
        );
        let amount = best_amount(&self.engaged, 0.0, most);
        for &(channel, factor) in changes {
            self.load(&[channel], amount * factor);
        }
        amount
    }

    /// Lowers all pressures alike, or raises them, until the lengths have this volume. Returns by how much.
    pub(crate) fn lower_to(&mut self, target: f64, capacities: &[f64]) -> f64 {
        // The volume is convex in the offset, so Newton's method never overshoots from this side.
        let channels = || self.springs.iter().zip(capacities);
        let alone = channels().map(|(spring, capacity)| spring.pressure - target / capacity);
        let mut offset = alone.fold(f64::NEG_INFINITY, f64::max);
        for _ in 0..NEWTON_STEPS {
            let (mut volume, mut width) = (0.0, 0.0);
            for (spring, capacity) in channels().filter(|(spring, _)| spring.pressure > offset) {
                volume += capacity * (spring.pressure - offset);
                width += capacity;
            }
            if volume <= target * (1.0 + 1e-9) {
                break;
            }
            offset += (volume - target) / width;
        }
        self.springs
            .iter_mut()
            .for_each(|spring| spring.pressure -= offset);
        offset
    }
}

fn best_amount(engaged: &[Spring], gain: f64, most: f64) -> f64 {
    let (start, mut curvature) = slope_at(engaged, gain, 0.0);
    if start <= 0.0 || most <= 0.0 {
        return 0.0;
    }
    let (mut amount, mut slope) = (0.0, start);
    let (mut low, mut high) = (0.0, f64::INFINITY);
    for _ in 0..NEWTON_STEPS {
        amount = (amount + slope / curvature).min(most);
        if !(low < amount && amount < high) {
            amount = (low + high.min(most)) / 2.0;
        }
        (slope, curvature) = slope_at(engaged, gain, amount);
        if slope.abs() <= 0.05 * start || (slope > 0.0 && amount == most) {
            return amount;
        }
        *(if slope > 0.0 { &mut low } else { &mut high }) = amount;
    }
    low
}

/// What a further unit earns after `amount` has moved, and how fast that falls.
fn slope_at(engaged: &[Spring], gain: f64, amount: f64) -> (f64, f64) {
    let (mut slope, mut curvature) = (gain, 0.0);
    for spring in engaged {
        let pressure = spring.pressure + amount * spring.stiffness;
        if pressure >= spring.ceiling {
            slope -= spring.ceiling.copysign(spring.stiffness);
        } else if pressure > 0.0 {
            slope -= pressure.copysign(spring.stiffness);
            curvature += spring.stiffness.abs();
        }
    }
    (slope, curvature)
}
