//! Excel and OpenDocument workbooks. Each sheet becomes tab-separated text with one line to a row,
//! so that it is read as any table is, and an error's line is its row.

use std::borrow::Cow;
use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};

use super::bytes::read_all;
use super::unpack::{self, damaged, too_large};
use crate::Error;
use crate::draft::number::is_digits;
use crate::error::{Fault, Parsed};
use crate::limits::{MAX_FILE_BYTES, MAX_ITEMS};
use crate::words::grouped;
use crate::xml::{self, Element, Visitor};

/// The most rows and columns that a spreadsheet program allows.
const EXTENT: [usize; 2] = [1 << 20, 1 << 14];

pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) is_hidden: bool,
}

pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Error> {
    let mut archive = unpack::archive(bytes)?;
    let (mut is_excel, mut is_open_document) = (false, false);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_ascii_lowercase();
        is_excel |= name.ends_with("workbook.xml");
        is_open_document |= name == "content.xml";
        let root = match name.as_str() {
            "content.xml" => "document-content",
            name if name.ends_with("sharedstrings.xml") => "sst",
            _ => continue,
        };
        let content = read_all(part, 0)?;
        xml::walk(
            &String::from_utf8_lossy(&content),
            root,
            &mut Expansion::default(),
        )?;
    }
    if is_excel {
        each_sheet(bytes, |book: &mut Xlsx<_>, name, grid| {
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                grid.put(
                    [row as usize, column as usize],
                    &cell.get_value().clone().into(),
                )?;
            }
            Ok(())
        })
    } else if is_open_document {
        each_sheet(bytes, |book: &mut Ods<_>, name, grid| {
            let range = book.worksheet_range(name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            let mut cells = range.used_cells();
            cells.try_for_each(|(row, column, value)| {
                grid.put([top as usize + row, left as usize + column], value)
            })
        })
    } else {
        Err(Error::new(
            "the file is a zip archive, and no .xlsx or .ods workbook",
            "unpack it, or save the workbook as .xlsx",
        ))
    }
}

fn each_sheet<'a, Book: Reader<Cursor<&'a [u8]>, Error: ToString>>(
    bytes: &'a [u8],
    fill: impl Fn(&mut Book, &str, &mut Grid) -> Result<(), Error>,
) -> Result<Vec<Sheet>, Error> {
    let mut book = Book::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut listed = book.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let (mut sheets, mut room) = (Vec::new(), MAX_FILE_BYTES as usize);
    for sheet in listed {
        let mut grid = Grid {
            text: String::new(),
            last: None,
            room,
        };
        fill(&mut book, &sheet.name, &mut grid)?;
        room -= grid.text.len();
        sheets.push(Sheet {
            name: sheet.name,
            text: without_margin(grid.text),
            is_hidden: sheet.visible != SheetVisible::Visible,
        });
    }
    Ok(sheets)
}

/// Drops the empty columns on the left.
fn without_margin(text: String) -> String {
    let filled = text.lines().filter(|line| !line.is_empty());
    match filled
        .map(|line| line.len() - line.trim_start_matches('\t').len())
        .min()
    {
        None | Some(0) => text,
        Some(margin) => text
            .split_inclusive('\n')
            .map(|line| if line == "\n" { line } else { &line[margin..] })
            .collect(),
    }
}

/// The text of a sheet, which takes its cells in reading order.
struct Grid {
    text: String,
    last: Option<[usize; 2]>,
    room: usize,
}

impl Grid {
    fn put(&mut self, place: [usize; 2], value: &Data) -> Result<(), Error> {
        let cell = cell_text(value);
        if cell.is_empty() {
            return Ok(());
        }
        if self.last >= Some(place) || place[0] >= EXTENT[0] || place[1] >= EXTENT[1] {
            return Err(damaged("a cell is out of place"));
        }
        let last = self.last.replace(place).unwrap_or_default();
        let rows = place[0] - last[0];
        let tabs = place[1] - if rows == 0 { last[1] } else { 0 };
        let more = rows + tabs + cell.len();
        if self.text.len() + more > self.room {
            return Err(too_large());
        }
        self.text.try_reserve(more).map_err(Fault::from)?;
        self.text.extend(std::iter::repeat_n('\n', rows));
        self.text.extend(std::iter::repeat_n('\t', tabs));
        self.text += &cell;
        Ok(())
    }
}

fn cell_text(value: &Data) -> Cow<'_, str> {
    let text: Cow<'_, str> = match value {
        Data::String(text) => text.into(),
        Data::Float(number) => {
            // A fourth decimal keeps a number such as 1.125 from being taken for thousands.
            let text = number.to_string();
            let is_doubtful = text.split_once('.').is_some_and(|(whole, rest)| {
                whole.len() <= 3 && is_digits(whole) && whole != "0" && rest.len() == 3
            });
            if is_doubtful { text + "0" } else { text }.into()
        }
        // A date must not pass for the number that it is stored as.
        Data::DateTime(date) => format!("date {}", date.as_f64()).into(),
        other => other.to_string().into(),
    };
    let is_comment = text.starts_with("# ");
    if text.contains(['"', '\t', '\n', '\r', '\0'])
        || (text.trim_start().starts_with(['#', '%']) && !is_comment)
    {
        let line = text.replace(['\t', '\n', '\r', '\0'], " ");
        format!("\"{}\"", line.replace('"', "\"\"")).into()
    } else {
        text
    }
}

/// Refuses a part that is not whole, or whose counts and repeats would fill the memory. The library
/// takes them on trust, and holds each OpenDocument sheet as a full rectangle.
#[derive(Default)]
struct Expansion {
    /// The cells of the sheets before this one, and the bytes of all text so far.
    cells: usize,
    bytes: usize,
    /// The next row and column, and the extent of what is filled.
    next: [usize; 2],
    filled: [usize; 2],
    /// How many rows and columns the open cell stands for, and how many bytes it has.
    repeats: [usize; 2],
    content: usize,
}

impl Expansion {
    fn check(&self) -> Parsed<()> {
        let cells = self
            .cells
            .saturating_add(self.filled[0].saturating_mul(self.filled[1]));
        // Text is held as cells, as a copy of them, and as a table.
        if cells <= MAX_ITEMS && self.bytes <= MAX_FILE_BYTES as usize / 4 {
            return Ok(());
        }
        let limit = grouped(MAX_ITEMS);
        Err(Fault::new(
            format!(
                "the workbook unpacks to more than the limit of {limit} cells or 256 MiB of text"
            ),
            "save the sheets as CSV",
        ))
    }
}

fn declared(element: &Element, name: &str) -> usize {
    element
        .attribute(name)
        .and_then(|count| count.parse().ok())
        .unwrap_or(1)
}

impl Visitor for Expansion {
    fn open(&mut self, element: &Element, _: &[Element]) -> Parsed<()> {
        match element.name.as_str() {
            "sst" => self.cells = declared(element, "uniqueCount"),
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
            }
            "s" => self.content = self.content.saturating_add(declared(element, "text:c")),
            _ => {}
        }
        self.check()
    }

    fn close(&mut self, element: &Element, _: &[Element]) -> Parsed<()> {
        let end = [0, 1].map(|axis| self.next[axis].saturating_add(self.repeats[axis]));
        match element.name.as_str() {
            "table" => {
                self.cells += self.filled[0] * self.filled[1];
                (self.next, self.filled) = Default::default();
            }
            "table-row" => self.next[0] = end[0],
            "table-cell" | "covered-table-cell" => {
                self.next[1] = end[1];
                if self.content > 0 {
                    self.filled = [0, 1].map(|axis| self.filled[axis].max(end[axis]));
                    let bytes = self
                        .repeats
                        .into_iter()
                        .fold(self.content, usize::saturating_mul);
                    self.bytes = self.bytes.saturating_add(bytes);
                }
            }
            _ => self.content = self.content.saturating_add(element.text.len()),
        }
        self.check()
    }
}
