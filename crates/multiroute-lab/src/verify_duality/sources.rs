//! Where the instances of a sweep come from.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use multiroute::Instance;
use multiroute::graph::Rule;
use multiroute_io::{Format, PairSelection, ReadOptions, read_path};

use super::Args;
use super::families::{FAMILIES, Family};
use super::known::{self, Known};

/// An instance to check.
pub(super) struct Specimen {
    pub(super) name: String,
    pub(super) instance: Instance,
    pub(super) known: Vec<Known>,
}

/// An instance that is not loaded yet, since it may belong to another shard.
pub(super) enum Source {
    Fixture(PathBuf),
    /// A file on the command line.
    Named(PathBuf),
    /// A file in a folder, which may turn out not to be a network.
    Found(PathBuf),
    Generated(&'static Family, usize),
}

/// The sources in an order that is the same on every machine, as sharding needs.
pub(super) fn list(args: &Args) -> Result<Vec<Source>> {
    if args.paths.is_empty() {
        let generated = (0..args.seeds.into()).flat_map(|seed| {
            FAMILIES
                .iter()
                .map(move |family| Source::Generated(family, seed))
        });
        return Ok(fixtures()?
            .into_iter()
            .map(Source::Fixture)
            .chain(generated)
            .collect());
    }
    let mut sources = Vec::new();
    for path in &args.paths {
        if fs::metadata(path)
            .with_context(|| format!("cannot open {}", path.display()))?
            .is_dir()
        {
            sources.extend(files_under(path)?.into_iter().map(Source::Found));
        } else {
            sources.push(Source::Named(path.clone()));
        }
    }
    Ok(sources)
}

pub(super) fn fixtures() -> Result<Vec<PathBuf>> {
    let mut files = files_under(&crate::workspace().join("fixtures"))?;
    files.retain(|file| {
        file.extension()
            .is_some_and(|extension| extension == "json")
    });
    Ok(files)
}

/// Hidden entries are left out, and links to folders are not followed.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.with_context(|| format!("cannot list {}", folder.display()))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries {
        if entry.file_type()?.is_dir() {
            files.extend(files_under(&entry.path())?);
        } else {
            files.push(entry.path());
        }
    }
    Ok(files)
}

impl Source {
    pub(super) fn name(&self) -> String {
        match self {
            Self::Fixture(path) => path
                .strip_prefix(crate::workspace())
                .unwrap_or(path)
                .display()
                .to_string(),
            Self::Named(path) | Self::Found(path) => path.display().to_string(),
            Self::Generated(family, seed) => format!("{}-{seed}", family.name),
        }
    }

    /// Whether the sweep goes on if it cannot be loaded.
    pub(super) fn is_optional(&self) -> bool {
        matches!(self, Self::Found(_))
    }

    pub(super) fn load(&self, args: &Args) -> Result<Specimen> {
        let (instance, known) = match self {
            Self::Generated(family, seed) => ((family.build)(*seed)?, Vec::new()),
            Self::Fixture(path) | Self::Named(path) => read(path, args)?,
            Self::Found(path) => {
                ensure!(path.is_file(), "it is not a regular file");
                read(path, args)?
            }
        };
        Ok(Specimen {
            name: self.name(),
            instance,
            known,
        })
    }
}

fn read(path: &Path, args: &Args) -> Result<(Instance, Vec<Known>)> {
    let mut network = read_path(path, &ReadOptions::new())?;
    let own_pairs = network.instance.pairs().to_vec();
    let mut selection = PairSelection::new();
    if args.all_pairs {
        selection = selection.all_pairs();
    }
    if let Some(count) = args.top {
        selection = selection.top(count);
    }
    selection.apply(&mut network)?;
    ensure!(
        !network.instance.pairs().is_empty(),
        "it has no pairs; --all-pairs supplies some"
    );
    let rules = network.instance.rules();
    if let Some(rule) = rules.into_iter().find(|&rule| rule != Rule::Metric) {
        bail!("the paper's theorems are not about networks with {rule}");
    }
    let as_stored =
        network.format == Format::Json && path.is_file() && network.instance.pairs() == own_pairs;
    let known = if as_stored {
        known::read(path)?
    } else {
        Vec::new()
    };
    Ok((network.instance, known))
}
