//! The built binary, used as a person or a script would use it.

mod desk;
mod documents;
mod failures;
mod limits;
mod orders;
mod outputs;
mod plans;
#[cfg(unix)]
mod process;
mod reading;
mod rules;
mod saved;
mod sentences;
mod summaries;
mod truth;
mod usage;
mod weak;
