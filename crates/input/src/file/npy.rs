//! NumPy's `.npy` files of integers, in any of the format's versions, widths and byte orders.
//!
//! A file is a signature, a version, the length of its header, the header as a Python dict, and then
//! the items. They are read in the order in which they are stored.

use super::Batch;
use super::error::{Result, refuse};
use crate::number::{NumberError, shown};
use regex_lite::Regex;

pub const SIGNATURE: &[u8] = b"\x93NUMPY";

/// The header of an array of plain integers is far shorter than this.
const LONGEST_HEADER: usize = 1 << 16;

/// Reads one array, or several that were saved into one file.
#[derive(Debug, Default)]
pub struct Npy {
    /// The array that has items left, if its header has come.
    array: Option<Array>,
}

#[derive(Debug)]
struct Array {
    item_bytes: usize,
    is_signed: bool,
    is_big_endian: bool,
    items: u64,
    items_read: u64,
}

impl Npy {
    /// Reads the whole items at the start of `bytes`, and returns how many bytes they took.
    pub fn read(&mut self, bytes: &[u8], is_all: bool, batch: &mut Batch) -> Result<usize> {
        let mut rest = bytes;
        loop {
            if self.array.is_none() {
                self.array =
                    take_header(&mut rest)?.map(|header| Array::new(&header)).transpose()?;
            }
            let Some(array) = &mut self.array else { break };
            array.take_items(&mut rest, batch);
            if self.array.take_if(|array| array.items_read == array.items).is_none() {
                break;
            }
        }
        match &self.array {
            Some(Array { items, items_read, .. }) if is_all => {
                refuse(format!("the array is cut short: it has {items_read} of its {items} items"))
            }
            None if is_all && !rest.is_empty() => refuse("it ends inside the header of an array"),
            _ => Ok(bytes.len() - rest.len()),
        }
    }
}

/// Removes the header from the start of `bytes`, if all of it has come.
fn take_header(bytes: &mut &[u8]) -> Result<Option<String>> {
    if !bytes.iter().zip(SIGNATURE).all(|(byte, expected)| byte == expected) {
        return refuse("the array is followed by bytes that are no array");
    }
    let (len, after) = match *bytes.get(SIGNATURE.len()..).unwrap_or_default() {
        [1, _, a, b, ref after @ ..] => (u32::from_le_bytes([a, b, 0, 0]), after),
        [2 | 3, _, a, b, c, d, ref after @ ..] => (u32::from_le_bytes([a, b, c, d]), after),
        [] | [1..=3, ..] => return Ok(None),
        [version, ..] => {
            return refuse(format!("it has NumPy's format {version}, and only 1 to 3 are read"));
        }
    };
    if len as usize > LONGEST_HEADER {
        return refuse("the array's header is too long for an array of integers");
    }
    let Some((header, after)) = after.split_at_checked(len as usize) else { return Ok(None) };
    *bytes = after;
    Ok(Some(String::from_utf8_lossy(header).into_owned()))
}

impl Array {
    fn new(header: &str) -> Result<Self> {
        let field = |pattern: &str| {
            let found = Regex::new(pattern).expect("a valid pattern").captures(header)?;
            Some(found.get(1)?.as_str())
        };
        let kind = field(r#"['"]descr['"]\s*:\s*['"]([^'"]*)"#).unwrap_or("records");
        let &[order, sign @ (b'i' | b'u'), width @ (b'1' | b'2' | b'4' | b'8')] = kind.as_bytes()
        else {
            return refuse(format!(
                "it is a NumPy array of '{}', and only integers are read",
                shown(kind)
            ));
        };
        let items = field(r#"['"]shape['"]\s*:\s*\(([^)]*)\)"#).and_then(|shape| {
            let mut sides = shape.split([',', ' ', 'L']).filter(|side| !side.is_empty());
            sides.try_fold(1u64, |items, side| items.checked_mul(side.parse().ok()?))
        });
        let Some(items) = items else { return refuse("the array's header states no shape") };
        let item_bytes = usize::from(width - b'0');
        Ok(Self {
            item_bytes,
            is_signed: sign == b'i',
            is_big_endian: order == b'>',
            items,
            items_read: 0,
        })
    }

    /// Moves the array's whole items from the start of `bytes` into `batch`.
    fn take_items(&mut self, bytes: &mut &[u8], batch: &mut Batch) {
        let left = usize::try_from(self.items - self.items_read).unwrap_or(usize::MAX);
        let taken = left.min(bytes.len() / self.item_bytes) * self.item_bytes;
        let bits = 8 * self.item_bytes as u32;
        for item in bytes.split_off(..taken).expect("inside it").chunks(self.item_bytes) {
            let append = |n: u64, &byte: &u8| n << 8 | u64::from(byte);
            let n = if self.is_big_endian {
                item.iter().fold(0, append)
            } else {
                item.iter().rfold(0, append)
            };
            if self.is_signed && n >> (bits - 1) == 1 {
                let value = i128::from(n) - (1 << bits);
                batch.complain(format!(
                    "item {}: '{value}': {}",
                    self.items_read,
                    NumberError::Negative
                ));
            } else {
                batch.numbers.push(n.into());
            }
            self.items_read += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::file::{Options, tests::read_with};

    fn file(version: u8, kind: &str, shape: &str, items: &[u8]) -> Vec<u8> {
        let header = format!("{{'descr': {kind}, 'fortran_order': False, 'shape': {shape}, }}  \n");
        let len = &(header.len() as u32).to_le_bytes()[..if version == 1 { 2 } else { 4 }];
        [super::SIGNATURE, &[version, 0], len, header.as_bytes(), items].concat()
    }

    #[test]
    fn every_width_order_and_version_alone_and_joined() {
        let arrays = [
            (file(1, "'<u8'", "(1,)", &(u64::MAX - 58).to_le_bytes()), vec![(1 << 64) - 59]),
            (file(2, "'>u2'", "(1, 2)", &[1, 1, 0, 13]), vec![257, 13]),
            (file(3, "'<i4'", "()", &[10, 13, 0, 0]), vec![3_338]),
            (file(1, "'|u1'", "(0, 3)", &[]), vec![]),
            (file(1, "'|u1'", "(2L,)", &[251, 10]), vec![251, 10]),
        ];
        let numbers = |bytes: &[u8]| read_with(bytes, &Options::default()).unwrap().numbers;
        arrays.iter().for_each(|(bytes, expected)| assert_eq!(&numbers(bytes), expected));
        let (all_bytes, all): (Vec<Vec<u8>>, Vec<Vec<u128>>) = arrays.into_iter().unzip();
        assert_eq!(numbers(&all_bytes.concat()), all.concat());
    }

    #[test]
    fn what_is_not_read_is_named() {
        let signed =
            read_with(&file(1, "'<i2'", "(2,)", &[0xF9, 0xFF, 7, 0]), &Options::default()).unwrap();
        assert_eq!(
            (signed.numbers, &*signed.complaints[0].1),
            (vec![7], "item 0: '-7': it is negative")
        );
        for (bytes, words) in [
            (file(1, "'<f8'", "(1,)", &[0; 8]), "of '<f8'"),
            (file(1, "[('p', '<u8')]", "(1,)", &[0; 8]), "of 'records'"),
            (file(1, "'<u2'", "(3,)", &[0; 5]), "2 of its 3 items"),
            (file(1, "'<u2'", "(1,)", &[0; 3]), "no array"),
            (file(1, "'<u2'", "(4294967296, 4294967296)", &[]), "no shape"),
            (file(1, "'<u2'", "(1,)", &[])[..20].into(), "inside the header"),
            (file(4, "'<u2'", "(1,)", &[0; 2]), "format 4"),
        ] {
            let error = read_with(&bytes, &Options::default()).unwrap_err();
            assert!(error.contains(words), "{error}");
        }
        let by_column = Options { column: "1".parse().ok(), ..Options::default() };
        assert!(
            read_with(&file(1, "'|u1'", "()", &[7]), &by_column).unwrap_err().contains("--column")
        );
    }
}
