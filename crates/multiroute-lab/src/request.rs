//! Requests that are written as command lines, as in the reference tables.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Error, Result};
use multiroute::Instance;
use multiroute_cli::as_flag;
use multiroute_io::Risks;
use multiroute_request::Request;

/// What a command would ask of the network with these flags, and the instance that it would read. The
/// paths in the flags are relative to `folder`.
pub(crate) fn read(
    command: &str,
    network: &Path,
    flags: impl IntoIterator<Item: Into<OsString>>,
    folder: &Path,
) -> Result<(Request, Instance)> {
    let flags = flags.into_iter().map(Into::into);
    let line = [command.into(), network.into()].into_iter().chain(flags);
    let mut request = multiroute_cli::request(line).map_err(Error::msg)?;
    let input = &mut request.input;
    for file in &mut input.pair_files {
        *file = folder.join(&*file);
    }
    if let Some(Risks::Column(name)) = &input.risks
        && folder.join(name).is_file()
    {
        input.risks = Some(Risks::File(folder.join(name)));
    }
    let network = request.read(as_flag);
    let network = network.map_err(|error| Error::msg(error.message(as_flag)))?;
    Ok((request, network.instance))
}
