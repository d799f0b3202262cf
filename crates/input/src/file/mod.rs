//! Numbers from files and pipes, in bounded memory.

mod error;
mod fields;
mod groups;
mod indices;
mod npy;
mod plain;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod tokens;

use big::Natural;
pub use error::ReadError;
use error::{Result, refuse};
use npy::Npy;
use plain::Plain;
use source::Source;
use std::io::Read;
pub use table::Column;
use table::Table;

/// Bad tokens after this many are only counted.
const MOST_COMPLAINTS: u64 = 20;

/// The user's answer to input that has two readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Commas and spaces separate numbers, and a dot starts a fraction. In a cell, a comma does too.
    List,
    /// Commas, spaces and dots group the digits of one number.
    Number,
}

/// How input is read.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub reading: Option<Reading>,
    pub column: Option<Column>,
    pub lines_to_skip: u64,
}

/// Numbers, and the complaints that came between them. Its counts go on when it is emptied.
#[derive(Debug, Default, PartialEq)]
pub struct Batch {
    /// The numbers in order, with a 0 in the place of each from 2^128 on.
    pub numbers: Vec<u128>,
    /// Those large numbers, each with its place.
    pub large: Vec<(usize, Natural)>,
    /// Each with how many of the numbers came before it.
    pub complaints: Vec<(usize, String)>,
    /// A remark on the input that is no fault of it.
    pub note: Option<&'static str>,
    /// How many bad tokens have come so far, and how many of them got a complaint.
    bad: u64,
    shown: u64,
}

impl Batch {
    #[inline]
    pub fn push(&mut self, n: Natural) {
        let short = n.to_u128();
        if short.is_none() {
            self.large.push((self.numbers.len(), n));
        }
        self.numbers.push(short.unwrap_or(0));
    }

    pub fn complain(&mut self, complaint: String) {
        self.bad += 1;
        if self.shown < MOST_COMPLAINTS {
            self.shown += 1;
            self.complaints.push((self.numbers.len(), complaint));
        }
    }

    /// Counts a bad token whose complaint would repeat an earlier one.
    fn count_bad(&mut self) {
        self.bad += 1;
    }

    /// Adds the total of bad tokens, if any of them got no complaint.
    pub fn finish(&mut self) {
        if self.bad > self.shown {
            let total = format!(
                "{} tokens were not read in all, of which {} {} shown above",
                self.bad,
                self.shown,
                if self.shown == 1 { "is" } else { "are" }
            );
            self.complaints.push((self.numbers.len(), total));
        }
    }
}

enum Mode {
    Plain(Plain),
    Table(Table),
    Npy(Npy),
}

/// Reads numbers as they arrive.
#[expect(missing_debug_implementations, reason = "it holds a decoder and whole chunks of input")]
pub struct Reader<R> {
    source: Source<R>,
    /// What has come, but is not enough to be read yet.
    pending: Vec<u8>,
    mode: Mode,
}

impl<R: Read> Reader<R> {
    pub fn new(source: R, Options { reading, column, lines_to_skip }: Options) -> Self {
        // No input has so many lines that this changes a line's number.
        let lines_before = lines_to_skip.min(u64::MAX / 2);
        let mode = match column {
            None => Mode::Plain(Plain::new(reading, lines_before)),
            Some(column) => Mode::Table(Table::new(column, reading, lines_before)),
        };
        Self { source: Source::new(source, lines_to_skip), pending: Vec::new(), mode }
    }

    /// Adds to `batch` whatever one read completes, so a whole line never waits for more input.
    /// Returns the bytes read; after 0 or an error, it must not be called again.
    pub fn read(&mut self, batch: &mut Batch) -> Result<usize> {
        let len = self.source.read(&mut self.pending)?;
        match self.mode {
            _ if !self.source.is_npy => {}
            Mode::Plain(_) if self.source.lines_to_skip == 0 => {
                self.mode = Mode::Npy(Npy::default())
            }
            Mode::Npy(_) => {}
            _ => {
                return refuse(
                    "it is a NumPy array, which is read whole: leave out --column and --skip",
                );
            }
        }
        let taken = match &mut self.mode {
            Mode::Npy(npy) => npy.read(&self.pending, len == 0, batch)?,
            Mode::Plain(plain) => plain.read(&self.pending, batch),
            Mode::Table(table) => table.read(&self.pending, len == 0, batch)?,
        };
        self.pending.drain(..taken);
        if len == 0 {
            batch.finish();
        }
        Ok(len)
    }
}
