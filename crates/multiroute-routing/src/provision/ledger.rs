//! Each link's load and what is paid for it, with a journal by which changes are undone.

use super::catalogue::Units;
use super::market::{Market, Purchase};
use crate::network::column::Column;

/// The part of a last module's promise that grows with the square of its emptiness, as in packing bins: one that is
/// nearly empty is worth more than two that are half so.
const CONVEXITY: f64 = 0.6;

/// One link.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Account {
    /// In each direction, the load less the capacity that it had.
    pub(super) excess: [Units; 2],
    /// Between changes, the cheapest purchase for that. During one it may be more.
    pub(super) paid: Purchase,
    /// For each direction, what the next dearer purchase adds and how much more it costs.
    next: [(Units, f64); 2],
    /// For each direction, the last step of what is paid: 1 over its size, and its price. 0 if there is none.
    last: [(f64, f64); 2],
    is_in_journal: bool,
}

impl Account {
    /// The part of the last step that is empty.
    #[inline]
    pub(super) fn emptiness(&self, side: usize) -> f64 {
        (roughly(self.paid.added[side] - self.excess[side]) * self.last[side].0).min(1.0)
    }

    /// What its empty capacity is worth towards giving a step back.
    fn promise(&self) -> f64 {
        let of_side = |side: usize| {
            let part = self.emptiness(side);
            self.last[side].1 * part * (1.0 + CONVEXITY * (part - 1.0))
        };
        of_side(0) + of_side(1)
    }
}

/// An amount in coarser steps, which is quick to compute.
#[inline]
fn roughly(units: Units) -> f64 {
    (units >> 52) as i64 as f64
}

#[derive(Clone)]
pub(super) struct Ledger<'a> {
    market: &'a Market<'a>,
    /// By span.
    pub(super) accounts: Vec<Account>,
    /// What is paid in all.
    pub(super) cost: f64,
    /// The accounts that have changed since the last commit, as they were then, and the cost then.
    journal: Vec<(usize, Account)>,
    committed: f64,
}

impl<'a> Ledger<'a> {
    /// With no load.
    pub(super) fn new(market: &'a Market) -> Self {
        let empty = |capacities: &[Units; 2]| Account {
            excess: capacities.map(|own| -own),
            ..Account::default()
        };
        let mut ledger = Self {
            market,
            accounts: market.capacities.iter().map(empty).collect(),
            cost: 0.0,
            journal: Vec::new(),
            committed: 0.0,
        };
        (0..market.tariffs.len()).for_each(|span| ledger.pay_for(span, [0; 2]));
        ledger.commit();
        ledger
    }

    /// What more fits in a channel without a purchase.
    #[inline]
    pub(super) fn room(&self, (span, side): (usize, usize)) -> Units {
        let account = &self.accounts[span];
        account.paid.added[side] - account.excess[side]
    }

    /// What more a channel would cost with this load on top. Infinite if that is not for sale.
    #[inline]
    pub(super) fn surcharge(&self, (span, side): (usize, usize), load: Units) -> f64 {
        let account = &self.accounts[span];
        let need = account.excess[side] + load;
        if need <= account.paid.added[side] {
            0.0
        } else if need <= account.next[side].0 {
            account.next[side].1
        } else {
            let mut needs = account.paid.added;
            needs[side] = need;
            (self.market.tariffs[span].buy(needs).price - account.paid.price).max(0.0)
        }
    }

    /// The same for a bundle.
    pub(super) fn surcharge_of(&self, column: &Column, load: Units) -> f64 {
        let places = self.market.places_of(column);
        places.map(|place| self.surcharge(place, load)).sum()
    }

    /// Adds a load, which may be negative, and buys nothing.
    pub(super) fn shift(&mut self, column: &Column, load: Units) {
        for (span, side) in self.market.places_of(column) {
            self.open(span).excess[side] += load;
        }
    }

    /// Buys what the links of a bundle lack.
    pub(super) fn settle(&mut self, column: &Column) {
        for (span, side) in self.market.places_of(column) {
            let Account { excess, paid, .. } = self.accounts[span];
            if excess[side] > paid.added[side] {
                self.pay_for(span, [0, 1].map(|side| excess[side].max(paid.added[side])));
            }
        }
    }

    /// Pays for the cheapest purchase that adds this much, in place of the link's last.
    pub(super) fn pay_for(&mut self, span: usize, needs: [Units; 2]) {
        let tariff = &self.market.tariffs[span];
        let paid = tariff.buy(needs);
        let next = |side: usize| match tariff.can_grow() {
            true if side == 1 && !self.market.has_way_back(span) => (0, 0.0),
            true => {
                let mut needs = paid.added;
                needs[side] += 1;
                let next = tariff.buy(needs);
                (next.added[side], (next.price - paid.price).max(0.0))
            }
            false => (Units::MAX, f64::INFINITY),
        };
        let last = |side: usize| {
            let is_there = paid.added[side] > 0 && (side == 0 || self.market.has_way_back(span));
            if !is_there || tariff.is_by_the_unit() {
                return (0.0, 0.0);
            }
            let lower = tariff.step_down(paid.added, side);
            let sides = (0..2).filter(|&at| lower[at] < paid.added[at]).count();
            let sides = if self.market.has_way_back(span) {
                sides
            } else {
                1
            };
            let price = (paid.price - tariff.buy(lower).price) / sides as f64;
            (
                1.0 / roughly(paid.added[side] - lower[side]).max(1.0),
                price,
            )
        };
        let (next, last) = ([next(0), next(1)], [last(0), last(1)]);
        self.cost += paid.price - self.accounts[span].paid.price;
        let account = self.open(span);
        (account.paid, account.next, account.last) = (paid, next, last);
    }

    /// Bars any further purchase on a link until the change ends.
    pub(super) fn freeze(&mut self, span: usize) {
        self.open(span).next = [(Units::MAX, f64::INFINITY); 2];
    }

    /// Gives back what the changed links do not need.
    pub(super) fn trim(&mut self) {
        for at in 0..self.journal.len() {
            let span = self.journal[at].0;
            let account = &self.accounts[span];
            let is_in_use = |side: usize| match account.last[side].0 > 0.0 {
                true => account.emptiness(side) < 0.999,
                false => {
                    account.paid.added[side] == 0 || (side == 1 && !self.market.has_way_back(span))
                }
            };
            let is_frozen = account.next[0].0 == Units::MAX;
            if is_frozen || !is_in_use(0) || !is_in_use(1) {
                self.pay_for(span, account.excess);
            }
        }
    }

    /// The same only where capacity is sold by the unit, and there the link stays built.
    pub(super) fn trim_units(&mut self) {
        for at in 0..self.journal.len() {
            let span = self.journal[at].0;
            let Account { excess, paid, .. } = self.accounts[span];
            if self.market.tariffs[span].is_by_the_unit() {
                self.pay_for(span, [0, 1].map(|at| excess[at].max(paid.added[at].min(1))));
            }
        }
    }

    /// By how much the changes have raised what the empty capacity is worth.
    pub(super) fn promise_gained(&self) -> f64 {
        let gain = |(span, old): &(usize, Account)| self.accounts[*span].promise() - old.promise();
        self.journal.iter().map(gain).sum()
    }

    pub(super) fn commit(&mut self) {
        for (span, _) in self.journal.drain(..) {
            self.accounts[span].is_in_journal = false;
        }
        // Summed anew, so that no rounding error gathers.
        self.cost = self.accounts.iter().map(|own| own.paid.price).sum();
        self.committed = self.cost;
    }

    pub(super) fn undo(&mut self) {
        for (span, account) in self.journal.drain(..) {
            self.accounts[span] = account;
        }
        self.cost = self.committed;
    }

    #[inline]
    fn open(&mut self, span: usize) -> &mut Account {
        let account = &mut self.accounts[span];
        if !account.is_in_journal {
            self.journal.push((span, *account));
            account.is_in_journal = true;
        }
        account
    }
}
