//! Input without `--column`, in which every token is a number: lines → fields → numbers.

use super::fields::Splitter;
use super::groups::Grouper;
use super::indices::Indices;
use super::{Batch, Reading, tokens};
use crate::number;

/// A line is looked at as a whole, unless it is longer than this.
const LONGEST_HELD: usize = 1 << 16;

/// Where in a line the reader is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Start,
    Numbers,
    /// In text that is not read. The splitter has already ended the line.
    Comment,
}

#[derive(Debug)]
pub struct Plain {
    splitter: Splitter,
    grouper: Grouper,
    indices: Indices,
    place: Place,
    /// Whether no line has come yet that is neither blank nor a comment.
    is_at_the_top: bool,
}

impl Plain {
    pub fn new(reading: Option<Reading>, lines_before: u64) -> Self {
        let (splitter, grouper) = (Splitter::after(lines_before), Grouper::new(reading));
        Self {
            splitter,
            grouper,
            indices: Indices::default(),
            place: Place::Start,
            is_at_the_top: true,
        }
    }

    /// Reads the start of `text`, and returns how many of its bytes that took.
    pub fn read(&mut self, text: &[u8], batch: &mut Batch) -> usize {
        let whole = text.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let taken = whole + settled(&text[whole..]);
        let mut rest = &text[..taken];
        while !rest.is_empty() {
            if let Some((n, after)) = lone_number(rest).filter(|_| self.place == Place::Start) {
                batch.numbers.push(n.into());
                self.splitter.pass_line();
                (self.is_at_the_top, rest) = (false, after);
            } else {
                let line = rest.split_inclusive(|&byte| byte == b'\n').next().unwrap_or(rest);
                self.read_line(&String::from_utf8_lossy(line), batch);
                rest = &rest[line.len()..];
            }
        }
        taken
    }

    /// Reads a line, or a part of one.
    #[inline(never)]
    fn read_line(&mut self, line: &str, batch: &mut Batch) {
        if self.place == Place::Start {
            self.place = self.place_after(line, batch);
        }
        if self.place == Place::Numbers {
            let (comment, numbers_before) = (tokens::comment_start(line), batch.numbers.len());
            let mut rest = &line[..comment.unwrap_or(line.len())];
            while let Some(token) = tokens::find_unsplit(rest) {
                self.splitter.feed(&rest[..token.start], |field| self.grouper.take(field, batch));
                self.splitter.feed_unsplit(&rest[token.clone()]);
                rest = &rest[token.end..];
            }
            self.splitter.feed(rest, |field| self.grouper.take(field, batch));
            if comment.is_some() {
                self.splitter.feed("\n", |field| self.grouper.take(field, batch));
                self.place = Place::Comment;
            }
            self.indices.take(&batch.numbers[numbers_before..]);
        }
        if line.ends_with('\n') {
            self.indices.end_line(batch);
            self.place = Place::Start;
        }
    }

    /// What a line with this `start` is.
    fn place_after(&mut self, start: &str, batch: &mut Batch) -> Place {
        let start = start.trim();
        if tokens::comment_start(start) == Some(0) {
            self.splitter.pass_line();
            return Place::Comment;
        }
        let start = &start[..tokens::comment_start(start).unwrap_or(start.len())];
        self.indices.start_line(start);
        let is_first =
            start.contains(char::is_alphanumeric) && std::mem::take(&mut self.is_at_the_top);
        if is_first && is_words(start) {
            batch.complain(format!(
                "line {}: '{}': it looks like a header or a title; read one column of a table with \
                 --column, or pass over lines with --skip",
                self.splitter.line(),
                number::shown(start)
            ));
            self.splitter.pass_line();
            return Place::Comment;
        }
        Place::Numbers
    }
}

/// If the first line of `text` is a `u64` in plain digits, that number and the lines after it.
#[inline]
fn lone_number(text: &[u8]) -> Option<(u64, &[u8])> {
    let mut n: u64 = 0;
    for (place, &byte) in text.iter().enumerate().take(21) {
        match byte {
            b'0'..=b'9' => n = n.checked_mul(10)?.checked_add((byte - b'0').into())?,
            b'\n' if place > 0 => return Some((n, &text[place + 1..])),
            _ => break,
        }
    }
    None
}

/// Whether more than half of the tokens of `line` start with a letter.
fn is_words(line: &str) -> bool {
    let tokens = line.split(|c: char| c.is_whitespace() || ",;|\"'".contains(c));
    let (words, others): (Vec<&str>, _) = tokens
        .filter(|token| token.contains(char::is_alphanumeric))
        .partition(|token| token.starts_with(char::is_alphabetic));
    words.len() > others.len()
}

/// How much of an unfinished line can be read before its end comes.
fn settled(start: &[u8]) -> usize {
    let is_separator = |byte: &u8| b" \t,;".contains(byte);
    let to_separator = start.iter().rposition(is_separator).map_or(0, |last| last + 1);
    if start.len() > LONGEST_HELD {
        let to_ascii = start.iter().rposition(u8::is_ascii).map_or(start.len(), |last| last + 1);
        return if to_separator > 0 { to_separator } else { to_ascii };
    }
    // Plain numbers are answered as they come. But a short one may be the start of a date.
    let start = &start[..to_separator];
    let last_digits = start.iter().rev().skip(1).take_while(|byte| byte.is_ascii_digit()).count();
    let is_plain = start.iter().all(|byte| byte.is_ascii_digit() || is_separator(byte));
    let is_short = [0, 1, 2, 4].contains(&last_digits) && start.ends_with(b" ")
        || last_digits < 2 && start.ends_with(b",");
    if is_plain && !is_short && start.first().is_some_and(u8::is_ascii_digit) {
        to_separator
    } else {
        0
    }
}
