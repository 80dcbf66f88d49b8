//! Files to instances and back.
//!
//! [`read_path`] and [`read_bytes`] turn a file in any [`Format`] into one multigraph with a list
//! of pairs. It is undirected unless [`ReadOptions`] or multiroute's own format give it rules.
//! Whatever is changed or dropped leaves a note, and a file that can be read in two ways is refused
//! with the line at fault.
//!
//! ```
//! use multiroute_io::{OutputFormat, PairSelection, ReadOptions, read_bytes};
//!
//! let file = "From;To;Capacity\nOslo;Bergen;2,5\nBergen;Oslo;1,5\n";
//! let mut network = read_bytes(file.as_bytes(), "links.csv", &ReadOptions::new())?;
//!
//! // The two directions are one link, not two routes.
//! assert_eq!(network.instance.capacities(), [4.0]);
//! assert!(network.notes.iter().any(|note| note.contains("opposite arcs")));
//!
//! PairSelection::new().pair("Oslo", "Bergen").apply(&mut network)?;
//! assert_eq!(network.instance.pairs().len(), 1);
//!
//! let written = OutputFormat::Csv.render(&network.instance)?;
//! assert_eq!(written.text, "source,target,capacity\nOslo,Bergen,4\n");
//! # Ok::<(), multiroute_io::Error>(())
//! ```

mod detect;
mod draft;
mod error;
mod foreign;
mod formats;
pub mod generate;
mod guard;
pub mod limits;
mod load;
mod network;
mod notes;
mod options;
mod read;
mod result;

pub mod schema;
mod select;
mod setting;
mod sheets;
mod source;

mod version;
mod vocabulary;
mod words;
mod write;
mod xml;

pub use error::Error;
pub use formats::gmns::gmns_tables;
#[doc(hidden)]
pub use formats::table::end_columns;
pub use network::Network;
pub use options::{Arcs, Capacity, Directions, Format, Modules, ReadOptions, Risks};
pub use read::{read_bytes, read_path};
pub use result::{Outcome, ResultFile};
pub use select::{Limit, PairSelection};
pub use write::{OutputFormat, Rendered, instance_to_json, write_file, write_instance};

/// What multiroute's other crates need. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::setting::{Mention, Spell, Spelling};
    pub use crate::source::Files;
}
