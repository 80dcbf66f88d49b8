//! Finds a node by its name, without a second copy of the names.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Node, NodeId};

/// Each node with the hash of its name, so that growing looks at no name again.
#[derive(Clone, Debug, Default)]
pub(super) struct Directory {
    table: HashTable<(u32, NodeId)>,
    hasher: DefaultHashBuilder,
}

/// It follows from the nodes, so it never tells two instances apart.
impl PartialEq for Directory {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Directory {
    pub(super) fn find(&self, name: &str, nodes: &[Node]) -> Option<NodeId> {
        let hash = self.hasher.hash_one(name) as u32;
        let is_it = |&(other, node): &(u32, NodeId)| {
            other == hash && nodes[node.index()].name.as_str() == name
        };
        self.table.find(spread(hash), is_it).map(|entry| entry.1)
    }

    /// Adds a name that is not there yet.
    pub(super) fn add(&mut self, name: &str, node: NodeId) {
        let hash = self.hasher.hash_one(name) as u32;
        self.table
            .insert_unique(spread(hash), (hash, node), |entry| spread(entry.0));
    }
}

/// The table looks at both the highest and the lowest bits.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
