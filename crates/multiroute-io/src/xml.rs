//! Walks an XML document without building a tree. Only the standard entities are expanded.

use std::collections::HashSet;

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::error::{At, Fault, Parsed};
use crate::limits::{MAX_COLUMNS, check_depth};
use crate::words::{quote, shortened};

/// An element, by its name without a namespace prefix.
pub(crate) struct Element {
    pub(crate) name: String,
    pub(crate) at: usize,
    /// Its own text, which is whole once it closes.
    pub(crate) text: String,

    pub(crate) attributes: Vec<(String, String)>,
}

impl Element {
    fn new(tag: &BytesStart<'_>, at: usize) -> Parsed<Self> {
        let mut attributes = Vec::new();
        // The parser's own search for repeated attributes is quadratic.
        let mut keys = HashSet::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            if !keys.insert(attribute.key) || keys.len() > MAX_COLUMNS {
                return Err(malformed("an attribute is repeated, or there are too many"));
            }
            let key = String::from_utf8_lossy(attribute.key.as_ref()).into_owned();
            let value = attribute.unescape_value().map_err(malformed)?;
            attributes.push((key, value.into_owned()));
        }
        Ok(Self {
            name: local_name(tag),
            at,
            text: String::new(),
            attributes,
        })
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| key == name);
        found.map(|(_, value)| value.as_str())
    }

    pub(crate) fn require(&self, name: &str) -> Parsed<&str> {
        self.attribute(name).ok_or_else(|| self.lacks(name))
    }

    pub(crate) fn lacks(&self, part: &str) -> Fault {
        let message = format!("this <{}> has no {part}", self.name);
        Fault::new(message, "add it, or remove the element").at(self.at)
    }
}

/// Is told of each element, with the elements around it, the outermost first.
pub(crate) trait Visitor {
    fn open(&mut self, element: &Element, around: &[Element]) -> Parsed<()>;
    fn close(&mut self, element: &Element, around: &[Element]) -> Parsed<()>;
}

/// The name of the first element.
pub(crate) fn root_name(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(local_name(&tag)),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Visits a document that must be one element named `root`.
pub(crate) fn walk(text: &str, root: &str, visitor: &mut impl Visitor) -> Parsed<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    let mut finished = false;
    loop {
        let at = reader.buffer_position() as usize;
        let event = reader.read_event();
        match event
            .map_err(malformed)
            .at(reader.error_position() as usize)?
        {
            Event::Start(tag) => {
                let element = Element::new(&tag, at).at(at)?;
                check_depth(open.len() + 1).at(at)?;
                if open.is_empty() {
                    check_root(&element, root, finished).at(at)?;
                }
                visitor.open(&element, &open).at(at)?;
                open.push(element);
            }
            Event::End(_) => {
                if let Some(element) = open.pop() {
                    visitor.close(&element, &open).at(element.at)?;
                }
                finished = open.is_empty();
            }
            Event::Text(part) => append(&mut open, &String::from_utf8_lossy(&part)),
            Event::CData(part) => append(&mut open, &String::from_utf8_lossy(&part)),
            Event::GeneralRef(entity) => append(&mut open, &expand(&entity).at(at)?),
            Event::Eof if finished => return Ok(()),
            Event::Eof => return Err(Fault::cut_short(&format!("</{root}>")).at(at)),
            _ => {}
        }
    }
}

fn check_root(element: &Element, root: &str, finished: bool) -> Parsed<()> {
    if finished {
        let help = "keep one network in a file";
        Err(Fault::new("a second document starts here", help))
    } else if element.name != root {
        Err(Fault::new(
            format!("the document is {}, not \"{root}\"", quote(&element.name)),
            "the XML formats are GraphML and SNDlib; export the network as one of them",
        ))
    } else {
        Ok(())
    }
}

fn append(open: &mut [Element], text: &str) {
    if let Some(element) = open.last_mut() {
        element.text.push_str(text);
    }
}

fn expand(entity: &BytesRef<'_>) -> Parsed<String> {
    if let Some(character) = entity.resolve_char_ref().map_err(malformed)? {
        return Ok(character.into());
    }
    let name = String::from_utf8_lossy(entity);
    let standard = resolve_predefined_entity(&name).map(str::to_owned);
    standard.ok_or_else(|| {
        Fault::new(
            format!("the entity {} is not one of XML's own five", quote(&name)),
            "write out the text that it stands for",
        )
    })
}

fn local_name(tag: &BytesStart<'_>) -> String {
    String::from_utf8_lossy(tag.local_name().as_ref()).into_owned()
}

fn malformed(cause: impl ToString) -> Fault {
    Fault::new(
        format!(
            "this is not valid XML: {}",
            shortened(&cause.to_string(), 160)
        ),
        "correct it here; if the file is cut short, copy or export it again",
    )
}
