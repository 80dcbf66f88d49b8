//! Dijkstra's algorithm over integers of any width.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::{Add, Sub};

use dashu_int::{IBig, UBig};

use super::adjacency::{Adjacency, Arc};

/// A signed integer type.
pub(crate) trait Whole:
    Clone
    + Default
    + Ord
    + Sync
    + Into<IBig>
    + TryFrom<IBig>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
{
    fn narrowed(number: UBig) -> Option<Self> {
        Self::try_from(IBig::from(number)).ok()
    }
}

impl Whole for i64 {}
impl Whole for i128 {}
impl Whole for IBig {}

/// The state of Dijkstra's algorithm.
pub(super) struct Dijkstra<T> {
    pub(super) distances: Vec<Option<T>>,
    pub(super) towards: Vec<Arc>,
    pub(super) reached: Vec<usize>,
    /// No node that waits is nearer than this.
    pub(super) radius: T,
    /// The waiting nodes at the radius itself. Most lengths are zero, so most nodes skip the heap.
    level: VecDeque<usize>,
    further: BinaryHeap<Reverse<(T, usize)>>,
}

impl<T: Whole> Dijkstra<T> {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            distances: vec![None; nodes],
            towards: vec![Arc::default(); nodes],
            reached: Vec::new(),
            radius: T::default(),
            level: VecDeque::new(),
            further: BinaryHeap::new(),
        }
    }

    pub(super) fn restart(&mut self, origin: usize) {
        for node in self.reached.drain(..) {
            self.distances[node] = None;
        }
        self.level.clear();
        self.further.clear();
        self.radius = T::default();
        self.offer(origin, T::default(), Arc::default());
    }

    #[inline]
    fn offer(&mut self, node: usize, distance: T, back: Arc) {
        match &self.distances[node] {
            Some(known) if *known <= distance => return,
            Some(_) => {}
            None => self.reached.push(node),
        }
        if distance == self.radius {
            self.level.push_back(node);
        } else {
            self.further.push(Reverse((distance.clone(), node)));
        }
        self.distances[node] = Some(distance);
        self.towards[node] = back;
    }

    /// Continues until the distance of `goal` is final, and says whether it is below `limit`.
    /// `step` gives the length of an arc from a node, if the arc may be used.
    pub(super) fn run_to(
        &mut self,
        network: &Adjacency,
        goal: usize,
        limit: Option<&T>,
        step: impl Fn(usize, Arc) -> Option<T>,
    ) -> bool {
        let within = |distance: &T| limit.is_none_or(|limit| distance < limit);
        loop {
            if let Some(distance) = self.distances[goal].as_ref().filter(|&d| *d <= self.radius) {
                return within(distance);
            }
            if self.advance(network, within, &step).is_none() {
                return false;
            }
        }
    }

    /// Continues until every distance is final.
    pub(super) fn finish(&mut self, network: &Adjacency, step: impl Fn(usize, Arc) -> Option<T>) {
        while self.advance(network, |_| true, &step).is_some() {}
    }

    /// Settles the nearest waiting node and follows its arcs, unless it is not `within` reach.
    #[inline]
    pub(super) fn advance(
        &mut self,
        network: &Adjacency,
        within: impl Fn(&T) -> bool,
        step: impl Fn(usize, Arc) -> Option<T>,
    ) -> Option<usize> {
        let node = self.settle(within)?;
        for &arc in network.arcs(node) {
            if let Some(length) = step(node, arc) {
                self.offer(arc.head(), length + &self.radius, arc.back_to(node));
            }
        }
        Some(node)
    }

    /// Every node that is nearer than this has been settled. There is none if no node waits.
    pub(super) fn horizon(&self) -> Option<&T> {
        let next = || self.further.peek().map(|next| &next.0.0);
        self.level.front().map(|_| &self.radius).or_else(next)
    }

    /// Takes the nearest waiting node, unless that would move the radius beyond `within`.
    fn settle(&mut self, within: impl Fn(&T) -> bool) -> Option<usize> {
        if let Some(node) = self.level.pop_front() {
            return Some(node);
        }
        while within(&self.further.peek()?.0.0) {
            let Reverse((distance, node)) = self.further.pop()?;
            if self.distances[node].as_ref() == Some(&distance) {
                self.radius = distance;
                return Some(node);
            }
        }
        None
    }
}
