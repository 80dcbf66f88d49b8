//! HTML, SVG and DOT views of h-route flows and cuts, and the plain words that describe them.
//!
//! ```
//! use multiroute_graph::{Answer, Instance, Problem};
//! use multiroute_report::{Format, Report, headline};
//!
//! let mut instance = Instance::new();
//! let [port, city] = ["Port", "City"].map(|name| instance.add_node(name));
//! let old_line = instance.add_edge(port, city, 1200.0)?;
//! instance.add_edge(port, city, 5000.0)?;
//! instance.add_pair(port, city, 1.0)?;
//!
//! // A solver would fill this in.
//! let mut answer = Answer::new(Problem::Cut, 2);
//! answer.cut = Some(vec![old_line]);
//! (answer.value, answer.bound) = (Some(1200.0), Some(1200.0));
//!
//! assert_eq!(
//!     headline(&instance, &answer),
//!     "Cutting 1 link of capacity 1,200 leaves every pair with fewer than 2 routes; \
//!      no cut is cheaper."
//! );
//! let report = Report::new(&instance, &answer).with_title("Harbour lines");
//! let page = report.render(Format::from_path("harbour.html")?)?;
//! assert!(page.contains("Harbour lines"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - Views: [`Report`] renders a result in a [`Format`].
//! - Tables: [`Report::table`] gives its links, pairs or routes as a [`Table`], which can be written as CSV.
//! - Words: [`headline`], [`duality_headline`], [`remarks`] and [`rankings`], from [`Terms`], [`Figures`],
//!   [`Names`], [`number`], [`count`] and [`percent`].
//!
//! The same input and seed give the same bytes. Text from the input never becomes markup.

mod analysis;
mod error;
mod findings;
mod formats;
mod number;
mod report;
mod scene;
mod summary;
mod tables;
mod words;

pub use error::ReportError;
pub use formats::Format;
pub use number::{count, number, percent};
pub use report::Report;
pub use tables::{Cell, Rows, Table};
pub use words::figures::Figures;
pub use words::headline::{duality_headline, headline};
pub use words::names::Names;
pub use words::plan::rankings;
pub use words::remarks::remarks;
pub use words::terms::Terms;

/// What the command prints, for the other crates of multiroute. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::findings::Subject;
    pub use crate::summary::context::Spell;
    pub use crate::summary::info::info;
    pub use crate::summary::inventory::{Inventory, Reading, RouteCounts};
    pub use crate::summary::result::summary;
    pub use crate::summary::verdict::{Reservation, verdict};
}
