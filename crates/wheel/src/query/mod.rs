//! Questions answered on top of the sieve.

pub(crate) mod estimate;
pub(crate) mod nth;
pub(crate) mod table;
