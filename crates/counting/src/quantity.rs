//! What the formula can add up, how far, and about what that costs.

use crate::tuning::{self, SMALL_BELOW};

/// The largest x whose primes are counted.
pub const MOST_X: u128 = 10u128.pow(24);

/// The most classes that a modulus may have, among those coprime to it.
pub const MOST_CLASSES: usize = 2_048;

/// What is asked about the primes up to x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// How many they are.
    Count,
    /// Their sum.
    Sum,
    /// How many there are in each class of a modulus that has this many classes coprime to it.
    Classes(usize),
}

impl Quantity {
    /// The classes of `modulus`, unless it is 0 or has too many.
    pub fn classes(modulus: u128) -> Option<Self> {
        // No number with so few classes has six different prime factors, and φ(q)/q is then above 1/5.
        let modulus = u32::try_from(modulus).ok().filter(|&q| q as usize <= 5 * MOST_CLASSES)?;
        let (mut classes, mut rest) = (modulus, modulus);
        for p in (2..).take_while(|p| p * p <= modulus) {
            if rest.is_multiple_of(p) {
                classes -= classes / p;
                while rest.is_multiple_of(p) {
                    rest /= p;
                }
            }
        }
        let classes = if rest > 1 { classes - classes / rest } else { classes } as usize;
        (1..=MOST_CLASSES).contains(&classes).then_some(Self::Classes(classes))
    }

    /// The largest x for this quantity.
    pub fn reach(self) -> u128 {
        if self == Self::Count { MOST_X } else { u64::MAX.into() }
    }

    /// The 64-bit words in one value.
    pub(crate) fn words(self) -> u64 {
        match self {
            Self::Count => 1,
            Self::Sum => 2,
            Self::Classes(classes) => classes as u64 + 8,
        }
    }

    /// About how long the quantity takes up to `x` on one thread of a Zen 4, for choosing between
    /// the formula and a sieve.
    pub fn nanoseconds(self, x: u128) -> f64 {
        if self == Self::Count && x < SMALL_BELOW.into() {
            return 50.0 + x as u64 as f64 / 1_500.0;
        }
        let real = (x as f64).max(3.0);
        // Where y is held below its best value, the sieves grow by the same factor.
        let held_down = tuning::best_y(x) as f64 / tuning::LARGEST_Y as f64;
        let count = 600.0 * real.ln()
            + 42.0 * real.powf(2.0 / 3.0) / real.ln().powi(2) * held_down.max(1.0);
        match self {
            Self::Count => count,
            Self::Sum => 2.5 * count,
            // Each level up to ∛x multiplies a few values, class by class.
            Self::Classes(classes) => {
                let (classes, levels) = (classes as f64, 3.0 * real.cbrt() / real.ln());
                (3.0 + classes / 12.0) * count + 1.5 * classes * classes * levels
            }
        }
    }
}
