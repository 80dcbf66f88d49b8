//! What the columns of an edge list say about each row: its name, direction, capacity and metric.

use super::layout::Layout;
use super::numbers::Style;
use super::rows::Row;
use super::unguarded;
use crate::draft::filter::Test;
use crate::draft::headings::rank_among;
use crate::draft::names::{truth, unfloated};
use crate::draft::{Draft, Record, Role, Stated, number};
use crate::error::{Fault, Parsed};
use crate::limits::check_room;
use crate::notes::Notes;
use crate::setting::CAPACITY;
use crate::words::{count, list};

/// Headings of the column that names an edge.
const NAME_HEADINGS: &[&str] = &[
    "id",
    "name",
    "link",
    "link_id",
    "edge_id",
    "label",
    "line_id",
    "circuit_id",
    "cable_id",
];

/// The column of the capacity or of the metric.
struct Amounts {
    role: Role,
    rank: u8,
    column: usize,
    /// The column that has the same for the other direction.
    reverse: Option<usize>,
    style: Style,
}

pub(super) struct Columns {
    amounts: Vec<Amounts>,
    risks: Option<usize>,
    name: Option<usize>,
    directed: Option<usize>,
    kind: Option<usize>,
    one_way: Option<usize>,
    /// A value for each direction, which is negative if there is no such direction.
    both_ways: Option<[usize; 2]>,
    tests: Vec<(usize, Test)>,
    is_gmns: bool,
    /// In GMNS the capacity is that of one lane.
    lanes: Option<usize>,
    widened: usize,
}

impl Columns {
    /// Finds the columns, and checks the shape of every row. `is_plain` says that the third cell is
    /// no dictionary of attributes.
    pub(super) fn find(layout: &mut Layout<'_>, is_plain: bool, draft: &mut Draft) -> Parsed<Self> {
        let is_gmns = draft.is_gmns;
        let mut roles = [None; 3];
        for role in Role::ALL.into_iter().filter(|_| is_plain) {
            roles[role as usize] = role_column(layout, role, draft)?;
        }
        let capacity = roles[Role::Capacity as usize].map(|(_, column)| column);
        let mut surveyed = Some(layout.survey(capacity, |rows| check_room(rows, "edges"))?);
        let find = |names: &[&str]| {
            let best = layout.best_column(|name| rank_among(names, name));
            best.ok().flatten().map(|(_, column)| column)
        };
        let reverse = |column| find(&[&format!("reverse_{}", layout.heading(column))]);
        let mut amounts = Vec::new();
        for role in [Role::Capacity, Role::Metric] {
            let style = surveyed.take();
            if let Some((rank, column)) = roles[role as usize] {
                let style = style.unwrap_or_else(|| layout.style(column));
                amounts.push(Amounts {
                    role,
                    rank,
                    column,
                    reverse: reverse(column),
                    style,
                });
            }
        }
        let mut sided = [capacity, find(&["capacity"]), find(&["cost"])]
            .into_iter()
            .flatten();
        let is_per_lane = is_gmns
            && draft.attributes.choice().is_none()
            && capacity.is_some()
            && capacity == find(&["capacity"]);
        Ok(Self {
            amounts,
            risks: roles[Role::Risks as usize].map(|(_, column)| column),
            name: find(&["link_id"])
                .filter(|_| is_gmns)
                .or_else(|| find(NAME_HEADINGS)),
            directed: find(&["directed"]),
            kind: find(&["type"]),
            one_way: find(&["oneway"]),
            both_ways: sided.find_map(|column| Some([column, reverse(column)?])),
            tests: layout.tests(&mut draft.attributes.filter),
            is_gmns,
            lanes: find(&["lanes"]).filter(|_| is_per_lane),
            widened: 0,
        })
    }

    pub(super) fn capacity(&self) -> Option<usize> {
        let mut amounts = self.amounts.iter();
        amounts
            .find(|amounts| amounts.role == Role::Capacity)
            .map(|amounts| amounts.column)
    }

    /// The record of a row, with its name and the filter's verdict.
    pub(super) fn start(&self, row: &Row<'_>, draft: &mut Draft) -> Parsed<Record> {
        let mut record = draft.record(Stated::Unstated, row.at);
        let name = Some(unguarded(row.optional(self.name))).filter(|name| !name.is_empty());
        let name = name.map(|name| unfloated(name).filter(|_| self.is_gmns).unwrap_or(name));
        record.name = name.map(|name| draft.link_names.add(name)).transpose()?;
        for &(column, test) in &self.tests {
            draft
                .attributes
                .filter
                .apply(test, row.cell(column), &mut record.verdict);
        }
        Ok(record)
    }

    /// Fills in the rest, and returns whether the link leads from the second end to the first.
    pub(super) fn fill(
        &mut self,
        row: &Row<'_>,
        record: &mut Record,
        draft: &mut Draft,
    ) -> Parsed<bool> {
        let is_reversed;
        (record.direction, is_reversed) = self.direction(row)?;
        for Amounts {
            role,
            rank,
            column,
            reverse,
            style,
        } in &mut self.amounts
        {
            let cells = [row.cell(*column), row.optional(*reverse)];
            if cells[0].is_empty() {
                continue;
            }
            let given = |cell: &&str| !cell.is_empty() && (reverse.is_none() || !is_negative(cell));
            let mut values = cells
                .into_iter()
                .filter(given)
                .map(|cell| style.quantity(cell, role.noun()));
            let Some((mut value, unit)) = values.next().transpose()? else {
                continue;
            };
            match values.next().transpose()? {
                Some((_, other)) if other != unit => {
                    return Err(Fault::new(
                        "the two directions of this link have different units",
                        "write both in one unit",
                    ));
                }
                Some((against, _)) if *role == Role::Capacity => {
                    (record.direction, record.against) = (Stated::TwoWay, against)
                }
                Some((against, _)) => value = value.midpoint(against),
                None => {}
            }
            if *role == Role::Capacity && !row.optional(self.lanes).is_empty() {
                let lanes = number::amount(
                    &row.optional(self.lanes).replace(',', "."),
                    "number of lanes",
                )?;
                self.widened += usize::from(lanes != 1.0);
                value *= lanes;
            }
            record.set(*role, *rank, (value, unit));
        }
        draft
            .attributes
            .add_risks(record, unguarded(row.optional(self.risks)))?;
        Ok(is_reversed)
    }

    /// What the row says about its direction, and whether that is from the second end to the first.
    fn direction(&self, row: &Row<'_>) -> Parsed<(Stated, bool)> {
        if let Some(cells) = self
            .both_ways
            .map(|columns| columns.map(|column| row.cell(column)))
            && !cells[1].is_empty()
        {
            return match cells.map(is_negative) {
                [true, true] => Err(Fault::new(
                    "this link is closed in both directions",
                    "open one of them, or remove the row",
                )),
                [false, false] => Ok((Stated::Undirected, false)),
                [is_reversed, _] => Ok((Stated::Directed, is_reversed)),
            };
        }
        // Gephi has a column `Type`. In other files that may hold 0 or 1, which say nothing.
        let kind = Some(row.optional(self.kind)).filter(|word| word.len() >= "directed".len());
        let stated =
            Stated::from_word(row.optional(self.directed)).or_else(|| Stated::from_word(kind?));
        let one_way = row.optional(self.one_way);
        Ok(match (stated, truth(one_way)) {
            (Some(stated), _) => (stated, false),
            (None, Some(true)) => (Stated::Directed, false),
            (None, Some(false)) => (Stated::Street, false),
            (None, None) if one_way == "-1" => (Stated::Directed, true),
            (None, None) if self.is_gmns => (Stated::Directed, false),
            (None, None) => (Stated::Unstated, false),
        })
    }

    pub(super) fn add_notes(&self, layout: &Layout<'_>, notes: &mut Notes) {
        self.amounts
            .iter()
            .for_each(|amounts| amounts.style.add_notes(notes));
        if self.widened > 0 {
            let links = count(self.widened, "link");
            notes.guess(format!(
                "GMNS gives the capacity of one lane: multiplied that of {links} by \"lanes\" ({} takes it as it stands)", CAPACITY.with(["capacity"])
            ));
        }
        let amounts = self
            .amounts
            .iter()
            .flat_map(|amounts| [Some(amounts.column), amounts.reverse]);
        let single = [
            self.risks,
            self.name,
            self.directed,
            self.kind,
            self.one_way,
            self.lanes,
        ];
        let used = amounts
            .chain(single)
            .flatten()
            .chain(self.both_ways.into_iter().flatten());
        let used: Vec<_> = used
            .chain(self.tests.iter().map(|(column, _)| *column))
            .collect();
        let unused = layout
            .other_columns()
            .filter(|(column, _)| !used.contains(column));
        let unused: Vec<_> = unused.map(|(_, name)| name).collect();
        // Without a capacity, the note on that lists them.
        if !unused.is_empty() && self.capacity().is_some() {
            notes.push(format!(
                "did not use {}: {}",
                count(unused.len(), "column"),
                list(unused)
            ));
        }
    }
}

fn is_negative(cell: &str) -> bool {
    cell.starts_with('-') && cell.contains(|c| matches!(c, '1'..='9'))
}

/// The rank and the position of the column that has this role.
fn role_column(layout: &Layout<'_>, role: Role, draft: &mut Draft) -> Parsed<Option<(u8, usize)>> {
    let attributes = &mut draft.attributes;
    if layout.header.is_some() {
        return layout.best_column(|name| attributes.observe(name)[role as usize]);
    }
    let (name, column) = match attributes.wanted(role) {
        Some("distance") if role == Role::Metric => return Ok(None),
        Some(name) => (name.to_owned(), layout.named_column(name, role.setting())?),
        None if role == Role::Capacity && attributes.choice().is_none() => {
            ("capacity".to_owned(), layout.third_column()?)
        }
        None => return Ok(None),
    };
    Ok(column.and_then(|column| Some((attributes.observe(&name)[role as usize]?, column))))
}
