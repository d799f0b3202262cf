//! Cutting whole lines into rows of cells.
//!
//! The CSV reader accepts any quoting, so two stray quotes would make one cell of the rows between
//! them. Here a cell is quoted only if the quote that closes it also ends it, and a row of several
//! lines must not look like several rows.

use crate::file::tokens::{is_blank, is_error_value, is_missing, is_numeric};
use crate::file::{joining::Word, lines::first_line};
use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};
use std::ops::Range;

/// The most bytes in a row, and in all that stands above the data.
pub const MOST_BYTES: usize = 4 << 20;

/// The separator that stands for any run of spaces and tabs.
pub const SPACES: u8 = b' ';

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Each without its quotes and padding. There are none if the row is blank.
    pub cells: Vec<Word>,
    /// Where it lies in the text, with its line end.
    pub bytes: Range<usize>,
    /// The first two characters of its line, which tell quoting and comments.
    pub start: String,
    /// Whether it is a line with a quote that would take in the rows after it.
    pub has_stray_quote: bool,
}

impl Row {
    /// The text of the cell at `index`, which is empty past the row's end.
    pub fn text(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| &cell.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &*cell.text)
    }

    /// The cells up to the last that is not empty.
    pub fn filled_len(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether it is a comment, and not a row of a table so wide that has a # in its first cell.
    pub fn is_comment(&self, width: usize) -> bool {
        let is_data = is_error_value(self.text(0)) || self.cells.len() == width && width > 1;
        self.start == "# " || self.start.starts_with('#') && !is_data
    }
}

/// How the quoted cells of a row end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quotes {
    Closed,
    Open,
    /// A cell of several lines goes on after its closing quote.
    Broken,
}

#[derive(Debug)]
pub struct Cutter {
    pub separator: u8,
    csv: Reader,
    /// The next so many bytes lie inside a quote that was given up, so their lines stand alone.
    single_bytes: usize,
}

impl Cutter {
    pub fn new(separator: u8) -> Self {
        let mut csv = ReaderBuilder::new();
        // Between spaces, R writes a quote inside a cell as \".
        csv.delimiter(separator).escape((separator == SPACES).then_some(b'\\'));
        Self { separator, csv: csv.terminator(Terminator::Any(b'\n')).build(), single_bytes: 0 }
    }

    /// The rows of `text`, which is whole lines. Unless that `is_all` there will be, they end before a
    /// row whose quote may yet be closed. `width` is the table's, or `usize::MAX` if that is not known.
    pub fn rows(&mut self, text: &[u8], width: usize, is_all: bool) -> impl Iterator<Item = Row> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let row =
                self.row(Some(&text[start..]).filter(|rest| !rest.is_empty())?, width, is_all)?;
            self.single_bytes = self.single_bytes.saturating_sub(row.bytes.end);
            start += row.bytes.end;
            Some(Row { bytes: start - row.bytes.end..start, ..row })
        })
    }

    /// The first row of `text`.
    fn row(&mut self, text: &[u8], width: usize, is_all: bool) -> Option<Row> {
        if self.separator == SPACES {
            let line =
                first_line(text).iter().map(|&byte| if byte == b'\t' { SPACES } else { byte });
            return Some(self.record(&line.collect::<Vec<u8>>()).0);
        }
        let (row, quotes) = self.record(first_line(text));
        if quotes == Quotes::Closed || self.single_bytes > 0 || row.start == "# " {
            return Some(row);
        }
        let (whole, quotes) = self.record(&text[..text.len().min(MOST_BYTES)]);
        if quotes == Quotes::Open && !is_all && text.len() < MOST_BYTES {
            return None;
        }
        // Two stray quotes look just like one cell of several lines. They are told by the rows between.
        let is_value = |text: &str| is_numeric(text) || is_missing(text.trim_matches('"'));
        let lines = &text[..whole.bytes.end - 1];
        let last = lines.iter().filter(|&&byte| byte == b'\n').count();
        let looks_like_row = |&(place, line): &(usize, &str)| {
            let cells = || line.split(char::from(self.separator));
            cells().count() >= width.min(whole.cells.len())
                && cells()
                    .any(|cell| is_value(cell) || (1..last).contains(&place) && !cell.is_empty())
        };
        let rows =
            String::from_utf8_lossy(lines).lines().enumerate().filter(looks_like_row).count();
        let has_value = whole.texts().any(|text| !text.contains('\n') && is_value(text));
        let is_one_row = rows <= has_value.into() && whole.filled_len() <= width;
        if quotes == Quotes::Closed && is_one_row {
            return Some(whole);
        }
        self.single_bytes = lines.iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
        Some(Row { has_stray_quote: quotes == Quotes::Closed, ..row })
    }

    /// The first record of `text`, in which a quote that is out of place is plain text.
    fn record(&mut self, text: &[u8]) -> (Row, Quotes) {
        // Files that were joined have a byte-order mark at the start of a line.
        let mut rest = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
        let line = String::from_utf8_lossy(first_line(rest));
        let mut row = Row { start: line.trim_start().chars().take(2).collect(), ..Row::default() };
        if is_blank(&line) {
            return (Row { bytes: 0..first_line(text).len(), ..row }, Quotes::Closed);
        }
        let (mut len, mut place, mut quotes) = (0, 0, None);
        self.csv.reset();
        while quotes.is_none() {
            let (outcome, taken, _) = self.csv.read_field(&rest[len..], &mut [0; 64]);
            len += taken;
            quotes = match outcome {
                _ if len == 0
                    || len == rest.len() && !matches!(outcome, ReadFieldResult::Field { .. }) =>
                {
                    Some(Quotes::Open)
                }
                ReadFieldResult::Field { record_end } => record_end.then_some(Quotes::Closed),
                _ => continue,
            };
            let field = rest.split_off(..std::mem::take(&mut len)).expect("it was read");
            let field = String::from_utf8_lossy(&field[..field.len().saturating_sub(1)]);
            let inner = unquoted(&field);
            if inner.is_none() && field.contains('\n') && quotes != Some(Quotes::Open) {
                quotes = Some(Quotes::Broken);
            }
            for piece in field
                .splitn(if inner.is_some() { 1 } else { usize::MAX }, char::from(self.separator))
            {
                let span = place..place + piece.chars().count();
                place = span.end + 1;
                if self.separator != SPACES || !piece.is_empty() {
                    let text = inner.map_or_else(
                        || piece.trim().into(),
                        |inner| inner.trim().replace("\"\"", "\""),
                    );
                    row.cells.push(Word { text, span, follows_space: true, ..Word::default() });
                }
            }
        }
        // pandas writes "" for a missing value where the table has one column.
        if row.filled_len() == 0 && row.cells.len() > 1 {
            row.cells.clear();
        }
        (Row { bytes: 0..text.len() - rest.len(), ..row }, quotes.expect("the loop has ended"))
    }
}

/// What `field` has between its quotes, if it is quoted properly.
fn unquoted(field: &str) -> Option<&str> {
    let inner = field.trim_end().strip_prefix('"')?.strip_suffix('"')?;
    (!inner.replace("\"\"", "").replace("\\\"", "").contains('"')).then_some(inner)
}
