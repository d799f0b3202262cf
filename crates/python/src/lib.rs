//! The Python package. The comments on its functions are their docstrings.

#![cfg(feature = "extension")]
#![forbid(unsafe_code)]

// Each module imports only from those above it.
mod arguments;
mod error;

mod results;
mod work;

mod arrays;
mod question;

mod iterator;
mod ranges;

mod numbers;

/// Count, list, test and factor primes up to 2**128 - 1.
///
/// >>> count(10**12)
/// 37607912018
/// >>> primes(10, 30).tolist()
/// [11, 13, 17, 19, 23, 29]
/// >>> factorize(2**64 + 1)
/// {274177: 1, 67280421310721: 1}
///
/// Ranges are half-open, as `range` is. A number is an int, a NumPy integer, or a whole float
/// below 2**53 such as 1e10. Long calls release the GIL, use every core unless `threads` says
/// fewer, and stop on Ctrl-C.
///
/// Above 2**64, single numbers and factors are proved prime. The primes of a range have passed the
/// Baillie-PSW test, which no composite is known to; `prove=True` proves them too.
#[pyo3::pymodule]
mod oddprimes {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::iterator::iter_primes;
    #[pymodule_export]
    use crate::numbers::{factorize, is_prime, next_prime, nth_prime, prev_prime, prime_pi};
    #[pymodule_export]
    use crate::ranges::{count, gaps, primes, search, tuplets};

    #[pymodule_init]
    fn start(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // rust-numpy finds NumPy's interface on first use, and panics if that raises, as it does
        // when a signal is waiting. So the first use is here, and not after a long job.
        module.py().import("numpy")?;
        _ = numpy::PyArray1::<u64>::from_vec(module.py(), Vec::new());
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
