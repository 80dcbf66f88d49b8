//! The node-link JSON of networkx, and multiroute's own instance document, which extends it.
//!
//! A document is multiroute's own if its `format` says so, or if it has `pairs` and is not
//! directed. Its edges and pairs are then taken exactly as listed.

use std::borrow::Cow;
use std::collections::HashMap;

use super::json::{self, Json, Object, id};
use super::{AddDemand, own};
use crate::Format;
use crate::draft::names::unknown_node;
use crate::draft::{Demand, Draft, Limited, NodeDetails, Role, Stated, number};
use crate::error::{At, Fault, Parsed};
use crate::setting::MERGE_ARCS;
use crate::version::Version;
use crate::words::{count, quote};

/// The keys under which a pair has its number of routes and its limits, if these apply.
#[derive(Clone, Copy, Default)]
pub(crate) struct PairKeys<'a> {
    pub(crate) routes: Option<&'a str>,
    pub(crate) limits: [Option<&'a str>; 2],
}

impl PairKeys<'_> {
    /// These keys, and for the rest those of a document of this version.
    pub(super) fn or_own(self, version: Version) -> Self {
        let own = |key| own::is_rule(own::PAIR_RULES, key, version).then_some(key);
        Self {
            routes: self.routes.or(own("routes")),
            limits: Limited::ALL
                .map(|limited| self.limits[limited as usize].or(own(limited.key()))),
        }
    }
}

pub(crate) fn read(text: &str, asked: Format, draft: &mut Draft) -> Parsed<Format> {
    let text = json::prepare(text)?;
    let mut document = Json::members_of(&text, "a network in JSON")?;
    let format = own::format(&document)?;
    let mut version = format.map_or(Version::First, |format| format.version);
    if let Some(result) = format.filter(|format| format.is_result) {
        document = document
            .require("instance", "the result")?
            .object("the instance")?;
        version = own::version_within(result, &document)?;
    } else if asked == Format::NodeLink || !is_own(&document)? {
        return read_foreign(&document, draft).map(|()| Format::NodeLink);
    }
    read_own(&document, version, draft).map(|()| Format::Json)
}

/// How a document is to be taken.
#[derive(Default)]
struct Dialect {
    version: Version,
    /// The ids of the nodes, by what the edges call them if that is something else.
    ids: Option<HashMap<String, String>>,
}

/// Edges name nodes by id. If they do not all, they may all do so by position, or all by `name`.
fn read_foreign(document: &Object<'_>, draft: &mut Draft) -> Parsed<()> {
    let (direction, notes) = (direction(document)?, draft.notes.clone());
    read_lists(document, direction, &Dialect::default(), draft)?;
    if draft.nodes.check_declared().is_ok() {
        return Ok(());
    }
    for key in ["position", "name"] {
        let nodes = own::items(document, "nodes")?;
        let called = |(position, node): (u32, &Json<'_>)| {
            let name = match key {
                "name" => node
                    .object("a node")
                    .ok()?
                    .get(key)
                    .ok()??
                    .scalar()
                    .ok()?
                    .into_owned(),
                _ => position.to_string(),
            };
            Some((name, draft.nodes.name(position).to_owned()))
        };
        let ids: Option<HashMap<_, _>> = (0..).zip(&nodes).map(called).collect();
        let dialect = Dialect {
            version: Version::First,
            ids: ids.filter(|ids| ids.len() == nodes.len()),
        };
        let mut other = Draft::new(&draft.options)?;
        if dialect.ids.is_some() && read_lists(document, direction, &dialect, &mut other).is_ok() {
            other.notes = notes;
            other.notes.push(format!(
                "the edges do not name their nodes by id: took each end for a node's {key}"
            ));
            *draft = other;
            break;
        }
    }
    Ok(())
}

/// Reads multiroute's own instance.
pub(crate) fn read_own(document: &Object<'_>, version: Version, draft: &mut Draft) -> Parsed<()> {
    draft.keep_loops = true;
    draft.attributes.own_format = true;
    read_lists(
        document,
        Stated::Undirected,
        &Dialect { version, ids: None },
        draft,
    )?;
    if version > Version::First {
        own::network_rules(document, version, draft)?;
    }
    own::warn_of_ignored_rules(document, version, draft)?;
    if direction(document)? == Stated::Directed {
        let edges = count(draft.records.len(), "edge");
        draft.notes.push(format!(
            "\"directed\" does not apply to multiroute's own format: took {edges} as listed \
             ({MERGE_ARCS} joins opposite ones)"
        ));
    }
    Ok(())
}

fn is_own(document: &Object<'_>) -> Parsed<bool> {
    Ok(own::format(document)?.is_some()
        || (document.get("pairs")?.is_some() && direction(document)? != Stated::Directed))
}

fn direction(document: &Object<'_>) -> Parsed<Stated> {
    let Some(directed) = document.get("directed")? else {
        return Ok(Stated::Unstated);
    };
    Stated::from_word(&directed.scalar()?).ok_or_else(|| {
        let message = format!("\"directed\" is {}", quote(directed.text));
        Fault::new(message, "write true or false").at(directed.at)
    })
}

fn read_lists(
    document: &Object<'_>,
    direction: Stated,
    dialect: &Dialect,
    draft: &mut Draft,
) -> Parsed<()> {
    let edges = edge_list(document)?;
    if let Some(nodes) = document.get("nodes")? {
        draft.nodes.must_be_declared = true;
        for node in nodes.list("nodes")? {
            add_node(node, dialect.version, draft)?;
        }
    }
    edges.each_object(["edges", "an edge"], |edge| {
        add_edge(edge, direction, dialect, draft)
    })?;
    if let Some(pairs) = document.get("pairs")? {
        draft.pairs_have_columns = each_pair(
            pairs,
            PairKeys::default().or_own(dialect.version),
            |ends, demand, at| {
                let ends = draft.mention(ends, at)?;
                if draft.attributes.own_format {
                    draft.demands.add_as_listed(ends, demand)
                } else {
                    draft.demands.add(ends, demand)
                }
            },
        )?;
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

/// The attributes that rustworkx keeps in an object of their own.
fn data<'a>(item: &Object<'a>) -> Parsed<Option<Object<'a>>> {
    let data = item
        .members()
        .find(|(key, value)| *key == "data" && value.is_object());
    data.map(|(_, data)| data.object("\"data\"")).transpose()
}

fn add_node(value: Json<'_>, version: Version, draft: &mut Draft) -> Parsed<()> {
    let mut details = NodeDetails::default();
    let mut given = Some(value);
    if value.is_object() {
        let node = value.object("a node")?;
        given = node.get("id")?;
        let data = data(&node)?;
        let members = node.members().chain(data.iter().flat_map(Object::members));
        let is_read = |key: &str| {
            key.eq_ignore_ascii_case("id") || own::is_rule(own::NODE_RULES, key, version)
        };
        for (key, member) in members.filter(|(key, member)| !member.is_object() && !is_read(key)) {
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
    if version > Version::First && value.is_object() {
        own::node_rules(&value.object("a node")?, node, draft)?;
    }
    draft.nodes.describe(node, details)
}

fn add_edge(
    edge: &Object<'_>,
    direction: Stated,
    dialect: &Dialect,
    draft: &mut Draft,
) -> Parsed<()> {
    let mut record = draft.record(direction, edge.at);
    let data = data(edge)?;
    for (key, value) in edge.members().chain(data.iter().flat_map(Object::members)) {
        match key {
            "source" | "target" => {}
            "data" if data.is_some() => {}
            // networkx numbers parallel edges by their key.
            "key" if !draft.options.names(key) => {}
            _ if own::is_rule(own::EDGE_RULES, key, dialect.version)
                && !draft.options.names(key) => {}
            "id" => {
                record.name = Some(draft.link_names.add(&value.scalar()?)?);
                record.text_id = value.is_string();
            }
            _ if value.is_empty_list()
                && draft.attributes.observe(key)[Role::Risks as usize].is_some() => {}
            _ => draft
                .attributes
                .offer(&mut record, key, &value.scalar()?, value.at),
        }
    }
    if dialect.version > Version::First {
        own::edge_rules(edge, dialect.version, &mut record, draft)?;
    }
    let [source, target] = ends(edge, "this edge")?;
    match &dialect.ids {
        None => draft.add_record([&source, &target], record),
        Some(ids) => {
            let find = |end: &str| {
                ids.get(end)
                    .ok_or_else(|| unknown_node(end, std::iter::empty()))
            };
            draft.add_record([find(&source)?, find(&target)?], record)
        }
    }
}

fn ends<'a>(item: &Object<'a>, owner: &str) -> Parsed<[Cow<'a, str>; 2]> {
    Ok([
        id(item.require("source", owner)?)?,
        id(item.require("target", owner)?)?,
    ])
}

/// Hands over each pair, with the rules under these keys. Returns whether some
/// pair has more than its ends and its demand.
pub(super) fn each_pair(
    pairs: Json<'_>,
    keys: PairKeys<'_>,
    mut take: impl FnMut([&str; 2], Demand, usize) -> Parsed<()>,
) -> Parsed<bool> {
    let mut has_more = false;
    for pair in pairs.list("pairs")? {
        let pair = pair.object("a pair")?;
        let [source, target] = ends(&pair, "this pair")?;
        let amount = match pair.get("demand")? {
            Some(demand) => number::amount(&demand.scalar()?, "demand").at(demand.at)?,
            None => unit_demand(&pair, keys)?,
        };
        let limits = own::limits(&pair, keys.limits)?;
        let routes = keys.routes.map(|key| pair.get(key)).transpose()?.flatten();
        let routes = routes
            .map(|routes| number::routes(&routes.scalar()?).at(routes.at))
            .transpose()?;
        has_more |= pair
            .members()
            .any(|(key, _)| !matches!(key, "source" | "target" | "demand"));
        take(
            [&source, &target],
            Demand {
                amount,
                routes,
                limits,
            },
            pair.at,
        )
        .at(pair.at)?;
    }
    Ok(has_more)
}

/// 1, unless the pair has a number under another name, which was likely meant as its demand.
fn unit_demand(pair: &Object<'_>, keys: PairKeys<'_>) -> Parsed<f64> {
    let is_other = |key: &str| {
        !["source", "target", "id"]
            .into_iter()
            .chain(keys.routes)
            .chain(keys.limits.into_iter().flatten())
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
        return each_pair(demands, PairKeys::default(), |ends, demand, at| {
            draft.add_demand(ends, demand.amount, at)
        })
        .map(drop);
    }
    for (source, row) in demands.object("\"demands\"")?.members() {
        for (target, value) in row.object("the demands of a node")?.members() {
            let demand = number::amount(&value.scalar()?, "demand").at(value.at)?;
            draft.add_demand([source, target], demand, value.at)?;
        }
    }
    Ok(())
}

/// The pairs of a document that is a list of them or has one, and its version.
fn pair_list(text: &str) -> Parsed<(Json<'_>, Version)> {
    let document = Json::document(text)?;
    if document.is_list() {
        return Ok((document, Version::First));
    }
    let document = document.object("a list of pairs")?;
    let version = own::format(&document)
        .ok()
        .flatten()
        .map_or(Version::First, |own| own.version);
    Ok((document.require("pairs", "the document")?, version))
}

pub(crate) fn is_pair_list(text: &str) -> bool {
    json::prepare(text).is_ok_and(|text| pair_list(&text).is_ok())
}

/// Reads a list of pairs, with the rules under these keys, or else under the document's own.
pub(crate) fn read_pair_list(
    text: &str,
    keys: PairKeys<'_>,
    add: &mut AddDemand<'_>,
) -> Parsed<()> {
    let text = json::prepare(text)?;
    let (pairs, version) = pair_list(&text)?;
    each_pair(pairs, keys.or_own(version), |ends, demand, _| {
        add(ends, demand)
    })
    .map(drop)
}
