//! What the paper's algorithms share: a working graph, the choice of a ball, and what becomes of it.

pub(super) mod extended_ball;
pub(super) mod growth;
pub(super) mod sweep;
pub(super) mod working;
