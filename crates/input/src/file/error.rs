//! Why reading stops.

/// Why the rest of the input cannot be read. A single bad token is only a complaint in a batch.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The input is not what it must be, for this reason.
    #[error("{0}")]
    Refused(String),
}

pub(super) type Result<T, Error = ReadError> = std::result::Result<T, Error>;

/// Stops the reading for this `reason`.
pub(super) fn refuse<T>(reason: impl Into<String>) -> Result<T> {
    Err(ReadError::Refused(reason.into()))
}
