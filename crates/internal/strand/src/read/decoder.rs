//! From a tile's bits to numbers.

#![allow(unsafe_code)]

use super::tile::{TILE_ROWS, Tile};
use crate::cpu::{Cpu, with_cpu};
use crate::tables::WordTable;
use support::simd::Simd;

/// Turns a [`Tile`] into numbers: the row r of strand s stands for `firsts[s] + r·step`.
///
/// It holds 16 KiB of tables, so keep it in a `static`.
///
/// ```
/// use strand::{Decoder, Simd, Tile};
///
/// // The numbers 6r + 5 and 6r + 7, with 25 and 35 marked.
/// static DECODER: Decoder<2> = Decoder::new([5, 7], 6);
/// let mut strands = [0; 64];
/// (strands[0], strands[32]) = (1 << 5, 1 << 3);
/// let mut numbers = Vec::new();
/// DECODER.append_unmarked(Simd::best(), Tile::new(&strands, 32)?, &mut numbers);
/// assert_eq!(numbers[..10], [5, 7, 11, 13, 17, 19, 23, 29, 31, 37]);
/// # Ok::<(), strand::Error>(())
/// ```
#[derive(Clone)]
pub struct Decoder<const STRANDS: usize> {
    firsts: WordTable,
    step: u8,
}

impl<const STRANDS: usize> Decoder<STRANDS> {
    /// The decoder for strands whose row 0 stands for `firsts`, and whose rows are `step` apart.
    pub const fn new(firsts: [u8; STRANDS], step: u8) -> Self {
        const { assert!(STRANDS <= 64, "a tile has at most 64 strands") };
        let mut by_bit = [0; 64];
        by_bit.split_at_mut(STRANDS).0.copy_from_slice(&firsts);
        Self { firsts: WordTable::new(by_bit), step }
    }

    /// Appends the numbers of the tile's unmarked bits, row by row and then strand by strand.
    pub fn append_unmarked(&self, simd: Simd, tile: Tile<'_, STRANDS>, numbers: &mut Vec<u16>) {
        const { assert!(TILE_ROWS * u8::MAX as usize <= u16::MAX as usize) };
        numbers.reserve(TILE_ROWS * 64);
        with_cpu!(simd, cpu => {
            let (start, mut len) = (numbers.as_mut_ptr(), numbers.len());
            let (mut base, step) = ([0; 32], u16::from(self.step));
            tile.visit_rows(
                #[inline(always)]
                |row| {
                    // SAFETY: 64 slots were reserved for each row.
                    len += unsafe { cpu.write_word::<STRANDS>(start.add(len), &self.firsts, row, base) };
                    for lane in &mut base {
                        *lane += step;
                    }
                },
            );
            // SAFETY: every slot up to `len` was written.
            unsafe { numbers.set_len(len) };
        });
    }
}

impl<const STRANDS: usize> std::fmt::Debug for Decoder<STRANDS> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let firsts = &self.firsts.by_bit[..STRANDS];
        f.debug_struct("Decoder").field("firsts", &firsts).field("step", &self.step).finish()
    }
}
