//! Compact storage for a draft.
//!
//! Five million names in strings of their own, in lists that double as they grow, would use up a
//! gibibyte before the limit could be reported. Here they share one buffer, lists grow by a
//! quarter, and running out of memory is an error.

use std::hash::{BuildHasher, RandomState};

use crate::error::{Fault, Parsed};
use crate::limits::MAX_FILE_BYTES;

/// Adds an item to a list that may become long.
pub(super) fn push<T>(list: &mut Vec<T>, item: T) -> Parsed<()> {
    if list.len() == list.capacity() {
        list.try_reserve_exact(list.len() / 4 + 16)?;
    }
    list.push(item);
    Ok(())
}

/// Texts, numbered from 0 as they are added.
#[derive(Default)]
pub(crate) struct Texts {
    buffer: String,
    ends: Vec<u32>,
}

impl Texts {
    pub(crate) fn add(&mut self, text: &str) -> Parsed<u32> {
        let end = self.buffer.len() + text.len();
        if end as u64 > MAX_FILE_BYTES {
            let message = "the names or labels together are past the limit of 1 GiB";
            return Err(Fault::new(message, "shorten them"));
        }
        if end > self.buffer.capacity() {
            self.buffer.try_reserve_exact(end / 4 + text.len())?;
        }
        push(&mut self.ends, end as u32)?;
        self.buffer.push_str(text);
        Ok(self.ends.len() as u32 - 1)
    }

    pub(super) fn get(&self, number: u32) -> &str {
        let start = number
            .checked_sub(1)
            .map_or(0, |before| self.ends[before as usize]);
        &self.buffer[start as usize..self.ends[number as usize] as usize]
    }
}

/// Distinct texts that can be looked up: a hash table with linear probing over [`Texts`].
#[derive(Default)]
pub(super) struct TextSet {
    texts: Texts,
    /// The number of a text plus 1, or 0 if free. Its length is a power of two, under half used.
    slots: Vec<u32>,
    hasher: RandomState,
}

impl TextSet {
    pub(super) fn get(&self, number: u32) -> &str {
        self.texts.get(number)
    }

    pub(super) fn find(&self, text: &str) -> Option<u32> {
        if self.slots.is_empty() {
            return None;
        }
        self.slots[self.slot(text)].checked_sub(1)
    }

    /// Adds a text that is not in the set.
    pub(super) fn add(&mut self, text: &str) -> Parsed<u32> {
        let number = self.texts.add(text)?;
        let mut first_unplaced = number;
        if 2 * number as usize >= self.slots.len() {
            let length = (2 * self.slots.len()).max(16);
            self.slots.clear();
            self.slots.try_reserve_exact(length)?;
            self.slots.resize(length, 0);
            first_unplaced = 0;
        }
        for number in first_unplaced..=number {
            let slot = self.slot(self.get(number));
            self.slots[slot] = number + 1;
        }
        Ok(number)
    }

    /// The slot that holds the text, or the free one where it belongs.
    fn slot(&self, text: &str) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = self.hasher.hash_one(text) as usize & mask;
        while self.slots[slot] != 0 && self.get(self.slots[slot] - 1) != text {
            slot = (slot + 1) & mask;
        }
        slot
    }
}
