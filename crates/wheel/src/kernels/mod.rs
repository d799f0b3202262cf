//! The inner loops. They and their calls in `mark` are all of the crate's `unsafe` code.
//!
//! Each loop is written once, in a form that the compiler vectorises, and compiled for each SIMD
//! level by [`Simd::run`](support::simd::Simd::run). Those that compress or shuffle name their
//! instructions.
//!
//! In a strand, bit r of byte b stands for row 8b + r, and a set bit means *not prime*.

#![allow(unsafe_code)]

pub(crate) mod bit;
pub(crate) mod bits;
pub(crate) mod buckets;
pub(crate) mod cofactors;
mod compress;
pub(crate) mod decode;
pub(crate) mod dense;
mod expand;
mod overlay;
pub(crate) mod overrun;
pub(crate) mod queue;
pub(crate) mod rolled;
pub(crate) mod rows;
pub(crate) mod sparse;
pub(crate) mod strided;
#[cfg(test)]
mod tests;
pub(crate) mod transpose;
pub(crate) mod walk;
