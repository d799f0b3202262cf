//! NumPy's `.npy` files of integers. The items are read in the order of NumPy's `ravel`.

use super::{Batch, lines::CHUNK, refuse};
use crate::number::{NumberError, shown};
use npyz::{DType, Deserialize, NpyHeader, Order, TypeRead};
use std::io::{self, BufRead, Read};

/// The header is a line, which starts within `PREAMBLE` bytes. For plain integers it is far shorter
/// than the longest.
const PREAMBLE: u64 = 12;
const LONGEST_HEADER: u64 = 1 << 10;

/// Reads one array, or several that were saved into one file.
pub struct Npy<'a> {
    source: Box<dyn BufRead + 'a>,
    /// The array that has items left.
    array: Option<Array>,
}

/// What makes an item of its bytes.
type Decoder = Box<dyn Fn(&[u8]) -> io::Result<i128>>;

struct Array {
    header: NpyHeader,
    decode: Decoder,
    item_bytes: usize,
    items_read: u64,
    /// The bytes of the items from `stored_from` on.
    stored: Vec<u8>,
    stored_from: u64,
}

impl<'a> Npy<'a> {
    pub fn new(source: impl BufRead + 'a) -> Self {
        Self { source: Box::new(source), array: None }
    }

    /// Reads some items, and returns whether more may come.
    pub fn read(&mut self, batch: &mut Batch) -> io::Result<bool> {
        let mut array = match self.array.take() {
            Some(array) => array,
            None if self.source.fill_buf()?.is_empty() => return Ok(false),
            None => Array::new(&mut self.source)?,
        };
        let (len, item_bytes) = (array.header.len(), array.item_bytes as u64);
        let end = len.min(array.items_read + CHUNK as u64 / 8);
        // In Fortran's order, the first row ends only near the end of the file.
        let is_transposed = array.header.order() == Order::Fortran;
        if !is_transposed || array.items_read == 0 {
            let wanted = (if is_transposed { len } else { end } - array.items_read) * item_bytes;
            array.stored = support::memory::try_with_capacity(wanted).map_err(io::Error::other)?;
            array.stored_from = array.items_read;
            let found = self.source.by_ref().take(wanted).read_to_end(&mut array.stored)? as u64;
            if found < wanted {
                let found = array.items_read + found / item_bytes;
                return refuse(format!(
                    "the array is cut short: it has {found} of its {len} items"
                ));
            }
        }
        for item in array.items_read..end {
            let place = if is_transposed { array.place_of(item) } else { item - array.stored_from };
            match (array.decode)(&array.stored[(place * item_bytes) as usize..])? {
                n @ ..0 => batch.complain(
                    format_args!("item {item}: "),
                    &n.to_string(),
                    NumberError::Negative,
                ),
                n => batch.push(n as u128),
            }
        }
        array.items_read = end;
        self.array = Some(array).filter(|_| end < len);
        Ok(true)
    }
}

impl Array {
    fn new(mut source: impl BufRead) -> io::Result<Self> {
        fn decoder<T: Deserialize<TypeReader: 'static> + Into<i128>>(
            dtype: &DType,
        ) -> Option<(Decoder, usize)> {
            let reader = T::reader(dtype).ok()?;
            Some((Box::new(move |bytes| reader.read_one(bytes).map(T::into)), size_of::<T>()))
        }
        let mut line = Vec::new();
        source.by_ref().take(PREAMBLE).read_to_end(&mut line)?;
        source.take(LONGEST_HEADER).read_until(b'\n', &mut line)?;
        // The parser recurses at each bracket and sign, and could overflow the stack.
        if line.iter().filter(|byte| b"([{+-".contains(byte)).count() > 8 {
            return refuse("it is no NumPy array of plain integers");
        }
        let header = NpyHeader::from_reader(&line[..]).or_else(|error| {
            refuse(format!("an array's header cannot be read: {}", shown(&error.to_string())))
        })?;
        let unsigned = [decoder::<u8>, decoder::<u16>, decoder::<u32>, decoder::<u64>];
        let signed = [decoder::<i8>, decoder::<i16>, decoder::<i32>, decoder::<i64>];
        let dtype = header.dtype();
        let Some((decode, item_bytes)) =
            unsigned.iter().chain(&signed).find_map(|find| find(&dtype))
        else {
            return refuse(format!(
                "it is a NumPy array of {}, and only integers are read",
                shown(&dtype.descr())
            ));
        };
        if header.shape().iter().try_fold(8u64, |bytes, &side| bytes.checked_mul(side)).is_none() {
            return refuse("the array's header states an impossible shape");
        }
        Ok(Self { header, decode, item_bytes, items_read: 0, stored: Vec::new(), stored_from: 0 })
    }

    /// Where the file stores the item that has this place when the last index varies the fastest.
    fn place_of(&self, mut item: u64) -> u64 {
        let mut place = 0;
        for (side, stride) in self.header.shape().iter().zip(self.header.strides()).rev() {
            (place, item) = (place + item % side * stride, item / side);
        }
        place
    }
}
