//! Text from the input stays text.

use multiroute_graph::{Duality, EdgeId, Inequality, Instance};
use multiroute_report::{Format, Report};
use quick_xml::events::Event;
use quick_xml::{Reader, escape::unescape};

use crate::examples::{PLAIN, cut, duality, flow, kite, page_data};

pub const AWKWARD: [&str; 5] = [
    "</script><b>",
    "A & \"B\"",
    "C:\\N\\",
    "<!--<script>{{ 1 }}&lt;",
    "nul\0 line\n \u{202e}\u{ffff}]]>",
];

/// How the awkward names are shown.
pub fn shown() -> [&'static str; 5] {
    let mut names = AWKWARD;
    names[4] = "nul\\u{0} line\\n \\u{202e}\\u{ffff}]]>";
    names
}

/// The kite's duality result, with these names in every place that takes text.
fn render_with(names: [&str; 5], format: Format) -> String {
    let mut instance: Instance = kite(names);
    for (edge, name) in names.into_iter().enumerate() {
        instance.set_edge_name(EdgeId::new(edge), name).unwrap();
    }
    let checks = names.map(|name| Inequality::new(name, 1.0, 2.0));
    let result = Duality::new(flow(), cut(), checks.to_vec());
    let report = Report::duality(&instance, &result);
    report
        .with_title(names.concat())
        .with_notes(names)
        .render(format)
        .unwrap()
}

#[test]
fn names_add_no_markup_to_any_format() {
    for format in [Format::Html, Format::Svg] {
        let [plain, awkward] = [PLAIN, AWKWARD].map(|names| render_with(names, format));
        assert_eq!(awkward.matches('<').count(), plain.matches('<').count());
        assert!(!awkward.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{ffff}'));
    }
    let [plain, awkward] = [PLAIN, AWKWARD].map(|names| render_with(names, Format::Dot));
    assert_eq!(outside_strings(&awkward), outside_strings(&plain));
}

#[test]
fn the_page_gets_the_names_intact() {
    let data = page_data(&Report::duality(&kite(AWKWARD), &duality()));
    assert_eq!(data["nodes"]["name"], serde_json::json!(shown()));
}

#[test]
fn an_xml_parser_reads_the_names_back() {
    let picture = render_with(AWKWARD, Format::Svg);
    let mut reader = Reader::from_str(&picture);
    let mut titles = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) if tag.name().as_ref() == b"title" => {
                let raw = reader.read_text(tag.name()).unwrap();
                titles.push(unescape(&raw).unwrap().into_owned());
            }
            Event::Eof => break,
            _ => {}
        }
    }
    for name in shown() {
        assert!(
            titles.iter().any(|title| title == name),
            "{name} is not in {titles:?}"
        );
    }
}

#[test]
fn dot_labels_escape_quotes_backslashes_and_entities() {
    let source = render_with(AWKWARD, Format::Dot);
    let labels = [
        r#"n0 [label="</script><b>","#,
        r#"n1 [label="A &amp; \"B\"","#,
        r#"n2 [label="C:\\N\\","#,
        r#"n3 [label="<!--<script>{{ 1 }}&amp;lt;","#,
    ];
    for label in labels {
        assert!(source.contains(label), "{label} is not in {source}");
    }
}

/// DOT source without its quoted strings.
fn outside_strings(source: &str) -> String {
    let (mut rest, mut quoted) = (String::new(), false);
    let mut characters = source.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => quoted = !quoted,
            '\\' if quoted => drop(characters.next()),
            _ if !quoted => rest.push(character),
            _ => {}
        }
    }
    rest
}
