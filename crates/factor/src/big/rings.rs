//! The rings of a long modulus: one for a single curve, and one for a curve in each lane.

use crate::ring::{Ring, Shared};
use ::big::BigUint;
use modular::lanes::Lanes;
use modular::long::montgomery::{Modulus, Words, number_of};
use modular::long::shared::{Residues, SharedModulus};
use num_integer::Integer;

/// What `x` has in common with `n`.
pub(super) fn shared(x: &BigUint, n: &BigUint) -> Shared<BigUint> {
    match x.gcd(n) {
        one if one.bits() == 1 => Shared::Nothing,
        all if all == *n => Shared::Everything,
        divisor => Shared::Proper(divisor),
    }
}

impl<W: Words> Ring for Modulus<'_, W> {
    type Residue = W;
    type Divisor = BigUint;
    const CURVES: u64 = 1;

    fn small(&self, of_curve: impl Fn(u64) -> u64) -> W {
        self.words(&of_curve(0).into())
    }

    #[inline(never)]
    fn add(&self, a: &W, b: &W) -> W {
        changed(a, |sum| Modulus::add(self, sum, b))
    }

    #[inline(never)]
    fn sub(&self, a: &W, b: &W) -> W {
        changed(a, |difference| Modulus::sub(self, difference, b))
    }

    fn mul(&self, a: &W, b: &W) -> W {
        changed(a, |product| Modulus::mul(self, product, a, b))
    }

    fn square(&self, a: &W) -> W {
        changed(a, |square| Modulus::square(self, square, a))
    }

    fn shared(&self, product: &W) -> Shared<BigUint> {
        shared(&number_of(product.as_ref()), self.number)
    }
}

/// A copy of `words`, after the `change`.
#[inline(always)]
fn changed<W: Words>(words: &W, change: impl FnOnce(&mut W)) -> W {
    let mut copy = words.clone();
    change(&mut copy);
    copy
}

impl<'a, C: Lanes> Ring for &'a SharedModulus<C> {
    type Residue = Residues<'a, C>;
    type Divisor = BigUint;
    const CURVES: u64 = C::WIDTH as u64;

    fn small(&self, of_curve: impl Fn(u64) -> u64) -> Self::Residue {
        SharedModulus::small(self, |lane| of_curve(lane as u64))
    }

    fn add(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue {
        SharedModulus::add::<false>(self, a, b)
    }

    fn sub(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue {
        SharedModulus::add::<true>(self, a, b)
    }

    fn mul(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue {
        SharedModulus::mul(self, a, b)
    }

    fn square(&self, a: &Self::Residue) -> Self::Residue {
        SharedModulus::square(self, a)
    }

    fn shared(&self, product: &Self::Residue) -> Shared<BigUint> {
        let (n, each) = (&self.number, self.numbers(product));
        Shared::of_lanes(&each, |a, b| a * b % n, |x| shared(x, n))
    }
}
