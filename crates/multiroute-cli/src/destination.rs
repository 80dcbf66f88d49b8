//! Output files, checked before the work that fills them.

use std::collections::HashSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf, is_separator};

use crate::console::{self, is_standard_stream, shown};
use crate::failure::Failure;

/// Extensions that promise something other than JSON. They include those of the files that are
/// read beside a network, which so can never be overwritten.
const NOT_JSON: &[&str] = &[
    "csv", "demands", "dot", "gml", "graph", "graphml", "gv", "htm", "html", "mps", "pdf", "png",
    "svg", "tntp", "tsv", "xlsx", "xml",
];

/// A path that could be written when it was checked, and is not an input.
pub enum Destination {
    File(PathBuf),
    /// The path leads to where standard output goes, as `/dev/stdout` does.
    Printed,
}

impl Destination {
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<Self, Failure> {
        if inputs.iter().any(|input| is_same_file(input, path)) {
            return Err(Failure::usage(
                format!("{} is an input, so it will not be overwritten", shown(path)),
                "choose another name for the output",
            ));
        }
        if is_standard_output(path) {
            return Ok(Self::Printed);
        }
        probe(path).map_err(|error| {
            let cause = match error.kind() {
                ErrorKind::NotFound => "its folder does not exist".to_owned(),
                ErrorKind::IsADirectory => "it is a folder".to_owned(),
                kind => kind.to_string(),
            };
            Failure::usage(
                format!("{} cannot be written: {cause}", shown(path)),
                "name a file in a folder that you may write to",
            )
        })?;
        Ok(Self::File(path.to_owned()))
    }

    /// A destination for a JSON document.
    pub fn for_json(path: &Path, inputs: &[&Path]) -> Result<Self, Failure> {
        if NOT_JSON.iter().any(|other| has_extension(path, other)) {
            return Err(Failure::usage(
                format!("-o writes JSON, which {} does not suggest", shown(path)),
                "end the name in .json; --report FILE draws an answer as .html, .svg or .dot",
            ));
        }
        Self::new(path, inputs)
    }

    /// A destination for a table.
    pub fn for_table(path: &Path, inputs: &[&Path]) -> Result<Self, Failure> {
        if path.extension().is_some() && !has_extension(path, "csv") {
            return Err(Failure::usage(
                format!("a table is CSV, which {} does not suggest", shown(path)),
                "end the name in .csv",
            ));
        }
        Self::new(path, inputs)
    }

    pub fn is_printed(&self) -> bool {
        matches!(self, Self::Printed)
    }

    /// Prints the content, or writes its file whole or not at all.
    pub fn write(&self, content: &str) -> Result<(), Failure> {
        let Self::File(path) = self else {
            return console::print(content);
        };
        multiroute_io::write_file(path, content)?;
        console::note(format!("wrote {}", shown(path)));
        Ok(())
    }
}

/// Whether one of these outputs is printed. Two would run into each other, and are refused.
pub fn one_is_printed(printed: impl IntoIterator<Item = bool>) -> Result<bool, Failure> {
    match printed.into_iter().filter(|&is| is).count() {
        outputs @ 2.. => Err(Failure::usage(
            format!("{outputs} outputs would be mixed on standard output"),
            "give each a file of its own, other than the one that standard output goes to",
        )),
        outputs => Ok(outputs == 1),
    }
}

/// Refuses two outputs of which one would replace the other.
pub fn all_differ<'a>(outputs: impl IntoIterator<Item = &'a Destination>) -> Result<(), Failure> {
    let mut seen = HashSet::new();
    for output in outputs {
        let Destination::File(path) = output else {
            continue;
        };
        let is_device = path.exists() && !path.is_file();
        if !is_device && !seen.insert(resolved(path).unwrap_or_else(|| path.clone())) {
            return Err(Failure::usage(
                format!("two outputs would be written to {}", shown(path)),
                "give each a file of its own",
            ));
        }
    }
    Ok(())
}

/// The one spelling of a path whose file need not exist yet.
fn resolved(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| {
        let whole = std::path::absolute(path).ok()?;
        Some(
            whole
                .parent()?
                .canonicalize()
                .ok()?
                .join(whole.file_name()?),
        )
    })
}

/// Whether the path is `-`, or the very file, pipe or terminal that standard output goes to.
pub fn is_standard_output(path: &Path) -> bool {
    is_standard_stream(path) || is_behind_standard_output(path).unwrap_or(false)
}

#[cfg(unix)]
fn is_behind_standard_output(path: &Path) -> io::Result<bool> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let stream = fs::File::from(io::stdout().as_fd().try_clone_to_owned()?).metadata()?;
    let identity = |file: fs::Metadata| [file.dev(), file.ino()];
    let named = identity(fs::metadata(path)?);
    // Nothing is mixed in what is thrown away.
    let is_null = fs::metadata("/dev/null").is_ok_and(|null| identity(null) == named);
    Ok(identity(stream) == named && !is_null)
}

#[cfg(not(unix))]
fn is_behind_standard_output(_: &Path) -> io::Result<bool> {
    Ok(false)
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn is_same_file(input: &Path, output: &Path) -> bool {
    let input = if is_standard_stream(input) {
        Path::new("/dev/stdin")
    } else {
        input
    };
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(input), Ok(output)) => input == output && output.is_file(),
        _ => false,
    }
}

/// Finds out whether a write would be allowed, and leaves nothing behind.
fn probe(path: &Path) -> io::Result<()> {
    if path.to_string_lossy().ends_with(is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    let target = match fs::metadata(path) {
        Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(found) if found.permissions().readonly() => {
            return Err(ErrorKind::PermissionDenied.into());
        }
        // A device or a pipe is written to in place.
        Ok(found) if !found.is_file() => return Ok(()),
        Ok(_) => path.canonicalize()?,
        Err(error) if error.kind() == ErrorKind::NotFound => std::path::absolute(path)?,
        Err(error) => return Err(error),
    };
    let folder = target.parent().ok_or(ErrorKind::NotFound)?;
    tempfile::tempfile_in(folder).map(drop)
}
