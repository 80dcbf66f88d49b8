//! The commands as calls, for the Python package. Any release may change them.
//!
//! Nothing here prints, exits, catches a signal or lets a panic out. Each call has threads of its
//! own, so that calls can overlap, ask for different numbers of them, and follow a fork.

mod call;
mod flags;
mod views;

use rayon::ThreadPoolBuilder;

pub use crate::failure::Failure;
use crate::failure::without_panic;
pub use call::{Call, Reply};
pub use flags::{Flag, flags};
pub use multiroute_io::end_columns;
pub use multiroute_report::{Cell, Rows};
pub use views::Views;

/// The work must find as much stack as on the command's main thread.
const STACK_BYTES: usize = 8 << 20;

/// Does the work on a new pool of so many threads, or of one for each core.
fn on_pool<T: Send>(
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
