//! From the library's results to Python's ints and NumPy's arrays.

use crate::{arguments::Value, error::exception, exit::calling_out, memory::new_int};
use ::oddprimes::{
    Estimate,
    big::{Natural, Rows},
};
use numpy::{PyArray1, PyArrayDescr, PyArrayDescrMethods};
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyInt, PyList, PySlice};
use support::memory;

/// The bytes of an int of up to 128 bits, with the pointer to it in a list or an array.
const BYTES_PER_INT: u64 = 56;

/// How many ints are made between two looks for signals.
const INTS_PER_CHECK: usize = 1 << 13;

/// The int for `n`.
#[inline]
pub fn int(py: Python<'_>, n: u128) -> PyResult<Value<'_>> {
    match u64::try_from(n) {
        Ok(word) => new_int(py, word),
        Err(_) => new_int(py, (n >> 64) as u64)?.lshift(64)?.bitor(new_int(py, n as u64)?),
    }
}

/// The slice of these `places`. PyO3's own leaks its ints.
pub fn slice(py: Python<'_>, places: std::ops::Range<usize>) -> PyResult<Value<'_>> {
    py.get_type::<PySlice>().call1((places.start, places.end))
}

/// The int for a number of any size.
#[inline]
pub fn big_int<'py>(py: Python<'py>, n: &Natural) -> PyResult<Value<'py>> {
    n.to_u128().map_or_else(|| int_of_bytes(py, &n.to_le_bytes(), false), |n| int(py, n))
}

/// The int with these `bytes`, the lowest first. Python refuses to read a long one from text.
pub fn int_of_bytes<'py>(py: Python<'py>, bytes: &[u8], signed: bool) -> PyResult<Value<'py>> {
    crate::memory::check_briefly()?;
    let options = [("signed", signed)].into_py_dict(py)?;
    py.get_type::<PyInt>().call_method(
        "from_bytes",
        (PyBytes::new(py, bytes), "little"),
        Some(&options),
    )
}

/// The dict from each of the primes in `powers` to its exponent.
#[inline]
pub fn dict<'py>(
    py: Python<'py>,
    mut powers: impl Iterator<Item = PyResult<(Value<'py>, u32)>>,
) -> PyResult<Value<'py>> {
    let dict = crate::memory::new_dict(py)?;
    powers
        .try_for_each(|power| power.and_then(|(prime, exponent)| dict.set_item(prime, exponent)))?;
    Ok(dict.into_any())
}

/// The same for primes of any size.
pub fn big_dict<'py>(py: Python<'py>, powers: &[(Natural, u32)]) -> PyResult<Value<'py>> {
    dict(py, powers.iter().map(|(prime, exponent)| Ok((big_int(py, prime)?, *exponent))))
}

/// The int at `place` among the numbers of `rows`, which has so many.
#[inline]
pub fn int_at<'py>(py: Python<'py>, rows: &Rows<'_>, place: usize) -> PyResult<Value<'py>> {
    match rows.as_u64() {
        Some(words) => new_int(py, words[place]),
        None => big_int(py, &rows.get(place).expect("the caller has counted them")),
    }
}

/// About the bytes of an int of that many `bits`, with the pointer to it in a list or an array.
pub fn int_bytes(bits: u32) -> u64 {
    BYTES_PER_INT + u64::from(bits.saturating_sub(u128::BITS)) / 7
}

/// The type of an array's items.
#[derive(Debug)]
pub enum Items<'py> {
    /// `int64` where the values must fit that, and otherwise objects.
    Default,
    Integers(Bound<'py, PyArrayDescr>),
    /// Python's ints.
    Objects,
}

impl<'py> Items<'py> {
    /// The type that the argument `dtype` names.
    pub fn of(dtype: Option<&Value<'py>>) -> PyResult<Self> {
        let Some(dtype) = dtype else { return Ok(Self::Default) };
        let py = dtype.py();
        // NumPy 1 takes `int` for 32 bits on Windows.
        if dtype.is(py.get_type::<PyInt>()) {
            return Ok(Self::Integers(numpy::dtype::<i64>(py)));
        }
        calling_out(py, || match PyArrayDescr::new(py, dtype)? {
            dtype if b"iu".contains(&dtype.kind()) => Ok(Self::Integers(dtype)),
            dtype if dtype.kind() == b'O' => Ok(Self::Objects),
            dtype => Err(PyTypeError::new_err(format!(
                "dtype must be an integer type or object, not {dtype}"
            ))),
        })
    }

    /// Refuses the list of this `estimate`, whose range ends at that many `bits`, if converting it would not fit
    /// in memory.
    pub fn check_memory(&self, estimate: Estimate, bits: u32) -> PyResult<()> {
        let added_bytes = match self {
            Self::Default if bits < i64::BITS => return Ok(()),
            Self::Integers(dtype) if is_as_stored(dtype) => return Ok(()),
            Self::Integers(dtype) => dtype.itemsize() as u64,
            Self::Default | Self::Objects => int_bytes(bits),
        };
        memory::ensure(
            estimate.listed().saturating_mul(added_bytes).saturating_add(estimate.bytes()),
        )
        .map_err(exception)
    }

    pub fn check_holds(&self, highest: &Natural) -> PyResult<()> {
        let Self::Integers(dtype) = self else { return Ok(()) };
        let bits = 8 * dtype.itemsize() - usize::from(dtype.kind() == b'i');
        let refuse = || {
            format!(
                "dtype {dtype} holds numbers below 2**{bits}, but the range reaches {}",
                highest.abridged()
            )
        };
        if highest.bits() as usize <= bits {
            Ok(())
        } else {
            Err(PyOverflowError::new_err(calling_out(dtype.py(), refuse)))
        }
    }

    /// The array of `rows`. `last` is where their range ends, if it does. Numbers that are stored as
    /// `u64` are not copied for a type of 64 bits.
    pub fn array(
        &self,
        py: Python<'py>,
        rows: Rows<'_>,
        last: Option<Natural>,
    ) -> PyResult<Value<'py>> {
        let highest = last.or_else(|| rows.iter().next_back()).unwrap_or_default();
        let (columns, len) = (rows.columns(), rows.len() * rows.columns());
        let flat = match rows.into_u64() {
            Ok(words) => self.array_of_words(py, words, &highest)?,
            Err(rows) => self.array_of(py, len, rows.iter(), &highest)?,
        };
        in_rows(flat, columns)
    }

    /// The array of the `len` `numbers`, of which none is above `highest`.
    pub fn array_of(
        &self,
        py: Python<'py>,
        len: usize,
        numbers: impl Iterator<Item = Natural>,
        highest: &Natural,
    ) -> PyResult<Value<'py>> {
        self.check_holds(highest)?;
        if highest.bits() > u64::BITS {
            return array_of_objects(
                py,
                len,
                int_bytes(highest.bits()),
                numbers.map(|n| big_int(py, &n)),
            );
        }
        let mut words = memory::try_with_capacity(len as u64).map_err(exception)?;
        words.extend(numbers.filter_map(|n| n.to_u128()).map(|n| n as u64));
        self.array_of_words(py, words, highest)
    }

    #[inline]
    fn array_of_words(
        &self,
        py: Python<'py>,
        words: Vec<u64>,
        highest: &Natural,
    ) -> PyResult<Value<'py>> {
        self.check_holds(highest)?;
        match self {
            // This uses the same memory, and takes no time.
            Self::Default if highest.bits() < i64::BITS => {
                Ok(PyArray1::from_vec(py, words.into_iter().map(u64::cast_signed).collect())
                    .into_any())
            }
            Self::Integers(dtype) => with_type(PyArray1::from_vec(py, words).into_any(), dtype),
            _ => array_of_objects(
                py,
                words.len(),
                BYTES_PER_INT,
                words.into_iter().map(|n| new_int(py, n)),
            ),
        }
    }

    /// The array of the `answers` for an array of numbers. `none` is the error for a missing one.
    pub fn array_of_answers<T: Ord + Clone + Into<Natural>>(
        &self,
        py: Python<'py>,
        answers: Vec<impl Into<Option<T>> + Clone>,
        none: impl FnOnce() -> PyErr,
    ) -> PyResult<Value<'py>> {
        let mut each = answers.iter().map(|answer| answer.clone().into());
        let highest = each
            .try_fold(None, |highest: Option<T>, answer| answer.map(|n| highest.max(Some(n))))
            .ok_or_else(none)?;
        let (len, numbers) =
            (answers.len(), answers.into_iter().filter_map(Into::into).map(T::into));
        self.array_of(py, len, numbers, &highest.map(T::into).unwrap_or_default())
    }
}

/// The `flat` array in rows of that many `columns`, or as it is if each row is one number.
pub fn in_rows(flat: Value<'_>, columns: usize) -> PyResult<Value<'_>> {
    if columns == 1 { Ok(flat) } else { flat.call_method1("reshape", (-1, columns)) }
}

/// An `array` of integers with the type `dtype`, which they fit. It is copied only for another type.
pub fn with_type<'py>(array: Value<'py>, dtype: &Bound<'py, PyArrayDescr>) -> PyResult<Value<'py>> {
    let (py, own): (_, Bound<'py, PyArrayDescr>) =
        (array.py(), array.getattr("dtype")?.cast_into()?);
    if own.itemsize() == dtype.itemsize() && dtype.is_native_byteorder() != Some(false) {
        return array.call_method1("view", (dtype,));
    }
    memory::ensure((array.len()? * dtype.itemsize()) as u64).map_err(exception)?;
    calling_out(py, || array.call_method1("astype", (dtype,)))
}

/// Whether a number that fits the integer type `dtype` has the same bytes there as in a `u64`.
fn is_as_stored(dtype: &Bound<'_, PyArrayDescr>) -> bool {
    dtype.itemsize() == 8 && dtype.is_native_byteorder() == Some(true)
}

/// The array of the `len` Python objects that `items` makes, each of about `bytes_each`.
pub fn array_of_objects<'py>(
    py: Python<'py>,
    len: usize,
    bytes_each: u64,
    mut items: impl Iterator<Item = PyResult<Value<'py>>>,
) -> PyResult<Value<'py>> {
    memory::ensure(bytes_each.saturating_mul(len as u64)).map_err(exception)?;
    // Only an array that owns its memory is sure to release its objects.
    let array = calling_out(py, || py.import("numpy")?.call_method1("empty", (len, "object")))?;
    for start in (0..len).step_by(INTS_PER_CHECK) {
        py.check_signals()?;
        crate::memory::check_briefly()?;
        let (places, list) =
            (slice(py, start..len.min(start + INTS_PER_CHECK))?, PyList::empty(py));
        items.by_ref().take(INTS_PER_CHECK).try_for_each(|item| list.append(item?))?;
        calling_out(py, || array.set_item(places, list))?;
    }
    Ok(array)
}
