//! The long loops of the tests, in eight lanes of 52-bit limbs.
//!
//! Eight numbers take a lane each for their powers of 2. One number takes three lanes, so that its
//! power of 2 and its two Lucas terms share one product:
//!
//! ```text
//! lane 0:  power · power, doubled at a set bit
//! lane 1:  root · root − 2, where the root is the even term, or the odd one where the bit changes
//! lane 2:  even · odd − P
//! ```

use super::GoOn;
use super::montgomery::number_of;
use crate::inverse;
use crate::lanes::limbs::{SPARE_BITS, add_product, carry, double_where, reduce, write_square};
use crate::lanes::{LIMB, LIMB_MASK, Lanes, WIDTH};
use num_bigint::BigUint;
use std::array::from_fn;
use support::Cancelled;

/// The most bits of a modulus. With more limbs, the carries that wait in one could overflow.
pub const MOST_BITS: u64 = 500 * LIMB as u64;

/// One limb of each lane.
type Row = [u64; WIDTH];

/// 2^exponent modulo each of the `moduli`, which are odd.
pub fn powers_of_two(
    cpu: impl Lanes,
    moduli: [&BigUint; WIDTH],
    exponents: &[BigUint],
    go_on: GoOn<'_>,
) -> Result<[BigUint; WIDTH], Cancelled> {
    Job::new(moduli, [1; WIDTH], exponents).run::<false>(cpu, go_on)
}

/// 2^`exponent` modulo `n`, and the two numbers whose residues `ladders::lucas_terms` gives.
pub fn power_and_terms(
    cpu: impl Lanes,
    n: &BigUint,
    p: u64,
    [exponent, changes]: [BigUint; 2],
    go_on: GoOn<'_>,
) -> Result<[BigUint; 3], Cancelled> {
    let job = Job::new([n; WIDTH], [1, 2, p, 0, 0, 0, 0, 0], &[exponent, changes]);
    let [power, even, odd, ..] = job.run::<true>(cpu, go_on)?;
    Ok([power, even, odd])
}

struct Job<'a> {
    moduli: [&'a BigUint; WIDTH],
    /// How many limbs each number has.
    len: usize,
    /// The residues that the lanes start with.
    starts: [BigUint; WIDTH],
    /// For each step, one bit of each exponent.
    masks: Vec<u8>,
}

impl<'a> Job<'a> {
    fn new(moduli: [&'a BigUint; WIDTH], starts: [u64; WIDTH], exponents: &[BigUint]) -> Self {
        let bits = moduli.iter().map(|n| n.bits()).fold(0, u64::max) + u64::from(SPARE_BITS);
        let len = bits.div_ceil(LIMB.into()) as usize;
        let residue =
            |lane: usize| (BigUint::from(starts[lane]) << (LIMB as usize * len)) % moduli[lane];
        let mut masks = vec![0; exponents.iter().map(BigUint::bits).fold(0, u64::max) as usize];
        for (lane, exponent) in exponents.iter().enumerate() {
            for (masks, word) in masks.chunks_mut(64).zip(exponent.iter_u64_digits()) {
                (0..).zip(masks).for_each(|(bit, mask)| *mask |= ((word >> bit) as u8 & 1) << lane);
            }
        }
        masks.reverse();
        Self { moduli, len, starts: from_fn(residue), masks }
    }

    /// The number in each lane after all the steps.
    fn run<const IS_LUCAS: bool>(
        &self,
        cpu: impl Lanes,
        go_on: GoOn<'_>,
    ) -> Result<[BigUint; WIDTH], Cancelled> {
        // The Lucas terms start as 2 and P, which are also what each step takes from them.
        let addend = |lane: usize| match lane {
            1 | 2 if IS_LUCAS => self.moduli[lane] - &self.starts[lane],
            _ => BigUint::ZERO,
        };
        let addends: [BigUint; WIDTH] = from_fn(addend);
        let mut rows: Vec<Row> = [self.moduli, self.starts.each_ref(), addends.each_ref()]
            .into_iter()
            .flat_map(|numbers| limbs_of(numbers, self.len))
            .collect();
        let steps = match self.len {
            3 => take_steps::<_, IS_LUCAS, 3>,
            4 => take_steps::<_, IS_LUCAS, 4>,
            5 => take_steps::<_, IS_LUCAS, 5>,
            6 => take_steps::<_, IS_LUCAS, 6>,
            _ => take_steps::<_, IS_LUCAS, 0>,
        };
        steps(cpu, &mut rows, &self.masks, go_on)?;
        Ok(from_fn(|lane| number_in(&rows[..self.len], lane) % self.moduli[lane]))
    }
}

/// Takes a step for each of the `masks`. The `rows` hold the moduli, the residues and the addends of a
/// Lucas step, and the results replace the moduli. Each has `L` limbs, or any number if that is 0.
fn take_steps<C: Lanes, const IS_LUCAS: bool, const L: usize>(
    cpu: C,
    rows: &mut [Row],
    masks: &[u8],
    go_on: GoOn<'_>,
) -> Result<(), Cancelled> {
    /// The numbers that are held: those three, a sum of double length, and two factors.
    const HELD: usize = 7;
    cpu.run(
        #[inline(always)]
        || {
            let (len, zero) = (if L > 0 { L } else { rows.len() / 3 }, cpu.splat(0));
            let minus_inverse = cpu.vector(rows[0].map(|low| inverse(low).wrapping_neg()));
            // Short numbers stay in registers.
            let mut short = [[zero; L]; HELD];
            let mut long = vec![zero; if L > 0 { 0 } else { HELD * len }];
            let held = if L > 0 { short.as_flattened_mut() } else { &mut long[..] };
            for place in 0..3 * len {
                held[place] = cpu.vector(rows[place]);
            }
            let (n, held) = held.split_at_mut(len);
            let (x, held) = held.split_at_mut(len);
            let (addend, held) = held.split_at_mut(len);
            let (sum, held) = held.split_at_mut(2 * len);
            let (left, right) = held[..2 * len].split_at_mut(len);
            for some in masks.chunks(256) {
                go_on()?;
                for &mask in some {
                    sum.fill(zero);
                    if IS_LUCAS {
                        let is_changed = (mask >> 1 & 1).wrapping_neg();
                        let [lefts, rights] = [[1, 1], [1, 2]];
                        let of_left = lane_choice(cpu, is_changed, lefts);
                        let of_right = lane_choice(cpu, is_changed, rights);
                        for i in 0..len {
                            left[i] = cpu.permute(x[i], of_left);
                            right[i] = cpu.permute(x[i], of_right);
                            sum[len + i] = addend[i];
                        }
                        add_product(cpu, sum, left, right);
                    } else {
                        write_square(cpu, sum, x);
                    }
                    reduce(cpu, sum, n, minus_inverse);
                    x.copy_from_slice(&sum[len..]);
                    double_where(cpu, if IS_LUCAS { mask & 1 } else { mask }, x);
                    carry(cpu, x);
                }
            }
            // One more reduction takes the scale off.
            sum.fill(zero);
            sum[..len].copy_from_slice(x);
            reduce(cpu, sum, n, minus_inverse);
            carry(cpu, &mut sum[len..]);
            for i in 0..len {
                rows[i] = cpu.words(sum[len + i]);
            }
            Ok(())
        },
    )
}

/// The lanes that one side of a Lucas step takes its factors from. Lanes 1 and 2 take `usual`, but
/// lane 1 takes the odd term if the mask `is_changed` is set.
#[inline(always)]
fn lane_choice<C: Lanes>(cpu: C, is_changed: u8, usual: [u64; 2]) -> C::Vector {
    let usual = cpu.vector([0, usual[0], usual[1], 3, 3, 3, 3, 3]);
    cpu.select(is_changed & 0b10, cpu.splat(2), usual)
}

/// The `len` limbs of eight `numbers`, the lowest first.
fn limbs_of(numbers: [&BigUint; WIDTH], len: usize) -> Vec<Row> {
    let mut rows = vec![[0; WIDTH]; len];
    for (lane, number) in numbers.into_iter().enumerate() {
        let (mut words, mut waiting, mut bits) = (number.iter_u64_digits(), 0u128, 0);
        for row in &mut rows {
            if bits < LIMB {
                waiting |= u128::from(words.next().unwrap_or(0)) << bits;
                bits += 64;
            }
            (row[lane], waiting, bits) = (waiting as u64 & LIMB_MASK, waiting >> LIMB, bits - LIMB);
        }
    }
    rows
}

/// The number whose limbs are in one `lane` of the `rows`.
fn number_in(rows: &[Row], lane: usize) -> BigUint {
    let mut words = vec![0; rows.len() + 1];
    for (place, row) in (0..).step_by(LIMB as usize).zip(rows) {
        let moved = u128::from(row[lane]) << (place % 64);
        words[place / 64] |= moved as u64;
        words[place / 64 + 1] |= (moved >> 64) as u64;
    }
    number_of(&words)
}
