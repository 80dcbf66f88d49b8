//! What a question asks of its pairs, in words.

use multiroute_graph::Instance;

use super::number::count;

/// The words for what the pairs of one instance need.
///
/// ```
/// use multiroute_graph::Instance;
/// use multiroute_report::Terms;
///
/// assert_eq!(Terms::new(&Instance::new(), 3).too_few(), "fewer than 3 routes");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Terms<'a> {
    pub(super) instance: &'a Instance,
    pub(super) routes: usize,
}

impl<'a> Terms<'a> {
    /// The terms of a question that asks for this many routes.
    pub fn new(instance: &'a Instance, routes: usize) -> Self {
        Self { instance, routes }
    }

    /// What a pair has that falls short, such as "fewer than 2 routes".
    pub fn too_few(&self) -> String {
        match self.routes {
            1 => "no route".to_owned(),
            routes => format!("fewer than {}", count(routes, "route")),
        }
    }

    /// What traffic rides on, such as "3 disjoint routes".
    pub(crate) fn enough(&self) -> String {
        match self.routes {
            1 => "1 route".to_owned(),
            routes => count(routes, "disjoint route"),
        }
    }
}
