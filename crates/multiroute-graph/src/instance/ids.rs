//! Typed positions of nodes, edges and pairs.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

macro_rules! position_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
        #[serde(transparent)]
        pub struct $name(u32);

        impl $name {
            /// The id at position `index`, counting from 0.
            ///
            /// # Panics
            ///
            /// If `index` does not fit in 32 bits.
            #[inline]
            pub const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "ids are 32 bits wide");
                Self(index as u32)
            }

            /// The position, counting from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

position_type!(
    /// The position of a node in its instance or graph.
    NodeId
);
position_type!(
    /// The position of an edge in its instance or graph. Parallel edges have different ids.
    EdgeId
);
position_type!(
    /// The position of a pair in its instance.
    PairId
);
position_type!(
    /// The position of a risk group in its instance.
    RiskId
);
position_type!(
    /// The position of a link in its [`BoundProof`](crate::BoundProof).
    LinkId
);
