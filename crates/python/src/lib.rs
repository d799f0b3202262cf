//! The Python package. The comments on its functions are their docstrings.

#![cfg(feature = "extension")]

// Each module imports only from those above it.
mod error;
mod exit;
mod imported;
mod memory;
mod pools;

mod ints;

mod arguments;
mod results;
mod work;

mod containers;

mod arrays;
mod question;

mod factors;
mod iterator;
mod ranges;

mod numbers;

/// Count, list, test and factor primes, of up to 262,144 bits.
///
/// >>> count(10**12)
/// 37607912018
/// >>> primes(10, 30).tolist()
/// [11, 13, 17, 19, 23, 29]
/// >>> factorize(2**64 + 1)
/// {274177: 1, 67280421310721: 1}
///
/// Ranges are half-open, as `range` is. A number is an int, a NumPy integer, or a whole float
/// below 2**53 such as 1e10; a bound may also have a fraction. Long calls release the GIL, use every
/// core unless `threads` says fewer, and on the main thread stop on Ctrl-C.
///
/// An array is of int64 where its values must fit that, and otherwise of Python's ints, unless `dtype`
/// names another type.
///
/// From 2**64 to 2**128, single numbers and factors are proved prime. The primes of a range have passed the
/// Baillie-PSW test, which no composite is known to; `prove=True` proves them too. From 2**128 on,
/// every prime is such a probable one.
// The idle pools and the copying of arrays rely on the GIL.
#[pyo3::pymodule(gil_used = true)]
mod oddprimes {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::error::FactorError;
    #[pymodule_export]
    use crate::factors::{divisors, factorize, primitive_root, random_prime};
    #[pymodule_export]
    use crate::iterator::iter_primes;
    #[pymodule_export]
    use crate::numbers::{is_prime, next_prime, nth_prime, prev_prime, prime_pi};
    #[pymodule_export]
    use crate::ranges::{count, gaps, primes, search, sum_primes, tuplets};

    use crate::{exit, pools};

    #[pymodule_init]
    fn start(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // rust-numpy finds NumPy's interface on first use, and panics if that raises, as it does
        // when a signal is waiting. So the first use is here, and not after a long job.
        module.py().import("numpy")?;
        _ = numpy::PyArray1::<u64>::from_vec(module.py(), Vec::new());
        // These are looked up under locks too, which a fork could catch held.
        numpy::PyArrayDescrMethods::itemsize(&numpy::dtype::<u64>(module.py()));
        module.py().get_type::<crate::iterator::PrimeIterator>();
        module.py().get_type::<pyo3::panic::PanicException>();
        crate::factors::add_functions(module)?;
        watch_the_process(module.py())?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    /// Has the interpreter report its exit and its forks.
    fn watch_the_process(py: Python<'_>) -> PyResult<()> {
        #[pyfunction]
        fn start_child() {
            pools::forget_inherited();
            exit::forget_other_threads();
            support::memory::Claim::forget_all();
        }
        py.import("atexit")?.call_method1("register", (exit::Handler::default(),))?;
        if let Some(register) = py.import("os")?.getattr_opt("register_at_fork")? {
            let handlers = pyo3::types::PyDict::new(py);
            handlers.set_item("before", wrap_pyfunction!(pools::end_idle_pools, py)?)?;
            handlers.set_item("after_in_child", wrap_pyfunction!(start_child, py)?)?;
            register.call((), Some(&handlers))?;
        }
        // rayon's threads would set this up under a lock, which a fork could catch held.
        crossbeam_epoch::default_collector();
        Ok(())
    }
}
