//! Reads pairs from files of any kind.

use multiroute_graph::NodeId;

use crate::detect::detect;
use crate::draft::headings::rank_among;
use crate::draft::names::Finder;
use crate::draft::{Demand, Demands, Limited};
use crate::error::Fault;
use crate::formats::node_link::PairKeys;
use crate::formats::table::{Content, PairColumns, PairTable};
use crate::formats::{node_link, repetita, tntp};
use crate::load::load;
use crate::network::Context;
use crate::notes::Notes;
use crate::options::Condition;
use crate::setting::{DEMAND, PAIR_ENDS, PAIR_ROUTES, PAIRS};
use crate::source::Source;
use crate::words::quote;
use crate::{Capacity, Directions, Error, Format, ReadOptions, sheets};

/// Collects the pairs of several files, and checks that every flag has found its use.
pub(super) struct Lists<'a> {
    context: &'a Context,
    finder: &'a Finder<'a>,
    columns: &'a PairColumns,
    /// What no file has had a column or a sheet for.
    conditions: Vec<Condition>,
    sheets: Vec<String>,
    has_table: bool,
    has_routes: bool,
    has_limits: [bool; 2],
}

impl<'a> Lists<'a> {
    pub(super) fn new(
        context: &'a Context,
        finder: &'a Finder<'a>,
        columns: &'a PairColumns,
    ) -> Self {
        Self {
            context,
            finder,
            columns,
            conditions: context.conditions.clone(),
            sheets: context.sheets.clone(),
            has_table: false,
            has_routes: false,
            has_limits: [false; 2],
        }
    }

    pub(super) fn read(
        &mut self,
        file: &Source,
        demands: &mut Demands,
        notes: &mut Notes,
    ) -> Result<(), Error> {
        let network = self.context.workbook.as_ref();
        let source =
            sheets::require_beside(file, Content::Pairs, &mut self.sheets, network, notes)?;
        let text = &source.text;
        let keys = PairKeys {
            routes: self.columns.routes.as_deref(),
            limits: self.columns.limits.each_ref().map(Option::as_deref),
        };
        // A network has its limits under the usual names alone.
        let is_usual = |limited: Limited| {
            keys.limits[limited as usize]
                .is_some_and(|key| rank_among(&[limited.key()], key).is_some())
        };
        let (mut with_limits, mut is_named) = ([false; 2], [true; 2]);
        let separate = demands.separate;
        let directions = demands.ordered.then_some(Directions::Duplex);
        let (finder, mut entries, mut with_routes) = (self.finder, 0_usize, false);
        let mut add = |[from, to]: [&str; 2], demand: Demand| {
            entries += 1;
            with_routes |= demand.routes.is_some();
            for limited in Limited::ALL {
                with_limits[limited as usize] |= demand.limits.get(limited).is_some();
            }
            demands.add([finder.find(from)?, finder.find(to)?], demand)
        };
        let read = match detect(source) {
            Format::Csv => {
                let table = PairTable {
                    nodes: finder,
                    columns: self.columns,
                    conditions: &self.context.conditions,
                    unit: self.context.unit.as_ref(),
                    metric_unit: self.context.metric_unit,
                };
                self.has_table = true;
                let left = table.read(source, &mut add, notes);
                left.map(|left| self.conditions.retain(|condition| left.contains(condition)))
            }
            Format::Tntp if tntp::is_trips(text) => tntp::read_trips(text, &mut add, notes),
            Format::Repetita if repetita::is_demands(text) => {
                repetita::read_demands(text, &mut add)
            }
            Format::Json if node_link::is_pair_list(text) => {
                node_link::read_pair_list(text, keys, &mut add)
            }
            format => {
                let mut options = ReadOptions::new()
                    .with_capacity(Capacity::Unit)
                    .with_directions(directions)
                    .with_separate_demands(separate);
                is_named = Limited::ALL.map(is_usual);
                options.path_lengths = is_usual(Limited::Hops);
                self.has_limits[Limited::Hops as usize] |=
                    options.path_lengths && matches!(format, Format::Sndlib | Format::SndlibXml);
                let (other, _) = load(source, &options)?;
                if matches!(format, Format::Sndlib | Format::SndlibXml) {
                    notes.append(other.context.said);
                }
                let other = other.instance;
                let name = |node: NodeId| other.nodes()[node.index()].name.as_str();
                let mut pairs = other.pairs().iter();
                pairs.try_for_each(|pair| add(pair.ends().map(name), pair.into()))
            }
        };
        read.map_err(|fault| source.locate(fault))?;
        self.has_routes |= with_routes;
        for (index, has) in self.has_limits.iter_mut().enumerate() {
            *has |= with_limits[index] && is_named[index];
        }
        if entries == 0 {
            let help = "list one pair a line: source, target and, if you like, demand";
            return Err(source.locate(Fault::new("the file lists no pairs", help)));
        }
        Ok(())
    }

    /// Refuses a flag that no file has used.
    pub(super) fn finish(self) -> Result<(), Error> {
        let left = self
            .conditions
            .iter()
            .map(|(name, _)| name)
            .chain(&self.sheets);
        let mut unused =
            left.filter_map(|name| self.context.unused.iter().find(|(other, _)| other == name));
        if let Some((_, error)) = unused.next() {
            return Err(error.clone());
        }
        let columns = self.columns;
        let named = [
            (PAIR_ENDS, columns.ends.as_ref().map(|[source, _]| source)),
            (DEMAND, columns.demand.as_ref()),
            (
                PAIR_ROUTES,
                columns.routes.as_ref().filter(|_| !self.has_routes),
            ),
        ];
        let limits = Limited::ALL.map(|limited| {
            let name = columns.limits[limited as usize].as_ref();
            (
                limited.setting(),
                name.filter(|_| !self.has_limits[limited as usize]),
            )
        });
        match named
            .into_iter()
            .chain(limits)
            .find_map(|(flag, name)| Some((flag, name?)))
        {
            Some((flag, name)) if !self.has_table => Err(Error::new(
                format!(
                    "{flag} does not apply: no table of pairs has {}",
                    quote(name)
                ),
                format!("give {PAIRS} a table that has this column"),
            )),
            _ => Ok(()),
        }
    }
}
