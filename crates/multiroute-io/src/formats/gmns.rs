//! GMNS: `link.csv`, with `node.csv` and `demand.csv` beside it.

use std::path::{Path, PathBuf};

use super::table;
use crate::Error;
use crate::draft::Draft;
use crate::source::{Files, Source, unpacked_name};

/// The table of links, if the path is a folder that has one.
pub(crate) fn links_in(folder: &Path, files: &Files) -> Option<PathBuf> {
    let mut paths = ["link.csv", "link.csv.gz"]
        .map(|name| folder.join(name))
        .into_iter();
    paths.find(|path| files.holds(path) || path.is_file())
}

/// The files that may be read as tables of a GMNS network, given its folder or its table of links. A
/// program that writes files should spare them, although its user never named them.
pub fn gmns_tables(network: &Path) -> Vec<PathBuf> {
    let links = links_in(network, &Files::default()).unwrap_or_else(|| network.to_owned());
    let names = ["link", "node", "demand"]
        .into_iter()
        .filter_map(|kind| name_of(&links, kind));
    let packed_or_not =
        |name: String| ["", ".gz"].map(|end| format!("{}{end}", unpacked_name(&name)));
    let paths = names
        .flat_map(packed_or_not)
        .map(|name| links.with_file_name(name));
    paths.filter(|path| path.is_file()).collect()
}

/// What the table of this kind is called beside that of the links.
fn name_of(links: &Path, kind: &str) -> Option<String> {
    let name = links.file_name()?.to_string_lossy();
    let (before, after) = name.rsplit_once("link")?;
    Some(format!("{before}{kind}{after}"))
}

/// Reads the nodes into the draft, unless the caller names a table of them. Returns the demands.
pub(crate) fn read_beside(links: &Source, draft: &mut Draft) -> Result<Option<Source>, Error> {
    let files = draft.options.files.clone();
    let beside = |kind| {
        let name = links.path.as_deref().and_then(|path| name_of(path, kind));
        links.beside(name.as_slice(), &files)
    };
    if draft.options.nodes.is_none()
        && let Some(nodes) = beside("node")?
    {
        draft.notes.extend(nodes.note.clone());
        table::read_nodes(&nodes, draft).map_err(|fault| nodes.locate(fault))?;
    }
    beside("demand")
}
