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

pub mod bench;
pub mod cut_quality;
pub mod experiment;
#[cfg(test)]
mod pages;
pub mod reference;
pub mod reference_rows;
mod request;
pub mod table;
mod usage;
pub mod verify_duality;

use std::path::Path;

/// The root of the checkout that the lab was built in.
pub fn workspace() -> &'static Path {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR"));
    manifest.ancestors().nth(2).unwrap_or(manifest)
}
