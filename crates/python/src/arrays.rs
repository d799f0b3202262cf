//! Reading the numbers of an array, a list or a range.
//!
//! They are copied out a part at a time, so that other threads may run, and even write to the
//! array, while a part is worked on.

use crate::arguments::{self, Fraction, Value, clamped, natural};
use crate::containers::{self, Array, ITEM};
use crate::{error::exception, exit::calling_out, memory};
use ::oddprimes::{Integers, big::Natural};
use numpy::{
    Element, PyArray1, PyArrayDescrMethods, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyRange;

/// The numbers in a part.
const PART: usize = 1 << 16;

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
        memory::check_briefly()?;
        calling_out(numbers.py(), || Self::of_checked(numbers))
    }

    fn of_checked(numbers: &Value<'py>) -> PyResult<Self> {
        if numbers.is_instance_of::<PyRange>() {
            let len = numbers.len()?;
            return Ok(Self { items: numbers.clone(), len, shape: vec![len], mask: None });
        }
        let array = containers::array_of(numbers, 0)?;
        let (shape, is_masked) =
            (array.shape().to_vec(), !array.is_exact_instance_of::<PyUntypedArray>());
        let mask = is_masked
            .then(|| numbers.py().import("numpy.ma")?.call_method1("getmaskarray", (&array,)));
        let (items, len) = if is_masked {
            // What lies under a mask need be no number, and gets no answer.
            let shown = array.call_method0("compressed")?;
            let len = shown.len()?;
            (shown, len)
        } else if array.is_c_contiguous() {
            (array.call_method0("ravel")?, array.len())
        } else {
            // `flat` takes fewer dimensions than an array may have.
            (array.call_method0("squeeze")?.getattr("flat")?, array.len())
        };
        Ok(Self { items, len, shape, mask: mask.transpose()? })
    }

    /// The numbers, a part at a time.
    pub fn parts(&self, reading: Reading) -> impl Iterator<Item = PyResult<Part>> {
        let py = self.items.py();
        (0..self.len).step_by(PART).map(move |start| {
            py.check_signals()?;
            if self.len > 1 << 10 {
                _ = memory::check()?
            }
            let places = crate::results::slice(py, start..self.len.min(start + PART))?;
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
        match &self.mask {
            Some(mask) => calling_out(answers.py(), || containers::scattered(&answers, mask)),
            None => answers.call_method1("reshape", (&self.shape,)),
        }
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
        // NumPy would turn a range such as that from -1 to 2**63 into floats.
        let dtype = numbers.is_instance_of::<PyRange>().then_some("object");
        let array: Array<'_> =
            numbers.py().import("numpy")?.call_method1("asarray", (numbers, dtype))?.cast_into()?;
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
    // A borrow would be registered under a lock, which a fork could catch held.
    Ok(array.cast_into::<PyArray1<T>>()?.to_vec()?)
}
