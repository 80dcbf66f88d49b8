//! Standard output and standard error. Nothing here panics when either is closed.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use tracing::Level;
use tracing_subscriber::fmt::time::Uptime;

use crate::failure::Failure;
use crate::progress;

static QUIET: AtomicBool = AtomicBool::new(false);

/// Sets how much goes to standard error.
pub fn start(quiet: bool, verbose: u8) {
    QUIET.store(quiet, Ordering::Relaxed);
    let level = match verbose {
        _ if quiet => Level::ERROR,
        0 => Level::WARN,
        1 => Level::INFO,
        2 => Level::DEBUG,
        _ => Level::TRACE,
    };
    // A process that runs a second command keeps the log of the first.
    let _ = tracing_subscriber::fmt()
        .with_max_level(level)
        .with_timer(Uptime::default())
        .with_target(false)
        .with_writer(|| Log)
        .try_init();
}

pub fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// Writes to standard output. A reader that has left is not a failure.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_ref())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Usage(format!(
            "standard output cannot be written: {error}"
        ))),
        _ => Ok(()),
    }
}

/// Says something on standard error, unless the run is quiet.
pub fn note(text: impl Display) {
    if !is_quiet() {
        to_stderr(format!("note: {text}\n").as_bytes());
    }
}

/// Says something on standard error that even a quiet run must not hide.
pub fn warning(text: impl Display) {
    to_stderr(format!("warning: {text}\n").as_bytes());
}

pub fn error(text: impl Display) {
    to_stderr(format!("error: {text}\n").as_bytes());
}

/// A path that is safe to print on one line of a terminal.
pub fn shown(path: &Path) -> String {
    if is_standard_stream(path) {
        return "standard input".to_owned();
    }
    let spelled = |character: char| match character {
        _ if character.is_control() => character.escape_default().to_string(),
        _ => character.to_string(),
    };
    path.to_string_lossy().chars().map(spelled).collect()
}

/// The last part of a path, as the name of the network in it.
pub fn title(path: &Path) -> String {
    shown(path.file_name().map_or(path, Path::new))
}

/// Whether the path is `-`.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn to_stderr(bytes: &[u8]) {
    // There is nowhere left to report that standard error failed.
    let _ = progress::suspend(|| io::stderr().write_all(bytes));
}

/// Takes each log line to standard error, above the progress line.
struct Log;

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        to_stderr(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
