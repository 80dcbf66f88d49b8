//! Text from the input, made fit to show.

/// The text with each character that cannot be shown spelled out, as `\n` or `\u{1b}`.
///
/// XML forbids most control characters even when escaped, a terminal obeys them, and the
/// direction overrides would reorder the words around a name.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let hidden = matches!(
            character,
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}'
        );
        if hidden || character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The text cut to at most `limit` characters, the last of them an ellipsis if any were dropped.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    if text.chars().count() <= limit {
        return text.to_owned();
    }
    text.chars().take(limit - 1).chain(['…']).collect()
}

/// About how wide the text is in a sans-serif font of this size.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    let ems = text.chars().map(|character| match character {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ';' | ':' | ' ' | '\'' => 0.28,
        'f' | 'r' | 't' | '(' | ')' | '-' => 0.35,
        'm' | 'w' | 'M' | 'W' | '%' => 0.86,
        'A'..='Z' => 0.7,
        '→' | '\u{2e80}'.. => 1.0,
        _ => 0.57,
    });
    size * ems.sum::<f64>()
}

/// The text broken between words into lines that fit in `room` at this font size.
pub(crate) fn wrapped(text: &str, size: f64, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if width(&format!("{line} {word}"), size) <= room => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
