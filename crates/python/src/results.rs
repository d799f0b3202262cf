//! From the library's results to Python's ints and NumPy's arrays.

use crate::{arguments::Value, error::exception};
use ::oddprimes::Rows;
use numpy::PyArray1;
use pyo3::prelude::*;
use support::memory;

/// The bytes of an int above 2^64, with its place in an array.
const BYTES_PER_INT: u64 = 56;

/// How many ints are made between two looks for signals.
const INTS_PER_CHECK: usize = 1 << 16;

/// The int for `n`.
#[inline]
pub fn int(py: Python<'_>, n: u128) -> Value<'_> {
    // The narrow conversion is much the faster.
    let Ok(int) = u64::try_from(n).map_or_else(|_| n.into_pyobject(py), |n| n.into_pyobject(py));
    int.into_any()
}

/// The array of `rows`, with one dimension if each is a single number. Numbers that are stored as
/// `u64` become an array of `uint64` without being copied, and others an array of Python's ints.
pub fn array<'py>(py: Python<'py>, rows: Rows<'_>) -> PyResult<Value<'py>> {
    let columns = rows.columns();
    let flat = match rows.into_u64() {
        Ok(numbers) => PyArray1::from_vec(py, numbers).into_any(),
        Err(rows) => array_of_ints(py, &rows)?,
    };
    if columns == 1 { Ok(flat) } else { flat.call_method1("reshape", (-1, columns)) }
}

fn array_of_ints<'py>(py: Python<'py>, rows: &Rows<'_>) -> PyResult<Value<'py>> {
    let len = (rows.len() * rows.columns()) as u64;
    memory::ensure(BYTES_PER_INT * len).map_err(exception)?;
    let mut ints = memory::try_with_capacity(len).map_err(exception)?;
    for n in rows.numbers() {
        ints.push(int(py, n).unbind());
        if ints.len().is_multiple_of(INTS_PER_CHECK) {
            py.check_signals()?;
        }
    }
    // Through a list, since only an array that owns its memory is sure to release its objects.
    let list = pyo3::types::PyList::new(py, ints)?;
    py.import("numpy")?.call_method1("array", (list, "object"))
}
