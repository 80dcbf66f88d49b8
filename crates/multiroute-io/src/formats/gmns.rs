//! GMNS: `link.csv`, with `node.csv` and `demand.csv` beside it.

use std::path::{Path, PathBuf};

use super::table;
use crate::Error;
use crate::draft::Draft;
use crate::source::Source;

/// The table of links, if the path is a folder that has one.
pub(crate) fn links_in(folder: &Path) -> Option<PathBuf> {
    let mut paths = ["link.csv", "link.csv.gz"]
        .map(|name| folder.join(name))
        .into_iter();
    paths.find(|path| path.is_file())
}

/// Reads the nodes into the draft, unless the caller names a table of them. Returns the demands.
pub(crate) fn read_beside(links: &Source, draft: &mut Draft) -> Result<Option<Source>, Error> {
    let name = links.path.as_deref().and_then(Path::file_name);
    let name = name.map(|name| name.to_string_lossy()).unwrap_or_default();
    let Some((before, after)) = name.rsplit_once("link") else {
        return Ok(None);
    };
    let beside = |kind| links.beside(&[format!("{before}{kind}{after}")]);
    if draft.options.nodes.is_none()
        && let Some(nodes) = beside("node")?
    {
        draft.notes.extend(nodes.note.clone());
        table::read_nodes(&nodes, draft).map_err(|fault| nodes.locate(fault))?;
    }
    beside("demand")
}
