//! The steps that make an instance of a draft.

use multiroute_graph::{EdgeId, Instance, InstanceError, NodeId};

use super::names::{Finder, Naming, typed_name};
use super::units::Unit;
use super::{Draft, LinkNames, Record, Role, Stated, arcs, demands, distance};
use crate::error::{At, Fault, Parsed};
use crate::notes::Notes;
use crate::options::Condition;
use crate::setting::{NO_TRANSIT, WHERE, ZONES};
use crate::words::{count, list, quote};
use crate::{Capacity, Directions, ReadOptions, Risks};

/// An instance, and what is needed to read further files against it.
pub(crate) struct Finished {
    pub(crate) instance: Instance,
    pub(crate) notes: Notes,
    pub(crate) naming: Naming,
    /// Empty unless a file of risks will need them.
    pub(crate) link_names: LinkNames,
    /// The edge that each record became, if any.
    pub(crate) edges: Vec<Option<EdgeId>>,
    /// The unit of the capacities.
    pub(crate) unit: Option<Unit>,
    /// The conditions that name no attribute of the links, each with the fault to raise for it.
    pub(crate) conditions: Vec<(Condition, Fault)>,
}

impl Draft {
    pub(crate) fn finish(mut self) -> Parsed<Finished> {
        self.nodes.check_declared()?;
        let listed = self.records.len();
        let mut names = Vec::new();
        if matches!(self.options.risks, Some(Risks::File(_))) {
            names.extend(self.records.iter().map(|record| record.name));
        }
        let conditions = self.drop_filtered()?;
        self.drop_loops();
        self.find_zone_nodes();
        let unit =
            self.attributes
                .settle_units(Role::Capacity, &mut self.records, &mut self.notes)?;
        self.attributes
            .settle_units(Role::Metric, &mut self.records, &mut self.notes)?;
        self.attributes
            .settle_capacity(&mut self.records, &self.nodes, &mut self.notes)?;
        let has_metric = self.attributes.settle_metric(&self.records, &self.nodes)?;
        arcs::settle(&mut self.records, &self.options, &mut self.notes);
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
        if empty > 0 && !self.keep_loops {
            self.notes.push(format!("took capacity 0 at its word on {}, as a route that carries nothing; if 0 means unlimited, write a large number", count(empty, "link")));
        }

        let pairs = std::mem::take(&mut self.demands).finish(&mut self.notes);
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
            for position in record.positions {
                edges[position as usize] = Some(edge);
            }
        }
        demands::add_to(&mut instance, pairs, |node| ids[node as usize])?;
        instance.set_disjoint(self.options.disjoint.unwrap_or(self.own.disjoint));
        self.bar_transit(&mut instance, &ids)?;
        self.name_metric(&mut instance, has_metric)?;
        self.add_risks(&mut instance, &edges, &ids)?;
        self.attributes.add_hints(&instance, &mut self.notes);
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

    /// A zone is its centroid, else its only node. But where most zones are areas around a node with
    /// their own id, the file marks its centroids in that way, and such a node goes before an only one.
    fn find_zone_nodes(&mut self) {
        let zones = std::mem::take(&mut self.zone_members);
        let surrounds = |(zone, members): &(&String, &Vec<(bool, u32)>)| {
            members.len() > 1
                && self
                    .nodes
                    .get(zone)
                    .is_some_and(|node| members.contains(&(false, node)))
        };
        let marks_by_id = 2 * zones.iter().filter(surrounds).count() > zones.len();
        for (zone, members) in zones {
            let centroids: Vec<_> = members.iter().filter(|member| member.0).collect();
            let node = match (&centroids[..], &members[..]) {
                ([(_, centroid)], _) => *centroid,
                (_, [(_, only)]) if !marks_by_id || self.nodes.get(&zone).is_none() => *only,
                _ => continue,
            };
            self.naming
                .zones
                .insert(zone, self.nodes.name(node).to_owned());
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
    fn name_metric(&mut self, instance: &mut Instance, is_given: bool) -> Parsed<()> {
        let own = self.own.metric_name.take();
        let is = |name: &str, wanted: &str| name.eq_ignore_ascii_case(wanted);
        let name = match self.options.metric.as_deref() {
            Some(_) if is_given => self.attributes.best_name(Role::Metric).map(str::to_owned),
            Some(wanted) if !own.as_ref().is_some_and(|own| is(own, wanted)) => {
                if !is(wanted, "distance") {
                    return Err(self.attributes.unknown(Role::Metric, wanted));
                }
                Some(distance::measure(instance, &mut self.notes)?.to_owned())
            }
            _ => own,
        };
        if let Some(name) = name {
            instance.set_metric_name(name);
        }
        Ok(())
    }

    fn add_risks(
        &mut self,
        instance: &mut Instance,
        edges: &[Option<EdgeId>],
        ids: &[NodeId],
    ) -> Parsed<()> {
        let own = std::mem::take(&mut self.own.risks);
        let Some(choice) = &self.options.risks else {
            return own.add_to(instance, edges, ids);
        };
        if own.len() > 0 {
            let groups = count(own.len(), "risk group");
            self.notes.push(format!("left out the file's own {groups}"));
        }
        if let Risks::Column(wanted) = choice {
            let Some(name) = self.attributes.best_name(Role::Risks).map(quote) else {
                return Err(self.attributes.unknown(Role::Risks, wanted));
            };
            let risks = self.attributes.take_risks()?;
            let groups = count(risks.len(), "risk group");
            self.notes.push(format!("read {groups} from {name}"));
            risks.add_to(instance, edges, ids)?;
        }
        Ok(())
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
    instance.set_metric(edge, record.metric)?;
    Ok(edge)
}
