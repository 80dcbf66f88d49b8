//! The commands as calls, for the Python package. Any release may change them.
//!
//! Nothing here prints, exits, catches a signal or lets a panic out. Each call has threads of its
//! own, so that calls can overlap, ask for different numbers of them, and follow a fork.

mod call;
mod flags;
mod pool;
mod views;

pub use crate::failure::Failure;
pub use call::{Call, Reply};
pub use flags::{Flag, flags};
pub use multiroute_io::end_columns;
pub use multiroute_report::{Cell, Rows};
pub use views::Views;
