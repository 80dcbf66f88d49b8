//! What the command, the Python package and the lab share: a [`Request`] as plain data, and the way from
//! it to an answer and its views.
//!
//! A front end fills a request, and says how it [spells](Spelling) a setting. Nothing here prints, exits or
//! starts a thread.
//!
//! This crate has no API for others, and any release may change it: use the crate `multiroute`.

mod error;
mod input;
mod inventory;
mod prices;
mod request;
mod saved;
pub mod values;
mod verdict;
pub mod view;
mod what_if;

pub use error::{BUG, Error};
pub use input::Input;
pub use multiroute_io::internal::{Files, Mention, Spelling};
pub use prices::Prices;
pub use request::{Kind, Question, Request};
pub use saved::{Checked, check, false_claim};
pub use verdict::{Verdict, judge};
pub use what_if::Change;
