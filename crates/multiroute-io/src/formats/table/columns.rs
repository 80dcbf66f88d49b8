//! What the columns of an edge list say about each row: its name, direction, capacity and metric.

use super::audit::Use;
use super::layout::{Layout, Tests};
use super::numbers::Style;
use super::rows::Row;
use crate::draft::likeness::unfloated;
use crate::draft::matching::Identity;
use crate::draft::{Draft, Record, Role, Stated, number};
use crate::error::{Fault, Parsed};
use crate::guard::unguarded;
use crate::limits::check_room;
use crate::notes::Notes;
use crate::setting::CAPACITY;
use crate::vocabulary::{is_missing, is_placeholder, truth};
use crate::words::{count, quote};

/// Headings of the column that names an edge, and what its names stand for.
const NAME_HEADINGS: [(&str, Identity); 9] = [
    ("id", Identity::Id),
    ("name", Identity::Label),
    ("link", Identity::Label),
    ("link_id", Identity::Id),
    ("edge_id", Identity::Id),
    ("label", Identity::Label),
    ("line_id", Identity::Id),
    ("circuit_id", Identity::Cable),
    ("cable_id", Identity::Cable),
];

/// The column of the capacity, the metric or a price.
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
    tests: Tests,
    /// How many rows have a word for their direction that is not known, and the first such word.
    unknown_direction: Option<(usize, String)>,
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
        let mut roles = [None; Role::ALL.len()];
        for role in Role::ALL.into_iter().filter(|_| is_plain) {
            roles[role as usize] = role_column(layout, role, draft)?;
        }
        let capacity = roles[Role::Capacity as usize].map(|(_, column)| column);
        let mut surveyed = Some(layout.survey(capacity, |rows| check_room(rows, "edges"))?);
        layout.body.lists = roles[Role::Risks as usize].map(|(_, column)| column);
        let find = |names: &[&str]| layout.find(names);
        let reverse = |column| find(&[&format!("reverse_{}", layout.heading(column))]);
        let mut amounts = Vec::new();
        for role in [Role::Capacity, Role::Metric, Role::Price, Role::Setup] {
            let style = surveyed.take();
            if let Some((rank, column)) = roles[role as usize] {
                let style = style.unwrap_or_else(|| layout.style(column));
                amounts.push(Amounts {
                    role,
                    rank,
                    column,
                    reverse: reverse(column).filter(|_| role <= Role::Metric),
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
        let name = find(&["link_id"])
            .filter(|_| is_gmns)
            .or_else(|| find(&NAME_HEADINGS.map(|(name, _)| name)));
        let named = NAME_HEADINGS
            .iter()
            .find(|(heading, _)| name.is_some() && find(&[heading]) == name);
        draft.identity = named.map_or(Identity::Label, |(_, identity)| *identity);
        draft.attributes.are_columns = is_plain;
        let states_directions = |&column: &usize| {
            layout
                .body
                .clone()
                .flatten()
                .any(|row| gephi_direction(row.cell(column)).is_some())
        };
        Ok(Self {
            amounts,
            risks: roles[Role::Risks as usize].map(|(_, column)| column),
            name,
            directed: find(&["directed"]),
            kind: find(&["type"]).filter(states_directions),
            one_way: find(&["oneway"]),
            both_ways: sided.find_map(|column| Some([column, reverse(column)?])),
            tests: layout.tests(&mut draft.attributes.filter),
            is_gmns,
            lanes: find(&["lanes"]).filter(|_| is_per_lane),
            widened: 0,
            unknown_direction: None,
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
        record.verdict = self.tests.verdict(row, &mut draft.attributes.filter)?;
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
            if is_missing(cells[0])
                || cells
                    .iter()
                    .any(|cell| !is_missing(cell) && draft.attributes.is_excused(*role, cell))
            {
                continue;
            }
            let given =
                |cell: &&str| !is_missing(cell) && (reverse.is_none() || !is_negative(cell));
            let mut values = cells
                .into_iter()
                .filter(given)
                .map(|cell| style.quantity(cell, role.noun()));
            let Some((mut value, unit)) = values.next().transpose()? else {
                continue;
            };
            let mut reverse_metric = None;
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
                Some((against, _)) if is_reversed => {
                    (value, reverse_metric) = (against, Some(value))
                }
                Some((against, _)) => reverse_metric = Some(against),
                None => {}
            }
            if *role == Role::Capacity && !is_missing(row.optional(self.lanes)) {
                let lanes = number::amount(
                    &row.optional(self.lanes).replace(',', "."),
                    "number of lanes",
                )?;
                self.widened += usize::from(lanes != 1.0);
                value *= lanes;
            }
            record.set(*role, *rank, (value, unit));
            record.reverse_metric = reverse_metric.unwrap_or(record.reverse_metric);
        }
        draft
            .attributes
            .add_risks(record, unguarded(row.optional(self.risks)))?;
        Ok(is_reversed)
    }

    /// What the row says about its direction, and whether that is from the second end to the first.
    fn direction(&mut self, row: &Row<'_>) -> Parsed<(Stated, bool)> {
        if let Some(cells) = self
            .both_ways
            .map(|columns| columns.map(|column| row.cell(column)))
            && !is_missing(cells[1])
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
        let [directed, one_way] = [self.directed, self.one_way].map(|column| row.optional(column));
        let stated =
            Stated::from_word(directed).or_else(|| gephi_direction(row.optional(self.kind)));
        let unknown = [directed, one_way]
            .into_iter()
            .find(|word| !is_placeholder(word));
        Ok(match (stated, truth(one_way), unknown) {
            (Some(stated), ..) => (stated, false),
            (_, Some(true), _) => (Stated::Directed, false),
            (_, Some(false), _) => (Stated::Street, false),
            _ if one_way == "-1" => (Stated::Directed, true),
            (.., Some(word)) => {
                self.unknown_direction
                    .get_or_insert_with(|| (0, word.to_owned()))
                    .0 += 1;
                (Stated::Directed, false)
            }
            _ if self.is_gmns => (Stated::Directed, false),
            _ => (Stated::Unstated, false),
        })
    }

    pub(super) fn add_notes(&self, notes: &mut Notes) {
        self.amounts
            .iter()
            .for_each(|amounts| amounts.style.add_notes(notes));
        if self.widened > 0 {
            let links = count(self.widened, "link");
            notes.guess(format!(
                "GMNS gives the capacity of one lane: multiplied that of {links} by \"lanes\" ({} takes it as it stands)", CAPACITY.with(["capacity"])
            ));
        }
        if let Some((rows, word)) = &self.unknown_direction {
            notes.guess(format!("took {} for one-way whose direction is neither true nor false, such as {} (write true or false)", count(*rows, "row"), quote(word)));
        }
    }

    pub(super) fn used(&self) -> Vec<(usize, Use)> {
        let amounts = self
            .amounts
            .iter()
            .flat_map(|amounts| [Some(amounts.column), amounts.reverse]);
        let amounts = amounts
            .chain([self.lanes])
            .flatten()
            .chain(self.both_ways.into_iter().flatten());
        let names = [
            self.risks,
            self.name,
            self.directed,
            self.kind,
            self.one_way,
        ]
        .into_iter()
        .flatten();
        let mut used: Vec<_> = amounts.map(|column| (column, Use::Amount)).collect();
        used.dedup();
        used.extend(
            names
                .map(|column| (column, Use::Name))
                .chain(self.tests.used()),
        );
        used
    }
}

/// The direction that Gephi's column `Type` states. In other files that may hold 0 or 1, which say
/// nothing.
fn gephi_direction(word: &str) -> Option<Stated> {
    Stated::from_word(word).filter(|_| truth(word).is_none())
}

fn is_negative(cell: &str) -> bool {
    cell.starts_with('-') && cell.contains(|c| matches!(c, '1'..='9'))
}

/// The rank and the position of the column that has this role.
fn role_column(layout: &Layout<'_>, role: Role, draft: &mut Draft) -> Parsed<Option<(u8, usize)>> {
    let attributes = &mut draft.attributes;
    if layout.header.is_some() {
        let numbered = attributes
            .wanted(role)
            .and_then(|name| layout.numbered_column(name));
        let best = layout.best_column(role.setting(), |name| {
            attributes.observe(name)[role as usize]
        });
        let Some(column) = numbered else { return best };
        attributes.assign(role, layout.heading(column));
        return Ok(Some((0, column)));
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
