//! gzip and workbooks.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use multiroute_io::{PairSelection, ReadOptions, Risks, read_path};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::{
    SAMPLES, assert_warning, edges, pairs, read, read_with, refusal, sample, try_read,
    with_pair_file,
};

/// The name of each sheet, and its rows with `|` between the cells.
type Sheets<'a> = &'a [(&'a str, &'a str)];

const LINKS: &str =
    "Backbone 2030\n\n|Site A|Site Z|Capacity\n|Oslo|Bergen|1.125\n|Bergen|#7|2,5\n";
const DEMANDS: &str = "From|To|Traffic\nOslo|#7|4\n";

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn zip(parts: &[(String, String)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in parts {
        writer.start_file(name, options).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn xlsx_parts(sheets: Sheets<'_>) -> Vec<(String, String)> {
    let (mut listed, mut related, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, rows)) in (1..).zip(sheets) {
        listed += &format!("<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>");
        related += &format!(
            "<Relationship Id='r{id}' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet' Target='worksheets/{id}.xml'/>"
        );
        let mut data = String::new();
        for (number, row) in (1..).zip(rows.lines()) {
            let cell = |(column, text): (char, &str)| match text.parse::<f64>() {
                Ok(_) => format!("<c r='{column}{number}'><v>{text}</v></c>"),
                Err(_) => {
                    format!("<c r='{column}{number}' t='inlineStr'><is><t>{text}</t></is></c>")
                }
            };
            let cells: String = ('A'..).zip(row.split('|')).map(cell).collect();
            data += &format!("<row r='{number}'>{cells}</row>");
        }
        parts.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{data}</sheetData></worksheet>"),
        ));
    }
    let root = "<Relationships><Relationship Id='r' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument' Target='xl/workbook.xml'/></Relationships>";
    parts.push(("_rels/.rels".into(), root.into()));
    parts.push((
        "xl/workbook.xml".into(),
        format!("<workbook><sheets>{listed}</sheets></workbook>"),
    ));
    parts.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{related}</Relationships>"),
    ));
    parts
}

fn xlsx(sheets: Sheets<'_>) -> Vec<u8> {
    zip(&xlsx_parts(sheets))
}

fn ods_of(content: &str) -> Vec<u8> {
    let parts = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", content),
    ];
    zip(&parts.map(|(name, content)| (name.into(), content.into())))
}

fn ods_content(sheets: Sheets<'_>) -> String {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<table:table-cell office:value-type='float' office:value='{text}'/>"),
        Err(_) if text.is_empty() => "<table:table-cell/>".to_owned(),
        Err(_) => format!(
            "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
        ),
    };
    let row = |row: &str| {
        format!(
            "<table:table-row>{}</table:table-row>",
            row.split('|').map(cell).collect::<String>()
        )
    };
    let table = |(name, rows): &(&str, &str)| {
        format!(
            "<table:table table:name='{name}'>{}</table:table>",
            rows.lines().map(row).collect::<String>()
        )
    };
    format!(
        "<office:document-content>{}</office:document-content>",
        sheets.iter().map(table).collect::<String>()
    )
}

fn ods(sheets: Sheets<'_>) -> Vec<u8> {
    ods_of(&ods_content(sheets))
}

#[test]
fn any_format_may_be_gzipped() {
    for (name, _) in SAMPLES {
        assert_eq!(read(gzip(sample(name))), read(sample(name)), "{name}");
    }
    let folder = tempfile::tempdir().unwrap();
    for (network, demands, expected) in [
        ("triangle_net.tntp", "triangle_trips.tntp", "1-2 7"),
        ("triangle.graph", "triangle.demands", "0-1 7"),
    ] {
        let path = |name| folder.path().join(format!("{name}.gz"));
        for name in [network, demands] {
            std::fs::write(path(name), gzip(sample(name))).unwrap();
        }
        assert_eq!(
            pairs(&read_path(path(network), &ReadOptions::new()).unwrap()),
            expected
        );
    }
    let packed = gzip("a b\n".repeat(100));
    assert!(
        refusal(&packed[..packed.len() - 6])
            .message()
            .contains("cannot be unpacked")
    );
}

#[test]
fn sheets_are_found_by_name_or_header() {
    for book in [xlsx, ods] {
        for names in [
            ["Read me", "Demands", "Links", "Sites"],
            ["1", "2", "3", "4"],
        ] {
            let places = "Site|Lon|Lat\nOslo|10.75|59.875";
            let network = read(book(&[
                (names[0], "About this plan"),
                (names[1], DEMANDS),
                (names[2], LINKS),
                (names[3], places),
            ]));
            assert_eq!(edges(&network), "Oslo-Bergen 1.125, Bergen-#7 2.5");
            assert_eq!(pairs(&network), "Oslo-#7 4");
            assert_eq!(network.instance.nodes()[0].position, Some([10.75, 59.875]));
        }
        let network = read(book(&[("Sheet1", "|a|b|3\n|b|c|4")]));
        let matrix = book(&[("Links", LINKS), ("OD", "|a|b|c\na||1|2\nb|3")]);
        assert_eq!(
            pairs(&with_pair_file(network, matrix).unwrap()),
            "a-b 4, a-c 2"
        );
    }
}

#[test]
fn a_flag_picks_among_several_sheets() {
    let later = "From|To|Traffic\nOslo|Bergen|9";
    let book = xlsx(&[
        ("2025", "u|v\nx|y"),
        ("2030", LINKS),
        ("Low", DEMANDS),
        ("High", later),
    ]);
    assert!(
        refusal(&book)
            .help()
            .contains("`with_sheet` one of \"2025\", \"2030\"")
    );
    let links = || ReadOptions::new().with_sheet("2030");
    let error = PairSelection::new()
        .apply(&mut read_with(&book, &links()))
        .unwrap_err();
    assert!(error.help().contains("\"Low\", \"High\""), "{error}");
    assert_eq!(
        pairs(&read_with(&book, &links().with_sheet("high"))),
        "Oslo-Bergen 9"
    );
    let misnamed = xlsx(&[("Read me", "A plan"), ("Flows", "u|v\nx|y")]);
    assert_eq!(
        edges(&read_with(
            misnamed,
            &ReadOptions::new().with_sheet("Flows")
        )),
        "x-y 1"
    );
    for file in [&book[..], b"u,v\na,b\n"] {
        let mut network = read_with(file, &links().with_sheet("Peak"));
        assert!(
            PairSelection::new()
                .all_pairs()
                .apply(&mut network)
                .unwrap_err()
                .message()
                .contains("with_sheet")
        );
    }
}

#[test]
fn the_markup_of_an_open_document_counts() {
    let plain = ods_content(&[("Links", "u|v|cap|duct\na|b|1|x\nb|c|2|")]);
    let with = |part: &str, markup: &str| {
        let (before, after) = plain.rsplit_once(part).unwrap();
        let styles = "<number:number-style style:name='N1'><number:text> Gbps</number:text></number:number-style>\
            <style:style style:name='ce1' style:data-style-name='N1'/><table:table ";
        let content = format!("{before}{markup}{after}").replace("<table:table ", styles);
        try_read(
            ods_of(&content),
            &ReadOptions::new().with_risks(Risks::Column("duct".into())),
        )
    };
    let blank = "<table:table-cell/>";
    for (cell, message) in [
        (
            "<table:table-cell table:formula='of:=D2'/>",
            "the formula in D3 has no saved value",
        ),
        (
            "<table:table-cell table:formula='of:=NA()' office:value-type='string' office:string-value=''><text:p>#N/A</text:p></table:table-cell>",
            "\"#N/A\" in D3 is a failed formula",
        ),
    ] {
        assert_eq!(with(blank, cell).unwrap_err().message(), message);
    }
    let empty = with(
        blank,
        "<table:table-cell table:formula='of:=T(1)'><text:p/></table:table-cell>",
    );
    assert_eq!(empty.unwrap().warnings, [""; 0]);
    let hidden = with(
        "<table:table-row>",
        "<table:table-row table:visibility='filter'>",
    );
    assert_warning(&hidden.unwrap(), "such as row 3");
    let formatted = with(
        "office:value='2'",
        "office:value='2' table:style-name='ce1'",
    );
    assert_warning(&formatted.unwrap(), "such as C3");
}

#[test]
fn merged_cells_invent_no_link() {
    let with = |rows: &str, ranges: &[&str]| {
        let mut parts = xlsx_parts(&[("Links", rows)]);
        let merged = ranges
            .iter()
            .map(|range| format!("<mergeCell ref='{range}'/>"));
        let merged = format!(
            "<mergeCells>{}</mergeCells></worksheet>",
            merged.collect::<String>()
        );
        parts[0].1 = parts[0]
            .1
            .replace("</worksheet>", &merged)
            .replace('~', "\n");
        try_read(
            zip(&parts),
            &ReadOptions::new().with_risks(Risks::Column("duct".into())),
        )
    };
    let tall = with(
        "Plan\nu|v|duct\na|b|x\n||\nb|c|x",
        &["A1:C1", "A3:A4", "B3:B4", "C3:C4"],
    );
    assert_eq!(edges(&tall.unwrap()), "a-b 1, b-c 1");
    let hub = with("u|v|duct\na|b|Duct 7~Duct 8\n|c|Duct 8~Duct 9", &["A2:A3"]).unwrap();
    assert_eq!(
        (&*edges(&hub), hub.instance.risks().len()),
        ("a-b 1, a-c 1", 3)
    );
    let doubtful = with("u|v|duct\na|b|x\n||y", &["A2:A3", "B2:B3"]);
    assert_eq!(doubtful.unwrap_err().line(), Some(3));
}

#[test]
fn an_error_names_the_sheet_and_the_row() {
    for book in [xlsx, ods] {
        for (from, to, problem) in [
            ("2,5", "fast", "is not a number"),
            ("#7", "#N/A", "failed formula"),
        ] {
            let error = refusal(book(&[("Links", &LINKS.replace(from, to))]));
            assert_eq!(
                (error.file(), error.line()),
                (Some("input[Links]"), Some(5))
            );
            assert!(error.message().contains(problem), "{error}");
        }
    }
}

#[test]
fn the_limit_holds_for_what_is_unpacked() {
    let content = ods_content(&[("Links", "a|b")]);
    let repeated = content
        .replace(
            "<table:table-row>",
            "<table:table-row table:number-rows-repeated='1000000'>",
        )
        .replace(
            "cell office",
            "cell table:number-columns-repeated='8000' office",
        );
    let mut strings = xlsx_parts(&[("Links", LINKS)]);
    strings.push((
        "xl/sharedStrings.xml".into(),
        "<sst uniqueCount='99999999999'/>".into(),
    ));
    for bytes in [
        gzip(vec![b' '; 1 << 20]).repeat(1025),
        ods_of(&repeated),
        ods_of(&content.replace(">a<", "><text:s text:c='9999999999'/><")),
        zip(&strings),
    ] {
        let error = refusal(bytes);
        assert!(
            error.message().contains("unpacks to more than the limit"),
            "{error}"
        );
    }
}

#[test]
fn a_workbook_that_is_cut_short_is_refused() {
    let content = ods_content(&[("Links", LINKS)]);
    let book = xlsx(&[("Links", LINKS)]);
    for end in (1..content.len()).step_by(40) {
        assert!(try_read(ods_of(&content[..end]), &ReadOptions::new()).is_err());
        assert!(try_read(&book[..end + 4], &ReadOptions::new()).is_err());
    }
}
