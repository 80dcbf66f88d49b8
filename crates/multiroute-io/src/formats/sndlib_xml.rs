//! SNDlib's XML format.

use std::mem::take;

use super::sndlib::{Equipment, Tally};
use crate::draft::{Coordinates, Draft, NodeDetails, number};
use crate::error::{Fault, Parsed};
use crate::xml::{self, Element, Visitor};

pub(crate) fn read(text: &str, draft: &mut Draft) -> Parsed<()> {
    draft.nodes.must_be_declared = true;
    let mut reader = Reader {
        draft,
        tally: Tally::default(),
        item: Item::default(),
        has_structure: false,
    };
    xml::walk(text, "network", &mut reader)?;
    if !reader.has_structure {
        return Err(Fault::new(
            "the document has no <networkStructure>, so it is not an SNDlib network",
            "export the network as GraphML, GML or CSV",
        ));
    }
    reader.tally.add_notes(reader.draft);
    Ok(())
}

/// The children seen so far of a node, a link or a demand.
#[derive(Default)]
struct Item {
    details: NodeDetails,
    source: Option<String>,
    target: Option<String>,
    equipment: Equipment,
    /// The capacity and the cost of the module that is open.
    module: (Option<f64>, String),
    demand: Option<f64>,
    routing_unit: Option<f64>,
    hops: Option<String>,
}

impl Item {
    fn ends(&self, element: &Element) -> Parsed<[&str; 2]> {
        let source = self
            .source
            .as_deref()
            .ok_or_else(|| element.lacks("<source>"));
        let target = self
            .target
            .as_deref()
            .ok_or_else(|| element.lacks("<target>"));
        Ok([source?, target?])
    }
}

struct Reader<'a> {
    draft: &'a mut Draft,
    tally: Tally,
    item: Item,
    has_structure: bool,
}

impl Visitor for Reader<'_> {
    fn open(&mut self, element: &Element, _: &[Element]) -> Parsed<()> {
        self.has_structure |= element.name == "networkStructure";
        match element.attribute("coordinatesType") {
            Some("geographical") => self.draft.nodes.coordinates = Some(Coordinates::Degrees),
            Some("pixel") => self.draft.nodes.coordinates = Some(Coordinates::Plane),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &Element, around: &[Element]) -> Parsed<()> {
        let parent = around.last().map_or("", |parent| &parent.name);
        let (text, at) = (element.text.trim(), element.at);
        match (parent, element.name.as_str()) {
            ("coordinates", axis) => self.item.details.offer(axis, text),
            ("link" | "demand", "source") => self.item.source = Some(text.to_owned()),
            ("link" | "demand", "target") => self.item.target = Some(text.to_owned()),
            ("preInstalledModule", "capacity") => self.item.equipment.install(text)?,
            ("preInstalledModule", "cost") => self.item.equipment.costs[0] = text.to_owned(),
            ("link", "routingCost") => self.item.equipment.costs[1] = text.to_owned(),
            ("link", "setupCost") => self.item.equipment.costs[2] = text.to_owned(),
            ("addModule", "capacity") => {
                self.item.module.0 = Some(number::amount(text, "capacity")?)
            }
            ("addModule", "cost") => self.item.module.1 = text.to_owned(),
            (_, "addModule") => {
                if let (Some(capacity), cost) = take(&mut self.item.module) {
                    self.item.equipment.offer_module(capacity, &cost);
                }
            }
            ("demand", "demandValue") => self.item.demand = Some(number::amount(text, "demand")?),
            ("demand", "routingUnit") => {
                self.item.routing_unit = Some(number::amount(text, "routing unit")?)
            }
            ("demand", "maxPathLength") => self.item.hops = Some(text.to_owned()),
            (_, "admissiblePath") => self.tally.admissible_paths += 1,
            (_, "node") => {
                let node = self.draft.nodes.declare(element.require("id")?, at)?;
                self.draft
                    .nodes
                    .describe(node, take(&mut self.item).details)?;
            }
            (_, "link") => {
                let mut item = take(&mut self.item);
                // A cost that is left out is 0.
                for cost in item.equipment.costs.iter_mut().filter(|c| c.is_empty()) {
                    cost.push('0');
                }
                let mut record = self.tally.record(&item.equipment, at, self.draft)?;
                record.name = element
                    .attribute("id")
                    .map(|id| self.draft.link_names.add(id))
                    .transpose()?;
                self.draft.add_record(item.ends(element)?, record)?;
            }
            (_, "demand") => {
                let item = take(&mut self.item);
                let demand = item.demand.ok_or_else(|| element.lacks("<demandValue>"))?;
                let demand = self
                    .tally
                    .traffic(item.routing_unit.unwrap_or(1.0), demand)?;
                let demand = self
                    .tally
                    .limited(demand, item.hops.as_deref(), self.draft)?;
                self.draft.add_demand(item.ends(element)?, demand, at)?;
            }
            _ => {}
        }
        Ok(())
    }
}
