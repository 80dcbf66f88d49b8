//! Ctrl-C: the first asks for the best answer so far, and the second ends the program.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::{console, progress};

pub const EXIT_CODE: u8 = 130;

/// Signals this close together are one request: `timeout` signals a process and then its group.
const ECHO: Duration = Duration::from_millis(150);

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Catches Ctrl-C from now on, and returns the flag that it sets.
pub fn catch() -> Arc<AtomicBool> {
    let mut first: Option<Instant> = None;
    let handler = move || match first {
        None => {
            REQUESTED.store(true, Ordering::Relaxed);
            console::note("stopping with the best answer so far; press Ctrl-C again to quit now");
            first = Some(Instant::now());
        }
        Some(first) if first.elapsed() < ECHO => {}
        Some(_) => {
            progress::clear();
            std::process::exit(EXIT_CODE.into());
        }
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        console::warning(format!("Ctrl-C will not keep the answer so far: {error}"));
    }
    Arc::clone(&REQUESTED)
}

pub fn happened() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
