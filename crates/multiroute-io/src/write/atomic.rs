//! Writes a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::Error;

/// The longest chain of symbolic links that is followed, as on Linux.
const MAX_LINKS: usize = 40;

/// Writes a file whole or not at all.
///
/// The content goes to a new file in the same folder, which then takes the name, so a failed write
/// leaves an existing file untouched. That file's permissions are kept, and so are its owner and
/// group as far as the system allows. A symbolic link is followed, not replaced. A device or a pipe,
/// such as `/dev/stdout`, is written to directly.
///
/// # Errors
///
/// If the path is a folder or a read-only file, or the system refuses the write.
pub fn write_file(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<(), Error> {
    let path = path.as_ref();
    write(path, content.as_ref()).map_err(|error| {
        let (cause, help) = match error.kind() {
            io::ErrorKind::NotFound => (
                "its folder does not exist".to_owned(),
                "create the folder, or choose another path",
            ),
            kind => (
                kind.to_string(),
                "choose another path, or check its permissions and the free space",
            ),
        };
        Error::new(format!("the file cannot be written: {cause}"), help).in_file(path.display())
    })
}

fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    let is_special = existing.as_ref().is_some_and(|found| !found.is_file());
    let Some(target) = follow_links(path)?.filter(|_| !is_special) else {
        return OpenOptions::new()
            .append(true)
            .open(path)?
            .write_all(content);
    };
    if existing
        .as_ref()
        .is_some_and(|found| found.permissions().readonly())
    {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // `create_new` gives the ordinary permissions, where a temporary file would be private.
    let mut builder = tempfile::Builder::new();
    let mut file = builder
        .prefix(".multiroute-")
        .make_in(folder(&target), |path| File::create_new(path))?;
    if let Some(existing) = existing {
        // A change of owner can clear bits of the mode, so it comes first.
        #[cfg(unix)]
        keep_owner(file.as_file(), &existing);
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.write_all(content)?;
    file.as_file().sync_all()?;
    file.persist(target)?;
    Ok(())
}

/// Only a privileged user may give a file away. Others can at least keep a group that they are in.
#[cfg(unix)]
fn keep_owner(file: &File, existing: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    let group = Some(existing.gid());
    _ = fchown(file, Some(existing.uid()), group).or_else(|_| fchown(file, None, group));
}

/// Where the links lead, or `None` if it is to an open descriptor, whose file must not be replaced.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(folder(&path))?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::ErrorKind::InvalidInput.into())
}

fn folder(path: &Path) -> &Path {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}
