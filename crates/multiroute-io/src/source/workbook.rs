//! Excel and OpenDocument workbooks. Each sheet becomes tab-separated text with one line to a row,
//! so that it is read as any table is, and an error's line is its row.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};
use multiroute_graph::internal::KEPT_DIGITS;

use super::bytes::read_all;
use super::markup::{self, Markup, Markups, OpenDocument};
use super::sheet::{Mark, Place, Sheet};
use super::unpack::{self, damaged, too_large};
use crate::draft::number::is_digits;
use crate::error::Fault;

use crate::limits::MAX_FILE_BYTES;
use crate::{Error, xml};

/// The most rows and columns that a spreadsheet program allows.
const EXTENT: Place = [1 << 20, 1 << 14];

/// Each sheet with its text.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<(Sheet, String)>, Error> {
    let mut archive = unpack::archive(bytes)?;
    let mut names = Vec::new();
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        names.push(
            String::from_utf8_lossy(part.name_raw())
                .to_ascii_lowercase()
                .replace('\\', "/"),
        );
    }
    let mut text_of = |index| {
        let content = read_all(archive.by_index(index).map_err(damaged)?, 0)?;
        Ok::<_, Error>(String::from_utf8_lossy(&content).into_owned())
    };
    let is_excel = names.iter().any(|name| name.ends_with("workbook.xml"));
    let mut open_document = None;
    for (index, name) in names.iter().enumerate() {
        if name.ends_with("sharedstrings.xml") {
            markup::check_shared_strings(&text_of(index)?)?;
        } else if name == "content.xml" {
            let mut content = OpenDocument::default();
            if let Some(styles) = names.iter().position(|name| name == "styles.xml") {
                xml::walk(&text_of(styles)?, "document-styles", &mut content)?;
            }
            xml::walk(&text_of(index)?, "document-content", &mut content)?;
            open_document = Some(content.markups);
        }
    }
    if is_excel {
        let markups = markup::excel(|end| {
            let end = format!("/{}", end.to_ascii_lowercase());
            let index = names
                .iter()
                .position(|name| name.ends_with(&end) || *name == end[1..]);
            Ok(index.map(&mut text_of).transpose()?.unwrap_or_default())
        })?;
        each_sheet(bytes, markups, |book: &mut Xlsx<_>, name, grid| {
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
    } else if let Some(markups) = open_document {
        each_sheet(bytes, markups, |book: &mut Ods<_>, name, grid| {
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
    mut markups: Markups,
    fill: impl Fn(&mut Book, &str, &mut Grid) -> Result<(), Error>,
) -> Result<Vec<(Sheet, String)>, Error> {
    let mut book = Book::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut listed = book.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let (mut sheets, mut room) = (Vec::new(), MAX_FILE_BYTES as usize);
    for sheet in listed {
        let markup = markups.remove(&sheet.name).unwrap_or_default();
        let due = markup
            .errors
            .iter()
            .map(|(&place, error)| (place, text_cell(error.to_string().into()).into_owned()))
            .collect();
        let mut grid = Grid {
            text: String::new(),
            last: None,
            room,
            markup,
            due,
            covered: 0,
        };
        fill(&mut book, &sheet.name, &mut grid)?;
        grid.write_due(EXTENT)?;
        room -= grid.text.len();
        let (margin, text) = without_margin(grid.text);
        let Markup {
            hidden_rows, marks, ..
        } = grid.markup;
        let is_hidden = sheet.visible != SheetVisible::Visible;
        sheets.push((
            Sheet {
                title: sheet.name,
                is_hidden,
                margin,
                hidden_rows,
                marks,
            },
            text,
        ));
    }
    Ok(sheets)
}

/// Drops the empty columns on the left, and says how many they were.
fn without_margin(text: String) -> (usize, String) {
    let filled = text.lines().filter(|line| !line.is_empty());
    match filled
        .map(|line| line.len() - line.trim_start_matches('\t').len())
        .min()
    {
        None | Some(0) => (0, text),
        Some(margin) => {
            let lines = text.split_inclusive('\n');
            (
                margin,
                lines
                    .map(|line| if line == "\n" { line } else { &line[margin..] })
                    .collect(),
            )
        }
    }
}

/// The text of a sheet, which takes its cells in reading order.
struct Grid {
    text: String,
    last: Option<Place>,
    room: usize,
    markup: Markup,
    /// The cells further on whose text the markup decides.
    due: BTreeMap<Place, String>,
    /// How many cells the merged ones have covered.
    covered: usize,
}

impl Grid {
    fn put(&mut self, place: Place, value: &Data) -> Result<(), Error> {
        self.write_due(place)?;
        if self.due.contains_key(&place) {
            return Ok(());
        }
        let mark = match value {
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => Some(Mark::Date),
            Data::Float(number) if number.abs() >= 10_f64.powi(KEPT_DIGITS as i32) => {
                Some(Mark::Rounded)
            }
            _ => None,
        };
        self.markup.marks.extend(mark.map(|mark| (place, mark)));
        self.write(place, &cell_text(value))
    }

    fn write_due(&mut self, before: Place) -> Result<(), Error> {
        while let Some(entry) = self.due.first_entry().filter(|entry| *entry.key() < before) {
            let (place, cell) = entry.remove_entry();
            self.write(place, &cell)?;
        }
        Ok(())
    }

    /// A merged cell holds for all its rows. Across columns it is mostly a title, and stands once.
    fn cover(&mut self, first: Place, last: Place, cell: &str) -> Result<(), Error> {
        let last = [0, 1].map(|axis| last[axis].clamp(first[axis], EXTENT[axis] - 1));
        let rows = last[0] - first[0] + 1;
        self.covered = self
            .covered
            .saturating_add(rows.saturating_mul(last[1] - first[1] + 1));
        markup::check_size(
            self.covered,
            rows.saturating_mul(cell.len())
                .saturating_add(self.text.len()),
        )?;
        for row in first[0]..=last[0] {
            let across = (first[1] + 1..=last[1]).map(|column| ([row, column], Mark::MergedAcross));
            self.markup.marks.extend(across);
            if row > first[0] {
                self.room = self.room.checked_sub(cell.len()).ok_or_else(too_large)?;
                self.markup.marks.insert([row, first[1]], Mark::MergedDown);
                self.due.insert([row, first[1]], cell.to_owned());
            }
        }
        Ok(())
    }

    fn write(&mut self, place: Place, cell: &str) -> Result<(), Error> {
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
        self.text += cell;
        let merged = self.markup.merged.remove(&place);
        merged.map_or(Ok(()), |last| self.cover(place, last, cell))
    }
}

fn cell_text(value: &Data) -> Cow<'_, str> {
    text_cell(match value {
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
    })
}

/// Text as a cell. A line break in it becomes `\r`, so that a row stays one line.
fn text_cell(text: Cow<'_, str>) -> Cow<'_, str> {
    let is_comment = text.starts_with("# ");
    if text.contains(['"', '\t', '\n', '\r', '\0'])
        || (text.trim_start().starts_with(['#', '%']) && !is_comment)
    {
        let line = text.replace(['\t', '\0'], " ").replace('\n', "\r");
        format!("\"{}\"", line.replace('"', "\"\"")).into()
    } else {
        text
    }
}
