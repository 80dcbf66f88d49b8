//! What the workbook library does not report, read from the XML: merged cells, hidden rows, formulas
//! without a value, and number formats that show a unit.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::sheet::{Mark, Place, place};
use crate::draft::units::Unit;
use crate::error::{Fault, Parsed};
use crate::limits::{MAX_FILE_BYTES, MAX_ITEMS};
use crate::vocabulary::{UNCALCULATED, leading_error};
use crate::words::grouped;
use crate::xml::{self, Element, Visitor};

/// The markup of one sheet.
#[derive(Default)]
pub(super) struct Markup {
    pub(super) hidden_rows: Vec<Range<usize>>,
    /// The last cell of each merged range, by its first.
    pub(super) merged: HashMap<Place, Place>,
    /// The cells whose value is this error, whatever the library says.
    pub(super) errors: BTreeMap<Place, &'static str>,
    pub(super) marks: BTreeMap<Place, Mark>,
}

/// The markup of each sheet, by its name.
pub(super) type Markups = HashMap<String, Markup>;

/// Hands each element of a part to `take` as it closes, with those around it.
fn scan(text: &str, root: &str, take: impl FnMut(&Element, &[Element])) -> Parsed<()> {
    struct Closings<F>(F);
    impl<F: FnMut(&Element, &[Element])> Visitor for Closings<F> {
        fn open(&mut self, _: &Element, _: &[Element]) -> Parsed<()> {
            Ok(())
        }

        fn close(&mut self, element: &Element, around: &[Element]) -> Parsed<()> {
            self.0(element, around);
            Ok(())
        }
    }
    if text.is_empty() {
        Ok(())
    } else {
        xml::walk(text, root, &mut Closings(take))
    }
}

fn text<'a>(element: &'a Element, name: &str) -> &'a str {
    element.attribute(name).unwrap_or("")
}

fn is_set(element: &Element, name: &str) -> bool {
    matches!(text(element, name), "1" | "true")
}

/// A count that is 1 unless the element says otherwise.
fn declared(element: &Element, name: &str) -> usize {
    text(element, name).parse().unwrap_or(1)
}

/// Whether the literal text of a number format is a unit, as in `0" Gbps"` or `0\ \k\m`.
fn shows_unit(format: &str) -> bool {
    let words = format.replace('\\', "");
    words
        .split(['"', ' ', ';', '0', '#'])
        .any(|word| Unit::parse(word).is_some())
}

/// The markup of an Excel workbook. `part` has the text of the part whose path ends so, or none.
pub(super) fn excel(mut part: impl FnMut(&str) -> Parsed<String>) -> Parsed<Markups> {
    let (mut sheets, mut is_stale) = (HashMap::new(), false);
    scan(&part("workbook.xml")?, "workbook", |element, _| {
        is_stale |= is_set(element, "fullCalcOnLoad");
        let id = element
            .attributes
            .iter()
            .find(|(key, _)| key.ends_with(":id"));
        if let Some((_, id)) = id.filter(|_| element.name == "sheet") {
            sheets.insert(id.clone(), text(element, "name").to_owned());
        }
    })?;
    let mut paths = BTreeMap::new();
    scan(
        &part("workbook.xml.rels")?,
        "Relationships",
        |element, _| {
            let name = sheets.remove(text(element, "Id"));
            if let Some(name) = name.filter(|_| text(element, "Type").ends_with("worksheet")) {
                paths.insert(
                    text(element, "Target")
                        .trim_start_matches(['/', '.'])
                        .to_owned(),
                    name,
                );
            }
        },
    )?;
    let (mut formats, mut styles) = (HashSet::new(), Vec::new());
    scan(&part("styles.xml")?, "styleSheet", |element, around| {
        let (id, parent) = (
            text(element, "numFmtId"),
            around.last().map_or("", |parent| &parent.name),
        );
        match parent {
            "numFmts" if shows_unit(text(element, "formatCode")) => {
                _ = formats.insert(id.to_owned())
            }
            "cellXfs" => styles.push(formats.contains(id)),
            _ => {}
        }
    })?;
    let markup =
        |(path, name): (String, String)| Ok((name, excel_sheet(&part(&path)?, &styles, is_stale)?));
    paths.into_iter().map(markup).collect()
}

/// `unit_styles` says which styles show a unit. A workbook that `is_stale` asks to be recalculated,
/// and the program that wrote it may have saved 0 for each formula.
fn excel_sheet(sheet: &str, unit_styles: &[bool], is_stale: bool) -> Parsed<Markup> {
    let mut markup = Markup::default();
    let (mut next, mut has_formula, mut value): (Place, _, _) = ([0, 0], false, None);
    scan(sheet, "worksheet", |element, around| {
        let row = |row: &Element| {
            text(row, "r")
                .parse()
                .map_or(next[0], |row: usize| row.saturating_sub(1))
        };
        match element.name.as_str() {
            "f" => has_formula = true,
            "v" | "t" => value = Some(element.text.trim().to_owned()),
            "c" => {
                let here = place(text(element, "r"))
                    .unwrap_or([around.last().map_or(next[0], row), next[1]]);
                let is_void = match value.take().as_deref() {
                    None => true,
                    Some("") => text(element, "t") != "str",
                    Some(value) => is_stale && value == "0",
                };
                let style = text(element, "s")
                    .parse()
                    .ok()
                    .and_then(|style: usize| unit_styles.get(style));
                if std::mem::take(&mut has_formula) && is_void {
                    markup.errors.insert(here, UNCALCULATED);
                } else if style == Some(&true) && !is_void && matches!(text(element, "t"), "" | "n")
                {
                    markup.marks.insert(here, Mark::UnitInFormat);
                }
                next[1] = here[1].saturating_add(1);
            }
            "row" => {
                let (row, end) = (row(element), row(element).saturating_add(1));
                markup
                    .hidden_rows
                    .extend(is_set(element, "hidden").then_some(row..end));
                next = [end, 0];
            }
            "mergeCell" => {
                let corners = text(element, "ref").split_once(':');
                markup
                    .merged
                    .extend(corners.and_then(|(first, last)| place(first).zip(place(last))));
            }
            _ => {}
        }
    })?;
    Ok(markup)
}

/// The markup of an OpenDocument workbook, and a check on its size.
///
/// The library takes counts and repeats on trust, and holds each sheet as a full rectangle.
#[derive(Default)]
pub(super) struct OpenDocument {
    pub(super) markups: Markups,
    sheet: Markup,
    /// The number formats that show a unit, and the styles that have such a format.
    unit_styles: HashSet<String>,
    /// Where each run of columns ends, and whether its style shows a unit.
    columns: Vec<(usize, bool)>,
    /// The cells of the sheets before this one, and the bytes of all text so far.
    cells: usize,
    bytes: usize,
    /// The next row and column, and the extent of what is filled.
    next: Place,
    filled: Place,
    /// How many rows and columns the open cell stands for, how many bytes it has, and its error.
    repeats: [usize; 2],
    content: usize,
    error: Option<&'static str>,
    has_paragraph: bool,
}

/// Refuses counts that would fill the memory.
pub(super) fn check_size(cells: usize, bytes: usize) -> Parsed<()> {
    // Text is held as cells, as a copy of them, and as a table.
    if cells <= MAX_ITEMS && bytes <= MAX_FILE_BYTES as usize / 4 {
        return Ok(());
    }
    let limit = grouped(MAX_ITEMS);
    let message =
        format!("the workbook unpacks to more than the limit of {limit} cells or 256 MiB of text");
    Err(Fault::new(message, "save the sheets as CSV"))
}

/// Refuses shared strings that are not whole, or that declare a count which the library would reserve.
pub(super) fn check_shared_strings(strings: &str) -> Parsed<()> {
    let mut count = 0;
    scan(strings, "sst", |element, _| {
        count = count.max(declared(element, "uniqueCount"))
    })?;
    check_size(count, 0)
}

impl OpenDocument {
    fn check(&self) -> Parsed<()> {
        check_size(
            self.cells
                .saturating_add(self.filled[0].saturating_mul(self.filled[1])),
            self.bytes,
        )
    }

    fn close_cell(&mut self, cell: &Element, end: Place) -> Parsed<()> {
        let (here, error) = (self.next, self.error.take());
        self.next[1] = end[1];
        if self.content == 0 {
            return Ok(());
        }
        self.filled = [0, 1].map(|axis| self.filled[axis].max(end[axis]));
        let bytes = self
            .repeats
            .into_iter()
            .fold(self.content, usize::saturating_mul);
        self.bytes = self.bytes.saturating_add(bytes);
        self.check()?;

        let spans = ["table:number-rows-spanned", "table:number-columns-spanned"]
            .map(|name| declared(cell, name).max(1));
        if spans != [1, 1] {
            self.sheet.merged.insert(
                here,
                [0, 1].map(|axis| here[axis].saturating_add(spans[axis] - 1)),
            );
        }
        let kind = text(cell, "office:value-type");
        let is_formula = cell.attribute("table:formula").is_some();
        // An empty text that a formula gives has a paragraph, but no type.
        let is_void = is_formula && kind.is_empty() && !self.has_paragraph;
        let error = error
            .filter(|_| is_formula)
            .or(is_void.then_some(UNCALCULATED));
        for place in
            (here[0]..end[0]).flat_map(|row| (here[1]..end[1]).map(move |column| [row, column]))
        {
            let column = self
                .columns
                .get(self.columns.partition_point(|&(end, _)| end <= place[1]));
            let style = cell.attribute("table:style-name");
            let has_unit = style.map_or(column.is_some_and(|column| column.1), |style| {
                self.unit_styles.contains(style)
            });
            self.sheet.errors.extend(error.map(|error| (place, error)));
            self.sheet
                .marks
                .extend((has_unit && kind == "float").then_some((place, Mark::UnitInFormat)));
        }
        Ok(())
    }
}

impl Visitor for OpenDocument {
    fn open(&mut self, element: &Element, _: &[Element]) -> Parsed<()> {
        match element.name.as_str() {
            "table-row" => {
                self.repeats[0] = declared(element, "table:number-rows-repeated").max(1);
                self.next[1] = 0;
            }
            "table-cell" | "covered-table-cell" => {
                self.repeats[1] = declared(element, "table:number-columns-repeated").max(1);
                let values = element
                    .attributes
                    .iter()
                    .filter(|(key, _)| key.contains("value") || key.ends_with("formula"));
                self.content = values.map(|(_, value)| 1 + value.len()).sum();
                self.has_paragraph = false;
            }
            "s" => self.content = self.content.saturating_add(declared(element, "text:c")),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &Element, around: &[Element]) -> Parsed<()> {
        let end = [0, 1].map(|axis| self.next[axis].saturating_add(self.repeats[axis]));
        self.content = self
            .content
            .saturating_add(if element.name.ends_with("table-cell") {
                0
            } else {
                element.text.len()
            });
        match element.name.as_str() {
            "table" => {
                self.cells += self.filled[0] * self.filled[1];
                (self.next, self.filled, self.columns) = Default::default();
                self.markups.insert(
                    text(element, "table:name").to_owned(),
                    std::mem::take(&mut self.sheet),
                );
            }
            "table-row" => {
                let is_hidden = matches!(text(element, "table:visibility"), "collapse" | "filter");
                self.sheet
                    .hidden_rows
                    .extend(is_hidden.then_some(self.next[0]..end[0]));
                self.next[0] = end[0];
            }
            "table-column" => {
                let start = self.columns.last().map_or(0, |column| column.0);
                let end = start.saturating_add(declared(element, "table:number-columns-repeated"));
                self.columns.push((
                    end,
                    self.unit_styles
                        .contains(text(element, "table:default-cell-style-name")),
                ));
            }
            "table-cell" | "covered-table-cell" => self.close_cell(element, end)?,
            "p" => {
                self.has_paragraph = true;
                self.error = leading_error(&element.text)
                    .or(element.text.starts_with("Err:").then_some("#ERROR!"));
            }
            "text" if shows_unit(&element.text) => {
                let format = around.last().filter(|format| format.name == "number-style");
                self.unit_styles
                    .extend(format.map(|format| text(format, "style:name").to_owned()));
            }
            "style"
                if self
                    .unit_styles
                    .contains(text(element, "style:data-style-name")) =>
            {
                self.unit_styles
                    .insert(text(element, "style:name").to_owned());
            }
            _ => {}
        }
        Ok(())
    }
}
