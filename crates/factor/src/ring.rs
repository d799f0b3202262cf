//! The arithmetic that elliptic curves need, modulo the number that is to be split.

use crate::gcd;
use modular::lanes::{WIDTH, WideLanes, limbs::Limbs, limbs::Moduli};
use modular::{Modulus, Word};
use std::array::from_fn;

/// What a residue has in common with the modulus.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Shared<Divisor> {
    Nothing,
    Proper(Divisor),
    Everything,
}

impl<Divisor: Clone> Shared<Divisor> {
    /// What the values in `each` lane share with the modulus. One gcd serves all of them, unless together they have
    /// caught every factor.
    #[inline(always)]
    pub fn of_lanes(
        each: &[Divisor],
        mul: impl Fn(&Divisor, &Divisor) -> Divisor,
        shared: impl Fn(&Divisor) -> Self,
    ) -> Self {
        match shared(&each[1..].iter().fold(each[0].clone(), |all, next| mul(&all, next))) {
            Self::Everything => each
                .iter()
                .find_map(|value| shared(value).proper())
                .map_or(Self::Everything, Self::Proper),
            other => other,
        }
    }

    #[inline(always)]
    pub fn proper(self) -> Option<Divisor> {
        if let Self::Proper(divisor) = self { Some(divisor) } else { None }
    }
}

/// Arithmetic on Montgomery's residues, for one curve or for several at once.
///
/// A ring may leave its results unreduced. So what is subtracted must be a product or a small number,
/// and two factors together may be made of at most four of those.
pub(crate) trait Ring {
    type Residue: Clone;
    type Divisor: Clone;

    /// How many curves a residue serves.
    const CURVES: u64;

    /// For each curve, a number that is far below the modulus, without any scale.
    fn small(&self, of_curve: impl Fn(u64) -> u64) -> Self::Residue;
    fn add(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn sub(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn mul(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn square(&self, a: &Self::Residue) -> Self::Residue;

    /// What the `product` shares with the modulus. One curve's proper divisor counts before another's
    /// whole modulus.
    fn shared(&self, product: &Self::Residue) -> Shared<Self::Divisor>;
}

impl<W: Word> Ring for Modulus<W> {
    type Residue = W;
    type Divisor = W;
    const CURVES: u64 = 1;

    #[inline(always)]
    fn small(&self, of_curve: impl Fn(u64) -> u64) -> W {
        of_curve(0).into()
    }

    #[inline(always)]
    fn add(&self, a: &W, b: &W) -> W {
        Modulus::add(*self, *a, *b)
    }

    #[inline(always)]
    fn sub(&self, a: &W, b: &W) -> W {
        Modulus::sub(*self, *a, *b)
    }

    #[inline(always)]
    fn mul(&self, a: &W, b: &W) -> W {
        Modulus::mul(*self, *a, *b)
    }

    #[inline(always)]
    fn square(&self, a: &W) -> W {
        Modulus::mul(*self, *a, *a)
    }

    fn shared(&self, product: &W) -> Shared<W> {
        match gcd(*product, self.n) {
            one if one == W::ONE => Shared::Nothing,
            all if all == self.n => Shared::Everything,
            divisor => Shared::Proper(divisor),
        }
    }
}

/// Eight curves on one modulus of `L` limbs, a curve in each lane. A residue is carried only when it
/// becomes a factor.
pub(crate) struct InLanes<C: WideLanes, W, const L: usize> {
    moduli: Moduli<C, W, L>,
    scalar: Modulus<W>,
}

impl<C: WideLanes, W: Word, const L: usize> InLanes<C, W, L> {
    #[inline(always)]
    pub fn new(cpu: C, scalar: Modulus<W>) -> Self {
        Self { moduli: Moduli::new(cpu, [scalar.n; WIDTH]), scalar }
    }

    #[inline(always)]
    fn zero(&self) -> Limbs<C, L> {
        [self.moduli.cpu.splat(0); L]
    }
}

impl<C: WideLanes, W: Word, const L: usize> Ring for InLanes<C, W, L> {
    type Residue = Limbs<C, L>;
    type Divisor = W;
    const CURVES: u64 = WIDTH as u64;

    #[inline(always)]
    fn small(&self, of_curve: impl Fn(u64) -> u64) -> Self::Residue {
        Moduli::<C, W, L>::spread(self.moduli.cpu, from_fn(|lane| of_curve(lane as u64).into()))
    }

    #[inline(always)]
    fn add(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue {
        self.moduli.add(*a, *b)
    }

    #[inline(always)]
    fn sub(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue {
        self.add(a, &self.moduli.negative(*b))
    }

    #[inline(always)]
    fn mul(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue {
        self.moduli.mul_add(self.moduli.as_factor(*a), self.moduli.as_factor(*b), self.zero())
    }

    #[inline(always)]
    fn square(&self, a: &Self::Residue) -> Self::Residue {
        self.moduli.square_add(self.moduli.as_factor(*a), self.zero())
    }

    #[inline(always)]
    fn shared(&self, product: &Self::Residue) -> Shared<W> {
        let each = self.moduli.reduced(self.moduli.carried(*product));
        Shared::of_lanes(&each, |&a, &b| self.scalar.mul(a, b), |value| self.scalar.shared(value))
    }
}
