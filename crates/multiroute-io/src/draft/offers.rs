//! What capacity costs on each link: the file's own offers, and the columns that the caller names.

use multiroute_graph::{EdgeId, Instance, Offer};

use super::Draft;
use super::record::{Record, Role};
use super::store::push;
use super::units::Unit;
use crate::Modules;
use crate::error::{At, Fault, Parsed};
use crate::notes::Notes;
use crate::setting::{MODULES, OWN_MODULES};
use crate::words::{count, quote};

/// Offers with the positions of their records, ascending.
#[derive(Default)]
pub(crate) struct Offers(Vec<(u32, Offer)>);

impl Offers {
    /// For the latest record.
    pub(crate) fn add(&mut self, record: &Record, offer: Offer) -> Parsed<()> {
        push(&mut self.0, (record.position, offer))
    }

    /// `edges` has the edge that each record became, if any. One that is made of several takes the first's
    /// modules, and the highest price and setup cost.
    pub(super) fn add_to(
        self,
        instance: &mut Instance,
        edges: &[Option<EdgeId>],
        notes: &mut Notes,
    ) -> Parsed<()> {
        let (mut is_set, mut uneven) = (vec![false; instance.edges().len()], 0);
        for (position, mut offer) in self.0 {
            let Some(edge) = edges[position as usize] else {
                continue;
            };
            let first = instance[edge].offer();
            if std::mem::replace(&mut is_set[edge.index()], true) && *first != offer {
                uneven += 1;
                offer.price = offer.price.into_iter().chain(first.price).reduce(f64::max);
                (offer.setup, offer.modules) =
                    (offer.setup.max(first.setup), first.modules.clone());
            }
            instance.set_offer(edge, offer)?;
        }
        if uneven > 0 {
            let rows = count(uneven, "row");
            notes.guess(format!("joined {rows} with another of the same link that has other prices: took the higher price and setup cost, and the first's modules"));
        }
        Ok(())
    }
}

impl Draft {
    /// The offer of each record that is left, with the caller's choices in place of the file's.
    pub(super) fn settle_offers(&mut self) -> Parsed<Offers> {
        let own = std::mem::take(&mut self.own.offers);
        if !self.options.has_prices() {
            return Ok(own);
        }
        let [price, setup] = [
            self.price_column(Role::Price)?,
            self.price_column(Role::Setup)?,
        ];
        let has_modules = own.0.iter().any(|(_, offer)| offer.modules.is_some());
        let keeps_modules = match &self.options.modules {
            Some(Modules::Own) if !has_modules => {
                let message = format!("{OWN_MODULES} does not apply: the file lists no modules");
                return Err(Fault::new(
                    message,
                    format!("give {MODULES} a table of sizes and prices"),
                ));
            }
            Some(choice) => *choice == Modules::Own,
            None => price.is_none(),
        };
        if has_modules && !keeps_modules {
            self.notes
                .push("left out the file's own modules".to_owned());
        }
        let (mut offers, mut free) = (Offers::default(), 0);
        for record in &self.records {
            let found = own.0.binary_search_by_key(&record.position, |own| own.0);
            let mut offer = found.map_or(Offer::new(), |at| own.0[at].1.clone());
            offer.modules = offer.modules.filter(|_| keeps_modules);
            offer.price = price.as_ref().map(|_| record.prices[0]).or(offer.price);
            if setup.is_some() {
                offer.setup = record.prices[1];
                free += usize::from(record.capacity == 0.0 && record.rank(Role::Setup).is_none());
            }
            offers.add(record, offer)?;
        }
        if let Some(name) = setup.filter(|_| free > 0) {
            let (name, links) = (quote(&name), count(free, "link"));
            self.notes.guess(format!(
                "{name} is blank on {links} of capacity 0: took building there to be free"
            ));
        }
        Ok(offers)
    }

    /// The name of the attribute that has this role, if the caller has asked for one. Only a setup cost may be blank.
    fn price_column(&mut self, role: Role) -> Parsed<Option<String>> {
        let Some(wanted) = self.attributes.wanted(role).map(str::to_owned) else {
            return Ok(None);
        };
        let Some((_, name)) = self.attributes.winner(role)? else {
            return Err(self.attributes.unknown(role, &wanted));
        };
        if role == Role::Price {
            self.attributes
                .settle_every(role, &self.records, &self.nodes)?;
        }
        for record in &self.records {
            plain_price(((), record.units[role as usize]), role.noun()).at(record.at as usize)?;
        }
        Ok(Some(name))
    }
}

/// Refuses a price such as `2 M`, whose letter would be taken for a unit and lost.
pub(crate) fn plain_price<T>((price, unit): (T, Option<Unit>), what: &str) -> Parsed<T> {
    let message = || format!("this {what} has a unit");
    unit.map_or(Ok(price), |_| {
        Err(Fault::new(message(), "write it as a plain number"))
    })
}
