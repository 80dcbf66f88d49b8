//! Edge lists.

use super::audit::Use;
use super::columns::Columns;
use super::header::{layout_of, splittings};
use super::matrix::is_square;
use super::wanted::Wanted;
use crate::draft::Draft;
use crate::draft::likeness::unfloated;
use crate::error::{Fault, Parsed};
use crate::setting::PAIRS;
use crate::source::Source;

pub(crate) fn read_edges(source: &Source, draft: &mut Draft) -> Parsed<()> {
    let splittings = splittings(source);
    let wanted = Wanted {
        ends: draft.options.ends.as_ref(),
        nodes: None,
    };
    let is_matrix = || wanted.ends.is_none() && splittings.iter().any(is_square);
    let found = layout_of(&splittings, &wanted, &mut draft.notes);
    if !found.as_ref().is_ok_and(|layout| layout.header.is_some()) && is_matrix() {
        let help = format!(
            "list one link a line, as source, target and capacity; a matrix of demands goes to {PAIRS}"
        );
        return Err(Fault::new(
            "this is an adjacency matrix, a format that multiroute does not read as a network",
            help,
        )
        .at(0));
    }
    let mut layout = found?;
    draft.is_gmns = draft.options.format.is_none()
        && layout.header.as_ref().is_some_and(|header| {
            ["link_id", "from_node_id", "to_node_id"]
                .iter()
                .all(|name| header.find(&[name]).is_some())
        });
    let first = layout.body.sample().into_iter().next().unwrap_or_default();
    let has_attributes = layout.header.is_none() && first.cell(2).starts_with('{');
    let mut columns = Columns::find(&mut layout, !has_attributes, draft)?;
    let mut used = columns.used();
    used.extend(has_attributes.then_some((2, Use::Advice)));
    let mut notes = std::mem::take(&mut draft.notes);
    notes.extend(layout.assumption("capacity", columns.capacity()));
    layout.each_row("", &used, &mut notes, |row| {
        let mut record = columns.start(row, draft)?;
        let passes = has_attributes || draft.attributes.filter.passes(record.verdict);
        // A row that is left out still names its nodes and its link, but may be incomplete.
        let mut ends = match layout.ends_of(row) {
            Err(_) if !passes => return Ok(false),
            ends => ends?,
        };
        if draft.is_gmns {
            ends = ends.map(|end| unfloated(end).unwrap_or(end));
        }
        if has_attributes {
            for (key, value) in attributes(row.cell(2))? {
                draft.attributes.offer(&mut record, key, value, row.at);
            }
        } else if passes && columns.fill(row, &mut record, draft)? {
            ends.reverse();
        }
        draft.add_record(ends, record).map(|()| passes)
    })?;
    columns.add_notes(&mut notes);
    draft.notes = notes;
    Ok(())
}

/// The entries of a Python dictionary, as `networkx.write_edgelist` puts after the two ends.
fn attributes(cell: &str) -> Parsed<Vec<(&str, &str)>> {
    let inside = cell
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let inside = inside.ok_or_else(|| {
        Fault::new(
            "the attributes of this edge are not a whole dictionary",
            "write them as {'capacity': 2.5}, or as {} for none",
        )
    })?;
    let (mut depth, mut open_quote) = (0_isize, None);
    let ends_entry = |c: char| {
        match (open_quote, c) {
            (Some(quote), _) => open_quote = Some(quote).filter(|&quote| quote != c),
            (None, '\'' | '"') => open_quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            (None, _) => return c == ',' && depth == 0,
        }
        false
    };
    let entries = inside
        .split(ends_entry)
        .filter_map(|entry| entry.split_once(':'));
    let bare = |text| str::trim_matches(text, [' ', '\'', '"']);
    Ok(entries
        .map(|(key, value)| (bare(key), bare(value)))
        .collect())
}
