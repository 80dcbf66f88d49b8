//! Tells which sheet of a workbook holds what, by its header and its name.

use crate::Error;
use crate::draft::likeness::likeness;
use crate::draft::names::words;
use crate::formats::table::{self, Content};
use crate::notes::Notes;
use crate::setting::{MODULES, NODE_FILE, RISK_FILE, SHEET};
use crate::source::Source;
use crate::words::{list, quote};

/// How a word in the name of a sheet starts. The first that fits decides.
const NAMES: [(Content, &[&str]); 4] = [
    (
        Content::Pairs,
        &["demand", "pair", "traffic", "trip", "od", "flow"],
    ),
    (Content::Risks, &["risk", "srlg", "duct"]),
    (
        Content::Links,
        &[
            "link", "edge", "circuit", "cable", "line", "arc", "branch", "network", "topology",
        ],
    ),
    (
        Content::Nodes,
        &["node", "site", "bus", "location", "device"],
    ),
];

/// What a sheet holds, and how sure that is: its name counts 1, and its header 2.
fn judge(sheet: &Source) -> Option<(Content, u8)> {
    let words = words(sheet.title());
    let is_called = |start: &&str| words.iter().any(|word| word.starts_with(start));
    let named = NAMES
        .iter()
        .find(|(_, starts)| starts.iter().any(is_called));
    match (table::content(sheet), named.map(|(content, _)| *content)) {
        // Two columns of ends could be either, and a table of links may name its risks.
        (Some(Content::Links), Some(Content::Pairs)) => Some((Content::Pairs, 3)),
        (Some(Content::Pairs | Content::Risks), Some(Content::Links)) => Some((Content::Links, 3)),
        (Some(Content::Nodes), Some(named)) if named != Content::Nodes => Some((named, 1)),
        (Some(headed), named) => Some((headed, 2 + u8::from(named == Some(headed)))),
        (None, named) => Some((named?, 1)),
    }
}

/// The sheet with this content, if there is one.
///
/// A sheet that is `chosen` goes first, and leaves that list. It is taken for links or pairs unless
/// it is seen to hold something else.
pub(crate) fn find<'a>(
    book: &'a Source,
    content: Content,
    chosen: &mut Vec<String>,
) -> Result<Option<&'a Source>, Error> {
    let fits = |sheet: &Source| {
        judge(sheet).map_or(content != Content::Nodes, |(held, _)| held == content)
    };
    if let Some(sheet) = take_chosen(book, chosen, fits) {
        return Ok(Some(sheet));
    }
    let judged = shown(book).filter_map(|sheet| Some((judge(sheet)?, sheet)));
    let candidates: Vec<_> = judged.filter(|((held, _), _)| *held == content).collect();
    let surest = candidates.iter().map(|((_, score), _)| *score).max();
    let best = candidates
        .iter()
        .filter(|((_, score), _)| Some(*score) == surest);
    match best.map(|(_, sheet)| *sheet).collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [sheet] => Ok(Some(sheet)),
        ref several => Err(unclear(
            book,
            "several sheets could hold",
            content,
            several.iter().copied(),
        )),
    }
}

/// The table with this content: the file itself, or a sheet of it.
pub(crate) fn require<'a>(
    file: &'a Source,
    content: Content,
    chosen: &mut Vec<String>,
) -> Result<&'a Source, Error> {
    if file.sheets.is_empty() {
        return Ok(file);
    }
    let mut all = shown(file);
    let only = all.next().filter(|_| all.next().is_none());
    let found = find(file, content, chosen)?;
    let found = found
        .or_else(|| take_chosen(file, chosen, |_| true))
        .or(only);
    found.ok_or_else(|| unclear(file, "no sheet is seen to hold", content, &file.sheets))
}

/// Names each sheet of a network's workbook that is not `used`, with the setting that would read it.
/// One that looks like links is a warning, unless the caller has picked the links.
pub(crate) fn account(book: &Source, used: &[String], is_picked: bool, notes: &mut Notes) {
    let is_left = |sheet: &&Source| !sheet.text.is_empty() && !used.contains(&sheet.name);
    for sheet in book.sheets.iter().filter(is_left) {
        let title = quote(sheet.title());
        let (picked, file) = (SHEET.with([&title]), [quote(&book.name)]);
        let hidden = if sheet.is_hidden() { "hidden " } else { "" };
        let held = judge(sheet)
            .filter(|&(held, score)| score > 1 || held != Content::Nodes)
            .map(|(held, _)| held);
        let setting = match held {
            Some(Content::Modules) => MODULES.with(&file),
            Some(Content::Risks) => format!("{} reads it", RISK_FILE.with(file)),
            Some(Content::Nodes) => format!("{} with {picked} reads it", NODE_FILE.with(file)),
            _ => format!("{picked} reads it in place of the one that was taken"),
        };
        let like = held.map_or(String::new(), |held| {
            format!(", which looks like {}", held.noun())
        });
        let note = format!("left out the {hidden}sheet {title}{like} ({setting})");
        let has_links = held == Some(Content::Links) && table::content(sheet).is_some();
        if has_links && !is_picked && !sheet.is_hidden() {
            notes.guess(note);
        } else {
            notes.push(note);
        }
    }
}

/// As [`require`], for a file that is read beside the network. It notes how the table was decoded, and names the
/// other sheets unless the workbook is that of the `network`.
pub(crate) fn require_beside<'a>(
    book: &'a Source,
    content: Content,
    chosen: &mut Vec<String>,
    network: Option<&String>,
    notes: &mut Notes,
) -> Result<&'a Source, Error> {
    let used = require(book, content, chosen)?;
    notes.extend(used.note.clone());
    let others = book
        .sheets
        .iter()
        .filter(|sheet| !sheet.text.is_empty() && sheet.name != used.name);
    let others = list(others.map(Source::title));
    if !others.is_empty() && network != Some(&book.name) {
        let (used, book) = (used.short_name(), book.short_name());
        notes.push(format!(
            "read {used} of {book}, and left out {others} ({SHEET} picks another)"
        ));
    }
    Ok(used)
}

/// The error for a chosen sheet that nothing has taken.
pub(crate) fn unused(name: &str, file: &Source) -> Error {
    let help = if file.sheets.is_empty() {
        "it picks a sheet of an .xlsx or .ods workbook".to_owned()
    } else {
        format!(
            "give one sheet of links and at most one of demands, among {}",
            list(file.sheets.iter().map(Source::title))
        )
    };
    Error::new(
        format!(
            "{} names no sheet that can be used",
            SHEET.with([quote(name)])
        ),
        help,
    )
    .in_file(&file.name)
}

fn take_chosen<'a>(
    book: &'a Source,
    chosen: &mut Vec<String>,
    fits: impl Fn(&Source) -> bool,
) -> Option<&'a Source> {
    let (position, sheet) = chosen.iter().enumerate().find_map(|(position, name)| {
        let mut sheets = book.sheets.iter();
        Some((
            position,
            sheets.find(|sheet| likeness(sheet.title()) == likeness(name) && fits(sheet))?,
        ))
    })?;
    chosen.remove(position);
    Some(sheet)
}

fn shown(book: &Source) -> impl Iterator<Item = &Source> {
    book.sheets
        .iter()
        .filter(|sheet| !sheet.is_hidden() && !sheet.text.is_empty())
}

fn unclear<'a>(
    book: &Source,
    problem: &str,
    content: Content,
    sheets: impl IntoIterator<Item = &'a Source>,
) -> Error {
    let what = content.noun();
    let names = list(sheets.into_iter().map(Source::title));
    Error::new(
        format!("{problem} the {what}"),
        format!("give {SHEET} one of {names}"),
    )
    .in_file(&book.name)
}
