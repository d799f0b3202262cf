//! From Python's values to numbers. Each error names its argument.

use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyTuple};

pub type Value<'py> = Bound<'py, PyAny>;

/// From here on, a float may stand for several integers.
const INEXACT_FLOATS_FROM: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// `value` as an int: itself, what its `__index__` gives, or a whole float's value.
pub fn integer<'py>(value: &Value<'py>, name: &str) -> PyResult<Value<'py>> {
    if value.is_exact_instance_of::<PyInt>() {
        return Ok(value.clone());
    }
    if let Ok(float) = value.cast::<PyFloat>() {
        let n = float.value();
        let fault = match n.abs() {
            size if size.fract() != 0.0 => "is not a whole number",
            INEXACT_FLOATS_FROM.. => "is not exact, as no float from 2**53 on is; use an int",
            _ => return Ok((n as i64).into_pyobject(value.py())?.into_any()),
        };
        return Err(PyValueError::new_err(format!("{name} = {value} {fault}")));
    }
    let py = value.py();
    py.import(intern!(py, "operator"))?.call_method1(intern!(py, "index"), (value,)).map_err(
        |error| match value.get_type().name() {
            Ok(kind) if error.is_instance_of::<PyTypeError>(py) => {
                PyTypeError::new_err(format!("{name} must be an integer, not {kind}"))
            }
            _ => error,
        },
    )
}

/// The number, or `None` if it is negative.
pub fn unless_negative(value: &Value<'_>, name: &str) -> PyResult<Option<u128>> {
    let integer = integer(value, name)?;
    // The narrow conversion is much the faster.
    if let Ok(n) = integer.extract::<u64>() {
        return Ok(Some(n.into()));
    }
    if integer.lt(0)? {
        return Ok(None);
    }
    let too_large = |_| PyOverflowError::new_err(format!("{name} must be below 2**128"));
    integer.extract().map(Some).map_err(too_large)
}

/// The number, with 0 for a negative one: there are no primes between the two.
pub fn clamped(value: &Value<'_>, name: &str) -> PyResult<u128> {
    Ok(unless_negative(value, name)?.unwrap_or(0))
}

/// A number that must be at `least` so large, and fit in a `T`.
pub fn at_least<T: TryFrom<u128>>(least: u128, value: &Value<'_>, name: &str) -> PyResult<T> {
    let n = unless_negative(value, name)?.filter(|&n| n >= least);
    let n = n.ok_or_else(|| PyValueError::new_err(format!("{name} must be at least {least}")))?;
    let bits = 8 * size_of::<T>();
    n.try_into().map_err(|_| PyOverflowError::new_err(format!("{name} must be below 2**{bits}")))
}

/// The items of `value`, which may be an endless iterator. More than `most` of them are an error.
pub fn items<'py>(value: &Value<'py>, most: usize, name: &str) -> PyResult<Vec<Value<'py>>> {
    let not_iterable = |_| PyTypeError::new_err(format!("{name} must be a sequence"));
    let items = value.try_iter().map_err(not_iterable)?.take(most + 1);
    let items: Vec<Value<'py>> = items.collect::<PyResult<_>>()?;
    if items.len() > most {
        return Err(PyValueError::new_err(format!("{name} can have at most {most} items")));
    }
    Ok(items)
}

/// A range that was given as to `range`, without a step.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    /// `None` if it is negative.
    pub start: Option<u128>,
    pub stop: u128,
}

impl Range {
    pub fn of(arguments: &Bound<'_, PyTuple>) -> PyResult<Self> {
        let (start, stop) = match &arguments.iter().collect::<Vec<_>>()[..] {
            [stop] => (Some(0), clamped(stop, "stop")?),
            [start, stop] => (unless_negative(start, "start")?, clamped(stop, "stop")?),
            others => {
                return Err(PyTypeError::new_err(format!(
                    "a range is stop, or start and stop, but {} positional arguments were given",
                    others.len()
                )));
            }
        };
        Ok(Self { start, stop })
    }

    /// The range's numbers from 0 on.
    pub fn numbers(self) -> std::ops::Range<u128> {
        self.start.unwrap_or(0)..self.stop
    }
}
