//! From strands to rows: a bit-matrix transpose.

use super::bit::{opaque, prefetch};

/// Rows turned at once. Their numbers differ by less than 2^16.
pub(crate) const TILE_ROWS: usize = 64 * LANES;
const LANES: usize = 4;

/// The words of a tile's rows; bit s is set if the number on spoke s is *unmarked*.
pub(crate) struct Tile([[u64; LANES]; 64]);

impl Tile {
    pub const EMPTY: Self = Self([[0; LANES]; 64]);

    /// Fills an empty tile from `at` bytes into each of the 48 `strands`, which are `stride` apart.
    #[inline(always)]
    pub fn load(&mut self, strands: &[u8], stride: usize, at: usize) {
        for spoke in 0..48 {
            prefetch(strands.as_ptr().wrapping_add(spoke * stride + at + 128));
            let words = strands[spoke * stride + at..][..8 * LANES].as_chunks::<8>().0;
            self.0[spoke] = std::array::from_fn(|lane| !u64::from_le_bytes(words[lane]));
        }
        // Four 64 × 64 matrices side by side. Three swaps at a time keep eight words in registers.
        // The counters are hidden, or the compiler vectorises across them, with gathers.
        for start in 0..8 {
            self.swap_eight::<8>(opaque(start) as usize % 8);
        }
        for start in 0..8 {
            self.swap_eight::<1>(opaque(start) as usize % 8 * 8);
        }
    }

    /// Calls `visit` with each row in turn.
    #[inline(always)]
    pub fn for_each_row(&self, mut visit: impl FnMut(u64)) {
        for lane in 0..LANES {
            for words in &self.0 {
                visit(words[lane]);
            }
        }
    }

    /// Transposes the 8 × 8 matrices of `BITS`-bit cells in eight words that are `BITS` apart.
    #[inline(always)]
    fn swap_eight<const BITS: usize>(&mut self, start: usize) {
        let word = |i: usize| self.0[start + i * BITS];
        let (mut a, mut b, mut c, mut d) = (word(0), word(1), word(2), word(3));
        let (mut e, mut f, mut g, mut h) = (word(4), word(5), word(6), word(7));
        swap(&mut a, &mut e, 4 * BITS);
        swap(&mut b, &mut f, 4 * BITS);
        swap(&mut c, &mut g, 4 * BITS);
        swap(&mut d, &mut h, 4 * BITS);
        swap(&mut a, &mut c, 2 * BITS);
        swap(&mut b, &mut d, 2 * BITS);
        swap(&mut e, &mut g, 2 * BITS);
        swap(&mut f, &mut h, 2 * BITS);
        swap(&mut a, &mut b, BITS);
        swap(&mut c, &mut d, BITS);
        swap(&mut e, &mut f, BITS);
        swap(&mut g, &mut h, BITS);
        for (i, words) in [a, b, c, d, e, f, g, h].into_iter().enumerate() {
            self.0[start + i * BITS] = words;
        }
    }
}

/// Exchanges the odd `bits`-bit cells of `low` with the even ones of `high`.
#[inline(always)]
fn swap(low: &mut [u64; LANES], high: &mut [u64; LANES], bits: usize) {
    let even_cells = u64::MAX / ((1 << bits) + 1);
    for lane in 0..LANES {
        let moved = (low[lane] >> bits ^ high[lane]) & even_cells;
        low[lane] ^= moved << bits;
        high[lane] ^= moved;
    }
}
