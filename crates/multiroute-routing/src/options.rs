//! What routes are asked for.

use multiroute_graph::Control;

use crate::Error;

/// The settings of [`routes`](crate::routes()).
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) routes: usize,
    pub(crate) gap: f64,
    pub(crate) fallback: bool,
    pub(crate) control: Control,
}

impl Options {
    /// Asks for this many disjoint routes of each pair that has no number of its own.
    pub fn new(routes: usize) -> Self {
        Self {
            routes,
            gap: 0.0,
            fallback: false,
            control: Control::new(),
        }
    }

    /// Lets a search among risk groups or under limits miss the shortest routes by this fraction. The default is 0.
    #[must_use]
    pub fn with_gap(mut self, gap: f64) -> Self {
        self.gap = gap;
        self
    }

    /// Gives a pair that lacks its routes, and has one, h routes that are
    /// [as disjoint as possible](multiroute_graph::Fallback).
    #[must_use]
    pub fn with_fallback(mut self, fallback: bool) -> Self {
        self.fallback = fallback;
        self
    }

    /// Sets the deadline, cancel flag and progress listener.
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.routes == 0 {
            return Err(Error::NoRoutes);
        }
        if !(0.0..1.0).contains(&self.gap) {
            return Err(Error::Gap(self.gap));
        }
        Ok(())
    }
}
