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
    quoted: bool,
    brackets: u64,
    /// The round brackets of tuples that are open on this line.
    tuples: usize,
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '\u{2018}' | '\u{2019}' | '\u{201C}' | '\u{201D}')
}

/// `field` without the round brackets of tuples, and how many of those it opens and closes.
///
/// An expression has no separator, so a bracket that has no partner in its field is a tuple's.
/// `open` is the number of tuples that are open, and `next` is the character that ends the field.
fn without_tuple_brackets(field: &str, open: usize, next: char) -> (&str, usize, usize) {
    if !field.starts_with('(') && !field.ends_with(')') {
        return (field, 0, 0);
    }
    let [left, right] = ['(', ')'].map(|bracket| field.matches(bracket).count());
    let leading = if next == '\n' { 0 } else { field.len() - field.trim_start_matches('(').len() };
    let opened = left.saturating_sub(right).min(leading);
    let closed =
        right.saturating_sub(left).min(field.len() - field.trim_end_matches(')').len()).min(open);
    (&field[opened..field.len() - closed], opened, closed)
}

impl Splitter {
    /// A splitter for text that has `lines_ended` lines before it.
    pub fn after(lines_ended: u64) -> Self {
        Self { lines_ended, ..Self::default() }
    }

    /// The number of the line that it is in.
    pub fn line(&self) -> u64 {
        self.lines_ended + 1
    }

    /// Counts a line that it was not given.
    pub fn pass_line(&mut self) {
        self.lines_ended += 1;
    }

    /// Takes `text` into the next field, whatever separators it has.
    pub fn feed_unsplit(&mut self, text: &str) {
        self.field.push_str(text);
    }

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
            let Some(end) = self.ends_field(c) else {
                self.field.extend((self.field.len() <= MOST_BYTES).then_some(c));
                continue;
            };
            // A field that was cut off must stay too long.
            let (text, opened, closed) = match &*self.field {
                cut if cut.len() > MOST_BYTES => (cut, 0, 0),
                whole => without_tuple_brackets(whole.trim_matches(is_thin_space), self.tuples, c),
            };
            self.tuples += opened;
            let within = match (self.quoted, self.brackets > 0 || self.tuples > 0) {
                (true, _) => Within::Quotes,
                (false, false) => Within::Nothing,
                (false, true) => Within::Brackets,
            };
            take(Field { text, end, within, line: self.line() });
            self.tuples -= closed;
            self.field.clear();
            match c {
                '\n' => (self.lines_ended, self.quoted, self.tuples) = (self.line(), false, 0),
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
            ';' | '[' | ']' | '{' | '}' | '\u{FEFF}' | '\u{1A}' => Some(End::Other),
            // Within a field, as in 1'000, a quote neither opens nor separates.
            _ if is_quote(c) => (self.quoted || self.field.is_empty()).then_some(End::Other),
            _ => (c.is_whitespace() && !is_thin_space(c)).then_some(End::Other),
        }
    }
}
