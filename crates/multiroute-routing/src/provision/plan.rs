//! Where each demand rides, in a form that can be changed and changed back.

use super::ledger::Ledger;
use super::market::Market;
use crate::network::column::Column;

/// The bundles of one demand with their amounts, which add up to it exactly. None if it is left out.
pub(super) type Pieces = Vec<(Column, f64)>;

/// How good a plan is. The first figure counts first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Score {
    /// The demand that is left out.
    pub(super) left_out: f64,
    pub(super) cost: f64,
}

#[derive(Clone)]
pub(super) struct Plan<'a> {
    market: &'a Market<'a>,
    pub(super) ledger: Ledger<'a>,
    /// By commodity.
    pub(super) pieces: Vec<Pieces>,
    /// The commodities that have moved since the last commit, with their pieces then.
    journal: Vec<(usize, Pieces)>,
    has_moved: Vec<bool>,
    /// The rest is as of the last commit. For each span, the commodities that use it, once for each piece.
    pub(super) users: Vec<Vec<u32>>,
    /// The spans that cost something.
    pub(super) bought: Vec<usize>,
    pub(super) left_out: Vec<usize>,
    pub(super) score: Score,
}

impl<'a> Plan<'a> {
    /// With every demand left out.
    pub(super) fn new(market: &'a Market) -> Self {
        let count = market.demands.len();
        Self {
            market,
            ledger: Ledger::new(market),
            pieces: vec![Vec::new(); count],
            journal: Vec::new(),
            has_moved: vec![false; count],
            users: vec![Vec::new(); market.tariffs.len()],
            bought: Vec::new(),
            left_out: (0..count).collect(),
            score: Score {
                left_out: market.demands.iter().sum(),
                cost: 0.0,
            },
        }
    }

    pub(super) fn has_moved(&self, commodity: usize) -> bool {
        self.has_moved[commodity]
    }

    /// Whether a commodity rides on a channel now.
    pub(super) fn crosses(&self, commodity: usize, place: (usize, usize)) -> bool {
        let mut pieces = self.pieces[commodity].iter();
        pieces.any(|(column, _)| self.market.places_of(column).any(|own| own == place))
    }

    /// Takes all of a demand off the network. What was paid for it stays paid.
    pub(super) fn take_off(&mut self, commodity: usize) {
        let pieces = std::mem::take(&mut self.pieces[commodity]);
        for (column, amount) in &pieces {
            self.ledger.shift(column, -self.market.load(*amount));
        }
        if !std::mem::replace(&mut self.has_moved[commodity], true) {
            self.journal.push((commodity, pieces));
        }
    }

    /// Puts a part of a demand that was taken off on a bundle, and buys nothing.
    pub(super) fn put(&mut self, column: Column, amount: f64) {
        self.ledger.shift(&column, self.market.load(amount));
        self.pieces[column.commodity].push((column, amount));
    }

    /// The same, and buys what that needs.
    pub(super) fn buy_for(&mut self, column: Column, amount: f64) {
        self.put(column.clone(), amount);
        self.ledger.settle(&column);
    }

    /// Makes the changes last. The ledger must be trimmed.
    pub(super) fn commit(&mut self) {
        let (market, mut is_same_set) = (self.market, true);
        for (commodity, old) in self.journal.drain(..) {
            let (new, id) = (&self.pieces[commodity], commodity as u32);
            self.has_moved[commodity] = false;
            is_same_set &= old.is_empty() == new.is_empty();
            let print = |piece: &(Column, f64)| piece.0.fingerprint;
            if old.iter().map(print).eq(new.iter().map(print)) {
                continue;
            }
            for (span, _) in old.iter().flat_map(|own| market.places_of(&own.0)) {
                let users = &mut self.users[span];
                let at = users.iter().rposition(|&user| user == id);
                users.swap_remove(at.expect("a piece is listed on its spans"));
            }
            for (span, _) in new.iter().flat_map(|own| market.places_of(&own.0)) {
                self.users[span].push(id);
            }
        }
        self.ledger.commit();
        let accounts = &self.ledger.accounts;
        self.bought.clear();
        (self.bought).extend((0..accounts.len()).filter(|&span| accounts[span].paid.price > 0.0));
        if !is_same_set {
            let all = 0..self.pieces.len();
            self.left_out = all.filter(|&at| self.pieces[at].is_empty()).collect();
            self.score.left_out =
                (self.left_out.iter()).fold(0.0, |sum, &at| sum + market.demands[at]);
        }
        self.score.cost = self.ledger.cost;
    }

    /// Goes back to the last commit.
    pub(super) fn undo(&mut self) {
        for (commodity, old) in self.journal.drain(..) {
            (self.pieces[commodity], self.has_moved[commodity]) = (old, false);
        }
        self.ledger.undo();
    }
}
