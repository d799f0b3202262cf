//! The numbers whose form gives a divisor away: powers, their neighbours, and products of two close numbers.

use ::big::{BigUint, GoOn};
use num_integer::Integer;
use support::Cancelled;

/// `n` as a root and a prime exponent, if it is a power. No sieve splits a prime's power. It has no factor up to `divided_to`.
pub(super) fn as_power(
    n: &BigUint,
    divided_to: u64,
    go_on: GoOn<'_>,
) -> Result<Option<(BigUint, u32)>, Cancelled> {
    let most = n.bits() / u64::from(divided_to.min(primality::table::LIMIT).ilog2());
    root_among(n, 2..=most, go_on)
}

/// The same, if the exponent is one of the primes among the `exponents`.
fn root_among(
    n: &BigUint,
    exponents: impl Iterator<Item = u64>,
    go_on: GoOn<'_>,
) -> Result<Option<(BigUint, u32)>, Cancelled> {
    for exponent in exponents.filter(|&e| primality::is_prime(e)) {
        go_on()?;
        // Modulo a prime q = k·e + 1, the k-th power of an e-th power is 0 or 1. Only one other number in e passes that.
        let passes = |q: u64| {
            let modulus = modular::Modulus::new(q);
            let residue =
                modulus.mul(modulus.scale(), (n % q).try_into().expect("a remainder by a word"));
            residue == 0 || modulus.pow(residue, q / exponent) == modulus.one
        };
        let primes = (1..).map(|k| 2 * k * exponent + 1).filter(|&q| primality::is_prime(q));
        let root = primes
            .take(1 + 8 / exponent.ilog2() as usize)
            .all(passes)
            .then(|| n.nth_root(exponent as u32));
        if let Some(root) = root.filter(|root| root.pow(exponent as u32) == *n) {
            return Ok(Some((root, exponent as u32)));
        }
    }
    Ok(None)
}

/// `n`, which is above 1, as the least root and its exponent.
fn least_root(n: BigUint, go_on: GoOn<'_>) -> Result<(BigUint, u32), Cancelled> {
    const DEPTH: u64 = 1 << 8;
    // The exponent divides that of each prime, so a small prime nearly always tells that there is none.
    let mut common = 0;
    ::big::remove_small_factors(&mut n.clone(), 2..=DEPTH, go_on, |_, times| {
        common = common.gcd(&u64::from(times));
        common > 1
    })?;
    // Trial division passes over a single word.
    let least_bits = if n.bits() > 64 { DEPTH.ilog2() } else { 1 };
    let most = if common > 0 { common } else { n.bits() / u64::from(least_bits) };
    Ok(match root_among(&n, (2..=most).filter(|e| common % e == 0), go_on)? {
        Some((root, times)) => least_root(root, go_on).map(|(root, more)| (root, more * times))?,
        None => (n, 1),
    })
}

/// Numbers whose product is `rest`, which is a divisor of `whole`. If that is b^k ± 1, each has the primes of one
/// cyclotomic value Φ_m(b), or of one Aurifeuillian half of that. Some may be 1.
pub(super) fn algebraic_parts(
    whole: &BigUint,
    mut rest: BigUint,
    go_on: GoOn<'_>,
) -> Result<Vec<BigUint>, Cancelled> {
    let (base, order) = match [least_root(whole + 1u8, go_on)?, least_root(whole - 1u8, go_on)?] {
        [(base, k @ 2..), _] => (base, k),
        [_, (base, k @ 2..)] => (base, 2 * k),
        _ => return Ok(vec![rest]),
    };
    let mut parts = Vec::new();
    // The order of b modulo each prime divides this one, and the primes leave by ascending order.
    for m in crate::divisors(order.into()).into_iter().map(|m| m as u32) {
        go_on()?;
        let multiple = if m % 2 == 0 { base.pow(m / 2) + 1u8 } else { base.pow(m) - 1u8 };
        let part = (&rest % &multiple).gcd(&multiple);
        rest /= &part;
        let half = aurifeuillian(&base, m, &part, go_on)?.map_or(1u8.into(), |x| x.gcd(&part));
        parts.extend([part / &half, half]);
    }
    parts.push(rest);
    Ok(parts)
}

/// A number that shares one Aurifeuillian factor of Φ_m(`base`) with `n`, which divides that; `None` if there are none.
///
/// Let the base be s·t², with s free of squares. Modulo n it is a primitive m-th root of unity ζ. Some power of ζ is
/// a square in two ways: by halving its exponent, and by the Gauss sum for √s. The two roots differ in sign at the
/// primes of one factor.
fn aurifeuillian(
    base: &BigUint,
    m: u32,
    n: &BigUint,
    go_on: GoOn<'_>,
) -> Result<Option<BigUint>, Cancelled> {
    let (mut s, mut square) = (1, base.clone());
    for &(p, _) in &crate::factorize(m.into()) {
        s *= (p as u32).pow(divide_out(&mut square, &p.into()) % 2);
    }
    let (odd_s, odd_m) = (s >> s.trailing_zeros(), m >> m.trailing_zeros());
    if n.bits() <= 64 || square.sqrt().pow(2) != square || m / odd_m != [0, 1, 4, 2][s as usize % 4]
    {
        return Ok(None);
    }
    let power = |exponent: u32| base.pow(exponent % m) % n;
    let (step, mut term, mut root) =
        (power(m / odd_s), BigUint::from(1u8), BigUint::from(u8::from(odd_s == 1)));
    for j in 1..odd_s {
        go_on()?;
        term = term * &step % n;
        match modular::jacobi(u64::from(j), u64::from(odd_s)) {
            1 => root += &term,
            -1 => root += n - &term,
            _ => {}
        }
    }
    // The sum's square is ±odd_s, where −1 is ζ^(m/2). With i = ζ^(m/4), that of 1 + i is 2i.
    let mut exponent = 1 + if odd_s % 4 == 3 { m / 2 } else { 0 };
    if s % 2 == 0 {
        (root, exponent) = (root * (power(m / 4) + 1u8), exponent + m / 4);
    }
    Ok(Some((root * (base / s).sqrt() + power((exponent + exponent % 2 * m) / 2)) % n))
}

/// A proper divisor of the odd composite `n`, if two differ by less than about 45 times its fourth root (Fermat).
pub(super) fn close_divisor(n: &BigUint) -> Option<BigUint> {
    const STEPS: u64 = 256;
    /// Some moduli, each with a bit for each of its squares.
    const SQUARES: [(u64, u64); 8] = {
        let mut all = [(64, 0), (63, 0), (55, 0), (61, 0), (59, 0), (53, 0), (47, 0), (43, 0)];
        let mut step = 0;
        while step < 64 * all.len() {
            all[step / 64].1 |= 1 << ((step as u64 % 64).pow(2) % all[step / 64].0);
            step += 1;
        }
        all
    };
    let (first, all) =
        (n.sqrt() + 1u8, SQUARES.iter().map(|&(modulus, _)| modulus).product::<u64>());
    let [short_first, short_n] =
        [&first, n].map(|x| u64::try_from(x % all).expect("a remainder by a word"));
    let may_be_square = |step: &u64| {
        SQUARES.iter().all(|&(q, squares)| {
            squares >> ((((short_first + step) % q).pow(2) + all - short_n) % q) & 1 == 1
        })
    };
    (0..STEPS).filter(may_be_square).find_map(|step| {
        let middle = &first + step;
        let square = middle.pow(2) - n;
        Some(square.sqrt())
            .filter(|half_gap| half_gap.pow(2) == square)
            .map(|half_gap| middle - half_gap)
    })
}

/// Divides `n`, which is not 0, by `p` as often as that goes, and returns how often.
pub(super) fn divide_out(n: &mut BigUint, p: &BigUint) -> u32 {
    let mut times = 0;
    while (&*n % p).bits() == 0 {
        *n /= p;
        times += 1;
    }
    times
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::big::{prime_from, random_number};

    #[test]
    fn powers_are_found_and_their_neighbours_are_not() {
        for (bits, exponent) in [(70, 2), (200, 3), (15, 11), (15, 101)] {
            let root = prime_from(random_number(3, bits));
            let found =
                [0u8, 2].map(|less| as_power(&(root.pow(exponent) - less), 1 << 14, &|| Ok(())));
            assert_eq!(found, [Ok(Some((root, exponent))), Ok(None)]);
        }
    }

    fn parts_of(n: &BigUint) -> Vec<BigUint> {
        let parts = algebraic_parts(n, n.clone(), &|| Ok(())).unwrap();
        assert_eq!(parts.iter().product::<BigUint>(), *n);
        parts
    }

    #[test]
    fn no_part_of_a_neighbour_of_a_power_is_longer_than_its_cyclotomic_value() {
        for base in [2u64, 3, 6, 8, 10, 12, 1_009, 1_000_003, (1 << 61) - 1].map(BigUint::from) {
            // The longest values are Φ_210, Φ_105 and Φ_256, of these degrees.
            for (n, degree) in
                [(base.pow(105) + 1u8, 48), (base.pow(105) - 1u8, 48), (base.pow(256) - 1u8, 128)]
            {
                let longest = parts_of(&n).iter().map(BigUint::bits).max().unwrap();
                assert!(longest <= base.pow(degree).bits() + 4, "{base}");
            }
            assert_eq!(parts_of(&(base.pow(105) * 1_000_033u32 + 1u8)).len(), 1);
        }
    }

    #[test]
    fn an_aurifeuillian_value_falls_into_two_halves() {
        for base in [2u32, 3, 5, 6, 7, 10, 11, 12, 13, 14, 15, 18, 20, 21, 30, 45] {
            let s = (1..=base)
                .find(|s| base % s == 0 && (base / s).isqrt().pow(2) == base / s)
                .unwrap();
            let power = BigUint::from(base).pow(s * 101);
            let n = if s % 4 == 1 { power - 1u8 } else { power + 1u8 };
            let m = u64::from(s * 101 * [0, 1, 2, 2][s as usize % 4]);
            let degree = (1..m).filter(|j| j.gcd(&m) == 1).count() as u32;
            let half = BigUint::from(base).pow(degree / 2).bits();
            let halves = parts_of(&n).iter().filter(|part| part.bits().abs_diff(half) < 16).count();
            assert!(halves >= 2, "{base}");
        }
    }

    #[test]
    fn close_primes_are_found_up_to_the_stated_distance() {
        for bits in [70, 200, 520] {
            let p = prime_from(random_number(bits, bits));
            for (times, is_found) in [(0u8, true), (3, true), (44, true), (47, false)] {
                let q = prime_from(&p + p.sqrt() * times + 2u8);
                assert_eq!(close_divisor(&(&p * q)), is_found.then(|| p.clone()), "{bits} {times}");
            }
        }
    }
}
