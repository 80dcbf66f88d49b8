//! The edges as CSV.

use std::collections::HashMap;

use multiroute_graph::{Edge, Instance, Name};

use super::{number, unwritable_name};
use crate::Error;
use crate::formats::table::{looks_like_formula, trimmed};
use crate::rules::number::plain_integer;
use crate::words::count;

pub(super) fn render(instance: &Instance) -> Result<String, Error> {
    let named = instance.edges().iter().any(|edge| edge.name.is_some());
    // Without this column, the reader would take such a list for arcs and merge them.
    let typed = has_opposite_edges(instance.edges());
    let mut text = String::from("source,target,capacity");
    text += if named { ",id" } else { "" };
    text += if typed { ",type\n" } else { "\n" };
    for edge in instance.edges() {
        for end in [edge.source, edge.target] {
            text += &cell(&instance.nodes()[end.index()].name)?;
            text.push(',');
        }
        text += &number(edge.capacity);
        if named {
            text.push(',');
            text += &edge
                .name
                .as_ref()
                .map(cell)
                .transpose()?
                .unwrap_or_default();
        }
        text += if typed { ",Undirected\n" } else { "\n" };
    }
    Ok(text)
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
    notes
}

fn has_opposite_edges(edges: &[Edge]) -> bool {
    let mut first_source = HashMap::new();
    edges.iter().any(|edge| {
        let ends = [edge.source.min(edge.target), edge.source.max(edge.target)];
        *first_source.entry(ends).or_insert(edge.source) != edge.source
    })
}

fn cell(name: &Name) -> Result<String, Error> {
    let name = name.as_str();
    if name.is_empty() || trimmed(name) != name || name.contains(['\r', '\0']) {
        return Err(unwritable_name(name, "CSV"));
    }
    let is_formula = looks_like_formula(name) && plain_integer(name).is_none();
    let guard = if is_formula { "'" } else { "" };
    Ok(
        if name.contains([',', ';', '"', '\n', '\t', '#', '%', '|', '\u{1a}']) {
            format!("\"{guard}{}\"", name.replace('"', "\"\""))
        } else {
            format!("{guard}{name}")
        },
    )
}
