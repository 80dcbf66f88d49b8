//! The columns of a pair list that limit each pair's routes.

use super::layout::Layout;
use super::numbers::Style;
use super::rows::Row;
use crate::draft::names::words;
use crate::draft::units::{Scale, Unit};
use crate::draft::{Limited, RouteLimits};
use crate::error::{Fault, Parsed};
use crate::notes::Notes;
use crate::vocabulary::is_missing;
use crate::words::{count, quote};

/// A heading looks like a limit if it has one of these words, and one of those for what is limited.
const LIKE_A_LIMIT: &[&str] = &["max", "maximum", "limit"];
const LIKE_LIMITED: [&[&str]; 2] = [
    &["hop", "hops"],
    &[
        "metric", "length", "km", "distance", "delay", "latency", "ms",
    ],
];

struct Column {
    limited: Limited,
    position: usize,
    style: Style,
    scale: Scale,
    filled: usize,
}

pub(super) struct LimitColumns(Vec<Column>);

impl LimitColumns {
    /// Finds the columns with these names, and points out others that look like them. `unit` is that
    /// of the links' metric.
    pub(super) fn find(
        layout: &Layout<'_>,
        names: &[Option<String>; 2],
        unit: Option<Unit>,
        notes: &mut Notes,
    ) -> Parsed<Self> {
        let mut columns = Vec::new();
        for (limited, name) in Limited::ALL.into_iter().zip(names) {
            let Some(name) = name else {
                notes.hints.extend(hint(layout, limited));
                continue;
            };
            let position = layout.require_column(name, limited.setting())?;
            let (style, heading) = (layout.style(position), layout.heading(position));
            let scale = Scale::new("metric", heading, style.least_unit, unit);
            if let Some((own, other)) = scale.target.zip(unit).filter(|(own, other)| own != other)
                && limited == Limited::Metric
            {
                let message = format!(
                    "the limits under {} are in {own}, and the metric is in {other}",
                    quote(heading)
                );
                return Err(Fault::new(message, "write both in units of one kind"));
            }
            columns.push(Column {
                limited,
                position,
                style,
                scale,
                filled: 0,
            });
        }
        Ok(Self(columns))
    }

    pub(super) fn positions(&self) -> Vec<usize> {
        self.0.iter().map(|column| column.position).collect()
    }

    pub(super) fn read(&mut self, row: &Row<'_>) -> Parsed<RouteLimits> {
        let mut limits = RouteLimits::default();
        for column in &mut self.0 {
            let (limited, cell) = (column.limited, row.cell(column.position));
            if is_missing(cell) {
                continue;
            }
            let most = match (limited, column.style.quantity(cell, limited.noun())) {
                (Limited::Metric, Ok(quantity)) => column.scale.apply(quantity)?,
                (_, Ok((most, None))) => most,
                // A number that can be read in two ways has a fault that says so.
                (_, Err(fault)) if cell.contains(',') => return Err(fault),
                (_, Err(fault)) => limited.parse(cell).and(Err(fault))?,
                _ => 0.0,
            };
            limits.set(limited, Some(limited.check(most, cell)?));
            column.filled += 1;
        }
        Ok(limits)
    }

    pub(super) fn add_notes(&self, layout: &Layout<'_>, notes: &mut Notes) {
        for column in &self.0 {
            let (noun, heading) = (column.limited.noun(), layout.heading(column.position));
            let pairs = count(column.filled, "pair");
            notes.push(format!(
                "took the {noun} of {pairs} from {}",
                quote(heading)
            ));
            column.style.add_notes(notes);
            notes.extend(column.scale.note(heading));
        }
    }
}

fn hint(layout: &Layout<'_>, limited: Limited) -> Option<String> {
    let is_like = |name: &&str| {
        let has = |among: &[&str]| {
            words(name)
                .iter()
                .any(|word| among.contains(&word.as_str()))
        };
        has(LIKE_A_LIMIT) && has(LIKE_LIMITED[limited as usize])
    };
    let name = quote(layout.other_columns().map(|(_, name)| name).find(is_like)?);
    let (noun, setting) = (limited.noun(), limited.setting().with([&name]));
    Some(format!(
        "{name} looks like each pair's {noun}; {setting} uses it"
    ))
}
