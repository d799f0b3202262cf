//! Numbers on their way into a NumPy array.

use crate::arguments::Value;
use crate::error::Refusal;
use ::oddprimes::OutOfMemory;
use numpy::PyArray1;
use pyo3::prelude::*;
use std::ops::ControlFlow;
use support::memory;

/// The bytes of an int above 2^64, with its place in an array.
const BYTES_PER_INT: u64 = 56;

/// Signals are looked for after so many ints are made.
const INTS_PER_CHECK: usize = 1 << 16;

#[derive(Debug)]
pub enum Numbers {
    /// These become an array of `uint64` without being copied.
    Narrow(Vec<u64>),
    /// These become an array of Python's ints.
    Wide(Vec<u128>),
}

/// The int for `n`.
#[inline]
pub fn int(py: Python<'_>, n: u128) -> Value<'_> {
    // The narrow conversion is much the faster.
    let Ok(int) = u64::try_from(n).map_or_else(|_| n.into_pyobject(py), |n| n.into_pyobject(py));
    int.into_any()
}

impl Numbers {
    /// An empty list for numbers up to `highest`.
    pub fn up_to(highest: u128) -> Self {
        if highest <= u64::MAX.into() { Self::Narrow(Vec::new()) } else { Self::Wide(Vec::new()) }
    }

    /// Appends `more`, and breaks if memory has run out.
    pub fn extend(
        &mut self,
        more: impl ExactSizeIterator<Item = u128>,
    ) -> ControlFlow<OutOfMemory> {
        let outcome = match self {
            Self::Narrow(numbers) => try_extend(numbers, more.map(|n| n as u64)),
            Self::Wide(numbers) => try_extend(numbers, more),
        };
        outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }

    /// The list, unless the `flow` that extended it broke.
    pub fn unless_broken(self, flow: ControlFlow<OutOfMemory>) -> Result<Self, Refusal> {
        flow.break_value().map_or(Ok(self), |error| Err(error.into()))
    }

    pub fn into_array(self, py: Python<'_>) -> PyResult<Value<'_>> {
        let numbers = match self {
            Self::Narrow(numbers) => return Ok(PyArray1::from_vec(py, numbers).into_any()),
            Self::Wide(numbers) => numbers,
        };
        memory::ensure(BYTES_PER_INT * numbers.len() as u64).map_err(Refusal::from)?;
        let mut ints = memory::try_with_capacity(numbers.len() as u64).map_err(Refusal::from)?;
        for numbers in numbers.chunks(INTS_PER_CHECK) {
            ints.extend(numbers.iter().map(|&n| int(py, n).unbind()));
            py.check_signals()?;
        }
        // Through a list, since only an array that owns its memory is sure to release its objects.
        let list = pyo3::types::PyList::new(py, ints)?;
        py.import("numpy")?.call_method1("array", (list, "object"))
    }

    /// The array in rows of so many `columns`.
    pub fn into_table(self, py: Python<'_>, columns: usize) -> PyResult<Value<'_>> {
        self.into_array(py)?.call_method1("reshape", (-1, columns))
    }
}

fn try_extend<T>(
    items: &mut Vec<T>,
    more: impl ExactSizeIterator<Item = T>,
) -> Result<(), OutOfMemory> {
    if items.capacity() - items.len() < more.len() {
        let mut larger = memory::try_with_capacity(2 * (items.len() as u64 + more.len() as u64))?;
        larger.append(items);
        *items = larger;
    }
    items.extend(more);
    Ok(())
}
