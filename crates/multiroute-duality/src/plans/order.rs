//! What an upgrade costs, from the instance's own prices.

use multiroute_graph::{EdgeId, Lot, Module, OrderLine, Upgrade};

use crate::exact::Dyadic;
use crate::rejection::require;
use crate::submission::{Channel, Submission};
use crate::{Claim, Rejection};

/// The exact cost. Each edge's gain must be for sale, and the order must say just that.
pub(super) fn cost(given: &Submission, upgrade: &Upgrade) -> Result<Dyadic, Rejection> {
    let mut lines = upgrade.order.iter().flatten().peekable();
    let mut total = Dyadic::default();
    for (index, listed) in given.instance.edges().iter().enumerate() {
        let (edge, offer) = (EdgeId::new(index), listed.offer());
        let line = lines.next_if(|line| line.edge == edge);
        let gains = given.channels_of(index).any(|channel| channel.added > 0.0);
        let is_due = gains && upgrade.order.is_some();
        require(line.is_some() == is_due, || Rejection::WrongOrder(edge))?;
        if !gains {
            continue;
        }
        let lots = line.map_or(&[][..], |line| &line.modules);
        let mut price = match &offer.modules {
            Some(modules) => in_modules(given, edge, modules, lots)?,
            None if lots.is_empty() => by_the_unit(given, edge, upgrade.module)?,
            None => return Err(Rejection::WrongOrder(edge)),
        };
        let built = listed.capacity == 0.0;
        if built {
            price = price + Dyadic::of(offer.setup);
        }
        let is_right = |line: &OrderLine| line.built == built && line.price == price.round_up();
        require(line.is_none_or(is_right), || Rejection::WrongOrder(edge))?;
        total = total + price;
    }
    require(lines.next().is_none(), || {
        Rejection::Unexpected(Claim::Order)
    })?;
    Ok(total)
}

fn in_modules(
    given: &Submission,
    edge: EdgeId,
    modules: &[Module],
    lots: &[Lot],
) -> Result<Dyadic, Rejection> {
    let is_for_sale =
        |lot: &Lot| lot.count > 0 && modules.contains(&Module::new(lot.size, lot.price));
    require(lots.iter().all(is_for_sale), || Rejection::WrongOrder(edge))?;
    let size = total(lots, |lot| lot.size).round_up();
    let mut channels = given.channels_of(edge.index());
    require(channels.all(|channel| channel.added == size), || {
        Rejection::PartOfModule(edge)
    })?;
    Ok(total(lots, |lot| lot.price))
}

/// What a channel gains exactly. Where the order lists modules, `added` is only their rounded sum.
pub(crate) fn gain(given: &Submission, channel: &Channel) -> Dyadic {
    let upgrade = given.answer.upgrade.as_ref();
    let order = upgrade.and_then(|own| own.order.as_deref()).unwrap_or(&[]);
    match order.binary_search_by_key(&channel.edge, |line| line.edge.index()) {
        Ok(at) if !order[at].modules.is_empty() => total(&order[at].modules, |lot| lot.size),
        _ => Dyadic::of(channel.added),
    }
}

fn total(lots: &[Lot], each: fn(&Lot) -> f64) -> Dyadic {
    let of_lot = |lot: &Lot| &Dyadic::new(lot.count.into(), 0) * &Dyadic::of(each(lot));
    lots.iter().map(of_lot).sum()
}

fn by_the_unit(given: &Submission, edge: EdgeId, module: Option<f64>) -> Result<Dyadic, Rejection> {
    let mut price = Dyadic::default();
    for channel in given.channels_of(edge.index()) {
        let whole = module.is_none_or(|module| {
            let count = (channel.added / module).round();
            [count.next_down().floor(), count, count.next_up().ceil()]
                .iter()
                .any(|count| count * module == channel.added)
        });
        require(whole, || Rejection::PartOfModule(edge))?;
        price = price + &Dyadic::of(channel.price) * &Dyadic::of(channel.added);
    }
    Ok(price)
}
