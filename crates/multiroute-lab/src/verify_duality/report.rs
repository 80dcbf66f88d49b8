//! What a sweep found, as a table and as JSON Lines.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use multiroute::Instance;
use serde::Serialize;

use super::Args;
use super::finding::{Finding, Sides, tightest};
use super::sources::Specimen;
use crate::table::{Table, six_digits};

/// The findings on one instance at one number of routes: a line of JSON.
#[derive(Serialize)]
pub(super) struct Record {
    instance: String,
    routes: usize,
    nodes: usize,
    edges: usize,
    pairs: usize,
    pub(super) holds: bool,
    checks: Vec<Finding>,
    /// How to run a violation again, or why its instance was not saved.
    #[serde(skip)]
    advice: String,
}

impl Record {
    pub(super) fn new(case: &Specimen, routes: usize, checks: Vec<Finding>) -> Self {
        Self {
            instance: case.name.clone(),
            routes,
            nodes: case.instance.nodes().len(),
            edges: case.instance.edges().len(),
            pairs: case.instance.pairs().len(),
            holds: checks.iter().all(|finding| finding.holds),
            checks,
            advice: String::new(),
        }
    }

    /// Writes the instance into `folder`. Its `position` in the sweep keeps equal names apart.
    pub(super) fn save(&mut self, instance: &Instance, position: usize, folder: &Path) {
        let stem = Path::new(&self.instance)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let stem = stem.replace(|letter: char| !letter.is_alphanumeric(), "-");
        let path = folder.join(format!("{position}-{stem}-h{}.json", self.routes));
        let write = || -> Result<()> {
            std::fs::create_dir_all(folder)?;
            Ok(multiroute_io::write_file(
                &path,
                multiroute_io::instance_to_json(instance),
            )?)
        };
        self.advice = match write() {
            Ok(()) => format!(
                "saved: cargo xtask verify-duality {} --routes {}",
                path.display(),
                self.routes
            ),
            Err(error) => format!("cannot save {}: {error}", path.display()),
        };
    }

    fn print_violations(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "VIOLATION in {} at h = {}", self.instance, self.routes)?;
        for finding in self.checks.iter().filter(|finding| !finding.holds) {
            let sides = finding
                .sides
                .map(|Sides { left, right }| format!("left {left:?}, right {right:?}"));
            let detail = finding.fault.clone().or(sides).unwrap_or_default();
            writeln!(out, "  {}: {detail}", finding.name)?;
        }
        writeln!(out, "  {}", self.advice)
    }
}

#[derive(Default)]
pub(super) struct Report {
    pub(super) records: Vec<Record>,
    /// One line for each file that was not checked.
    skipped: Vec<String>,
}

impl FromIterator<Self> for Report {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        let mut whole = Self::default();
        for part in parts {
            whole.records.extend(part.records);
            whole.skipped.extend(part.skipped);
        }
        whole
    }
}

impl Report {
    pub(super) fn of(records: Vec<Record>) -> Self {
        Self {
            records,
            skipped: Vec::new(),
        }
    }

    pub(super) fn skipping(name: String, error: &anyhow::Error) -> Self {
        let reason = match error.downcast_ref::<multiroute_io::Error>() {
            Some(error) => error.message().to_owned(),
            None => format!("{error:#}"),
        };
        Self {
            records: Vec::new(),
            skipped: vec![format!("skipped {name}: {reason}")],
        }
    }

    pub(super) fn print(&self, out: &mut impl Write) -> io::Result<()> {
        if !self.records.is_empty() {
            writeln!(out, "{}", self.table())?;
        }
        for line in &self.skipped {
            writeln!(out, "{line}")?;
        }
        let mut violations = self.records.iter().filter(|record| !record.holds);
        let failed = violations.clone().count();
        violations.try_for_each(|record| record.print_violations(out))?;
        let checks: usize = self.records.iter().map(|record| record.checks.len()).sum();
        writeln!(
            out,
            "cases: {}, checks: {checks}, files skipped: {}, cases with a violation: {failed}",
            self.records.len(),
            self.skipped.len()
        )
    }

    pub(super) fn write_jsonl(&self, args: &Args) -> Result<()> {
        let Some(path) = &args.jsonl else {
            return Ok(());
        };
        let mut lines = Vec::new();
        for record in &self.records {
            serde_json::to_writer(&mut lines, record)?;
            lines.push(b'\n');
        }
        multiroute_io::write_file(path, lines).context("cannot write the JSON Lines")
    }

    /// One row for each check, with its tightest case.
    fn table(&self) -> Table {
        let mut table = Table::new([
            "check",
            "cases",
            "failed",
            "left/right",
            "tightest case",
            "h",
        ]);
        for mut cases in self.by_check() {
            // Many checks are tight at one route by definition, so a tie goes to more routes.
            cases.sort_by_key(|(record, _)| Reverse(record.routes));
            let failed = cases.iter().filter(|(_, finding)| !finding.holds).count();
            let Some(&(record, finding)) = tightest(&cases, |(_, finding)| finding) else {
                continue;
            };
            let ratio = match finding.sides {
                Some(Sides { left, right }) if left != 0.0 => six_digits(left / right),
                Some(_) => "0".into(),
                None => "-".into(),
            };
            let place = if finding.sides.is_some() || failed > 0 {
                let name = Path::new(&record.instance).file_name().unwrap_or_default();
                [
                    name.to_string_lossy().into_owned(),
                    record.routes.to_string(),
                ]
            } else {
                ["-".into(), "-".into()]
            };
            table.row(
                [
                    finding.name.clone(),
                    cases.len().to_string(),
                    failed.to_string(),
                    ratio,
                ]
                .into_iter()
                .chain(place),
            );
        }
        table
    }

    /// The findings grouped by check: by topic, and within one in order of first appearance.
    fn by_check(&self) -> Vec<Vec<(&Record, &Finding)>> {
        let mut groups: Vec<Vec<(&Record, &Finding)>> = Vec::new();
        for record in &self.records {
            for finding in &record.checks {
                match groups
                    .iter_mut()
                    .find(|group| group[0].1.name == finding.name)
                {
                    Some(group) => group.push((record, finding)),
                    None => groups.push(vec![(record, finding)]),
                }
            }
        }
        groups.sort_by_key(|group| group[0].1.topic);
        groups
    }
}
