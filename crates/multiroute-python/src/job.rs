//! A question that runs on a thread of its own, unless it is sure to be brief.
//!
//! That thread never touches Python. The caller waits in short steps, and between them Python runs
//! its signal handlers and shows the progress.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{mem, thread};

use multiroute::{Control, Instance};
use multiroute_io::{Network, ResultFile};
use multiroute_request::{Question, Request, judge, view};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::answer::Answer;
use crate::failure::{Failure, as_keyword, detached};
use crate::pool::{alone, on_pool};

const STEP: Duration = Duration::from_millis(100);

/// The most nodes and links that the searches of a brief question visit in all. It is a judgement: they
/// end well within a [`STEP`], so neither Ctrl-C nor the progress has to wait.
const BRIEF: usize = 200_000;

/// Takes what to call the network, and what adds Ctrl-C and the progress to a control.
type Work = Box<dyn FnOnce(&str, &dyn Fn(Control) -> Control) -> Result<Reply, Failure> + Send>;

#[derive(Clone)]
enum Reply {
    Answer(Answer),
    /// The JSON and the summary of an inventory or a verdict.
    Document(String, String),
}

/// A question whose network is read, or a check.
#[pyclass(frozen, module = "pymultiroute._native")]
#[derive(Default)]
pub struct Job {
    /// The reader's guesses that change routes or capacities.
    #[pyo3(get)]
    warnings: Vec<String>,
    /// How many rows, edges or arcs the input lists.
    #[pyo3(get)]
    listed: usize,
    /// How many nodes, links and pairs the network has.
    #[pyo3(get)]
    size: (usize, usize, usize),
    work: Mutex<Option<Work>>,
    threads: Option<usize>,
    is_brief: bool,
    cancel: Arc<AtomicBool>,
    news: Arc<News>,
}

#[derive(Default)]
struct News {
    progress: Mutex<String>,
    reply: Mutex<Option<Result<Reply, Failure>>>,
    replied: Condvar,
}

impl Job {
    /// The time limit counts from `started`.
    pub fn asking(
        request: Request,
        mut network: Network,
        threads: Option<usize>,
        started: Instant,
    ) -> Self {
        let instance = &network.instance;
        Self {
            warnings: network.warnings.clone(),
            listed: network.listed.len(),
            size: (
                instance.nodes().len(),
                instance.edges().len(),
                instance.pairs().len(),
            ),
            threads,
            is_brief: is_brief(&request, instance),
            work: Mutex::new(Some(Box::new(move |title, watched| {
                let control = watched(request.control(started));
                if request.question == Question::Info {
                    let info = request.inventory(&network, || control)?;
                    let summary = view::info(title, &network, &info, as_keyword);
                    return Ok(Reply::Document(
                        serde_json::to_string_pretty(&info)? + "\n",
                        summary,
                    ));
                }
                let listed = mem::take(&mut network.listed);
                let result = request.answer(network, control)?;
                Ok(Reply::Answer(Answer::of(result, &listed)))
            }))),
            ..Self::default()
        }
    }
}

/// Plain routes take one search for each route. No other question has so simple a bound.
fn is_brief(request: &Request, instance: &Instance) -> bool {
    let routes = instance
        .pairs()
        .iter()
        .map(|pair| pair.routes_or(request.routes));
    let size = instance.nodes().len() + instance.edges().len();
    request.question == Question::Routes
        && !request.fallback
        && size.saturating_mul(routes.sum()) <= BRIEF
        && instance.rule_beyond_view().is_none()
}

#[pymethods]
impl Job {
    /// The job of a command line, for tests that need no more.
    #[new]
    fn new(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<Self> {
        detached(py, || {
            let request = multiroute_cli::request(arguments).map_err(Failure::Usage)?;
            let network = request.read(as_keyword)?;
            Ok(Self::asking(request, network, None, Instant::now()))
        })
    }

    /// Starts the work, whose summary calls the network `title`.
    fn start(&self, py: Python<'_>, title: String) -> PyResult<()> {
        let work = lock(&self.work).take();
        let work = work.ok_or_else(|| PyRuntimeError::new_err("the job has been started"))?;
        if self.is_brief {
            let reply = py.detach(|| alone(move || work(&title, &|control| control)));
            *lock(&self.news.reply) = Some(reply);
            return Ok(());
        }
        let (cancel, news) = (Arc::clone(&self.cancel), Arc::clone(&self.news));
        let threads = self.threads;
        thread::Builder::new().spawn(move || {
            let watched = |control: Control| {
                let news = Arc::clone(&news);
                (control.with_cancel(Arc::clone(&cancel))).with_progress(move |now| {
                    *lock(&news.progress) = view::stage(now.stage, now.value, now.bound);
                })
            };
            let reply = on_pool(threads, || work(&title, &watched));
            *lock(&news.reply) = Some(reply);
            news.replied.notify_all();
        })?;
        Ok(())
    }

    /// Waits a moment. If the work has ended, returns its answer alone, or its document and its summary.
    fn wait<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        let reply = py.detach(|| {
            let News { reply, replied, .. } = &*self.news;
            let waited = replied.wait_timeout_while(lock(reply), STEP, |reply| reply.is_none());
            // The reply stays, since a signal may keep it from reaching the caller.
            waited.unwrap_or_else(PoisonError::into_inner).0.clone()
        });
        let as_tuple = |reply| match reply {
            Reply::Answer(answer) => PyTuple::new(py, [answer]),
            Reply::Document(document, summary) => PyTuple::new(py, [document, summary]),
        };
        reply.transpose()?.map(as_tuple).transpose()
    }

    /// The stage, with the best value and bound so far.
    fn progress(&self) -> String {
        lock(&self.news.progress).clone()
    }

    /// Asks the work to end with the best answer so far.
    fn stop(&self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}

/// The job that checks an answer, the bytes of a document, or the file at a path. It is called `name`.
#[pyfunction]
pub fn verify(result: &Bound<'_, PyAny>, name: String, certified: bool) -> PyResult<Job> {
    type Read = Box<dyn FnOnce(&str) -> Result<ResultFile, multiroute_io::Error> + Send>;
    let read: Read = if let Ok(answer) = result.cast::<Answer>() {
        let answer = answer.get().clone();
        Box::new(move |_| Ok(answer.result().clone()))
    } else if let Ok(bytes) = result.extract::<&[u8]>() {
        let bytes = bytes.to_vec();
        Box::new(move |name| ResultFile::from_json(bytes, name))
    } else {
        let path: PathBuf = result.extract()?;
        Box::new(move |_| ResultFile::read_path(path))
    };
    let work: Work = Box::new(move |_, _| {
        let (verdict, said) = judge(read(&name), &name, certified, as_keyword)?;
        let document = serde_json::to_string_pretty(&verdict)? + "\n";
        Ok(Reply::Document(
            document,
            said.unwrap_or_else(|refusal| refusal),
        ))
    });
    Ok(Job {
        work: Mutex::new(Some(work)),
        ..Job::default()
    })
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
