//! What an answer means for each link and each pair, before it is put into words.

mod channels;
pub(crate) mod failures;
mod fit;
pub(crate) mod plan;

pub(crate) use self::channels::{Channel, Channels};
pub(crate) use self::fit::{check_answer, check_duality, require};
pub(crate) use self::plan::flags;
