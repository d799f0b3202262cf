//! Reading Python's ints. The stable interface does not show their digits, so each size takes the quickest call that
//! there is for it. PyO3's own conversions raise an exception for a number that does not fit, which takes longer than
//! most answers.

#![allow(unsafe_code)]

use ::oddprimes::big::Natural;
use pyo3::types::{PyBytes, PyInt, PyString};
use pyo3::{ffi, prelude::*};
use support::OnceBox;

/// The product of the primes up to 23, which fits in one of an int's digits.
const FIRST_PRIMES: u32 = 223_092_870;

/// Objects that each call would otherwise make anew.
struct Constants {
    /// 64, and 2 to the powers 64 and 128 and to the most bits of a number.
    word_bits: Py<PyAny>,
    ends: [Py<PyAny>; 3],
    first_primes: Py<PyAny>,
    bit_length: Py<PyAny>,
    to_bytes: Py<PyAny>,
    little: Py<PyString>,
}

fn constants(py: Python<'_>) -> PyResult<&'static Constants> {
    static CONSTANTS: OnceBox<Constants> = OnceBox::new();
    CONSTANTS.get_or_try_init(|| {
        let int = |n: u32| PyInt::new(py, n).into_any();
        let power = |bits: u32| int(1).lshift(bits).map(Bound::unbind);
        let method = |name: &str| py.get_type::<PyInt>().getattr(name).map(Bound::unbind);
        Ok(Box::new(Constants {
            word_bits: int(u64::BITS).unbind(),
            ends: [power(u64::BITS)?, power(u128::BITS)?, power(Natural::MOST_BITS)?],
            first_primes: int(FIRST_PRIMES).unbind(),
            bit_length: method("bit_length")?,
            to_bytes: method("to_bytes")?,
            little: PyString::new(py, "little").unbind(),
        }))
    })
}

/// What an int is.
#[derive(Debug)]
pub enum Read {
    Negative,
    Natural(Natural),
    TooLarge,
}

/// The int if it fits C's `long`, and otherwise whether it is positive.
#[inline]
fn as_long(int: &Bound<'_, PyInt>) -> Result<std::ffi::c_long, bool> {
    let mut overflow = 0;
    // SAFETY: the GIL is held, and for an int the call cannot fail.
    let long = unsafe { ffi::PyLong_AsLongAndOverflow(int.as_ptr(), &mut overflow) };
    if overflow == 0 { Ok(long) } else { Err(overflow > 0) }
}

#[inline]
fn low_word(int: &Bound<'_, PyAny>) -> u64 {
    // SAFETY: the GIL is held, and the call takes any object. Those here are ints, for which it cannot fail.
    unsafe { ffi::PyLong_AsUnsignedLongLongMask(int.as_ptr()) }
}

/// The int, if it is from 0 to 2^64 − 1.
#[inline]
pub fn word(int: &Bound<'_, PyInt>) -> Option<u64> {
    match as_long(int) {
        Ok(long) => long.try_into().ok(),
        Err(is_positive) => (is_positive
            && int.as_any().lt(&constants(int.py()).ok()?.ends[0]).ok()?)
        .then(|| low_word(int)),
    }
}

/// The int, whose size is checked before it is copied.
#[inline]
pub fn read(int: &Bound<'_, PyInt>) -> PyResult<Read> {
    match as_long(int) {
        Ok(long) => Ok(u128::try_from(long).map_or(Read::Negative, |n| Read::Natural(n.into()))),
        Err(false) => Ok(Read::Negative),
        Err(true) => read_long(int),
    }
}

fn read_long(int: &Bound<'_, PyAny>) -> PyResult<Read> {
    let (py, constants) = (int.py(), constants(int.py())?);
    if int.lt(&constants.ends[1])? {
        let high = low_word(&int.rshift(&constants.word_bits)?);
        return Ok(Read::Natural((u128::from(high) << 64 | u128::from(low_word(int))).into()));
    } else if int.ge(&constants.ends[2])? {
        return Ok(Read::TooLarge);
    }
    crate::memory::check_briefly()?;
    let bits = low_word(&constants.bit_length.bind(py).call1((int,))?);
    let bytes = constants.to_bytes.bind(py).call1((int, bits.div_ceil(8), &constants.little))?;
    Ok(Natural::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes())
        .map_or(Read::TooLarge, Read::Natural))
}

/// Whether an int that is no word is within the limit, and has a factor up to 23, as five in six have. Python finds that
/// remainder in a fraction of the time that it takes to give the digits.
#[inline]
pub fn is_plainly_composite(int: &Bound<'_, PyInt>) -> PyResult<bool> {
    let (int, constants) = (int.as_any(), constants(int.py())?);
    if int.ge(&constants.ends[2])? {
        return Ok(false);
    }
    let rest = low_word(&int.rem(&constants.first_primes)?) as u32;
    Ok([2, 3, 5, 7, 11, 13, 17, 19, 23]
        .into_iter()
        .fold(false, |any, p| any | rest.is_multiple_of(p)))
}
