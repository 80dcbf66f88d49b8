//! The edges as CSV.

use std::collections::{HashMap, HashSet};

use multiroute_graph::{Direction, Edge, Instance, NodeId, Risk, Rule};

use super::values::{number, unwritable_name};
use crate::Error;
use crate::draft::likeness::likeness;
use crate::draft::number::plain_integer;
use crate::draft::risk_names;
use crate::draft::{Limited, RouteLimits};
use crate::formats::table::{float_column, trimmed};
use crate::guard::{looks_like_formula, unguarded};
use crate::setting::{DIRECTED, KEEP_ARCS, LITERAL_RISKS, METRIC, RISKS};
use crate::vocabulary::is_error_value;
use crate::words::count;

pub(super) fn render(instance: &Instance) -> Result<String, Error> {
    let (edges, rules) = (instance.edges(), instance.rules());
    let name = |node: NodeId| cell(instance.nodes()[node.index()].name.as_str());
    let ends = |edge: &Edge| {
        [edge.source, edge.target].map(|node| instance.nodes()[node.index()].name.as_str())
    };
    if let Some(column) = float_column(|| edges.iter().map(ends)) {
        return Err(unwritable_name(ends(&edges[0])[column], "CSV"));
    }
    let is_directed = keeps_directions(instance);
    let risks = risk_cells(instance);
    let columns = [
        ("source", true),
        ("target", true),
        ("capacity", true),
        ("reverse_capacity", is_directed),
        ("id", edges.iter().any(|edge| edge.name.is_some())),
        // Without this column, the reader would take such a list for arcs or repeated rows, and merge them.
        ("type", !is_directed && could_be_merged(edges)),
        ("metric", rules.contains(&Rule::Metric)),
        (
            "reverse_metric",
            is_directed && rules.contains(&Rule::ReverseMetric),
        ),
        ("risks", risks.iter().any(|cell| !cell.is_empty())),
    ];
    let line = |cells: [String; 9]| {
        let written = cells
            .into_iter()
            .zip(columns)
            .filter(|(_, column)| column.1);
        written.map(|(cell, _)| cell).collect::<Vec<_>>().join(",") + "\n"
    };
    let mut text = line(columns.map(|(heading, _)| heading.to_owned()));
    for (edge, risks) in edges.iter().zip(&risks) {
        let [along, against] = match edge.direction {
            Direction::Duplex(capacities) if is_directed => capacities,
            _ => [edge.capacity, -1.0],
        };
        let [metric, reverse_metric] = edge.metrics();
        let optional =
            |text: Option<&str>| text.map(cell).transpose().map(Option::unwrap_or_default);
        text += &line([
            name(edge.source)?,
            name(edge.target)?,
            number(along),
            number(against),
            optional(edge.name.as_ref().map(|name| name.as_str()))?,
            "Undirected".to_owned(),
            number(if is_directed {
                metric
            } else {
                metric.midpoint(reverse_metric)
            }),
            number(reverse_metric),
            optional(Some(risks.as_str()).filter(|risks| !risks.is_empty()))?,
        ]);
    }
    Ok(text)
}

/// Whether every edge has a direction. A list cannot mix such edges with shared ones.
fn keeps_directions(instance: &Instance) -> bool {
    let mut edges = instance.edges().iter();
    instance.is_directed() && edges.all(|edge| edge.direction != Direction::Shared)
}

/// The groups that a cell can name: those of links alone, with a plain name of their own.
fn plain_risks(instance: &Instance) -> impl Iterator<Item = &Risk> {
    let mut names = HashSet::new();
    instance.risks().iter().filter(move |risk| {
        let is_plain = cell(&risk.name).is_ok() && !risk.name.contains([';', '[']);
        is_plain && risk.nodes.is_empty() && !risk.edges.is_empty() && names.insert(&risk.name)
    })
}

fn risk_cells(instance: &Instance) -> Vec<String> {
    let mut cells = vec![String::new(); instance.edges().len()];
    for risk in plain_risks(instance) {
        for edge in &risk.edges {
            let cell = &mut cells[edge.index()];
            *cell += if cell.is_empty() { "" } else { ";" };
            *cell += &risk.name;
        }
    }
    cells
}

/// Says which rules are lost, and which flags bring the others back.
fn rule_notes(instance: &Instance) -> Vec<String> {
    let (mut flags, mut lost) = (Vec::new(), Vec::new());
    for rule in instance.rules() {
        match rule {
            Rule::OneWay | Rule::Duplex if keeps_directions(instance) => {
                flags.push(format!("{DIRECTED} {KEEP_ARCS}"))
            }
            Rule::Metric => flags.push(METRIC.with(["metric"])),
            Rule::ReverseMetric if keeps_directions(instance) => {}
            Rule::MaxHops | Rule::MaxMetric => {
                let limited = if rule == Rule::MaxHops {
                    Limited::Hops
                } else {
                    Limited::Metric
                };
                let most = |limits| RouteLimits::from(limits).get(limited);
                flags.extend(
                    most(instance.limits()).map(|most| limited.setting().with([number(most)])),
                );
                let own = instance
                    .pairs()
                    .iter()
                    .filter_map(|pair| most(pair.limits))
                    .count();
                lost.extend(
                    (own > 0).then(|| format!("the {} of {}", limited.noun(), count(own, "pair"))),
                );
            }
            Rule::Risks => {
                let kept = plain_risks(instance).count();
                flags.extend((kept > 0).then(|| RISKS.with(["risks"])));
                let names: Vec<_> = plain_risks(instance)
                    .map(|risk| risk.name.as_str())
                    .collect();
                flags.extend((!risk_names::are_plain(&names)).then(|| LITERAL_RISKS.to_string()));
                let others = instance.risks().len() - kept;
                lost.extend((others > 0).then(|| count(others, "risk group")));
            }
            _ => lost.push(rule.to_string()),
        }
    }
    flags.dedup();
    let notes = [
        ("CSV cannot hold every rule: left out", lost.join(", ")),
        (
            "the rules in a CSV file apply only when it is read with",
            flags.join(" "),
        ),
    ];
    let notes = notes.into_iter().filter(|(_, list)| !list.is_empty());
    notes
        .map(|(start, list)| format!("{start} {list}"))
        .collect()
}

pub(super) fn left_out(instance: &Instance) -> Vec<String> {
    let (nodes, edges) = (instance.nodes(), instance.edges());
    let mut alone = vec![true; nodes.len()];
    for end in edges.iter().flat_map(|edge| [edge.source, edge.target]) {
        alone[end.index()] = false;
    }
    let parts = [
        (instance.pairs().len(), "pair"),
        (
            alone.iter().filter(|&&alone| alone).count(),
            "isolated node",
        ),
        (
            nodes.iter().filter(|node| node.label.is_some()).count(),
            "label",
        ),
        (
            nodes.iter().filter(|node| node.position.is_some()).count(),
            "position",
        ),
    ];
    let parts: Vec<_> = parts
        .iter()
        .filter(|part| part.0 > 0)
        .map(|&(n, noun)| count(n, noun))
        .collect();
    let mut notes = Vec::new();
    if !parts.is_empty() {
        let parts = parts.join(", ");
        notes.push(format!(
            "CSV holds only the edges: left out {parts} (.json and .graphml hold everything)"
        ));
    }
    let loops = edges
        .iter()
        .filter(|edge| edge.source == edge.target)
        .count();
    if loops > 0 {
        notes.push(format!(
            "wrote {}, which reading a CSV file drops",
            count(loops, "self-loop")
        ));
    }
    notes.extend(rule_notes(instance));
    notes
}

fn could_be_merged(edges: &[Edge]) -> bool {
    let (mut first_source, mut named) = (HashMap::new(), HashSet::new());
    edges.iter().any(|edge| {
        let ends = [edge.source.min(edge.target), edge.source.max(edge.target)];
        *first_source.entry(ends).or_insert(edge.source) != edge.source
            || (edge.name.as_ref())
                .is_some_and(|name| !named.insert((ends, likeness(name.as_str()))))
    })
}

fn cell(name: &str) -> Result<String, Error> {
    if name.is_empty() || trimmed(name) != name || name.contains(['\r', '\0']) {
        return Err(unwritable_name(name, "CSV"));
    }
    let is_formula = looks_like_formula(name) && plain_integer(name).is_none();
    let is_misread = unguarded(name) != name || is_error_value(name);
    let guard = if is_formula || is_misread { "'" } else { "" };
    Ok(
        if name.contains([',', ';', '"', '\n', '\t', '#', '%', '|', '\u{1a}']) {
            format!("\"{guard}{}\"", name.replace('"', "\"\""))
        } else {
            format!("{guard}{name}")
        },
    )
}
