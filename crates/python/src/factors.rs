//! Factors, and all that follows from them.

use crate::arguments::{Value, at_least, natural, plain};
use crate::arrays::{Flat, Reading};
use crate::results::{
    Items, array_of_objects, big_dict, big_int, dict, int, int_at, int_bytes, int_of_bytes,
};
use crate::work::{Threads, raised};
use crate::{containers::holds_several, error::exception, exit::calling_out};
use ::oddprimes::big::{self, Integers, Natural, Part, RandomPrimes};
use ::oddprimes::{Error, Function, Task, arith::Integer};
use numpy::{Element, PyArray1, PyArrayDescr, PyArrayDescrMethods};
use pyo3::exceptions::{PyOSError, PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::time::Duration;
use support::memory;

/// The bytes of a number's factors as the library gives them, and as a dict.
const BYTES_PER_FACTORS: u64 = 250;
const BYTES_PER_DICT: u64 = 300;

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident = $function:ident;)*) => {
        pub fn add_functions(module: &Bound<'_, PyModule>) -> PyResult<()> {
            $(module.add_function(wrap_pyfunction!($name, module)?)?;)*
            Ok(())
        }
    $(
        $(#[$doc])*
        ///
        /// It is 0 for 0. For an array, a list or a range, the result is an array of the same shape,
        /// and consecutive numbers are sieved. It is of int64 if the values must fit that, and of
        /// Python's ints if not, unless `dtype` names another type. `timeout` is as for `factorize`.
        #[pyfunction]
        #[pyo3(signature = (n, /, *, dtype=None, threads=None, timeout=None))]
        fn $name<'py>(
            n: &Value<'py>,
            dtype: Option<&Value<'py>>,
            threads: Option<&Value<'py>>,
            timeout: Option<f64>,
        ) -> PyResult<Value<'py>> {
            match plain(n, threads).filter(|_| timeout.is_none()) {
                Some(word) => exact(n.py(), &Function::$function.at(word.into()).into()),
                None => values(Function::$function, n, dtype, Threads::of(threads)?, duration(timeout)?),
            }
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

/// The time for a timeout in `seconds`.
fn duration(seconds: Option<f64>) -> PyResult<Option<Duration>> {
    let convert = |seconds: f64| match seconds {
        0.0.. => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => {
            Err(PyValueError::new_err(format!("timeout must be at least 0 seconds, not {seconds}")))
        }
    };
    seconds.map(convert).transpose()
}

/// The `answer` about `n`, with a `timeout` in place of the default effort.
fn within<T: Send + 'static>(
    py: Python<'_>,
    (n, timeout, threads): (Natural, Option<Duration>, Threads),
    answer: impl Fn(&Part<'_>) -> Result<T, Error> + Send + Sync + 'static,
) -> PyResult<T> {
    let (pace, mut one) = (Task::Factor.pace(n.bits()), Integers::default().timeout(timeout));
    one.push(n).map_err(exception)?;
    threads.about(py, pace, move |progress| {
        Ok(one.by_parts(Task::Factor, progress, answer)?.remove(0))
    })
}

/// Keeps the error of a number that is left unfinished as its outcome, so that the other numbers go on.
fn kept<T>(outcome: Result<T, Error>) -> Result<Result<T, Error>, Error> {
    if matches!(outcome, Err(Error::Unfinished(_))) { Ok(outcome) } else { outcome.map(Ok) }
}

/// The answers that are `done`, unless a number is `unfinished`. Its error then holds them.
fn unless_unfinished<'py>(done: Value<'py>, unfinished: Option<&Error>) -> PyResult<Value<'py>> {
    let Some(error) = unfinished else { return Ok(done) };
    let error = raised(done.py(), error.clone());
    error.value(done.py()).setattr("done", done)?;
    Err(error)
}

fn values<'py>(
    function: Function,
    n: &Value<'py>,
    dtype: Option<&Value<'py>>,
    threads: Threads,
    timeout: Option<Duration>,
) -> PyResult<Value<'py>> {
    let py = n.py();
    if !holds_several(n)? {
        let n = natural(0, n, "n")?;
        let value = match timeout {
            Some(_) => within(py, (n, timeout, threads), move |part| part.value(0, function)),
            None => threads.at_once_or_about(py, Task::Factor.pace(n.bits()), move |progress| {
                big::value(function, &n, progress)
            }),
        };
        return exact(py, &value?);
    }
    let (items, flat) = (Items::of(dtype)?, Flat::of(n)?);
    let integers = flat.integers(Reading::AtLeast(0))?.timeout(timeout);
    let (bound, job) = (integers.bound(function), Job { integers, function, threads });
    items.check_holds(&bound)?;
    let dtype = match items {
        Items::Default if bound.bits() < i64::BITS => Some(numpy::dtype::<i64>(py)),
        Items::Integers(dtype) if dtype.kind() == b'u' && function == Function::Mobius => {
            return Err(PyOverflowError::new_err("mobius needs a signed dtype"));
        }
        Items::Integers(dtype) => Some(dtype),
        _ => None,
    };
    let native = dtype.as_ref().filter(|_| !job.integers.has_large());
    let array = match native.map(|dtype| (dtype.kind(), dtype.itemsize())) {
        Some((b'u', 1)) => job.array::<u8>(py),
        Some((b'u', 2)) => job.array::<u16>(py),
        Some((b'u', 4)) => job.array::<u32>(py),
        Some((b'u', _)) => job.array::<u64>(py),
        Some((_, 1)) => job.array::<i8>(py),
        Some((_, 2)) => job.array::<i16>(py),
        Some((_, 4)) => job.array::<i32>(py),
        Some(_) => job.array::<i64>(py),
        None => {
            return job
                .objects(py, &flat, int_bytes(bound.bits()))
                .and_then(|array| converted(array, dtype));
        }
    };
    match native.is_some_and(|dtype| dtype.is_native_byteorder() == Some(false)) {
        true => converted(flat.shaped(array?)?, dtype),
        false => flat.shaped(array?),
    }
}

fn converted<'py>(
    array: Value<'py>,
    dtype: Option<Bound<'py, PyArrayDescr>>,
) -> PyResult<Value<'py>> {
    let Some(dtype) = dtype else { return Ok(array) };
    calling_out(array.py(), || array.call_method1("astype", (dtype,)))
}

/// One function of many numbers.
struct Job {
    integers: Integers,
    function: Function,
    threads: Threads,
}

impl Job {
    fn array<T: Integer + Element>(self, py: Python<'_>) -> PyResult<Value<'_>> {
        let Self { integers, function, threads } = self;
        let values = threads.run_at(py, integers.pace(Task::Factor), move |progress| {
            integers.values(function, progress)
        })?;
        Ok(PyArray1::<T>::from_vec(py, values).into_any())
    }

    /// The values as Python's ints of about so many `bytes`, in the shape of `flat`.
    fn objects<'py>(self, py: Python<'py>, flat: &Flat<'py>, bytes: u64) -> PyResult<Value<'py>> {
        let Self { integers, function, threads } = self;
        let bytes_each = bytes + size_of::<Result<big::Value, Error>>() as u64;
        memory::ensure(bytes_each.saturating_mul(flat.len as u64)).map_err(exception)?;
        let values = threads.run_at(py, integers.pace(Task::Factor), move |progress| {
            integers.each(Task::Factor, progress, |part, place| kept(part.value(place, function)))
        })?;
        let none = || Ok(py.None().into_bound(py));
        let items = values
            .iter()
            .map(|value| value.as_ref().map_or_else(|_| none(), |value| exact(py, value)));
        let done = flat.shaped(array_of_objects(py, flat.len, bytes, items)?)?;
        unless_unfinished(done, values.iter().find_map(|value| value.as_ref().err()))
    }
}

#[inline]
fn exact<'py>(py: Python<'py>, value: &big::Value) -> PyResult<Value<'py>> {
    match (value.to::<u128>(), value.to::<i8>()) {
        (Some(long), _) => int(py, long),
        (_, Some(short)) => Ok(short.into_pyobject(py)?.into_any()),
        _ => int_of_bytes(py, &value.to_le_bytes(), true),
    }
}

/// The factors of n >= 1, as a dict from each prime to its exponent, ascending.
///
/// For an array, a list or a range, the result is a list of such dicts, and consecutive numbers are
/// sieved.
///
/// A number from 2**128 on gets a fixed effort. That finds primes of up to about 25 digits, and splits
/// what is left if it has up to 256 bits or a special form. With `timeout`, each number is worked on
/// until it is done or so many seconds have passed; `math.inf` never gives up. `FactorError` tells what
/// was found of one that is left unfinished. A factor from 2**128 on is a probable prime.
///
/// >>> factorize(360), factorize(range(1, 4))
/// ({2: 3, 3: 2, 5: 1}, [{}, {2: 1}, {3: 1}])
#[pyfunction]
#[pyo3(signature = (n, /, *, threads=None, timeout=None))]
pub fn factorize<'py>(
    n: &Value<'py>,
    threads: Option<&Value<'py>>,
    timeout: Option<f64>,
) -> PyResult<Value<'py>> {
    let timeout = duration(timeout)?;
    if let Some(word @ 1..) = plain(n, threads) {
        return dict(
            n.py(),
            ::oddprimes::factorize(word).iter().map(|&(p, e)| Ok((int(n.py(), p.into())?, e))),
        );
    }
    let (py, threads) = (n.py(), Threads::of(threads)?);
    if !holds_several(n)? {
        let n = natural(1, n, "n")?;
        if timeout.is_some() {
            let found = within(py, (n, timeout, threads), powers_of)?;
            return found
                .unfinished
                .map_or_else(|| big_dict(py, &found.powers), |error| Err(raised(py, error)));
        }
        return big_dict(
            py,
            &threads.at_once_or_about(py, Task::Factor.pace(n.bits()), move |progress| {
                big::factorize(&n, progress)
            })?,
        );
    }
    let flat = Flat::of(n)?;
    memory::ensure((BYTES_PER_FACTORS + BYTES_PER_DICT).saturating_mul(flat.len as u64))
        .map_err(exception)?;
    let integers = flat.integers(Reading::AtLeast(1))?.timeout(timeout);
    let all = threads.run_at(py, integers.pace(Task::Factor), move |progress| {
        integers.by_parts(Task::Factor, progress, powers_of)
    })?;
    let each = all.iter().flat_map(|Powers { powers, counts, .. }| {
        counts.iter().scan(&powers[..], |rest, count| {
            Some(count.and_then(|count| rest.split_off(..count as usize)))
        })
    });
    let dicts = each.map(|powers| {
        powers.map_or_else(|| Ok(py.None().into_bound(py)), |powers| big_dict(py, powers))
    });
    let array = flat.shaped(array_of_objects(py, flat.len, BYTES_PER_DICT, dicts)?)?;
    let done = calling_out(py, || array.call_method0("tolist"))?;
    unless_unfinished(done, all.iter().find_map(|part| part.unfinished.as_ref()))
}

/// The prime powers of some numbers, one number after another.
struct Powers {
    powers: Vec<(Natural, u32)>,
    /// How many each number has, if it is finished; and the error of the first that is not.
    counts: Vec<Option<u32>>,
    unfinished: Option<Error>,
}

fn powers_of(part: &Part<'_>) -> Result<Powers, Error> {
    let (mut powers, mut counts, mut unfinished) =
        (Vec::with_capacity(3 * part.len()), Vec::with_capacity(part.len()), None);
    for place in 0..part.len() {
        let before = powers.len();
        let outcome =
            kept(part.for_each_factor(place, |prime, exponent| powers.push((prime, exponent))))?;
        counts.push(outcome.is_ok().then_some((powers.len() - before) as u32));
        unfinished = unfinished.or(outcome.err());
    }
    Ok(Powers { powers, counts, unfinished })
}

/// The divisors of n >= 1, as an ascending list. `timeout` is as for `factorize`.
///
/// >>> divisors(28)
/// [1, 2, 4, 7, 14, 28]
#[pyfunction]
#[pyo3(signature = (n, /, *, timeout=None))]
pub fn divisors<'py>(n: &Value<'py>, timeout: Option<f64>) -> PyResult<Bound<'py, PyList>> {
    let (py, n, threads) = (n.py(), natural(1, n, "n")?, Threads::of(None)?);
    let (bits, list) = (n.bits(), PyList::empty(py));
    let divisors = match duration(timeout)? {
        None => threads
            .about(py, Task::Factor.pace(bits), move |progress| big::divisors(&n, progress))?,
        timeout => within(py, (n, timeout, threads), |part| part.divisors(0))?,
    };
    // A divisor has on average half the bits of its number.
    memory::ensure(int_bytes(bits / 2) * divisors.len() as u64).map_err(exception)?;
    (0..divisors.len()).try_for_each(|place| {
        if place % 1_024 == 1_023 {
            py.check_signals()?;
        }
        list.append(int_at(py, &divisors, place)?)
    })?;
    Ok(list)
}

/// The least number whose powers give every unit modulo n >= 1, or None if there is none.
///
/// >>> primitive_root(998244353), primitive_root(8)
/// (3, None)
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn primitive_root<'py>(n: &Value<'py>) -> PyResult<Option<Value<'py>>> {
    let (py, n) = (n.py(), natural(1, n, "n")?);
    let root =
        Threads::ONE.about(py, Task::Factor.pace(n.bits()), move |_| big::primitive_root(&n))?;
    root.map(|root| big_int(py, &root)).transpose()
}

/// A prime of exactly that many bits, from 2 to 262144, uniform among those.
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
    let drawn = Threads::ONE.about(py, Task::Search.pace(bits), move |progress| match seed {
        Some(_) => Ok(Ok(primes.draw(progress)?)),
        None => Ok(primes.draw_from_bytes(getrandom::fill, progress)?),
    })?;
    big_int(
        py,
        &drawn.map_err(|error| {
            PyOSError::new_err(format!("the system's generator failed: {error}"))
        })?,
    )
}
