//! Random numbers that are the same on every machine.

use crate::network::column::scramble;

pub(super) struct Dice(u64);

impl Dice {
    pub(super) fn new(seed: u64, stream: usize) -> Self {
        Self(scramble(scramble(seed) ^ stream as u64))
    }

    /// From 0 to below 1.
    #[inline]
    pub(super) fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(1);
        (scramble(self.0) >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub(super) fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// Below a positive `end`.
    pub(super) fn below(&mut self, end: usize) -> usize {
        (self.unit() * end as f64) as usize
    }

    /// Between two positive numbers, evenly on a logarithmic scale.
    pub(super) fn between(&mut self, [low, high]: [f64; 2]) -> f64 {
        low * (high / low).powf(self.unit())
    }

    pub(super) fn pick<T: Copy>(&mut self, from: &[T]) -> Option<T> {
        from.get(self.below(from.len())).copied()
    }
}
