//! A command that runs on a thread of its own.
//!
//! That thread never touches Python. The caller waits in short steps, and between them Python runs
//! its signal handlers and shows the progress.

use std::ffi::OsString;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use multiroute_cli::embed::{Call, Failure, Reply};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::exception;

const STEP: Duration = Duration::from_millis(100);

/// A command whose network is read.
#[pyclass(frozen, module = "pymultiroute._native")]
pub struct Job {
    /// The reader's guesses that change routes or capacities.
    #[pyo3(get)]
    warnings: Vec<String>,
    /// The position of the link that each row, edge or arc of the input became, if any.
    #[pyo3(get)]
    listed: Vec<Option<usize>>,
    call: Mutex<Option<Call>>,
    cancel: Arc<AtomicBool>,
    news: Arc<News>,
}

#[derive(Default)]
struct News {
    progress: Mutex<String>,
    reply: Mutex<Option<Result<Reply, Failure>>>,
    replied: Condvar,
}

#[pymethods]
impl Job {
    #[new]
    fn new(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<Self> {
        let call = py.detach(|| Call::read(arguments));
        let call = call.map_err(|failure| exception(&failure))?;
        Ok(Self {
            warnings: call.warnings().to_vec(),
            listed: call.listed(),
            call: Mutex::new(Some(call)),
            cancel: Arc::default(),
            news: Arc::default(),
        })
    }

    /// Starts the command, whose summary calls the network `title`.
    fn start(&self, title: String) -> PyResult<()> {
        let call = lock(&self.call).take();
        let call = call.ok_or_else(|| PyRuntimeError::new_err("the job has been started"))?;
        let (cancel, news) = (Arc::clone(&self.cancel), Arc::clone(&self.news));
        thread::Builder::new().spawn(move || {
            let watched = Arc::clone(&news);
            let reply = call.run(&title, cancel, move |line| *lock(&watched.progress) = line);
            *lock(&news.reply) = Some(reply);
            news.replied.notify_all();
        })?;
        Ok(())
    }

    /// Waits a moment, and returns the document and the summary if the command has ended.
    fn wait(&self, py: Python<'_>) -> PyResult<Option<(String, String)>> {
        py.detach(|| {
            let News { reply, replied, .. } = &*self.news;
            let waited = replied.wait_timeout_while(lock(reply), STEP, |reply| reply.is_none());
            // The reply stays, since a signal may keep it from reaching the caller.
            match &*waited.unwrap_or_else(PoisonError::into_inner).0 {
                None => Ok(None),
                Some(Ok(reply)) => Ok(Some((reply.document.clone(), reply.summary.clone()))),
                Some(Err(failure)) => Err(exception(failure)),
            }
        })
    }

    /// The stage, with the best value and bound so far.
    fn progress(&self) -> String {
        lock(&self.news.progress).clone()
    }

    /// Asks the command to end with the best answer so far.
    fn stop(&self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
