//! The ways to choose pairs other than the file's own.

mod limit;
mod lists;
mod spurs;

use std::path::PathBuf;

use multiroute_graph::{Instance, NodeId};

use crate::draft::names::Finder;
use crate::draft::{Demand, Demands, Limited, RouteLimits, demands};
use crate::error::{Fault, Parsed};
use crate::formats::table::PairColumns;
use crate::limits::check_count;
use crate::network::Context;
use crate::notes::Notes;
use crate::setting::{PAIRS, SOURCE, TOP};
use crate::source::{Files, Source};
use crate::words::{count, grouped};
use crate::{Error, Network};
use limit::Choices;
pub use limit::Limit;
use lists::Lists;

type Pairs = Vec<([u32; 2], Demand)>;

/// How many routes a pair needs if nobody says otherwise, as in every question.
const DEFAULT_ROUTES: usize = 2;

/// Gives a network the pairs of its own table. A fault is only kept, since the caller may yet name
/// the table's columns, or choose other pairs.
pub(crate) fn read_own_table(network: &mut Network) {
    let mut notes = Notes::default();
    let read = PairSelection::new()
        .own_list(network, &mut notes)
        .and_then(|pairs| {
            pairs.map_or(Ok(()), |pairs| {
                Ok(replace_pairs(&mut network.instance, pairs)?)
            })
        });
    if let Some(fault) = read.err().or(network.context.fault.take()) {
        notes = Notes::default();
        let [message, help] = fault.parts();
        notes.guess(format!("could not read the pairs: {message}; {help}"));
        network.context.fault = Some(fault);
    }
    network.context.said.append(notes.clone());
    network.add_notes(notes);
}

/// Which pairs to solve for.
///
/// Files, single pairs, sources and all pairs each replace the network's own pairs, and together
/// give their union. [`PairSelection::top`] applies last. A node is named by its id or, where no
/// other node has it, its label. If the network [is directed](Instance::is_directed), A to B and
/// B to A are two pairs.
///
/// ```
/// use multiroute_io::{PairSelection, ReadOptions, read_bytes};
///
/// let mut network = read_bytes(b"a b\nb c\nc a\n", "triangle.txt", &ReadOptions::new())?;
/// PairSelection::new().source("a").apply(&mut network)?;
/// assert_eq!(network.instance.pairs().len(), 2);
/// # Ok::<(), multiroute_io::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct PairSelection {
    files: Vec<PathBuf>,
    pairs: Vec<[String; 2]>,
    sources: Vec<String>,
    all_pairs: bool,
    top: Option<usize>,
    columns: PairColumns,
    default_routes: Option<usize>,
    fold_spurs: bool,
    limits: Choices,
    found_in: Files,
}

impl PairSelection {
    /// Keeps the network's own pairs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the pairs in a file, or on standard input for `-`: a list, a matrix, TNTP trips,
    /// REPETITA demands, or another network with pairs.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(path.into());
        self
    }

    /// Looks for every path among these files.
    #[doc(hidden)]
    pub fn with_files(mut self, files: Files) -> Self {
        self.found_in = files;
        self
    }

    /// Adds one pair with demand 1.
    pub fn pair(mut self, source: impl Into<String>, target: impl Into<String>) -> Self {
        self.pairs.push([source.into(), target.into()]);
        self
    }

    /// Adds this node paired with every other, each with demand 1.
    pub fn source(mut self, source: impl Into<String>) -> Self {
        self.sources.push(source.into());
        self
    }

    /// Adds every two nodes, each pair with demand 1.
    pub fn all_pairs(mut self) -> Self {
        self.all_pairs = true;
        self
    }

    /// Keeps the `count` largest demands in their order. Of equal ones, the earlier stay.
    pub fn top(mut self, count: usize) -> Self {
        self.top = Some(count);
        self
    }

    /// Takes each pair's number of routes from this column of the files or, without files, of the
    /// network's own list of pairs. A pair that is listed twice takes the larger.
    pub fn routes_column(mut self, name: impl Into<String>) -> Self {
        self.columns.routes = Some(name.into());
        self
    }

    /// Limits the number of links on each single route. A pair that is listed twice takes the tighter limit.
    ///
    /// ```
    /// use multiroute_io::{Limit, PairSelection, ReadOptions, read_bytes};
    ///
    /// let mut network = read_bytes(b"a b\nb c\nc a\n", "triangle.txt", &ReadOptions::new())?;
    /// PairSelection::new().all_pairs().max_hops(Limit::Number(2.0)).apply(&mut network)?;
    /// assert_eq!(network.instance.limits().hops, Some(2));
    /// # Ok::<(), multiroute_io::Error>(())
    /// ```
    pub fn max_hops(self, limit: Limit) -> Self {
        self.limit(Limited::Hops, limit)
    }

    /// Limits the metric of each single route, in the same way. The links must have a metric.
    pub fn max_metric(self, limit: Limit) -> Self {
        self.limit(Limited::Metric, limit)
    }

    fn limit(mut self, limited: Limited, limit: Limit) -> Self {
        self.columns.limits[limited as usize] = limit.column().map(str::to_owned);
        self.limits.0[limited as usize] = Some(limit);
        self
    }

    /// Takes the ends of the pairs from the columns with these headings, or these numbers from 1.
    pub fn end_columns(mut self, source: impl Into<String>, target: impl Into<String>) -> Self {
        self.columns.ends = Some([source.into(), target.into()]);
        self
    }

    /// Takes the demands from this column.
    pub fn demand_column(mut self, name: impl Into<String>) -> Self {
        self.columns.demand = Some(name.into());
        self
    }

    /// Says how many routes the question will ask for, 2 by default. This decides only which is the
    /// larger, for a pair that is listed both with a number of routes and without.
    pub fn default_routes(mut self, routes: usize) -> Self {
        self.default_routes = Some(routes);
        self
    }

    /// Moves each terminal along its dead end to where that joins the rest of the network. Pairs
    /// whose ends meet are dropped, and those that become the same add up. The links stay.
    pub fn fold_spurs(mut self) -> Self {
        self.fold_spurs = true;
        self
    }

    /// Changes the pairs of the network and adds to its notes.
    ///
    /// # Errors
    ///
    /// If a name is unknown or ambiguous, a file is bad, there would be too many pairs, a limit is no
    /// positive number or lacks its metric, or a column or sheet that was asked for is nowhere.
    /// The network then stays as it was.
    pub fn apply(&self, network: &mut Network) -> Result<(), Error> {
        let limits = self.limits.for_every_pair(&network.instance)?;
        let listed = self.files.len() + self.pairs.len() + self.sources.len();
        let replaces = self.all_pairs || listed > 0;
        let rereads = replaces || self.columns != PairColumns::default();
        if !rereads {
            network.context.fault.clone().map_or(Ok(()), Err)?;
        }
        if !rereads && self.top.is_none() && !self.fold_spurs && self.limits == Choices::default() {
            return Ok(());
        }
        let (instance, mut notes) = (&network.instance, Notes::default());
        let chosen = match (replaces, rereads) {
            (true, _) => Some(self.choose(network, &mut notes)?),
            (_, true) => self.own_list(network, &mut notes)?,
            _ => None,
        };
        let mut pairs = chosen.unwrap_or_else(|| {
            let own = instance.pairs().iter();
            own.map(|p| (p.ends().map(|n| n.index() as u32), p.into()))
                .collect()
        });
        self.limits.lift(instance, &mut pairs, &mut notes);
        if self.fold_spurs {
            pairs = self.fold(network, pairs, limits, &mut notes)?;
        }
        if let Some(top) = self.top {
            keep_largest(&mut pairs, top, &mut notes)?;
        }
        replace_pairs(&mut network.instance, pairs)?;
        network
            .instance
            .set_limits(limits.into())
            .map_err(Fault::from)?;
        let old = std::mem::take(&mut network.context);
        if rereads {
            network.remove_notes(&old.said);
        }
        network.context = Context {
            naming: old.naming,
            unit: old.unit,
            separate_demands: old.separate_demands,
            metric_unit: old.metric_unit,
            ..Context::default()
        };
        network.add_notes(notes);
        Ok(())
    }

    fn demands(&self, network: &Network) -> Demands {
        let mut demands = Demands::new(
            network.instance.is_directed(),
            network.context.separate_demands,
        );
        demands.default_routes = self.default_routes.unwrap_or(DEFAULT_ROUTES);
        demands
    }

    /// The pairs in the network's own list, if it has one.
    fn own_list(&self, network: &Network, notes: &mut Notes) -> Result<Option<Pairs>, Error> {
        let context = &network.context;
        let finder = Finder::new(&network.instance, &context.naming);
        let mut lists = Lists::new(context, &finder, &self.columns);
        let Some(source) = &context.list else {
            return context
                .fault
                .clone()
                .map_or_else(|| lists.finish(), Err)
                .map(|()| None);
        };
        let mut demands = self.demands(network);
        lists.read(source, &mut demands, notes)?;
        lists.finish()?;
        finder.add_notes(notes);
        let pairs = demands.finish(notes);
        notes.push(format!(
            "read {} from {}",
            count(pairs.len(), "pair"),
            source.short_name()
        ));
        Ok(Some(pairs))
    }

    fn fold(
        &self,
        network: &Network,
        pairs: Pairs,
        limits: RouteLimits,
        notes: &mut Notes,
    ) -> Parsed<Pairs> {
        let anchors = spurs::anchors(&network.instance);
        let mut demands = self.demands(network);
        let (mut moved, mut met, mut joined, mut limited) = (0, 0, 0, 0);
        for (ends, demand) in pairs {
            let folded = ends.map(|node| anchors[node as usize]);
            moved += usize::from(folded != ends);
            if folded[0] == folded[1] {
                met += 1;
            } else {
                limited += usize::from(
                    folded != ends && demand.limits.and(limits) != RouteLimits::default(),
                );
                joined += usize::from(demands.join(folded, demand)?);
            }
        }
        if limited > 0 {
            notes.guess(format!(
                "the limits of {} that were moved out of dead ends count from their new ends",
                count(limited, "pair")
            ));
        }
        let [moved, met, joined] = [moved, met, joined].map(|pairs| count(pairs, "pair"));
        notes.push(format!("moved the ends of {moved} out of dead ends: dropped {met} whose ends met, and added {joined} to another"));
        Ok(demands.finish(notes))
    }

    fn choose(&self, network: &Network, notes: &mut Notes) -> Result<Pairs, Error> {
        let (instance, context) = (&network.instance, &network.context);
        let finder = Finder::new(instance, &context.naming);
        let mut demands = self.demands(network);
        let mut lists = Lists::new(context, &finder, &self.columns);
        for path in &self.files {
            lists.read(&Source::open(path, &self.found_in)?, &mut demands, notes)?;
        }
        lists.finish()?;
        for [source, target] in &self.pairs {
            demands.add([finder.find(source)?, finder.find(target)?], 1.0.into())?;
        }
        let sources = self.sources.iter().map(|name| finder.find(name));
        let mut sources = sources.collect::<Parsed<Vec<_>>>()?;
        let nodes = instance.nodes().len() as u32;
        if self.all_pairs {
            sources = (0..nodes).collect();
        }
        pair_with_every_node(&sources, nodes, &mut demands)?;
        finder.add_notes(notes);
        let pairs = demands.finish(notes);
        let chosen = format!("chose {}", count(pairs.len(), "pair"));
        notes.push(match instance.pairs().len() {
            0 => chosen,
            own => format!("{chosen} in place of the network's own {}", grouped(own)),
        });
        Ok(pairs)
    }
}

fn pair_with_every_node(sources: &[u32], nodes: u32, demands: &mut Demands) -> Parsed<()> {
    let mut done = vec![false; nodes as usize];
    let distinct = sources
        .iter()
        .filter(|&&s| !std::mem::replace(&mut done[s as usize], true));
    let sources: Vec<u32> = distinct.copied().collect();
    let (k, n) = (sources.len() as u128, u128::from(nodes));
    let subject = format!(
        "pairing {} of {} nodes with every other gives",
        grouped(k),
        grouped(n)
    );
    let ordered = demands.ordered;
    let left_out = if ordered { k } else { k * (k + 1) / 2 };
    check_count(&subject, k * n - left_out, "pairs")
        .map_err(|fault| fault.with_help(format!("choose fewer with {PAIRS} or {SOURCE}")))?;
    done.fill(false);
    for source in sources {
        done[source as usize] = !ordered;
        for target in (0..nodes).filter(|&target| target != source && !done[target as usize]) {
            demands.fill([source, target])?;
        }
    }
    Ok(())
}

fn keep_largest(pairs: &mut Pairs, top: usize, notes: &mut Notes) -> Result<(), Error> {
    if top == 0 {
        return Err(Error::new(
            format!("{} keeps no pair", TOP.with([0])),
            "give 1 or more",
        ));
    }
    if top < pairs.len() {
        let mut order: Vec<usize> = (0..pairs.len()).collect();
        order.select_nth_unstable_by(top, |&a, &b| {
            pairs[b]
                .1
                .amount
                .total_cmp(&pairs[a].1.amount)
                .then(a.cmp(&b))
        });
        order.truncate(top);
        order.sort_unstable();
        let (kept, all) = (grouped(top), count(pairs.len(), "demand"));
        notes.push(format!("kept the {kept} largest of {all}"));
        *pairs = order.into_iter().map(|index| pairs[index]).collect();
    }
    Ok(())
}

fn replace_pairs(instance: &mut Instance, pairs: Pairs) -> Parsed<()> {
    // Only a sum of demands can be out of range, and it is found before anything changes.
    let largest = pairs.iter().map(|pair| pair.1.amount).fold(0.0, f64::max);
    crate::draft::number::amount(&format!("{largest:e}"), "summed demand")?;
    instance.clear_pairs();
    demands::add_to(instance, pairs, |node| NodeId::new(node as usize))
}
