//! The long loops of the tests, with a number in each lane.
//!
//! Several numbers take a lane each for their powers of 2. One number can take three lanes, so that its
//! power of 2 and its two Lucas terms share one product:
//!
//! ```text
//! lane 0:  power · power, doubled at a set bit
//! lane 1:  root · root − 2, where the root is the even term, or the odd one where the bit changes
//! lane 2:  even · odd − P
//! ```

use super::GoOn;
use super::spread::{number_of_limbs, write_limbs};
use crate::inverse;
use crate::lanes::rows::{Rows, SPARE_BITS};
use crate::lanes::{LIMB, Lanes, WIDTH};
use num_bigint::BigUint;
use support::Cancelled;

/// The most bits of a modulus. With more wide limbs, the carries that wait in one could overflow.
pub const MOST_BITS_IN_LANES: u64 = 500 * LIMB as u64;

/// The lanes that the two sides of a Lucas step take their factors from: if the bit has not changed, and if it has.
const FACTORS: [[[u64; WIDTH]; 2]; 2] = [
    [[0, 1, 1, 3, 3, 3, 3, 3], [0, 1, 2, 3, 3, 3, 3, 3]],
    [[0, 2, 1, 3, 3, 3, 3, 3], [0, 2, 2, 3, 3, 3, 3, 3]],
];

/// The bits of a limb, and the limbs, for a modulus of that many `bits`.
pub(super) fn limbs_for<C: Lanes>(bits: u64) -> (u32, usize) {
    let with_len =
        |limb: u32| (limb, (bits + u64::from(SPARE_BITS)).div_ceil(limb.into()) as usize);
    // A column has two products for each limb, and a carry, and may then be doubled.
    let fits = |&(limb, len): &(u32, usize)| (4 * len + 2) as u128 <= 1 << (64 - 2 * limb);
    match with_len(LIMB) {
        // These lengths have no code of their own.
        (_, len @ (7 | 9)) if C::IS_WIDE => (LIMB, len + 1),
        wide if C::IS_WIDE => wide,
        _ => (1..=30).rev().map(with_len).find(fits).expect("a short limb"),
    }
}

/// The number in each lane that has one of the `moduli`, after a step for each bit of the `exponents`. Each
/// lane begins at its number among the `starts`.
pub(super) fn climb<C: Lanes, const IS_LUCAS: bool>(
    cpu: C,
    moduli: &[&BigUint],
    starts: &[u64],
    exponents: &[BigUint],
    go_on: GoOn<'_>,
) -> Result<Vec<BigUint>, Cancelled> {
    let bits = moduli.iter().map(|n| n.bits()).fold(0, u64::max);
    assert!(bits <= MOST_BITS_IN_LANES);
    let (limb, len) = limbs_for::<C>(bits);
    let (mut rows, mut limbs) = (vec![[0; WIDTH]; 3 * len], vec![0; len]);
    for (lane, (&n, &start)) in moduli.iter().zip(starts).enumerate() {
        let start = (BigUint::from(start) << (limb as usize * len)) % n;
        // The Lucas terms start as 2 and P, which are also what each step takes from them.
        let addend = if IS_LUCAS && lane > 0 { n - &start } else { BigUint::ZERO };
        for (number, rows) in [n, &start, &addend].into_iter().zip(rows.chunks_mut(len)) {
            write_limbs(&mut limbs, limb, number.iter_u64_digits());
            rows.iter_mut().zip(&limbs).for_each(|(row, &limb)| row[lane] = limb);
        }
    }
    let steps = exponents.iter().map(BigUint::bits).fold(0, u64::max);
    let mut words = vec![[0; WIDTH]; steps.div_ceil(64) as usize];
    for (lane, exponent) in exponents.iter().enumerate() {
        words.iter_mut().zip(exponent.iter_u64_digits()).for_each(|(row, word)| row[lane] = word);
    }
    let take_steps = match len {
        3 if C::IS_WIDE => take_steps::<C, IS_LUCAS, 3, 1>,
        4 if C::IS_WIDE => take_steps::<C, IS_LUCAS, 4, 1>,
        5 if C::IS_WIDE => take_steps::<C, IS_LUCAS, 5, 1>,
        6 if C::IS_WIDE => take_steps::<C, IS_LUCAS, 6, 1>,
        8 if C::IS_WIDE => take_steps::<C, IS_LUCAS, 8, 1>,
        10 if C::IS_WIDE => take_steps::<C, IS_LUCAS, 10, 5>,
        _ => take_steps::<C, IS_LUCAS, 0, 4>,
    };
    take_steps(cpu, limb, &mut rows, (&words, steps), go_on)?;
    let result = |(lane, &n): (usize, &&BigUint)| {
        number_of_limbs(rows[..len].iter().map(|row| row[lane]), limb) % n
    };
    Ok(moduli.iter().enumerate().map(result).collect())
}

/// Takes so many `steps` down the `words` of the exponents. The `rows` hold the moduli, the residues and the
/// addends of a Lucas step, and the results replace the moduli. Each has `L` limbs, or any number if that is 0.
fn take_steps<C: Lanes, const IS_LUCAS: bool, const L: usize, const ROWS: usize>(
    cpu: C,
    limb: u32,
    rows: &mut [[u64; WIDTH]],
    (words, steps): (&[[u64; WIDTH]], u64),
    go_on: GoOn<'_>,
) -> Result<(), Cancelled> {
    /// The numbers that are held: those three, a sum of double length, and two factors.
    const HELD: usize = 7;
    cpu.run(
        #[inline(always)]
        || {
            let arithmetic = Rows::<C, ROWS> { cpu, narrow_limb: limb };
            let (len, zero) = (if L > 0 { L } else { rows.len() / 3 }, cpu.splat(0));
            let minus_inverse = cpu.load(&rows[0].map(|low| inverse(low).wrapping_neg()));
            // Short numbers stay in registers.
            let mut short = [[zero; L]; HELD];
            let mut long = vec![zero; if L > 0 { 0 } else { HELD * len }];
            let held = if L > 0 { short.as_flattened_mut() } else { &mut long[..] };
            for place in 0..3 * len {
                held[place] = cpu.load(&rows[place]);
            }
            let (n, held) = held.split_at_mut(len);
            let (x, held) = held.split_at_mut(len);
            let (addend, held) = held.split_at_mut(len);
            let (sum, held) = held.split_at_mut(2 * len);
            let (left, right) = held[..2 * len].split_at_mut(len);
            let doubled = cpu.load(&if IS_LUCAS { [1, 0, 0, 0, 0, 0, 0, 0] } else { [1; WIDTH] });
            for (place, word) in words.iter().enumerate().rev() {
                if place % 4 == 0 {
                    go_on()?;
                }
                for bit in (0..(steps - 64 * place as u64).min(64)).rev() {
                    sum.fill(zero);
                    if IS_LUCAS {
                        let [of_left, of_right] = &FACTORS[(word[1] >> bit & 1) as usize];
                        for i in 0..len {
                            left[i] = cpu.permute(x[i], cpu.load(of_left));
                            right[i] = cpu.permute(x[i], cpu.load(of_right));
                            sum[len + i] = addend[i];
                        }
                        arithmetic.add_product(sum, left, right);
                    } else {
                        arithmetic.write_square(sum, x);
                    }
                    arithmetic.reduce(sum, n, minus_inverse);
                    let shifts = cpu.and(cpu.shift_down(cpu.load(word), cpu.splat(bit)), doubled);
                    for i in 0..len {
                        x[i] = cpu.shift_up(sum[len + i], shifts);
                    }
                    arithmetic.carry(x);
                }
            }
            // One more reduction takes the scale off.
            sum.fill(zero);
            sum[..len].copy_from_slice(x);
            arithmetic.reduce(sum, n, minus_inverse);
            arithmetic.carry(&mut sum[len..]);
            for i in 0..len {
                cpu.store(&mut rows[i], sum[len + i]);
            }
            Ok(())
        },
    )
}
