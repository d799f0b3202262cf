//! Reading the numbers of an array, a list or a range.
//!
//! They are copied out a part at a time, so that other threads may run, and even write to the
//! array, while a part is worked on.

use crate::arguments::{self, Fraction, Value, clamped, natural};
use crate::containers::{self, Array, ITEM};
use crate::{error::exception, exit::calling_out, ints, memory};
use ::oddprimes::big::{Integers, Natural};
use numpy::{
    Element, PyArray1, PyArrayDescrMethods, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyRange};

/// The numbers in a part.
const PART: usize = 1 << 16;

/// The numbers of an array, in an order in which slices of them can be taken.
#[derive(Debug)]
pub struct Flat<'py> {
    items: Value<'py>,
    pub len: usize,
    shape: Vec<usize>,
    mask: Option<Value<'py>>,
    /// The numbers themselves, if they are plain words that could be read at once.
    words: Option<Vec<u64>>,
}

impl<'py> Flat<'py> {
    /// A range or a view may stand for more numbers than memory holds, so neither is written out.
    pub fn of(numbers: &Value<'py>) -> PyResult<Self> {
        memory::check_briefly()?;
        if let Some(words) = plain_words(numbers) {
            let (items, len) = (numbers.clone(), words.len());
            return Ok(Self { items, len, shape: vec![len], mask: None, words: Some(words) });
        }
        calling_out(numbers.py(), || Self::of_checked(numbers))
    }

    fn of_checked(numbers: &Value<'py>) -> PyResult<Self> {
        if numbers.is_instance_of::<PyRange>() {
            let len = numbers.len()?;
            return Ok(Self {
                items: numbers.clone(),
                len,
                shape: vec![len],
                mask: None,
                words: None,
            });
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
        Ok(Self { items, len, shape, mask: mask.transpose()?, words: None })
    }

    /// The numbers, a part at a time.
    pub fn parts(&self, reading: Reading) -> impl Iterator<Item = PyResult<Integers>> {
        let py = self.items.py();
        (0..self.len).step_by(PART).map(move |start| {
            py.check_signals()?;
            if self.len > 1 << 10 {
                _ = memory::check()?
            }
            if let Some(words) = &self.words {
                return reading.narrow(words[start..self.len.min(start + PART)].to_vec());
            }
            let places = crate::results::slice(py, start..self.len.min(start + PART))?;
            calling_out(py, || part_of(&self.items.get_item(places)?, reading))
        })
    }

    /// All the numbers at once. A range of consecutive ones is not written out.
    pub fn integers(&self, reading: Reading) -> PyResult<Integers> {
        let mut bytes_each = size_of::<u64>() as u64;
        if self.len > 0 && self.items.is_instance_of::<PyRange>() {
            let [first, last] = [0, -1].map(|place| reading.number(&self.items.get_item(place)?));
            let (first, last) = (first?, last?);
            // Negative numbers may have been read as 0.
            if self.items.getattr("step")?.eq(1)?
                && last.checked_sub(first.clone()) == Some((self.len as u128 - 1).into())
            {
                return Ok(Integers::range(first..=last));
            }
            // A range makes its numbers only as they are read.
            bytes_each += u64::from(first.bits().max(last.bits()) / 8);
        }
        support::memory::ensure(bytes_each.saturating_mul(self.len as u64)).map_err(exception)?;
        let mut parts = self.parts(reading);
        let mut all = parts.next().transpose()?.unwrap_or_default();
        parts.try_for_each(|part| all.extend(&part?).map_err(exception))?;
        Ok(all)
    }

    /// The array of `answers`, one for each number, with the shape and the mask of the numbers.
    pub fn shaped(&self, answers: Value<'py>) -> PyResult<Value<'py>> {
        match &self.mask {
            Some(mask) => calling_out(answers.py(), || containers::scattered(&answers, mask)),
            None if self.shape.len() == 1 => Ok(answers),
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
    fn narrow(self, items: Vec<impl Copy + Into<i128>>) -> PyResult<Integers> {
        match self {
            Self::AtLeast(least) if items.iter().any(|&n| n.into() < least.into()) => {
                Err(PyValueError::new_err(format!("{ITEM} must be at least {least}")))
            }
            _ => Ok(Integers::listed(items.into_iter().map(|n| n.into().max(0) as u64).collect())),
        }
    }
}

/// The numbers of a list of ints of one word each, or of a short plain array of those. For such usual input, the calls
/// of NumPy that the others need would take longer than the answers.
fn plain_words(numbers: &Value<'_>) -> Option<Vec<u64>> {
    if let Ok(list) = numbers.cast_exact::<PyList>() {
        let mut words = support::memory::try_with_capacity(list.len() as u64).ok()?;
        for item in list {
            words.push(ints::word(item.cast_exact().ok()?)?);
        }
        return Some(words);
    }
    let array = numbers
        .cast_exact::<PyArray1<i64>>()
        .ok()
        .filter(|array| array.len() <= PART && array.is_aligned())?;
    let items = array.to_vec().ok().filter(|items| items.iter().fold(0, |all, n| all | n) >= 0)?;
    Some(items.into_iter().map(i64::cast_unsigned).collect())
}

fn part_of(numbers: &Value<'_>, reading: Reading) -> PyResult<Integers> {
    // NumPy would turn a range such as that from -1 to 2**63 into floats.
    let dtype = numbers.is_instance_of::<PyRange>().then_some("object");
    let array: Array<'_> =
        numbers.py().import("numpy")?.call_method1("asarray", (numbers, dtype))?.cast_into()?;
    match (array.dtype().kind(), array.dtype().itemsize()) {
        (b'u', _) => reading.narrow(copied::<u64>(&array)?),
        (b'i', _) => reading.narrow(copied::<i64>(&array)?),
        (b'f', bytes @ ..=8) => {
            let fraction =
                if let Reading::Clamped(fraction) = reading { fraction } else { Fraction::Refused };
            let whole = |n: f64| arguments::whole(n, arguments::precision(bytes), fraction, ITEM);
            reading.narrow(copied(&array)?.into_iter().map(whole).collect::<PyResult<Vec<i64>>>()?)
        }
        _ => {
            let mut part = Integers::default();
            for item in array.call_method0("tolist")?.try_iter()? {
                part.push(reading.number(&item?)?).map_err(exception)?;
            }
            Ok(part)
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
