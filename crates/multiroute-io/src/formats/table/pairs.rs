//! Pair lists.

use super::audit::Use;
use super::header::{layout_of, splittings, with_header};
use super::layout::Layout;
use super::limits::LimitColumns;
use super::matrix::Matrix;
use super::numbers::is_number;
use super::wanted::Wanted;
use crate::draft::filter::Filter;
use crate::draft::headings::{rank_among, rank_decorated};
use crate::draft::names::{Finder, words};
use crate::draft::units::{Measure, Scale, Unit};
use crate::draft::{Demand, number};
use crate::error::{Fault, Parsed};
use crate::formats::AddDemand;
use crate::notes::Notes;
use crate::options::Condition;
use crate::setting::{DEMAND, PAIR_ROUTES};
use crate::source::Source;
use crate::vocabulary::is_missing;
use crate::words::{count, list, quote};

/// Headings of the demand, the preferred one first. The first few are those of no capacity.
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
const SURE_HEADINGS: &[&str] = DEMAND_HEADINGS.split_at(5).0;

/// Headings that count only where there is none of those, even with a unit after it.
const RARER_HEADINGS: &[&str] = &[
    "total",
    "quantity",
    "qty",
    "count",
    "load",
    "ton",
    "tons",
    "tonnes",
    "passengers",
    "vehicles",
];

/// The columns of a pair list that the caller has named.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PairColumns {
    pub(crate) ends: Option<[String; 2]>,
    pub(crate) demand: Option<String>,
    pub(crate) routes: Option<String>,
    /// For each thing that is [`Limited`](crate::draft::Limited).
    pub(crate) limits: [Option<String>; 2],
}

/// What a table of pairs is read against.
pub(crate) struct PairTable<'a> {
    pub(crate) nodes: &'a Finder<'a>,
    pub(crate) columns: &'a PairColumns,
    pub(crate) conditions: &'a [Condition],
    /// The unit of the capacities.
    pub(crate) unit: Option<&'a Measure>,
    pub(crate) metric_unit: Option<Unit>,
}

impl PairTable<'_> {
    /// Reads a list or a matrix, and returns the conditions for which it has no column.
    pub(crate) fn read(
        &self,
        source: &Source,
        add: &mut AddDemand<'_>,
        notes: &mut Notes,
    ) -> Parsed<Vec<Condition>> {
        let splittings = splittings(source);
        let wanted = Wanted {
            ends: self.columns.ends.as_ref(),
            nodes: Some(self.nodes),
        };
        let matrix = splittings
            .iter()
            .find_map(|rows| Matrix::find(rows, self.nodes));
        let has_header = || {
            with_header(&splittings, &wanted, &mut Notes::default()).map(|layout| layout.is_some())
        };
        if let Some(matrix) = matrix.filter(|_| *self.columns == PairColumns::default())
            && (matrix.sides_agree || !has_header()?)
        {
            matrix.read(self.nodes, self.unit, add, notes)?;
            return Ok(self.conditions.to_vec());
        }
        self.read_list(layout_of(&splittings, &wanted, notes)?, add, notes)
    }

    fn read_list(
        &self,
        mut layout: Layout<'_>,
        add: &mut AddDemand<'_>,
        notes: &mut Notes,
    ) -> Parsed<Vec<Condition>> {
        let routes = self.routes_column(&layout, notes)?;
        let mut limits =
            LimitColumns::find(&layout, &self.columns.limits, self.metric_unit, notes)?;
        let rules: Vec<usize> = routes.into_iter().chain(limits.positions()).collect();
        let column = match (&self.columns.demand, &layout.header) {
            (Some(name), _) => Some(layout.require_column(name, DEMAND)?),
            (None, Some(_)) => layout
                .best_column(DEMAND, demand_rank)?
                .map(|(_, column)| column),
            (None, None) => layout.third_column()?,
        };
        let column = column.filter(|column| !rules.contains(column));
        let mut style = layout.survey(column, |_| Ok(()))?;
        let heading = column.map_or("", |column| layout.heading(column));
        let mut scale = Scale::new(
            "demand",
            heading,
            style.least_unit,
            self.unit.and_then(Measure::unit),
        );
        let mut filter = Filter::new(self.conditions)?;
        let tests = layout.tests(&mut filter);
        let are_zones = layout.ends.map(|end| {
            words(layout.heading(end))
                .iter()
                .any(|word| word == "zone" || word == "taz")
        }) == [true; 2];
        let amounts = column
            .into_iter()
            .chain(rules.iter().copied())
            .map(|column| (column, Use::Amount));
        let used: Vec<_> = amounts.chain(tests.used()).collect();
        // A table of trips lists every two zones. In any other, a blank is more likely forgotten.
        let are_trips = are_zones || rank_among(&["volume", "trips"], heading).is_some();
        let (mut listed, mut blank) = (0, 0);
        notes.extend(layout.assumption("demand", column));
        layout.each_row(" of the pairs", &used, notes, |row| {
            let verdict = tests.verdict(row, &mut filter)?;
            if !filter.keeps(verdict) {
                return Ok(false);
            }
            let mut ends = layout.ends_of(row)?;
            listed += 1;
            let amount = match column.map(|column| row.cell(column)) {
                None => 1.0,
                Some(demand) if is_missing(demand) && are_trips => {
                    blank += 1;
                    return Ok(true);
                }
                Some(demand) if is_missing(demand) => {
                    return Err(Fault::new(
                        "this pair has no demand",
                        "fill it in, or remove the row",
                    ));
                }
                Some(demand) => scale.apply(style.quantity(demand, "demand")?)?,
            };
            if are_zones {
                ends = [
                    self.nodes.node_of_zone(ends[0])?,
                    self.nodes.node_of_zone(ends[1])?,
                ];
            }
            let routes = Some(row.optional(routes)).filter(|cell| !is_missing(cell));
            add(
                ends,
                Demand {
                    amount,
                    routes: routes.map(number::routes).transpose()?,
                    limits: limits.read(row)?,
                },
            )?;
            Ok(true)
        })?;
        if blank > 0 {
            notes.guess(format!(
                "left out {} with a blank demand (fill it in to keep the pair)",
                count(blank, "row")
            ));
        }
        limits.add_notes(&layout, notes);
        style.add_notes(notes);
        scale.note_demands(heading, self.unit, notes);

        let pairs = count(listed - blank, "pair");
        let others = || {
            layout
                .other_columns()
                .filter(|(column, _)| !rules.contains(column))
        };
        if !heading.is_empty() && !heading.eq_ignore_ascii_case("demand") {
            notes.push(format!(
                "took the demand of {pairs} from {}",
                quote(heading)
            ));
        } else if column.is_none() && others().next().is_some() {
            let names = list(others().map(|(_, name)| name));
            let note = format!(
                "found no column \"demand\" among {names}: gave demand 1 to {pairs} ({} picks one)",
                DEMAND.with(["NAME"])
            );
            let sample = layout.body.sample();
            let has_numbers =
                others().any(|(column, _)| sample.iter().any(|row| is_number(row.cell(column))));
            if has_numbers {
                notes.guess(note)
            } else {
                notes.push(note)
            }
        }
        filter.finish("pair", notes)
    }

    /// The column with each pair's number of routes, if one is wanted.
    fn routes_column(&self, layout: &Layout<'_>, notes: &mut Notes) -> Parsed<Option<usize>> {
        if let Some(name) = &self.columns.routes {
            return layout.require_column(name, PAIR_ROUTES).map(Some);
        }
        let mut others = layout.other_columns().map(|(_, name)| name);
        if let Some(name) = others
            .find(|name| rank_among(&["routes", "paths", "h"], name).is_some())
            .map(quote)
        {
            notes.hints.push(format!(
                "{name} looks like each pair's number of routes; {} uses it",
                PAIR_ROUTES.with([&name])
            ));
        }
        Ok(None)
    }
}

fn demand_rank(heading: &str) -> Option<u8> {
    let step = 2 * DEMAND_HEADINGS.len() as u8;
    rank_among(DEMAND_HEADINGS, heading)
        .or_else(|| Some(step + rank_decorated(DEMAND_HEADINGS, heading)?))
        .or_else(|| Some(3 * step + rank_among(RARER_HEADINGS, heading)?))
}

/// Whether this heading is a demand's, and could not be a capacity's.
pub(super) fn is_demand(heading: &str) -> bool {
    rank_decorated(SURE_HEADINGS, heading)
        .is_some_and(|rank| usize::from(rank) < 2 * SURE_HEADINGS.len())
}
