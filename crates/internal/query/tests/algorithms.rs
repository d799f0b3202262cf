//! Every algorithm that can be named.

use query::{Algorithm, Error, Progress, Query};
use testkit::{Magnitude, check, primes_between};

#[test]
fn all_give_the_same_primes() {
    check(
        100,
        (|Magnitude::<17>(low), Magnitude::<18>(high)| {
            let expected = primes_between(low, high);
            for &algorithm in Algorithm::ALL {
                let query = Query::primes(u128::from(low)..=high.into()).algorithm(algorithm);
                assert_eq!(
                    query.count(&Progress::new()),
                    Ok(expected.len() as u128),
                    "{algorithm}"
                );
                assert!(
                    query.iter().unwrap().eq(expected.iter().map(|&p| p.into())),
                    "{algorithm}"
                );
            }
        }) as fn(_, _),
    );
}

#[test]
fn all_are_named_and_can_be_refused() {
    let cancelled = Progress::new();
    cancelled.cancel();
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
        let query = Query::primes(..1 << 50).algorithm(algorithm);
        assert!(matches!(query.count(&cancelled), Err(Error::Cancelled(_))));
        assert_eq!(
            matches!(query.iter(), Err(Error::OutOfMemory(_))),
            algorithm.name().starts_with("paper")
        );
    }
    assert!("sundaram".parse::<Algorithm>().is_err());
}

/// The widths run across the point at which the choice changes.
#[test]
fn the_chosen_method_agrees_with_the_sieve() {
    fn property(Magnitude(low): Magnitude<38>, Magnitude(width): Magnitude<27>) {
        assert_eq!(query::count(low..low + width), wheel::count(low..low + width));
        let n = width / 20;
        assert_eq!(query::nth_prime_after(n, low), wheel::nth_prime_after(n, low));
    }
    check(200, property as fn(_, _));
    assert_eq!(query::nth_prime(425_656_284_035_217_743), Some(u64::MAX - 58));
    assert_eq!(query::nth_prime(425_656_284_035_217_744), None);
}
