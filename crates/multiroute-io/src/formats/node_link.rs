//! The node-link JSON of networkx, and multiroute's own instance document, which extends it.
//!
//! A document is multiroute's own if its `format` says so, or if it has `pairs` and is not
//! directed. Its edges and pairs are then taken exactly as listed.

use std::borrow::Cow;

use super::AddDemand;
use super::json::{self, Json, Object};
use crate::Format;
use crate::error::{At, Fault, Parsed};
use crate::rules::{Direction, Draft, Link, NodeDetails, number};
use crate::words::{count, quote};

pub(crate) const INSTANCE_FORMAT: &str = "multiroute-instance/1";
pub(crate) const RESULT_FORMAT: &str = "multiroute-result/1";

pub(crate) fn read(text: &str, asked: Format, draft: &mut Draft) -> Parsed<Format> {
    let text = json::prepare(text)?;
    let mut document = Json::document(&text)?.object("a network in JSON")?;
    if own_format(&document)?.as_deref() == Some(RESULT_FORMAT) {
        document = document
            .require("instance", "the result")?
            .object("the instance")?;
    } else if asked == Format::NodeLink || !is_own(&document)? {
        let direction = direction(&document)?;
        return read_lists(&document, direction, draft).map(|()| Format::NodeLink);
    }
    read_own(&document, draft).map(|()| Format::Json)
}

pub(crate) fn read_own(document: &Object<'_>, draft: &mut Draft) -> Parsed<()> {
    own_format(document)?;
    draft.keep_loops = true;
    draft.capacity.own_format = true;
    read_lists(document, Direction::Undirected, draft)?;
    if direction(document)? == Direction::Directed {
        let edges = count(draft.links.len(), "edge");
        draft.notes.push(format!(
            "\"directed\" does not apply to multiroute's own format: took {edges} as listed \
             (--arcs merge joins opposite ones)"
        ));
    }
    Ok(())
}

/// The `format` member, if it is multiroute's. Another version is a fault.
pub(crate) fn own_format<'a>(document: &Object<'a>) -> Parsed<Option<Cow<'a, str>>> {
    let Some(member) = document.get("format")? else {
        return Ok(None);
    };
    let format = member.scalar()?;
    if format == INSTANCE_FORMAT || format == RESULT_FORMAT {
        Ok(Some(format))
    } else if format.to_ascii_lowercase().contains("multiroute") {
        let message = format!("the format {} is unknown", quote(&format));
        let help = format!("this version reads {INSTANCE_FORMAT} and {RESULT_FORMAT}");
        Err(Fault::new(message, help).at(member.at))
    } else {
        Ok(None)
    }
}

fn is_own(document: &Object<'_>) -> Parsed<bool> {
    Ok(own_format(document)?.is_some()
        || (document.get("pairs")?.is_some() && direction(document)? != Direction::Directed))
}

fn direction(document: &Object<'_>) -> Parsed<Direction> {
    let Some(directed) = document.get("directed")? else {
        return Ok(Direction::Unstated);
    };
    Direction::from_word(&directed.scalar()?).ok_or_else(|| {
        let message = format!("\"directed\" is {}", quote(directed.text));
        Fault::new(message, "write true or false").at(directed.at)
    })
}

fn read_lists(document: &Object<'_>, direction: Direction, draft: &mut Draft) -> Parsed<()> {
    let edges = edge_list(document)?.list("edges")?;
    if let Some(nodes) = document.get("nodes")? {
        draft.nodes.must_be_declared = true;
        for node in nodes.list("nodes")? {
            add_node(node, draft)?;
        }
    }
    for edge in edges {
        add_edge(&edge.object("an edge")?, direction, draft)?;
    }
    if let Some(pairs) = document.get("pairs")? {
        each_pair(pairs, |ends, demand, at| {
            if !draft.capacity.own_format {
                return draft.add_demand(ends, demand, at);
            }
            let ends = draft.mention(ends, at)?;
            draft.demands.add_as_listed(ends, demand)
        })?;
    } else if let Some(graph) = document.get("graph")?.filter(|graph| graph.is_object())
        && let Some(demands) = graph.object("the graph")?.get("demands")?
    {
        add_demands(demands, draft)?;
    }
    Ok(())
}

fn edge_list<'a>(document: &Object<'a>) -> Parsed<Json<'a>> {
    match (document.get("edges")?, document.get("links")?) {
        (Some(edges), None) | (None, Some(edges)) => Ok(edges),
        (Some(_), Some(links)) => {
            let message = "the document has both \"edges\" and \"links\"";
            Err(Fault::new(message, "put them in one list").at(links.at))
        }
        (None, None) => Err(Fault::new(
            "the document has no \"edges\" and no \"links\"",
            "write {\"nodes\": [{\"id\": ...}], \"edges\": [{\"source\": ..., \"target\": ...}]}, as networkx's node_link_data does",
        )
        .at(document.at)),
    }
}

/// An id as text. A list, as networkx writes for a tuple, is named by its compact form.
fn id(value: Json<'_>) -> Parsed<Cow<'_, str>> {
    if value.is_object() || value.is_empty_list() {
        let help = "write a string or an integer";
        Err(Fault::new("this is not an id", help).at(value.at))
    } else if value.is_list() {
        let parts = value.list("parts of an id")?.map(|part| part.text);
        Ok(format!("[{}]", parts.collect::<Vec<_>>().join(",")).into())
    } else {
        value.scalar()
    }
}

fn add_node(value: Json<'_>, draft: &mut Draft) -> Parsed<()> {
    let mut details = NodeDetails::default();
    let mut given = Some(value);
    if value.is_object() {
        let node = value.object("a node")?;
        given = node.get("id")?;
        for (key, member) in node.members().filter(|(_, member)| !member.is_object()) {
            if !member.is_list() {
                details.offer(key, &member.scalar()?);
            } else if key == "pos" {
                for (axis, coordinate) in ["x", "y"].into_iter().zip(member.list("coordinates")?) {
                    details.offer(axis, &coordinate.scalar()?);
                }
            }
        }
    }
    // Nodes without ids are named by position, as D3 and networkx do.
    let name = given.map_or_else(|| Ok(draft.nodes.len().to_string().into()), id)?;
    details.text_id = given.is_some_and(Json::is_string);
    let node = draft.nodes.declare(&name, value.at)?;
    draft.nodes.describe(node, details)
}

fn add_edge(edge: &Object<'_>, direction: Direction, draft: &mut Draft) -> Parsed<()> {
    let mut link = Link::new(direction, edge.at);
    for (key, value) in edge.members() {
        match key {
            "source" | "target" => {}
            "id" => {
                link.name = Some(draft.link_names.add(&value.scalar()?)?);
                link.text_id = value.is_string();
            }
            _ => draft
                .capacity
                .offer(&mut link, key, &value.scalar()?, value.at),
        }
    }
    let [source, target] = ends(edge, "this edge")?;
    draft.add_link([&source, &target], link)
}

fn ends<'a>(item: &Object<'a>, owner: &str) -> Parsed<[Cow<'a, str>; 2]> {
    Ok([
        id(item.require("source", owner)?)?,
        id(item.require("target", owner)?)?,
    ])
}

fn each_pair(
    pairs: Json<'_>,
    mut take: impl FnMut([&str; 2], f64, usize) -> Parsed<()>,
) -> Parsed<()> {
    for pair in pairs.list("pairs")? {
        let pair = pair.object("a pair")?;
        let [source, target] = ends(&pair, "this pair")?;
        let demand = match pair.get("demand")? {
            Some(demand) => number::amount(&demand.scalar()?, "demand").at(demand.at)?,
            None => unit_demand(&pair)?,
        };
        take([&source, &target], demand, pair.at).at(pair.at)?;
    }
    Ok(())
}

/// 1, unless the pair has a number under another name, which was likely meant as its demand.
fn unit_demand(pair: &Object<'_>) -> Parsed<f64> {
    let is_other = |key: &str| {
        !["source", "target", "id"]
            .iter()
            .any(|k| k.eq_ignore_ascii_case(key))
    };
    let mut others = pair
        .members()
        .filter(|(key, value)| is_other(key) && value.text.parse::<f64>().is_ok());
    match others.next() {
        None => Ok(1.0),
        Some((key, value)) => {
            let message = format!("this pair has {} but no \"demand\"", quote(key));
            Err(Fault::new(message, "rename it, or add \"demand\": 1").at(value.at))
        }
    }
}

/// Reads `{"source": {"target": demand}}`, or a list of pairs.
fn add_demands(demands: Json<'_>, draft: &mut Draft) -> Parsed<()> {
    if demands.is_list() {
        return each_pair(demands, |ends, demand, at| {
            draft.add_demand(ends, demand, at)
        });
    }
    for (source, row) in demands.object("\"demands\"")?.members() {
        for (target, value) in row.object("the demands of a node")?.members() {
            let demand = number::amount(&value.scalar()?, "demand").at(value.at)?;
            draft.add_demand([source, target], demand, value.at)?;
        }
    }
    Ok(())
}

/// The pairs of a document that is a list of them, or has one under `pairs`.
fn pair_list(text: &str) -> Parsed<Json<'_>> {
    match Json::document(text)? {
        list if list.is_list() => Ok(list),
        other => other
            .object("a list of pairs")?
            .require("pairs", "the document"),
    }
}

pub(crate) fn is_pair_list(text: &str) -> bool {
    pair_list(text).is_ok()
}

pub(crate) fn read_pair_list(text: &str, add: &mut AddDemand<'_>) -> Parsed<()> {
    each_pair(pair_list(&json::prepare(text)?)?, |ends, demand, _| {
        add(ends, demand)
    })
}
