//! A proof from a factored part F of n + 1, with F³ ≥ n.
//!
//! Let α be a root of x² − Px + 1, and V(k) = α^k + α^−k. Modulo a prime p that does not divide
//! P² − 4, α^k is 1 exactly when V(k) is 2, and the order of α divides p − 1 or p + 1.

use crate::gcd;
use modular::{Modulus, jacobi, lucas};

/// The values of P that are tried. For a prime, one in some tens is a witness.
const PARAMETERS: std::ops::Range<u64> = 3..1_000;

/// Whether the modulus was proved prime; false says nothing. `primes` are those of F = `part`.
pub(super) fn proves(modulus: Modulus<u128>, primes: &[u128], part: u128) -> bool {
    has_witness(modulus, primes) && !has_two_factors(modulus.n, part)
}

/// Morrison's test: whether some P has V(n + 1) = 2, and V((n + 1)/q) − 2 coprime to n for each of
/// the `primes` q. If so, F divides the order of α, so every factor of n is ±1 modulo F.
fn has_witness(m: Modulus<u128>, primes: &[u128]) -> bool {
    let two = m.add(m.one, m.one);
    let is_non_square = |d: u64| jacobi(d, (m.n % u128::from(4 * d)) as u64) == -1;
    PARAMETERS.filter(|p| is_non_square(p * p - 4)).any(|p| {
        let v = |k: u128| lucas::term(m, p, k);
        primes.iter().all(|q| gcd(m.sub(v((m.n + 1) / q), two), m.n) == 1) && v(m.n + 1) == two
    })
}

/// Whether n = (a·F + 1)(b·F − 1), as a composite must be if its factors are ±1 and it is −1.
///
/// Then (n + 1)/F = ab·F + (b − a), and |b − a| < ab ≤ F + 1. That leaves three values for ab, each
/// of which gives a.
fn has_two_factors(n: u128, part: u128) -> bool {
    let whole = (n + 1) / part;
    let gives_a_factor = |product: u128| {
        let gap = whole.abs_diff(product.saturating_mul(part));
        gap < product && {
            let sum = (gap * gap + 4 * product).isqrt();
            let a = if whole > product * part { (sum - gap) / 2 } else { (sum + gap) / 2 };
            (2..n).contains(&(a * part + 1)) && n.is_multiple_of(a * part + 1)
        }
    };
    ((whole / part).saturating_sub(1)..=whole / part + 1).any(gives_a_factor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_with_all_of_n_plus_one_it_proves_exactly_the_primes() {
        for n in (5..5_000).step_by(2) {
            let primes: Vec<u128> =
                crate::factorize(n + 1).iter().map(|&(q, _)| q.into()).collect();
            let proved = proves(Modulus::new(n.into()), &primes, (n + 1).into());
            assert_eq!(proved, testkit::is_prime(n), "{n}");
        }
    }

    #[test]
    fn the_criterion_finds_exactly_the_products() {
        for part in 2u128..30 {
            for n in (1..=part * part).map(|c| c * part - 1) {
                let is_product = (part + 1..n).step_by(part as usize).any(|factor| n % factor == 0);
                assert_eq!(has_two_factors(n, part), is_product, "{n} {part}");
            }
        }
        let part = 6_000_000_000_000;
        for (a, b) in [(1, 1), (1, part - 2), (part - 2, 1), (7, 3), (2_449_488, 2_449_489)] {
            assert!(has_two_factors((a * part + 1) * (b * part - 1), part), "{a} {b}");
        }
    }
}
