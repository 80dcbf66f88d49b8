//! The live line on a terminal: stage, best value, bound and gap. The log gets each new stage.

use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use multiroute::graph::Progress;
use multiroute_request::view;

use crate::terminal;

const TICK: Duration = Duration::from_millis(100);

static LINE: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);
static STAGE: Mutex<&str> = Mutex::new("");

/// Shows the line until it is dropped.
pub struct Shown(());

/// Starts the line, unless the run is quiet or standard error is not a terminal.
pub fn show(quiet: bool) -> Option<Shown> {
    if quiet || ProgressDrawTarget::stderr().is_hidden() {
        return None;
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}");
    LINE.set_style(style.expect("the template is valid"));
    LINE.set_message("counting routes");
    LINE.set_draw_target(terminal::draw_target());
    LINE.enable_steady_tick(TICK);
    Some(Shown(()))
}

impl Drop for Shown {
    fn drop(&mut self) {
        clear();
    }
}

/// Takes the line off the screen for good.
pub fn clear() {
    LINE.finish_and_clear();
}

pub fn update(progress: &Progress) {
    let message = view::stage(progress.stage, progress.value, progress.bound);
    let mut stage = STAGE.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::replace(&mut *stage, progress.stage) != progress.stage {
        tracing::info!(parent: None, "{message}");
    }
    LINE.set_message(message);
}

/// Hides the line while something else writes to the terminal.
pub fn suspend<T>(write: impl FnOnce() -> T) -> T {
    LINE.suspend(write)
}
