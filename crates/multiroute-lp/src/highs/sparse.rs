//! A batch of rows or of columns, in the compressed form that HiGHS takes.

use std::ops::RangeInclusive;

use crate::Error;

/// The bounds of a variable or row that may take any value from 0 up.
pub(crate) const NON_NEGATIVE: RangeInclusive<f64> = 0.0..=f64::INFINITY;

/// Sparse vectors, each with a lower and an upper bound.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sparse {
    lower: Vec<f64>,
    upper: Vec<f64>,
    starts: Vec<i32>,
    indices: Vec<i32>,
    values: Vec<f64>,
}

/// The arrays of a [`Sparse`], with counts that are their lengths.
pub(crate) struct Raw<'a> {
    pub(crate) count: i32,
    pub(crate) entry_count: i32,
    pub(crate) lower: &'a [f64],
    pub(crate) upper: &'a [f64],
    pub(crate) starts: &'a [i32],
    pub(crate) indices: &'a [i32],
    pub(crate) values: &'a [f64],
}

impl Sparse {
    /// Adds a vector, whose indices must differ, and returns its position.
    pub(crate) fn push(
        &mut self,
        bounds: RangeInclusive<f64>,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> usize {
        self.lower.push(*bounds.start());
        self.upper.push(*bounds.end());
        self.starts.push(self.indices.len() as i32);
        for (index, value) in entries {
            self.indices.push(index as i32);
            self.values.push(value);
        }
        self.len() - 1
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len()
    }

    pub(crate) fn bounds(&self, position: usize) -> RangeInclusive<f64> {
        self.lower[position]..=self.upper[position]
    }

    pub(crate) fn entries(&self, position: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let end = self
            .starts
            .get(position + 1)
            .map_or(self.indices.len(), |&next| next as usize);
        (self.starts[position] as usize..end).map(|at| (self.indices[at] as usize, self.values[at]))
    }

    pub(crate) fn raw(&self) -> Result<Raw<'_>, Error> {
        let narrow = |count: usize| {
            i32::try_from(count)
                .map_err(|_| Error::Solver("the model is too large for HiGHS".into()))
        };
        Ok(Raw {
            count: narrow(self.len())?,
            entry_count: narrow(self.indices.len())?,
            lower: &self.lower,
            upper: &self.upper,
            starts: &self.starts,
            indices: &self.indices,
            values: &self.values,
        })
    }
}

/// The bounds of a row that may take any value up to `limit`.
pub(crate) fn at_most(limit: f64) -> RangeInclusive<f64> {
    f64::NEG_INFINITY..=limit
}
