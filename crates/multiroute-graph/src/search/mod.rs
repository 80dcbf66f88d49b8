//! Searches over a [`Graph`](crate::Graph): cheapest disjoint paths, route counts and flows.

pub(crate) mod each_pair;
pub(crate) mod elements;
pub(crate) mod flow_search;
pub(crate) mod frontier;
pub(crate) mod graph;
pub(crate) mod groups;
pub(crate) mod kishimoto;
pub(crate) mod length;
pub(crate) mod max_flow;
pub(crate) mod oracle;
pub(crate) mod route_counter;
pub(crate) mod view;

mod depth_first;
mod flow_tree;
mod hops;
mod hubs;
mod second_paths;
mod unit_flow;
