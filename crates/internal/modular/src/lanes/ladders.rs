//! The strong test to base 2 and the extra strong Lucas test, on whole vectors of `u64` or `u128`. Each
//! answers with a bit for each number.
//!
//! Lanes differ in the power of 2 in n ∓ 1. So all of them run down the whole of n ∓ 1, and each
//! looks at its values from the bit at which its own odd part ends.

use super::limbs::{self, Limbs, Moduli};
use super::{LIMB, Lanes, WIDTH, bits, joined};
use crate::{Modulus, Word, lucas};
use core::array::from_fn;

/// Vectors that run in step in each test, so that their multiplications overlap.
const FERMAT: usize = 3;
const LUCAS: usize = 2;

/// As [`fermat::passes`](crate::fermat::passes).
pub fn fermat<C: Lanes, W: Word>(cpu: C, numbers: [W; FERMAT * WIDTH]) -> u32 {
    let raise = if fit_two_limbs::<C, W>(&numbers) { raise::<C, W, 2> } else { raise::<C, W, 3> };
    joined(&raise(cpu, by_vector(numbers)))
}

/// As [`lucas::passes`], for numbers above their parameter.
pub fn lucas<C: Lanes, W: Word>(cpu: C, numbers: [W; LUCAS * WIDTH]) -> u32 {
    let parameters = numbers.map(lucas::parameter);
    let ps = by_vector(parameters.map(|p| p.unwrap_or(3).into()));
    let climb = if fit_two_limbs::<C, W>(&numbers) { climb::<C, W, 2> } else { climb::<C, W, 3> };
    joined(&climb(cpu, by_vector(numbers), ps)) & bits(parameters.map(|p| p.is_some()))
}

#[inline(always)]
fn by_vector<W: Copy, const N: usize, const VECTORS: usize>(
    words: [W; N],
) -> [[W; WIDTH]; VECTORS] {
    from_fn(|v| words.as_chunks().0[v])
}

fn fit_two_limbs<C: Lanes, W: Word>(numbers: &[W]) -> bool {
    W::BITS == 64 || numbers.iter().all(|&n| n.into() <= Moduli::<C, W, 2>::MOST)
}

/// The residue that stands for 1 modulo `n`, which is 2^(52·L) mod n.
#[inline(always)]
fn one<W: Word, const L: usize>(n: W) -> W {
    match LIMB * L as u32 {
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
    let add = |a: W, b: W| if a >= n - b { a - (n - b) } else { a + b };
    let step = |sum: W, bit: u32| {
        add(add(sum, sum), if (times >> bit).low() % 2 == 1 { residue } else { W::ZERO })
    };
    (0..times.ilog2()).rev().fold(residue, step)
}

/// One vector's even exponents, which are the numbers ∓ 1.
#[derive(Clone, Copy, Default)]
struct Exponents {
    /// The low and the high words of the bits that choose each step.
    choices: [[u64; WIDTH]; 2],
    /// The bit at which each odd part ends.
    ends: [u64; WIDTH],
}

impl Exponents {
    /// Those of all the vectors, with the highest bit of any, and the highest at which an odd part ends.
    #[inline(always)]
    fn of<W: Word, const VECTORS: usize>(
        numbers: &[[W; WIDTH]; VECTORS],
        exponent: impl Fn(W) -> W,
        choices: impl Fn(W) -> W,
    ) -> ([Self; VECTORS], u32, u32) {
        let (mut vectors, mut all, mut tail) = ([Self::default(); VECTORS], W::ONE, 0);
        for (place, &n) in numbers.as_flattened().iter().enumerate() {
            let (vector, lane, exponent) =
                (&mut vectors[place / WIDTH], place % WIDTH, exponent(n));
            vector.choices[0][lane] = choices(exponent).low();
            vector.choices[1][lane] = (choices(exponent).into() >> 64) as u64;
            vector.ends[lane] = exponent.trailing_zeros().into();
            (all, tail) = (all | exponent, tail.max(exponent.trailing_zeros()));
        }
        (vectors, all.ilog2(), tail)
    }

    /// The lanes whose choices have this `bit`.
    #[inline(always)]
    fn with_bit(&self, cpu: impl Lanes, bit: u32) -> u8 {
        cpu.has_any(cpu.vector(self.choices[bit as usize / 64 % 2]), 1 << (bit % 64))
    }

    /// The lanes whose odd part ends at `bit`, and those whose odd part ends there or above.
    #[inline(always)]
    fn ended(&self, cpu: impl Lanes, bit: u32) -> (u8, u8) {
        let (ends, bit) = (cpu.vector(self.ends), cpu.splat(bit.into()));
        (cpu.equal(ends, bit), !cpu.above(bit, ends))
    }
}

/// The limbs of `value(lane)` in each lane.
#[inline(always)]
fn spread<C: Lanes, W: Word, const L: usize>(cpu: C, value: impl Fn(usize) -> W) -> Limbs<C, L> {
    Moduli::spread(cpu, from_fn(value))
}

fn raise<C: Lanes, W: Word, const L: usize>(cpu: C, numbers: [[W; WIDTH]; FERMAT]) -> [u8; FERMAT] {
    let (exponents, top, tail) = Exponents::of(&numbers, |n| n - W::ONE, |exponent| exponent);
    cpu.run(
        #[inline(always)]
        || {
            let (zero, plus_one) = ([cpu.splat(0); L], spread(cpu, |_| W::ONE));
            let mut moduli = [Moduli::<C, W, L>::new(cpu, numbers[0]); FERMAT];
            let ([mut powers, mut minus_ones], mut passed) = ([[zero; FERMAT]; 2], [0; FERMAT]);
            for (v, n) in numbers.iter().enumerate() {
                moduli[v] = Moduli::new(cpu, *n);
                powers[v] = spread(cpu, |lane| one::<W, L>(n[lane]));
                minus_ones[v] = spread(cpu, |lane| n[lane] - W::ONE);
            }
            for bit in (1..top + 1).rev() {
                for v in 0..FERMAT {
                    let mut square = moduli[v].square_add(powers[v], zero);
                    limbs::double_where(cpu, exponents[v].with_bit(cpu, bit), &mut square);
                    powers[v] = moduli[v].carried(square);
                }
                if bit > tail {
                    continue;
                }
                for v in 0..FERMAT {
                    let (power, (here, reached)) =
                        (moduli[v].unscaled(powers[v]), exponents[v].ended(cpu, bit));
                    passed[v] |= here & limbs::equal(cpu, power, plus_one)
                        | reached & limbs::equal(cpu, power, minus_ones[v]);
                }
            }
            passed
        },
    )
}

/// The ladder is that of `lucas::Ladder`.
fn climb<C: Lanes, W: Word, const L: usize>(
    cpu: C,
    numbers: [[W; WIDTH]; LUCAS],
    ps: [[W; WIDTH]; LUCAS],
) -> [u8; LUCAS] {
    let (exponents, top, tail) =
        Exponents::of(&numbers, |n| n + W::ONE, |exponent| exponent ^ exponent >> 1);
    cpu.run(
        #[inline(always)]
        || {
            let zero = [cpu.splat(0); L];
            let mut moduli = [Moduli::<C, W, L>::new(cpu, numbers[0]); LUCAS];
            // Each pair is for 2 and for P: as the terms so far, as the residues that a step adds, as
            // plain numbers, and as the negatives of those.
            let [mut terms, mut addends, mut plus, mut minus] = [[[zero; 2]; LUCAS]; 4];
            for (v, n) in numbers.iter().enumerate() {
                moduli[v] = Moduli::new(cpu, *n);
                let ones = n.map(one::<W, L>);
                for (i, values) in [[W::from(2); WIDTH], ps[v]].iter().enumerate() {
                    let residues: [W; WIDTH] =
                        from_fn(|lane| multiple(values[lane], ones[lane], n[lane]));
                    terms[v][i] = spread(cpu, |lane| residues[lane]);
                    addends[v][i] = spread(cpu, |lane| n[lane] - residues[lane]);
                    plus[v][i] = spread(cpu, |lane| values[lane]);
                    minus[v][i] = spread(cpu, |lane| n[lane] - values[lane]);
                }
            }
            let mut passed = [0; LUCAS];
            for bit in (1..top + 1).rev() {
                for v in 0..LUCAS {
                    let (moduli, [even, odd], [minus_two, minus_p]) =
                        (&moduli[v], terms[v], addends[v]);
                    let root = limbs::select(cpu, exponents[v].with_bit(cpu, bit), odd, even);
                    terms[v] = [
                        moduli.carried(moduli.square_add(root, minus_two)),
                        moduli.carried(moduli.mul_add(even, odd, minus_p)),
                    ];
                }
                if bit > tail {
                    continue;
                }
                for v in 0..LUCAS {
                    let (even, odd) =
                        (moduli[v].unscaled(terms[v][0]), moduli[v].unscaled(terms[v][1]));
                    let (here, reached) = exponents[v].ended(cpu, bit);
                    // Where V(d) is ±2, U(d) is 0 exactly when V(d + 1) is ±P.
                    for [two, p] in [plus[v], minus[v]] {
                        passed[v] |=
                            here & limbs::equal(cpu, odd, two) & limbs::equal(cpu, even, p);
                    }
                    let term = limbs::select(cpu, here, odd, even);
                    let is_zero =
                        limbs::equal(cpu, term, moduli[v].n) | limbs::equal(cpu, term, zero);
                    passed[v] |= reached & if bit > 1 { is_zero } else { 0 };
                }
            }
            passed
        },
    )
}
