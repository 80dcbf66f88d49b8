//! Tests of the crate through its public interface.

mod browser;
mod examples;
mod layout;
mod markup;
mod mismatch;
mod plans;
mod rules;
mod views;
mod words;
