//! Files that earlier releases wrote, one folder for each format version. They are never rewritten.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::desk::Desk;

#[test]
fn every_saved_file_still_opens_whole() {
    let desk = Desk::new();
    let versions = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved")).unwrap();
    let files = versions.flat_map(|version| fs::read_dir(version.unwrap().path()).unwrap());
    let mut results = 0;
    for path in files.map(|file| file.unwrap().path()) {
        let text = fs::read_to_string(&path).unwrap();
        desk.write("saved.json", &text);
        let saved: Value = serde_json::from_str(&text).unwrap();
        let read: Value = serde_json::from_str(&desk.run("convert saved.json").stdout).unwrap();
        let instance = saved.get("instance").unwrap_or(&saved);
        for part in ["nodes", "edges", "pairs"] {
            assert_eq!(read[part], instance[part], "{}", path.display());
        }
        if saved.get("instance").is_some() {
            for command in ["verify saved.json", "report saved.json -o saved.html"] {
                let run = desk.run(command);
                assert_eq!(run.code, 0, "{}: {}", path.display(), run.stderr);
            }
            results += 1;
        }
    }
    assert!(results >= 34, "only {results} saved results were found");
}
