//! A folder of public networks with values that were computed independently.
//!
//! The folder holds the networks under `data/`, and tables under `reference/` whose paths are
//! relative to `data/`. An empty `pairs` cell stands for the network's own demands.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use multiroute::Instance;
use multiroute_request::Request;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::request;

/// A row of `networks.csv`: what a file holds when read with the default options.
#[derive(Clone, Debug, Deserialize)]
pub struct NetworkRow {
    /// The network file.
    pub file: String,
    /// The number of edges.
    pub edges: usize,
    /// The number of pairs.
    pub pairs: usize,
    /// The sum of the capacities.
    pub total_capacity: f64,
    /// The sum of the demands.
    pub total_demand: f64,
}

/// A row of `optima.csv`: the optima of one instance at one number of routes.
#[derive(Clone, Debug, Deserialize)]
pub struct OptimaRow {
    /// The network file.
    pub network: String,
    /// The file of pairs, if they are not the network's own.
    pub pairs: Option<String>,
    /// The number of routes.
    pub routes: usize,
    /// How many pairs have that many routes.
    pub connected_pairs: usize,
    /// The optimum of program (1).
    pub lp1: f64,
    /// The maximum flow.
    pub flow: f64,
    /// The concurrent flow of the connected pairs, if there are any.
    pub concurrent: Option<f64>,
    /// The cheapest cut that is known.
    pub best_cut: f64,
    /// Whether that cut is proven optimal.
    #[serde(deserialize_with = "yes")]
    pub cut_is_optimal: bool,
}

/// A row of `large.csv`: an interval around the optimum of program (1) on a large instance.
#[derive(Clone, Debug, Deserialize)]
pub struct LargeRow {
    /// The network file.
    pub network: String,
    /// The file of pairs, if they are not the network's own.
    pub pairs: Option<String>,
    /// The number of routes.
    pub routes: usize,
    /// The lower end.
    pub lp1_at_least: f64,
    /// The upper end.
    pub lp1_at_most: f64,
}

/// A folder that holds `data/` and `reference/`.
#[derive(Clone, Debug)]
pub struct ReferenceFolder(PathBuf);

impl ReferenceFolder {
    /// The folder at `path`, or an error if it lacks either part.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        for part in ["data", "reference"] {
            let found = path.join(part).is_dir();
            ensure!(found, "{} holds no folder {part}/", path.display());
        }
        Ok(Self(path.to_owned()))
    }

    /// The rows of `networks.csv`.
    pub fn networks(&self) -> Result<Vec<NetworkRow>> {
        self.rows("networks.csv")
    }

    /// The rows of `optima.csv`.
    pub fn optima(&self) -> Result<Vec<OptimaRow>> {
        self.rows("optima.csv")
    }

    /// The rows of `large.csv`.
    pub fn large(&self) -> Result<Vec<LargeRow>> {
        self.rows("large.csv")
    }

    /// The path of a file that a row names.
    pub fn file(&self, name: &str) -> PathBuf {
        self.0.join("data").join(name)
    }

    /// Reads the instance that a row names, with the default options.
    pub fn instance(&self, network: &str, pairs: Option<&str>) -> Result<Instance> {
        let flags = pairs.map(|pairs| format!("--pairs={pairs}"));
        Ok(request::read("info", &self.file(network), flags, &self.file(""))?.1)
    }

    /// What a command would ask with the flags of a row, and the instance that it would read.
    pub(crate) fn request(
        &self,
        command: &str,
        network: &str,
        flags: &str,
    ) -> Result<(Request, Instance)> {
        let flags = flags.split_whitespace();
        request::read(command, &self.file(network), flags, &self.file(""))
    }

    /// The rows of a table that the folder need not have.
    pub(crate) fn optional_rows<Row: DeserializeOwned>(&self, table: &str) -> Result<Vec<Row>> {
        match self.0.join("reference").join(table).exists() {
            true => self.rows(table),
            false => Ok(Vec::new()),
        }
    }

    /// All rows of a table. One that is malformed, or a table without any, is an error.
    pub(crate) fn rows<Row: DeserializeOwned>(&self, table: &str) -> Result<Vec<Row>> {
        let path = self.0.join("reference").join(table);
        let rows: Vec<Row> = csv::Reader::from_path(&path)
            .and_then(|reader| reader.into_deserialize().collect())
            .with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(!rows.is_empty(), "{} has no rows", path.display());
        Ok(rows)
    }
}

/// A short name for a row's instance: that of its file of pairs, or else of its network.
pub fn short_name(network: &str, pairs: Option<&str>) -> String {
    let stem = Path::new(pairs.unwrap_or(network)).file_stem();
    let stem = stem.unwrap_or_default().to_string_lossy();
    stem.trim_end_matches("_net").to_owned()
}

fn yes<'de, D: serde::Deserializer<'de>>(cell: D) -> Result<bool, D::Error> {
    Ok(String::deserialize(cell)? == "yes")
}
