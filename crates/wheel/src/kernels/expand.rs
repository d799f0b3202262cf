//! From a word of cofactors to the marks of one prime, without a branch on the bits.

use super::bit::Portable;
use super::queue::{Entry, ROOM, Row};

/// The most bits in a word that is not *wide*.
pub(super) const NARROW: u32 = 24;

/// One way to do it.
pub(super) trait Expand {
    type Entry: Entry;

    /// A row, or a number of rows, as `expand` wants it. Sums of such values stand for the sums of
    /// the rows, provided that all but one are multiples of eight.
    #[inline(always)]
    fn scaled(rows: u32) -> u32 {
        rows
    }

    /// Writes the entry of the row `start + j·step` for each set bit j, and junk after them.
    ///
    /// # Safety
    ///
    /// The CPU must have the implementor's instructions.
    ///
    /// The result is right if `bits` has at most 56 bits, or [`NARROW`] unless `WIDE`, and those
    /// rows are below 2^23.
    unsafe fn expand<const WIDE: bool>(bits: u64, start: u32, step: u32, out: &mut [u32; ROOM]);
}

impl Expand for Portable {
    type Entry = Row;

    #[inline(always)]
    unsafe fn expand<const WIDE: bool>(bits: u64, start: u32, step: u32, out: &mut [u32; ROOM]) {
        for (slot, bit) in out.iter_mut().zip(super::bits::ones(bits)) {
            *slot = start + bit as u32 * step;
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Expand, NARROW, ROOM};
    use crate::kernels::bit::{Avx2, Avx512};
    use crate::kernels::cofactors::RUN;
    use crate::kernels::decode::SET_BITS;
    use crate::kernels::queue::{Masked, with_masks};
    use std::arch::x86_64::*;

    /// Eight hits span p bytes, so each byte of bits picks from the same eight entries, moved on.
    impl Expand for Avx2 {
        type Entry = Masked<8>;

        #[inline(always)]
        unsafe fn expand<const WIDE: bool>(
            bits: u64,
            start: u32,
            step: u32,
            out: &mut [u32; ROOM],
        ) {
            // SAFETY: the caller vouches for AVX2. Each load is of a whole array, and each of at
            // most seven stores of eight lanes starts at most eight after the one before.
            unsafe {
                let (splat, mut out) = (|n: u32| _mm256_set1_epi32(n as i32), out.as_mut_ptr());
                let hits = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
                let rows = _mm256_add_epi32(splat(start), _mm256_mullo_epi32(hits, splat(step)));
                let masks = _mm256_sllv_epi32(splat(1), _mm256_and_si256(rows, splat(7)));
                let bytes = _mm256_slli_epi32::<8>(_mm256_srli_epi32::<3>(rows));
                let mut entries = _mm256_or_si256(bytes, masks);
                for &byte in &bits.to_le_bytes()[..if WIDE { RUN } else { NARROW } as usize / 8] {
                    let lanes = _mm_loadl_epi64(SET_BITS[usize::from(byte)].as_ptr().cast());
                    let picked = _mm256_permutevar8x32_epi32(entries, _mm256_cvtepu8_epi32(lanes));
                    _mm256_storeu_si256(out.cast(), picked);
                    out = out.add(byte.count_ones() as usize);
                    entries = _mm256_add_epi32(entries, splat(step << 8));
                }
            }
        }
    }

    /// A row is scaled by 2^9 and carries its low three bits along below, where 56 hits cannot
    /// overflow. One product then has both the byte's place and the index of its mask.
    impl Expand for Avx512 {
        type Entry = Masked<12>;

        #[inline(always)]
        fn scaled(rows: u32) -> u32 {
            rows << 9 | rows & 7
        }

        #[inline(always)]
        unsafe fn expand<const WIDE: bool>(
            bits: u64,
            start: u32,
            step: u32,
            out: &mut [u32; ROOM],
        ) {
            let hits: [u8; ROOM] = std::array::from_fn(|hit| hit as u8);
            // SAFETY: the caller vouches for the CPU. `hits` is one vector long, and `out` four.
            unsafe {
                let hits = _mm512_loadu_si512(hits.as_ptr().cast());
                let hits = _mm512_mask_compress_epi8(hits, bits, hits);
                let (start, step) =
                    (_mm512_set1_epi32(start as i32), _mm512_set1_epi32(step as i32));
                let out = out.as_mut_ptr().cast::<__m512i>();
                write::<0>(hits, start, step, out);
                if WIDE || bits.count_ones() > 16 {
                    write::<1>(hits, start, step, out);
                }
                if WIDE && bits.count_ones() > 32 {
                    write::<2>(hits, start, step, out);
                    write::<3>(hits, start, step, out);
                }
            }
        }
    }

    /// Writes the entries of one quarter of `hits`.
    ///
    /// # Safety
    ///
    /// The CPU must have AVX-512 with VBMI, and `out` must have room for four vectors.
    #[inline(always)]
    unsafe fn write<const QUARTER: i32>(
        hits: __m512i,
        start: __m512i,
        step: __m512i,
        out: *mut __m512i,
    ) {
        // SAFETY: the caller's promises.
        unsafe {
            let hits = _mm512_cvtepu8_epi32(_mm512_extracti32x4_epi32::<QUARTER>(hits));
            let rows = _mm512_add_epi32(start, _mm512_mullo_epi32(hits, step));
            out.add(QUARTER as usize).write_unaligned(with_masks(rows, rows));
        }
    }
}
