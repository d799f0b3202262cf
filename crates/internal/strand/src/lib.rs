//! Bit arrays for sieves: mark every p-th row, count, transpose and decode.
//!
//! The caller says which row each prime hits first, and what a row stands for. This crate knows
//! only bits, and has the sieves' `unsafe` code behind a safe interface. Here it finds the n below
//! 1,000 for which neither n nor 2n + 1 has an odd prime factor below 12:
//!
//! ```
//! use strand::{Layout, Listed, Primes, Scratch, Simd, Stencil, Stencils, Tiers};
//!
//! // p divides n on the row 0, and 2n + 1 on the row (p − 1)/2.
//! let stencils = Stencils::new(&[Stencil::new(15, &[(3, 0), (3, 1), (5, 0), (5, 2)])?])?;
//! let primes = Primes::new(vec![7, 7, 11, 11])?;
//! let first_rows = Listed { stencils: &[0], primes: &[0, 3, 0, 5] };
//!
//! let simd = Simd::best();
//! let layout = Layout::new(simd, 1_000)?;
//! let tiers = Tiers::new(simd, layout, stencils.into(), primes.into());
//! let mut bits = vec![0; layout.padded_bytes()];
//! tiers.mark(&mut bits, &first_rows, &mut Scratch::default())?;
//!
//! strand::keep_only(&mut bits, 0..1_000);
//! let mut rows = Vec::new();
//! strand::append_unmarked(simd, &bits, &mut rows)?;
//! assert_eq!(rows[..5], [8, 23, 26, 29, 41]);
//! assert_eq!(strand::count_unmarked(simd, &bits), rows.len() as u64);
//! # Ok::<(), strand::Error>(())
//! ```
//!
//! # Words
//!
//! | Word | Meaning |
//! |---|---|
//! | strand | an array of bits. Bit r of byte b is the *row* 8b + r |
//! | mark | to set a row's bit; *unmarked* rows are the survivors |
//! | hit | a row that a prime falls on: its *first row*, which is below it, and every p-th after |
//! | block | a stretch of a strand that fits in the L1 cache |
//! | slack | the bytes after a strand, in which marking may leave anything; with them it is *padded* |
//! | stencil | the marks of a few small primes over one period, to be copied along a strand |
//! | position | a prime's place in its [`Primes`] |
//! | group | sixteen consecutive primes, which are handled as one vector |
//! | trip | one hit by each of the primes that are marked in step |
//! | tier | the primes of a range of sizes, which are marked the same way; [`Tiers`] lists them |
//! | run | consecutive groups of one tier, marked by one call of a *kernel*, or inner loop |
//! | bundle | a few strands that the largest primes mark in one visit |
//! | idle rows | the rows at a strand's start that a prime need not mark, as below its square |
//! | cofactor | the quotient of a hit by its prime. The *rolled* tier reads a bit for each |
//! | tile | 256 rows of up to 64 strands that lie side by side |
//! | level | a set of vector instructions, chosen at run time through [`Simd`] |
//!
//! Other sieves call a stencil a *pre-sieve pattern*, and a slab of the sieves above this crate a
//! *segment*.
//!
//! Hidden items are tuned for the other oddprimes crates, and may change in any release.

#![allow(missing_docs)]

// Each module imports only from those above it.
mod error;
mod limits;
mod tables;

mod buffer;
mod primes;
mod tuning;

mod cpu;
mod layout;

pub mod cost;
mod first_rows;
pub mod planning;
pub mod rule;
mod stencils;

mod kernels;
mod tiers;

pub mod huge;
mod read;

pub use error::Error;
pub use first_rows::{FirstRows, Listed, Rows};
pub use layout::Layout;
pub use primes::Primes;
pub use read::decoder::Decoder;
pub use read::single::{append_unmarked, count_unmarked, keep_only};
pub use read::tile::{TILE_ROWS, Tile};
pub use stencils::{Stencil, Stencils};
pub use support::simd::Simd;
pub use tiers::{Scratch, Tiers};
pub use {
    buffer::Buffer,
    kernels::cofactors::Cofactors,
    limits::{LEAST_SLACK, LINE, MOST_ROLLED_BYTES, MOST_STRAND_BYTES},
    read::single::list_unmarked,
    stencils::sharing_sets,
    tiers::{Rolled, Shortcuts},
    tuning::{Bounds, Tuning},
};
