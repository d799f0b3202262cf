//! The product of two long numbers whose limbs are spread over the lanes.
//!
//! The numbers are taken as polynomials in x = 2^limb, and nothing is carried. Column k of the product is
//! Σ a[i]·b[k − i], in a word that wraps round. Karatsuba's identity
//!
//! ```text
//! (a₀ + a₁X)(b₀ + b₁X) = a₀b₀ + ((a₀ + a₁)(b₀ + b₁) − a₀b₀ − a₁b₁)·X + a₁b₁X²
//! ```
//!
//! holds modulo 2^64 too, so only the final columns must fit their words. Each level of it makes the factors one
//! bit longer, and the limbs are chosen short enough for both.
//!
//! A wide multiplier's column would not fit, so its bits above the limb go to the next column. After Karatsuba's
//! subtractions such a column may be negative. So its columns are read as signed.

use crate::lanes::{LIMB, Lanes, NARROW_BITS};

/// Lengths are whole blocks of this many limbs.
pub(super) const BLOCK: usize = 16;

/// The columns of a product that are wanted. With n limbs in each factor there are 2n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    /// All of them, where both factors are the same.
    Square,
    /// The first n.
    Low,
    /// The last n, without what the others would carry into them.
    High,
}

/// Some columns of `a`·`b`. The factors are equally long.
#[derive(Clone, Copy, Debug)]
pub struct Product<'a> {
    pub part: Part,
    pub a: &'a [u64],
    pub b: &'a [u64],
    pub limb: u32,
    /// A whole product of at most this many blocks is not split. It is at least 2.
    pub most_blocks: usize,
}

/// The bits of a limb, and the limbs, for a number of that many `bits`.
pub(super) fn limbs_for(bits: u64, is_wide: bool, most_blocks: usize) -> (u32, usize) {
    let factor_bits = if is_wide { LIMB } else { NARROW_BITS };
    let with_len =
        |limb: u32| (limb, (bits.div_ceil(limb.into()) as usize).next_multiple_of(BLOCK));
    let fits = |&(limb, len): &(u32, usize)| {
        let levels = (len / BLOCK).div_ceil(most_blocks).next_power_of_two().ilog2();
        // A wide column has a limb for each product, and up to four more times as many for each level.
        let most_in_column = match is_wide {
            true => (len as u128 + (4 << (2 * levels))) << limb,
            false => (len as u128 + 1) << (2 * limb),
        };
        limb + levels <= factor_bits && most_in_column <= 1 << if is_wide { 62 } else { 64 }
    };
    (1..=factor_bits).rev().map(with_len).find(fits).expect("a short limb")
}

/// The words of scratch that a product of factors of `len` limbs takes.
pub(super) fn scratch_len(len: usize) -> usize {
    6 * len + 64 * BLOCK
}

/// Writes the columns of `product` to their places in `out`, which has room for all of them.
pub(super) fn multiply<C: Lanes>(
    cpu: C,
    product: Product<'_>,
    out: &mut [u64],
    scratch: &mut [u64],
) {
    let Product { part, a, b, most_blocks, .. } = product;
    let (len, out) = (a.len(), &mut out[..2 * a.len()]);
    let of = |part: Part, a, b| Product { part, a, b, ..product };
    // The less of a product the plain method makes, the longer it stays ahead.
    let times = match part {
        Part::Whole => 2,
        Part::Square => 3,
        Part::Low | Part::High => 8,
    };
    if len / BLOCK <= most_blocks * times / 2 {
        cpu.run(
            #[inline(always)]
            || schoolbook(cpu, product, out, scratch),
        );
    } else if let Part::Whole | Part::Square = part {
        let half = (len / BLOCK).div_ceil(2) * BLOCK;
        multiply(cpu, of(part, &a[..half], &b[..half]), out, scratch);
        multiply(cpu, of(part, &a[half..], &b[half..]), &mut out[2 * half..], scratch);
        let (middle, scratch) = scratch.split_at_mut(2 * half);
        let (sums, scratch) = scratch.split_at_mut(2 * half);
        let factors = if part == Part::Square { &[a][..] } else { &[a, b] };
        for (sum, factor) in sums.chunks_mut(half).zip(factors) {
            sum.copy_from_slice(&factor[..half]);
            combine(cpu, sum, &factor[half..], u64::wrapping_add);
        }
        let second = &sums[(factors.len() - 1) * half..][..half];
        multiply(cpu, Product { a: &sums[..half], b: second, ..product }, middle, scratch);
        out.chunks(2 * half).for_each(|outer| combine(cpu, middle, outer, u64::wrapping_sub));
        combine(cpu, &mut out[half..], middle, u64::wrapping_add);
    } else {
        // Mulders's method: the whole product of most of each factor, and two small parts beside it.
        let short = len / BLOCK / 3 * BLOCK;
        let long = len - short;
        match part {
            Part::Low => multiply(cpu, of(Part::Whole, &a[..long], &b[..long]), out, scratch),
            _ => multiply(
                cpu,
                of(Part::Whole, &a[short..], &b[short..]),
                &mut out[2 * short..],
                scratch,
            ),
        }
        let (beside, scratch) = scratch.split_at_mut(2 * short);
        let skipped = if part == Part::Low { 0 } else { short };
        for (a, b) in [(a, b), (b, a)] {
            multiply(cpu, of(part, &a[..short], &b[long..]), beside, scratch);
            combine(
                cpu,
                &mut out[long + skipped..],
                &beside[skipped..][..short],
                u64::wrapping_add,
            );
        }
    }
}

/// Replaces each of the `words` with the `result` of it and its fellow among the `others`.
fn combine(cpu: impl Lanes, words: &mut [u64], others: &[u64], result: impl Fn(u64, u64) -> u64) {
    cpu.run(
        #[inline(always)]
        || words.iter_mut().zip(others).for_each(|(word, &other)| *word = result(*word, other)),
    );
}

/// The sums of one block of columns, as its low parts and its high parts. A wide block is two vectors, which would
/// leave the multiplier waiting, and so has two sums for each column.
type Sums<C> = [[<C as Lanes>::Vector; 4]; 2];

/// The plain method, a block of columns at a time.
///
/// Column k of a square is 2·Σ a[i]·a[k − i] over the i below some m ≤ k/2, plus the column of the square of the
/// limbs from m on. So the sums are doubled on reaching m, and the limbs below m are cleared in the other factor.
#[inline(always)]
fn schoolbook<C: Lanes>(cpu: C, product: Product<'_>, out: &mut [u64], scratch: &mut [u64]) {
    let Product { part, a, b, limb, .. } = product;
    let (a, zero) = (a.as_chunks::<BLOCK>().0, cpu.splat(0));
    let (padded, highs) = scratch.split_at_mut(b.len() + 2 * BLOCK);
    padded[..BLOCK].fill(0);
    padded[BLOCK..][..b.len()].copy_from_slice(b);
    padded[BLOCK + b.len()..].fill(0);
    let blocks = match part {
        Part::Low => 0..a.len(),
        Part::High => a.len()..2 * a.len(),
        Part::Whole | Part::Square => 0..2 * a.len(),
    };
    for block in blocks.clone() {
        let (cleared, mut sums) =
            (if part == Part::Square { block / 2 } else { 0 }, [[zero; 4]; 2]);
        padded[cleared * BLOCK..][..BLOCK].fill(0);
        for row in block.saturating_sub(a.len())..a.len().min(block + 1 - cleared) {
            if part == Part::Square && row == cleared {
                for sum in sums.as_flattened_mut() {
                    *sum = cpu.add(*sum, *sum);
                }
            }
            let window = padded[(block - row) * BLOCK..].first_chunk().expect("it is padded");
            match block - row {
                first if first == cleared => {
                    add_tile::<C, false, true>(cpu, &mut sums, &a[row], window)
                }
                last if last == a.len() => {
                    add_tile::<C, true, false>(cpu, &mut sums, &a[row], window)
                }
                _ => add_tile::<C, true, true>(cpu, &mut sums, &a[row], window),
            }
        }
        for i in 0..BLOCK / C::WIDTH {
            let (place, [mut low, mut high]) =
                (block * BLOCK + i * C::WIDTH, [sums[0][i], sums[1][i]]);
            if C::IS_WIDE {
                [low, high] = [cpu.add(low, sums[0][i + 2]), cpu.add(high, sums[1][i + 2])];
                let raised = cpu.shift_up(high, cpu.splat((LIMB - limb).into()));
                cpu.store(
                    &mut highs[place..],
                    cpu.add(raised, cpu.shift_down(low, cpu.splat(limb.into()))),
                );
                low = cpu.and(low, cpu.splat((1 << limb) - 1));
            }
            cpu.store(&mut out[place..], low);
        }
    }
    if C::IS_WIDE {
        let (start, end) = (blocks.start * BLOCK, blocks.end * BLOCK);
        for (column, &high) in out[start + 1..end].iter_mut().zip(&highs[start..]) {
            *column = column.wrapping_add(high);
        }
    }
}

/// Adds a[i]·window[BLOCK + k − i] to column k. Only the halves of the window that are named hold more than zeros.
///
/// Limbs of `a` that are a vector apart meet the same vectors of the window, so each load serves several products.
#[inline(always)]
fn add_tile<C: Lanes, const LOWER: bool, const UPPER: bool>(
    cpu: C,
    sums: &mut Sums<C>,
    a: &[u64; BLOCK],
    window: &[u64; 2 * BLOCK],
) {
    let vectors = BLOCK / C::WIDTH;
    for lane in 0..C::WIDTH {
        for row in 0..vectors {
            let limb = cpu.splat_factor(a[row * C::WIDTH + lane]);
            for column in 0..vectors {
                if (LOWER || column >= row) && (UPPER || column <= row) {
                    let other =
                        cpu.load(&window[BLOCK + column * C::WIDTH - row * C::WIDTH - lane..]);
                    let sum = (row * vectors + column) % 4;
                    sums[0][sum] = cpu.add_low(sums[0][sum], limb, other);
                    sums[1][sum] = cpu.add_high(sums[1][sum], limb, other);
                }
            }
        }
    }
}
