//! The two tests on vectors of `u128`.
//!
//! The vectors only run down the odd part of n ∓ 1, which is nearly all of the work. The scalar
//! tests set each lane up, and give its verdict.

use super::Ifma;
use super::limbs::{Limbs, Moduli};
use super::residues::{LIMB, WIDTH, splat, vector};
use crate::{fermat::Power, lucas::Ladder, montgomery::Modulus, open::bits};
use core::{arch::x86_64::*, array::from_fn};

/// Vectors that run in step in each test, so that their multiplications overlap.
const FERMAT: usize = 3;
const LUCAS: usize = 2;

/// Two limbs serve the numbers below this.
const TWO_LIMBS_BELOW: u128 = 1 << (2 * LIMB - 4);

impl Ifma {
    /// As [`fermat::passes`](crate::fermat::passes).
    pub fn wide_fermat(self, numbers: [u128; FERMAT * WIDTH]) -> u32 {
        let mut powers = numbers.map(|n| Power::new(Modulus::new(n)));
        let are_short = numbers.iter().all(|&n| n < TWO_LIMBS_BELOW);
        // SAFETY: an `Ifma` is only made once the features were detected.
        unsafe { if are_short { raise::<2>(&mut powers) } else { raise::<3>(&mut powers) } }
        bits(powers.map(Power::is_strong))
    }

    /// As [`lucas::passes`](crate::lucas::passes).
    pub fn wide_lucas(self, numbers: [u128; LUCAS * WIDTH]) -> u32 {
        let mut ladders = numbers.map(|n| Ladder::new(Modulus::new(n)));
        let are_short = numbers.iter().all(|&n| n < TWO_LIMBS_BELOW);
        // SAFETY: as above.
        unsafe { if are_short { climb::<2>(&mut ladders) } else { climb::<3>(&mut ladders) } }
        bits(ladders.map(Ladder::is_extra_strong))
    }
}

/// One vector's moduli and exponents, and the way between its residues and the scalar ones.
struct Lanes<const L: usize> {
    scalar: [Modulus<u128>; WIDTH],
    moduli: Moduli<L>,
    /// The vector's residues for 1, which are 2^(52·L) mod n.
    ones: [u128; WIDTH],
    /// The low and the high words.
    exponents: [__m512i; 2],
}

impl<const L: usize> Lanes<L> {
    #[inline]
    fn new(scalar: [Modulus<u128>; WIDTH], exponents: [u128; WIDTH]) -> Self {
        let one = |m: Modulus<u128>| match LIMB * L as u32 {
            bits @ ..128 => m.mul(m.one, 1 << bits),
            bits => m.mul(m.scale(), 1 << (bits - 128)),
        };
        Self {
            scalar,
            moduli: Moduli::new(scalar.map(|m| m.n)),
            ones: scalar.map(one),
            exponents: [0, 64].map(|shift| vector(exponents.map(|e| (e >> shift) as u64))),
        }
    }

    /// A scalar residue for each lane, and its negative, as the vector's residues.
    #[inline]
    fn with_negative(&self, residues: [u128; WIDTH]) -> [Limbs<L>; 2] {
        let plus: [u128; WIDTH] = from_fn(|i| self.scalar[i].mul(residues[i], self.ones[i]));
        [plus, from_fn(|i| self.scalar[i].n - plus[i])].map(Limbs::new)
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn to_scalar(&self, residues: Limbs<L>) -> [u128; WIDTH] {
        let (scales, zero) = (Limbs::new(self.scalar.map(|m| m.one)), Limbs::new([0; WIDTH]));
        self.moduli.mul_add(residues, scales, zero).carried().reduced(self.scalar.map(|m| m.n))
    }

    /// The lanes whose exponent has this `bit`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn with_bit(&self, bit: u32) -> __mmask8 {
        _mm512_test_epi64_mask(self.exponents[bit as usize / 64 % 2], splat(1 << (bit % 64)))
    }
}

/// Finishes each of the `powers`, as one of 2 rather than of 1/2.
#[target_feature(enable = "avx512f,avx512ifma")]
fn raise<const L: usize>(powers: &mut [Power<u128>; FERMAT * WIDTH]) {
    let top = powers.iter().fold(1, |all, power| all | power.exponent).ilog2();
    let powers = powers.as_chunks_mut::<WIDTH>().0;
    let lanes: [Lanes<L>; FERMAT] =
        from_fn(|v| Lanes::new(powers[v].map(|p| p.modulus), powers[v].map(|p| p.exponent)));
    let mut values: [Limbs<L>; FERMAT] = from_fn(|v| Limbs::new(lanes[v].ones));
    let zero = Limbs::new([0; WIDTH]);
    for bit in (0..top + 1).rev() {
        for v in 0..FERMAT {
            let square = lanes[v].moduli.square_add(values[v], zero);
            values[v] = square.doubled_where(lanes[v].with_bit(bit)).carried();
        }
    }
    for v in 0..FERMAT {
        for (power, value) in powers[v].iter_mut().zip(lanes[v].to_scalar(values[v])) {
            power.value = value;
        }
    }
}

/// Finishes each of the `ladders`.
#[target_feature(enable = "avx512f,avx512ifma")]
fn climb<const L: usize>(ladders: &mut [Ladder<u128>; LUCAS * WIDTH]) {
    let top = ladders.iter().fold(1, |all, ladder| all | ladder.changes).ilog2();
    let ladders = ladders.as_chunks_mut::<WIDTH>().0;
    let lanes: [Lanes<L>; LUCAS] =
        from_fn(|v| Lanes::new(ladders[v].map(|l| l.modulus), ladders[v].map(|l| l.changes)));
    let twos: [_; LUCAS] = from_fn(|v| lanes[v].with_negative(ladders[v].map(|l| l.even)));
    let ps: [_; LUCAS] = from_fn(|v| lanes[v].with_negative(ladders[v].map(|l| l.p)));
    let (mut evens, mut odds) = (twos.map(|two| two[0]), ps.map(|p| p[0]));
    for bit in (0..top + 1).rev() {
        for v in 0..LUCAS {
            let root = evens[v].or_where(lanes[v].with_bit(bit), odds[v]);
            odds[v] = lanes[v].moduli.mul_add(evens[v], odds[v], ps[v][1]).carried();
            evens[v] = lanes[v].moduli.square_add(root, twos[v][1]).carried();
        }
    }
    for v in 0..LUCAS {
        let (evens, odds) = (lanes[v].to_scalar(evens[v]), lanes[v].to_scalar(odds[v]));
        for (lane, ladder) in ladders[v].iter_mut().enumerate() {
            (ladder.even, ladder.odd) = (evens[lane], odds[lane]);
        }
    }
}
