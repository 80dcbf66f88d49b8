//! Linear programs for multicommodity h-route flows and cuts
