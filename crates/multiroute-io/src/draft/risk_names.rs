//! Which groups a cell names.
//!
//! `107, 108` could be one group or two. Two give less protection, so a name is split wherever that
//! could make a link share a group, and the caller is warned.

use std::collections::{HashMap, HashSet};

use super::likeness::{LookAlikes, likeness};
use crate::vocabulary::is_placeholder;

/// What usually parts names, and what does so only now and then.
const USUAL_MARKS: &[&str] = &[",", ";", "|", "\n", "\t", " / ", " + ", " & ", " and "];
const RARE_MARKS: &[char] = &[' ', '\u{a0}', '/', '+', '&'];

/// A name as the file has it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Written {
    /// It stands between quotes in a list, and so is one name.
    Quoted,
    /// It heads a row in a table of groups, where one name is expected.
    Alone,
    /// It stands in a link's cell, where several are.
    InCell,
}

/// The names that a cell surely sets apart: with `;` between them, or as a list in brackets.
pub(super) fn in_cell(cell: &str) -> Vec<(&str, Written)> {
    let cell = cell.trim();
    let inside = |[open, close]: [char; 2]| cell.strip_prefix(open)?.strip_suffix(close);
    let is_list = |inside: &&str| inside.is_empty() || inside.contains([',', '\'', '"']);
    let other = || inside(['{', '}']).or(inside(['(', ')'])).filter(is_list);
    let Some(mut rest) = inside(['[', ']']).or_else(other) else {
        return cell
            .split(';')
            .map(|name| (name.trim(), Written::InCell))
            .collect();
    };
    let mut names = Vec::new();
    while let Some(first) = rest.trim_start().chars().next() {
        rest = rest.trim_start();
        let (text, end, written) = match first {
            '"' | '\'' => (&rest[1..], first, Written::Quoted),
            _ => (rest, ',', Written::InCell),
        };
        let name;
        (name, rest) = text.split_once(end).unwrap_or((text, ""));
        names.push((name.trim(), written));
    }
    names
}

/// The groups that each name stands for, which are none for a placeholder such as `-`.
///
/// A name is split if its parts are all like ids, or if one of them is a name elsewhere. In a link's
/// cell, a part between the usual marks need only be a part elsewhere. Where none is, the parts would
/// all have the same members, and the name stays whole.
pub(super) fn split<'a>(names: &[(&'a str, Written)]) -> Vec<Vec<&'a str>> {
    let pieces = |&(name, written): &(&'a str, Written)| match written {
        _ if is_placeholder(name) => Vec::new(),
        Written::Quoted => vec![name],
        _ => USUAL_MARKS.iter().fold(vec![name], |parts, mark| {
            filled(parts.into_iter().flat_map(|part| part.split(mark)))
        }),
    };
    let pieces: Vec<_> = names.iter().map(pieces).collect();
    let mut uses = HashMap::<_, usize>::new();
    for piece in pieces.iter().flatten() {
        *uses.entry(likeness(piece)).or_default() += 1;
    }
    let whole: HashSet<_> = names.iter().map(|(name, _)| likeness(name)).collect();
    let words_of = |piece: &'a str| {
        let words = filled(piece.split(RARE_MARKS));
        let is_named = |word: &&str| uses.contains_key(&likeness(word));
        if words.len() > 1 && (are_ids(&words) || words.iter().any(is_named)) {
            words
        } else {
            vec![piece]
        }
    };
    let groups = |(&(name, written), pieces): (&(&'a str, Written), &Vec<&'a str>)| {
        let is_shared = |piece: &&str| match written {
            Written::InCell => uses[&likeness(piece)] > 1,
            _ => whole.contains(&likeness(piece)),
        };
        let words: Vec<_> = pieces.iter().flat_map(|piece| words_of(piece)).collect();
        let is_list = pieces.len() < 2
            || words.len() > pieces.len()
            || are_ids(pieces)
            || pieces.iter().any(is_shared);
        match written {
            Written::Quoted => pieces.clone(),
            _ if is_list => words,
            _ => vec![name],
        }
    };
    names.iter().zip(&pieces).map(groups).collect()
}

/// Whether a link's cell that holds any of these names would be read as it is written.
pub(crate) fn are_plain(names: &[&str]) -> bool {
    let written: Vec<_> = names.iter().map(|&name| (name, Written::InCell)).collect();
    split(&written)
        .iter()
        .zip(names)
        .all(|(groups, &name)| groups == &[name])
        && LookAlikes::new(names.iter().copied()).clashes().is_none()
}

fn filled<'a>(parts: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    parts
        .map(str::trim)
        .filter(|part| !is_placeholder(part))
        .collect()
}

/// Whether these are words with digits that all start with one, or all do not: `107 108` or `d1 d2`,
/// but not `Duct 7` or the port `ge-0/0/1`.
fn are_ids(parts: &[&str]) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    parts.iter().all(|part| {
        part.contains(is_digit)
            && !part.contains(' ')
            && part.starts_with(is_digit) == parts[0].starts_with(is_digit)
    })
}
