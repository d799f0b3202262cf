//! From bits to numbers, as 16-bit offsets from a tile's base.
//!
//! Each byte looks up its numbers, writes all eight slots and advances by its count, so nothing
//! branches on the bits.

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
    simd.run(
        #[inline(always)]
        || {
            let mut tile = Tile::EMPTY;
            tile.load(strands, stride, at);
            let (start, mut len, mut base) = (offsets.as_mut_ptr(), offsets.len(), [0; 8]);
            tile.for_each_row(
                #[inline(always)]
                |row| {
                    for (table, byte) in ROW_NUMBERS.iter().zip(row.to_le_bytes()) {
                        // SAFETY: eight slots were reserved for each byte.
                        len += unsafe { write(start.add(len), table, byte, base) };
                    }
                    base = base.map(|base| base + 210);
                },
            );
            // SAFETY: every slot up to `len` was written.
            unsafe { offsets.set_len(len) };
        },
    );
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
