//! Which column or attribute is the capacity, the metric, a price or the risks, and what an edge without one
//! gets.
//!
//! The attribute is the same for the whole file: the best-ranked one that any edge has. Each record
//! keeps only its own best offer, so one pass is enough, and a bad value is an error only if its
//! attribute wins.

use std::collections::BTreeMap;

use multiroute_graph::{Instance, Rule};

use super::filter::{Filter, Watch};
use super::headings::{LINK_SPEED, capacity_rank, is_doubtful_capacity, rank_among};
use super::names::heading;
use super::nodes::Nodes;
use super::record::{Record, Role, Stated};
use super::risks::RiskList;
use super::units::{self, Measure, Scale, Unit};
use crate::error::{At, Fault, Parsed};
use crate::notes::Notes;
use crate::setting::{CAPACITY, DEFAULT_CAPACITY, UNIT_CAPACITY};
use crate::vocabulary::NOT_FINITE;
use crate::words::{count, list, quote};
use crate::{Capacity, ReadOptions, Risks};

/// How the names of attributes start that look like a metric, and like risk groups.
const LIKE_A_METRIC: &[&str] = &["length", "km", "dist", "delay", "latency", "cost", "metric"];
const LIKE_RISKS: &[&str] = &["risk", "srlg", "srg", "duct", "conduit", "fibres", "fibers"];

/// How many attributes are remembered, for messages and to rank each only once. The list is
/// searched for every value, so it is kept to twice what a message shows.
const REMEMBERED: usize = 48;

/// The rank of an attribute for each [`Role`] that it could have.
pub(crate) type Ranks = [Option<u8>; Role::ALL.len()];

pub(crate) struct Attributes {
    options: ReadOptions,
    /// In multiroute's own JSON only `capacity` counts, and it may be left out.
    pub(crate) own_format: bool,
    /// They are the columns of a table, which accounts for those itself.
    pub(crate) are_columns: bool,
    best: [Option<(u8, String)>; Role::ALL.len()],
    first_faults: BTreeMap<(Role, u8), Fault>,
    seen: Vec<(String, Ranks, Option<Watch>)>,
    pub(crate) filter: Filter,
    test_fault: Option<Fault>,
    risks: RiskList,
}

impl Attributes {
    pub(super) fn new(options: &ReadOptions) -> Parsed<Self> {
        Ok(Self {
            filter: Filter::new(&options.conditions)?,
            options: options.clone(),
            own_format: false,
            best: Default::default(),
            first_faults: BTreeMap::new(),
            seen: Vec::new(),
            test_fault: None,
            are_columns: false,
            risks: RiskList::default(),
        })
    }

    pub(crate) fn choice(&self) -> Option<&Capacity> {
        self.options.capacity.as_ref()
    }

    /// The name that the caller has given for this role.
    pub(crate) fn wanted(&self, role: Role) -> Option<&str> {
        match (role, self.choice(), &self.options.risks) {
            (Role::Capacity, Some(Capacity::Named(name)), _)
            | (Role::Risks, _, Some(Risks::Column(name))) => Some(name),
            (Role::Metric, ..) => self.options.metric.as_deref(),
            (Role::Price, ..) => self.options.price.as_deref(),
            (Role::Setup, ..) => self.options.setup.as_deref(),
            _ => None,
        }
    }

    /// The best attribute so far, as the file spells it.
    pub(crate) fn best_name(&self, role: Role) -> Option<&str> {
        let best = self.best[role as usize].as_ref();
        best.map(|(_, name)| name.as_str())
    }

    fn rank(&self, role: Role, key: &str) -> Option<u8> {
        match self.wanted(role) {
            Some(name) => rank_among(&[name], key),
            None if role != Role::Capacity || self.choice().is_some() => None,
            None if self.own_format => rank_among(&["capacity"], key),
            None => capacity_rank(key),
        }
    }

    /// Records that the file has this attribute, and ranks it.
    pub(crate) fn observe(&mut self, key: &str) -> Ranks {
        self.uses(key).0
    }

    fn uses(&mut self, key: &str) -> (Ranks, Option<Watch>) {
        if let Some((_, ranks, test)) = self.seen.iter().find(|(seen, ..)| seen == key) {
            return (*ranks, *test);
        }
        // multiroute's own edges are taken as listed, unless the caller picks some.
        let test = self.filter.observe(key, !self.own_format);
        let ranks = Role::ALL.map(|role| self.rank(role, key));
        for (rank, best) in ranks.into_iter().zip(&mut self.best) {
            if let Some(rank) = rank
                && best.as_ref().is_none_or(|(best, _)| rank < *best)
            {
                *best = Some((rank, key.to_owned()));
            }
        }
        if self.seen.len() < REMEMBERED && !key.is_empty() {
            self.seen.push((key.to_owned(), ranks, test));
        }
        (ranks, test)
    }

    /// Takes one attribute of a record. A blank value is no value.
    pub(crate) fn offer(&mut self, record: &mut Record, key: &str, value: &str, at: usize) {
        if value.trim().is_empty() {
            return;
        }
        let (ranks, test) = self.uses(key);
        if let Some(test) = test.filter(|_| value != NOT_FINITE)
            && let Err(fault) = self.filter.apply(test, value, &mut record.verdict)
        {
            self.test_fault.get_or_insert(fault.at(at));
        }
        for (role, rank) in Role::ALL.into_iter().zip(ranks) {
            let Some(rank) = rank else { continue };
            let taken = match role {
                Role::Risks => self.add_risks(record, value),
                _ if self.is_excused(role, value) => Ok(()),
                _ if record.rank(role).is_some_and(|held| held < rank) => Ok(()),
                _ => take_amount(record, role, rank, key, value),
            };
            if let Err(fault) = taken {
                self.first_faults
                    .entry((role, rank))
                    .or_insert(fault.at(at));
            }
        }
    }

    /// Puts a record into the groups that a cell names.
    pub(crate) fn add_risks(&mut self, record: &Record, cell: &str) -> Parsed<()> {
        if cell.is_empty() {
            Ok(())
        } else {
            self.risks.add_cell(record.position, cell)
        }
    }

    /// Takes the column with this heading, which the caller has named by its number.
    pub(crate) fn assign(&mut self, role: Role, heading: &str) {
        self.best[role as usize] = Some((0, heading.to_owned()));
    }

    /// Whether this is a value that only a question without capacities can do without.
    pub(crate) fn is_excused(&self, role: Role, value: &str) -> bool {
        let is_finite = || {
            value
                .trim()
                .parse()
                .map_or(value != NOT_FINITE, f64::is_finite)
        };
        role == Role::Capacity && self.options.optional_capacity && !is_finite()
    }

    /// Refuses the first value that the filter could not judge.
    pub(super) fn check_tests(&mut self) -> Parsed<()> {
        self.test_fault.take().map_or(Ok(()), Err)
    }

    /// Accounts for the attributes that decide nothing. Without a capacity, the note on that lists them.
    pub(super) fn note_unused(&self, notes: &mut Notes) {
        let has_capacity = self.choice().is_some() || self.best_name(Role::Capacity).is_some();
        let is_best = |ranks: &Ranks| {
            ranks
                .iter()
                .zip(&self.best)
                .any(|(rank, best)| rank.is_some() && *rank == best.as_ref().map(|best| best.0))
        };
        let unused = self
            .seen
            .iter()
            .filter(|(_, ranks, watch)| watch.is_none() && !is_best(ranks));
        if has_capacity && !self.are_columns {
            notes.unused(
                "attribute",
                " of the links",
                &unused.map(|(name, ..)| name).collect::<Vec<_>>(),
            );
        }
    }

    pub(super) fn take_risks(&mut self) -> Parsed<RiskList> {
        self.winner(Role::Risks)?;
        Ok(std::mem::take(&mut self.risks))
    }

    /// The rank and the name of the attribute that has this role, unless one of its values is bad.
    pub(super) fn winner(&mut self, role: Role) -> Parsed<Option<(u8, String)>> {
        let best = self.best[role as usize].clone();
        let fault = best
            .as_ref()
            .and_then(|(rank, _)| self.first_faults.remove(&(role, *rank)));
        fault.map_or(Ok(best), Err)
    }

    /// Brings the capacities or the metrics to one unit, and returns it.
    pub(super) fn settle_units(
        &mut self,
        role: Role,
        records: &mut [Record],
        notes: &mut Notes,
    ) -> Parsed<Option<Measure>> {
        let Some((rank, key)) = self.winner(role)? else {
            return Ok(None);
        };
        let is_given = |record: &&mut Record| record.rank(role) == Some(rank);
        let units = records
            .iter_mut()
            .filter(is_given)
            .map(|record| record.units[role as usize]);
        let mut scale = Scale::new(role.noun(), &key, units.fold(None, Unit::least), None);
        for record in records.iter_mut().filter(is_given) {
            let (unit, at) = (record.units[role as usize], record.at as usize);
            let is_alike = record.reverse_metric == record.metric;
            *record.amount(role) = scale.apply((*record.amount(role), unit)).at(at)?;
            if role == Role::Capacity && record.direction == Stated::TwoWay {
                record.against = scale.apply((record.against, unit)).at(at)?;
            } else if role == Role::Metric {
                record.reverse_metric = match is_alike {
                    true => record.metric,
                    false => scale.apply((record.reverse_metric, unit)).at(at)?,
                };
            }
        }
        notes.extend(scale.note(&key));
        Ok(scale.measure(&key))
    }

    /// Whether an attribute gives every record its metric, or its price. That it gives only some is a fault.
    pub(super) fn settle_every(
        &mut self,
        role: Role,
        records: &[Record],
        nodes: &Nodes,
    ) -> Parsed<bool> {
        let Some((rank, key)) = self.winner(role)? else {
            return Ok(false);
        };
        match Gaps::find(records, role, rank) {
            Some(gaps) => Err(gaps.fault(
                &key,
                nodes,
                &format!("fill it in, or choose another {}", role.setting()),
            )),
            None => Ok(true),
        }
    }

    /// Gives every record its capacity.
    pub(super) fn settle_capacity(
        &mut self,
        records: &mut [Record],
        nodes: &Nodes,
        notes: &mut Notes,
    ) -> Parsed<()> {
        if self.choice() == Some(&Capacity::Unit) || records.is_empty() {
            return Ok(());
        }
        let Some((rank, key)) = self.winner(Role::Capacity)? else {
            return self.settle_without_attribute(records, notes);
        };
        let quoted = quote(&key);
        let Some(gaps) = Gaps::find(records, Role::Capacity, rank) else {
            if !key.eq_ignore_ascii_case("capacity") {
                let edges = count(records.len(), "edge");
                let note = format!("took the capacity of {edges} from {quoted}");
                let is_sure = self.choice().is_some() || !is_doubtful_capacity(&key);
                if is_sure {
                    notes.push(note);
                } else {
                    notes.guess(format!("{note} ({CAPACITY} picks another, or unit)"));
                }
            }
            return Ok(());
        };
        let share = &gaps.share;
        let default = self.options.default_capacity;
        if let Some(default) = default.or(self.own_format.then_some(1.0)) {
            let lacking = records
                .iter_mut()
                .filter(|record| record.rank(Role::Capacity) != Some(rank));
            lacking.for_each(|record| record.fill(default));
            notes.push(format!(
                "gave capacity {default} to {share} without {quoted}"
            ));
        } else if self.choice().is_none() && key.eq_ignore_ascii_case(LINK_SPEED) {
            records.iter_mut().for_each(|record| record.fill(1.0));
            notes.guess(format!(
                "{quoted} is missing on {share}: dropped all speeds and gave every edge capacity 1 \
                 ({DEFAULT_CAPACITY} keeps them and fills only the gaps)"
            ));
        } else if self.options.optional_capacity {
            records.iter_mut().for_each(|record| record.fill(1.0));
            notes.guess(format!("{quoted} is blank or infinite on {share}: gave every edge capacity 1, which changes no route ({DEFAULT_CAPACITY} fills only the gaps)"));
        } else {
            let help = format!(
                "fill it in, give such edges a value with {DEFAULT_CAPACITY}, or use {UNIT_CAPACITY}"
            );
            return Err(gaps.fault(&key, nodes, &help));
        }
        Ok(())
    }

    fn settle_without_attribute(&self, records: &mut [Record], notes: &mut Notes) -> Parsed<()> {
        if let Some(name) = self.wanted(Role::Capacity) {
            return Err(self.unknown(Role::Capacity, name));
        }
        let default = self.options.default_capacity.unwrap_or(1.0);
        records.iter_mut().for_each(|record| record.fill(default));
        let edges = count(records.len(), "edge");
        let note = format!("found no capacities: gave capacity {default} to {edges}");
        match list(self.names()) {
            names if names.is_empty() => notes.push(note),
            names if self.options.default_capacity.is_some() => {
                notes.push(format!("{note} ({CAPACITY} picks one of {names})"))
            }
            names => notes.guess(format!("{note} ({CAPACITY} picks one of {names})")),
        }
        Ok(())
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.seen.iter().map(|(name, ..)| name.as_str())
    }

    /// The fault for a flag that names an attribute which no edge has.
    pub(super) fn unknown(&self, role: Role, name: &str) -> Fault {
        let flag = role.setting();
        let otherwise = [
            "unit",
            "distance",
            "leave it out",
            "leave it out",
            "a file of groups",
        ][role as usize];
        let help = match role {
            Role::Risks | Role::Metric if self.seen.is_empty() => {
                format!("the edges have no attributes; give {flag} {otherwise}, or leave it out")
            }
            _ if self.seen.is_empty() => {
                format!("the edges have no attributes; leave {flag} out")
            }
            _ => format!("give {flag} one of {}, or {otherwise}", list(self.names())),
        };
        let or_file = if role == Role::Risks {
            ", and there is no such file"
        } else {
            ""
        };
        Fault::new(format!("no edge has {}{or_file}", quote(name)), help)
    }

    /// Points out attributes that look as if a flag should name them.
    pub(super) fn add_hints(&self, instance: &Instance, notes: &mut Notes) {
        let rules = instance.rules();
        if let Some(taken) = self.best_name(Role::Risks) {
            let stem = |name| heading(name).filter(|c| !c.is_ascii_digit());
            let mut others = self.names().filter(|&name| {
                name != taken && stem(taken).next().is_some() && stem(name).eq(stem(taken))
            });
            if let Some(other) = others.next().map(quote) {
                notes.guess(format!("{other} looks like more risk groups, and was not applied (list all of a link's groups under {})", quote(taken)));
            }
        }
        for (rule, role, starts, what) in [
            (
                Rule::Metric,
                Role::Metric,
                LIKE_A_METRIC,
                "a length or cost",
            ),
            (Rule::Risks, Role::Risks, LIKE_RISKS, "risk groups"),
        ] {
            let is_like = |name: &&str| {
                let name: String = heading(name).collect();
                starts.iter().any(|start| name.starts_with(start))
            };
            let is_price = |name: &str| {
                [Role::Price, Role::Setup]
                    .iter()
                    .any(|&role| self.best_name(role) == Some(name))
            };
            if let Some(name) = self
                .names()
                .filter(|name| !is_price(name))
                .find(is_like)
                .map(quote)
                && !rules.contains(&rule)
            {
                let flag = role.setting().with([&name]);
                let hint = format!("{name} looks like {what}; {flag} uses it");
                notes.hints.push(hint);
            }
        }
    }
}

fn take_amount(record: &mut Record, role: Role, rank: u8, key: &str, value: &str) -> Parsed<()> {
    let held = (record.rank(role) == Some(rank)).then(|| *record.amount(role));
    record.ranks[role as usize] = Some(rank);
    let amount = units::quantity(value, role.noun())?;
    if held.is_some_and(|held| held != amount.0) {
        let message = format!("this edge has two values for {}", quote(key));
        return Err(Fault::new(message, "remove one of them"));
    }
    record.set(role, rank, amount);
    Ok(())
}

/// The records that lack the winning attribute.
struct Gaps {
    /// Such as "2 of 5 edges".
    share: String,
    first_ends: [u32; 2],
    first_at: u32,
}

impl Gaps {
    fn find(records: &[Record], role: Role, rank: u8) -> Option<Self> {
        let mut lacking = records.iter().filter(|r| r.rank(role) != Some(rank));
        let first = lacking.next()?;
        let edges = count(records.len(), "edge");
        Some(Self {
            share: format!("{} of {edges}", 1 + lacking.count()),
            first_ends: first.ends,
            first_at: first.at,
        })
    }

    fn fault(&self, key: &str, nodes: &Nodes, help: &str) -> Fault {
        let [source, target] = self.first_ends.map(|node| quote(nodes.name(node)));
        let (key, share) = (quote(key), &self.share);
        let message =
            format!("{key} is missing on {share}, such as the one from {source} to {target}");
        Fault::new(message, help).at(self.first_at as usize)
    }
}
