//! Splitting text into fields.

use crate::number::{MOST_BYTES, is_thin_space};

/// What ended a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Comma,
    Space,
    /// A tab, a semicolon, a bracket, a quote or the line's end.
    Other,
}

/// What a field stands inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Within {
    Nothing,
    Quotes,
    Brackets,
}

/// The text between two separators. It may be empty.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    /// Cut off a little past `MOST_BYTES`.
    pub text: &'a str,
    pub end: End,
    pub within: Within,
    pub line: u64,
}

/// Keeps its place between chunks of text.
#[derive(Debug, Default)]
pub struct Splitter {
    field: String,
    lines_ended: u64,
    after_return: bool,
    quoted: bool,
    brackets: u64,
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '\u{2018}' | '\u{2019}' | '\u{201C}' | '\u{201D}')
}

impl Splitter {
    pub fn feed(&mut self, mut text: &str, mut take: impl FnMut(Field<'_>)) {
        loop {
            let (digits, rest) = text.split_at(
                text.bytes().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()),
            );
            self.field.push_str(
                &digits[..digits.len().min((MOST_BYTES + 1).saturating_sub(self.field.len()))],
            );
            let Some(c) = rest.chars().next() else { return };
            text = &rest[c.len_utf8()..];
            let second_half = std::mem::replace(&mut self.after_return, c == '\r')
                && c == '\n'
                && self.field.is_empty();
            let Some(end) = self.ends_field(c) else {
                self.field.extend((self.field.len() <= MOST_BYTES).then_some(c));
                continue;
            };
            let within = match (self.quoted, self.brackets) {
                (true, _) => Within::Quotes,
                (false, 0) => Within::Nothing,
                (false, _) => Within::Brackets,
            };
            // A field that was cut off must stay too long.
            let text = if self.field.len() > MOST_BYTES {
                &self.field
            } else {
                self.field.trim_matches(is_thin_space)
            };
            take(Field { text, end, within, line: self.lines_ended + 1 });
            self.field.clear();
            match c {
                '\n' | '\r' => {
                    (self.lines_ended, self.quoted) =
                        (self.lines_ended + u64::from(!second_half), false)
                }
                '[' | '{' => self.brackets += 1,
                ']' | '}' => self.brackets = self.brackets.saturating_sub(1),
                _ => self.quoted ^= is_quote(c),
            }
        }
    }

    fn ends_field(&self, c: char) -> Option<End> {
        match c {
            '\n' => Some(End::Other),
            ',' => Some(End::Comma),
            ' ' => Some(End::Space),
            ';' | '[' | ']' | '{' | '}' | '\u{FEFF}' => Some(End::Other),
            // Within a field, as in 1'000, a quote neither opens nor separates.
            _ if is_quote(c) => (self.quoted || self.field.is_empty()).then_some(End::Other),
            _ => (c.is_whitespace() && !is_thin_space(c)).then_some(End::Other),
        }
    }
}
