//! Arithmetic on floats that keeps a claim on its safe side.

pub(crate) mod divisor;
pub(crate) mod exact_sum;
