//! Checks h-route flows, cuts and their bounds in exact arithmetic, without a solver.
