//! Factors, and all that follows from them.

use crate::arguments::{Value, at_least, natural};
use crate::arrays::{Flat, Reading};
use crate::results::{BYTES_PER_INT, Items, array_of_objects, big_int, int};
use crate::work::{Threads, about};
use crate::{big_factors, error::exception, exit::calling_out};
use crate::{containers::holds_several, memory::new_dict};
use ::oddprimes::big::RandomPrimes;
use ::oddprimes::{Factored, Function, Integer, Integers, Progress, wide};
use numpy::{Element, PyArray1, PyArrayDescrMethods};
use pyo3::exceptions::{PyOSError, PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList};
use std::ops::ControlFlow;
use support::memory;

/// The bytes of a number's factors, as the library gives them and as a dict.
const BYTES_PER_DICT: u64 = 400;

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident = $function:ident;)*) => {$(
        $(#[$doc])*
        ///
        /// It is 0 for 0. For an array, a list or a range, the result is an array of the same shape,
        /// and consecutive numbers are sieved. It is of int64 if the values must fit that, and of
        /// Python's ints if not, unless `dtype` names another type.
        #[pyfunction]
        #[pyo3(signature = (n, /, *, dtype=None, threads=None))]
        pub fn $name<'py>(
            n: &Value<'py>,
            dtype: Option<&Value<'py>>,
            threads: Option<&Value<'py>>,
        ) -> PyResult<Value<'py>> {
            values(Function::$function, n, dtype, Threads::of(threads)?)
        }
    )*};
}

functions! {
    /// Euler's totient: how many numbers from 1 to n are coprime to n.
    ///
    /// >>> totient(100), totient(range(7)).tolist()
    /// (40, [0, 1, 1, 2, 2, 4, 2])
    totient = Totient;

    /// The Moebius function: 0 if a square above 1 divides n, else -1 to the number of its primes.
    ///
    /// >>> mobius(30)
    /// -1
    mobius = Mobius;

    /// How many divisors n has.
    ///
    /// >>> divisor_count(12)
    /// 6
    divisor_count = DivisorCount;

    /// The sum of the divisors of n.
    ///
    /// >>> divisor_sum(12)
    /// 28
    divisor_sum = DivisorSum;

    /// The least prime that divides n; 1 for 1.
    ///
    /// >>> least_factor(91)
    /// 7
    least_factor = LeastFactor;

    /// The largest prime that divides n; 1 for 1.
    ///
    /// >>> largest_factor(91)
    /// 13
    largest_factor = LargestFactor;

    /// How many different primes divide n.
    ///
    /// >>> omega(12)
    /// 2
    omega = Omega;

    /// How many prime factors n has, with repeats.
    ///
    /// >>> big_omega(12)
    /// 3
    big_omega = BigOmega;
}

fn values<'py>(
    function: Function,
    n: &Value<'py>,
    dtype: Option<&Value<'py>>,
    threads: Threads,
) -> PyResult<Value<'py>> {
    let py = n.py();
    if !holds_several(n)? {
        let n = natural(0, n, "n")?;
        return match n.to_u128() {
            Some(n) => exact(py, about(py, n, |n| function.at(n))?),
            None => Ok(big_factors::values(py, function, vec![n], threads)?.remove(0)),
        };
    }
    let (items, flat) = (Items::of(dtype)?, Flat::of(n)?);
    let Some((integers, largest)) = flat.integers(Reading::AtLeast(0))? else {
        let numbers = flat.naturals(Reading::AtLeast(0))?;
        return flat.shaped(big_factors::array_of_values(py, function, numbers, &items, threads)?);
    };
    let (bound, job) = (function.bound(largest), Job { integers, function, threads });
    items.check_holds(&bound.into())?;
    flat.shaped(match &items {
        Items::Default if bound <= i64::MAX as u128 => job.array::<i64>(py)?,
        Items::Integers(dtype) => {
            let native = match (dtype.kind(), dtype.itemsize()) {
                (b'u', _) if function == Function::Mobius => {
                    return Err(PyOverflowError::new_err("mobius needs a signed dtype"));
                }
                (b'u', 1) => job.array::<u8>(py),
                (b'u', 2) => job.array::<u16>(py),
                (b'u', 4) => job.array::<u32>(py),
                (b'u', _) => job.array::<u64>(py),
                (_, 1) => job.array::<i8>(py),
                (_, 2) => job.array::<i16>(py),
                (_, 4) => job.array::<i32>(py),
                _ => job.array::<i64>(py),
            }?;
            // This copies only for another byte order.
            calling_out(py, || py.import("numpy")?.call_method1("asarray", (native, dtype)))?
        }
        _ => {
            let bytes = BYTES_PER_INT + size_of::<::oddprimes::Value>() as u64;
            memory::ensure(bytes.saturating_mul(flat.len as u64)).map_err(exception)?;
            array_of_objects(
                py,
                flat.len,
                job.values(py)?.into_iter().map(|value| exact(py, value)),
            )?
        }
    })
}

/// One function of many numbers.
struct Job {
    integers: Integers,
    function: Function,
    threads: Threads,
}

impl Job {
    fn values<T: Integer>(self, py: Python<'_>) -> PyResult<Vec<T>> {
        let Self { integers, function, threads } = self;
        threads.run_as(py, Some(integers.estimate()), move |progress| {
            integers.values(function, progress)
        })
    }

    fn array<T: Integer + Element>(self, py: Python<'_>) -> PyResult<Value<'_>> {
        Ok(PyArray1::<T>::from_vec(py, self.values(py)?).into_any())
    }
}

fn exact(py: Python<'_>, value: ::oddprimes::Value) -> PyResult<Value<'_>> {
    match (value.to::<i64>(), value.to::<u128>()) {
        (_, Ok(long)) => int(py, long),
        (Ok(short), _) => Ok(short.into_pyobject(py)?.into_any()),
        _ => py.get_type::<PyInt>().call1((value.to_string(),)),
    }
}

/// The factors of n >= 1, as a dict from each prime to its exponent, ascending.
///
/// For an array, a list or a range, the result is a list of such dicts, and consecutive numbers are
/// sieved.
///
/// A number from 2**128 on is factored in full if its second largest prime has up to about 60 bits, or if
/// what is left without the primes of that size has up to 256. Otherwise `FactorError` tells what was
/// found. A factor from 2**128 on is a probable prime.
///
/// >>> factorize(360), factorize(range(1, 4))
/// ({2: 3, 3: 2, 5: 1}, [{}, {2: 1}, {3: 1}])
#[pyfunction]
#[pyo3(signature = (n, /, *, threads=None))]
pub fn factorize<'py>(n: &Value<'py>, threads: Option<&Value<'py>>) -> PyResult<Value<'py>> {
    let (py, threads) = (n.py(), Threads::of(threads)?);
    if !holds_several(n)? {
        let n = natural(1, n, "n")?;
        return match n.to_u128() {
            Some(n) => dict(py, about(py, n, wide::factorize)?.iter().copied()),
            None => Ok(big_factors::dicts(py, vec![n], threads)?.remove(0)),
        };
    }
    let flat = Flat::of(n)?;
    memory::ensure(BYTES_PER_DICT.saturating_mul(flat.len as u64)).map_err(exception)?;
    let as_list = |array: Value<'py>| {
        let array = flat.shaped(array)?;
        calling_out(py, || array.call_method0("tolist"))
    };
    let Some((integers, _)) = flat.integers(Reading::AtLeast(1))? else {
        let dicts = big_factors::dicts(py, flat.naturals(Reading::AtLeast(1))?, threads)?;
        return as_list(array_of_objects(py, flat.len, dicts.into_iter().map(Ok))?);
    };
    let all = threads.run_as(py, Some(integers.estimate()), move |progress: &Progress| {
        let mut all = Vec::new();
        let keep = |some: &Factored, (): &mut ()| {
            all.push(some.clone());
            ControlFlow::<()>::Continue(())
        };
        integers.map_factors(progress, |_, ()| {}, keep).map(|_| all)
    })?;
    let dicts =
        all.iter().flat_map(|some| (0..some.len()).map(move |place| dict(py, some.factors(place))));
    as_list(array_of_objects(py, flat.len, dicts)?)
}

fn dict(py: Python<'_>, mut powers: impl Iterator<Item = (u128, u32)>) -> PyResult<Value<'_>> {
    let dict = new_dict(py)?;
    powers.try_for_each(|(prime, exponent)| dict.set_item(int(py, prime)?, exponent))?;
    Ok(dict.into_any())
}

/// The divisors of n >= 1, as an ascending list.
///
/// >>> divisors(28)
/// [1, 2, 4, 7, 14, 28]
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn divisors<'py>(n: &Value<'py>) -> PyResult<Bound<'py, PyList>> {
    let number = natural(1, n, "n")?;
    let Some(wide) = number.to_u128() else { return big_factors::divisors(n.py(), number) };
    let divisors = about(n.py(), wide, wide::divisors)?.map_err(exception)?;
    memory::ensure(BYTES_PER_INT * divisors.len() as u64).map_err(exception)?;
    let list = PyList::empty(n.py());
    divisors.into_iter().try_for_each(|divisor| list.append(int(n.py(), divisor)?))?;
    Ok(list)
}

/// The least number whose powers give every unit modulo n >= 1, or None if there is none.
///
/// >>> primitive_root(998244353), primitive_root(8)
/// (3, None)
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn primitive_root<'py>(n: &Value<'py>) -> PyResult<Option<Value<'py>>> {
    about(n.py(), at_least(1, n, "n")?, wide::primitive_root)?
        .map(|root| int(n.py(), root))
        .transpose()
}

/// A prime of exactly that many bits, from 2 to 65536, uniform among those.
///
/// Without a seed it is drawn from the system's generator. A seed, from 0 to 2**64 - 1, gives the same
/// prime on every platform and in every release. Nothing here runs in constant time.
///
/// >>> random_prime(20).bit_length()
/// 20
#[pyfunction]
#[pyo3(signature = (bits, *, seed=None))]
pub fn random_prime<'py>(bits: &Value<'py>, seed: Option<&Value<'py>>) -> PyResult<Value<'py>> {
    let (py, bits) = (bits.py(), at_least(2, bits, "bits")?);
    let seed: Option<u64> = seed.map(|seed| at_least(0, seed, "seed")).transpose()?;
    let mut primes = RandomPrimes::new(bits, seed.unwrap_or(0))
        .map_err(|error| PyValueError::new_err(error.to_string()))?;
    let drawn = Threads::ONE.run_tests(py, bits, move |progress| match seed {
        Some(_) => Ok(Ok(primes.draw(progress)?)),
        None => Ok(primes.draw_from(getrandom::u64, progress)?),
    })?;
    big_int(
        py,
        &drawn.map_err(|error| {
            PyOSError::new_err(format!("the system's generator failed: {error}"))
        })?,
    )
}
