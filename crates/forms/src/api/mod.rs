//! The public questions, and the ways to read their answers.

pub(crate) mod classes;
pub(crate) mod number;
pub(crate) mod search;
mod slices;
pub(crate) mod solutions;
