//! From the libraries' errors to Python's exceptions.

use ::oddprimes::{Cancelled, Error, FormsError, OutOfMemory, PatternError};
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyValueError};

/// Why a library gave no answer.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub enum Refusal {
    Facade(#[from] Error),
    Forms(#[from] FormsError),
    Pattern(#[from] PatternError),
    OutOfMemory(#[from] OutOfMemory),
    /// Python never sees it: only work whose caller has left is cancelled.
    Cancelled(#[from] Cancelled),
}

impl From<Refusal> for PyErr {
    fn from(refusal: Refusal) -> Self {
        let message = refusal.to_string();
        match refusal {
            Refusal::OutOfMemory(_) | Refusal::Facade(Error::OutOfMemory(_)) => {
                PyMemoryError::new_err(message)
            }
            Refusal::Forms(FormsError::Overflow { .. }) => PyOverflowError::new_err(message),
            _ => PyValueError::new_err(message),
        }
    }
}
