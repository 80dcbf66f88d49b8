//! The words for an order: which modules each link gets, and what that costs.

use multiroute_graph::{Answer, EdgeId, Instance, Lot, OrderLine};

use super::names::Names;
use crate::analysis::Channels;
use crate::number::{count, number};
use crate::{Cell, Table};

/// The order of an upgrade that fits its instance.
#[derive(Clone, Copy)]
pub(crate) struct Order<'a> {
    lines: &'a [OrderLine],
    instance: &'a Instance,
    module: Option<f64>,
}

impl<'a> Order<'a> {
    pub(crate) fn of(instance: &'a Instance, answer: &'a Answer) -> Option<Self> {
        let upgrade = answer.upgrade.as_ref()?;
        Some(Self {
            lines: upgrade.order.as_deref()?,
            instance,
            module: upgrade.module,
        })
    }

    pub(crate) fn line(self, link: usize) -> Option<&'a OrderLine> {
        let found = (self.lines).binary_search_by_key(&link, |line| line.edge.index());
        found.ok().map(|at| &self.lines[at])
    }

    /// What is paid for building a link.
    pub(crate) fn setup(self, link: usize) -> f64 {
        let built = self.line(link).filter(|line| line.built);
        built.map_or(0.0, |line| self.instance[line.edge].offer().setup)
    }

    /// A link's modules, such as "2 × 100 + 1 × 10", with `write` for each size. Those of one size for all links
    /// are counted over both directions.
    pub(crate) fn modules(
        self,
        link: usize,
        channels: &Channels,
        write: fn(f64) -> String,
    ) -> Option<String> {
        let lot = |lot: &Lot| format!("{} × {}", lot.count, write(lot.size));
        let mut lots: Vec<String> = self.line(link)?.modules.iter().map(lot).collect();
        if let Some(size) = self.module.filter(|_| lots.is_empty()) {
            let added: f64 = channels.of(link).map(|(_, channel)| channel.added).sum();
            lots.push(format!("{} × {}", (added / size).round(), write(size)));
        }
        (!lots.is_empty()).then(|| lots.join(" + "))
    }

    /// What the cost is made of, such as "7 modules, and 500 for building 1 link". Nothing if it is all by the unit.
    pub(crate) fn parts(self) -> Option<String> {
        let lots = self.lines.iter().flat_map(|line| &line.modules);
        let modules = lots.fold(0_usize, |sum, lot| sum.saturating_add(lot.count as usize));
        let setups = self.lines.iter().map(|line| self.setup(line.edge.index()));
        let paid: Vec<f64> = setups.filter(|&setup| setup > 0.0).collect();
        let modules = (modules > 0).then(|| format!("The order has {}", count(modules, "module")));
        let building = (!paid.is_empty()).then(|| {
            format!(
                "{} of the cost is for building {}",
                number(paid.iter().sum()),
                count(paid.len(), "link")
            )
        });
        match (modules, building) {
            (Some(modules), Some(building)) => Some(format!("{modules}, and {building}.")),
            (Some(modules), None) => Some(format!("{modules}.")),
            (None, building) => building.map(|building| format!("In all, {building}.")),
        }
    }

    /// A row for each link. Nothing if it would only say what each gains.
    pub(crate) fn table(self, channels: &Channels, names: &Names) -> Option<(String, Table)> {
        self.parts()?;
        let mut links = channels.bought();
        let cost = |link: usize| self.line(link).map_or(0.0, |line| line.price);
        links.sort_by(|&a, &b| cost(b).total_cmp(&cost(a)));
        let row = |link: usize| {
            let sides = || channels.of(link).map(|(_, channel)| channel);
            let amounts = || {
                sides()
                    .map(|own| number(own.added))
                    .collect::<Vec<_>>()
                    .join(" and ")
            };
            let mut name = names.link(EdgeId::new(link));
            if self.instance.edges()[link].capacity == 0.0 {
                name += " (new)";
            }
            [
                Cell::Text(self.modules(link, channels, number).unwrap_or_else(amounts)),
                Cell::Number(
                    sides()
                        .map(|own| own.capacity)
                        .fold(f64::INFINITY, f64::min),
                ),
                Cell::Number(cost(link)),
                Cell::Text(name),
            ]
        };
        let table = Table::of(["Add", "Has", "Cost", "Link"], links.into_iter().map(row));
        Some(("The order, the dearest link first:".to_owned(), table))
    }
}
