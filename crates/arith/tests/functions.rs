//! Each function against its definition, and the public ways through a range.

use arith::*;
use std::ops::ControlFlow;
use testkit::{gcd, is_prime};

#[test]
fn each_function_is_its_definition() {
    let progress = &Progress::new();
    for n in 0..1_500u64 {
        let divisors: Vec<u64> = (1..=n).filter(|d| n % d == 0).collect();
        let primes: Vec<u64> = divisors.iter().copied().filter(|&d| is_prime(d)).collect();
        let powers = divisors
            .iter()
            .filter(|&&d| primes.iter().filter(|&p| d % p == 0).count() == 1)
            .count();
        let sign = if n == 0 || powers > primes.len() { 0 } else { 1 - 2 * (powers % 2) as i64 };
        let defined = [
            (1..=n).filter(|&k| gcd(k, n) == 1).count() as i64,
            sign,
            divisors.len() as i64,
            divisors.iter().sum::<u64>() as i64,
            *primes.first().unwrap_or(&n) as i64,
            *primes.last().unwrap_or(&n) as i64,
            primes.len() as i64,
            powers as i64,
        ];
        let by_name = [
            totient(n) as i64,
            mobius(n).into(),
            divisor_count(n) as i64,
            divisor_sum(n) as i64,
            least_factor(n) as i64,
            largest_factor(n) as i64,
            omega(n).into(),
            big_omega(n).into(),
        ];
        assert_eq!(by_name, defined, "{n}");
        for (&function, value) in Function::ALL.iter().zip(defined) {
            let mut sieved = [7];
            fill(function, n, &mut sieved, progress).unwrap();
            assert!(
                sieved == [value] && function.bound(n.into()) >= value.unsigned_abs().into(),
                "{function} {n}"
            );
        }
        assert!(
            wide::divisors(n.into()).unwrap().into_iter().eq(divisors.into_iter().map(u128::from))
        );
    }
}

#[test]
fn a_primitive_root_is_the_least_generator() {
    for n in 1..600u64 {
        let order = |root: u64| {
            std::iter::successors(Some(root % n), |power| Some(power * root % n))
                .position(|power| power == 1 % n)
        };
        let generates =
            |&root: &u64| gcd(root, n) == 1 && order(root) == Some(totient(n) as usize - 1);
        assert_eq!(primitive_root(n), (0..n).find(generates), "{n}");
    }
    // The least root of 40487 is none of its square. PARI/GP confirms these values.
    assert_eq!([0, 40_487, 40_487u64.pow(2)].map(primitive_root), [None, Some(5), Some(10)]);
    assert_eq!([(1 << 127) - 1, 2 * 3u128.pow(79)].map(wide::primitive_root), [Some(43), Some(5)]);
}

/// The sums are PARI/GP's.
#[test]
fn a_value_that_does_not_fit_is_an_error_that_holds_it() {
    for (n, sum) in [
        (277555756156289135105907917022705078125, "346944695195361418882384896278381347656"),
        (338609490620049181597341742870781376000, "2629022151385086920594255962221576192000"),
    ] {
        assert_eq!(wide::divisor_sum(n).unwrap_err().value.to_string(), sum);
    }
    assert_eq!(wide::divisor_sum(1 << 127), Ok(u128::MAX));
    let progress = &Progress::new();
    let error = fill(Function::Mobius, 1, &mut [0u8; 2], progress).unwrap_err();
    assert_eq!(error.to_string(), "the value -1 does not fit in u8");
    let streamed = map_values(
        Function::Totient,
        ..300,
        progress,
        |_, _: &[u8], ()| {},
        |_, _, ()| ControlFlow::<()>::Continue(()),
    );
    assert!(matches!(streamed, Err(RangeError::Overflow(_))));
    assert_eq!(fill(Function::Omega, u64::MAX, &mut [0u8; 2], progress), Err(RangeError::TooFar));
}

/// The sums of φ and μ up to 10^7 are published (OEIS A064018 and A084237).
#[test]
fn long_ranges_in_a_slice_and_streamed() {
    for (function, expected) in [(Function::Totient, 30_396_356_427_242), (Function::Mobius, 1_037)]
    {
        let (mut values, progress) = (vec![9i64; 10_000_001], &Progress::new());
        fill(function, 0, &mut values, progress).unwrap();
        assert_eq!((values.iter().sum::<i64>(), progress.fraction()), (expected, 1.0));
        let mut rest = &values[..];
        let flow = map_values(
            function,
            ..=10_000_000,
            progress,
            |_, _, ()| {},
            |first, slice: &[i64], ()| {
                assert!(
                    first as usize == values.len() - rest.len()
                        && rest.split_off(..slice.len()) == Some(slice)
                );
                ControlFlow::<()>::Continue(())
            },
        );
        assert!(flow.is_ok() && rest.is_empty() && progress.fraction() == 1.0);
    }
}

#[test]
fn an_endless_range_can_be_cancelled() {
    let progress = &Progress::new();
    let cancel = |_: &Factored, (): &mut ()| {
        progress.cancel();
        ControlFlow::<()>::Continue(())
    };
    assert_eq!(map_factors(1.., progress, |_, ()| {}, cancel), Err(Cancelled));
    assert_eq!(fill(Function::Omega, 1, &mut [0u8], progress), Err(Cancelled.into()));
}

/// The primes come from a separate program that follows the documented rule.
#[test]
fn random_primes_are_uniform_and_a_seed_fixes_them_for_good() {
    let first = |bits: u32| random_primes(bits, 2020).unwrap().next().unwrap();
    assert_eq!(
        [2, 20, 64, 65, 128].map(first),
        [
            2,
            934429,
            11770538789663412797,
            27851983868437673051,
            189308353232147762079905545013448817477
        ]
    );
    for bits in [2, 3, 8] {
        let primes = testkit::primes_between(1 << (bits - 1), (1 << bits) - 1);
        let drawn: Vec<u128> = random_primes(bits, 7).unwrap().take(2_000 * primes.len()).collect();
        let times = |&p: &u64| drawn.iter().filter(|&&other| other == p.into()).count();
        assert!(primes.iter().map(times).all(|times| (1_800..2_200).contains(&times)), "{bits}");
    }
    assert!(
        [0, 1, 129]
            .iter()
            .all(|&bits| random_primes(bits, 0).is_err() && random_prime(bits, || Err(())).is_err())
    );
}

/// A slice from 0 takes another path than one from 2, unless its type is too narrow for that.
#[test]
fn a_slice_from_zero_is_right_at_every_length_or_overflows() {
    fn assert_right<T: arith::Integer + PartialEq + std::fmt::Debug>(
        function: Function,
        len: u128,
    ) {
        let mut values = vec![T::default(); len as usize];
        let filled = arith::fill(function, 0, &mut values, &Progress::new()).map(|()| values);
        let each: Result<Vec<T>, _> = (0..len).map(|n| function.at(n).to()).collect();
        assert_eq!(filled, each.map_err(Into::into), "{function} {len}");
    }
    for &function in Function::ALL {
        for len in (0..5).chain(254..261).chain([515, 3_000]) {
            assert_right::<u8>(function, len);
            assert_right::<i16>(function, len);
        }
    }
}
