//! GML: nested lists of keys and values. Parallel edges need no `multigraph` flag.

use std::borrow::Cow;

use quick_xml::escape::resolve_predefined_entity;

use crate::draft::{Draft, NodeDetails, Stated};
use crate::error::{At, Fault, Parsed};
use crate::limits::check_depth;
use crate::source::offset_in;
use crate::words::quote;

const SHAPE: &str = "GML is a list of keys, each followed by a number, a \"string\" or a [ list ]";

/// The names of the ISO 8859-1 characters from U+00C0 on, which GML writes as entities.
const LATIN_ENTITIES: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute \
    Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash \
    Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml \
    divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

/// The most bytes between the `&` and the `;` of an entity: enough for the longest number, `#x0010FFFF`.
const ENTITY_LENGTH: usize = 10;

/// Whether the text starts as GML does: a few plain entries at most, then `graph [`.
pub(crate) fn opens_a_graph(text: &str) -> bool {
    let mut parser = Parser::new(text);
    let entries = std::iter::from_fn(|| parser.entry().ok().flatten());
    let is_plain = |entry: &Entry<'_>| entry.key.chars().all(|c| c.is_alphanumeric() || c == '_');
    let mut lists = entries
        .take(8)
        .take_while(is_plain)
        .filter(|entry| entry.value.is_none());
    lists.next().is_some_and(|entry| entry.is("graph"))
}

pub(crate) fn read(text: &str, draft: &mut Draft) -> Parsed<()> {
    draft.nodes.must_be_declared = true;
    let mut parser = Parser::new(text);
    draft.naming.labels_first = true;
    let (mut has_graph, mut is_drawing) = (false, false);
    while let Some(entry) = parser.entry()? {
        if !entry.is("graph") || entry.value.is_some() {
            is_drawing |= entry.is("Creator") && entry.value.as_deref() == Some("yFiles");
            parser.skip(&entry)?;
        } else if std::mem::replace(&mut has_graph, true) {
            let help = "keep one network in a file";
            return Err(Fault::new("a second graph starts here", help).at(entry.at));
        } else {
            graph(&mut parser, is_drawing, draft)?;
        }
    }
    if has_graph {
        Ok(())
    } else {
        Err(Fault::cut_short("\"graph [\"").at(text.len()))
    }
}

/// In a drawing of yEd, y grows downwards and only a line with one arrowhead is an arc.
fn graph(parser: &mut Parser<'_>, is_drawing: bool, draft: &mut Draft) -> Parsed<()> {
    let mut direction = Stated::Undirected;
    while let Some(entry) = parser.entry()? {
        match &entry.value {
            None if entry.is("node") => node(parser, entry.at, is_drawing, draft)?,
            None if entry.is("edge") => edge(parser, entry.at, is_drawing, draft)?,
            Some(value) if entry.is("directed") => {
                direction = Stated::from_word(value).ok_or_else(|| {
                    let message = format!("\"directed\" is {}", quote(value));
                    Fault::new(message, "write 0 or 1").at(entry.at)
                })?;
            }
            _ => parser.skip(&entry)?,
        }
    }
    let open = draft
        .records
        .iter_mut()
        .filter(|record| record.direction == Stated::Unstated);
    open.for_each(|record| record.direction = direction);
    Ok(())
}

fn node(parser: &mut Parser<'_>, at: usize, is_drawing: bool, draft: &mut Draft) -> Parsed<()> {
    let (mut id, mut details) = (None, NodeDetails::default());
    while let Some(entry) = parser.entry()? {
        match &entry.value {
            Some(_) if entry.is("id") => set_once(&mut id, entry)?,
            Some(value) if !value.trim().is_empty() => details.offer(entry.key, value.trim()),
            None if entry.is("graphics") => {
                while let Some(inner) = parser.entry()? {
                    match &inner.value {
                        Some(y) if is_drawing && inner.is("y") => {
                            details.offer("y", &NodeDetails::flipped(y))
                        }
                        Some(value) => details.offer(inner.key, value),
                        None => parser.skip(&inner)?,
                    }
                }
            }
            _ => parser.skip_within(&entry)?,
        }
    }
    let node = draft
        .nodes
        .declare(&required(id, "node", "id").at(at)?, at)?;
    draft.nodes.describe(node, details)
}

fn edge(parser: &mut Parser<'_>, at: usize, is_drawing: bool, draft: &mut Draft) -> Parsed<()> {
    let (mut source, mut target) = (None, None);
    let mut record = draft.record(Stated::Unstated, at);
    let mut arrows = [false; 2];
    while let Some(entry) = parser.entry()? {
        match &entry.value {
            Some(_) if entry.is("source") => set_once(&mut source, entry)?,
            Some(_) if entry.is("target") => set_once(&mut target, entry)?,
            Some(value) if entry.is("id") => record.name = Some(draft.link_names.add(value)?),
            Some(value) => draft
                .attributes
                .offer(&mut record, entry.key, value, entry.at),
            None if is_drawing && entry.is("graphics") => {
                while let Some(inner) = parser.entry()? {
                    let is_head = inner.value.as_deref().is_some_and(|shape| shape != "none");
                    arrows[0] |= is_head && inner.is("sourceArrow");
                    arrows[1] |= is_head && inner.is("targetArrow");
                    parser.skip(&inner)?;
                }
            }
            None => {
                draft
                    .attributes
                    .offer(&mut record, entry.key, "[ ... ]", entry.at);
                parser.skip_within(&entry)?;
            }
        }
    }
    let source = required(source, "edge", "source").at(at)?;
    let target = required(target, "edge", "target").at(at)?;
    let mut ends = [&*source, &*target];
    if is_drawing {
        record.follow_arrows(arrows, &mut ends);
    }
    draft.add_record(ends, record)
}

fn set_once<'a>(slot: &mut Option<Cow<'a, str>>, entry: Entry<'a>) -> Parsed<()> {
    match std::mem::replace(slot, entry.value) {
        None => Ok(()),
        Some(_) => {
            let message = format!("{} is given twice", quote(entry.key));
            Err(Fault::new(message, "remove one, or add the missing \"]\"").at(entry.at))
        }
    }
}

fn required<'a>(value: Option<Cow<'a, str>>, owner: &str, key: &str) -> Parsed<Cow<'a, str>> {
    let help = format!("add it, or remove the {owner}");
    value.ok_or_else(|| Fault::new(format!("this {owner} has no {key}"), help))
}

/// A key with its value, or with none if a list has just opened.
struct Entry<'a> {
    key: &'a str,
    value: Option<Cow<'a, str>>,
    at: usize,
}

impl Entry<'_> {
    fn is(&self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key)
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            rest: text,
            depth: 0,
        }
    }

    /// The next entry of the open list, or `None` as it closes.
    fn entry(&mut self) -> Parsed<Option<Entry<'a>>> {
        let cut_short = |expected| Fault::cut_short(expected).at(usize::MAX);
        let key = match self.token()? {
            None if self.depth == 0 => return Ok(None),
            None => return Err(cut_short("the \"]\" that closes this list")),
            Some("]") if self.depth > 0 => {
                self.depth -= 1;
                return Ok(None);
            }
            Some(key) => key,
        };
        let at = offset_in(self.text, key);
        if !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(Fault::new(format!("{} is not a key", quote(key)), SHAPE).at(at));
        }
        let value = match self
            .token()?
            .ok_or_else(|| cut_short("the value of this key"))?
        {
            "]" => return Err(Fault::new(format!("{} has no value", quote(key)), SHAPE).at(at)),
            "[" => {
                self.depth += 1;
                check_depth(self.depth).at(at)?;
                None
            }
            string if string.starts_with('"') => Some(unescape(&string[1..string.len() - 1])),
            word => Some(word.into()),
        };
        Ok(Some(Entry { key, value, at }))
    }

    /// Passes over the list that `entry` opened, if it opened one.
    fn skip(&mut self, entry: &Entry<'_>) -> Parsed<()> {
        let depth = self.depth;
        while entry.value.is_none() && self.depth >= depth {
            self.entry()?;
        }
        Ok(())
    }

    /// As [`Parser::skip`], inside a node or an edge, where another of them must not be lost.
    fn skip_within(&mut self, entry: &Entry<'_>) -> Parsed<()> {
        if entry.value.is_none() && (entry.is("node") || entry.is("edge") || entry.is("graph")) {
            let message = format!("this {} is inside a node or an edge", entry.key);
            return Err(Fault::new(message, "add the missing \"]\" above it").at(entry.at));
        }
        self.skip(entry)
    }

    /// A bracket, a string with its quotes, or a word.
    fn token(&mut self) -> Parsed<Option<&'a str>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self
                .rest
                .split_once('\n')
                .map_or("", |(_, rest)| rest.trim_start());
        }
        let rest = self.rest;
        let length = match rest.bytes().next() {
            None => return Ok(None),
            Some(b'[' | b']') => 1,
            Some(b'"') => {
                let open = || Fault::cut_short("this string does").at(offset_in(self.text, rest));
                rest[1..].find('"').ok_or_else(open)? + 2
            }
            Some(_) => {
                let end = rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"'));
                end.unwrap_or(rest.len())
            }
        };
        self.rest = &rest[length..];
        Ok(Some(&rest[..length]))
    }
}

/// Expands entities. An `&` that starts none stays, as in `AT&T`.
fn unescape(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('&') else {
        return text.into();
    };
    let mut plain = first.to_owned();
    for part in rest.split('&') {
        let split = part
            .split_once(';')
            .filter(|(name, _)| name.len() <= ENTITY_LENGTH);
        let expanded = split.and_then(|(name, after)| Some((entity(name)?, after)));
        let (character, after) = expanded.unwrap_or(('&', part));
        plain.push(character);
        plain.push_str(after);
    }
    plain.into()
}

fn entity(name: &str) -> Option<char> {
    if let Some(standard) = resolve_predefined_entity(name) {
        return standard.chars().next();
    }
    let code = match name.strip_prefix('#') {
        Some(code) => match code.strip_prefix(['x', 'X']) {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => code.parse().ok()?,
        },
        None if name == "nbsp" => 0xa0,
        None => 0xc0 + LATIN_ENTITIES.split(' ').position(|known| known == name)? as u32,
    };
    char::from_u32(code)
}
