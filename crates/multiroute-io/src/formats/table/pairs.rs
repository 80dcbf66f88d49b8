//! Pair lists and demand matrices.

use std::collections::HashSet;

use super::header::{splittings, with_header, without_header};
use super::layout::Layout;
use super::numbers::Style;
use super::rows::{Row, Rows};
use super::unguarded;
use crate::draft::attributes::rank_among;
use crate::draft::names::Finder;
use crate::draft::{Demand, number};
use crate::error::{At, Fault, Parsed};
use crate::formats::AddDemand;
use crate::notes::Notes;
use crate::words::{count, list, quote};

/// Headings of the demand, the preferred one first.
const DEMAND_HEADINGS: &[&str] = &[
    "demand",
    "demands",
    "traffic",
    "volume",
    "trips",
    "flow",
    "amount",
    "value",
    "bandwidth",
    "bw",
    "weight",
];

pub(crate) fn read_pairs(
    text: &str,
    nodes: &Finder<'_>,
    routes: Option<&str>,
    add: &mut AddDemand<'_>,
    notes: &mut Notes,
) -> Parsed<()> {
    let splittings = splittings(text);
    let matrix = splittings.iter().find_map(|rows| Matrix::find(rows, nodes));
    match (matrix, with_header(&splittings)?) {
        (Some(matrix), header) if matrix.sides_agree || header.is_none() => {
            matrix.read(nodes, add, notes)
        }
        (_, Some(layout)) => read_list(&layout, routes, add, notes),
        (_, None) => read_list(&without_header(&splittings)?, routes, add, notes),
    }
}

fn read_list(
    layout: &Layout<'_>,
    routes: Option<&str>,
    add: &mut AddDemand<'_>,
    notes: &mut Notes,
) -> Parsed<()> {
    let routes = routes_column(layout, routes, notes)?;
    let column = match layout.header {
        Some(_) => layout
            .best_column(|name| rank_among(DEMAND_HEADINGS, name))?
            .map(|(_, column)| column),
        None => layout
            .third_column()?
            .filter(|&third| Some(third) != routes),
    };
    let mut style = layout.survey(column, |_| Ok(()))?;
    let mut listed = 0;
    let skipped = layout.each_row(|row| {
        let ends = layout.ends_of(row)?;
        listed += 1;
        let amount = match column.map(|column| row.cell(column)) {
            None => 1.0,
            Some("") => {
                return Err(Fault::new(
                    "this pair has no demand",
                    "fill it in, or remove the row",
                ));
            }
            Some(demand) => style.amount(demand, "demand")?,
        };
        let routes = routes
            .map(|column| row.cell(column))
            .filter(|cell| !cell.is_empty());
        let routes = routes.map(number::routes).transpose()?;
        add(ends, Demand { amount, routes })
    })?;
    notes.extend(layout.assumption("demand", column));
    notes.extend(skipped);
    style.add_notes(notes);
    let pairs = count(listed, "pair");
    let others = list(
        layout
            .other_columns()
            .filter(|(column, _)| Some(*column) != routes)
            .map(|(_, name)| name),
    );
    match column
        .zip(layout.header.as_ref())
        .map(|(column, header)| header.cell(column))
    {
        Some(name) if !name.eq_ignore_ascii_case("demand") => {
            notes.push(format!("took the demand of {pairs} from {}", quote(name)));
        }
        None if !others.is_empty() => notes.push(format!(
            "found no column \"demand\" among {others}: gave demand 1 to {pairs}"
        )),
        _ => {}
    }
    Ok(())
}

/// The column with each pair's number of routes, if one is `wanted`.
fn routes_column(
    layout: &Layout<'_>,
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Parsed<Option<usize>> {
    let mut others = layout.other_columns().map(|(_, name)| name);
    let Some(wanted) = wanted else {
        let likely = others.find(|name| rank_among(&["routes", "paths", "h"], name).is_some());
        notes.hints.extend(likely.map(quote).map(|name| {
            format!("{name} looks like each pair's number of routes; --pair-routes {name} uses it")
        }));
        return Ok(None);
    };
    let column = layout.named_column(wanted, "pair-routes")?;
    column
        .map(Some)
        .ok_or_else(|| layout.lacks(wanted, "pair-routes"))
}

/// A square table with the names of nodes along the top and down the side.
struct Matrix<'a> {
    /// The names along the top, without the corner.
    top: Row<'a>,
    body: Rows<'a>,
    titles: usize,
    /// The first names down the side are nodes from along the top.
    sides_agree: bool,
}

impl<'a> Matrix<'a> {
    /// A matrix starts with a corner that is not a node, or is left out, and then nodes.
    fn find(rows: &Rows<'a>, nodes: &Finder<'_>) -> Option<Self> {
        let sample = rows.sample();
        let titles = sample.iter().position(|row| row.filled() >= 2)?;
        let (mut top, below) = (sample[titles].clone(), sample.get(titles + 1)?);
        top.cells.truncate(top.width());
        let is_node = |cell: &str| nodes.knows(unguarded(cell));
        if !is_node(top.cell(0)) {
            top.cells.remove(0);
        } else if below.width() != top.width() + 1 {
            return None;
        }
        let (size, known) = (
            top.cells.len(),
            top.cells.iter().filter(|cell| is_node(cell)).count(),
        );
        let mut side = sample[titles + 1..].iter().take(2);
        let sides_agree = 2 * known > size && side.all(|row| top.cells.contains(&row.cells[0]));
        // A matrix with a wrong name is still a matrix, so that the error is about that name.
        let is_likely = sample[titles].cell(0).is_empty() && (known > 0 || is_node(below.cell(0)));
        (size >= 2 && (sides_agree || is_likely)).then(|| Self {
            top,
            body: rows.starting_at(below.at),
            titles,
            sides_agree,
        })
    }

    fn read(&self, nodes: &Finder<'_>, add: &mut AddDemand<'_>, notes: &mut Notes) -> Parsed<()> {
        let mut style = self.survey(nodes)?;
        for row in self.body.clone() {
            let row = row?;
            let source = unguarded(row.cell(0));
            for (target, cell) in self.top.cells.iter().zip(&row.cells[1..]) {
                if !matches!(&**cell, "" | "-") {
                    let demand = style.amount(cell, "demand").at(row.at)?;
                    add([source, unguarded(target)], demand.into()).at(row.at)?;
                }
            }
        }
        let size = count(self.top.cells.len(), "node");
        notes.push(format!("read the pairs as a matrix of {size}"));
        if self.titles > 0 {
            notes.push(format!(
                "skipped {} above the matrix",
                count(self.titles, "row")
            ));
        }
        style.add_notes(notes);
        Ok(())
    }

    /// Checks that both sides name the same nodes once each, and learns how numbers are written.
    fn survey(&self, nodes: &Finder<'_>) -> Parsed<Style> {
        let not_square = |message: String, at| {
            let help =
                "a demand matrix has the same nodes, once each, along the top and down the side";
            Err(Fault::new(message, help).at(at))
        };
        let mut waiting = HashSet::new();
        for name in &self.top.cells {
            if !waiting.insert(nodes.find(unguarded(name)).at(self.top.at)?) {
                return not_square(format!("{} heads two columns", quote(name)), self.top.at);
            }
        }
        let (size, mut style) = (waiting.len(), Style::new(self.body.separator));
        for row in self.body.clone() {
            let row = row?;
            if !waiting.remove(&nodes.find(unguarded(row.cell(0))).at(row.at)?) {
                let name = quote(row.cell(0));
                return not_square(format!("{name} heads two rows, or no column"), row.at);
            }
            if row.width() > size + 1 || row.cells.len() < size + 1 {
                let values = count(row.cells.len() - 1, "value");
                return not_square(format!("this row has {values} for {size} columns"), row.at);
            }
            row.cells[1..].iter().for_each(|cell| style.observe(cell));
        }
        if !waiting.is_empty() {
            let rows = count(size - waiting.len(), "row");
            return not_square(
                format!("the matrix has {size} columns but {rows}"),
                self.top.at,
            );
        }
        Ok(style)
    }
}
