//! A factorisation as a value.

use std::fmt;

/// Defines `Factors` for one type of prime. `most` is the greatest number of different primes that
/// a number of that type can have.
macro_rules! define_factors {
    ($(#[$doc:meta])* $prime:ty, $most:literal) => {
        $(#[$doc])*
        #[derive(Clone, Default, PartialEq, Eq, Hash)]
        pub struct Factors {
            powers: [($prime, u32); $most],
            len: usize,
        }

        impl Factors {
            pub(crate) fn insert(&mut self, prime: $prime, exponent: u32) {
                let place = self.partition_point(|&(p, _)| p < prime);
                if self.get(place).is_none_or(|&(p, _)| p != prime) {
                    self.powers.copy_within(place..self.len, place + 1);
                    self.powers[place] = (prime, 0);
                    self.len += 1;
                }
                self.powers[place].1 += exponent;
            }
        }

        impl std::ops::Deref for Factors {
            type Target = [($prime, u32)];

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.powers[..self.len]
            }
        }

        impl<'a> IntoIterator for &'a Factors {
            type Item = &'a ($prime, u32);
            type IntoIter = std::slice::Iter<'a, ($prime, u32)>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl IntoIterator for Factors {
            type Item = ($prime, u32);
            type IntoIter = std::iter::Take<std::array::IntoIter<($prime, u32), $most>>;

            fn into_iter(self) -> Self::IntoIter {
                self.powers.into_iter().take(self.len)
            }
        }

        impl std::fmt::Debug for Factors {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_list().entries(self).finish()
            }
        }

        impl std::fmt::Display for Factors {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                crate::factors::write_product(self, f)
            }
        }
    };
}

pub(crate) use define_factors;

/// Writes prime `powers` as their product, and as `1` if there are none.
pub(crate) fn write_product(
    powers: &[(impl fmt::Display, u32)],
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let power = |(prime, exponent): &(_, u32)| match exponent {
        1 => format!("{prime}"),
        _ => format!("{prime}^{exponent}"),
    };
    let powers: Vec<String> = powers.iter().map(power).collect();
    f.pad(&if powers.is_empty() { "1".into() } else { powers.join(" * ") })
}

impl Factors {
    /// Adds a prime that is above all the others.
    #[inline(always)]
    pub(crate) fn push(&mut self, prime: u64, exponent: u32) {
        self.powers[self.len] = (prime, exponent);
        self.len += 1;
    }
}

// The product of the first sixteen primes passes 2^64.
define_factors! {
    /// Primes with their exponents, ascending. It dereferences to a slice of `(prime, exponent)`.
    ///
    /// It displays as a product, and as `1` if it is empty.
    ///
    /// ```
    /// # use factor::*;
    /// assert_eq!(factorize(360).to_string(), "2^3 * 3^2 * 5");
    /// assert_eq!(factorize(1).to_string(), "1");
    /// ```
    u64, 15
}
