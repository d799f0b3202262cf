//! Factors and proofs above 2^64, on ordinary numbers and on those that trouble each method.

use factor::wide::{factorize, is_prime, next_prime, prev_prime};
use testkit::{Wide, check, is_wide_prime, random_bits, wide_prime_up_to};

fn assert_factors(mut primes: Vec<u128>) {
    let n = primes.iter().product();
    primes.sort_unstable();
    let found = factorize(n);
    let listed = found.iter().flat_map(|&(p, exponent)| std::iter::repeat_n(p, exponent as usize));
    assert_eq!(listed.collect::<Vec<_>>(), primes, "{n}");
    assert!(found.is_sorted_by(|a, b| a.0 < b.0), "{n}");
    assert_eq!(is_prime(n), primes.len() == 1, "{n}");
}

#[test]
fn factors_are_prime_and_multiply_back() {
    fn property(Wide(n): Wide) {
        let factors = factorize(n);
        assert!(factors.iter().all(|&(p, _)| is_wide_prime(p)), "{n}");
        assert_eq!(factors.iter().map(|&(p, e)| p.pow(e)).product::<u128>(), n.max(1));
    }
    check(1_500, property as fn(_));
    [0, 1, 1 << 64, 1 << 127, u128::MAX].map(Wide).into_iter().for_each(property);
}

#[test]
fn products_of_chosen_primes_with_repeats() {
    fn property(sizes: Vec<(u8, u8)>, seed: u64) {
        let (mut primes, mut product) = (Vec::new(), 1u128);
        for (place, (bits, times)) in sizes.into_iter().enumerate() {
            let near = random_bits(seed ^ place as u64, 2 + u32::from(bits % 63)).next().unwrap();
            let p = wide_prime_up_to(near);
            for _ in 0..=times % 3 {
                let Some(larger) = product.checked_mul(p) else { return assert_factors(primes) };
                product = larger;
                primes.push(p);
            }
        }
        assert_factors(primes);
    }
    check(600, property as fn(_, _));
}

#[test]
fn the_largest_power_of_every_exponent_and_the_most_primes() {
    for exponent in 1..=80 {
        let near = 2f64.powf(128.0 / f64::from(exponent)) as u128;
        let fits = |&p: &u128| p.checked_pow(exponent).is_some() && is_wide_prime(p);
        assert_factors(vec![(0..=near).rev().find(fits).unwrap(); exponent as usize]);
    }
    assert_factors(testkit::primes_up_to(101).into_iter().map(u128::from).collect());
}

#[test]
fn pseudoprimes_and_carmichael_numbers() {
    testkit::wide_pseudoprimes(3).into_iter().for_each(assert_factors);
    assert_factors(vec![399_165_290_221, 798_330_580_441]);
    assert_factors(vec![1_287_836_182_261, 2_575_672_364_521]);
}

/// Close factors, repeated ones, an unbalanced pair, and a prime just above 2^64.
#[test]
fn awkward_numbers() {
    assert_factors(vec![3_401_347, 3_861_211, 12_099_721]);
    assert_factors(vec![3, 5, 5, 11, 11, 43, 2_063, 2_063, 4_127, 4_129]);
    assert_factors(vec![65_565_355_966_252_367, 4_919_986_178_788_203_491_299]);
    assert_factors(vec![18_446_744_073_710_004_191]);
}

#[test]
fn neighbours_are_strict() {
    fn property(Wide(n): Wide) {
        assert_eq!(next_prime(n), (n..=u128::MAX).skip(1).find(|&m| is_wide_prime(m)));
        assert_eq!(prev_prime(n), (0..n).rev().find(|&m| is_wide_prime(m)));
    }
    check(300, property as fn(_));
    let ends =
        [0, 2, 3, (1 << 64) - 59, (1 << 64) + 13, u128::MAX - 159, u128::MAX - 158, u128::MAX];
    ends.map(Wide).into_iter().for_each(property);
}
