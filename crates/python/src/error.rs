//! From the library's error to Python's exceptions.

use ::oddprimes::{Error, FormsError};
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyValueError};

pyo3::create_exception!(
    oddprimes,
    FactorError,
    PyValueError,
    "A number could not be factored in full.\n\n\
     `factors` is a dict of the primes that were found, and `rest` is the number over their product. If several\n\
     numbers were given, those are of the first such one, and `done` has every answer, with None where there is none.\n\n\
     >>> issubclass(FactorError, ValueError)\n\
     True"
);

/// The exception for `error`. Python never sees a cancellation: only work whose caller has left is
/// cancelled.
pub fn exception(error: impl Into<Error>) -> PyErr {
    match error.into() {
        error @ Error::OutOfMemory(_) => PyMemoryError::new_err(error.to_string()),
        error @ (Error::Forms(FormsError::Overflow { .. })
        | Error::Overflow(_)
        | Error::DoesNotFit { .. }
        | Error::TooLarge(_)) => PyOverflowError::new_err(error.to_string()),
        Error::EndsAt2To128(what) => {
            PyOverflowError::new_err(format!("for {what}, each number must be below 2**128"))
        }
        error => PyValueError::new_err(error.to_string()),
    }
}
