//! Numbers from files and pipes: bytes → text → fields → numbers, in bounded memory.

mod fields;
mod groups;
#[cfg(test)]
mod tests;

use encoding_rs::{Decoder, UTF_8};
use fields::Splitter;
use groups::Grouper;
use std::io::{self, Read};

/// Bytes read at a time.
const CHUNK: usize = 1 << 18;

/// The user's answer to input that has two readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Reading {
    /// Commas and spaces separate numbers, and a dot starts a fraction
    List,
    /// Commas, spaces and dots group the digits of one number
    Number,
}

/// Numbers, and the complaints that came between them.
#[derive(Debug, Default, PartialEq)]
pub struct Batch {
    pub numbers: Vec<u128>,
    /// Each with how many of the numbers came before it.
    pub complaints: Vec<(usize, String)>,
}

impl Batch {
    pub fn complain(&mut self, complaint: String) {
        self.complaints.push((self.numbers.len(), complaint));
    }
}

/// Reads numbers as they arrive.
pub struct Reader<R> {
    source: R,
    bytes: Vec<u8>,
    /// UTF-8, unless a byte-order mark says UTF-16.
    decoder: Decoder,
    text: String,
    splitter: Splitter,
    grouper: Grouper,
}

impl<R: Read> Reader<R> {
    pub fn new(source: R, reading: Option<Reading>) -> Self {
        let (splitter, grouper) = (Splitter::default(), Grouper::new(reading));
        Self {
            source,
            bytes: vec![0; CHUNK],
            decoder: UTF_8.new_decoder(),
            text: String::new(),
            splitter,
            grouper,
        }
    }

    /// Adds to `batch` whatever one read completes, so a whole line never waits for more input.
    /// Returns the bytes read; after 0, it must not be called again.
    pub fn read(&mut self, batch: &mut Batch) -> io::Result<usize> {
        let len = loop {
            match self.source.read(&mut self.bytes) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.text.clear();
        self.text.reserve(self.decoder.max_utf8_buffer_length(len).expect("a small chunk"));
        _ = self.decoder.decode_to_string(&self.bytes[..len], &mut self.text, len == 0);
        if len == 0 {
            self.text.push('\n');
        }
        self.splitter.feed(&self.text, |field| self.grouper.take(field, batch));
        Ok(len)
    }
}
