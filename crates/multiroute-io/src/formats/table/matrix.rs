//! Demand matrices: origins down the side and destinations along the top. Neither needs every node.

use std::borrow::Cow;
use std::collections::HashSet;

use super::audit::{Audit, Use};
use super::numbers::{Style, is_number};
use super::rows::{Row, Rows, SAMPLE};
use crate::draft::headings::rank_among;
use crate::draft::names::Finder;
use crate::draft::units::{Measure, Scale};
use crate::error::{At, Fault, Parsed};
use crate::formats::AddDemand;
use crate::guard::unguarded;
use crate::notes::Notes;
use crate::vocabulary::{is_error_value, is_missing};
use crate::words::{count, quote};

/// What spreadsheets and pandas call the sums in the margins.
pub(super) const TOTALS: &[&str] = &["total", "totals", "sum", "all", "grand total"];

pub(super) struct Matrix<'a> {
    /// The names along the top, without the corner.
    top: Row<'a>,
    body: Rows<'a>,
    titles: usize,
    /// The first names down the side are nodes from along the top.
    pub(super) sides_agree: bool,
}

fn is_total(cell: &str, nodes: &Finder<'_>) -> bool {
    rank_among(TOTALS, cell).is_some() && !nodes.knows(cell)
}

/// Whether the names down the side repeat those along the top, whatever they name.
pub(super) fn is_square(rows: &Rows<'_>) -> bool {
    let sample = rows.sample();
    let [top, below @ ..] = &sample[..] else {
        return false;
    };
    let repeats = |(row, name): (&Row<'_>, &Cow<'_, str>)| {
        row.cell(0) == name
            && row.cells[1..].iter().all(|cell| {
                is_missing(cell) || cell == "-" || is_error_value(cell) || is_number(cell)
            })
    };
    let has_corner = !is_number(top.cell(0)) && top.width() > 2 && below.len() >= 2;
    has_corner
        && below.len() == (top.width() - 1).min(SAMPLE - 1)
        && below.iter().zip(&top.cells[1..]).all(repeats)
}

impl<'a> Matrix<'a> {
    /// A matrix starts with a corner that is not a node, or is left out, and then nodes.
    pub(super) fn find(rows: &Rows<'a>, nodes: &Finder<'_>) -> Option<Self> {
        let sample = rows.sample();
        let titles = sample.iter().position(|row| row.filled() >= 2)?;
        let (mut top, below) = (sample[titles].clone(), sample.get(titles + 1)?);
        top.cells.truncate(top.width());
        let is_node = |cell: &str| nodes.knows(unguarded(cell)) || is_total(cell, nodes);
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
        let corner = sample[titles].cell(0);
        // A matrix with a wrong name is still a matrix, so that the error is about that name.
        let is_likely = corner.is_empty() && (known > 0 || is_node(below.cell(0)));
        let is_pivot = known == size && !is_number(corner) && is_node(below.cell(0));
        (size >= 2 && (sides_agree || is_likely || is_pivot)).then(|| Self {
            top,
            body: rows.starting_at(below.at),
            titles,
            sides_agree,
        })
    }

    pub(super) fn read(
        &self,
        nodes: &Finder<'_>,
        unit: Option<&Measure>,
        add: &mut AddDemand<'_>,
        notes: &mut Notes,
    ) -> Parsed<()> {
        let mut style = self.survey(nodes)?;
        let mut scale = Scale::new("demand", "", style.least_unit, unit.and_then(Measure::unit));
        let mut audit = Audit::new(&self.body);
        let is_sum: Vec<_> = self
            .top
            .cells
            .iter()
            .map(|name| is_total(name, nodes))
            .collect();
        let sum_columns = is_sum.iter().filter(|&&is_sum| is_sum).count();
        let (mut rows, mut sum_rows) = (0, 0);
        for row in self.body.clone() {
            let row = row?;
            let source = unguarded(row.cell(0));
            if is_total(source, nodes) {
                sum_rows += 1;
                continue;
            }
            rows += 1;
            let amounts = (1..)
                .zip(&is_sum)
                .filter(|(_, is_sum)| !**is_sum)
                .map(|(column, _)| (column, Use::Amount));
            audit.move_to(&row);
            audit.check(&row, amounts).at(row.at)?;
            audit.keep();
            for ((target, cell), is_sum) in self.top.cells.iter().zip(&row.cells[1..]).zip(&is_sum)
            {
                if !is_missing(cell) && cell != "-" && !is_sum {
                    let demand = scale
                        .apply(style.quantity(cell, "demand").at(row.at)?)
                        .at(row.at)?;
                    add([source, unguarded(target)], demand.into()).at(row.at)?;
                }
            }
        }
        let (rows, columns) = (
            count(rows, "row"),
            count(is_sum.len() - sum_columns, "column"),
        );
        notes.push(format!(
            "read the pairs as a matrix of {rows} and {columns}"
        ));
        if sum_rows + sum_columns > 0 {
            notes.push(format!(
                "skipped {} and {} of totals",
                count(sum_rows, "row"),
                count(sum_columns, "column")
            ));
        }
        if self.titles > 0 {
            notes.push(format!(
                "skipped {} above the matrix",
                count(self.titles, "row")
            ));
        }
        style.add_notes(notes);
        scale.note_demands("", unit, notes);
        audit.finish(notes);
        Ok(())
    }

    /// Checks that each side names a node once at most, and learns how numbers are written.
    fn survey(&self, nodes: &Finder<'_>) -> Parsed<Style> {
        let misshapen = |message: String| {
            Fault::new(
                message,
                "a demand matrix names each node once at most, along the top and down the side",
            )
        };
        let once = |name: &str, seen: &mut HashSet<u32>, lines: &str| {
            if is_total(name, nodes) || seen.insert(nodes.find(unguarded(name))?) {
                return Ok(());
            }
            Err(misshapen(format!("{} heads two {lines}", quote(name))))
        };
        let mut seen = HashSet::new();
        for name in &self.top.cells {
            once(name, &mut seen, "columns").at(self.top.at)?;
        }
        seen.clear();
        let (size, mut style) = (self.top.cells.len(), Style::new(self.body.separator));
        for row in self.body.clone() {
            let row = row?;
            once(row.cell(0), &mut seen, "rows").at(row.at)?;
            // A sheet has no cells after the last that is filled.
            if row.width() > size + 1 || (row.cells.len() < size + 1 && self.body.sheet.is_none()) {
                let values = count(row.cells.len() - 1, "value");
                return Err(
                    misshapen(format!("this row has {values} for {size} columns")).at(row.at),
                );
            }
            row.cells[1..].iter().for_each(|cell| style.observe(cell));
        }
        Ok(style)
    }
}
