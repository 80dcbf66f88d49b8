//! Bytes to text: the size limit, unpacking, encodings and line ends, for every format.

mod bytes;
mod files;
mod markup;
mod sheet;
mod unpack;
mod workbook;

use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;
use crate::error::{Fault, Parsed};
use crate::words::{count, printable, quote};
use bytes::check_size;
pub use files::Files;
pub(crate) use sheet::{Mark, Sheet};

const SAVE_AS_UTF8: &str = "correct the line, or save the file as UTF-8";
const EXPORT_AS_CSV: &str = "export its table of links as CSV";

/// The first bytes of files that are not text, what they are, and what to do with them.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (
        b"\xd0\xcf\x11\xe0",
        "an .xls workbook, or one with a password",
        "save it as .xlsx without a password, or as CSV",
    ),
    (
        unpack::GZIP,
        "compressed with gzip twice",
        "unpack it first",
    ),
    (b"BZh91AY", "compressed with bzip2", "unpack it first"),
    (
        b"SQLite format 3\0",
        "an SQLite database or a GeoPackage",
        EXPORT_AS_CSV,
    ),
    (b"PAR1\x15", "a Parquet table", EXPORT_AS_CSV),
    (b"\0\0\x27\x0a", "a shapefile", EXPORT_AS_CSV),
    (b"\xfd7zXZ", "compressed with xz", "unpack it first"),
    (
        b"\x28\xb5\x2f\xfd",
        "compressed with zstd",
        "unpack it first",
    ),
    (b"\xff\xfe\0\0", "in UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32", "save it as UTF-8"),
    (
        b"version https://git-lfs",
        "a Git LFS pointer",
        "fetch its content with git lfs pull",
    ),
];

/// The text of one file, with `\n` as its only line end.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Where the file is, if there may be others beside it.
    pub(crate) path: Option<PathBuf>,
    /// What was assumed about the encoding.
    pub(crate) note: Option<String>,
    /// The sheets of a workbook, which has no text of its own.
    pub(crate) sheets: Vec<Self>,
    /// The rest of the sheet, if this is one.
    pub(crate) sheet: Option<Sheet>,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    pub(crate) fn open(path: &Path, files: &Files) -> Result<Self, Error> {
        let (name, is_file) = Files::describe(path);
        let bytes = files.read(path).map_err(|error| error.in_file(&name))?;
        Ok(Self {
            path: is_file.then(|| path.to_owned()),
            ..Self::decode(bytes, &name)?
        })
    }

    pub(crate) fn from_bytes(bytes: &[u8], name: &str) -> Result<Self, Error> {
        check_size(bytes.len() as u64).map_err(|error| error.in_file(name))?;
        Self::decode(bytes.to_vec(), name)
    }

    fn decode(mut bytes: Vec<u8>, name: &str) -> Result<Self, Error> {
        if bytes.starts_with(unpack::GZIP) {
            bytes = unpack::gunzip(&bytes).map_err(|error| error.in_file(name))?;
        }
        if bytes.starts_with(unpack::ZIP) {
            return Self::workbook(&bytes, name).map_err(|error| error.in_file(name));
        }
        if let Some((_, what, help)) = SIGNATURES.iter().find(|sign| bytes.starts_with(sign.0)) {
            return Err(Error::new(format!("the file is {what}"), *help).in_file(name));
        }
        let (text, decoding) = decode_text(bytes);
        let mut source = Self {
            name: name.to_owned(),
            text: unify_line_ends(text),
            ..Self::default()
        };
        source.note = source.judge(decoding).map_err(|f| source.locate(f))?;
        Ok(source)
    }

    fn workbook(bytes: &[u8], name: &str) -> Result<Self, Error> {
        let sheets = workbook::sheets(bytes)?
            .into_iter()
            .map(|(sheet, text)| Self {
                name: format!("{name}[{}]", sheet.title),
                text,
                sheet: Some(sheet),
                ..Self::default()
            });
        Ok(Self {
            name: name.to_owned(),
            sheets: sheets.collect(),
            ..Self::default()
        })
    }

    /// The name of a sheet.
    pub(crate) fn title(&self) -> &str {
        self.sheet.as_ref().map_or("", |sheet| &sheet.title)
    }

    pub(crate) fn is_hidden(&self) -> bool {
        self.sheet.as_ref().is_some_and(|sheet| sheet.is_hidden)
    }

    /// Refuses what did not decode to text, and words the note for a guessed encoding.
    fn judge(&self, decoding: Decoding) -> Parsed<Option<String>> {
        if let Some(offset) = self.text.find('\0') {
            let help = "give a text file; save a spreadsheet as CSV";
            return Err(
                Fault::new("the file holds a NUL byte, so it is not text", help).at(offset),
            );
        }
        match decoding {
            Decoding::Certain => Ok(None),
            Decoding::Broken(encoding) => {
                let message = format!("this line is not valid {}", encoding.name());
                let offset = self.text.find('\u{fffd}').unwrap_or(0);
                Err(Fault::new(message, SAVE_AS_UTF8).at(offset))
            }
            Decoding::Guessed => Ok(Some(format!(
                "{} is not UTF-8: read {} as Windows-1252; if names look wrong, save it as UTF-8",
                self.short_name(),
                count(
                    self.text.matches(|c: char| !c.is_ascii()).count(),
                    "character"
                ),
            ))),
        }
    }

    /// The name without its folders, for notes.
    pub(crate) fn short_name(&self) -> String {
        if let Some(sheet) = &self.sheet {
            return format!("the sheet {}", quote(&sheet.title));
        }
        let name = Path::new(&self.name).file_name().and_then(|n| n.to_str());
        printable(name.unwrap_or(&self.name))
    }

    pub(crate) fn locate(&self, fault: Fault) -> Error {
        fault.locate(&self.name, &self.text)
    }

    /// The first file beside this one that has one of these names, packed or not.
    pub(crate) fn beside(&self, names: &[String], files: &Files) -> Result<Option<Self>, Error> {
        let Some(path) = &self.path else {
            return Ok(None);
        };
        let plain = names.iter().map(|name| unpacked_name(name));
        let names = plain.flat_map(|name| [name.to_owned(), format!("{name}.gz")]);
        let mut candidates = names.map(|name| path.with_file_name(name));
        let found =
            candidates.find(|other| other != path && (files.holds(other) || other.exists()));
        found.map(|path| Self::open(&path, files)).transpose()
    }
}

/// The name of a file without the extension of gzip.
pub(crate) fn unpacked_name(name: &str) -> &str {
    name.strip_suffix(".gz").unwrap_or(name)
}

/// The lines of a text that are not blank, trimmed, each with its offset.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let filled = text.lines().map(str::trim).filter(|line| !line.is_empty());
    filled.map(move |line| (offset_in(text, line), line))
}

/// Where a slice of `text` starts in it.
pub(crate) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr().saturating_sub(text.as_ptr().addr())
}

enum Decoding {
    Certain,
    /// Read as Windows-1252, for want of anything better.
    Guessed,
    /// The text has replacement characters where it broke this encoding.
    Broken(&'static Encoding),
}

fn decode_text(bytes: Vec<u8>) -> (String, Decoding) {
    let with = |encoding: &'static Encoding, bytes: &[u8], otherwise| {
        let (text, broken) = encoding.decode_without_bom_handling(bytes);
        let decoding = if broken {
            Decoding::Broken(encoding)
        } else {
            otherwise
        };
        (text.into_owned(), decoding)
    };
    if let Some((encoding, skip)) = Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes)) {
        return with(encoding, &bytes[skip..], Decoding::Certain);
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, Decoding::Certain),
        Err(error) => error.into_bytes(),
    };
    match declared_encoding(&bytes) {
        Some(encoding) if encoding != UTF_8 => with(encoding, &bytes, Decoding::Certain),
        _ if is_mostly_utf8(&bytes) => with(UTF_8, &bytes, Decoding::Certain),
        _ => with(WINDOWS_1252, &bytes, Decoding::Guessed),
    }
}

/// UTF-16 without a byte-order mark shows as a zero beside each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    }
}

/// The encoding in an XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (declaration, _) = head.strip_prefix("<?xml")?.split_once("?>")?;
    let (_, rest) = declaration.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// Whether this is UTF-8 with stray bytes, which a code page would garble, and not a code page.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().matches(|c: char| !c.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    valid >= stray
}

fn unify_line_ends(mut text: String) -> String {
    if text.contains('\r') {
        if text.contains('\n') && text.matches('\r').count() == text.matches("\r\n").count() {
            text.retain(|c| c != '\r');
        } else {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
    }
    // A second byte-order mark, or the end-of-file mark of DOS, belongs to no name.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text
}
