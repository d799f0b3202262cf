//! From bytes as they arrive to text: its encoding, its line ends, and the lines to skip.

use super::error::{Result, refuse};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, Read};

/// Bytes read at a time.
const CHUNK: usize = 1 << 18;

/// The bytes that tell what kind of file this is, unless a line ends sooner.
const TELLING: usize = 512;

/// Gives the input in chunks. Each line of them ends in LF, the last one included.
///
/// UTF-16 becomes UTF-8. All other bytes pass as they are, so that a table's other columns may be
/// in any encoding that contains ASCII.
pub struct Source<R> {
    reader: R,
    bytes: Vec<u8>,
    has_started: bool,
    utf_16: Option<Decoder>,
    /// Whether the input is a NumPy array, whose bytes pass as they are.
    pub is_npy: bool,
    pub lines_to_skip: u64,
    /// The last byte so far, before line ends were changed.
    last: u8,
}

impl<R: Read> Source<R> {
    pub fn new(reader: R, lines_to_skip: u64) -> Self {
        Self {
            reader,
            bytes: vec![0; CHUNK],
            has_started: false,
            utf_16: None,
            is_npy: false,
            lines_to_skip,
            last: b'\n',
        }
    }

    /// Appends to `text` what one read brings. Returns the bytes read; after 0, the input has
    /// ended.
    pub fn read(&mut self, text: &mut Vec<u8>) -> Result<usize> {
        let (mut len, mut start) = (self.read_at(0)?, 0);
        if !std::mem::replace(&mut self.has_started, true) {
            while (1..TELLING).contains(&len) && !is_told_by(&self.bytes[..len]) {
                let more @ 1.. = self.read_at(len)? else { break };
                len += more;
            }
            self.is_npy = self.bytes[..len].starts_with(super::npy::SIGNATURE);
            if !self.is_npy {
                let encoding;
                (encoding, start) = encoding_of(&self.bytes[..len.min(TELLING)])?;
                self.utf_16 =
                    (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
            }
        }
        if self.is_npy {
            text.extend_from_slice(&self.bytes[..len]);
            return Ok(len);
        }
        let (mut bytes, mut decoded) = (&self.bytes[start..len], String::new());
        if let Some(decoder) = &mut self.utf_16 {
            decoded.reserve(decoder.max_utf8_buffer_length(len).expect("a small chunk"));
            _ = decoder.decode_to_string(bytes, &mut decoded, len == 0);
            bytes = decoded.as_bytes();
        }
        let before = text.len();
        append_with_lf(bytes, &mut self.last, text);
        if len == 0 && !b"\r\n".contains(&self.last) {
            text.push(b'\n');
        }
        let lines = text[before..].split_inclusive(|&byte| byte == b'\n');
        let mut skipped = 0;
        for line in lines.take(self.lines_to_skip.try_into().unwrap_or(usize::MAX)) {
            (skipped, self.lines_to_skip) =
                (skipped + line.len(), self.lines_to_skip - u64::from(line.ends_with(b"\n")));
        }
        text.drain(before..before + skipped);
        Ok(len)
    }

    fn read_at(&mut self, start: usize) -> io::Result<usize> {
        loop {
            match self.reader.read(&mut self.bytes[start..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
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

/// Whether these first bytes show what they are. Text that is typed or piped must not wait for
/// more.
fn is_told_by(start: &[u8]) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_digit() || b" \t,;".contains(byte);
    start.iter().any(|byte| b"\r\n".contains(byte)) || start.len() > 1 && start.iter().all(is_plain)
}

/// The encoding of a file with this `start`, and the length of its byte-order mark.
fn encoding_of(start: &[u8]) -> Result<(&'static Encoding, usize)> {
    if start.starts_with(b"\xFF\xFE\0\0") || start.starts_with(b"\0\0\xFE\xFF") {
        return refuse("it is UTF-32: save it as UTF-8 or UTF-16");
    }
    if let Some(marked) = Encoding::for_bom(start) {
        return Ok(marked);
    }
    let is_control = |byte: &u8| matches!(byte, 0..=8 | 0x0E..=0x19 | 0x1C..=0x1F);
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    for (encoding, low) in [(UTF_16LE, 0), (UTF_16BE, 1)] {
        let units = start.as_chunks::<2>().0;
        let ascii = units.iter().filter(|unit| unit[1 - low] == 0 && !is_control(&unit[low]));
        if ascii.count() * 4 > units.len() * 3 {
            return Ok((encoding, 0));
        }
    }
    let first_line = start.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let is_binary = first_line.iter().any(is_control)
        || start.iter().filter(|byte| is_control(byte)).count() > 8;
    // Some signatures are two letters, which text can start with too.
    let kind = infer::get(start).map(|kind| kind.extension());
    match kind.filter(|&kind| is_binary || ["bz2", "pdf"].contains(&kind) && !start.is_ascii()) {
        Some("gz") => refuse("it is compressed with gzip: pipe it through zcat"),
        Some("bz2") => refuse("it is compressed with bzip2: pipe it through bzcat"),
        Some("xz") => refuse("it is compressed with xz: pipe it through xzcat"),
        Some("zst") => refuse("it is compressed with zstd: pipe it through zstdcat"),
        Some("zip" | "xlsx" | "ods") => {
            refuse("it is a zip archive or a workbook: unpack it, or save the sheet as CSV")
        }
        Some("msi" | "xls") => refuse("it is a binary Office file: save the sheet as CSV"),
        Some(kind) => refuse(format!("it is a binary file ({kind}), not text")),
        None if is_binary => refuse("it is a binary file, not text"),
        None => Ok((UTF_8, 0)),
    }
}
