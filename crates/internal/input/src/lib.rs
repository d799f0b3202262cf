//! Numbers as people type and save them: expressions, lists and tables.
//!
//! This crate serves the `oddprimes` command, whose `docs/input.md` says what is read. It is
//! internal, and may change in any release.

#![forbid(unsafe_code)]
#![allow(missing_docs)]

// Each module imports only from those before it.
pub mod number;

pub mod file;
