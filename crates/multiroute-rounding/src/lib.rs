//! Rounds fractional lengths to h-route cuts by multilevel ball growing, and searches for cheaper
//! cuts. It needs no solver: any feasible lengths will do.
//!
//! ```
//! use multiroute_graph::Instance;
//! use multiroute_rounding::{Algorithm, Fractional, Options, audit, round};
//!
//! // Four parallel edges, of which a 3-route cut may leave two.
//! let mut instance = Instance::new();
//! let [a, b] = ["a", "b"].map(|name| instance.add_node(name));
//! for capacity in [5.0, 1.0, 9.0, 2.0] {
//!     instance.add_edge(a, b, capacity)?;
//! }
//! instance.add_pair(a, b, 1.0)?;
//!
//! let fractional = Fractional::new(&instance, 3, &[0.5; 4])?;
//! let rounding = round(&fractional, &Options::new().with_trace(true));
//! assert_eq!(rounding.algorithm, Algorithm::ThreeRoutesOneSource);
//! assert!(rounding.cut.capacity <= rounding.factor.unwrap() * fractional.cost());
//! assert!(audit(&fractional, &rounding).iter().all(|check| check.holds));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Lengths feasible for | Question | The paper's answer | Improved by search |
//! |---|---|---|---|
//! | program (1) | minimum cut | [`paper_cut`], or [`round`] of a [`Fractional`] | [`best_cut`], [`put_back`] |
//! | program (11) | sparsest cut | [`sparsest_cut`] | [`best_sparsest_cut`], and [`worst_loss`] within a budget |
//! | program (8') | a solution of (1) | [`lift()`] | |
//!
//! The searches obey every [rule](multiroute_graph::Rule) but risk groups, which all functions refuse.
//! The paper's functions refuse any [rule beyond it](multiroute_graph::Instance::rule_beyond_paper).
//!
//! Each algorithm that [`round`] picks from has a module, and [`audit()`] checks a run's invariants.
//!
//! | Here | In the paper |
//! |---|---|
//! | routes | h |
//! | lengths | x |
//! | excused lengths of pair i | x_i |
//! | cost of the lengths | φ = Σ c·x |
//! | number of pairs | k, with L = ⌊log₂(k + 1)⌋ and Λ = ln(k + 1) |

mod error;
mod isolate;
mod lengths;
mod options;
mod paper;
mod rank_tree;
mod search;

pub use error::RoundingError;
pub use lengths::fractional::Fractional;
pub use lengths::lift::{Lifted, lift};
pub use options::Options;
pub use paper::algorithm::Algorithm;
pub use paper::audit::audit;
pub use paper::driver::Rounding;
pub use paper::sparsest::{SparsestCut, sparsest_cut};
pub use paper::{
    general_sweep, paper_cut, region_growing, round, three_routes_any_pairs,
    three_routes_one_source, two_routes_any_pairs, two_routes_one_source,
};
pub use search::{best_cut, best_sparsest_cut, put_back, worst_loss};
