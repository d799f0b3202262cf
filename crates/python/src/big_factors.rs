//! Factors and what follows from them, where some number is from 2^128 on.

use crate::error::{FactorError, exception};
use crate::results::{BYTES_PER_INT, Items, array_of_objects, big_int, int_of_bytes};
use crate::{arguments::Value, exit::calling_out, work::Threads};
use ::oddprimes::big::{self, Natural};
use ::oddprimes::{Function, Progress};
use numpy::PyArrayDescrMethods;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;

/// What `answer` gives for each of the `numbers`, as a long job.
fn for_each<T: Send + 'static>(
    py: Python<'_>,
    numbers: Vec<Natural>,
    threads: Threads,
    answer: impl Fn(&Natural, &Progress) -> Result<T, big::FactorError> + Send + 'static,
) -> PyResult<Vec<T>> {
    let all = move |progress: &Progress| numbers.iter().map(|n| answer(n, progress)).collect();
    let outcome: Result<Vec<T>, _> = threads.run(py, move |progress| Ok(all(progress)))?;
    outcome.or_else(|error| Err(exception_for(py, &error)?))
}

fn exception_for(py: Python<'_>, error: &big::FactorError) -> PyResult<PyErr> {
    Ok(match error {
        big::FactorError::Unfinished { factors, rest, .. } => {
            let raised = FactorError::new_err(error.to_string());
            raised.value(py).setattr("factors", dict(py, factors)?)?;
            raised.value(py).setattr("rest", big_int(py, rest)?)?;
            raised
        }
        &big::FactorError::OutOfMemory(error) => exception(error),
        other => PyValueError::new_err(other.to_string()),
    })
}

fn dict<'py>(py: Python<'py>, factors: &big::Factors) -> PyResult<Value<'py>> {
    let dict = crate::memory::new_dict(py)?;
    factors
        .iter()
        .try_for_each(|(prime, exponent)| dict.set_item(big_int(py, prime)?, exponent))?;
    Ok(dict.into_any())
}

/// The factors of each of the `numbers`.
pub fn dicts(py: Python<'_>, numbers: Vec<Natural>, threads: Threads) -> PyResult<Vec<Value<'_>>> {
    for_each(py, numbers, threads, big::factorize)?
        .iter()
        .map(|factors| dict(py, factors))
        .collect()
}

/// The value of `function` at each of the `numbers`, as an int.
pub fn values(
    py: Python<'_>,
    function: Function,
    numbers: Vec<Natural>,
    threads: Threads,
) -> PyResult<Vec<Value<'_>>> {
    let values =
        for_each(py, numbers, threads, move |n, progress| big::values(&[function], n, progress))?;
    values.iter().flatten().map(|value| int_of_bytes(py, &value.to_le_bytes(), true)).collect()
}

/// Those [`values`] as an array. Only the functions that count primes are sure to fit a machine's type.
pub fn array_of_values<'py>(
    py: Python<'py>,
    function: Function,
    numbers: Vec<Natural>,
    items: &Items<'py>,
    threads: Threads,
) -> PyResult<Value<'py>> {
    let largest = numbers.iter().max().cloned().unwrap_or_default();
    let bound = match function {
        Function::Mobius => 1.into(),
        Function::Omega | Function::BigOmega => u128::from(largest.bits()).into(),
        _ => largest,
    };
    items.check_holds(&bound)?;
    let dtype = match items {
        Items::Integers(dtype) if dtype.kind() == b'u' && function == Function::Mobius => {
            return Err(PyOverflowError::new_err("mobius needs a signed dtype"));
        }
        Items::Integers(dtype) => Some(dtype.clone()),
        Items::Default if bound.bits() < i64::BITS => Some(numpy::dtype::<i64>(py)),
        _ => None,
    };
    let values = values(py, function, numbers, threads)?;
    let array = array_of_objects(py, values.len(), values.into_iter().map(Ok))?;
    dtype.map_or(Ok(array.clone()), |dtype| {
        calling_out(py, || array.call_method1("astype", (dtype,)))
    })
}

pub fn divisors(py: Python<'_>, n: Natural) -> PyResult<Bound<'_, PyList>> {
    let bytes_each = BYTES_PER_INT + u64::from(n.bits()) / 14;
    let divisors = for_each(py, vec![n], Threads::of(None)?, big::divisors)?.remove(0);
    support::memory::ensure(bytes_each * divisors.len() as u64).map_err(exception)?;
    let list = PyList::empty(py);
    for divisor in divisors {
        list.append(big_int(py, &divisor)?)?;
        py.check_signals()?;
    }
    Ok(list)
}
