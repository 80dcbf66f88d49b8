//! Sweeps, experiments and benchmarks behind cargo xtask.
