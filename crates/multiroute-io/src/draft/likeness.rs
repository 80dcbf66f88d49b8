//! The one comparison of names, for nodes, links and risk groups.
//!
//! Two names are alike if they differ only in letter case, in spaces, dashes and underscores, in a
//! full stop at the end, in how Unicode writes a letter, or as `7.0` does from `7`. Leading zeros
//! count, so `007` is not `7`.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::number::plain_integer;

/// The `2` of `2.0`.
pub(crate) fn unfloated(name: &str) -> Option<&str> {
    name.strip_suffix(".0")
        .filter(|whole| plain_integer(whole).is_some())
}

/// The form that all names share which are alike.
pub(crate) fn likeness(name: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
    if name.bytes().all(is_plain) {
        return name.into();
    }
    let folded: String = name.nfkc().flat_map(char::to_lowercase).collect();
    let (mut form, mut is_parted) = (String::new(), false);
    for c in folded.trim().chars() {
        let last = form.chars().next_back();
        match c {
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {}
            '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' if last.is_none() => form.push('-'),
            '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '_' => is_parted = true,
            _ if c.is_whitespace() => is_parted = true,
            _ => {
                // `Duct 7` is `Duct7`, but `1-23` is not `12-3`.
                let is_same_kind = last.is_some_and(|last| last.is_numeric() == c.is_numeric());
                form.extend((std::mem::take(&mut is_parted) && is_same_kind).then_some(' '));
                form.push(if c == '’' { '\'' } else { c });
            }
        }
    }
    // A sign at the end may name a side, as in `N-` beside `N`.
    form.extend(is_parted.then_some('-'));
    let form = form.strip_suffix('.').unwrap_or(&form);
    unfloated(form).unwrap_or(form).to_owned().into()
}

/// Names by their [`likeness`].
pub(crate) struct LookAlikes<'a>(HashMap<Cow<'a, str>, Vec<&'a str>>);

impl<'a> LookAlikes<'a> {
    pub(crate) fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut sets = HashMap::<_, Vec<_>>::new();
        for name in names {
            sets.entry(likeness(name)).or_default().push(name);
        }
        for set in sets.values_mut() {
            set.sort_unstable();
            set.dedup();
        }
        Self(sets)
    }

    /// The name that is like this one, if only one is.
    pub(crate) fn only(&self, name: &str) -> Option<&'a str> {
        match self.0.get(&*likeness(name))?[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// How many names are like an earlier one, and the two that come first in the alphabet.
    pub(crate) fn clashes(&self) -> Option<(usize, [&'a str; 2])> {
        let twos = || self.0.values().flat_map(|set| set.windows(2));
        twos().min().map(|two| (twos().count(), [two[0], two[1]]))
    }
}
