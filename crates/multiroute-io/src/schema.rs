//! JSON Schemas of the two documents, generated from the types that write them.

use schemars::{Schema, schema_for};

use crate::result::ResultDocument;
use crate::write::document::InstanceDocument;

/// The schema of `multiroute-instance/1` and `/2`, as text.
pub fn instance() -> String {
    text(&schema_for!(InstanceDocument<'_>))
}

/// The schema of `multiroute-result/1` and `/2`, as text.
pub fn result() -> String {
    text(&schema_for!(ResultDocument<'_>))
}

fn text(schema: &Schema) -> String {
    format!("{:#}\n", schema.as_value())
}
