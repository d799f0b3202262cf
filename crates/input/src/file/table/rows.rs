//! Cutting whole lines into rows of cells.
//!
//! A cell is quoted only if it starts with a quote, and the quote that closes it ends the cell. Any
//! other quote is plain text, so it cannot make one cell of the rows that follow it. The usual CSV
//! readers accept every closing quote, and would lose those rows without a word.

use encoding_rs::WINDOWS_1252;
use std::{borrow::Cow, ops::Range};

/// The most bytes in a row, and in all that stands above the data.
pub const MOST_BYTES: usize = 4 << 20;

/// Files that were joined have this at the start of a line.
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// What stands between the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// Any run of spaces.
    Spaces,
}

/// A cell's text, without its quotes and padding.
#[derive(Clone, Debug)]
pub struct Cell {
    pub text: String,
    /// Which characters of its line it takes, if spaces separate.
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<Cell>,
    /// Where it lies in the text, with its line end.
    pub bytes: Range<usize>,
    /// Whether it is a line with a quote that would take in the rows after it.
    pub has_stray_quote: bool,
}

impl Row {
    /// Whether it is empty, or only a rule such as `---+---`, or a Markdown fence.
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.text.chars().all(|c| "-=+:|─` \u{1A}".contains(c)))
    }

    /// The cells up to the last that is not empty.
    pub fn filled_len(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }
}

/// UTF-8 if it is that, and otherwise the commonest legacy encoding. Digits are the same in all.
pub fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}

/// The rows of `text`, which is whole lines. Unless that `is_all` there will be, they end before a
/// row whose quote may yet be closed.
///
/// `holds_several` is asked about each row of several lines, and gets each of those lines as a row
/// by itself, cut with and without regard to quotes. If it says yes, the lines are taken one by one,
/// and the first is marked as having a stray quote.
pub fn rows<'a>(
    text: &'a [u8],
    separator: Separator,
    is_all: bool,
    holds_several: impl Fn(&Row, &[[Row; 2]]) -> bool + 'a,
) -> impl Iterator<Item = Row> + 'a {
    // The lines that end by `single_until` lie inside a quote that was given up, and stand alone.
    let (mut start, mut single_until) = (0, 0);
    std::iter::from_fn(move || {
        text.get(start)?;
        let (mut row, has_open_quote) = line(text, start, separator);
        if let (Separator::Byte(byte), true) =
            (separator, has_open_quote && row.bytes.end > single_until)
        {
            match delimited(text, start, byte, start + MOST_BYTES) {
                Ok((whole, _)) => {
                    let lines = text[whole.bytes.clone()].split_inclusive(|&byte| byte == b'\n');
                    let both_ways =
                        |text| [line(text, 0, separator).0, ignoring_quotes(text, byte)];
                    let lines: Vec<[Row; 2]> = lines.map(both_ways).collect();
                    if holds_several(&whole, &lines) {
                        (row.has_stray_quote, single_until) = (true, whole.bytes.end - 1);
                    } else {
                        row = whole;
                    }
                }
                Err(reached) if reached == text.len() && !is_all => return None,
                Err(reached) => single_until = reached,
            }
        }
        start = row.bytes.end;
        Some(row)
    })
}

/// The line at `start` as a row by itself, and whether a quote is still open at its end.
fn line(text: &[u8], start: usize, separator: Separator) -> (Row, bool) {
    let Separator::Byte(byte) = separator else {
        let line = text[start..].split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let cells = spaced(&decoded(line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line)));
        return (Row { cells, bytes: start..start + line.len(), has_stray_quote: false }, false);
    };
    delimited(text, start, byte, start).expect("within one line, an open quote is plain text")
}

/// The row at `start`, and whether it has a quote that its first line leaves open.
///
/// A quoted cell may go on past that line, as far as the byte `limit`. If it does and is not closed
/// properly, the error is the byte that the search reached.
fn delimited(text: &[u8], start: usize, separator: u8, limit: usize) -> Result<(Row, bool), usize> {
    let find = |from: usize, wanted: &dyn Fn(u8) -> bool| {
        from + text[from..]
            .iter()
            .position(|&byte| wanted(byte))
            .expect("the text ends in a line end")
    };
    let ends_cell = |byte: u8| byte == separator || byte == b'\n';
    let line_end = find(start, &|byte| byte == b'\n');
    let limit = limit.clamp(line_end, text.len());
    let (mut cells, mut has_open_quote) = (Vec::new(), false);
    let mut at =
        start + if text[start..].starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    loop {
        let mut quoted = None;
        if text[at] == b'"' {
            let closing = closing_quote(text, at + 1..limit);
            let end = closing.map(|closing| find(closing + 1, &|byte| byte != b' '));
            quoted = closing.zip(end).filter(|&(_, end)| ends_cell(text[end]));
            let reached = closing.unwrap_or(limit);
            if quoted.is_none() && reached > line_end {
                return Err(reached);
            }
            has_open_quote |= closing.is_none();
        }
        let end = quoted.map_or_else(|| find(at, &ends_cell), |(_, end)| end);
        let text_of_cell = match quoted {
            Some((closing, _)) => decoded(&text[at + 1..closing]).trim().replace("\"\"", "\""),
            None => decoded(&text[at..end]).trim().into(),
        };
        cells.push(Cell { text: text_of_cell, span: 0..0 });
        at = end + 1;
        if text[end] == b'\n' {
            return Ok((Row { cells, bytes: start..at, has_stray_quote: false }, has_open_quote));
        }
    }
}

/// `line` cut at every separator, as a program that knows no quoting would have meant it.
fn ignoring_quotes(line: &[u8], separator: u8) -> Row {
    let cell = |bytes: &[u8]| Cell { text: decoded(bytes).trim().into(), span: 0..0 };
    let cells = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).split(|&byte| byte == separator);
    Row { cells: cells.map(cell).collect(), bytes: 0..line.len(), has_stray_quote: false }
}

/// The first quote among these `places` of `text` that is not one of a doubled pair.
fn closing_quote(text: &[u8], mut places: Range<usize>) -> Option<usize> {
    loop {
        let quote = places.find(|&place| text[place] == b'"')?;
        if text[quote + 1] != b'"' {
            return Some(quote);
        }
        places.next();
    }
}

/// The words of `line`. One that starts with a quote goes on to the quote that ends a word.
fn spaced(line: &str) -> Vec<Cell> {
    let (chars, mut cells, mut at): (Vec<char>, _, _) = (line.chars().collect(), Vec::new(), 0);
    let is_space = |at: usize| chars.get(at).is_none_or(char::is_ascii_whitespace);
    while let Some(start) = (at..chars.len()).find(|&at| !is_space(at)) {
        let closes = |&at: &usize| chars[at] == '"' && chars[at - 1] != '\\' && is_space(at + 1);
        let closing =
            (chars[start] == '"').then(|| (start + 1..chars.len()).find(closes)).flatten();
        at = (closing.unwrap_or(start)..).find(|&at| is_space(at)).expect("the end counts");
        let inner = closing.map_or(start..at, |closing| start + 1..closing);
        cells.push(Cell { text: chars[inner].iter().collect(), span: start..at });
    }
    cells
}
