//! From Python's values to numbers. Each error names its argument.

use crate::exit::calling_out;
use crate::imported::Imported;
use crate::ints::{self, Read};
use ::oddprimes::big::Natural;
use numpy::{PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyTuple};
use std::ops::Bound::{Excluded, Included, Unbounded};

pub type Value<'py> = Bound<'py, PyAny>;

/// What becomes of a float that is not whole.
#[derive(Clone, Copy, Debug)]
pub enum Fraction {
    Refused,
    RoundedDown,
    RoundedUp,
}

/// The bits of precision in a float of that many `bytes`. Wider ones are read as doubles.
pub fn precision(bytes: usize) -> u32 {
    match bytes {
        2 => 11,
        4 => f32::MANTISSA_DIGITS,
        _ => f64::MANTISSA_DIGITS,
    }
}

/// The integer for the float `n`, which has that many `bits` of precision. From 2^`bits` on, a float
/// may stand for several integers.
pub fn whole(n: f64, bits: u32, fraction: Fraction, name: &str) -> PyResult<i64> {
    let rounded = match fraction {
        Fraction::Refused => n,
        Fraction::RoundedDown => n.floor(),
        Fraction::RoundedUp => n.ceil(),
    };
    let fault = match rounded.abs() {
        size if size.fract() != 0.0 => "is not a whole number".into(),
        size if size < (1u64 << bits) as f64 => return Ok(rounded as i64),
        _ => format!("is not exact, as no float of its type from 2**{bits} on is; use an int"),
    };
    Err(PyValueError::new_err(format!("{name} = {n:?} {fault}")))
}

/// `value` as an int: itself, what its `__index__` gives, or a float's value.
pub fn integer<'py>(value: &Value<'py>, fraction: Fraction, name: &str) -> PyResult<Value<'py>> {
    static INDEX: Imported = Imported::new();
    static NUMPY_FLOAT: Imported = Imported::new();
    if value.is_exact_instance_of::<PyInt>() {
        return Ok(value.clone());
    }
    let py = value.py();
    let of_float =
        |n: f64, bits: u32| Ok(whole(n, bits, fraction, name)?.into_pyobject(py)?.into_any());
    if let Ok(float) = value.cast::<PyFloat>() {
        return of_float(float.value(), f64::MANTISSA_DIGITS);
    }
    calling_out(py, || {
        // An array without dimensions is the one number that it holds.
        let value = &match value.cast::<PyUntypedArray>().ok().filter(|array| array.ndim() == 0) {
            Some(_) if mask_of(value)?.is_some() => {
                return Err(PyValueError::new_err(format!("{name} is masked")));
            }
            Some(_) => value.get_item(())?,
            None => value.clone(),
        };
        if let Ok(float) = value.cast::<PyFloat>() {
            return of_float(float.value(), f64::MANTISSA_DIGITS);
        }
        let error = match INDEX.import(py, "operator", "index")?.call1((value,)) {
            Err(error) if error.is_instance_of::<PyTypeError>(py) => error,
            outcome => return outcome,
        };
        if value.is_instance(NUMPY_FLOAT.import(py, "numpy", "floating")?)?
            && let bytes @ ..8 = value.getattr("itemsize")?.extract()?
        {
            return of_float(value.extract()?, precision(bytes));
        }
        let kind = value.get_type().name().map_err(|_| error)?;
        Err(PyTypeError::new_err(format!("{name} must be an integer, not {kind}")))
    })
}

/// The mask of `array`, if it is one of NumPy's masked arrays and some item is masked.
pub fn mask_of<'py>(array: &Value<'py>) -> PyResult<Option<Value<'py>>> {
    if array.is_exact_instance_of::<PyUntypedArray>() {
        return Ok(None);
    }
    let mask = array.py().import("numpy.ma")?.call_method1("getmaskarray", (array,))?;
    Ok(mask.call_method0("any")?.is_truthy()?.then_some(mask))
}

/// `n`, if it is an int of one word and no `option` was given. For that usual call, the general checks
/// would take longer than the answer.
#[inline]
pub fn plain(n: &Value<'_>, option: Option<&Value<'_>>) -> Option<u64> {
    ints::word(n.cast_exact::<PyInt>().ok().filter(|_| option.is_none())?)
}

/// The number, or `None` if it is negative.
#[inline]
fn unless_negative(value: &Value<'_>, fraction: Fraction, name: &str) -> PyResult<Option<Natural>> {
    let read = match value.cast_exact::<PyInt>() {
        Ok(int) => ints::read(int)?,
        Err(_) => ints::read(integer(value, fraction, name)?.cast()?)?,
    };
    match read {
        Read::Natural(n) => Ok(Some(n)),
        Read::Negative => Ok(None),
        Read::TooLarge => {
            Err(PyOverflowError::new_err(format!("{name} must be below 2**{}", Natural::MOST_BITS)))
        }
    }
}

/// The number, with 0 for a negative one: there are no primes between the two.
#[inline]
pub fn clamped(value: &Value<'_>, fraction: Fraction, name: &str) -> PyResult<Natural> {
    Ok(unless_negative(value, fraction, name)?.unwrap_or_default())
}

/// A number of any size that must not be below `least`.
#[inline]
pub fn natural(least: u128, value: &Value<'_>, name: &str) -> PyResult<Natural> {
    let n = unless_negative(value, Fraction::Refused, name)?;
    let n = n.filter(|n| n.to_u128().is_none_or(|n| n >= least));
    n.ok_or_else(|| PyValueError::new_err(format!("{name} must be at least {least}")))
}

/// A number that must not be below `least`, and must fit in a `T`.
pub fn at_least<T: TryFrom<u128>>(least: u128, value: &Value<'_>, name: &str) -> PyResult<T> {
    fitting(&natural(least, value, name)?, name)
}

/// `n` as a `T`, for an argument that ends there.
#[inline]
pub fn fitting<T: TryFrom<u128>>(n: &Natural, name: &str) -> PyResult<T> {
    let too_large =
        || PyOverflowError::new_err(format!("{name} must be below 2**{}", 8 * size_of::<T>()));
    n.to_u128().and_then(|n| n.try_into().ok()).ok_or_else(too_large)
}

/// The items of `value`, which may be an endless iterator. More than `most` of them are an error.
pub fn items<'py>(value: &Value<'py>, most: usize, name: &str) -> PyResult<Vec<Value<'py>>> {
    let not_iterable = |_| PyTypeError::new_err(format!("{name} must be a sequence"));
    let collect =
        || value.try_iter().map_err(not_iterable)?.take(most + 1).collect::<PyResult<_>>();
    let items: Vec<Value<'py>> = calling_out(value.py(), collect)?;
    if items.len() > most {
        return Err(PyValueError::new_err(format!("{name} can have at most {most} items")));
    }
    Ok(items)
}

/// The integers n with start <= n < stop.
#[derive(Clone, Debug)]
pub struct Range {
    /// `None` if it is negative.
    pub start: Option<Natural>,
    /// `None` if the range has no end.
    pub stop: Option<Natural>,
}

/// The ends of a range as they were given: by position, as to `range`, or by their names.
#[derive(Clone, Copy, Debug)]
pub struct Ends<'a, 'py> {
    pub positional: &'a Bound<'py, PyTuple>,
    pub start: Option<&'a Value<'py>>,
    pub stop: Option<&'a Value<'py>>,
}

impl Ends<'_, '_> {
    /// The range, in which a single number is the stop.
    pub fn closed(self) -> PyResult<Range> {
        self.range(false)
    }

    /// The range. If it `may_be_open`, a single number is its start.
    pub fn range(self, may_be_open: bool) -> PyResult<Range> {
        let positional: Vec<Value<'_>> = self.positional.iter().collect();
        match (&positional[..], self.start, self.stop) {
            ([], start, stop) if stop.is_some() || may_be_open => Range::new(start, stop),
            ([start], None, stop) if stop.is_some() || may_be_open => Range::new(Some(start), stop),
            ([stop], None, None) => Range::new(None, Some(stop)),
            ([start, stop], None, None) => Range::new(Some(start), Some(stop)),
            (others, start, stop) => Err(PyTypeError::new_err(format!(
                "a range is stop, or start and stop, but {} positional arguments were given{}{}",
                others.len(),
                start.map_or("", |_| ", and start"),
                stop.map_or("", |_| ", and stop"),
            ))),
        }
    }
}

impl Range {
    pub fn new(start: Option<&Value<'_>>, stop: Option<&Value<'_>>) -> PyResult<Self> {
        Ok(Self {
            start: start.map_or(Ok(Some(0.into())), |start| {
                unless_negative(start, Fraction::RoundedUp, "start")
            })?,
            stop: stop.map(|stop| clamped(stop, Fraction::RoundedUp, "stop")).transpose()?,
        })
    }

    /// The range's numbers from 0 on.
    pub fn numbers(&self) -> impl std::ops::RangeBounds<Natural> {
        let start = self.start.as_ref().map_or(Unbounded, Included);
        (start, self.stop.as_ref().map_or(Unbounded, Excluded))
    }

    /// The range's last number, if it has an end and is not empty.
    pub fn last(&self) -> Option<Natural> {
        self.stop.as_ref()?.checked_sub(1).filter(|last| Some(last) >= self.start.as_ref())
    }
}
