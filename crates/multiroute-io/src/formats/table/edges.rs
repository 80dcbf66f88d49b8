//! Edge lists.

use super::header::{splittings, with_header, without_header};
use super::layout::Layout;
use super::numbers::Style;
use super::rows::Row;
use super::unguarded;

use crate::draft::attributes::rank_among;
use crate::draft::names::look_alikes;
use crate::draft::{Draft, Record, Role, Stated};
use crate::error::{Fault, Parsed};
use crate::limits::check_room;

/// Headings of the column that names an edge.
const NAME_HEADINGS: &[&str] = &["id", "name", "link", "link_id", "edge_id", "label"];

pub(crate) fn read_edges(text: &str, draft: &mut Draft) -> Parsed<()> {
    let splittings = splittings(text);
    let layout = with_header(&splittings)?.map_or_else(|| without_header(&splittings), Ok)?;
    let first = layout.body.sample().into_iter().next().unwrap_or_default();
    let has_attributes = layout.header.is_none() && first.cell(2).starts_with('{');
    let mut find_role = |role| {
        if has_attributes {
            Ok(None)
        } else {
            role_column(&layout, role, draft)
        }
    };
    let (capacity, metric, risks) = (
        find_role(Role::Capacity)?,
        find_role(Role::Metric)?,
        find_role(Role::Risks)?,
    );
    let column = capacity.map(|(_, column)| column);
    let find = |names: &[&str]| {
        layout
            .best_column(|name| rank_among(names, name))
            .ok()
            .flatten()
            .map(|(_, column)| column)
    };
    let (name, directed, kind) = (find(NAME_HEADINGS), find(&["directed"]), find(&["type"]));
    let heading = draft
        .attributes
        .best_name(Role::Capacity)
        .unwrap_or("capacity");
    let two_way = column
        .or(find(&["capacity"]))
        .zip(find(&[&format!("reverse_{heading}")]));
    let mut style = layout.survey(column, |rows| check_room(rows, "edges"))?;
    let mut metric = metric.map(|(rank, column)| (rank, column, layout.style(column)));
    let notes = layout.each_row(|row| {
        let mut ends = layout.ends_of(row)?;
        let mut record = draft.record(direction(row, directed, kind), row.at);
        let name = name.map(|column| unguarded(row.cell(column)));
        record.name = name
            .filter(|name| !name.is_empty())
            .map(|name| draft.link_names.add(name))
            .transpose()?;
        let mut cell = column.map_or("", |column| row.cell(column));
        if let Some((along, against)) = two_way {
            cell = orient(
                [row.cell(along), row.cell(against)],
                &mut ends,
                &mut record,
                &mut style,
            )?;
        }
        if let Some((rank, _)) = capacity.filter(|_| !cell.is_empty()) {
            record.set(Role::Capacity, rank, style.amount(cell, "capacity")?);
        }
        if let Some((rank, column, style)) = &mut metric
            && !row.cell(*column).is_empty()
        {
            record.set(
                Role::Metric,
                *rank,
                style.amount(row.cell(*column), "metric")?,
            );
        }
        if let Some((_, column)) = risks {
            draft
                .attributes
                .add_risks(&record, unguarded(row.cell(column)))?;
        }
        if has_attributes {
            for (key, value) in attributes(row.cell(2))? {
                draft.attributes.offer(&mut record, key, value, row.at);
            }
        }
        draft.add_record(ends, record)
    })?;
    draft.notes.extend(layout.assumption("capacity", column));
    draft.notes.extend(notes);
    style.add_notes(&mut draft.notes);
    if let Some((.., style)) = metric {
        style.add_notes(&mut draft.notes);
    }
    draft.notes.extend(look_alikes(&draft.nodes));
    Ok(())
}

/// The rank and the position of the column that has this role.
fn role_column(layout: &Layout<'_>, role: Role, draft: &mut Draft) -> Parsed<Option<(u8, usize)>> {
    let attributes = &mut draft.attributes;
    if layout.header.is_some() {
        return layout.best_column(|name| attributes.observe(name)[role as usize]);
    }
    let (name, column) = match attributes.wanted(role) {
        Some("distance") if role == Role::Metric => return Ok(None),
        Some(name) => (name.to_owned(), layout.named_column(name, role.noun())?),
        None if role == Role::Capacity && attributes.choice().is_none() => {
            ("capacity".to_owned(), layout.third_column()?)
        }
        None => return Ok(None),
    };
    Ok(column.and_then(|column| Some((attributes.observe(&name)[role as usize]?, column))))
}

/// Directs a record by its capacity and its reverse capacity, of which a negative one means that
/// there is no such direction. Returns the cell with the capacity from its first end.
fn orient<'r>(
    [along, against]: [&'r str; 2],
    ends: &mut [&str; 2],
    record: &mut Record,
    style: &mut Style,
) -> Parsed<&'r str> {
    let is_absent = |cell: &str| cell.parse().is_ok_and(|value: f64| value < 0.0);
    if against.is_empty() {
        return Ok(along);
    }
    record.direction = Stated::Directed;
    match (is_absent(along), is_absent(against)) {
        (true, true) => {
            return Err(Fault::new(
                "this link has a capacity in neither direction",
                "give it one, or remove the row",
            ));
        }
        (true, false) => {
            ends.reverse();
            return Ok(against);
        }
        (false, true) => {}
        (false, false) => {
            record.direction = Stated::TwoWay;
            record.against = style.amount(against, "capacity")?;
        }
    }
    Ok(along)
}

/// What a column `directed`, or Gephi's column `Type`, says about this row.
fn direction(row: &Row<'_>, directed: Option<usize>, kind: Option<usize>) -> Stated {
    let kind = kind
        .map(|column| row.cell(column))
        .filter(|word| word.len() >= "directed".len());
    let mut words = directed
        .map(|column| row.cell(column))
        .into_iter()
        .chain(kind);
    words
        .find_map(Stated::from_word)
        .unwrap_or(Stated::Unstated)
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
