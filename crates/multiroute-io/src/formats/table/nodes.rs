//! Tables of nodes: labels, coordinates and, in GMNS, zones.

use std::collections::HashSet;

use super::audit::Use;
use super::header::{headed, splittings};
use super::layout::Layout;
use super::matrix::TOTALS;
use super::numbers::is_number;
use super::rows::{Row, Rows};
use crate::draft::headings::rank_among;
use crate::draft::likeness::{LookAlikes, unfloated};
use crate::draft::names::heading;
use crate::draft::{Draft, NodeDetails, Nodes};
use crate::error::{Fault, Parsed};
use crate::guard::unguarded;
use crate::notes::Notes;
use crate::source::Source;
use crate::vocabulary::truth;
use crate::words::{count, list, quote};

/// Headings of the id, the preferred one first.
const ID: &[&str] = &[
    "node_id",
    "id",
    "vertex_id",
    "node",
    "bus",
    "bus_id",
    "site",
    "site_id",
    "code",
    "name",
    "node_name",
    "label",
];

/// A table of nodes has an id, and a label or coordinates.
fn id_column(row: &Row<'_>) -> Option<usize> {
    let has_details = row.cells.iter().any(|cell| NodeDetails::takes(cell));
    let is_header = row.filled() >= 2 && !row.cells.iter().any(|cell| is_number(cell));
    row.find(ID)
        .or(has_details.then_some(0))
        .filter(|_| is_header)
}

/// The columns of the coordinates, if this row has them.
pub(super) fn place_columns(row: &Row<'_>, _: char) -> Option<[usize; 2]> {
    let mut columns =
        (0..row.cells.len()).filter(|&column| NodeDetails::is_coordinate(row.cell(column)));
    Some([columns.next()?, columns.next()?])
}

/// Describes the nodes of the draft. The table of a GMNS network also adds nodes, and has zones.
pub(crate) fn read_nodes(source: &Source, draft: &mut Draft) -> Parsed<()> {
    let is_gmns = draft.is_gmns;
    let splittings = splittings(source);
    let found = headed(&splittings, |row, _| id_column(row).map(|id| [id, id]));
    let Some((mut layout, header)) = found.or_else(|| bare_places(&splittings)) else {
        let help = "head the columns id, and label or x and y (or longitude and latitude)";
        return Err(Fault::new("this is not a table of nodes", help).at(0));
    };
    layout.survey(None, |_| Ok(()))?;
    // The draft's own names cannot stay borrowed while it grows.
    let names: Vec<_> = draft.nodes.names().map(str::to_owned).collect();
    let look_alikes = LookAlikes::new(names.iter().map(String::as_str));
    let mut notes = Notes::default();
    if !is_gmns {
        let find = |name: &str| find(&draft.nodes, &look_alikes, name);
        layout.ends = [likeliest_id(&layout, &header, &draft.nodes, find, &mut notes)?; 2];
    }
    let id = layout.ends[0];
    let (zone, kind, centroid) = (
        header.find(&["zone_id"]),
        header.find(&["node_type"]),
        header.find(&["is_centroid"]),
    );
    let columns = (0..header.cells.len())
        .filter(|&column| column != id && NodeDetails::takes(header.cell(column)));
    let style =
        |column| NodeDetails::is_coordinate(header.cell(column)).then(|| layout.style(column));
    let mut columns: Vec<_> = columns.map(|column| (column, style(column))).collect();
    let (mut described, mut unknown) = (vec![false; draft.nodes.len()], 0);
    let zones = [zone, kind, centroid]
        .into_iter()
        .flatten()
        .filter(|_| is_gmns);
    let details = columns.iter().map(|&(column, _)| (column, Use::Advice));
    let used: Vec<_> = details
        .chain(zones.map(|column| (column, Use::Name)))
        .collect();
    layout.each_row(" of the nodes", &used, &mut notes, |row| {
        let name = unguarded(row.cell(id));
        let node = match find(&draft.nodes, &look_alikes, name) {
            Some(node) => node,
            None if is_gmns
                && !name.is_empty()
                && row.filled() > 1
                && rank_among(TOTALS, name).is_none() =>
            {
                draft.nodes.mention(unfloated(name).unwrap_or(name), 0)?
            }
            None => {
                unknown += 1;
                return Ok(false);
            }
        };
        described.resize(draft.nodes.len(), false);
        if std::mem::replace(&mut described[node as usize], true) {
            return Err(Fault::new(
                format!("two rows describe the node {}", quote(name)),
                "remove one of them",
            ));
        }
        let mut details = NodeDetails::default();
        for (column, style) in &mut columns {
            let (key, cell): (String, _) =
                (heading(header.cell(*column)).collect(), row.cell(*column));
            match style {
                _ if cell.is_empty() => {}
                Some(style) => details.offer(&key, &style.coordinate(cell)),
                None => details.offer(&key, unguarded(cell)),
            }
        }
        if is_gmns {
            let is_centroid = heading(row.optional(kind)).eq("centroid".chars())
                || truth(row.optional(centroid)) == Some(true);
            draft.add_to_zone(node, row.optional(zone), is_centroid);
        }
        draft.nodes.describe(node, details).map(|()| true)
    })?;
    let nodes = count(
        described.iter().filter(|&&described| described).count(),
        "node",
    );
    draft
        .notes
        .push(format!("read {nodes} from {}", source.short_name()));

    if unknown > 0 {
        draft.notes.push(format!(
            "skipped {} of it that name no node of the network",
            count(unknown, "row")
        ));
    }
    draft.notes.append(notes);
    Ok(())
}

/// The node with this id, or else with one that looks the same.
fn find(nodes: &Nodes, look_alikes: &LookAlikes<'_>, name: &str) -> Option<u32> {
    nodes
        .get(name)
        .or_else(|| nodes.get(look_alikes.only(name)?))
}

/// A list of ids and coordinates without a header.
fn bare_places<'a>(splittings: &[Rows<'a>]) -> Option<(Layout<'a>, Row<'a>)> {
    let is_place =
        |row: Row<'_>| row.width() == 3 && is_number(row.cell(1)) && is_number(row.cell(2));
    let rows = splittings
        .iter()
        .find(|rows| (*rows).clone().flatten().next().is_some_and(is_place))?;
    let header = Row {
        at: 0,
        cells: ["id", "x", "y"].map(Into::into).into(),
    };
    Some((Layout::new(None, [0, 0], rows.clone(), 0), header))
}

/// The column that names most nodes, since links may use a table's ids, codes or names.
fn likeliest_id(
    layout: &Layout<'_>,
    header: &Row<'_>,
    nodes: &Nodes,
    find: impl Fn(&str) -> Option<u32>,
    notes: &mut Notes,
) -> Parsed<usize> {
    let mut known = vec![HashSet::new(); header.cells.len()];
    for row in layout.body.clone().flatten() {
        for (known, cell) in known.iter_mut().zip(&row.cells) {
            known.extend(find(unguarded(cell)));
        }
    }
    let is_id = |&column: &usize| !NodeDetails::is_coordinate(header.cell(column));
    let columns = (0..known.len()).rev().filter(is_id).chain([layout.ends[0]]);
    let best = columns.max_by_key(|&column| known[column].len());
    if let Some(best) = best.filter(|&best| !known[best].is_empty()) {
        let differs = |other| {
            layout
                .body
                .clone()
                .flatten()
                .any(|row| find(row.cell(best)) != find(row.cell(other)))
        };
        let mut rivals = (0..known.len())
            .filter(is_id)
            .filter(|&other| known[other].len() == nodes.len() && differs(other));
        if let Some(other) = rivals
            .next()
            .filter(|_| header.find(&["node_id"]) != Some(best))
        {
            let [best, other] = [best, other].map(|column| quote(header.cell(column)));
            notes.guess(format!("both {best} and {other} name every node: took {best} for the ids that the links use (head the one that is meant \"node_id\")"));
        }
    }
    best.filter(|&column| !known[column].is_empty())
        .ok_or_else(|| {
            let help = format!(
                "one column must hold their ids, such as {}",
                list(nodes.names().take(3))
            );
            Fault::new("this table names no node of the network", help).at(header.at)
        })
}
