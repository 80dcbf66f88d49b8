//! Flows and cuts in networks where traffic rides on h edge-disjoint routes
