//! The two tests on vectors of `u128`. Each answers with a bit for each number.
//!
//! The vectors only run down the odd part of n ∓ 1, which is nearly all of the work. The scalar
//! tests set each lane up, and give its verdict.

use super::limbs::{self, Limbs, Moduli};
use super::{LIMB, Lanes, WIDTH};
use crate::{fermat::Power, lucas::Ladder, montgomery::Modulus, open::bits};
use core::array::from_fn;

/// Vectors that run in step in each test, so that their multiplications overlap.
const FERMAT: usize = 3;
const LUCAS: usize = 2;

/// As [`fermat::passes`](crate::fermat::passes).
pub(crate) fn fermat<C: Lanes>(cpu: C, numbers: [u128; FERMAT * WIDTH]) -> u32 {
    let mut powers = numbers.map(|n| Power::new(Modulus::new(n)));
    if numbers.iter().all(|&n| n <= Moduli::<C, 2>::MOST) {
        cpu.run(
            #[inline(always)]
            || raise::<C, 2>(cpu, &mut powers),
        );
    } else {
        cpu.run(
            #[inline(always)]
            || raise::<C, 3>(cpu, &mut powers),
        );
    }
    bits(powers.map(Power::is_strong))
}

/// As [`lucas::passes`](crate::lucas::passes).
pub(crate) fn lucas<C: Lanes>(cpu: C, numbers: [u128; LUCAS * WIDTH]) -> u32 {
    let mut ladders = numbers.map(|n| Ladder::new(Modulus::new(n)));
    if numbers.iter().all(|&n| n <= Moduli::<C, 2>::MOST) {
        cpu.run(
            #[inline(always)]
            || climb::<C, 2>(cpu, &mut ladders),
        );
    } else {
        cpu.run(
            #[inline(always)]
            || climb::<C, 3>(cpu, &mut ladders),
        );
    }
    bits(ladders.map(Ladder::is_extra_strong))
}

/// One vector's moduli and exponents, and the way between its residues and the scalar ones.
struct Group<C: Lanes, const L: usize> {
    scalar: [Modulus<u128>; WIDTH],
    moduli: Moduli<C, L>,
    /// The vector's residues for 1, which are 2^(52·L) mod n.
    ones: [u128; WIDTH],
    /// The low and the high words.
    exponents: [[u64; WIDTH]; 2],
}

impl<C: Lanes, const L: usize> Group<C, L> {
    #[inline(always)]
    fn new(cpu: C, scalar: [Modulus<u128>; WIDTH], exponents: [u128; WIDTH]) -> Self {
        let one = |m: Modulus<u128>| match LIMB * L as u32 {
            bits @ ..128 => m.mul(m.one, 1 << bits),
            bits => m.mul(m.scale(), 1 << (bits - 128)),
        };
        Self {
            scalar,
            moduli: Moduli::new(cpu, scalar.map(|m| m.n)),
            ones: scalar.map(one),
            exponents: [0, 64].map(|shift| exponents.map(|e| (e >> shift) as u64)),
        }
    }

    #[inline(always)]
    fn spread(&self, values: [u128; WIDTH]) -> Limbs<C, L> {
        Moduli::spread(self.moduli.cpu, values)
    }

    /// A scalar residue for each lane, and its negative, as the vector's residues.
    #[inline(always)]
    fn with_negative(&self, residues: [u128; WIDTH]) -> [Limbs<C, L>; 2] {
        let plus: [u128; WIDTH] = from_fn(|i| self.scalar[i].mul(residues[i], self.ones[i]));
        [self.spread(plus), self.spread(from_fn(|i| self.scalar[i].n - plus[i]))]
    }

    #[inline(always)]
    fn to_scalar(&self, residues: Limbs<C, L>) -> [u128; WIDTH] {
        let (scales, zero) = (self.spread(self.scalar.map(|m| m.one)), self.spread([0; WIDTH]));
        self.moduli.reduced(self.moduli.carried(self.moduli.mul_add(residues, scales, zero)))
    }

    /// The lanes whose exponent has this `bit`.
    #[inline(always)]
    fn with_bit(&self, bit: u32) -> u8 {
        let cpu = self.moduli.cpu;
        cpu.has_any(cpu.vector(self.exponents[bit as usize / 64 % 2]), 1 << (bit % 64))
    }
}

/// Finishes each of the `powers`, as one of 2 rather than of 1/2.
#[inline(always)]
fn raise<C: Lanes, const L: usize>(cpu: C, powers: &mut [Power<u128>; FERMAT * WIDTH]) {
    let top = powers.iter().fold(1, |all, power| all | power.exponent).ilog2();
    let powers = powers.as_chunks_mut::<WIDTH>().0;
    let groups: [Group<C, L>; FERMAT] =
        from_fn(|v| Group::new(cpu, powers[v].map(|p| p.modulus), powers[v].map(|p| p.exponent)));
    let mut values: [_; FERMAT] = from_fn(|v| groups[v].spread(groups[v].ones));
    for bit in (0..top + 1).rev() {
        for v in 0..FERMAT {
            let mut square = groups[v].moduli.square_add(values[v], [cpu.splat(0); L]);
            limbs::double_where(cpu, groups[v].with_bit(bit), &mut square);
            values[v] = groups[v].moduli.carried(square);
        }
    }
    for v in 0..FERMAT {
        for (power, value) in powers[v].iter_mut().zip(groups[v].to_scalar(values[v])) {
            power.value = value;
        }
    }
}

/// Finishes each of the `ladders`.
#[inline(always)]
fn climb<C: Lanes, const L: usize>(cpu: C, ladders: &mut [Ladder<u128>; LUCAS * WIDTH]) {
    let top = ladders.iter().fold(1, |all, ladder| all | ladder.changes).ilog2();
    let ladders = ladders.as_chunks_mut::<WIDTH>().0;
    let groups: [Group<C, L>; LUCAS] =
        from_fn(|v| Group::new(cpu, ladders[v].map(|l| l.modulus), ladders[v].map(|l| l.changes)));
    let twos: [_; LUCAS] = from_fn(|v| groups[v].with_negative(ladders[v].map(|l| l.even)));
    let ps: [_; LUCAS] = from_fn(|v| groups[v].with_negative(ladders[v].map(|l| l.p)));
    let (mut evens, mut odds) = (twos.map(|two| two[0]), ps.map(|p| p[0]));
    for bit in (0..top + 1).rev() {
        for v in 0..LUCAS {
            let moduli = &groups[v].moduli;
            let root = limbs::select(cpu, groups[v].with_bit(bit), odds[v], evens[v]);
            odds[v] = moduli.carried(moduli.mul_add(evens[v], odds[v], ps[v][1]));
            evens[v] = moduli.carried(moduli.square_add(root, twos[v][1]));
        }
    }
    for v in 0..LUCAS {
        let (evens, odds) = (groups[v].to_scalar(evens[v]), groups[v].to_scalar(odds[v]));
        for (lane, ladder) in ladders[v].iter_mut().enumerate() {
            (ladder.even, ladder.odd) = (evens[lane], odds[lane]);
        }
    }
}
