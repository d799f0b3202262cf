//! Cutting whole lines into rows of cells.

use encoding_rs::WINDOWS_1252;
use std::{borrow::Cow, ops::Range};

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

/// The rows of `text`, which is whole lines. A last row whose quote is still open is left out.
pub fn rows(text: &[u8], separator: Separator) -> Box<dyn Iterator<Item = Row> + '_> {
    match separator {
        Separator::Byte(byte) => Box::new(delimited(text, byte)),
        Separator::Spaces => {
            Box::new(text.split_inclusive(|&byte| byte == b'\n').scan(0, |start, line| {
                let bytes = *start..*start + line.len();
                *start = bytes.end;
                Some(Row { cells: spaced(&decoded(line)), bytes })
            }))
        }
    }
}

fn delimited(text: &[u8], separator: u8) -> impl Iterator<Item = Row> {
    // A row that reaches into this extra line has an open quote.
    let source = std::io::Read::chain(text, &b"end\n"[..]);
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(source);
    let mut record = csv::ByteRecord::new();
    std::iter::from_fn(move || {
        let before = reader.position().byte() as usize;
        reader.read_byte_record(&mut record).ok()?;
        let with_blank_lines = text
            .get(before..reader.position().byte() as usize)
            .filter(|bytes| !bytes.is_empty())?;
        let start = before + with_blank_lines.iter().take_while(|&&byte| byte == b'\n').count();
        let cell = |bytes: &[u8]| Cell { text: decoded(bytes).trim().into(), span: 0..0 };
        Some(Row {
            cells: record.iter().map(cell).collect(),
            bytes: start..before + with_blank_lines.len(),
        })
    })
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
