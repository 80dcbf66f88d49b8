//! Filling in the templates of the `assets` folder.

use minijinja::{AutoEscape, Environment, UndefinedBehavior};
use serde::Serialize;

use crate::ReportError;

/// The template with these values. Every value is escaped unless the template marks it `safe`.
pub(crate) fn fill(template: &str, values: impl Serialize) -> Result<String, ReportError> {
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    environment.set_keep_trailing_newline(true);
    environment
        .render_str(template, values)
        .map_err(|error| ReportError::Internal(error.to_string()))
}
