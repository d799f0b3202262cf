//! The self-initialising quadratic sieve, for numbers of 65 to 256 bits.
//!
//! With a small multiplier k that makes kn ≡ 1 (mod 8), and B² − 4AC = kn, the polynomial
//! g(x) = Ax² + Bx + C has (2Ax + B)² ≡ 4A·g(x) modulo n. Where g(x) is a product of small primes,
//! that is a *relation*. Some relations multiply to X² ≡ Y², and then X − Y shares a factor with n
//! half of the time.
//!
//! | Word | Meaning |
//! |---|---|
//! | factor base | the small odd primes modulo which kn is a square |
//! | place | x plus half the interval, so that places start at 0 |
//! | root | the first place at which a prime divides g |
//! | group | 32 consecutive primes of the base, which are worked on together |
//! | family | the polynomials with one A. Each comes from the last by one addition for each root |
//! | column | a factor of relations: −1, 2, and then the primes of the base |
//! | large prime | one more factor, beyond the base. Two relations with the same one count as one |

// Each module imports only from those before it.
mod group;
mod sizes;
mod squares;

mod base;

mod family;
mod leaders;

mod relations;

use base::FactorBase;
use leaders::Leaders;
use sizes::Sizes;
pub(crate) use squares::{Congruence, Relation, Squares};
#[cfg(feature = "big")]
pub(crate) use squares::{Relations, Root};
use std::ops::ControlFlow;
use support::simd::Simd;

/// What all the families of one number share.
pub(crate) struct Sieve {
    base: FactorBase,
    sizes: Sizes,
    simd: Simd,
}

impl Sieve {
    /// The sieve for the number with the words `n`, the lowest first and the last not 0. It must be
    /// odd, composite and no power. The error is a small prime that divides it.
    pub fn new(n: &[u64], simd: Simd) -> Result<Self, u32> {
        let sizes = Sizes::of(64 * n.len() as u32 - n[n.len() - 1].leading_zeros());
        let base = simd.run(
            #[inline(always)]
            || FactorBase::new(n, sizes.groups),
        )?;
        Ok(Self { base, sizes, simd })
    }

    /// The values of A, always in the same order.
    pub fn leaders(&self) -> Leaders<'_> {
        Leaders::new(&self.base, self.sizes.places)
    }

    /// Calls `visit` with each relation of the family of `leader`, until it breaks.
    pub fn relations(
        &self,
        leader: &[usize],
        visit: &mut dyn FnMut(Relation<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.simd.run(
            #[inline(always)]
            || relations::of_family(&self.base, self.sizes, leader, visit),
        )
    }

    /// A store for the relations, which finds the congruences among them.
    pub fn squares(&self) -> Squares<'_> {
        Squares::new(&self.base.primes)
    }

    /// What `test` first makes of a congruence; `None` if the polynomials run out before that.
    pub fn find<T>(&self, test: impl Fn(Congruence) -> Option<T>) -> Option<T> {
        let (mut squares, mut found) = (self.squares(), None);
        _ = self.leaders().try_for_each(|leader| {
            self.relations(&leader, &mut |relation| {
                found = squares.add(relation).and_then(&test);
                if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        });
        found
    }
}
