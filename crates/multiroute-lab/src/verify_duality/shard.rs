//! One job's part of a sweep.

use std::str::FromStr;

/// Part `index` of `count`. Parts 0 and `count` are the same, so a job array may start at 0 or 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// Whether this part has the case in this row (instance) and column (number of routes).
    ///
    /// Cases are dealt out in turn. Each row starts one column further on, since otherwise four
    /// parts would each get one number of routes, and those differ widely in cost.
    pub(super) fn takes(self, row: usize, column: usize, columns: usize) -> bool {
        (row * columns + (row + column) % columns + 1) % self.count == self.index % self.count
    }

    pub(super) fn is_partial(self) -> bool {
        self.count > 1
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = || {
            let (index, count) = text.split_once('/')?;
            Some(Self {
                index: index.parse().ok()?,
                count: count.parse().ok()?,
            })
        };
        parse()
            .filter(|shard| shard.count > 0 && shard.index <= shard.count)
            .ok_or("write I/N with N at least 1 and I at most N, such as 2/8")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_case_is_in_one_part_from_either_start() {
        for (count, first) in (1..10).flat_map(|count| [(count, 0), (count, 1)]) {
            for case in 0..40 {
                let parts = (first..first + count).map(|index| Shard { index, count });
                assert_eq!(
                    parts
                        .filter(|part| part.takes(case / 4, case % 4, 4))
                        .count(),
                    1
                );
            }
        }
    }

    #[test]
    fn a_part_that_does_not_exist_is_refused() {
        for text in ["3/2", "0/0", "1", "-1/2", "a/b", "1/2/3"] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }
}
