//! Input with `--column`: one column of a CSV, TSV or space-aligned table.

mod cell;
mod detect;
mod rows;
mod shape;
#[cfg(test)]
mod tests;

use super::error::{Result, refuse};
use super::{Batch, Reading};
use crate::number::shown;
use rows::{MOST_BYTES, Row, Separator};
use shape::Shape;

/// The first row of data must come within this many lines.
const MOST_LINES_ABOVE: usize = 1_000;

/// Which column is wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    Named(String),
    /// Counted from 0.
    Numbered(usize),
}

impl std::str::FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().parse::<usize>() {
            Ok(0) => Err("columns are counted from 1"),
            Ok(number) => Ok(Self::Numbered(number - 1)),
            Err(_) if text.trim().is_empty() => Err("give the column's name or number"),
            Err(_) => Ok(Self::Named(text.trim().into())),
        }
    }
}

#[derive(Debug)]
pub struct Table {
    column: Column,
    reading: Option<Reading>,
    /// `None` until the first row of data has come.
    shape: Option<Shape>,
    /// The lines that are read.
    lines: u64,
}

fn lines_in(text: &[u8]) -> u64 {
    text.iter().filter(|&&byte| byte == b'\n').count() as u64
}

impl Table {
    pub fn new(column: Column, reading: Option<Reading>, lines_before: u64) -> Self {
        Self { column, reading, shape: None, lines: lines_before }
    }

    /// Reads the whole rows at the start of `text`, and returns how many of its bytes they took.
    pub fn read(&mut self, text: &[u8], is_all: bool, batch: &mut Batch) -> Result<usize> {
        let whole = &text[..text.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)];
        let mut taken = 0;
        if self.shape.is_none() && !whole.trim_ascii().is_empty() {
            let found = self.detect(whole, is_all || text.len() > MOST_BYTES)?;
            if let Some((shape, start)) = found {
                // A title or a header may have taken in rows too, which were not known as such then.
                let stray = shape.rows(&whole[..start], true).find(|row| row.has_stray_quote);
                taken = stray.map_or(start, |row| row.bytes.start);
                (self.shape, self.lines) = (Some(shape), self.lines + lines_in(&whole[..taken]));
            }
        }
        let too_long = |line: u64| refuse(format!("line {line}: the row is longer than 4 MiB"));
        if let Some(shape) = &self.shape {
            let data = &whole[taken..];
            for row in shape.rows(data, is_all) {
                let (source, line) = (&data[row.bytes.clone()], self.lines + 1);
                if source.len() > MOST_BYTES {
                    return too_long(line);
                }
                self.read_row(shape, &row, (line, source), batch);
                (self.lines, taken) = (self.lines + lines_in(source), taken + source.len());
            }
        }
        let blank = whole[taken..].iter().take_while(|&&byte| byte == b'\n').count();
        (self.lines, taken) = (self.lines + blank as u64, taken + blank);
        if text.len() - whole.len() > MOST_BYTES
            || self.shape.is_none() && text.len() - taken > MOST_BYTES
        {
            return too_long(self.lines + lines_in(&whole[taken..]) + 1);
        }
        Ok(taken)
    }

    /// Looks at more and more lines, since most tables need only the first few.
    fn detect(&self, text: &[u8], is_all: bool) -> Result<Option<detect::Detected>> {
        let first_lines = |count: usize| {
            text.split_inclusive(|&byte| byte == b'\n').take(count).map(<[u8]>::len).sum()
        };
        if let Some(found) = detect::detect(&text[..first_lines(16)], &self.column, false)? {
            return Ok(Some(found));
        }
        let most: usize = first_lines(MOST_LINES_ABOVE);
        detect::detect(&text[..most], &self.column, is_all || most < text.len())
    }

    /// `source` is the row's first line number and its bytes.
    fn read_row(&self, shape: &Shape, row: &Row, (line, source): (u64, &[u8]), batch: &mut Batch) {
        if row.is_blank() || shape.is_comment(row) {
            return;
        }
        let mut refuse = |text: &str, cause: &dyn std::fmt::Display| {
            batch.complain(format!("line {line}: '{}': {cause}", shown(text)))
        };
        if row.has_stray_quote {
            let cause = "a quote opens here, and takes in lines that look like rows of their own; \
                         remove the quote, or the line breaks in the cell";
            return refuse(rows::decoded(source).trim(), &cause);
        }
        let text = match shape.cell(row) {
            Ok(text) => text,
            Err(missing) => return refuse(rows::decoded(source).trim(), &missing),
        };
        match cell::read(text, shape.separator == Separator::Byte(b','), self.reading) {
            Ok(n) => batch.push(n),
            // Tables that were joined repeat their header.
            Err(_)
                if shape
                    .heading
                    .as_ref()
                    .is_some_and(|heading| heading.text == text.to_lowercase()) => {}
            Err(refusal) => refuse(text, &refusal),
        }
    }
}
