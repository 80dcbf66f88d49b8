//! An arc model as a free-format MPS file.

use std::fmt::{self, Write};

use highs::Sense;

use crate::ArcModel;

impl ArcModel {
    /// The model in free MPS format. Variables are named by the positions of their pair, edge and
    /// node: `x3` is the length of edge 3.
    ///
    /// MPS has no way to ask for a maximum that all solvers read alike. So program (7) is written as
    /// the minimum of minus the flow, and a comment in the file says so.
    pub fn to_mps(&self) -> String {
        let mut text = String::new();
        self.write_mps(&mut text)
            .expect("writing to a string cannot fail");
        text
    }

    fn write_mps(&self, out: &mut String) -> fmt::Result {
        if self.sense == Sense::Maximise {
            writeln!(out, "* The objective is minus the flow, to be minimised.")?;
        }
        writeln!(out, "NAME multiroute FREE")?;
        writeln!(out, "ROWS\n N objective")?;
        for row in 0..self.rows.len() {
            let kind = if self.rows.bounds(row).start().is_finite() {
                'E'
            } else {
                'L'
            };
            writeln!(out, " {kind} r{row}")?;
        }
        self.write_columns(out)?;
        writeln!(out, "RHS")?;
        for row in 0..self.rows.len() {
            let limit = *self.rows.bounds(row).end();
            if limit != 0.0 {
                writeln!(out, "    rhs r{row} {limit:?}")?;
            }
        }
        writeln!(out, "BOUNDS")?;
        for (column, name) in self.variables.iter().enumerate() {
            let (lower, upper) = self.columns.bounds(column).into_inner();
            if upper.is_finite() {
                let kind = if lower == upper { "FX" } else { "UP" };
                writeln!(out, " {kind} bound {name} {upper:?}")?;
            }
        }
        writeln!(out, "ENDATA")
    }

    fn write_columns(&self, out: &mut String) -> fmt::Result {
        let mut columns = vec![Vec::new(); self.variables.len()];
        for row in 0..self.rows.len() {
            self.rows
                .entries(row)
                .for_each(|(column, value)| columns[column].push((row, value)));
        }
        writeln!(out, "COLUMNS")?;
        for ((name, &cost), entries) in self.variables.iter().zip(&self.costs).zip(columns) {
            // A variable exists only if this section names it.
            if cost != 0.0 || entries.is_empty() {
                let cost = if self.sense == Sense::Maximise {
                    0.0 - cost
                } else {
                    cost
                };
                writeln!(out, "    {name} objective {cost:?}")?;
            }
            for (row, value) in entries {
                writeln!(out, "    {name} r{row} {value:?}")?;
            }
        }
        Ok(())
    }
}
