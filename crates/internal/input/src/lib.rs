//! Numbers as people type and save them: expressions, lists and tables.
//!
//! This crate serves the `oddprimes` command, whose `docs/input.md` says what is read. Its items are
//! hidden, and may change in any release.

#![forbid(unsafe_code)]

// Each module imports only from those before it.
pub mod number;

pub mod file;
