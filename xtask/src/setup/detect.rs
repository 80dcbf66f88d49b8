//! Looks for tools where the build will look for them.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::Need;

const BROWSERS: [&str; 7] = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
];

/// Where bindgen looks for libclang, each with the levels of folders below it that count too.
const LIBRARY_FOLDERS: [(&str, usize); 7] = [
    ("/usr/lib", 2),
    ("/usr/lib64", 2),
    ("/usr/local", 3),
    ("/usr/local/opt/llvm/lib", 0),
    ("/Library/Developer/CommandLineTools/usr/lib", 0),
    ("/Applications/Xcode.app/Contents/Developer/Toolchains", 3),
    (r"C:\Program Files\LLVM", 1),
];

pub(super) fn missing_build_tools() -> Vec<Need> {
    // Visual Studio brings its own compiler and build tool, and keeps both off the path.
    let is_msvc = cfg!(target_env = "msvc");
    let is_set = |variable| env::var_os(variable).is_some_and(|value| !value.is_empty());
    let has = |program| on_path(program).is_some();
    let has_make = is_set("CMAKE_GENERATOR") || has("make") || has("gmake");
    [
        (Need::Cmake, is_set("CMAKE") || has("cmake")),
        (Need::Make, is_msvc || has_make),
        (Need::Compiler, is_msvc || is_set("CXX") || has("c++")),
        (Need::Libclang, has_libclang()),
    ]
    .into_iter()
    .filter_map(|(need, found)| (!found).then_some(need))
    .collect()
}

/// The first browser that starts. Ubuntu's package can be a stub that only asks for a snap.
pub(super) fn browser() -> Option<PathBuf> {
    let mut found = BROWSERS.into_iter().filter_map(on_path);
    found.find(|browser| starts(browser))
}

/// The first fit Python, also where an unfit one of the same name comes before it on the path.
pub(super) fn python() -> Option<PathBuf> {
    let mut found = ["python3", "python"].into_iter().flat_map(all_on_path);
    found.find(|python| is_fit_python(python))
}

/// Debian's Python lacks `ensurepip` until `python3-venv` is installed.
pub(super) fn is_fit_python(program: &Path) -> bool {
    let probe = "import ensurepip, sys, venv; sys.exit(sys.version_info < (3, 10))";
    output(Command::new(program).args(["-c", probe])).is_some()
}

pub(super) fn starts(program: &Path) -> bool {
    // On Windows a browser opens a window when asked for its version.
    if cfg!(windows) {
        return program.is_file();
    }
    output(Command::new(program).arg("--version")).is_some()
}

/// The program of this name on the path. An absolute name stands for itself.
pub(super) fn on_path(program: &str) -> Option<PathBuf> {
    all_on_path(program).next()
}

fn all_on_path(program: &str) -> impl Iterator<Item = PathBuf> {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    let folders = path_list("PATH").into_iter();
    folders
        .map(move |folder| folder.join(&file))
        .filter(|path| path.is_file())
}

/// What a command prints, if it succeeds.
pub(super) fn output(command: &mut Command) -> Option<String> {
    let output = command.stdin(Stdio::null()).output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    output.status.success().then(|| text.trim().to_owned())
}

fn path_list(variable: &str) -> Vec<PathBuf> {
    let value = env::var_os(variable);
    value.iter().flat_map(env::split_paths).collect()
}

fn has_libclang() -> bool {
    if let Some(chosen) = env::var_os("LIBCLANG_PATH") {
        return holds_libclang(Path::new(&chosen), 1);
    }
    let config = env::var_os("LLVM_CONFIG_PATH").unwrap_or_else(|| "llvm-config".into());
    let prefix = output(Command::new(config).arg("--prefix"));
    let prefix = prefix.map(|prefix| (PathBuf::from(prefix), 1));
    let listed = ["LD_LIBRARY_PATH", "LIBRARY_PATH"].map(path_list).concat();
    let usual = LIBRARY_FOLDERS.map(|(folder, levels)| (PathBuf::from(folder), levels));
    let listed = listed.into_iter().map(|folder| (folder, 0));
    let mut folders = prefix.into_iter().chain(listed).chain(usual);
    folders.any(|(folder, levels)| holds_libclang(&folder, levels + 1))
}

/// Whether the path is libclang, or a folder with it at most `depth` steps inside.
fn holds_libclang(path: &Path, depth: usize) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if is_libclang(&name) && path.is_file() {
        return true;
    }
    let entries = (depth > 0).then(|| fs::read_dir(path).ok()).flatten();
    let mut entries = entries.into_iter().flatten().flatten();
    entries.any(|entry| holds_libclang(&entry.path(), depth - 1))
}

fn is_libclang(name: &str) -> bool {
    let Some(rest) = name.strip_prefix("libclang") else {
        return false;
    };
    let rest = rest.trim_start_matches(|c: char| c == '-' || c == '.' || c.is_ascii_digit());
    matches!(rest, "so" | "dylib" | "dll") || rest.starts_with("so.")
}

#[cfg(test)]
mod tests {
    use super::is_libclang;

    #[test]
    fn only_the_shared_c_library_counts() {
        for name in ["libclang.so", "libclang-14.so.1", "libclang.dylib"] {
            assert!(is_libclang(name), "{name}");
        }
        for name in ["libclang-cpp.so.14", "libclang.a", "libclang_rt.asan.so"] {
            assert!(!is_libclang(name), "{name}");
        }
    }
}
