//! From bits to numbers, as 16-bit offsets from a tile's base.
//!
//! Each byte looks up its numbers, writes all eight slots and advances by its count, so nothing
//! branches on the bits. AVX-512 takes a whole row at once.

use super::bit::{self, at_level};
use super::transpose::{TILE_ROWS, Tile};
use crate::sieving::wheels::ORDERED_NUMBERS;
use support::simd::Simd;

/// For each byte, the positions of its set bits.
#[cfg(target_arch = "x86_64")]
pub(super) static SET_BITS: [[u8; 8]; 256] = pick([0, 1, 2, 3, 4, 5, 6, 7]);

/// The same as numbers: for each byte of a row on the 48-spoke wheel, and for eight odd numbers.
static ROW_NUMBERS: [[[u8; 8]; 256]; 6] = {
    let (mut tables, mut byte) = ([[[0; 8]; 256]; 6], 0);
    while byte < 6 {
        tables[byte] = pick(ORDERED_NUMBERS.as_chunks().0[byte]);
        byte += 1;
    }
    tables
};
static ODD_NUMBERS: [[u8; 8]; 256] = pick([3, 5, 7, 9, 11, 13, 15, 17]);

/// Not every CPU has an instruction for this.
static COUNTS: [u8; 256] = {
    let (mut counts, mut byte) = ([0; 256], 0);
    while byte < 256 {
        counts[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    counts
};

/// For each byte, the `values` at its set bits.
const fn pick(values: [u8; 8]) -> [[u8; 8]; 256] {
    let (mut table, mut byte) = ([[0; 8]; 256], 0);
    while byte < 256 {
        let (mut bits, mut slot) = (byte, 0);
        while bits != 0 {
            table[byte][slot] = values[bits.trailing_zeros() as usize];
            (bits, slot) = (bits & (bits - 1), slot + 1);
        }
        byte += 1;
    }
    table
}

/// Appends the unmarked numbers of the tile `at` bytes into 48 strands that are `stride` apart.
pub(crate) fn wheel_tile(
    simd: Simd,
    strands: &[u8],
    stride: usize,
    at: usize,
    offsets: &mut Vec<u16>,
) {
    offsets.reserve(TILE_ROWS * 48);
    at_level!(simd, Level => {
        let mut tile = Tile::EMPTY;
        tile.load(strands, stride, at);
        let (start, mut len, mut base) = (offsets.as_mut_ptr(), offsets.len(), [0; 32]);
        tile.for_each_row(
            #[inline(always)]
            |row| {
                // SAFETY: 48 slots were reserved for each row, and `simd` proves the level.
                len += unsafe { Level::write_row(start.add(len), row, base) };
                for lane in &mut base {
                    *lane += 210;
                }
            },
        );
        // SAFETY: every slot up to `len` was written.
        unsafe { offsets.set_len(len) };
    });
}

/// One way to decode a row of the 48-spoke wheel.
trait WriteRow {
    /// Writes the numbers at the set bits of `row`, each plus `base`, and returns how many.
    ///
    /// # Safety
    ///
    /// `slots` must have room for 48, `row` must be below 2^48, and the CPU must have the
    /// implementor's instructions.
    #[inline(always)]
    unsafe fn write_row(slots: *mut u16, row: u64, base: [u16; 32]) -> usize {
        let mut len = 0;
        for (table, byte) in ROW_NUMBERS.iter().zip(row.to_le_bytes()) {
            // SAFETY: there are eight slots for each byte.
            len += unsafe { write(slots.add(len), table, byte, base.as_chunks().0[0]) };
        }
        len
    }
}

impl WriteRow for bit::Portable {}

#[cfg(target_arch = "x86_64")]
impl WriteRow for bit::Avx2 {}

#[cfg(target_arch = "x86_64")]
impl WriteRow for bit::Avx512 {
    #[inline(always)]
    unsafe fn write_row(slots: *mut u16, row: u64, base: [u16; 32]) -> usize {
        use std::arch::x86_64::*;
        let len = row.count_ones() as usize;
        // SAFETY: the caller vouches for the CPU. The mask keeps the first load to the 48 numbers,
        // `base` is one vector long, and the stores fill 32 and 16 slots.
        unsafe {
            let numbers = _mm512_maskz_loadu_epi8((1 << 48) - 1, ORDERED_NUMBERS.as_ptr().cast());
            let kept = _mm512_mask_compress_epi8(numbers, row, numbers);
            let base = _mm512_loadu_si512(base.as_ptr().cast());
            let first = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(kept));
            _mm512_storeu_si512(slots.cast(), _mm512_add_epi16(first, base));
            if len > 32 {
                let rest = _mm256_cvtepu8_epi16(_mm512_extracti32x4_epi32::<2>(kept));
                let rest = _mm256_add_epi16(rest, _mm512_castsi512_si256(base));
                _mm256_storeu_si256(slots.add(32).cast(), rest);
            }
        }
        len
    }
}

/// Appends the unmarked numbers of at most 4,000 bytes of the one-spoke wheel's strand.
pub(crate) fn odd_tile(simd: Simd, strand: &[u8], offsets: &mut Vec<u16>) {
    offsets.reserve(8 * strand.len());
    simd.run(
        #[inline(always)]
        || {
            let (start, mut len, mut base) = (offsets.as_mut_ptr(), offsets.len(), [0; 8]);
            for &byte in strand {
                // SAFETY: eight slots were reserved for each byte.
                len += unsafe { write(start.add(len), &ODD_NUMBERS, !byte, base) };
                base = base.map(|base| base + 16);
            }
            // SAFETY: every slot up to `len` was written.
            unsafe { offsets.set_len(len) };
        },
    );
}

/// Writes the numbers of `byte`, and returns how many of the eight slots they fill.
///
/// # Safety
///
/// `slots` must have room for eight.
#[inline(always)]
unsafe fn write(slots: *mut u16, table: &[[u8; 8]; 256], byte: u8, base: [u16; 8]) -> usize {
    let numbers = &table[usize::from(byte)];
    let offsets: [u16; 8] = std::array::from_fn(|i| base[i] + u16::from(numbers[i]));
    // SAFETY: the caller's promise.
    unsafe { slots.cast::<[u16; 8]>().write_unaligned(offsets) };
    usize::from(COUNTS[usize::from(byte)])
}
