//! Compact storage for a draft.
//!
//! Five million names in strings of their own, in lists that double as they grow, would use up a
//! gibibyte before the limit could be reported. Here they share one buffer, lists grow by a
//! quarter, and running out of memory is an error.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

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

/// Distinct texts that can be looked up.
#[derive(Default)]
pub(super) struct TextSet {
    texts: Texts,
    numbers: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl TextSet {
    pub(super) fn get(&self, number: u32) -> &str {
        self.texts.get(number)
    }

    pub(super) fn find(&self, text: &str) -> Option<u32> {
        let is_it = |&number: &u32| self.get(number) == text;
        self.numbers
            .find(self.hasher.hash_one(text), is_it)
            .copied()
    }

    /// Adds a text that is not in the set.
    pub(super) fn add(&mut self, text: &str) -> Parsed<u32> {
        let number = self.texts.add(text)?;
        let hash = |&number: &u32| self.hasher.hash_one(self.texts.get(number));
        let mut unplaced = number..=number;
        if self.numbers.len() == self.numbers.capacity() {
            // Starting anew reads the texts in their order, and never holds two tables.
            (self.numbers, unplaced) = (HashTable::new(), 0..=number);
            let room = self.numbers.try_reserve(2 * number as usize + 16, hash);
            room.map_err(|_| Fault::out_of_memory())?;
        }
        for number in unplaced {
            self.numbers.insert_unique(hash(&number), number, hash);
        }
        Ok(number)
    }
}
