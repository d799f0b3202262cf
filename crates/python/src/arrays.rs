//! Reading the numbers of an array, a list or a range.
//!
//! They are copied out a part at a time, so that other threads may run, and even write to the
//! array, while a part is worked on.

use crate::arguments::{self, Fraction, Value, clamped, has_masked_items, mask_of, natural};
use crate::imported::Imported;
use crate::{error::exception, exit::calling_out};
use ::oddprimes::{Integers, big::Natural};
use numpy::{
    Element, PyArray1, PyArrayDescrMethods, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyRange, PySlice, PyTuple};

/// The numbers in a part.
const PART: usize = 1 << 16;

/// As many dimensions as NumPy allows.
const MOST_NESTING: usize = 64;

/// The name of an item in messages.
pub const ITEM: &str = "each number";

/// Whether `value` is to be read as an array.
pub fn holds_several(value: &Value<'_>) -> PyResult<bool> {
    static NUMPY_SCALAR: Imported = Imported::new();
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
        let is_integer = has("__index__")? && !has("shape")?;
        Ok(!is_integer && has("__array__")? && has("__len__")?)
    })
}

/// As [`holds_several`], but an array without dimensions is the one number that it holds.
pub fn has_dimensions(value: &Value<'_>) -> PyResult<bool> {
    if !holds_several(value)? {
        return Ok(false);
    }
    let py = value.py();
    calling_out(py, || value.getattr_opt("ndim")?.map_or(Ok(true), |ndim| ndim.ne(0)))
}

fn is_plain_sequence(value: &Value<'_>) -> bool {
    value.is_instance_of::<PyList>()
        || value.is_instance_of::<PyTuple>()
        || value.is_instance_of::<PyRange>()
}

/// The numbers of an array, in an order in which slices of them can be taken.
#[derive(Debug)]
pub struct Flat<'py> {
    items: Value<'py>,
    pub len: usize,
    shape: Vec<usize>,
    mask: Option<Value<'py>>,
}

impl<'py> Flat<'py> {
    /// A range or a view may stand for more numbers than memory holds, so neither is written out.
    pub fn of(numbers: &Value<'py>) -> PyResult<Self> {
        calling_out(numbers.py(), || Self::of_checked(numbers))
    }

    fn of_checked(numbers: &Value<'py>) -> PyResult<Self> {
        if numbers.is_instance_of::<PyRange>() {
            let len = numbers.len()?;
            return Ok(Self { items: numbers.clone(), len, shape: vec![len], mask: None });
        }
        check_inner_arrays(numbers, 0)?;
        let mask = mask_of(numbers)?;
        // What lies under a mask need be no number. Every function takes a 4 in its place.
        let array = as_array(&if mask.is_some() {
            numbers.call_method1("filled", (4,))?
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

    /// The numbers, a part at a time.
    pub fn parts(&self, reading: Reading) -> impl Iterator<Item = PyResult<Part>> {
        let py = self.items.py();
        (0..self.len).step_by(PART).map(move |start| {
            py.check_signals()?;
            let places = PySlice::new(py, start as isize, self.len.min(start + PART) as isize, 1);
            calling_out(py, || Part::of(&self.items.get_item(places)?, reading))
        })
    }

    /// All the numbers at once, unless one is from 2^128 on.
    pub fn numbers(&self, reading: Reading) -> PyResult<Option<Vec<u128>>> {
        let mut all = support::memory::try_with_capacity(self.len as u64).map_err(exception)?;
        for part in self.parts(reading) {
            match part? {
                Part::Narrow(numbers) => all.extend(numbers.into_iter().map(u128::from)),
                Part::Wide(numbers) => all.extend(numbers),
                Part::Large(_) => return Ok(None),
            }
        }
        Ok(Some(all))
    }

    /// All the numbers at once, whatever their size.
    pub fn naturals(&self, reading: Reading) -> PyResult<Vec<Natural>> {
        let mut all = support::memory::try_with_capacity(self.len as u64).map_err(exception)?;
        for part in self.parts(reading) {
            match part? {
                Part::Narrow(numbers) => {
                    all.extend(numbers.into_iter().map(|n| Natural::from(u128::from(n))))
                }
                Part::Wide(numbers) => all.extend(numbers.into_iter().map(Natural::from)),
                Part::Large(numbers) => {
                    // A range makes its numbers only as they are read.
                    let longest = numbers.iter().map(Natural::bits).fold(0, u32::max);
                    let bytes =
                        ((self.len - all.len()) as u64).saturating_mul((longest / 8).into());
                    if self.items.is_instance_of::<PyRange>() {
                        support::memory::ensure(bytes).map_err(exception)?;
                    }
                    all.extend(numbers);
                }
            }
        }
        Ok(all)
    }

    /// The numbers as the library takes them, with the largest, unless one is from 2^128 on. A range of
    /// consecutive ones is not written out.
    pub fn integers(&self, reading: Reading) -> PyResult<Option<(Integers, u128)>> {
        if self.len > 0
            && self.items.is_instance_of::<PyRange>()
            && self.items.getattr("step")?.eq(1)?
        {
            let [first, last] = [0, -1].map(|place| reading.number(&self.items.get_item(place)?));
            let Some((first, last)) = first?.to_u128().zip(last?.to_u128()) else {
                return Ok(None);
            };
            if last - first == self.len as u128 - 1 {
                return Ok(Some((Integers::range(first..=last), last)));
            }
        }
        let Some(numbers) = self.numbers(reading)? else { return Ok(None) };
        let largest = numbers.iter().copied().max().unwrap_or(0);
        Ok(Some((Integers::listed(numbers), largest)))
    }

    /// The array of `answers`, one for each number, with the shape and the mask of the numbers.
    pub fn shaped(&self, answers: Value<'py>) -> PyResult<Value<'py>> {
        let (py, answers) = (answers.py(), answers.call_method1("reshape", (&self.shape,))?);
        let Some(mask) = &self.mask else { return Ok(answers) };
        calling_out(py, || {
            py.import("numpy.ma")?
                .call_method1("MaskedArray", (answers, mask.call_method0("copy")?))
        })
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
        Part::of(&array.call_method0("ravel")?, Reading::Clamped(Fraction::RoundedDown)).map(drop)
    } else {
        Ok(())
    }
}

/// What an array's items may be.
#[derive(Clone, Copy, Debug)]
pub enum Reading {
    /// Any number, with 0 for a negative one.
    Clamped(Fraction),
    /// A whole number that is not below this.
    AtLeast(u8),
}

impl Reading {
    fn number(self, item: &Value<'_>) -> PyResult<Natural> {
        match self {
            Self::Clamped(fraction) => clamped(item, fraction, ITEM),
            Self::AtLeast(least) => natural(least.into(), item, ITEM),
        }
    }

    /// [`number`](Self::number), for the items of a machine's type.
    fn narrow(self, items: Vec<impl Copy + Into<i128>>) -> PyResult<Part> {
        match self {
            Self::AtLeast(least) if items.iter().any(|&n| n.into() < least.into()) => {
                Err(PyValueError::new_err(format!("{ITEM} must be at least {least}")))
            }
            _ => Ok(Part::Narrow(items.into_iter().map(|n| n.into().max(0) as u64).collect())),
        }
    }
}

/// Some of the numbers.
#[derive(Debug)]
pub enum Part {
    Narrow(Vec<u64>),
    Wide(Vec<u128>),
    /// At least one of these is from 2^128 on.
    Large(Vec<Natural>),
}

impl Part {
    fn of(numbers: &Value<'_>, reading: Reading) -> PyResult<Self> {
        let array = as_array(numbers)?;
        match (array.dtype().kind(), array.dtype().itemsize()) {
            (b'u', _) => reading.narrow(copied::<u64>(&array)?),
            (b'i', _) => reading.narrow(copied::<i64>(&array)?),
            (b'f', bytes @ ..=8) => {
                let fraction = if let Reading::Clamped(fraction) = reading {
                    fraction
                } else {
                    Fraction::Refused
                };
                let whole =
                    |n: f64| arguments::whole(n, arguments::precision(bytes), fraction, ITEM);
                reading
                    .narrow(copied(&array)?.into_iter().map(whole).collect::<PyResult<Vec<i64>>>()?)
            }
            _ => {
                let items = array.call_method0("tolist")?.try_iter()?;
                let (mut numbers, mut wide) =
                    (items.map(|item| reading.number(&item?)), Vec::new());
                while let Some(n) = numbers.next().transpose()? {
                    let Some(short) = n.to_u128() else {
                        let so_far = wide.into_iter().map(Natural::from).chain([n]).map(Ok);
                        return so_far.chain(numbers).collect::<PyResult<_>>().map(Self::Large);
                    };
                    wide.push(short);
                }
                Ok(Self::Wide(wide))
            }
        }
    }
}

/// The items of `part`, each as a `T`.
fn copied<T: Element + Copy>(part: &Value<'_>) -> PyResult<Vec<T>> {
    let py = part.py();
    let contiguous_and_aligned = (part, numpy::dtype::<T>(py), "CA");
    let array = py.import("numpy")?.call_method1("require", contiguous_and_aligned)?;
    let array = array.cast_into::<PyArray1<T>>()?.try_readonly()?;
    Ok(array.as_slice()?.to_vec())
}
