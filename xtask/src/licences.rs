//! The licence texts of everything that is compiled into the wheel, from cargo's metadata.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::cargo;

const PACKAGE: &str = "multiroute-python";
const FILE: &str = "LICENSE-THIRD-PARTY";

const INTRODUCTION: &str = "\
The native module of pymultiroute holds the HiGHS solver, Rust's standard library and the crates that are
named below. Each text follows the list of those that come with it. Where there is a choice of licences,
all texts that a crate comes with are given.
";

/// How the name of a file with terms starts, in lower case.
const NAMES: [&str; 7] = [
    "licence",
    "license",
    "unlicense",
    "copying",
    "copyright",
    "notice",
    "third_party_notices",
];

/// Writes the file beside the package's own licences, where maturin finds it.
pub fn write() -> Result<()> {
    let metadata = cargo::metadata(&["--filter-platform", &host()?])?;
    let mut owners: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let mut add = |owner: String, text: &str| {
        let lines: Vec<_> = text.trim_matches(['\r', '\n']).lines().collect();
        owners.entry(lines.join("\n")).or_default().push(owner);
    };
    add("Rust's standard library".to_owned(), &apache()?);
    for package in linked(&metadata)? {
        let field = |key: &str| package[key].as_str().unwrap_or_default();
        let owner = format!("{} {}", field("name"), field("version"));
        let folder = Path::new(field("manifest_path")).with_file_name("");
        let files = files_in(&folder)?;
        if files.iter().all(|file| file.parent() != Some(&folder)) {
            let text = standard_text(field("license"), field("name"))?;
            add(format!("{owner}: {}", field("license")), &text);
        }
        for file in files {
            let name = file.strip_prefix(&folder)?.display().to_string();
            let text = String::from_utf8_lossy(&fs::read(&file)?).into_owned();
            add(format!("{owner}: {}", name.replace('\\', "/")), &text);
        }
    }
    let rule = "=".repeat(80);
    let sections = owners
        .iter()
        .map(|(text, owners)| format!("\n{rule}\n{}\n{rule}\n\n{text}\n", owners.join("\n")));
    let path = cargo::root().join("crates").join(PACKAGE).join(FILE);
    let content = INTRODUCTION.to_owned() + &sections.collect::<String>();
    fs::write(&path, content).with_context(|| format!("cannot write {}", path.display()))
}

/// The platform that cargo builds for.
fn host() -> Result<String> {
    let said = String::from_utf8(cargo::command("-vV").output()?.stdout)?;
    let host = said.lines().find_map(|line| line.strip_prefix("host: "));
    Ok(host.context("cargo did not name its platform")?.to_owned())
}

/// The crates from outside the workspace that the package needs for more than its build or its tests.
fn linked(metadata: &Value) -> Result<Vec<&Value>> {
    fn items(list: &Value) -> impl Iterator<Item = &Value> {
        list.as_array().into_iter().flatten()
    }
    let root = items(&metadata["packages"]).find(|package| package["name"] == PACKAGE);
    let mut open = vec![&root.context("cargo does not know the package")?["id"]];
    let mut reached = BTreeSet::new();
    while let Some(id) = open.pop() {
        if reached.insert(id.as_str()) {
            let node = items(&metadata["resolve"]["nodes"]).find(|node| node["id"] == *id);
            let needed = items(&node.context("cargo has not resolved a crate")?["deps"])
                .filter(|edge| items(&edge["dep_kinds"]).any(|kind| kind["kind"].is_null()));
            open.extend(needed.map(|edge| &edge["pkg"]));
        }
    }
    let is_linked = |package: &&Value| {
        !package["source"].is_null() && reached.contains(&package["id"].as_str())
    };
    Ok(items(&metadata["packages"]).filter(is_linked).collect())
}

/// The files with terms at any depth, since a crate may bring the source of a library, as that of HiGHS does.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if entry.file_type()?.is_dir() {
            files.extend(files_in(&entry.path())?);
        } else if NAMES.iter().any(|start| name.starts_with(start)) && !name.ends_with(".rs") {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

/// The text for a crate that names its licence and comes without it.
fn standard_text(licence: &str, name: &str) -> Result<String> {
    let offers = |wanted| licence.split(" OR ").any(|own| own == wanted);
    if offers("Apache-2.0") {
        return apache();
    }
    if !offers("MIT") {
        bail!("{name} comes without the text of its licence, {licence:?}");
    }
    let ours = fs::read_to_string(cargo::root().join("LICENSE-MIT"))?;
    let terms = ours.find("Permission").context("no terms in LICENSE-MIT")?;
    let terms = &ours[terms..];
    Ok(format!("Copyright (c) The authors of {name}\n\n{terms}"))
}

/// The Apache licence, without the appendix that names this project.
fn apache() -> Result<String> {
    let ours = fs::read_to_string(cargo::root().join("LICENSE-APACHE"))?;
    let (terms, _) = ours.split_once("APPENDIX:").unwrap_or((&ours, ""));
    Ok(terms.trim_end().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A checkout without symbolic links would make a line of text of each.
    #[test]
    fn every_crate_has_true_copies_of_our_licences() {
        for folder in fs::read_dir(cargo::root().join("crates")).unwrap() {
            let folder = folder.unwrap().path();
            // The lab is never handed on.
            if folder.ends_with("multiroute-lab") || !folder.join("Cargo.toml").exists() {
                continue;
            }
            for name in ["LICENSE-APACHE", "LICENSE-MIT"] {
                let (copy, original) = (folder.join(name), cargo::root().join(name));
                assert!(!copy.is_symlink(), "{}", copy.display());
                assert_eq!(fs::read(copy).unwrap(), fs::read(original).unwrap());
            }
        }
    }

    #[test]
    fn a_licence_without_a_text_stops_the_wheel() {
        assert!(standard_text("MIT", "x").unwrap().contains("authors of x"));
        let apache = standard_text("MIT OR Apache-2.0", "x").unwrap();
        assert!(apache.contains("Version 2.0") && !apache.contains("multiroute"));
        assert!(standard_text("MIT AND Zlib", "x").is_err());
    }
}
