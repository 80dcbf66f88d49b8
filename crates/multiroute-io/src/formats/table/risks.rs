//! Tables of risk groups: a column `risk`, and on each row a `link`, a `node`, or a link's two ends.

use multiroute_graph::{EdgeId, Instance, NodeId};

use super::audit::Use;
use super::ends::any_ends;
use super::header::{headed, splittings};
use super::links::{LINK, LinkFinder};
use super::rows::Row;
use crate::draft::names::{Finder, Naming};
use crate::draft::risk_names::Written;
use crate::draft::{LinkNames, RiskList};
use crate::error::{Fault, Parsed};
use crate::guard::unguarded;
use crate::notes::Notes;
use crate::source::Source;

const RISK: &[&str] = &["risk", "risk_id", "risk_group", "srlg", "group", "duct"];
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
    let node = header.find(NODE);
    layout.survey(None, |_| Ok(()))?;
    let finder = Finder::new(instance, naming);
    let links = LinkFinder::new(&header, layout.body.separator, instance, names);
    let mut risks = RiskList::default();
    let members = links.columns().chain(node);
    let others = members.filter(|column| !layout.ends.contains(column));
    let used: Vec<_> = others.map(|column| (column, Use::Name)).collect();
    layout.body.lists = Some(layout.ends[0]);
    layout.each_row(" of the risk groups", &used, notes, |row| {
        let cell =
            |column: Option<usize>| Some(unguarded(row.cell(column?))).filter(|c| !c.is_empty());
        let (edges, node) = (links.find(row, &finder)?, cell(node));
        let has_member = edges.is_some() || node.is_some();
        let Some(name) = cell(Some(layout.ends[0])).filter(|_| has_member) else {
            let message = "this row does not name a risk and a link or node";
            return Err(Fault::new(message, "fill it in, or remove it"));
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
