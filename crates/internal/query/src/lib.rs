//! A question about the primes of a range as a value, and the one place that chooses its engine.
//!
//! ```
//! use query::{Progress, Query};
//!
//! let query = Query::class(..1_000_000, 4, 1)?;
//! assert_eq!(query.count(&Progress::new())?, 39_175);
//! assert!(query.iter()?.take(3).eq([5, 13, 17]));
//! # Ok::<(), query::Error>(())
//! ```
//!
//! It is internal: depend on the `oddprimes` crate, which re-exports it. The examples of single items assume
//! `use oddprimes::*`.
//!
//! # Words
//!
//! These are for readers of the source, and `docs/design.md` in the repository follows a question
//! from the command to its engine.
//!
//! | Word | Meaning |
//! |---|---|
//! | result, row | one thing that a query finds; and its numbers, such as the members of a tuplet |
//! | key | the one number that stands for a result: a prime, an n, or the least prime of a row |
//! | need | which kind of answer is wanted of a query: a count, a list, and so on |
//! | engine | what does the work: one of the sieves, Gourdon's formula, or single tests |
//! | route, leg | how a query is answered; and a part of its range, with the engine for that part |
//! | narrow, wide | below 2^64; and from there on |
//! | short, large | below 2^128; and from there on |

#![forbid(unsafe_code)]

// Each module imports only from those before it.
mod algorithm;

mod error;
mod numbers;

mod rows;

mod question;

#[cfg(feature = "big")]
mod large;
mod tested;

mod leg;

mod route;

mod answer;

mod integers;

mod functions;

#[cfg(feature = "big")]
pub mod big;

pub use algorithm::{Algorithm, UnknownAlgorithm};
pub use answer::{ClassCounts, Estimate, Keys};
pub use arith::{Factored, Function};
pub use error::Error;
pub use forms::{Form, Forms, FormsError};
pub use functions::batch::{ProvedVerdicts, is_prime_batch, is_prime_batch_wide};
pub use functions::primes::{count, nth_prime, nth_prime_after};
pub use functions::tuplets::{Tuplets, count_tuplets, tuplets};
pub use integers::Integers;
pub use question::{Need, Query};
pub use route::{Pace, Task};
pub use rows::Rows;
pub use support::{Cancelled, OutOfMemory, Progress, ShardError};
pub use wheel::{Pattern, PatternError};
