//! The public questions, and the ways to read their answers.

// Each module imports only from those before it.
pub(crate) mod number;

mod slices;
pub(crate) mod solutions;

pub(crate) mod search;

pub(crate) mod classes;
