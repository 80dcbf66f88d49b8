//! Lets a plain `cargo build --workspace` link the module on macOS, as maturin's build does.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    pyo3_build_config::add_extension_module_link_args();
}
