//! From the library's results to Python's ints and NumPy's arrays.

use crate::{arguments::Value, error::exception, exit::calling_out, memory::new_int};
use ::oddprimes::big::{self, Natural};
use ::oddprimes::{Need, Query, Rows};
use numpy::{PyArray1, PyArrayDescr, PyArrayDescrMethods};
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyInt, PyList, PySlice};
use support::memory;

/// The bytes of an int of up to 128 bits, with the pointer to it in a list or an array.
pub const BYTES_PER_INT: u64 = 56;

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

/// The array of the ints for `numbers`.
fn array_of_big_ints<'py>(py: Python<'py>, numbers: &[Natural]) -> PyResult<Value<'py>> {
    memory::ensure(numbers.iter().map(|n| u64::from(n.bits()) / 7).sum()).map_err(exception)?;
    array_of_objects(py, numbers.len(), numbers.iter().map(|n| big_int(py, n)))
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

    /// Refuses the list of `query`, whose range ends at that many `bits`, if converting it would not fit
    /// in memory.
    pub fn check_memory(&self, query: &Query, bits: u32) -> PyResult<()> {
        let stored_bytes = if bits <= u64::BITS { 8 } else { 16 };
        let added_bytes = match self {
            Self::Default if bits < i64::BITS => return Ok(()),
            Self::Integers(dtype) if is_as_stored(dtype) => return Ok(()),
            Self::Integers(dtype) => dtype.itemsize() as u64,
            Self::Default | Self::Objects => BYTES_PER_INT,
        };
        let numbers = query.estimate(Need::List).map_err(exception)?.bytes() / stored_bytes;
        memory::ensure(numbers.saturating_mul(stored_bytes + added_bytes)).map_err(exception)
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

    /// The integer type of an array whose numbers reach `highest`; `None` for Python's ints.
    pub fn dtype(
        &self,
        py: Python<'py>,
        highest: &Natural,
    ) -> PyResult<Option<Bound<'py, PyArrayDescr>>> {
        self.check_holds(highest)?;
        Ok(match self {
            Self::Default if highest.bits() < i64::BITS => Some(numpy::dtype::<i64>(py)),
            Self::Integers(dtype) => Some(dtype.clone()),
            _ => None,
        })
    }

    /// The array of `rows`. `last` is where their range ends, if it does. Numbers that are stored as
    /// `u64` are not copied for a type of 64 bits.
    pub fn array(
        &self,
        py: Python<'py>,
        rows: Rows<'_>,
        last: Option<Natural>,
    ) -> PyResult<Value<'py>> {
        let highest = last.unwrap_or_else(|| rows.numbers().next_back().unwrap_or(0).into());
        let (columns, len) = (rows.columns(), rows.len() * rows.columns());
        let flat = match self.dtype(py, &highest)? {
            None => array_of_objects(py, len, rows.numbers().map(|n| int(py, n)))?,
            Some(dtype) => match rows.into_u64() {
                Ok(words) => converted(py, words, &dtype)?,
                Err(rows) => converted(py, words(len, rows.numbers())?, &dtype)?,
            },
        };
        in_rows(flat, columns)
    }

    /// As [`array`](Self::array), for a query of any size.
    pub fn array_of_big(
        &self,
        py: Python<'py>,
        rows: big::Rows,
        last: Option<Natural>,
    ) -> PyResult<Value<'py>> {
        let (numbers, highest) = (rows.numbers(), last.or_else(|| rows.numbers().last().cloned()));
        let flat = match self.dtype(py, &highest.unwrap_or_default())? {
            None => array_of_big_ints(py, numbers)?,
            Some(dtype) => converted(
                py,
                words(numbers.len(), numbers.iter().filter_map(Natural::to_u128))?,
                &dtype,
            )?,
        };
        in_rows(flat, rows.columns())
    }

    /// As [`array_of_answers`](Self::array_of_answers), for answers of any size.
    pub fn array_of_big_answers(
        &self,
        py: Python<'py>,
        answers: &[Natural],
    ) -> PyResult<Value<'py>> {
        match self.dtype(py, answers.iter().max().unwrap_or(&Natural::default()))? {
            None => array_of_big_ints(py, answers),
            Some(dtype) => converted(
                py,
                words(answers.len(), answers.iter().filter_map(Natural::to_u128))?,
                &dtype,
            ),
        }
    }

    /// The array of the answers for an array of numbers.
    pub fn array_of_answers(
        &self,
        py: Python<'py>,
        answers: &[impl Copy + Into<Option<u128>>],
    ) -> PyResult<Value<'py>> {
        let numbers = || answers.iter().filter_map(|&answer| answer.into());
        match self.dtype(py, &numbers().max().unwrap_or(0).into())? {
            None => array_of_objects(py, answers.len(), numbers().map(|n| int(py, n))),
            Some(dtype) => converted(py, words(answers.len(), numbers())?, &dtype),
        }
    }
}

/// The `len` `numbers`, each of which fits a word.
fn words(len: usize, numbers: impl Iterator<Item = u128>) -> PyResult<Vec<u64>> {
    let mut words = memory::try_with_capacity(len as u64).map_err(exception)?;
    words.extend(numbers.map(|n| n as u64));
    Ok(words)
}

/// The `flat` array in rows of that many `columns`, or as it is if each row is one number.
pub fn in_rows(flat: Value<'_>, columns: usize) -> PyResult<Value<'_>> {
    if columns == 1 { Ok(flat) } else { flat.call_method1("reshape", (-1, columns)) }
}

/// The array of `words` with the integer type `dtype`, which they fit.
fn converted<'py>(
    py: Python<'py>,
    words: Vec<u64>,
    dtype: &Bound<'py, PyArrayDescr>,
) -> PyResult<Value<'py>> {
    if is_as_stored(dtype) && dtype.kind() == b'i' {
        // This uses the same memory, and takes no time.
        return Ok(
            PyArray1::from_vec(py, words.into_iter().map(u64::cast_signed).collect()).into_any()
        );
    }
    with_type(PyArray1::from_vec(py, words).into_any(), dtype)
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

/// The array of the `len` Python objects that `items` makes, which are ints or about as large.
pub fn array_of_objects<'py>(
    py: Python<'py>,
    len: usize,
    mut items: impl Iterator<Item = PyResult<Value<'py>>>,
) -> PyResult<Value<'py>> {
    memory::ensure(BYTES_PER_INT.saturating_mul(len as u64)).map_err(exception)?;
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
