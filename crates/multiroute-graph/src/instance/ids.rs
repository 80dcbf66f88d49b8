//! Typed positions of nodes, edges and pairs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// An index type, for code that serves them all.
pub trait Position: Copy + Ord + std::fmt::Debug + Send + Sync {
    /// The id at position `index`.
    fn new(index: usize) -> Self;
    /// The position, counting from 0.
    fn index(self) -> usize;
}

/// Declares an index type, so that the position of one kind of thing cannot pass for that of another.
#[doc(hidden)]
#[macro_export]
macro_rules! position_type {
    ($(#[$doc:meta])* $vis:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $vis struct $name(u32);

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

        impl $crate::internal::Position for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn index(self) -> usize {
                Self::index(self)
            }
        }

        impl ::std::fmt::Display for $name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                ::std::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

position_type!(
    /// The position of a node in its instance or graph.
    #[derive(Serialize, Deserialize, JsonSchema)]
    #[serde(transparent)]
    pub NodeId
);
position_type!(
    /// The position of an edge in its instance or graph. Parallel edges have different ids.
    #[derive(Serialize, Deserialize, JsonSchema)]
    #[serde(transparent)]
    pub EdgeId
);
position_type!(
    /// The position of a pair in its instance.
    #[derive(Serialize, Deserialize, JsonSchema)]
    #[serde(transparent)]
    pub PairId
);
position_type!(
    /// The position of a risk group in its instance.
    #[derive(Serialize, Deserialize, JsonSchema)]
    #[serde(transparent)]
    pub RiskId
);
position_type!(
    /// The position of a link in its [`BoundProof`](crate::BoundProof).
    #[derive(Serialize, Deserialize, JsonSchema)]
    #[serde(transparent)]
    pub LinkId
);
