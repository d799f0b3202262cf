//! The strong test to base 2 and the extra strong Lucas test, on whole vectors of `u64` or `u128`. Each
//! answers with a bit for each number.
//!
//! WideLanes differ in the power of 2 in n ∓ 1. So all of them run down the whole of n ∓ 1, and each
//! looks at its values from the bit at which its own odd part ends.

use super::limbs::{self, Limbs, Moduli};
use super::{LIMB, WIDTH, WideLanes, bits, joined};
use crate::{Modulus, Word, lucas};
use core::array::from_fn;

/// Vectors that run in step in each test, so that their multiplications overlap.
const FERMAT: usize = 3;
const LUCAS: usize = 2;

/// As [`fermat::passes`](crate::fermat::passes).
pub fn fermat<C: WideLanes, W: Word>(cpu: C, numbers: [W; FERMAT * WIDTH]) -> u32 {
    let raise = if fit_two_limbs::<C, W>(&numbers) { raise::<C, W, 2> } else { raise::<C, W, 3> };
    joined(&raise(cpu, by_vector(numbers)))
}

/// As [`lucas::passes`], for numbers above their parameter.
pub fn lucas<C: WideLanes, W: Word>(cpu: C, numbers: [W; LUCAS * WIDTH]) -> u32 {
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

fn fit_two_limbs<C: WideLanes, W: Word>(numbers: &[W]) -> bool {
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
fn with_bit<W: Word>(cpu: impl WideLanes, words: &[[u64; WIDTH]; 2], bit: u32) -> u8 {
    cpu.has_any(cpu.vector(words[usize::from(W::BITS > 64 && bit >= 64)]), 1 << (bit % 64))
}

/// The limbs of `value(lane)` in each lane.
#[inline(always)]
fn spread<C: WideLanes, W: Word, const L: usize>(
    cpu: C,
    value: impl Fn(usize) -> W,
) -> Limbs<C, L> {
    Moduli::spread(cpu, from_fn(value))
}

fn raise<C: WideLanes, W: Word, const L: usize>(
    cpu: C,
    numbers: [[W; WIDTH]; FERMAT],
) -> [u8; FERMAT] {
    let (top, tail) = extent(numbers.as_flattened().iter().map(|&n| n - W::ONE));
    cpu.run(
        #[inline(always)]
        || {
            let mut exponents = [Exponents::default(); FERMAT];
            let (zero, plus_one) = ([cpu.splat(0); L], spread(cpu, |_| W::ONE));
            let mut moduli = [Moduli::<C, W, L>::new(cpu, numbers[0]); FERMAT];
            let [mut powers, mut minus_ones] = [[zero; FERMAT]; 2];
            let [mut passed, mut reached] = [[0; FERMAT]; 2];
            for (v, n) in numbers.iter().enumerate() {
                moduli[v] = Moduli::new(cpu, *n);
                exponents[v] = Exponents::of(n.map(|n| n - W::ONE), |e| e);
                powers[v] = spread(cpu, |lane| one::<W, L>(n[lane]));
                minus_ones[v] = spread(cpu, |lane| n[lane] - W::ONE);
            }
            for bit in (1..top + 1).rev() {
                for v in 0..FERMAT {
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
                for v in 0..FERMAT {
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
fn climb<C: WideLanes, W: Word, const L: usize>(
    cpu: C,
    numbers: [[W; WIDTH]; LUCAS],
    ps: [[W; WIDTH]; LUCAS],
) -> [u8; LUCAS] {
    let (top, tail) = extent(numbers.as_flattened().iter().map(|&n| n + W::ONE));
    cpu.run(
        #[inline(always)]
        || {
            let mut exponents = [Exponents::default(); LUCAS];
            let zero = [cpu.splat(0); L];
            let mut moduli = [Moduli::<C, W, L>::new(cpu, numbers[0]); LUCAS];
            // Each pair is for 2 and for P: as the terms so far, as the residues that a step adds, as
            // plain numbers, and as the negatives of those.
            let [mut terms, mut addends, mut plus, mut minus] = [[[zero; 2]; LUCAS]; 4];
            for (v, n) in numbers.iter().enumerate() {
                moduli[v] = Moduli::new(cpu, *n);
                exponents[v] = Exponents::of(n.map(|n| n + W::ONE), |e| e ^ e >> 1);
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
            let [mut passed, mut reached] = [[0; LUCAS]; 2];
            for bit in (1..top + 1).rev() {
                for v in 0..LUCAS {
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
                for v in 0..LUCAS {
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
