//! Tables of risk groups: a column `risk`, and on each row a `link`, a `node`, or a link's two ends.

use std::collections::HashMap;

use multiroute_graph::{EdgeId, Instance, NodeId};

use super::audit::Use;
use super::ends::any_ends;
use super::header::{headed, splittings};
use super::rows::Row;
use crate::draft::likeness::LookAlikes;
use crate::draft::names::{Finder, Naming, unknown};
use crate::draft::risk_names::Written;
use crate::draft::{LinkNames, RiskList};
use crate::error::{Fault, Parsed};
use crate::guard::unguarded;
use crate::notes::Notes;
use crate::source::Source;
use crate::words::quote;

const RISK: &[&str] = &["risk", "risk_id", "risk_group", "srlg", "group", "duct"];
const LINK: &[&str] = &["link", "link_id", "links", "edge", "edge_id"];
const NODE: &[&str] = &["node", "node_id", "nodes"];

/// The columns of the group and of a member, if this row heads a table of groups.
pub(super) fn risk_columns(row: &Row<'_>, separator: char) -> Option<[usize; 2]> {
    let risk = row.find(RISK)?;
    let member = row.find(LINK).or(row.find(NODE));
    Some([risk, member.or_else(|| Some(any_ends(row, separator)?[0]))?])
}

/// Adds the groups of the table to the instance, and returns how many there are.
pub(crate) fn read_risks(
    source: &Source,
    instance: &mut Instance,
    naming: &Naming,
    names: &LinkNames,
    is_literal: bool,
    notes: &mut Notes,
) -> Parsed<usize> {
    let Some((mut layout, header)) = headed(&splittings(source), risk_columns) else {
        let help = "head the columns risk and link, or risk and node, and list one member a row";
        return Err(Fault::new("this is not a table of risk groups", help).at(0));
    };
    let (link, node) = (header.find(LINK), header.find(NODE));
    let ends = any_ends(&header, layout.body.separator);
    layout.survey(None, |_| Ok(()))?;

    let (finder, by_name) = (Finder::new(instance, naming), names.index());
    let by_ends = ends.map(|_| by_ends(instance)).unwrap_or_default();
    let mut risks = RiskList::default();
    let look_alikes = LookAlikes::new(by_name.keys().copied());
    let members = link
        .into_iter()
        .chain(node)
        .chain(ends.into_iter().flatten());
    let others = members.filter(|column| !layout.ends.contains(column));
    let used: Vec<_> = others.map(|column| (column, Use::Name)).collect();
    layout.body.lists = Some(layout.ends[0]);
    layout.each_row(" of the risk groups", &used, notes, |row| {
        let cell =
            |column: Option<usize>| Some(unguarded(row.cell(column?))).filter(|c| !c.is_empty());
        let (link, node) = (cell(link), cell(node));
        let ends = ends.and_then(|[source, target]| cell(Some(source)).zip(cell(Some(target))));
        let has_member = link.or(node).is_some() || ends.is_some();
        let Some(name) = cell(Some(layout.ends[0])).filter(|_| has_member) else {
            let message = "this row does not name a risk and a link or node";
            return Err(Fault::new(message, "fill it in, or remove it"));
        };
        let edges = match (link, ends) {
            (Some(link), _) => Some(
                by_name
                    .get(link)
                    .or_else(|| by_name.get(look_alikes.only(link)?))
                    .ok_or_else(|| unknown_link(link, &by_name))?,
            ),
            (None, Some((source, target))) => {
                let mut ends = [finder.find(source)?, finder.find(target)?];
                ends.sort_unstable();
                Some(by_ends.get(&ends).ok_or_else(|| {
                    let message = format!("no link joins {} and {}", quote(source), quote(target));
                    Fault::new(message, "correct or remove the row")
                })?)
            }
            (None, None) => None,
        };
        let members = risks.named(name, Written::Alone)?;
        for edge in edges.into_iter().flatten() {
            members.add_record(edge.index() as u32)?;
        }
        node.map_or(Ok(()), |node| members.add_node(finder.find(node)?))?;
        Ok(true)
    })?;
    finder.add_notes(notes);

    let risks = risks.resolved(is_literal, notes)?;
    let groups = risks.len();
    let edges = (0..instance.edges().len()).map(|edge| Some(EdgeId::new(edge)));
    let ids: Vec<_> = (0..instance.nodes().len()).map(NodeId::new).collect();
    risks.add_to(instance, &edges.collect::<Vec<_>>(), &ids)?;
    Ok(groups)
}

fn by_ends(instance: &Instance) -> HashMap<[u32; 2], Vec<EdgeId>> {
    let mut index: HashMap<_, Vec<_>> = HashMap::new();
    for (position, edge) in instance.edges().iter().enumerate() {
        let mut ends = [edge.source, edge.target].map(|node| node.index() as u32);
        ends.sort_unstable();
        index.entry(ends).or_default().push(EdgeId::new(position));
    }
    index
}

fn unknown_link(name: &str, known: &HashMap<&str, Vec<EdgeId>>) -> Fault {
    let fault = unknown("link", name, known.keys().copied());
    if known.is_empty() {
        fault.with_help("the links have no names; give their ends in columns source and target")
    } else {
        fault
    }
}
