//! What every kind of row comes down to.

/// Σ (a·x + b·z) ≥ `least`, over the terms `(span, [a, b])`. A span may have several.
pub(super) struct Inequality {
    pub(super) terms: Vec<(usize, [i64; 2])>,
    pub(super) least: i64,
}
