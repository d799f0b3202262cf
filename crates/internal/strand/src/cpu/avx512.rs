//! AVX-512, with its compress and its byte permutations.
//!
//! Each compress is the merging form: the zeroing one can wait for its destination's old value.

use super::{Cpu, avx2::Masked};
use crate::limits::{GROUP, LINE, NARROW_HITS, QUEUE_ROOM, WIDE_HITS};
use crate::tables::WordTable;
use crate::tuning::Tuning;
use std::{arch::x86_64::*, mem::transmute};
use support::simd::Avx512;

pub(super) static TUNING: Tuning = Tuning {
    stencils_below: 300,
    block_eighths: 6,
    overrun_hits: 8,
    blocked_fifths: 5,
    least_rolled: Some(800),
    visit_cycles: 1.2,
    test_share: 0.6,
};

/// A rolled row is shifted up by this many bits; see `scaled`.
const SCALE: u32 = 9;

// SAFETY: each method does what the trait says, as the kernels' tests check against plain loops.
unsafe impl Cpu for Avx512 {
    type Vectors = [__m512i; 8];
    type SparseEntry = Masked<8>;
    type RolledEntry = Masked<{ SCALE as u64 + 3 }>;

    fn tuning(self) -> &'static Tuning {
        &TUNING
    }

    #[inline(always)]
    unsafe fn mark_row(self, strand: *mut u8, row: usize) {
        // SAFETY: the caller vouches for the word.
        unsafe { self.avx2().mark_row(strand, row) }
    }

    /// A load of this width that is not on a cache line takes two. So whole lines are loaded, and
    /// each vector is cut from a pair.
    #[inline(always)]
    unsafe fn overlay(self, sum: &mut Self::Vectors, stencil: *const u8, phase: usize) {
        // SAFETY: `self` proves the instructions. The nine lines start at or before `phase`, and so
        // end at most a line beyond the eight vectors, for which the caller vouches.
        unsafe {
            let lines = stencil.add(phase / LINE * LINE).cast::<__m512i>();
            let cut = _mm512_add_epi8(BYTE_POSITIONS, _mm512_set1_epi8((phase % LINE) as i8));
            let mut line = lines.read_unaligned();
            for (i, sum) in sum.iter_mut().enumerate() {
                let next = lines.add(i + 1).read_unaligned();
                *sum = _mm512_or_si512(*sum, _mm512_permutex2var_epi8(line, cut, next));
                line = next;
            }
        }
    }

    #[inline(always)]
    fn keep_below(
        self,
        keys: &[u32; GROUP],
        limit: u32,
        values: &[u32; GROUP],
        out: &mut [u32; GROUP],
    ) -> usize {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let below = _mm512_cmplt_epu32_mask(vector(*keys), _mm512_set1_epi32(limit as i32));
            *out = group(_mm512_mask_compress_epi32(vector(*values), below, vector(*values)));
            below.count_ones() as usize
        }
    }

    #[inline(always)]
    fn sparse_entries(self, rows: &[u32; GROUP]) -> [u32; GROUP] {
        // SAFETY: `self` proves the instruction.
        let places = unsafe { _mm512_slli_epi32::<{ 8 - 3 }>(vector(*rows)) };
        group(with_masks(self, places, vector(*rows)))
    }

    /// The row stands above a second copy of its low three bits:
    ///
    /// ```text
    /// 31           12   9           3   0
    /// | byte's place |bit|  carries  |bit|
    /// ```
    ///
    /// In `start + j·step`, the upper part is the hit's row, and the lowest three bits are that row
    /// modulo 8. So one product gives both the byte's place and the index of its mask.
    #[inline(always)]
    fn scaled(self, rows: u32) -> u32 {
        const { assert!(7 + (WIDE_HITS - 1) * 7 < 1 << SCALE, "the carries must not reach the row") };
        rows << SCALE | rows & 7
    }

    #[inline(always)]
    fn rolled_entries<const WIDE: bool>(
        self,
        hits: u64,
        start: u32,
        step: u32,
        out: &mut [u32; QUEUE_ROOM],
    ) {
        const { assert!(NARROW_HITS <= 32) };
        let out = out.as_chunks_mut::<GROUP>().0;
        // SAFETY: `self` proves the instructions.
        let listed = unsafe { _mm512_mask_compress_epi8(BYTE_POSITIONS, hits, BYTE_POSITIONS) };
        out[0] = quarter_entries::<0>(self, listed, start, step);
        if WIDE || hits.count_ones() > 16 {
            out[1] = quarter_entries::<1>(self, listed, start, step);
        }
        if WIDE && hits.count_ones() > 32 {
            out[2] = quarter_entries::<2>(self, listed, start, step);
            out[3] = quarter_entries::<3>(self, listed, start, step);
        }
    }

    #[inline(always)]
    unsafe fn write_word<const BITS: usize>(
        self,
        slots: *mut u16,
        table: &WordTable,
        word: u64,
        base: [u16; 32],
    ) -> usize {
        let len = word.count_ones() as usize;
        // SAFETY: `self` proves the instructions. Each load is of a whole array, and the two stores
        // fill the 64 slots for which the caller vouches.
        unsafe {
            let values = _mm512_loadu_si512(table.by_bit.as_ptr().cast());
            let kept = _mm512_mask_compress_epi8(values, word, values);
            let base = _mm512_loadu_si512(base.as_ptr().cast());
            let lower = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(kept));
            _mm512_storeu_si512(slots.cast(), _mm512_add_epi16(lower, base));
            if len > 32 {
                let upper = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(kept));
                _mm512_storeu_si512(slots.add(32).cast(), _mm512_add_epi16(upper, base));
            }
        }
        len
    }
}

/// The bytes 0 to 63.
const BYTE_POSITIONS: __m512i = {
    let (mut positions, mut position) = ([0u8; 64], 0);
    while position < 64 {
        positions[position] = position as u8;
        position += 1;
    }
    // SAFETY: both types are 64 bytes of plain integers.
    unsafe { transmute(positions) }
};

#[inline(always)]
fn vector(group: [u32; GROUP]) -> __m512i {
    // SAFETY: both types are 64 bytes of plain integers.
    unsafe { transmute(group) }
}

#[inline(always)]
fn group(vector: __m512i) -> [u32; GROUP] {
    // SAFETY: both types are 64 bytes of plain integers.
    unsafe { transmute(vector) }
}

/// Replaces the low byte of each lane of `places` with the mask of that lane of `rows`.
#[inline(always)]
fn with_masks(_: Avx512, places: __m512i, rows: __m512i) -> __m512i {
    const LOW_BYTES: __mmask64 = 0x1111_1111_1111_1111;
    let masks = i64::from_le_bytes(std::array::from_fn(|bit| 1 << bit));
    // SAFETY: the first argument proves the instructions.
    unsafe { _mm512_mask_permutexvar_epi8(places, LOW_BYTES, rows, _mm512_set1_epi64(masks)) }
}

/// The entries of `start + j·step`, for the sixteen j in one quarter of the bytes of `listed`.
#[inline(always)]
fn quarter_entries<const QUARTER: i32>(
    cpu: Avx512,
    listed: __m512i,
    start: u32,
    step: u32,
) -> [u32; GROUP] {
    // SAFETY: `cpu` proves the instructions.
    let rows = unsafe {
        let hits = _mm512_cvtepu8_epi32(_mm512_extracti32x4_epi32::<QUARTER>(listed));
        let distances = _mm512_mullo_epi32(hits, _mm512_set1_epi32(step as i32));
        _mm512_add_epi32(_mm512_set1_epi32(start as i32), distances)
    };
    group(with_masks(cpu, rows, rows))
}
