//! The cheapest combination of modules that reaches a capacity: an unbounded knapsack.
//!
//! **Method.** A table lists the combinations that no other beats in both capacity and price, by rising price.
//! Each is an earlier one and one module more. Beyond the table, the module that is cheapest for its size
//! makes up the difference.
//!
//! **Guarantee.** Exact within the table, and beyond it once the table is long enough to repeat itself.
//!
//! **Complexity.** O(steps · modules · log) to build, and O(log steps) to ask.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::{Lot, Module};

/// An amount of traffic or capacity, in steps of a grid that is fine enough for sums to be exact.
pub(super) type Units = i128;

/// A combination in the table.
#[derive(Clone, Copy, Debug)]
struct Step {
    capacity: Units,
    price: f64,
    /// The step that it extends, and by which module.
    origin: (u32, u32),
}

/// What some modules hold and cost together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Combination {
    pub(super) capacity: Units,
    pub(super) price: f64,
    /// What the next cheaper combination holds.
    pub(super) below: Units,
}

#[derive(Debug)]
pub(super) struct Catalogue {
    /// With their sizes, the cheapest for its size first.
    modules: Vec<(Module, Units)>,
    /// The first is empty.
    steps: Vec<Step>,
}

impl Catalogue {
    /// For at least one module. The table ends at the capacity `reach`, or after `most_steps`.
    pub(super) fn new(mut modules: Vec<(Module, Units)>, reach: Units, most_steps: usize) -> Self {
        let rate = |(module, size): &(Module, Units)| module.price / *size as f64;
        modules.sort_by(|a, b| rate(a).total_cmp(&rate(b)).then(a.1.cmp(&b.1)));
        let mut steps: Vec<Step> = Vec::new();
        // Prices are not negative, so their bits are in their order.
        let mut waiting = BinaryHeap::from([(Reverse(0), 0, Reverse((0, 0)))]);
        while let Some((Reverse(price), capacity, Reverse(origin))) = waiting.pop() {
            if steps.last().is_some_and(|last| last.capacity >= capacity) {
                continue;
            }
            let (price, at) = (f64::from_bits(price), steps.len() as u32);
            steps.push(Step {
                capacity,
                price,
                origin,
            });
            if capacity >= reach || steps.len() > most_steps {
                break;
            }
            waiting.extend((0..).zip(&modules).map(|(which, (module, size))| {
                let price = Reverse((price + module.price).to_bits());
                (price, capacity + size, Reverse((at, which)))
            }));
        }
        Self { modules, steps }
    }

    /// The cheapest that holds `need`.
    #[inline]
    pub(super) fn cover(&self, need: Units) -> Combination {
        self.cover_from(0, need)
    }

    /// The modules of that combination, the largest first.
    pub(super) fn lots(&self, need: Units) -> Vec<Lot> {
        let (mut counts, mut rest, mut first) = (vec![0; self.modules.len()], need, 0);
        while rest > self.reach() {
            let (count, next, _) = self.bulk(first, rest);
            counts[first] += count as u64;
            (rest, first) = (rest - count * self.modules[first].1, next);
        }
        let mut at = self.steps.partition_point(|step| step.capacity < rest);
        while at > 0 {
            let (earlier, which) = self.steps[at].origin;
            counts[which as usize] += 1;
            at = earlier as usize;
        }
        let used = counts
            .into_iter()
            .zip(&self.modules)
            .filter(|own| own.0 > 0);
        let mut lots: Vec<Lot> = used.map(|(count, own)| Lot::new(count, own.0)).collect();
        lots.sort_by(|a, b| b.size.total_cmp(&a.size));
        lots
    }

    fn reach(&self) -> Units {
        self.steps[self.steps.len() - 1].capacity
    }

    /// The same, where beyond the table only the modules from `first` on are used.
    #[inline]
    fn cover_from(&self, first: usize, need: Units) -> Combination {
        if need > self.reach() {
            let ((module, size), (count, _, rest)) = (self.modules[first], self.bulk(first, need));
            let capacity = rest.capacity + count * size;
            return Combination {
                capacity,
                price: rest.price + count as f64 * module.price,
                below: match rest.capacity {
                    0 => capacity - size,
                    _ => rest.below + count * size,
                },
            };
        }
        let at = self.steps.partition_point(|step| step.capacity < need);
        Combination {
            capacity: self.steps[at].capacity,
            price: self.steps[at].price,
            below: self.steps[at.saturating_sub(1)].capacity,
        }
    }

    /// For a need beyond the table: how many to take of the module `first`, with which to go on, and what
    /// covers the rest.
    fn bulk(&self, first: usize, need: Units) -> (Units, usize, Combination) {
        let (module, size) = self.modules[first];
        let count = (need - self.reach() + size - 1) / size;
        // The last of a module that is larger than the whole table may be dearer than smaller ones.
        let last = need - (count - 1) * size;
        if last < size
            && let Some(next) = (first..self.modules.len()).find(|&at| self.modules[at].1 < size)
            && let smaller = self.cover_from(next, last)
            && smaller.price < module.price
        {
            return (count - 1, next, smaller);
        }
        (count, first, self.cover_from(first, need - count * size))
    }
}

#[cfg(test)]
mod tests {
    use multiroute_testkit::random;
    use rand::Rng;

    use super::*;

    #[test]
    fn the_combination_holds_the_need_and_a_long_table_finds_the_cheapest() {
        for seed in 0..200 {
            let mut rng = random::rng(seed);
            let module = |_| {
                let size = rng.random_range(1..=12);
                let price = f64::from(rng.random_range(0..=20));
                (Module::new(f64::from(size), price), Units::from(size))
            };
            let modules: Vec<_> = (0..=seed % 4).map(module).collect();
            let [long, short] = [200, 2].map(|steps| Catalogue::new(modules.clone(), 999, steps));
            let mut least = vec![0.0];
            for need in 1..400_usize {
                let with = |own: &(Module, Units)| {
                    own.0.price + least[need.saturating_sub(own.1 as usize)]
                };
                least.push(modules.iter().map(with).fold(f64::INFINITY, f64::min));
                let units = need as Units;
                assert_eq!(long.cover(units).price, least[need], "seed {seed}");
                for catalogue in [&long, &short] {
                    let (found, lots) = (catalogue.cover(units), catalogue.lots(units));
                    let total = |each: fn(&Lot) -> f64| -> f64 {
                        lots.iter().map(|lot| lot.count as f64 * each(lot)).sum()
                    };
                    assert!(
                        found.below < units && units <= found.capacity,
                        "seed {seed}"
                    );
                    assert_eq!(total(|lot| lot.size), found.capacity as f64);
                    assert_eq!(total(|lot| lot.price), found.price);
                }
            }
        }
    }
}
