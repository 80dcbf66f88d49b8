//! What is written reads back, and files are written whole or not at all.

use std::fs;

use multiroute_graph::{Instance, Name};
use multiroute_io::{Network, OutputFormat, ReadOptions, read_path, write_file, write_instance};

use crate::{SAMPLES, edges, read, sample_path};

const AWKWARD: &[&str] = &[
    "=1+1",
    "'=1+1",
    "+x",
    "@a",
    "-",
    "'",
    "'quoted'",
    "a,b",
    "a;b",
    "\"",
    "two\nlines",
    "tab\there",
    "#1",
    "%",
    "007",
    "7",
    "-7",
    "NA",
    "source",
    "target",
    "<b>&amp;]]>",
    "Łódź",
    "{}",
];

/// A path through nodes with these names, with each edge listed in both directions.
fn awkward(names: &[&str]) -> Instance {
    let mut instance = Instance::new();
    let mut last = instance.add_node(Name::integer(-3));
    let capacities = [
        0.0,
        0.1,
        1.125,
        0.999_999_999_999_999_9,
        4.5e10,
        1e-100,
        1e100,
    ];
    for (&name, &capacity) in names.iter().zip(capacities.iter().cycle()) {
        let node = instance.add_node(name);
        let edge = instance.add_edge(last, node, capacity).unwrap();
        instance.set_edge_name(edge, name).unwrap();
        instance.add_edge(node, last, 1.0).unwrap();
        instance.set_label(node, format!(" {name}\r")).unwrap();
        instance.set_position(node, [-capacity, 1e300]).unwrap();
        instance.add_pair(last, node, capacity).unwrap();
        instance.add_pair(node, last, 2.0).unwrap();
        last = node;
    }
    instance
}

#[test]
fn json_and_graphml_read_back_unchanged() {
    let mut looped = awkward(&["", " padded ", "\r"]);
    let node = looped.add_node("alone");
    looped.add_edge(node, node, 2.0).unwrap();
    let samples = SAMPLES.map(|(name, _)| {
        read_path(sample_path(name), &ReadOptions::new())
            .unwrap()
            .instance
    });
    for instance in samples
        .into_iter()
        .chain([awkward(AWKWARD), looped, Instance::new()])
    {
        for format in [OutputFormat::Json, OutputFormat::Graphml] {
            let back = read(format.render(&instance).unwrap().text);
            assert_eq!((&back.instance, back.notes), (&instance, Vec::new()));
        }
    }
}

#[test]
fn csv_reads_back_with_the_same_edges() {
    let network = Network::from(awkward(AWKWARD));
    let written = OutputFormat::Csv.render(&network.instance).unwrap();
    assert_eq!(edges(&read(&written.text)), edges(&network));
    assert!(written.text.contains("\n-3,'=1+1,0,'=1+1,Undirected\n"));
    assert!(written.notes[0].contains("left out 46 pairs, 23 labels, 23 positions"));
}

#[test]
fn names_cannot_make_a_list_pass_for_another_format() {
    for name in [
        "<END OF METADATA>",
        "x\n<NUMBER OF NODES> 1",
        "?SNDlib",
        "x graph [ y",
        "x\nu;v;cap\ny",
    ] {
        let mut instance = Instance::new();
        let ends = [name, "b"].map(|name| instance.add_node(name));
        instance.add_edge(ends[0], ends[1], 2.0).unwrap();
        assert_eq!(
            read(OutputFormat::Csv.render(&instance).unwrap().text).instance,
            instance
        );
    }
}

#[test]
fn a_name_that_would_change_is_refused() {
    for (format, name) in [
        (OutputFormat::Csv, " padded"),
        (OutputFormat::Csv, ""),
        (OutputFormat::Graphml, "\u{7}"),
    ] {
        let error = format.render(&awkward(&[name])).unwrap_err();
        assert!(error.message().contains("cannot hold the name"), "{error}");
    }
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.CSV");
    write_file(&path, "old").unwrap();
    assert!(write_instance(&path, &awkward(&[""])).is_err());
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(write_file(&path, "new").is_err());
    assert!(write_file(folder.path(), "new").is_err());
    assert!(write_file(folder.path().join("missing/net.csv"), "new").is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [plain, target, link] = ["plain", "target", "link"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&plain, "").unwrap();
    symlink("target", &link).unwrap();
    write_file(&link, "first").unwrap();
    assert_eq!(mode(&target), mode(&plain));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    write_file(&link, "second").unwrap();
    assert!(link.is_symlink());
    assert_eq!(
        (fs::read_to_string(&target).unwrap().as_str(), mode(&target)),
        ("second", 0o640)
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_descriptor_is_written_through() {
    use std::io::Read;
    use std::os::fd::AsRawFd;

    let mut file = tempfile::NamedTempFile::new().unwrap();
    write_file(format!("/dev/fd/{}", file.as_raw_fd()), "through").unwrap();
    let mut text = String::new();
    file.read_to_string(&mut text).unwrap();
    assert_eq!(text, "through");
}

#[cfg(unix)]
#[test]
fn the_owner_is_kept() {
    use std::os::unix::fs::{MetadataExt, chown};

    let file = tempfile::NamedTempFile::new().unwrap();
    // Without the right to give the file away, its owner is this user, who must keep it too.
    _ = chown(&file, Some(4321), Some(1234));
    let owner = || {
        fs::metadata(&file)
            .map(|found| (found.uid(), found.gid()))
            .unwrap()
    };
    let before = owner();
    write_file(&file, "new").unwrap();
    assert_eq!((owner(), fs::read(&file).unwrap()), (before, b"new".into()));
}
