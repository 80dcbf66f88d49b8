//! The interactive page.

use minijinja::context;
use multiroute_graph::Inequality;
use serde::Serialize;

use super::{page_data, svg, templates};
use crate::findings::Findings;
use crate::scene::{Scene, bars, layout};
use crate::words::facts::facts;
use crate::words::text::printable;
use crate::{ReportError, number};

/// One module, in which each file may use what the files before it declare.
const SCRIPT: &str = concat!(
    include_str!("../../assets/data.js"),
    include_str!("../../assets/routes.js"),
    include_str!("../../assets/viewport.js"),
    include_str!("../../assets/painter.js"),
    include_str!("../../assets/map.js"),
    include_str!("../../assets/table.js"),
    include_str!("../../assets/details.js"),
    include_str!("../../assets/failures.js"),
    include_str!("../../assets/main.js"),
);

#[derive(Serialize)]
struct Check {
    name: String,
    left: String,
    right: String,
    holds: bool,
}

pub(crate) fn render(
    findings: &Findings,
    scene: &Scene,
    notes: &[String],
) -> Result<String, ReportError> {
    let checks = findings.duality.iter().flat_map(|duality| &duality.checks);
    // Readers whose mail program or browser runs no scripts get the still picture, if it is small.
    let still = scene.is_detailed().then(|| svg::render(findings, scene));
    let values = context! {
        heading => scene.heading,
        headline => findings.headline,
        details => findings.details,
        remarks => findings.remarks,
        facts => facts(findings.instance, findings.answer, findings.duality.map(|both| &both.flow)),
        bars => findings.duality.map(bars::of),
        checks => checks.map(check).collect::<Vec<_>>(),
        layers => scene.layers.iter().map(|layer| layer.name).collect::<Vec<_>>(),
        balls => findings.answer.trace.as_ref().map_or(0, Vec::len),
        weak => !findings.weak_points.is_empty(),
        failures => !findings.answer.failed_elements().is_empty(),
        risks => !findings.instance.risks().is_empty(),
        placement => layout::source(findings.instance),
        disjointness => findings.terms.disjointness(),
        notes,
        version => env!("CARGO_PKG_VERSION"),
        still => still.transpose()?,
        style => include_str!("../../assets/page.css"),
        script => SCRIPT,
        data => page_data::embedded(findings, scene),
    };
    templates::fill(include_str!("../../assets/page.html.jinja"), values)
}

fn check(inequality: &Inequality) -> Check {
    Check {
        name: printable(&inequality.name)
            .replace("<=", "≤")
            .replace('*', " × "),
        left: number(inequality.left),
        right: number(inequality.right),
        holds: inequality.holds,
    }
}
