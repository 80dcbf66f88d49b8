//! Where the live line is drawn: standard error, less its last columns.
//!
//! indicatif pads the line to the full width. The `^C` that a terminal echoes would then move the
//! cursor down a row, and the line above it would never be cleared.

use std::io;

use console::Term;
use indicatif::{ProgressDrawTarget, TermLike};

/// Room for two echoes of `^C`, and for the cursor behind them.
const MARGIN: u16 = 5;
const DRAWS_PER_SECOND: u8 = 20;

pub fn draw_target() -> ProgressDrawTarget {
    with_margin(Term::buffered_stderr())
}

fn with_margin(terminal: Term) -> ProgressDrawTarget {
    ProgressDrawTarget::term_like_with_hz(Box::new(Narrowed(terminal)), DRAWS_PER_SECOND)
}

#[derive(Debug)]
struct Narrowed(Term);

impl TermLike for Narrowed {
    fn width(&self) -> u16 {
        self.0.width().saturating_sub(MARGIN).max(1)
    }

    fn height(&self) -> u16 {
        self.0.height()
    }

    fn move_cursor_up(&self, steps: usize) -> io::Result<()> {
        self.0.move_cursor_up(steps)
    }

    fn move_cursor_down(&self, steps: usize) -> io::Result<()> {
        self.0.move_cursor_down(steps)
    }

    fn move_cursor_right(&self, steps: usize) -> io::Result<()> {
        self.0.move_cursor_right(steps)
    }

    fn move_cursor_left(&self, steps: usize) -> io::Result<()> {
        self.0.move_cursor_left(steps)
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.0.write_line(text)
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        self.0.write_str(text)
    }

    fn clear_line(&self) -> io::Result<()> {
        self.0.clear_line()
    }

    fn flush(&self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use indicatif::{ProgressBar, ProgressStyle};

    use super::*;

    #[test]
    fn the_echo_of_ctrl_c_fits_behind_a_long_line() {
        let screen = tempfile::NamedTempFile::new().unwrap();
        let terminal = Term::read_write_pair(screen.reopen().unwrap(), screen.reopen().unwrap());
        let width = usize::from(terminal.width());
        let line = ProgressBar::with_draw_target(None, with_margin(terminal));
        line.set_style(ProgressStyle::with_template("{wide_msg}").unwrap());
        line.set_message("x".repeat(2 * width));

        let drawn = std::fs::read_to_string(screen.path()).unwrap();
        assert!(drawn.starts_with('x'), "{drawn:?}");
        assert!(drawn.len() + "^C^C".len() < width, "{drawn:?}");
    }
}
