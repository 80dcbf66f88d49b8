//! The bytes of a file or a stream, up to the size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::Error;
use crate::limits::MAX_FILE_BYTES;

pub(super) fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    if path.is_dir() {
        return Err(Error::new(
            "this is a folder",
            "name a file in it; a GMNS folder has a link.csv",
        ));
    }
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_size(size)?;
    read_all(file, size as usize)
}

pub(super) fn read_all(reader: impl Read, expected: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let reserved = bytes.try_reserve_exact(expected);
    reserved.map_err(|_| unreadable(io::ErrorKind::OutOfMemory.into()))?;
    let mut limited = reader.take(MAX_FILE_BYTES);
    limited.read_to_end(&mut bytes).map_err(unreadable)?;
    let mut more = limited
        .into_inner()
        .take(u64::from(bytes.len() as u64 == MAX_FILE_BYTES));
    let beyond = io::copy(&mut more, &mut io::sink()).map_err(unreadable)?;
    check_size(bytes.len() as u64 + beyond)?;
    Ok(bytes)
}

pub(super) fn check_size(bytes: u64) -> Result<(), Error> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    Err(Error::new(
        "the file is larger than the limit of 1 GiB",
        "drop the columns that are not needed, or use a smaller part of the network",
    ))
}

fn unreadable(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => Error::new("there is no such file", "check the path"),
        io::ErrorKind::OutOfMemory => Error::new(
            "the file does not fit in memory",
            "use a smaller file; the limit is 1 GiB where memory allows",
        ),
        _ => Error::new(
            format!("the file cannot be read: {error}"),
            "check the path and its permissions",
        ),
    }
}
