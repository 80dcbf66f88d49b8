//! HTML, SVG and DOT views of h-route flows and cuts.
