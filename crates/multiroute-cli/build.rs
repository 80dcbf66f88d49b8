//! On Linux, links the C++ library that HiGHS needs into the command. Loading it takes a quarter of the
//! time to start. Where there is no static library, the shared one serves as usual.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

const LIBRARY: &str = "libstdc++.a";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = env::var("TARGET").unwrap_or_default();
    if target.ends_with("-linux-gnu")
        && env::var("HOST").is_ok_and(|host| host == target)
        && let Some(folder) = folder_with_library()
    {
        // The linker looks here first, and finds no shared library to prefer.
        println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    }
}

/// A folder that holds only the static library of the compiler that builds HiGHS.
fn folder_with_library() -> Option<PathBuf> {
    println!("cargo::rerun-if-env-changed=CXX");
    let mut compiler = Command::new(env::var_os("CXX").unwrap_or("c++".into()));
    let output = compiler.arg(format!("-print-file-name={LIBRARY}")).output();
    let path = String::from_utf8(output.ok()?.stdout).ok()?;
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    std::fs::copy(Path::new(path.trim()), folder.join(LIBRARY)).ok()?;
    Some(folder)
}
