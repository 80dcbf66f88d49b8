//! gzip and zip. The unpacked size is counted before any of it is kept, so a small file that
//! unpacks beyond the limit costs no memory.

use std::io::{self, Cursor, Read};

use flate2::bufread::GzDecoder;
use zip::ZipArchive;

use super::bytes::read_all;
use crate::Error;
use crate::limits::MAX_FILE_BYTES;
use crate::words::shortened;

pub(super) const GZIP: &[u8] = b"\x1f\x8b";
pub(super) const ZIP: &[u8] = b"PK\x03\x04";

pub(super) fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let size = measure(Members(GzDecoder::new(bytes)), 0)?;
    read_all(Members(GzDecoder::new(bytes)), size as usize)
}

/// The members of a gzip file, one after another. Zeros may pad it to a whole block.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let size = self.0.read(buffer)?;
            let rest = *self.0.get_ref();
            if size > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(size);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}

/// A zip archive whose parts together are within the limit, whatever sizes they declare.
pub(super) fn archive(bytes: &[u8]) -> Result<ZipArchive<Cursor<&[u8]>>, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive
        .decompressed_size()
        .is_some_and(|size| size > MAX_FILE_BYTES.into())
    {
        return Err(too_large());
    }
    let mut total = 0;
    for index in 0..archive.len() {
        total += measure(archive.by_index(index).map_err(damaged)?, total)?;
    }
    Ok(archive)
}

fn measure(reader: impl Read, used: u64) -> Result<u64, Error> {
    let room = MAX_FILE_BYTES - used;
    let size = io::copy(&mut reader.take(room + 1), &mut io::sink()).map_err(damaged)?;
    if size > room {
        Err(too_large())
    } else {
        Ok(size)
    }
}

pub(super) fn too_large() -> Error {
    Error::new(
        "the file unpacks to more than the limit of 1 GiB",
        "drop the columns that are not needed, or use a smaller part of the network",
    )
}

pub(super) fn damaged(cause: impl ToString) -> Error {
    Error::new(
        format!(
            "the file cannot be unpacked: {}",
            shortened(&cause.to_string(), 160)
        ),
        "it looks damaged, cut short or locked; copy or save it again",
    )
}
