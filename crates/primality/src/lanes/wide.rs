//! The stages of the test on whole vectors of `u128`. They work as those of `narrow` do, on two limbs
//! or three.

use super::limbs::{self, Limbs, Moduli};
use super::narrow::{FERMAT, LUCAS, SCREEN, by_vector, joined};
use super::{LIMB, Lanes, WIDTH};
use crate::{lucas, montgomery::Modulus, open::bits, screen};
use core::array::from_fn;

/// For trial division a number is cut into three parts. The second and the third start at these bits.
const PART_STARTS: [u32; 2] = [48, 88];

/// For each trial divisor p and each of those starts s, 2^s mod p.
const WEIGHTS: [[u64; 2]; screen::PRIMES.len()] = {
    let (mut weights, mut i) = ([[0; 2]; _], 0);
    while i < 2 * weights.len() {
        let prime = screen::PRIMES[i / 2];
        assert!(prime < 1 << (LIMB - 40), "a part of 40 bits times its weight fits in a limb");
        weights[i / 2][i % 2] = ((1u128 << PART_STARTS[i % 2]) % prime as u128) as u64;
        i += 1;
    }
    weights
};

/// The numbers that none of the odd primes from place `START` to place `END` divides.
pub(crate) fn screen<const START: usize, const END: usize>(
    cpu: impl Lanes,
    numbers: [u128; SCREEN * WIDTH],
) -> u32 {
    let [middle, top] = PART_STARTS;
    let mut parts = [[0; SCREEN * WIDTH]; 3];
    for (lane, n) in numbers.into_iter().enumerate() {
        parts[0][lane] = (n % (1 << middle)) as u64;
        parts[1][lane] = ((n % (1 << top)) >> middle) as u64;
        parts[2][lane] = (n >> top) as u64;
    }
    joined(&cpu.run(
        #[inline(always)]
        || {
            let mut passed = [u8::MAX; SCREEN];
            for (&(inverse, most), weights) in
                screen::TESTS[START..END].iter().zip(&WEIGHTS[START..])
            {
                for (v, passed) in passed.iter_mut().enumerate() {
                    // This word is the same as the number modulo the prime.
                    let mut word = cpu.vector(parts[0].as_chunks().0[v]);
                    for (part, &weight) in parts[1..].iter().zip(weights) {
                        word =
                            cpu.add_low(word, cpu.vector(part.as_chunks().0[v]), cpu.splat(weight));
                    }
                    *passed &= cpu.above(cpu.mul(word, cpu.splat(inverse)), cpu.splat(most));
                }
            }
            passed
        },
    ))
}

/// As [`fermat::passes`](crate::fermat::passes).
pub(crate) fn fermat<C: Lanes>(cpu: C, numbers: [u128; FERMAT * WIDTH]) -> u32 {
    let raise = if fit_two_limbs::<C>(&numbers) { raise::<C, 2> } else { raise::<C, 3> };
    joined(&raise(cpu, by_vector(numbers)))
}

/// As [`lucas::passes`], for numbers above their parameter.
pub(crate) fn lucas<C: Lanes>(cpu: C, numbers: [u128; LUCAS * WIDTH]) -> u32 {
    let parameters = numbers.map(lucas::parameter);
    let ps = by_vector(parameters.map(|p| p.unwrap_or(3).into()));
    let climb = if fit_two_limbs::<C>(&numbers) { climb::<C, 2> } else { climb::<C, 3> };
    joined(&climb(cpu, by_vector(numbers), ps)) & bits(parameters.map(|p| p.is_some()))
}

fn fit_two_limbs<C: Lanes>(numbers: &[u128]) -> bool {
    numbers.iter().all(|&n| n <= Moduli::<C, 2>::MOST)
}

/// The residue that stands for 1 modulo `n`, which is 2^(52·L) mod n.
#[inline(always)]
fn one<const L: usize>(n: u128) -> u128 {
    match LIMB * L as u32 {
        bits @ ..128 => (1 << bits) % n,
        bits => {
            let modulus = Modulus::new(n);
            modulus.mul(modulus.scale(), 1 << (bits - 128))
        }
    }
}

/// `times`·`residue` mod `n`, by doubling and adding.
fn multiple(times: u128, residue: u128, n: u128) -> u128 {
    let add = |a: u128, b: u128| if a >= n - b { a - (n - b) } else { a + b };
    let step = |sum: u128, bit: u32| add(add(sum, sum), residue * (times >> bit & 1));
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
    fn of<const VECTORS: usize>(
        numbers: &[[u128; WIDTH]; VECTORS],
        exponent: impl Fn(u128) -> u128,
        choices: impl Fn(u128) -> u128,
    ) -> ([Self; VECTORS], u32, u32) {
        let (mut vectors, mut all, mut tail) = ([Self::default(); VECTORS], 1, 0);
        for (place, &n) in numbers.as_flattened().iter().enumerate() {
            let (vector, lane, exponent) =
                (&mut vectors[place / WIDTH], place % WIDTH, exponent(n));
            vector.choices[0][lane] = choices(exponent) as u64;
            vector.choices[1][lane] = (choices(exponent) >> 64) as u64;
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
fn spread<C: Lanes, const L: usize>(cpu: C, value: impl Fn(usize) -> u128) -> Limbs<C, L> {
    Moduli::spread(cpu, from_fn(value))
}

fn raise<C: Lanes, const L: usize>(cpu: C, numbers: [[u128; WIDTH]; FERMAT]) -> [u8; FERMAT] {
    let (exponents, top, tail) = Exponents::of(&numbers, |n| n - 1, |exponent| exponent);
    cpu.run(
        #[inline(always)]
        || {
            let (zero, plus_one) = ([cpu.splat(0); L], spread(cpu, |_| 1));
            let mut moduli = [Moduli::<C, L>::new(cpu, numbers[0]); FERMAT];
            let ([mut powers, mut minus_ones], mut passed) = ([[zero; FERMAT]; 2], [0; FERMAT]);
            for (v, n) in numbers.iter().enumerate() {
                moduli[v] = Moduli::new(cpu, *n);
                powers[v] = spread(cpu, |lane| one::<L>(n[lane]));
                minus_ones[v] = spread(cpu, |lane| n[lane] - 1);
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

/// The ladder is that of [`lucas::Ladder`].
fn climb<C: Lanes, const L: usize>(
    cpu: C,
    numbers: [[u128; WIDTH]; LUCAS],
    ps: [[u128; WIDTH]; LUCAS],
) -> [u8; LUCAS] {
    let (exponents, top, tail) =
        Exponents::of(&numbers, |n| n + 1, |exponent| exponent ^ exponent >> 1);
    cpu.run(
        #[inline(always)]
        || {
            let zero = [cpu.splat(0); L];
            let mut moduli = [Moduli::<C, L>::new(cpu, numbers[0]); LUCAS];
            // Each pair is for 2 and for P: as the terms so far, as the residues that a step adds, as
            // plain numbers, and as the negatives of those.
            let [mut terms, mut addends, mut plus, mut minus] = [[[zero; 2]; LUCAS]; 4];
            for (v, n) in numbers.iter().enumerate() {
                moduli[v] = Moduli::new(cpu, *n);
                let ones = n.map(one::<L>);
                for (i, values) in [[2; WIDTH], ps[v]].iter().enumerate() {
                    let residues: [u128; WIDTH] =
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
