//! SNDlib's XML format.

use std::mem::take;

use super::sndlib::{Equipment, Tally};
use super::xml::{self, Element, Visitor};
use crate::error::{Fault, Parsed};
use crate::rules::{Draft, NodeDetails, number};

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
    reader.tally.add_notes(&mut reader.draft.notes);
    Ok(())
}

/// The children seen so far of a node, a link or a demand.
#[derive(Default)]
struct Item {
    details: NodeDetails,
    source: Option<String>,
    target: Option<String>,
    equipment: Equipment,
    demand: Option<f64>,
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
            ("addModule", "capacity") => self.item.equipment.offer_module(text)?,
            ("demand", "demandValue") => self.item.demand = Some(number::amount(text, "demand")?),
            ("demand", "maxPathLength") => {
                self.tally.hop_limits += usize::from(text != "UNLIMITED")
            }
            (_, "admissiblePath") => self.tally.admissible_paths += 1,
            (_, "node") => {
                let node = self.draft.nodes.declare(element.require("id")?, at)?;
                self.draft
                    .nodes
                    .describe(node, take(&mut self.item).details)?;
            }
            (_, "link") => {
                let item = take(&mut self.item);
                let mut link = self.tally.link(&item.equipment, at, self.draft);
                link.name = element
                    .attribute("id")
                    .map(|id| self.draft.link_names.add(id))
                    .transpose()?;
                self.draft.add_link(item.ends(element)?, link)?;
            }
            (_, "demand") => {
                let item = take(&mut self.item);
                let demand = item.demand.ok_or_else(|| element.lacks("<demandValue>"))?;
                self.draft.add_demand(item.ends(element)?, demand, at)?;
            }
            _ => {}
        }
        Ok(())
    }
}
