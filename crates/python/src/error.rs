//! From the library's error to Python's exceptions.

use ::oddprimes::{Error, FormsError};
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyValueError};

/// The exception for `error`. Python never sees a cancellation: only work whose caller has left is
/// cancelled.
pub fn exception(error: impl Into<Error>) -> PyErr {
    match error.into() {
        error @ Error::OutOfMemory(_) => PyMemoryError::new_err(error.to_string()),
        error @ (Error::Forms(FormsError::Overflow { .. }) | Error::Overflow(_)) => {
            PyOverflowError::new_err(error.to_string())
        }
        error => PyValueError::new_err(error.to_string()),
    }
}
