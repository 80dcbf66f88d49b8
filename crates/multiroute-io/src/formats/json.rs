//! JSON values that know their place in the file, read one level at a time.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{At, Fault, Parsed};
use crate::limits::{MAX_ITEMS, check_depth, check_room};
use crate::source::offset_in;
use crate::vocabulary::NOT_FINITE;
use crate::words::{quote, shortened};

/// Checks the nesting, and makes valid JSON of what Python writes.
///
/// Python writes `NaN` and `Infinity` for missing values. Each becomes an empty list of the same
/// length, which is harmless in an attribute that nobody reads and an error in any other.
pub(crate) fn prepare(text: &str) -> Parsed<Cow<'_, str>> {
    let mut prepared = Cow::Borrowed(text);
    let mut depth = 0_usize;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => {
                while let Some((_, inner)) = bytes.next().filter(|(_, inner)| *inner != b'"') {
                    if inner == b'\\' {
                        bytes.next();
                    }
                }
            }
            b'[' | b'{' => {
                depth += 1;
                check_depth(depth).at(at)?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                let mut words = ["NaN", "Infinity", "-Infinity"].into_iter();
                if let Some(word) = words.find(|word| text[at..].starts_with(word)) {
                    let list = format!("[{}]", " ".repeat(word.len() - 2));
                    prepared.to_mut().replace_range(at..at + word.len(), &list);
                    bytes.nth(word.len() - 2);
                }
            }
            _ => {}
        }
    }
    Ok(prepared)
}

/// One well-formed value, still as text.
#[derive(Clone, Copy)]
pub(crate) struct Json<'a> {
    pub(crate) text: &'a str,
    pub(crate) at: usize,
}

impl<'a> Json<'a> {
    pub(crate) fn document(text: &'a str) -> Parsed<Self> {
        let whole = Self { text, at: 0 };
        match serde_json::from_str(text) {
            Ok(raw) => Ok(whole.part(raw)),
            Err(error) if error.is_eof() => Err(Fault::cut_short("the JSON does").at(text.len())),
            Err(error) => Err(whole.fault(
                &error,
                "this is not valid JSON",
                "correct it here; JSON has double quotes, no comments and no comma before a closing bracket",
            )),
        }
    }

    /// The members of a document that is an object, which `what` names.
    pub(crate) fn members_of(text: &'a str, what: &str) -> Parsed<Object<'a>> {
        let trimmed = text.trim_start_matches([' ', '\t', '\n', '\r']);
        let whole = Self {
            text: trimmed,
            at: offset_in(text, trimmed),
        };
        // Only a faulty document needs a pass of its own, to tell what is wrong.
        whole
            .object(what)
            .or_else(|_| Self::document(text)?.object(what))
    }

    fn part(self, raw: &'a RawValue) -> Self {
        Self {
            text: raw.get(),
            at: self.at + offset_in(self.text, raw.get()),
        }
    }

    /// Words and places an error that arose in parsing this value.
    pub(crate) fn fault(self, error: &serde_json::Error, problem: &str, help: &str) -> Fault {
        let before = self
            .text
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1));
        let offset = before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let full = error.to_string();
        let cause = full
            .rsplit_once(" at line ")
            .map_or(&*full, |(cause, _)| cause);
        Fault::new(format!("{problem}: {}", shortened(cause, 200)), help).at(self.at + offset)
    }

    pub(crate) fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    pub(crate) fn is_list(self) -> bool {
        self.text.starts_with('[')
    }

    pub(crate) fn is_empty_list(self) -> bool {
        self.is_list() && self.text[1..].trim_start() == "]"
    }

    pub(crate) fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    /// The content of a string, and any other value as it is written.
    pub(crate) fn scalar(self) -> Parsed<Cow<'a, str>> {
        if self.is_string() && !self.text.bytes().any(|byte| byte == b'\\') {
            Ok(self.text[1..self.text.len() - 1].into())
        } else if self.is_string() {
            Ok(self.parse::<Text<'a>>("this string")?.0)
        } else if self.is_empty_list() {
            Ok(NOT_FINITE.into())
        } else {
            Ok(self.text.into())
        }
    }

    /// The members of an object, which `what` names.
    pub(crate) fn object(self, what: &str) -> Parsed<Object<'a>> {
        if !self.is_object() {
            let help = "write it as {\"key\": value, ...}";
            return Err(Fault::new(format!("{what} must be an object"), help).at(self.at));
        }
        Ok(self.placed(self.at, self.parse(what)?))
    }

    fn placed(self, at: usize, Members(members): Members<'a>) -> Object<'a> {
        let members = members
            .into_iter()
            .map(|(key, raw)| (key.0, self.part(raw)));
        Object {
            at,
            members: members.collect(),
        }
    }

    /// Hands over each item of a list of `things`, as an object that `what` names, in one pass.
    pub(crate) fn each_object(
        self,
        [things, what]: [&str; 2],
        mut take: impl FnMut(&Object<'a>) -> Parsed<()>,
    ) -> Parsed<()> {
        let (mut rest, mut taken) = (self.at, Ok(()));
        let each = Each(|members| {
            // Only punctuation lies between one object's last value and the next object.
            let gap = self.text[rest - self.at..]
                .bytes()
                .position(|byte| byte == b'{');
            let object = self.placed(rest + gap.unwrap_or(0), members);
            let last = object.members.last();
            rest = last.map_or(object.at + 1, |(_, value)| value.at + value.text.len());
            taken = take(&object);
            taken.is_ok()
        });
        let parsed = serde_json::Deserializer::from_str(self.text).deserialize_seq(each);
        taken?;
        parsed.or_else(|error| {
            self.list(things)?
                .try_for_each(|item| item.object(what).map(drop))?;
            Err(self.fault(
                &error,
                &format!("cannot read the {things}"),
                "correct it here",
            ))
        })
    }

    /// The items of a list of `things`.
    pub(crate) fn list(self, things: &str) -> Parsed<impl Iterator<Item = Self> + use<'a>> {
        if !self.is_list() {
            let help = "write them as [first, second, ...]";
            return Err(Fault::new(format!("the {things} must be a list"), help).at(self.at));
        }
        let items = self.parse::<Items<'a>>(things)?.0;
        check_room(items.len().saturating_sub(1), things).at(self.at)?;
        Ok(items.into_iter().map(move |raw| self.part(raw)))
    }

    pub(crate) fn parse<T: Deserialize<'a>>(self, what: &str) -> Parsed<T> {
        serde_json::from_str(self.text)
            .map_err(|error| self.fault(&error, &format!("cannot read {what}"), "correct it here"))
    }
}

/// An id as text. A list, as networkx writes for a tuple, is named by its compact form.
pub(super) fn id(value: Json<'_>) -> Parsed<Cow<'_, str>> {
    if value.is_object() || value.is_empty_list() {
        let help = "write a string or an integer";
        Err(Fault::new("this is not an id", help).at(value.at))
    } else if value.is_list() {
        let parts = value.list("parts of an id")?.map(|part| part.text);
        Ok(format!("[{}]", parts.collect::<Vec<_>>().join(",")).into())
    } else {
        value.scalar()
    }
}

pub(crate) struct Object<'a> {
    pub(crate) at: usize,
    members: Vec<(Cow<'a, str>, Json<'a>)>,
}

impl<'a> Object<'a> {
    /// The members that are not `null`.
    pub(crate) fn members(&self) -> impl Iterator<Item = (&str, Json<'a>)> {
        let members = self.members.iter().map(|(key, value)| (&**key, *value));
        members.filter(|(_, value)| value.text != "null")
    }

    /// The member with this key in any letter case. Two of them are a fault.
    pub(crate) fn get(&self, key: &str) -> Parsed<Option<Json<'a>>> {
        let mut found = self
            .members()
            .filter(|(other, _)| other.eq_ignore_ascii_case(key));
        match (found.next(), found.next()) {
            (_, Some((key, second))) => {
                let message = format!("{} is given twice", quote(key));
                Err(Fault::new(message, "remove one of them").at(second.at))
            }
            (first, None) => Ok(first.map(|(_, value)| value)),
        }
    }

    pub(crate) fn require(&self, key: &str, owner: &str) -> Parsed<Json<'a>> {
        self.get(key)?
            .ok_or_else(|| Fault::new(format!("{owner} has no \"{key}\""), "add it").at(self.at))
    }
}

#[derive(serde::Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

struct Members<'a>(Vec<(Text<'a>, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(4)))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            if self.0.len() == MAX_ITEMS {
                return Err(de::Error::custom(
                    "it is past the limit of 5,000,000 members",
                ));
            }
            self.0.push(member);
        }
        Ok(self)
    }
}

/// The items of a list, of which one past the limit is the last that is kept.
struct Items<'a>(Vec<&'a RawValue>);

impl<'de> Deserialize<'de> for Items<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Items<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element()? {
            if self.0.len() <= MAX_ITEMS {
                self.0.push(item);
            }
        }
        Ok(self)
    }
}

/// Visits the objects of a list for as long as its function says so.
struct Each<F>(F);

impl<'de, F: FnMut(Members<'de>) -> bool> Visitor<'de> for Each<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while items.next_element()?.is_some_and(&mut self.0) {}
        Ok(())
    }
}
