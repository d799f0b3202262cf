//! Numbers from files, pipes and arguments, in bounded memory.
//!
//! Every line is answered, gets a complaint, or is passed over by a rule that `docs/input.md` states.

mod arguments;
mod joining;
mod lines;
mod list;
mod npy;
mod table;
#[cfg(test)]
mod tests;
mod tokens;

pub use arguments::read_arguments;
use big::Natural;
use encoding_rs_io::DecodeReaderBytesBuilder;
use lines::Lines;
use list::List;
use npy::Npy;
use query::big::Integers;
use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read};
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
    /// Each line of a list starts with an index, which is no data.
    Indexed,
}

/// How input is read.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub reading: Option<Reading>,
    pub column: Option<Column>,
    pub lines_to_skip: u64,
}

/// Stops the reading for this `reason`. A single bad token is only a complaint in a batch.
fn refuse<T>(reason: impl Into<String>) -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::InvalidData, reason.into()))
}

/// Numbers, and the complaints that came between them. Its counts go on when it is emptied.
#[derive(Debug, Default)]
pub struct Batch {
    /// Each complaint, with the numbers between the one before and itself.
    pub complaints: Vec<(Integers, String)>,
    /// The numbers after the last complaint.
    pub numbers: Integers,
    /// How many numbers and how many bad tokens have come so far.
    good: u64,
    bad: u64,
}

impl Batch {
    /// Whether nothing has come so far.
    pub fn is_untouched(&self) -> bool {
        self.good == 0 && self.bad == 0
    }

    #[inline]
    fn push(&mut self, n: impl Into<Natural>) {
        match self.numbers.push(n.into()) {
            Ok(()) => self.good += 1,
            Err(error) => self.complain("", "a number", error),
        }
    }

    /// Notes that the `text` at some `place`, such as "line 3: ", is not read.
    fn complain(&mut self, place: impl Display, text: &str, cause: impl Display) {
        self.bad += 1;
        if self.bad <= MOST_COMPLAINTS {
            let text = crate::number::shown(&text.trim().replace(joining::THIN_SPACE, " "));
            self.complaints
                .push((std::mem::take(&mut self.numbers), format!("{place}'{text}': {cause}")));
        }
    }

    /// Adds the total of bad tokens, if any of them got no complaint.
    fn finish(&mut self) {
        if self.bad > MOST_COMPLAINTS {
            let total = format!(
                "{} tokens were not read in all, of which {MOST_COMPLAINTS} are shown above",
                self.bad
            );
            self.complaints.push((std::mem::take(&mut self.numbers), total));
        }
    }
}

/// Reads numbers as they arrive.
#[expect(missing_debug_implementations, reason = "it holds a decoder and whole chunks of input")]
pub struct Reader<'a>(Format<'a>);

enum Format<'a> {
    List(Lines<'a>, List),
    Table(Lines<'a>, Box<Table>),
    Npy(Npy<'a>),
}

impl<'a> Reader<'a> {
    /// Waits for the first byte of `source`, which tells how it is stored.
    pub fn new(source: impl Read + 'a, options: Options) -> io::Result<Self> {
        let Options { reading, column, lines_to_skip } = options;
        let mut source = BufReader::with_capacity(lines::CHUNK, source);
        let text: Box<dyn Read + 'a> = match source.fill_buf()? {
            [] => Box::new(io::empty()),
            [0x93] | [0x93, b'N', ..] if column.is_some() || lines_to_skip > 0 => {
                return refuse(
                    "it is a NumPy array, which is read whole: leave out --column and --skip",
                );
            }
            [0x93] | [0x93, b'N', ..] => return Ok(Self(Format::Npy(Npy::new(source)))),
            // The decoder waits for three bytes. A typed line may have two, and has no byte-order mark.
            [..0x80, ..] => Box::new(source),
            _ => Box::new(DecodeReaderBytesBuilder::new().strip_bom(true).build(source)),
        };
        let lines = Lines::new(text, lines_to_skip);
        // No input has so many lines that this changes a line's number.
        let lines_before = lines_to_skip.min(u64::MAX / 2);
        Ok(Self(match column {
            None => Format::List(lines, List::new(reading, lines_before)),
            Some(column) => Format::Table(lines, Table::new(column, reading, lines_before).into()),
        }))
    }

    /// Adds to `batch` whatever one read completes, so a whole line never waits for more input.
    /// Returns whether more may come. After `false` or an error, it must not be called again.
    pub fn read(&mut self, batch: &mut Batch) -> io::Result<bool> {
        let has_more = match &mut self.0 {
            Format::List(lines, list) => lines.read(|text, _| list.read(text, batch)),
            Format::Table(lines, table) => {
                lines.read(|text, is_all| table.read(text, is_all, batch))
            }
            Format::Npy(npy) => npy.read(batch),
        };
        if !matches!(has_more, Ok(true)) {
            batch.finish();
        }
        has_more
    }
}
