//! What this process has used so far. It is known on Linux only.

use std::fs;

/// The clock ticks in a second, in what Linux tells programs.
const TICKS: f64 = 100.0;

/// The most memory that was resident at once.
pub(crate) fn peak_mebibytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// Starts the peak afresh. Where that fails, it stays that of the whole process.
pub(crate) fn reset_peak() {
    let _ = fs::write("/proc/self/clear_refs", "5");
}

/// The processor time of all threads.
pub(crate) fn processor_seconds() -> Option<f64> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = stat.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
    user_and_system
        .map(|ticks| Some(ticks.parse::<f64>().ok()? / TICKS))
        .sum()
}
