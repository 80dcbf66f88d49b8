//! What is said about a result. No sentence claims more than the result's figures do.
//!
//! A new question needs its row in [`question`] and its sentence in [`headline`](mod@headline).

pub(crate) mod facts;
pub(crate) mod failures;
pub(crate) mod figures;
pub(crate) mod headline;
pub(crate) mod names;
pub(crate) mod order;
pub(crate) mod other_routes;
pub(crate) mod plan;
pub(crate) mod question;
pub(crate) mod remarks;
pub(crate) mod terms;
pub(crate) mod text;
