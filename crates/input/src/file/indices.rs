//! Noticing a first column that only numbers the lines, as in an OEIS b-file or a vector that R has
//! printed. Its numbers are read like any others, so the user gets a note.

use super::Batch;

/// How many lines in a row must be numbered before that is taken for no accident.
const TELLING_LINES: u32 = 3;

#[derive(Debug, Default)]
pub struct Indices {
    /// The first number of the current line, and how many it has so far.
    first: Option<u128>,
    count: usize,
    /// The first number of the last line, and how many lines have counted up to it.
    last_first: Option<u128>,
    numbered_lines: u32,
    /// Whether the current line starts as R starts a vector. R numbers the items and not the lines.
    is_from_r: bool,
    is_noted: bool,
}

impl Indices {
    pub fn start_line(&mut self, start: &str) {
        self.is_from_r = start.starts_with("[1] ");
    }

    /// Takes some more `numbers` of the current line.
    pub fn take(&mut self, numbers: &[u128]) {
        self.first = self.first.or(numbers.first().copied());
        self.count += numbers.len();
    }

    pub fn end_line(&mut self, batch: &mut Batch) {
        let (first, count) = (self.first.take(), std::mem::take(&mut self.count));
        if count < 2 || self.is_noted {
            return;
        }
        let follows = self.last_first.is_some_and(|last| last.checked_add(1) == first);
        self.numbered_lines = if follows { self.numbered_lines + 1 } else { 1 };
        self.last_first = first;
        if self.is_from_r || self.numbered_lines == TELLING_LINES {
            self.is_noted = true;
            batch.note = Some(
                "the first column looks like an index, but is read like the other numbers; \
                 to read one column, use --column",
            );
        }
    }
}
