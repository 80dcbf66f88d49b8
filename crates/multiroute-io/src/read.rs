//! The way in: load a network, and then read its own table of pairs.

use std::path::Path;

use crate::formats::gmns;
use crate::load::load;
use crate::source::Source;
use crate::{Error, Network, ReadOptions, select};

/// Reads a network from a file, a GMNS folder, or standard input if the path is `-`.
///
/// The demands and coordinates that TNTP, REPETITA and GMNS keep in files beside it are read too. A
/// table of demands that cannot be read leaves a warning, and is an error once its pairs are needed:
/// in [`Network::require_pairs`] or [`PairSelection::apply`](crate::PairSelection::apply). So is a
/// condition or a sheet that nothing has used.
///
/// # Errors
///
/// If a file cannot be read, is malformed or ambiguous, or passes one of the [`crate::limits`].
pub fn read_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Network, Error> {
    let links = gmns::links_in(path.as_ref(), &options.files);
    read_source(
        &Source::open(links.as_deref().unwrap_or(path.as_ref()), &options.files)?,
        options,
    )
}

/// Reads a network from memory, and touches no file but those that the options name.
///
/// `name` stands in errors, and its extension is a hint at the format.
///
/// # Errors
///
/// If the bytes are malformed or ambiguous, or pass one of the [`crate::limits`].
pub fn read_bytes(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Network, Error> {
    read_source(&Source::from_bytes(bytes, name)?, options)
}

fn read_source(file: &Source, options: &ReadOptions) -> Result<Network, Error> {
    let _span = tracing::info_span!("read", file = %file.short_name()).entered();
    let (mut network, is_open) = load(file, options)?;
    if is_open {
        select::read_own_table(&mut network);
    }
    let (format, instance) = (network.format, &network.instance);
    let (nodes, edges) = (instance.nodes().len(), instance.edges().len());
    tracing::debug!(%format, nodes, edges, pairs = instance.pairs().len(), "read");
    Ok(network)
}
