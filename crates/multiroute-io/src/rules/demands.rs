//! Pairs are unordered: repeated and reversed demands add up, and empty ones are dropped.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::store::push;
use crate::error::{Fault, Parsed};
use crate::limits::check_room;
use crate::words::count;

/// Pairs with their demands, in order of first mention.
#[derive(Default)]
pub(crate) struct Demands {
    pairs: Vec<([u32; 2], f64)>,
    by_ends: HashMap<[u32; 2], u32>,
    repeated: usize,
    zero: usize,
    to_itself: usize,
}

impl Demands {
    pub(crate) fn add(&mut self, [source, target]: [u32; 2], demand: f64) -> Parsed<()> {
        if demand == 0.0 {
            self.zero += 1;
        } else if source == target {
            self.to_itself += 1;
        } else {
            self.by_ends.try_reserve(1)?;
            match self.by_ends.entry([source.min(target), source.max(target)]) {
                Entry::Occupied(known) => {
                    self.pairs[*known.get() as usize].1 += demand;
                    self.repeated += 1;
                }
                Entry::Vacant(new) => {
                    check_room(self.pairs.len(), "pairs")?;
                    new.insert(self.pairs.len() as u32);
                    push(&mut self.pairs, ([source, target], demand))?;
                }
            }
        }
        Ok(())
    }

    /// Takes a pair exactly as it is listed, as multiroute's own files ask.
    pub(crate) fn add_as_listed(&mut self, ends: [u32; 2], demand: f64) -> Parsed<()> {
        if ends[0] == ends[1] {
            return Err(Fault::new(
                "both ends of this pair are the same node",
                "name two different nodes, or remove the pair",
            ));
        }
        check_room(self.pairs.len(), "pairs")?;
        push(&mut self.pairs, (ends, demand))
    }

    /// Adds a pair with demand 1, unless [`Demands::add`] has taken it. It is not remembered.
    pub(crate) fn fill(&mut self, [source, target]: [u32; 2]) -> Parsed<()> {
        let key = [source.min(target), source.max(target)];
        if self.by_ends.contains_key(&key) {
            return Ok(());
        }
        self.add_as_listed([source, target], 1.0)
    }

    pub(crate) fn finish(self, notes: &mut Vec<String>) -> Vec<([u32; 2], f64)> {
        if self.repeated > 0 {
            let demands = count(self.repeated, "repeated or reversed demand");
            notes.push(format!("added {demands} to the same pair's first"));
        }
        if self.zero > 0 {
            notes.push(format!("dropped {}", count(self.zero, "zero demand")));
        }
        if self.to_itself > 0 {
            let demands = count(self.to_itself, "demand");
            notes.push(format!("dropped {demands} from a node to itself"));
        }
        self.pairs
    }
}
