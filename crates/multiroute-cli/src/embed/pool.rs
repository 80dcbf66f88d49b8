//! The threads of one call.

use rayon::ThreadPoolBuilder;

use crate::failure::{Failure, without_panic};

/// The work must find as much stack as on the command's main thread.
const STACK_BYTES: usize = 8 << 20;

/// Does the work on a new pool of so many threads, or of one for each core.
pub fn on_pool<T: Send>(
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    let pool = ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(STACK_BYTES)
        .build();
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let pool = pool.map_err(|error| Failure::threads(threads.unwrap_or_else(cores), error))?;
    without_panic(|| pool.install(work))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_call_has_its_own_threads_and_keeps_its_panic() {
        for threads in [3, 1] {
            let found = on_pool(Some(threads), || Ok(rayon::current_num_threads()));
            assert_eq!(found.unwrap(), threads);
        }
        let failure = on_pool::<()>(None, || panic!("a bug")).unwrap_err();
        assert!(matches!(failure, Failure::Internal(_)));
    }
}
