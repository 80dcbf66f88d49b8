//! The steps that make an instance of a draft.

use multiroute_graph::{Direction, EdgeId, Instance, InstanceError, NodeId, Rule};

use super::likeness::{LookAlikes, likeness};
use super::names::{Finder, Naming, typed_name};
use super::units::{Measure, Unit};
use super::{
    Coordinates, Draft, LinkNames, Record, RiskList, Role, Stated, arcs, demands, distance,
    matching, zones,
};
use crate::error::{At, Fault, Parsed};
use crate::notes::Notes;
use crate::options::Condition;
use crate::setting::{DIRECTED, MAX_METRIC, NO_TRANSIT, WHERE, ZONES};
use crate::words::{count, list, quote};
use crate::{Capacity, Directions, Modules, ReadOptions, Risks};

/// An instance, and what is needed to read further files against it.
pub(crate) struct Finished {
    pub(crate) instance: Instance,
    pub(crate) notes: Notes,
    pub(crate) naming: Naming,
    /// Empty unless a file of risks or modules will need them.
    pub(crate) link_names: LinkNames,
    /// The edge that each record became, if any.
    pub(crate) edges: Vec<Option<EdgeId>>,
    /// The unit of the capacities.
    pub(crate) unit: Option<Measure>,
    pub(crate) metric_unit: Option<Unit>,
    /// The conditions that name no attribute of the links, each with the fault to raise for it.
    pub(crate) conditions: Vec<(Condition, Fault)>,
}

impl Draft {
    pub(crate) fn finish(mut self) -> Parsed<Finished> {
        self.nodes.check_declared()?;
        let listed = self.records.len();
        let mut names = Vec::new();
        if matches!(self.options.risks, Some(Risks::File(_)))
            || matches!(self.options.modules, Some(Modules::File(_)))
        {
            names.extend(self.records.iter().map(|record| record.name));
        }
        self.attributes.check_tests()?;
        let conditions = self.drop_filtered()?;
        self.drop_loops();
        self.note_look_alikes();
        self.naming.zones = zones::zone_nodes(&self.zone_members, &self.nodes);
        let unit =
            self.attributes
                .settle_units(Role::Capacity, &mut self.records, &mut self.notes)?;
        let metric_unit =
            self.attributes
                .settle_units(Role::Metric, &mut self.records, &mut self.notes)?;
        self.attributes
            .settle_capacity(&mut self.records, &self.nodes, &mut self.notes)?;
        let has_metric = self
            .attributes
            .settle_every(Role::Metric, &self.records, &self.nodes)?;
        let offers = self.settle_offers()?;
        let own_risks = self.own_risks();
        let risks = self.column_risks()?.unwrap_or(own_risks);
        let prints = risks.fingerprints(listed);
        for record in &mut self.records {
            record.risks = prints[record.position as usize];
        }
        let ids = matching::Names {
            texts: &self.link_names,
            identity: self.identity,
        };
        let absorbed = arcs::settle(&mut self.records, &ids, &self.options, &mut self.notes);
        self.attributes.note_unused(&mut self.notes);
        let is_unit = self.attributes.choice() == Some(&Capacity::Unit);
        if is_unit {
            self.records.iter_mut().for_each(|record| record.fill(1.0));
            let links = count(self.records.len(), "link");
            self.notes.push(format!("gave capacity 1 to {links}"));
        }

        let is_empty = |record: &&Record| {
            record.capacity == 0.0 && (record.direction != Stated::TwoWay || record.against == 0.0)
        };
        let empty = self.records.iter().filter(is_empty).count();
        if empty > 0 && !self.keep_loops && !self.options.has_prices() {
            self.notes.push(format!("took capacity 0 at its word on {}, as a route that carries nothing; if 0 means unlimited, write a large number", count(empty, "link")));
        }

        self.note_mean_metrics();
        let pairs = std::mem::take(&mut self.demands).finish(&mut self.notes);
        let coordinates = self.nodes.coordinates;
        let (mut instance, ids) = std::mem::take(&mut self.nodes).build(&mut self.notes)?;
        let mut edges = vec![None; listed];
        for record in std::mem::take(&mut self.records) {
            let ends = record.ends.map(|node| ids[node as usize]);
            let added = add_edge(&mut instance, ends, &record, &self.options);
            let edge = added.at(record.at as usize)?;
            if let Some(name) = record.name {
                let name = typed_name(self.link_names.get(name), record.text_id);
                instance.set_edge_name(edge, name)?;
            }
            edges[record.position as usize] = Some(edge);
        }
        for [position, into] in absorbed.into_iter().rev() {
            edges[position as usize] = edges[into as usize];
        }
        demands::add_to(&mut instance, pairs, |node| ids[node as usize])?;
        instance.set_disjoint(self.options.disjoint.unwrap_or(self.own.disjoint));
        instance.set_limits(self.own.limits.into())?;
        self.bar_transit(&mut instance, &ids)?;
        self.name_metric(&mut instance, has_metric, coordinates)?;
        offers.add_to(&mut instance, &edges, &mut self.notes)?;
        risks.add_to(&mut instance, &edges, &ids)?;
        self.attributes.add_hints(&instance, &mut self.notes);
        let metric_unit = metric_unit
            .and_then(|measure| measure.unit())
            .or_else(|| Unit::in_heading(instance.metric_name()?));
        let link_names = LinkNames::new(
            self.link_names,
            names.into_iter().zip(edges.iter().copied()),
        );
        Ok(Finished {
            instance,
            notes: self.notes,
            naming: self.naming,
            link_names,
            edges,
            unit,
            metric_unit,
            conditions,
        })
    }

    fn drop_filtered(&mut self) -> Parsed<Vec<(Condition, Fault)>> {
        let filter = &mut self.attributes.filter;
        self.records.retain(|record| filter.keeps(record.verdict));
        let left = filter.finish("link", &mut self.notes)?.into_iter();
        let help = match list(self.attributes.names()) {
            names if names.is_empty() => {
                format!("the links have no attributes; leave {WHERE} out")
            }
            names => format!("give {WHERE} one of {names}, or a column of the pair list"),
        };
        Ok(left
            .map(|condition| {
                let message = format!(
                    "{WHERE} names {}, which no link or pair has",
                    quote(&condition.0)
                );
                (condition, Fault::new(message, &help))
            })
            .collect())
    }

    /// The groups that the caller's column names.
    fn column_risks(&mut self) -> Parsed<Option<RiskList>> {
        let Some(Risks::Column(wanted)) = &self.options.risks else {
            return Ok(None);
        };
        let Some(name) = self.attributes.best_name(Role::Risks).map(quote) else {
            return Err(self.attributes.unknown(Role::Risks, wanted));
        };
        let risks = self
            .attributes
            .take_risks()?
            .resolved(self.options.literal_risks, &mut self.notes)?;
        self.notes.push(format!(
            "read {} from {name}",
            count(risks.len(), "risk group")
        ));
        Ok(Some(risks))
    }

    /// An edge list declares no nodes, so nothing else would catch one that is typed in two ways. Joining
    /// the two would add routes, so they stay apart.
    fn note_look_alikes(&mut self) {
        if self.nodes.must_be_declared || self.nodes.names().all(|name| likeness(name) == name) {
            return;
        }
        if let Some((others, two)) = LookAlikes::new(self.nodes.names()).clashes() {
            let (nodes, [one, other]) = (count(others, "node"), two.map(quote));
            self.notes.guess(format!("kept {nodes} apart from another whose name looks the same, such as {one} and {other} (if they are one node, spell it in one way)"));
        }
    }

    /// A link that both directions share has one metric.
    fn note_mean_metrics(&mut self) {
        let is_shared = |record: &&Record| self.options.directions.is_none() && !record.is_ruled;
        let mut uneven = self
            .records
            .iter()
            .filter(is_shared)
            .filter(|record| record.metric != record.reverse_metric);
        if let Some(first) = uneven.next() {
            let [source, target] = first.ends.map(|node| quote(self.nodes.name(node)));
            let (along, back, links) = (
                first.metric,
                first.reverse_metric,
                count(1 + uneven.count(), "link"),
            );
            self.notes.guess(format!("took the mean metric of {links} whose two directions differ, such as {along} from {source} to {target} and {back} back ({DIRECTED} keeps them apart)"));
        }
    }

    fn drop_loops(&mut self) {
        let before = self.records.len();
        let keep = self.keep_loops;
        self.records
            .retain(|record| keep || record.ends[0] != record.ends[1]);
        if self.records.len() < before {
            let loops = count(before - self.records.len(), "self-loop");
            self.notes.push(format!("dropped {loops}"));
        }
    }

    fn bar_transit(&mut self, instance: &mut Instance, ids: &[NodeId]) -> Parsed<()> {
        let zones = count(self.zones.len(), "zone");
        match (self.options.zones, self.zones.is_empty()) {
            (true, true) => {
                return Err(Fault::new(
                    format!("{ZONES} does not apply: the file marks no node as a zone"),
                    format!(
                        "zones are TNTP's nodes below FIRST THRU NODE and GMNS's centroids; \
                     name other nodes with {NO_TRANSIT}"
                    ),
                ));
            }
            (true, false) => {
                self.notes.push(format!("barred transit through {zones}"));
                self.own.no_transit.append(&mut self.zones);
            }
            (false, false) => {
                let hint = format!("routes may pass through {zones}; {ZONES} bars that");
                self.notes.hints.push(hint);
            }
            (false, true) => {}
        }
        let own = self.own.no_transit.iter().map(|&node| ids[node as usize]);
        let mut barred: Vec<_> = own.collect();
        let finder = Finder::new(instance, &self.naming);
        for name in &self.options.no_transit {
            barred.push(NodeId::new(finder.find(name)? as usize));
        }
        finder.add_notes(&mut self.notes);
        for node in barred {
            instance.set_transit(node, false)?;
        }
        Ok(())
    }

    /// Names the metric. If no attribute has given it, it is the file's own, or the distance.
    fn name_metric(
        &mut self,
        instance: &mut Instance,
        is_given: bool,
        coordinates: Option<Coordinates>,
    ) -> Parsed<()> {
        let own = self.own.metric_name.take();
        let is = |name: &str, wanted: &str| name.eq_ignore_ascii_case(wanted);
        let name = match self.options.metric.as_deref() {
            Some(_) if is_given => self.attributes.best_name(Role::Metric).map(str::to_owned),
            Some(wanted) if !own.as_ref().is_some_and(|own| is(own, wanted)) => {
                if !is(wanted, "distance") {
                    return Err(self.attributes.unknown(Role::Metric, wanted));
                }
                Some(distance::measure(instance, coordinates, &mut self.notes)?.to_owned())
            }
            _ => own.clone(),
        };
        if name != own && instance.rules().contains(&Rule::MaxMetric) {
            let name = quote(name.as_deref().unwrap_or_default());
            self.notes.guess(format!(
                "the file's own limits on the metric now apply to {name} ({} leaves them out)",
                MAX_METRIC.with(["none"])
            ));
        }
        if let Some(name) = name {
            instance.set_metric_name(name);
        }
        Ok(())
    }

    /// The file's own groups, unless the caller has replaced them.
    fn own_risks(&mut self) -> RiskList {
        let own = std::mem::take(&mut self.own.risks);
        if self.options.risks.is_none() || own.len() == 0 {
            return own;
        }
        self.notes.push(format!(
            "left out the file's own {}",
            count(own.len(), "risk group")
        ));
        RiskList::default()
    }
}

fn add_edge(
    instance: &mut Instance,
    [source, target]: [NodeId; 2],
    record: &Record,
    options: &ReadOptions,
) -> Result<EdgeId, InstanceError> {
    let (along, against) = (record.capacity, record.against);
    let own = record.is_ruled.then_some(Directions::Directed);
    let is_unit = options.capacity == Some(Capacity::Unit);
    let edge = match (options.directions.or(own), record.direction) {
        (None, Stated::TwoWay) if !is_unit => instance.add_edge(source, target, along + against),
        (None, _) => instance.add_edge(source, target, along),
        (_, Stated::TwoWay) => instance.add_duplex(source, target, [along, against]),
        (Some(Directions::Directed), Stated::Directed | Stated::Unstated) => {
            instance.add_one_way(source, target, along)
        }
        _ => instance.add_duplex(source, target, [along, along]),
    }?;
    let (along, back) = (record.metric, record.reverse_metric);
    match instance[edge].direction {
        Direction::Duplex(_) => instance.set_duplex_metrics(edge, [along, back]),
        Direction::OneWay => instance.set_metric(edge, along),
        _ => instance.set_metric(edge, along.midpoint(back)),
    }?;
    Ok(edge)
}
