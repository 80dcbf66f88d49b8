//! The sweeps, experiments and benchmarks behind `cargo xtask`, one module for each command.
//!
//! They link HiGHS, so they live apart from the xtask itself, which builds in seconds.
//!
//! ```
//! use multiroute_lab::table::Table;
//!
//! let mut table = Table::new(["network", "cut"]);
//! table.row(["ring", "12"]);
//! assert_eq!(table.to_string().lines().last(), Some("| ring    |  12 |"));
//! ```

pub mod reference;
pub mod reference_rows;
pub mod table;
