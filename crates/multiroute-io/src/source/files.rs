//! Where the bytes of a file come from: the disk, or memory.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::bytes::{check_size, read_all, read_file};
use crate::Error;

/// What the path of a text that is on no disk starts with, and no other path can.
const NO_FILE: char = '\0';

type Held = BTreeMap<PathBuf, Arc<[u8]>>;

/// The files that a reader sees. By default they are those of the disk.
#[derive(Clone, Debug, Default)]
pub struct Files(Option<Arc<Mutex<Held>>>);

/// Where the bytes come from is no part of a choice about how to read them.
impl PartialEq for Files {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Files {}

impl Files {
    /// These files in front of those of the disk. Each file that is read joins them, so that the same
    /// can be read again later or elsewhere. Clones share them.
    pub fn holding(files: impl IntoIterator<Item = (PathBuf, Arc<[u8]>)>) -> Self {
        Self(Some(Arc::new(Mutex::new(files.into_iter().collect()))))
    }

    /// The path under which to hold a text that is on no disk, and that messages call `name`.
    pub fn in_memory(name: &str) -> PathBuf {
        format!("{NO_FILE}{name}").into()
    }

    /// The files that are held.
    pub fn held(&self) -> Vec<(PathBuf, Arc<[u8]>)> {
        let held = self.lock().map(|held| held.clone());
        held.into_iter().flatten().collect()
    }

    /// Whether this one is.
    pub fn holds(&self, path: &Path) -> bool {
        self.lock().is_some_and(|held| held.contains_key(path))
    }

    /// What messages call a file, and whether others may lie beside it.
    pub(super) fn describe(path: &Path) -> (String, bool) {
        let name = path.display().to_string();
        match name.strip_prefix(NO_FILE) {
            Some(name) => (name.to_owned(), false),
            None if name == "-" => ("standard input".to_owned(), false),
            None => (name, true),
        }
    }

    /// The bytes of a file, or of standard input for `-`.
    pub(super) fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        if let Some(bytes) = self.lock().and_then(|held| held.get(path).cloned()) {
            check_size(bytes.len() as u64)?;
            return Ok(bytes.to_vec());
        }
        let bytes = match path == Path::new("-") {
            true => read_all(io::stdin().lock(), 0)?,
            false => read_file(path)?,
        };
        if let Some(mut held) = self.lock() {
            held.insert(path.to_owned(), bytes[..].into());
        }
        Ok(bytes)
    }

    fn lock(&self) -> Option<MutexGuard<'_, Held>> {
        let held = self.0.as_ref()?;
        Some(held.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
