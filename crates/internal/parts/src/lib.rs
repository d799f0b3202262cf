//! Files that appear whole or not at all, and the numbered parts of a job.
//!
//! A long job is cut into parts. Each is written to its own file in one folder, with a format
//! version and a checksum. A part that is already there is skipped, so running a job again resumes
//! it, and the parts are joined only if all are whole and of the same job.
//!
//! Depend on the crate of the job, `survey` or `counting`, and not on this one. It is internal, and may
//! change in any release, but for the items that they re-export.

#![forbid(unsafe_code)]
#![allow(missing_docs)]

// Each module imports only from those before it.
mod decimal;
mod draft;
mod file;

mod join;
mod write;

#[cfg(test)]
mod tests;

pub use file::Flaw;
pub use join::Problems;
pub use write::{Outcome, PartError};
pub use {
    decimal::Decimal,
    draft::{Draft, sync},
    file::{FORMAT, Part, Record},
    join::{indices_in, job_in, join, kind_in},
    write::{whole_among, write},
};
