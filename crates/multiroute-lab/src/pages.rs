//! Keeps the generated parts of Markdown pages true.

use std::fs;

/// Asserts that each text stands in `page` between `<!-- begin NAME -->` and `<!-- end NAME -->`.
/// With `INSTA_UPDATE=always`, which also renews the snapshots, it writes the text there instead.
pub(crate) fn assert_sections(page: &str, sections: &[(&str, String)]) {
    let path = crate::workspace().join(page);
    let old = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let mut new = old.clone();
    for (name, text) in sections {
        let [begin, end] = ["begin", "end"].map(|edge| format!("<!-- {edge} {name} -->\n"));
        let find = |marker| {
            new.find(marker)
                .unwrap_or_else(|| panic!("{page} lacks {marker}"))
        };
        new.replace_range(
            find(&begin) + begin.len()..find(&end),
            &format!("\n{text}\n"),
        );
    }
    if new != old {
        let update = std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always");
        assert!(
            update,
            "{page} is out of date; run this test with INSTA_UPDATE=always"
        );
        fs::write(path, new).unwrap();
    }
}
