//! Montgomery arithmetic on a number in each lane, of any number of limbs, the lowest first.
//!
//! A product is the sum of its *rows*, each of which is one limb of a factor times all of the other. A word
//! may hold carries above its limb, but a factor must be *carried* first.
//!
//! Residues are scaled by R, which is 2 to the bits of all the limbs, and must be at least 16n. If a·b is below
//! 16n², the product then comes out below 2n, so none is ever corrected by a subtraction.

use super::{LIMB, Lanes};
use core::cell::Cell;

/// The bits of a modulus are at least this many fewer than those of its limbs.
pub const SPARE_BITS: u32 = 4;

/// Arithmetic that takes `ROWS` rows in one pass. One suits numbers that stay in registers, and four save most
/// loads and stores of longer ones.
#[derive(Clone, Copy, Debug)]
pub struct Rows<C, const ROWS: usize> {
    pub cpu: C,
    /// The bits of a limb, if the multiplier is narrow.
    pub narrow_limb: u32,
}

impl<C: Lanes, const ROWS: usize> Rows<C, ROWS> {
    #[inline(always)]
    fn limb(self) -> u32 {
        if C::IS_WIDE { LIMB } else { self.narrow_limb }
    }

    #[inline(always)]
    fn mask(self) -> C::Vector {
        self.cpu.splat((1 << self.limb()) - 1)
    }

    /// The bits of each word above its limb.
    #[inline(always)]
    pub fn carry_of(self, words: C::Vector) -> C::Vector {
        self.cpu.shift_down(words, self.cpu.splat(self.limb().into()))
    }

    /// Adds `a`·`b` to `sum`, which is as long as both together. The `N` columns that a limb of `b` reaches wait
    /// in registers, and move down one place for each limb.
    #[inline(always)]
    pub fn add_rows<const N: usize>(
        self,
        sum: &mut [C::Vector],
        a: [C::Vector; N],
        b: &[C::Vector],
    ) {
        let (cpu, sum, mut waiting) = (self.cpu, &mut sum[..b.len() + N], a);
        waiting.copy_from_slice(&sum[..N]);
        let columns = Cell::from_mut(sum).as_slice_of_cells();
        for ((&limb, done), next) in b.iter().zip(columns).zip(&columns[N..]) {
            done.set(cpu.add_low(waiting[0], a[0], limb));
            for i in 1..N {
                waiting[i - 1] = cpu.add_low(cpu.add_high(waiting[i], a[i - 1], limb), a[i], limb);
            }
            waiting[N - 1] = cpu.add_high(next.get(), a[N - 1], limb);
        }
        sum[b.len()..].copy_from_slice(&waiting);
    }

    /// Adds `a`·`b` to `sum`, which is as long as both together.
    #[inline(always)]
    pub fn add_product(self, sum: &mut [C::Vector], a: &[C::Vector], b: &[C::Vector]) {
        let (passes, rest) = a.as_chunks::<ROWS>();
        for (i, &limbs) in passes.iter().enumerate() {
            self.add_rows(&mut sum[ROWS * i..], limbs, b);
        }
        for (i, &limb) in rest.iter().enumerate() {
            self.add_rows(&mut sum[a.len() - rest.len() + i..], [limb], b);
        }
    }

    /// Writes `a`² over the zeros of `sum`. Each product of two different limbs is made once.
    #[inline(always)]
    pub fn write_square(self, sum: &mut [C::Vector], a: &[C::Vector]) {
        let (cpu, (passes, rest)) = (self.cpu, a.as_chunks::<ROWS>());
        for (pass, limbs) in passes.iter().enumerate() {
            let sum = &mut sum[2 * ROWS * pass..];
            self.add_triangle(&mut sum[..2 * ROWS], limbs);
            self.add_rows(&mut sum[ROWS..], *limbs, &a[ROWS * (pass + 1)..]);
        }
        self.add_triangle(&mut sum[2 * ROWS * passes.len()..], rest);
        for ([low, high], &limb) in sum.as_chunks_mut().0.iter_mut().zip(a) {
            *low = cpu.add_low(cpu.add(*low, *low), limb, limb);
            *high = cpu.add_high(cpu.add(*high, *high), limb, limb);
        }
    }

    /// Adds each product of two different limbs of `a` once.
    #[inline(always)]
    fn add_triangle(self, sum: &mut [C::Vector], a: &[C::Vector]) {
        for i in 1..a.len() {
            self.add_rows(&mut sum[2 * i - 1..], [a[i - 1]], &a[i..]);
        }
    }

    /// Adds the multiple of `n` that clears the lower half of `sum`. The upper half is then the residue.
    #[inline(always)]
    pub fn reduce(self, sum: &mut [C::Vector], n: &[C::Vector], minus_inverse: C::Vector) {
        for pass in 0..n.len() / ROWS {
            self.clear::<ROWS>(&mut sum[ROWS * pass..], n, minus_inverse);
        }
        for i in n.len() - n.len() % ROWS..n.len() {
            self.clear::<1>(&mut sum[i..], n, minus_inverse);
        }
    }

    /// Adds the multiple of `n` that clears the lowest `N` limbs of `sum`, and moves their carry to the next.
    #[inline(always)]
    fn clear<const N: usize>(
        self,
        sum: &mut [C::Vector],
        n: &[C::Vector],
        minus_inverse: C::Vector,
    ) {
        let (cpu, (low, high), mut times) = (self.cpu, n.split_at(N), [minus_inverse; N]);
        let mut columns = [times; 2];
        let columns = columns.as_flattened_mut();
        columns.copy_from_slice(&sum[..2 * N]);
        for i in 0..N {
            times[i] = cpu.add_low(cpu.splat(0), columns[i], minus_inverse);
            let carry = if C::IS_WIDE {
                // The cleared limb is rounded up to a multiple of 2^52, so its carry needs no low product.
                cpu.add_high(self.carry_of(cpu.add(columns[i], self.mask())), times[i], low[0])
            } else {
                times[i] = cpu.and(times[i], self.mask());
                self.carry_of(cpu.add_low(columns[i], times[i], low[0]))
            };
            self.add_rows(&mut columns[i + 1..], [times[i]], &low[1..]);
            columns[i + 1] = cpu.add(columns[i + 1], carry);
        }
        sum[N..2 * N].copy_from_slice(&columns[N..]);
        self.add_rows(&mut sum[N..], times, high);
    }

    /// The limb of a `word` that takes in the `carry`, which is then replaced by its own.
    #[inline(always)]
    pub fn carried(self, word: C::Vector, carry: &mut C::Vector) -> C::Vector {
        let word = self.cpu.add(word, *carry);
        *carry = self.carry_of(word);
        self.cpu.and(word, self.mask())
    }

    /// Moves each limb's carry to the next.
    #[inline(always)]
    pub fn carry(self, limbs: &mut [C::Vector]) {
        for i in 1..limbs.len() {
            limbs[i] = self.cpu.add(limbs[i], self.carry_of(limbs[i - 1]));
            limbs[i - 1] = self.cpu.and(limbs[i - 1], self.mask());
        }
    }
}
