//! All that differs by level: one file for each, with its [`Tuning`] and its [`Cpu`].
//!
//! The kernels are written once over [`Cpu`], in a form that the compiler vectorises. The trait has
//! only the steps for which a named instruction was measured to pay.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod avx512;
mod portable;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
mod vec128;

use crate::limits::{GROUP, QUEUE_ROOM};
use crate::tables::WordTable;
use crate::tuning::Tuning;
pub(crate) use portable::write_byte;
use support::simd::Simd;

/// Runs `$body` compiled for `$simd`'s level, with `$cpu` as that level's [`Cpu`].
macro_rules! with_cpu {
    ($simd:expr, $cpu:ident => $body:expr) => {
        support::match_cpu!($simd, $cpu => $cpu.run(#[inline(always)] || $body))
    };
}
pub(crate) use with_cpu;

impl Tuning {
    /// The tuning of each level of this architecture, whether or not this CPU has it.
    pub const ALL: &[&Self] = &[
        &portable::TUNING,
        #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
        &vec128::TUNING,
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        &avx2::TUNING,
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        &avx512::TUNING,
    ];

    /// The tuning of the level of `simd`.
    pub fn of(simd: Simd) -> &'static Self {
        support::match_cpu!(simd, cpu => cpu.tuning())
    }
}

/// One level's way to do each step. A value of the type proves that the CPU has the level.
///
/// # Safety
///
/// The kernels store without checks where these methods tell them to, so each must do just what
/// it says.
pub(crate) unsafe trait Cpu: Copy {
    /// Eight vectors. Any bytes must be a valid value.
    type Vectors;
    /// How the sparse and the rolled kernel write a mark in a queue.
    type SparseEntry: Entry;
    type RolledEntry: Entry;

    fn tuning(self) -> &'static Tuning;

    /// Marks `row`.
    ///
    /// # Safety
    ///
    /// The 32-bit word that holds the row must be writable from `strand`.
    unsafe fn mark_row(self, strand: *mut u8, row: usize);

    /// ORs the bytes of `stencil` from `phase` on into `sum`.
    ///
    /// # Safety
    ///
    /// `stencil` must be readable from its start to a cache line beyond those bytes.
    unsafe fn overlay(self, sum: &mut Self::Vectors, stencil: *const u8, phase: usize);

    /// Writes the `values` whose key is below `limit` to the start of `out`, and junk after them;
    /// returns how many. The choice is right if the keys and `limit` are below 2^31.
    fn keep_below(
        self,
        keys: &[u32; GROUP],
        limit: u32,
        values: &[u32; GROUP],
        out: &mut [u32; GROUP],
    ) -> usize;

    /// The entry of each of `rows`. It is right for those that the entry's format can hold.
    fn sparse_entries(self, rows: &[u32; GROUP]) -> [u32; GROUP];

    /// A row, or a number of rows, as [`rolled_entries`](Self::rolled_entries) wants it. A sum of
    /// such values stands for the sum of the rows, if all but one are multiples of eight.
    #[inline(always)]
    fn scaled(self, rows: u32) -> u32 {
        rows
    }

    /// Writes the entry of the row `start + j·step` for each set bit j of `hits`, and junk after
    /// them. Both are [`scaled`](Self::scaled).
    ///
    /// The entries are right if those rows fit their format, and j is below `WIDE_HITS`, or below
    /// `NARROW_HITS` unless `WIDE`.
    fn rolled_entries<const WIDE: bool>(
        self,
        hits: u64,
        start: u32,
        step: u32,
        out: &mut [u32; QUEUE_ROOM],
    );

    /// Writes `base` plus the `table`'s value for each set bit of `word`, and junk after them;
    /// returns how many. Bits from `BITS` on must be clear, or may be left out. `base` is the same
    /// in every lane.
    ///
    /// # Safety
    ///
    /// `slots` must have room for 64.
    #[inline(always)]
    unsafe fn write_word<const BITS: usize>(
        self,
        slots: *mut u16,
        table: &WordTable,
        word: u64,
        base: [u16; 32],
    ) -> usize {
        let mut len = 0;
        for (table, byte) in table.by_byte[..BITS.div_ceil(8)].iter().zip(word.to_le_bytes()) {
            // SAFETY: there are eight slots for each of at most eight bytes.
            len += unsafe { write_byte(slots.add(len), table, byte, base.as_chunks().0[0]) };
        }
        len
    }
}

/// A format that holds a mark in 32 bits.
pub(crate) trait Entry {
    /// The format holds the rows of this many bytes.
    const MOST_BYTES: usize;

    /// The byte that `entry` marks.
    fn byte(entry: u32) -> usize;

    /// Makes the mark.
    ///
    /// # Safety
    ///
    /// The 32-bit word that holds its byte must be writable from `block`, and the format must be
    /// one of a [`Cpu`] that exists.
    unsafe fn mark(block: *mut u8, entry: u32);
}
