//! A proof from a factored part F of n − 1, with F³ ≥ n. It decides every n.

use crate::gcd;
use modular::{Modulus, Word};

/// Whether the modulus is prime. `primes` are those of F = `part`.
pub(super) fn proves(modulus: Modulus<u128>, primes: Vec<u128>, part: u128) -> bool {
    has_witnesses(modulus, primes) && !has_two_factors(modulus.n, part)
}

/// Pocklington's test: whether each of the `primes` q has a base a with a^(n − 1) = 1 and
/// a^((n − 1)/q) − 1 coprime to n. If so, every factor of n is 1 modulo F; if not, n is composite.
fn has_witnesses(m: Modulus<u128>, mut primes: Vec<u128>) -> bool {
    let mut base = m.one;
    while !primes.is_empty() {
        base = m.add(base, m.one);
        // A Carmichael number could pass the plain test on trillions of bases, and witness nothing.
        if !m.is_strong(base) {
            return false;
        }
        primes.retain(|q| gcd(m.sub(m.pow(base, (m.n - 1) / q), m.one), m.n) != 1);
    }
    true
}

/// Whether n = (a·F + 1)(b·F + 1). If n = c₂F² + c₁F + 1 in base F, then a and b would be the roots
/// of x² − c₁x + c₂.
fn has_two_factors(n: u128, part: u128) -> bool {
    let (c_2, c_1) = ((n - 1) / part / part, (n - 1) / part % part);
    c_2 > 0 && (c_1 * c_1).checked_sub(4 * c_2).is_some_and(Word::is_square)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No composite that the other tests meet gets as far as this criterion.
    #[test]
    fn the_criterion_finds_exactly_the_products() {
        for part in 2u128..30 {
            for n in (1..part * part).map(|c| c * part + 1) {
                let is_product = (part + 1..n).step_by(part as usize).any(|factor| n % factor == 0);
                assert_eq!(has_two_factors(n, part), is_product, "{n} {part}");
            }
        }
        let part = 6_000_000_000_000;
        for (a, b) in [(1, 1), (1, part - 2), (3, 7), (2_449_488, 2_449_489)] {
            assert!(has_two_factors((a * part + 1) * (b * part + 1), part), "{a} {b}");
        }
    }
}
