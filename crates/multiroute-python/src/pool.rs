//! The threads of one call. None outlives it, so calls can overlap, ask for different numbers of them,
//! and follow a fork.

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::failure::{Failure, without_panic};

/// The work must find as much stack as on the command's main thread.
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    /// A pool whose one worker is this very thread.
    static ALONE: Option<ThreadPool> =
        ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
}

/// Does the work on a new pool of so many threads, or of one for each core.
pub fn on_pool<T: Send>(
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    let pool = ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(STACK_BYTES)
        .build();
    let pool = pool.map_err(|error| {
        let help = "ask for fewer with threads=";
        Failure::Usage(format!("cannot start the threads: {error}\nhelp: {help}"))
    })?;
    without_panic(|| pool.install(work))
}

/// Does the work on this thread, and starts no other.
pub fn alone<T: Send>(work: impl FnOnce() -> Result<T, Failure> + Send) -> Result<T, Failure> {
    ALONE.with(|pool| match pool {
        Some(pool) => without_panic(|| pool.install(work)),
        None => on_pool(Some(1), work),
    })
}
