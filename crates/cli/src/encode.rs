//! The formats of `list`.

use npyz::WriterBuilder;
use oddprimes::big::Rows;
use std::path::Path;

/// How primes are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Decimal, one a line
    Text,
    /// Raw little-endian 64-bit integers
    U64,
    /// A NumPy array of int64, or of uint64 if the range passes 2^63
    Npy,
}

impl Format {
    /// The format that the name of the `output` file asks for.
    pub fn for_output(output: Option<&Path>) -> Self {
        let is_npy = output
            .and_then(Path::extension)
            .is_some_and(|ending| ending.eq_ignore_ascii_case("npy"));
        if is_npy { Self::Npy } else { Self::Text }
    }
}

/// "000\n" to "999\n".
static ENDINGS: [[u8; 4]; 1000] = {
    let (mut endings, mut n) = ([*b"000\n"; 1000], 0);
    while n < 1000 {
        endings[n] =
            [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8, b'\n'];
        n += 1;
    }
    endings
};

/// Room for the longest line of a `u64`.
const LINE: usize = 24;

/// Encoded bytes, in storage that is used again without being cleared.
#[derive(Debug, Default)]
pub struct Encoded {
    store: Vec<u8>,
    len: usize,
}

impl Encoded {
    pub fn bytes(&self) -> &[u8] {
        &self.store[..self.len]
    }

    /// Replaces the contents with `table`. It may pass 2^64 only in text.
    pub fn set(&mut self, format: Format, table: &Rows<'_>) {
        if let Some(numbers) = table.as_u64() {
            return self.set_narrow(format, table.columns(), numbers);
        }
        assert_eq!(format, Format::Text, "the range was checked against the format");
        self.store.clear();
        for (place, n) in (1..).zip(table.iter()) {
            crate::decimal::push(&mut self.store, b"", n);
            self.store.push(if place % table.columns() == 0 { b'\n' } else { b' ' });
        }
        self.len = self.store.len();
    }

    /// Replaces the contents with `numbers`, in rows of `columns`. Single ones are sorted, up or down.
    fn set_narrow(&mut self, format: Format, columns: usize, numbers: &[u64]) {
        self.store.resize(self.store.len().max(LINE * numbers.len()), 0);
        self.len = match (format, columns) {
            (Format::Text, 1) if numbers.first() <= numbers.last() => {
                ascending_lines(numbers, &mut self.store)
            }
            (Format::Text, _) => rows(numbers.iter().copied(), columns, &mut self.store),
            (Format::U64 | Format::Npy, _) => {
                self.store
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(numbers)
                    .for_each(|(bytes, n)| *bytes = n.to_le_bytes());
                size_of_val(numbers)
            }
        };
    }
}

/// Neighbours share all but their last three digits, so most lines are two copies.
fn ascending_lines(numbers: &[u64], out: &mut [u8]) -> usize {
    let (small, mut rest) = numbers.split_at(numbers.partition_point(|&n| n < 1_000));
    let mut len = rows(small.iter().copied(), 1, out);
    while let Some(first) = rest.first() {
        let (mut digits, mut prefix, base) =
            (itoa::Buffer::new(), [0; LINE], first / 1_000 * 1_000);
        let digits = digits.format(first / 1_000).as_bytes();
        prefix[..digits.len()].copy_from_slice(digits);
        let width = digits.len().min(LINE - 4);
        while let Some(ending) =
            rest.first().and_then(|n| ENDINGS.get(usize::try_from(n - base).ok()?))
        {
            let line = &mut out[len..len + LINE];
            line.copy_from_slice(&prefix);
            line[width..width + 4].copy_from_slice(ending);
            (len, rest) = (len + width + 4, &rest[1..]);
        }
    }
    len
}

fn rows(numbers: impl Iterator<Item = u64>, columns: usize, out: &mut [u8]) -> usize {
    let (mut len, mut digits) = (0, itoa::Buffer::new());
    for (place, n) in (1..).zip(numbers) {
        let digits = digits.format(n).as_bytes();
        out[len..len + digits.len()].copy_from_slice(digits);
        out[len + digits.len()] = if place % columns == 0 { b'\n' } else { b' ' };
        len += digits.len() + 1;
    }
    len
}

/// The header of a NumPy array of 64-bit integers. Its length does not depend on the `rows`.
pub fn npy_header(rows: u64, columns: usize, is_signed: bool) -> Vec<u8> {
    let shape = &[rows, columns as u64][..if columns == 1 { 1 } else { 2 }];
    let item = (if is_signed { "<i8" } else { "<u8" }).parse().expect("it is NumPy's name");
    let options = npyz::WriteOptions::new_header_only().dtype(npyz::DType::Plain(item));
    options.shape(shape).writer(Vec::new()).write_header_only().expect("a vector takes any bytes")
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    #[test]
    fn lines_are_what_display_gives() {
        check(
            500,
            (|starts: Vec<Magnitude>, digits: u8| {
                let around =
                    |n: u64| [n.saturating_sub(1), n, n.saturating_add(7), n.saturating_add(999)];
                let centres = starts.iter().map(|n| n.0).chain([10u64.pow(u32::from(digits % 20))]);
                let mut numbers: Vec<u64> = centres.flat_map(around).collect();
                numbers.sort();
                let mut encoded = Encoded::default();
                encoded.set_narrow(Format::Text, 1, &numbers);
                assert_eq!(
                    encoded.bytes(),
                    numbers.iter().map(|n| format!("{n}\n")).collect::<String>().as_bytes()
                );
            }) as fn(_, _),
        );
    }
}
