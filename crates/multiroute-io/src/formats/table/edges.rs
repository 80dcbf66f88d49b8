//! Edge lists.

use super::header::{splittings, with_header, without_header};
use super::layout::Layout;
use super::rows::Row;
use super::unguarded;
use crate::Capacity;
use crate::error::{Fault, Parsed};
use crate::limits::check_room;
use crate::rules::capacity::rank_among;
use crate::rules::names::look_alikes;
use crate::rules::{Direction, Draft, Link};
use crate::words::quote;

/// Headings of the column that names an edge.
const NAME_HEADINGS: &[&str] = &["id", "name", "link", "link_id", "edge_id", "label"];

pub(crate) fn read_edges(text: &str, draft: &mut Draft) -> Parsed<()> {
    let splittings = splittings(text);
    let layout = with_header(&splittings)?.map_or_else(|| without_header(&splittings), Ok)?;
    let first = layout.body.sample().into_iter().next().unwrap_or_default();
    let has_attributes = layout.header.is_none() && first.cell(2).starts_with('{');
    let capacity = if has_attributes {
        None
    } else {
        capacity_column(&layout, draft)?
    };
    let column = capacity.map(|(_, column)| column);
    let find = |names: &[&str]| {
        layout
            .best_column(|name| rank_among(names, name))
            .ok()
            .flatten()
            .map(|(_, column)| column)
    };
    let (name, directed, kind) = (find(NAME_HEADINGS), find(&["directed"]), find(&["type"]));
    let mut style = layout.survey(column, |rows| check_room(rows, "edges"))?;
    let notes = layout.each_row(|row, ends| {
        let mut link = Link::new(direction(row, directed, kind), row.at);
        let name = name.map(|column| unguarded(row.cell(column)));
        link.name = name
            .filter(|name| !name.is_empty())
            .map(|name| draft.link_names.add(name))
            .transpose()?;
        if let Some((rank, column)) = capacity.filter(|(_, column)| !row.cell(*column).is_empty()) {
            link.capacity = style.amount(row.cell(column), "capacity")?;
            link.rank = Some(rank);
        } else if has_attributes {
            for (key, value) in attributes(row.cell(2))? {
                draft.capacity.offer(&mut link, key, value, row.at);
            }
        }
        draft.add_link(ends, link)
    })?;
    draft.notes.extend(layout.assumption("capacity", column));
    draft.notes.extend(notes);
    style.add_notes(&mut draft.notes);
    draft.notes.extend(look_alikes(&draft.nodes));
    Ok(())
}

/// The rank and the position of the column with the capacities.
fn capacity_column(layout: &Layout<'_>, draft: &mut Draft) -> Parsed<Option<(u8, usize)>> {
    if layout.header.is_some() {
        return layout.best_column(|name| draft.capacity.observe(name));
    }
    let (name, column) = match draft.capacity.choice() {
        Some(Capacity::Unit) => return Ok(None),
        None => ("capacity".to_owned(), layout.third_column()?),
        Some(Capacity::Named(name)) => match name.parse::<usize>() {
            Ok(number @ 3..) => (name.clone(), Some(number - 1)),
            _ => {
                return Err(Fault::new(
                    format!(
                        "the list has no header, so no column is called {}",
                        quote(name)
                    ),
                    "add a header, or give --capacity the number of the column, from 3 on",
                ));
            }
        },
    };
    Ok(column.and_then(|column| Some((draft.capacity.observe(&name)?, column))))
}

/// What a column `directed`, or Gephi's column `Type`, says about this row.
fn direction(row: &Row<'_>, directed: Option<usize>, kind: Option<usize>) -> Direction {
    let kind = kind
        .map(|column| row.cell(column))
        .filter(|word| word.len() >= "directed".len());
    let mut words = directed
        .map(|column| row.cell(column))
        .into_iter()
        .chain(kind);
    words
        .find_map(Direction::from_word)
        .unwrap_or(Direction::Unstated)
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
