//! Timing tasks, each in a fresh process.

// Each module imports only from those before it.
pub mod flint;
mod gmp;
pub mod installed;
mod samples;
mod sieving;

pub mod primesieve;

pub mod big;
pub mod functions;
pub mod primecount;
pub mod script;
pub mod weighted;
pub mod wide;

mod compare;

pub mod task;

mod worker;

mod heat;

pub use heat::{Heat, run_heats};
pub use samples::{Pages, Ratio, Samples, Setting};
pub use worker::{sample, work};
