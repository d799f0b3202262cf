//! Testing many numbers at once.
//!
//! They are copied out a part at a time, so that other threads may run, and even write to the
//! array, while a part is tested.

use crate::arguments::{Value, clamped};
use crate::{error::exception, work::Threads};
use ::oddprimes::{Progress, is_prime_batch, wide};
use numpy::{
    Element, PyArray1, PyArrayDescrMethods, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyRange, PySlice, PyTuple};
use rayon::prelude::*;

/// The numbers in a part.
const PART: usize = 1 << 16;

/// The numbers in one thread's task. An array of machine integers no longer than this is tested on
/// the calling thread.
const TASK: usize = 256;

/// Whether `value` is to be read as an array.
pub fn holds_several(value: &Value<'_>) -> PyResult<bool> {
    if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyFloat>() {
        return Ok(false);
    }
    let is_sequence = value.is_instance_of::<PyList>()
        || value.is_instance_of::<PyTuple>()
        || value.is_instance_of::<PyRange>();
    // NumPy's scalars have `__array__` too, but no length.
    Ok(is_sequence || value.hasattr("__array__")? && value.hasattr("__len__")?)
}

/// An array of the same shape as `numbers`, which says which of them are prime.
pub fn verdicts<'py>(numbers: &Value<'py>, threads: Threads) -> PyResult<Value<'py>> {
    let (py, numpy) = (numbers.py(), numbers.py().import("numpy")?);
    // Left to itself, NumPy would turn a list such as [-1, 2**63] into floats.
    let dtype = (!numbers.hasattr("__array__")?).then_some("object");
    let as_array = |numbers: &Value<'py>| -> PyResult<Bound<'py, PyUntypedArray>> {
        Ok(numpy.call_method1("asarray", (numbers, dtype))?.cast_into()?)
    };
    // A range or a view may stand for more numbers than memory holds, so neither is written out.
    let (flat, shape) = if numbers.is_instance_of::<PyRange>() {
        (numbers.clone(), vec![numbers.len()?])
    } else {
        let array = as_array(numbers)?;
        let flat = match array.is_c_contiguous() {
            true => array.call_method0("ravel")?,
            false => array.getattr("flat")?,
        };
        (flat, array.shape().to_vec())
    };
    let len = flat.len()?;
    let mut verdicts = support::memory::try_with_capacity(len as u64).map_err(exception)?;
    for start in (0..len).step_by(PART) {
        let places = PySlice::new(py, start as isize, len.min(start + PART) as isize, 1);
        let part = as_array(&flat.get_item(places)?)?;
        verdicts.extend(match part.dtype().kind() {
            b'u' => test_narrow(py, copied(&part, |n: u64| n)?, threads)?,
            b'i' => test_narrow(py, copied(&part, |n: i64| n.max(0) as u64)?, threads)?,
            _ => {
                let items = part.call_method0("tolist")?.try_iter()?;
                let numbers =
                    items.map(|item| clamped(&item?, "each number")).collect::<PyResult<_>>()?;
                threads.run(py, |progress| Ok(test_wide(numbers, progress)))?
            }
        });
        py.check_signals()?;
    }
    PyArray1::<bool>::from_vec(py, verdicts).call_method1("reshape", (shape,))
}

/// The integers of `part`, each taken as a `T` and then converted.
fn copied<T: Element + Copy>(part: &Value<'_>, convert: impl Fn(T) -> u64) -> PyResult<Vec<u64>> {
    let py = part.py();
    let contiguous_and_aligned = (part, numpy::dtype::<T>(py), "CA");
    let array = py.import("numpy")?.call_method1("require", contiguous_and_aligned)?;
    let array = array.cast_into::<PyArray1<T>>()?.try_readonly()?;
    Ok(array.as_slice()?.iter().map(|&n| convert(n)).collect())
}

fn test_narrow(py: Python<'_>, numbers: Vec<u64>, threads: Threads) -> PyResult<Vec<bool>> {
    let mut verdicts = vec![false; numbers.len()];
    // `for_each` takes a chunk at a time, and so is faster than a loop.
    let test = |(numbers, verdicts): (&[u64], &mut [bool])| {
        is_prime_batch(numbers).enumerate().for_each(|(i, verdict)| verdicts[i] = verdict);
    };
    if numbers.len() <= TASK {
        test((&numbers, &mut verdicts));
    } else if threads == Threads::ONE {
        // A part takes only milliseconds, so signals can wait for it.
        py.detach(|| test((&numbers, &mut verdicts)));
    } else {
        return threads.run(py, move |_| {
            numbers.par_chunks(TASK).zip(verdicts.par_chunks_mut(TASK)).for_each(test);
            Ok(verdicts)
        });
    }
    Ok(verdicts)
}

/// The verdicts are void once `progress` is cancelled.
fn test_wide(numbers: Vec<u128>, progress: &Progress) -> Vec<bool> {
    let test = |numbers: &[u128]| -> Option<Vec<bool>> {
        let unless_cancelled = |verdict| (!progress.is_cancelled()).then_some(verdict);
        wide::is_prime_batch(numbers).map(unless_cancelled).collect()
    };
    numbers.par_chunks(TASK).map(test).while_some().collect::<Vec<_>>().concat()
}
