//! AVX2 and BMI2. There is no compress instruction, so a table of set bits drives a permutation.

use super::{Cpu, Entry, portable::or_words};
use crate::limits::{GROUP, NARROW_HITS, QUEUE_ROOM, WIDE_HITS};
use crate::tables::SET_BITS;
use crate::tuning::Tuning;
use std::arch::{asm, x86_64::*};
use support::simd::Avx2;

pub(super) static TUNING: Tuning = Tuning {
    stencils_below: 300,
    block_eighths: 7,
    overrun_hits: 4,
    blocked_fifths: 5,
    least_rolled: Some(2_500),
    visit_cycles: 1.8,
    test_share: 1.0,
};

// SAFETY: each method does what the trait says, as the kernels' tests check against plain loops.
unsafe impl Cpu for Avx2 {
    type Vectors = [u64; 32];
    type SparseEntry = Masked<8>;
    type RolledEntry = Masked<8>;

    fn tuning(self) -> &'static Tuning {
        &TUNING
    }

    /// This is the portable code in three instructions. Left to itself, the compiler spends a
    /// fourth on a copy of the row.
    #[inline(always)]
    unsafe fn mark_row(self, strand: *mut u8, row: usize) {
        // SAFETY: `self` proves BMI2, and the caller vouches for the word, the only memory touched.
        unsafe {
            asm!(
                "shrx {word}, {row}, {five}",
                "shlx {mask:e}, {one:e}, {row:e}",
                "or dword ptr [{strand} + 4 * {word}], {mask:e}",
                word = out(reg) _,
                mask = out(reg) _,
                row = in(reg) row,
                strand = in(reg) strand,
                five = in(reg) 5u64,
                one = in(reg) 1u32,
                options(nostack),
            );
        }
    }

    #[inline(always)]
    unsafe fn overlay(self, sum: &mut Self::Vectors, stencil: *const u8, phase: usize) {
        // SAFETY: the caller vouches for those bytes.
        unsafe { or_words(sum, stencil.add(phase)) }
    }

    #[inline(always)]
    fn keep_below(
        self,
        keys: &[u32; GROUP],
        limit: u32,
        values: &[u32; GROUP],
        out: &mut [u32; GROUP],
    ) -> usize {
        let mut kept = 0;
        for (keys, values) in keys.as_chunks::<8>().0.iter().zip(values.as_chunks::<8>().0) {
            // SAFETY: `self` proves AVX2. Each load is of a whole array, and each store of eight
            // lanes starts no further into `out` than its values stand in theirs.
            unsafe {
                let keys = _mm256_loadu_si256(keys.as_ptr().cast());
                let below = _mm256_cmpgt_epi32(_mm256_set1_epi32(limit as i32), keys);
                let mask = _mm256_movemask_ps(_mm256_castsi256_ps(below)) as usize;
                let packed = compress(self, _mm256_loadu_si256(values.as_ptr().cast()), mask);
                _mm256_storeu_si256(out.as_mut_ptr().add(kept).cast(), packed);
                kept += mask.count_ones() as usize;
            }
        }
        kept
    }

    #[inline(always)]
    fn sparse_entries(self, rows: &[u32; GROUP]) -> [u32; GROUP] {
        std::array::from_fn(|lane| (rows[lane] / 8) << 8 | 1 << (rows[lane] % 8))
    }

    /// Eight hits of p span p bytes, so each byte of `hits` picks from the same eight entries,
    /// moved on by p bytes.
    #[inline(always)]
    fn rolled_entries<const WIDE: bool>(
        self,
        hits: u64,
        start: u32,
        step: u32,
        out: &mut [u32; QUEUE_ROOM],
    ) {
        const { assert!(WIDE_HITS.is_multiple_of(8) && NARROW_HITS.is_multiple_of(8)) };
        const { assert!(QUEUE_ROOM >= u64::BITS as usize) };
        let most_hits = if WIDE { WIDE_HITS } else { NARROW_HITS };
        // SAFETY: `self` proves AVX2. Each of at most eight stores of eight lanes starts at most
        // eight after the one before, so all are inside `out`.
        unsafe {
            let (splat, mut out) = (|n: u32| _mm256_set1_epi32(n as i32), out.as_mut_ptr());
            let lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let rows = _mm256_add_epi32(splat(start), _mm256_mullo_epi32(lanes, splat(step)));
            let masks = _mm256_sllv_epi32(splat(1), _mm256_and_si256(rows, splat(7)));
            let bytes = _mm256_slli_epi32::<8>(_mm256_srli_epi32::<3>(rows));
            let mut entries = _mm256_or_si256(bytes, masks);
            for &byte in &hits.to_le_bytes()[..most_hits as usize / 8] {
                _mm256_storeu_si256(out.cast(), compress(self, entries, byte.into()));
                out = out.add(byte.count_ones() as usize);
                entries = _mm256_add_epi32(entries, splat(step << 8));
            }
        }
    }
}

/// Moves the lanes of `values` whose bit is set in the eight of `mask` to the front.
#[inline(always)]
fn compress(_: Avx2, values: __m256i, mask: usize) -> __m256i {
    // SAFETY: the first argument proves AVX2, and the load is of one row of the table.
    unsafe {
        let lanes = _mm256_cvtepu8_epi32(_mm_loadl_epi64(SET_BITS[mask].as_ptr().cast()));
        _mm256_permutevar8x32_epi32(values, lanes)
    }
}

/// The entry that has its byte's place from bit `SHIFT` up, and its mask in the low byte. Such a
/// mark takes one instruction fewer than a row does.
///
/// ```text
/// 31          SHIFT      8        0
/// | byte's place |  junk  |  mask  |
/// ```
pub(crate) struct Masked<const SHIFT: u64>;

impl<const SHIFT: u64> Entry for Masked<SHIFT> {
    const MOST_BYTES: usize = 1 << (32 - SHIFT);

    fn byte(entry: u32) -> usize {
        entry as usize >> SHIFT
    }

    #[inline(always)]
    unsafe fn mark(block: *mut u8, entry: u32) {
        // SAFETY: only levels with BMI2 name this format, and the caller vouches for the byte, the
        // only memory touched.
        unsafe {
            asm!(
                "shrx {byte}, {entry}, {shift}",
                "or byte ptr [{block} + {byte}], {entry:l}",
                byte = out(reg) _,
                entry = in(reg) u64::from(entry),
                block = in(reg) block,
                shift = in(reg) SHIFT,
                options(nostack),
            );
        }
    }
}
