//! The files of one network, and what has been read from them.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use multiroute_io::{Network, ReadOptions};
use multiroute_request::{Change, Files, Question, Request};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::failure::{Failure, as_keyword, detached};
use crate::job::{Job, lock};
use crate::keywords::{self, Words};

/// How many readings are kept: one each for routes, flows, upgrades and unsplit demands.
const KEPT: usize = 4;

/// A network before its pairs are chosen, and how it was read.
type Reading = (ReadOptions, Arc<Network>);

/// The paths and the content of files.
type Contents<'py> = Vec<(OsString, Bound<'py, PyBytes>)>;

/// The path under which a reader holds a text that is on no disk.
#[pyfunction]
pub fn in_memory(name: &str) -> OsString {
    Files::in_memory(name).into()
}

/// Holds the files of a network, and its latest readings.
#[pyclass(frozen, module = "pymultiroute._native")]
pub struct Reader {
    files: Files,
    /// `None` if it serves one call only.
    readings: Option<Mutex<Vec<Reading>>>,
}

#[pymethods]
impl Reader {
    #[new]
    fn new(contents: Contents<'_>, lasts: bool) -> Self {
        Self {
            files: Files::holding(held(&contents)),
            readings: lasts.then(Mutex::default),
        }
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> (Contents<'py>, bool) {
        let files = self.files.held().into_iter();
        let contents = files.map(|(path, bytes)| (path.into(), PyBytes::new(py, &bytes)));
        (contents.collect(), self.readings.is_some())
    }

    /// Reads the network as this question needs it, and makes the `changes`, which are JSON.
    ///
    /// The files that a call brings, as `more` or by their paths, are not kept. Without `more`, those that
    /// are read are. If the call brings a file for the links, then it must read them `anew`.
    fn job(
        &self,
        py: Python<'_>,
        question: &str,
        words: Words,
        changes: &str,
        more: Option<Contents<'_>>,
        anew: bool,
    ) -> PyResult<Job> {
        let started = Instant::now();
        let files = match &more {
            Some(more) => Files::holding(self.files.held().into_iter().chain(held(more))),
            None => self.files.clone(),
        };
        detached(py, || {
            // A network is read at first as for the question that asks least of it.
            let is_asked = question != "network";
            let question = if is_asked { question } else { "routes" };
            let (request, threads) = keywords::request(question, &words, &files)?;
            let network = self.load(&request, &files, anew)?;
            let mut network = request.select(network, &files, as_keyword)?;
            Change::apply_all(&serde_json::from_str::<Vec<_>>(changes)?, &mut network)?;
            if is_asked && request.question != Question::Info {
                network.require_pairs()?;
            }
            Ok(Job::asking(request, network, threads, started))
        })
    }
}

impl Reader {
    fn load(&self, request: &Request, files: &Files, anew: bool) -> Result<Network, Failure> {
        let Some(readings) = self.readings.as_ref().filter(|_| !anew) else {
            return Ok(request.load(files)?);
        };
        let options = request.read_options();
        let known = lock(readings)
            .iter()
            .find(|(own, _)| *own == options)
            .map(|(_, network)| Arc::clone(network));
        if let Some(network) = known {
            return Ok(Network::clone(&network));
        }
        let network = request.load(files)?;
        let mut readings = lock(readings);
        readings.insert(0, (options, Arc::new(network.clone())));
        readings.truncate(KEPT);
        Ok(network)
    }
}

fn held(contents: &Contents<'_>) -> Vec<(PathBuf, Arc<[u8]>)> {
    let each = contents.iter();
    each.map(|(path, bytes)| (path.into(), bytes.as_bytes().into()))
        .collect()
}
