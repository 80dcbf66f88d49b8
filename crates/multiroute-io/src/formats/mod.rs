//! One parser per format. Each reports what its file lists and leaves the rest to the draft.

pub(crate) mod dimacs;
pub(crate) mod gml;
pub(crate) mod gmns;
pub(crate) mod graphml;
pub(crate) mod json;
pub(crate) mod node_link;
pub(crate) mod own;
pub(crate) mod repetita;
pub(crate) mod sndlib;
pub(crate) mod sndlib_xml;
pub(crate) mod table;
pub(crate) mod tntp;

/// Takes one demand between two named nodes.
pub(crate) type AddDemand<'a> =
    dyn FnMut([&str; 2], crate::draft::Demand) -> crate::error::Parsed<()> + 'a;
