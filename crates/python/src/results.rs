//! From the library's results to Python's ints and NumPy's arrays.

use crate::{arguments::Value, error::exception, exit::calling_out};
use ::oddprimes::big::{self, Natural};
use ::oddprimes::{Need, Query, Rows};
use numpy::{PyArray1, PyArrayDescr, PyArrayDescrMethods};
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyInt};
use support::memory;

/// The bytes of an int of up to 128 bits, with the pointers to it in a vector, a list and an array.
pub const BYTES_PER_INT: u64 = 80;

/// How many ints are made between two looks for signals.
const INTS_PER_CHECK: usize = 1 << 16;

/// The int for `n`.
#[inline]
pub fn int(py: Python<'_>, n: u128) -> Value<'_> {
    // The narrow conversion is much the faster.
    let Ok(int) = u64::try_from(n).map_or_else(|_| n.into_pyobject(py), |n| n.into_pyobject(py));
    int.into_any()
}

/// The int for a number of any size.
pub fn big_int<'py>(py: Python<'py>, n: &Natural) -> PyResult<Value<'py>> {
    n.to_u128().map_or_else(|| int_of_bytes(py, &n.to_le_bytes(), false), |n| Ok(int(py, n)))
}

/// The int with these `bytes`, the lowest first. Python refuses to read a long one from text.
pub fn int_of_bytes<'py>(py: Python<'py>, bytes: &[u8], signed: bool) -> PyResult<Value<'py>> {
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
    /// `uint64` if the range ends by 2^64, or has no end and its results fit; otherwise objects.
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
            Self::Default if stored_bytes == 8 => return Ok(()),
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
            format!("dtype {dtype} holds numbers below 2**{bits}, but the range reaches {highest}")
        };
        if highest.bits() as usize <= bits {
            Ok(())
        } else {
            Err(PyOverflowError::new_err(calling_out(dtype.py(), refuse)))
        }
    }

    /// The array of `rows`, with one dimension if each is a single number. `is_open` says that their
    /// range had no end. Numbers that are stored as `u64` are not copied for a type of 64 bits.
    pub fn array(&self, py: Python<'py>, rows: Rows<'_>, is_open: bool) -> PyResult<Value<'py>> {
        let columns = rows.columns();
        let highest = rows.numbers().next_back().filter(|_| is_open).unwrap_or(0);
        self.check_holds(&highest.into())?;
        let narrow = match self {
            Self::Objects => Err(rows),
            _ if is_open && highest <= u64::MAX.into() => {
                Ok(rows.numbers().map(|n| n as u64).collect())
            }
            _ => rows.into_u64(),
        };
        let flat = match (narrow.map(|numbers| PyArray1::from_vec(py, numbers)), self) {
            (Err(rows), _) => {
                array_of_objects(py, rows.len() * columns, rows.numbers().map(|n| Ok(int(py, n))))?
            }
            (Ok(array), Self::Integers(dtype)) => converted(array, dtype)?,
            (Ok(array), _) => array.into_any(),
        };
        if columns == 1 { Ok(flat) } else { flat.call_method1("reshape", (-1, columns)) }
    }

    /// As [`array`](Self::array), for a query of any size. `last` is where its range ends, if it does.
    pub fn array_of_big(
        &self,
        py: Python<'py>,
        rows: big::Rows,
        last: Option<Natural>,
    ) -> PyResult<Value<'py>> {
        let highest = last.or_else(|| rows.numbers().last().cloned()).unwrap_or_default();
        self.check_holds(&highest)?;
        let flat = if matches!(self, Self::Objects) || highest.bits() > u64::BITS {
            array_of_big_ints(py, rows.numbers())?
        } else {
            let words = rows.numbers().iter().filter_map(Natural::to_u128).map(|n| n as u64);
            let array = PyArray1::from_vec(py, words.collect());
            if let Self::Integers(dtype) = self {
                converted(array, dtype)?
            } else {
                array.into_any()
            }
        };
        if rows.columns() == 1 {
            Ok(flat)
        } else {
            flat.call_method1("reshape", (-1, rows.columns()))
        }
    }

    /// As [`array_of_answers`](Self::array_of_answers), for answers of any size.
    pub fn array_of_big_answers(
        &self,
        py: Python<'py>,
        answers: &[Natural],
    ) -> PyResult<Value<'py>> {
        if let Some(answers) = answers.iter().map(Natural::to_u128).collect() {
            return self.array_of_answers(py, answers);
        }
        answers.iter().try_for_each(|n| self.check_holds(n))?;
        array_of_big_ints(py, answers)
    }

    /// The array of the answers for an array of numbers. By default it is of `int64` if they fit that.
    pub fn array_of_answers(&self, py: Python<'py>, answers: Vec<u128>) -> PyResult<Value<'py>> {
        let highest = answers.iter().copied().max().unwrap_or(0);
        self.check_holds(&highest.into())?;
        let dtype = match self {
            Self::Default if highest <= i64::MAX as u128 => &numpy::dtype::<i64>(py),
            Self::Integers(dtype) => dtype,
            _ => {
                return array_of_objects(
                    py,
                    answers.len(),
                    answers.iter().map(|&n| Ok(int(py, n))),
                );
            }
        };
        converted(PyArray1::from_vec(py, answers.into_iter().map(|n| n as u64).collect()), dtype)
    }
}

/// `array` with the integer type `dtype`, which its numbers fit.
fn converted<'py>(
    array: Bound<'py, PyArray1<u64>>,
    dtype: &Bound<'py, PyArrayDescr>,
) -> PyResult<Value<'py>> {
    if is_as_stored(dtype) {
        return array.call_method1("view", (dtype,));
    }
    memory::ensure((array.len()? * dtype.itemsize()) as u64).map_err(exception)?;
    calling_out(dtype.py(), || array.call_method1("astype", (dtype,)))
}

/// Whether a number that fits the integer type `dtype` has the same bytes there as in a `u64`.
fn is_as_stored(dtype: &Bound<'_, PyArrayDescr>) -> bool {
    dtype.itemsize() == 8 && dtype.is_native_byteorder() == Some(true)
}

/// The array of the `len` Python objects that `items` makes, which are ints or about as large.
pub fn array_of_objects<'py>(
    py: Python<'py>,
    len: usize,
    items: impl Iterator<Item = PyResult<Value<'py>>>,
) -> PyResult<Value<'py>> {
    let len = len as u64;
    memory::ensure(BYTES_PER_INT * len).map_err(exception)?;
    let mut ints = memory::try_with_capacity(len).map_err(exception)?;
    for item in items {
        ints.push(item?.unbind());
        if ints.len().is_multiple_of(INTS_PER_CHECK) {
            py.check_signals()?;
        }
    }
    // Through a list, since only an array that owns its memory is sure to release its objects.
    let list = pyo3::types::PyList::new(py, ints)?;
    calling_out(py, || py.import("numpy")?.call_method1("array", (list, "object")))
}
