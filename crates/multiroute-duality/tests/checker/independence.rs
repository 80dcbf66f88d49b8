//! The checker must not come to rely on what it checks.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

const CRATE: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn no_solver_is_among_the_dependencies() {
    let tree = Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--edges=normal,build", "--prefix=none"])
        .current_dir(CRATE)
        .output()
        .unwrap();
    assert!(
        tree.status.success(),
        "{}",
        String::from_utf8_lossy(&tree.stderr)
    );
    let tree = String::from_utf8(tree.stdout).unwrap();
    let names = tree.lines().filter_map(|line| line.split(' ').next());
    let watched = names.filter(|name| name.starts_with("multiroute") || name.contains("highs"));
    assert_eq!(
        watched.collect::<BTreeSet<_>>(),
        ["multiroute-duality", "multiroute-graph"].into()
    );
}

#[test]
fn only_data_types_come_from_the_graph_crate() {
    const SHARED_WITH_THE_SOLVER: [&str; 17] = [
        "FlowSearch",
        "Oracle",
        "RouteCounter",
        "route_counts",
        "ExactSum",
        "Status::of",
        "max_flow",
        "max_route_flow",
        "Cut::new",
        "Divisor::of",
        ".graph()",
        ".view()",
        "View",
        "route_groups",
        "rule_beyond_paper",
        ".rules()",
        "is_directed",
    ];
    for path in sources(&Path::new(CRATE).join("src")) {
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]").next().unwrap();
        for name in SHARED_WITH_THE_SOLVER {
            assert!(!code.contains(name), "{} uses {name}", path.display());
        }
    }
}

fn sources(folder: &Path) -> Vec<std::path::PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}
