//! From bytes as they arrive to lines that end in LF.

use super::refuse;
use std::io::{self, Read};

/// Bytes read at a time.
pub const CHUNK: usize = 1 << 18;

/// Gives the input without its skipped lines. Each line ends in LF, the last one included.
pub struct Lines<'a> {
    source: Box<dyn Read + 'a>,
    chunk: Vec<u8>,
    /// What has come, but is not enough to be read yet.
    pending: Vec<u8>,
    lines_to_skip: u64,
    /// Whether a whole line has come that is not blank, and has no control character.
    is_text: bool,
    /// The last byte so far, before line ends were changed.
    last: u8,
}

impl<'a> Lines<'a> {
    pub fn new(source: Box<dyn Read + 'a>, lines_to_skip: u64) -> Self {
        let (chunk, pending) = (vec![0; CHUNK], Vec::new());
        Self { source, chunk, pending, lines_to_skip, is_text: false, last: b'\n' }
    }

    /// Reads once, and gives `take` the pending text and whether that is all. It returns how many bytes
    /// it took, and this returns whether more may come.
    pub fn read(
        &mut self,
        take: impl FnOnce(&[u8], bool) -> io::Result<usize>,
    ) -> io::Result<bool> {
        let len = self.source.read(&mut self.chunk)?;
        append_with_lf(&self.chunk[..len], &mut self.last, &mut self.pending);
        if len == 0 && !b"\r\n".contains(&self.last) {
            self.pending.push(b'\n');
        }
        let lines = self.pending.split_inclusive(|&byte| byte == b'\n');
        let mut skipped = 0;
        for line in lines.take(self.lines_to_skip.try_into().unwrap_or(usize::MAX)) {
            skipped += line.len();
            self.lines_to_skip -= u64::from(line.ends_with(b"\n"));
        }
        self.pending.drain(..skipped);
        if !self.is_text {
            let line = first_line(self.pending.trim_ascii_start());
            if line.iter().any(|byte| matches!(byte, 0..=8 | 0x0E..=0x19 | 0x1C..=0x1F)) {
                return refuse("it is not text: unpack it, or save it as text or CSV in UTF-8");
            }
            self.is_text = line.ends_with(b"\n");
        }
        self.pending.drain(..take(&self.pending, len == 0)?);
        Ok(len > 0)
    }
}

/// The first line of `text`, with its end if that has come.
pub fn first_line(text: &[u8]) -> &[u8] {
    text.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default()
}

/// Appends `bytes` with each CR or CRLF as LF. `last` is the byte before them, and then their last.
fn append_with_lf(bytes: &[u8], last: &mut u8, text: &mut Vec<u8>) {
    // Most input has no CR, and this search is much faster than the splitting.
    if *last != b'\r' && !bytes.contains(&b'\r') {
        *last = bytes.last().copied().unwrap_or(*last);
        return text.extend_from_slice(bytes);
    }
    for piece in bytes.split_inclusive(|&byte| byte == b'\r') {
        let rest = piece.strip_prefix(b"\n").filter(|_| *last == b'\r').unwrap_or(piece);
        text.extend_from_slice(rest.strip_suffix(b"\r").unwrap_or(rest));
        text.extend(rest.ends_with(b"\r").then_some(b'\n'));
        *last = piece[piece.len() - 1];
    }
}
