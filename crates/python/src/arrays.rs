//! Testing many numbers at once.
//!
//! They are copied out a part at a time, so that other threads may run, and even write to the
//! array, while a part is tested.

use crate::arguments::{self, Fraction, Value, clamped, has_masked_items, mask_of};
use crate::{error::exception, exit::calling_out, work::Threads};
use ::oddprimes::{Progress, is_prime_batch, wide};
use numpy::{
    Element, PyArray1, PyArrayDescrMethods, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyList, PyRange, PySlice, PyTuple, PyType};
use rayon::prelude::*;

/// The numbers in a part.
const PART: usize = 1 << 16;

/// The numbers in one thread's task. An array of machine integers no longer than this is tested on
/// the calling thread.
const TASK: usize = 256;

/// As many dimensions as NumPy allows.
const MOST_NESTING: usize = 64;

/// The name of an item in messages.
const ITEM: &str = "each number";

/// Whether `value` is to be read as an array.
pub fn holds_several(value: &Value<'_>) -> PyResult<bool> {
    static NUMPY_SCALAR: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyFloat>() {
        return Ok(false);
    }
    let py = value.py();
    if is_plain_sequence(value) || value.is_instance_of::<PyUntypedArray>() {
        return Ok(true);
    }
    calling_out(py, || {
        if value.is_instance(NUMPY_SCALAR.import(py, "numpy", "generic")?)? {
            return Ok(false);
        }
        // gmpy2's integers have `__array__` and a length too. A tensor has `__index__`, but a shape.
        let has = |name| value.hasattr(name);
        let is_integer = has(intern!(py, "__index__"))? && !has(intern!(py, "shape"))?;
        Ok(!is_integer && has(intern!(py, "__array__"))? && has(intern!(py, "__len__"))?)
    })
}

fn is_plain_sequence(value: &Value<'_>) -> bool {
    value.is_instance_of::<PyList>()
        || value.is_instance_of::<PyTuple>()
        || value.is_instance_of::<PyRange>()
}

/// An array of the same shape as `numbers`, which says which of them are prime.
pub fn verdicts<'py>(numbers: &Value<'py>, threads: Threads) -> PyResult<Value<'py>> {
    let py = numbers.py();
    let Flat { items, len, shape, mask } = calling_out(py, || Flat::of(numbers))?;
    let mut verdicts = support::memory::try_with_capacity(len as u64).map_err(exception)?;
    for start in (0..len).step_by(PART) {
        let places = PySlice::new(py, start as isize, len.min(start + PART) as isize, 1);
        verdicts.extend(match calling_out(py, || Part::of(&items.get_item(places)?))? {
            Part::Narrow(numbers) => test_narrow(py, numbers, threads)?,
            Part::Wide(numbers) => threads.run(py, |progress| Ok(test_wide(numbers, progress)))?,
        });
        py.check_signals()?;
    }
    let verdicts = PyArray1::<bool>::from_vec(py, verdicts).call_method1("reshape", (shape,))?;
    let Some(mask) = mask else { return Ok(verdicts) };
    calling_out(py, || {
        py.import("numpy.ma")?.call_method1("MaskedArray", (verdicts, mask.call_method0("copy")?))
    })
}

/// The numbers of an array, in an order in which slices of them can be taken.
struct Flat<'py> {
    items: Value<'py>,
    len: usize,
    shape: Vec<usize>,
    mask: Option<Value<'py>>,
}

impl<'py> Flat<'py> {
    /// A range or a view may stand for more numbers than memory holds, so neither is written out.
    fn of(numbers: &Value<'py>) -> PyResult<Self> {
        if numbers.is_instance_of::<PyRange>() {
            let len = numbers.len()?;
            return Ok(Self { items: numbers.clone(), len, shape: vec![len], mask: None });
        }
        check_inner_arrays(numbers, 0)?;
        let mask = mask_of(numbers)?;
        // What lies under a mask need be no number.
        let array = as_array(&if mask.is_some() {
            numbers.call_method1("filled", (0,))?
        } else {
            numbers.clone()
        })?;
        check_kind(&array)?;
        let items = match array.is_c_contiguous() {
            true => array.call_method0("ravel")?,
            // `flat` takes fewer dimensions than an array may have.
            false => array.call_method0("squeeze")?.getattr("flat")?,
        };
        Ok(Self { items, len: array.len(), shape: array.shape().to_vec(), mask })
    }
}

fn as_array<'py>(numbers: &Value<'py>) -> PyResult<Bound<'py, PyUntypedArray>> {
    // Left to itself, NumPy would turn a list such as [-1, 2**63] into floats.
    let dtype = is_plain_sequence(numbers).then_some("object");
    Ok(numbers.py().import("numpy")?.call_method1("asarray", (numbers, dtype))?.cast_into()?)
}

/// Refuses dates and durations, which NumPy would turn into ints.
fn check_kind(array: &Bound<'_, PyUntypedArray>) -> PyResult<()> {
    match array.dtype() {
        dtype if b"Mm".contains(&dtype.kind()) => {
            Err(PyTypeError::new_err(format!("{ITEM} must be an integer, not {dtype}")))
        }
        _ => Ok(()),
    }
}

/// Checks each array in a list, and each column of a data frame, by itself. Joining them widens
/// floats, drops masks and turns dates into ints, after which none of that can be seen.
fn check_inner_arrays(value: &Value<'_>, depth: usize) -> PyResult<()> {
    let is_list = value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>();
    if depth > MOST_NESTING {
        return Err(PyValueError::new_err("the lists are nested too deeply"));
    } else if is_list {
        let may_hold_arrays = |item: &PyResult<Value<'_>>| {
            !item.as_ref().is_ok_and(|item| item.is_instance_of::<PyInt>())
        };
        return value
            .try_iter()?
            .filter(may_hold_arrays)
            .try_for_each(|item| check_inner_arrays(&item?, depth + 1));
    } else if value.is_instance_of::<PyRange>() || !holds_several(value)? {
        return Ok(());
    }
    if !value.is_instance_of::<PyUntypedArray>()
        && value.hasattr("columns")?
        && value.hasattr("items")?
    {
        let mut columns = value.call_method0("items")?.try_iter()?;
        return columns.try_for_each(|named| check_inner_arrays(&named?.get_item(1)?, depth + 1));
    } else if depth == 0 {
        return Ok(());
    } else if has_masked_items(value)? {
        return Err(PyValueError::new_err(
            "a list would lose the masks of its arrays; join them with numpy.ma.stack",
        ));
    }
    let array = as_array(value)?;
    check_kind(&array)?;
    if array.dtype().kind() == b'f' {
        Part::of(&array.call_method0("ravel")?).map(drop)
    } else {
        Ok(())
    }
}

/// Some of the numbers, with 0 for each negative one.
enum Part {
    Narrow(Vec<u64>),
    Wide(Vec<u128>),
}

impl Part {
    fn of(numbers: &Value<'_>) -> PyResult<Self> {
        let array = as_array(numbers)?;
        Ok(match (array.dtype().kind(), array.dtype().itemsize()) {
            (b'u', _) => Self::Narrow(copied(&array, |n: u64| n)?),
            (b'i', _) => Self::Narrow(copied(&array, |n: i64| n.max(0) as u64)?),
            (b'f', bytes @ ..=8) => {
                let whole = |n: f64| {
                    arguments::whole(n, arguments::precision(bytes), Fraction::Refused, ITEM)
                };
                let numbers =
                    copied(&array, |n: f64| n)?.into_iter().map(|n| Ok(whole(n)?.max(0) as u64));
                Self::Narrow(numbers.collect::<PyResult<_>>()?)
            }
            _ => {
                let items = array.call_method0("tolist")?.try_iter()?;
                Self::Wide(
                    items
                        .map(|item| clamped(&item?, Fraction::Refused, ITEM))
                        .collect::<PyResult<_>>()?,
                )
            }
        })
    }
}

/// The items of `part`, each taken as a `T` and then converted.
fn copied<T: Element + Copy, U>(part: &Value<'_>, convert: impl Fn(T) -> U) -> PyResult<Vec<U>> {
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
