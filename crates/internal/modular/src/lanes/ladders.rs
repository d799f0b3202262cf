//! The strong test to base 2 and the extra strong Lucas test, on whole vectors of `u64` or `u128`. Each
//! answers with a bit for each number.
//!
//! Lanes differ in the power of 2 in n ∓ 1. So all of them run down the whole of n ∓ 1, and each
//! looks at its values from the bit at which its own odd part ends.

use super::limbs::{self, Limbs, Moduli};
use super::rows::SPARE_BITS;
use super::{EightLanes, WIDTH, bits, joined};
use crate::{Modulus, Word, lucas};
use core::array::from_fn;

/// As [`fermat::passes`](crate::fermat::passes), for `N` numbers in `VECTORS` that run in step, so that their
/// multiplications overlap. In narrow lanes they must have at most [`MOST_NARROW_BITS`].
pub fn fermat<C: EightLanes, W: Word, const N: usize, const VECTORS: usize>(
    cpu: C,
    numbers: [W; N],
) -> u32 {
    let raise = match limbs_for::<C, W>(&numbers) {
        2 if C::IS_WIDE => raise::<C, W, 2, VECTORS>,
        4 if !C::IS_WIDE => raise::<C, W, 4, VECTORS>,
        _ => raise::<C, W, 3, VECTORS>,
    };
    joined(&raise(cpu, by_vector(numbers)))
}

/// Likewise as [`lucas::passes`], for numbers above their parameter.
pub fn lucas<C: EightLanes, W: Word, const N: usize, const VECTORS: usize>(
    cpu: C,
    numbers: [W; N],
) -> u32 {
    let parameters = numbers.map(lucas::parameter);
    let ps = by_vector(parameters.map(|p| p.unwrap_or(3).into()));
    let climb = match limbs_for::<C, W>(&numbers) {
        2 if C::IS_WIDE => climb::<C, W, 2, VECTORS>,
        4 if !C::IS_WIDE => climb::<C, W, 4, VECTORS>,
        _ => climb::<C, W, 3, VECTORS>,
    };
    joined(&climb(cpu, by_vector(numbers), ps)) & bits(parameters.map(|p| p.is_some()))
}

/// The bits that four narrow limbs serve. With a fifth, the scalar multiplier is the faster.
pub const MOST_NARROW_BITS: u32 = 112;

#[inline(always)]
fn by_vector<W: Copy, const N: usize, const VECTORS: usize>(
    words: [W; N],
) -> [[W; WIDTH]; VECTORS] {
    const { assert!(N == VECTORS * WIDTH) };
    from_fn(|v| words.as_chunks().0[v])
}

/// How many limbs the largest of the `numbers` takes, and at least 2.
#[inline(always)]
fn limbs_for<C: EightLanes, W: Word>(numbers: &[W]) -> u32 {
    let bits =
        if W::BITS == 64 { 64 } else { numbers.iter().fold(W::ONE, |all, &n| all | n).ilog2() + 1 };
    assert!(C::IS_WIDE || bits <= MOST_NARROW_BITS);
    (bits + SPARE_BITS).div_ceil(C::LIMB).max(2)
}

/// The residue that stands for 1 modulo `n`, which is R mod n.
#[inline(always)]
fn one<C: EightLanes, W: Word, const L: usize>(n: W) -> W {
    match C::LIMB * L as u32 {
        bits @ ..128 => W::truncated((1 << bits) % n.into()),
        bits => {
            let modulus = Modulus::new(n);
            modulus.mul(modulus.scale(), W::ONE << (bits - 128))
        }
    }
}

/// `times`·`residue` mod `n`, by doubling and adding.
#[inline(always)]
fn multiple<W: Word>(times: W, residue: W, n: W) -> W {
    if W::BITS == 64 {
        return W::truncated(times.into() * residue.into() % n.into());
    }
    let add = |a: W, b: W| if a >= n - b { a - (n - b) } else { a + b };
    let step = |sum: W, bit: u32| {
        add(add(sum, sum), if (times >> bit).low() % 2 == 1 { residue } else { W::ZERO })
    };
    (0..times.ilog2()).rev().fold(residue, step)
}

/// One vector's even exponents, which are the numbers ∓ 1.
#[derive(Clone, Copy, Default)]
struct Exponents {
    /// The bits that steer the ladder, as the low words and the high ones.
    choices: [[u64; WIDTH]; 2],
    /// Likewise, each exponent's lowest bit, at which its odd part ends.
    ends: [[u64; WIDTH]; 2],
}

impl Exponents {
    #[inline(always)]
    fn of<W: Word>(exponents: [W; WIDTH], choices: impl Fn(W) -> W) -> Self {
        let words = |values: [W; WIDTH]| {
            [values.map(W::low), values.map(|value| (value.into() >> 64) as u64)]
        };
        Self { choices: words(exponents.map(choices)), ends: words(exponents.map(lowest_bit)) }
    }
}

#[inline(always)]
fn lowest_bit<W: Word>(exponent: W) -> W {
    exponent ^ exponent & (exponent - W::ONE)
}

/// The highest bit of any of the `exponents`, and the highest at which an odd part ends.
fn extent<W: Word>(exponents: impl Iterator<Item = W>) -> (u32, u32) {
    let (all, ends) =
        exponents.fold((W::ONE, W::ONE), |(all, ends), e| (all | e, ends | lowest_bit(e)));
    (all.ilog2(), ends.ilog2())
}

/// The lanes in which those `words` have that `bit`.
#[inline(always)]
fn with_bit<W: Word>(cpu: impl EightLanes, words: &[[u64; WIDTH]; 2], bit: u32) -> u8 {
    cpu.has_bit(cpu.vector(words[usize::from(W::BITS > 64 && bit >= 64)]), bit % 64)
}

/// The limbs of `value(lane)` in each lane.
#[inline(always)]
fn spread<C: EightLanes, W: Word, const L: usize>(
    cpu: C,
    value: impl Fn(usize) -> W,
) -> Limbs<C, L> {
    Moduli::spread(cpu, from_fn(value))
}

fn raise<C: EightLanes, W: Word, const L: usize, const VECTORS: usize>(
    cpu: C,
    numbers: [[W; WIDTH]; VECTORS],
) -> [u8; VECTORS] {
    let (top, tail) = extent(numbers.as_flattened().iter().map(|&n| n - W::ONE));
    cpu.run(
        #[inline(always)]
        || {
            let mut exponents = [Exponents::default(); VECTORS];
            let (zero, plus_one) = ([cpu.splat(0); L], spread(cpu, |_| W::ONE));
            let mut moduli = [Moduli::<C, W, L>::new(cpu, numbers[0]); VECTORS];
            let [mut powers, mut minus_ones] = [[zero; VECTORS]; 2];
            let [mut passed, mut reached] = [[0; VECTORS]; 2];
            for (v, n) in numbers.iter().enumerate() {
                moduli[v] = Moduli::new(cpu, *n);
                exponents[v] = Exponents::of(n.map(|n| n - W::ONE), |e| e);
                powers[v] = spread(cpu, |lane| one::<C, W, L>(n[lane]));
                minus_ones[v] = spread(cpu, |lane| n[lane] - W::ONE);
            }
            for bit in (1..top + 1).rev() {
                for v in 0..VECTORS {
                    let mut square = moduli[v].square_add(powers[v], zero);
                    limbs::double_where(
                        cpu,
                        with_bit::<W>(cpu, &exponents[v].choices, bit),
                        &mut square,
                    );
                    powers[v] = moduli[v].carried(square);
                }
                if bit > tail {
                    continue;
                }
                for v in 0..VECTORS {
                    let (power, here) = (
                        moduli[v].unscaled(powers[v]),
                        with_bit::<W>(cpu, &exponents[v].ends, bit),
                    );
                    reached[v] |= here;
                    passed[v] |= here & limbs::equal(cpu, power, plus_one)
                        | reached[v] & limbs::equal(cpu, power, minus_ones[v]);
                }
            }
            passed
        },
    )
}

/// The ladder is that of `lucas::Ladder`.
fn climb<C: EightLanes, W: Word, const L: usize, const VECTORS: usize>(
    cpu: C,
    numbers: [[W; WIDTH]; VECTORS],
    ps: [[W; WIDTH]; VECTORS],
) -> [u8; VECTORS] {
    let (top, tail) = extent(numbers.as_flattened().iter().map(|&n| n + W::ONE));
    cpu.run(
        #[inline(always)]
        || {
            let mut exponents = [Exponents::default(); VECTORS];
            let zero = [cpu.splat(0); L];
            let mut moduli = [Moduli::<C, W, L>::new(cpu, numbers[0]); VECTORS];
            // Each pair is for 2 and for P: as the terms so far, as the residues that a step adds, as
            // plain numbers, and as the negatives of those.
            let [mut terms, mut addends, mut plus, mut minus] = [[[zero; 2]; VECTORS]; 4];
            for (v, n) in numbers.iter().enumerate() {
                moduli[v] = Moduli::new(cpu, *n);
                exponents[v] = Exponents::of(n.map(|n| n + W::ONE), |e| e ^ e >> 1);
                let ones = n.map(one::<C, W, L>);
                for (i, values) in [[W::from(2); WIDTH], ps[v]].iter().enumerate() {
                    let residues: [W; WIDTH] =
                        from_fn(|lane| multiple(values[lane], ones[lane], n[lane]));
                    terms[v][i] = spread(cpu, |lane| residues[lane]);
                    addends[v][i] = spread(cpu, |lane| n[lane] - residues[lane]);
                    plus[v][i] = spread(cpu, |lane| values[lane]);
                    minus[v][i] = spread(cpu, |lane| n[lane] - values[lane]);
                }
            }
            let [mut passed, mut reached] = [[0; VECTORS]; 2];
            for bit in (1..top + 1).rev() {
                for v in 0..VECTORS {
                    let (moduli, [even, odd], [minus_two, minus_p]) =
                        (&moduli[v], terms[v], addends[v]);
                    let root = limbs::select(
                        cpu,
                        with_bit::<W>(cpu, &exponents[v].choices, bit),
                        odd,
                        even,
                    );
                    terms[v] = [
                        moduli.carried(moduli.square_add(root, minus_two)),
                        moduli.carried(moduli.mul_add(even, odd, minus_p)),
                    ];
                }
                if bit > tail {
                    continue;
                }
                for v in 0..VECTORS {
                    let (even, odd) =
                        (moduli[v].unscaled(terms[v][0]), moduli[v].unscaled(terms[v][1]));
                    let here = with_bit::<W>(cpu, &exponents[v].ends, bit);
                    reached[v] |= here;
                    // Where V(d) is ±2, U(d) is 0 exactly when V(d + 1) is ±P.
                    for [two, p] in [plus[v], minus[v]] {
                        passed[v] |=
                            here & limbs::equal(cpu, odd, two) & limbs::equal(cpu, even, p);
                    }
                    let term = limbs::select(cpu, here, odd, even);
                    let is_zero =
                        limbs::equal(cpu, term, moduli[v].n) | limbs::equal(cpu, term, zero);
                    passed[v] |= reached[v] & if bit > 1 { is_zero } else { 0 };
                }
            }
            passed
        },
    )
}
