//! Transposing 64 × 64 matrices of bits, four side by side.

use support::hints::opaque;

/// The matrices that are transposed at once.
pub(super) const LANES: usize = 4;

/// Word w of each matrix.
pub(super) type Matrices = [[u64; LANES]; 64];

/// Exchanges bit b of word w with bit w of word b, in each matrix.
#[inline(always)]
pub(super) fn transpose(matrices: &mut Matrices) {
    // First as 8 × 8 bytes, and then within each byte; either pass keeps eight words in registers.
    // The counters are opaque, or the compiler vectorises across them, with gathers.
    for start in 0..8 {
        swap_eight::<8>(matrices, opaque(start) as usize % 8);
    }
    for start in 0..8 {
        swap_eight::<1>(matrices, opaque(start) as usize % 8 * 8);
    }
}

/// Transposes the 8 × 8 matrices of `BITS`-bit cells in eight words that are `BITS` apart.
#[inline(always)]
fn swap_eight<const BITS: usize>(matrices: &mut Matrices, start: usize) {
    let word = |i: usize| matrices[start + i * BITS];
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
        matrices[start + i * BITS] = words;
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
