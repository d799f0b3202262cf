//! The statements of §1.2 to §2.3, and the remarks on squares and steps.

use oddindex::{Family, Family::*, Index, IndexError};
use std::collections::BTreeSet;
use testkit::{Magnitude, check, is_prime};

const LAST: u64 = 5_000;

fn index(k: u64) -> Index {
    Index::new(k).unwrap()
}

fn members(family: Family, generators: impl Iterator<Item = u64>) -> BTreeSet<u64> {
    let terms = |i| family.sequence(index(i)).map(Index::get).take_while(|&k| k <= LAST);
    generators.flat_map(terms).collect()
}

fn composites(class: u64) -> BTreeSet<u64> {
    (0..=LAST).filter(|k| !is_prime(2 * k + 3) && (2 * k + 3) % 4 == class).collect()
}

fn odd_primes_to_root(n: u64) -> impl Iterator<Item = u64> {
    (3..=n.isqrt()).filter(|&p| is_prime(p))
}

#[test]
fn section_1_2_the_map_is_a_bijection() {
    check(
        2_000,
        (|Magnitude(n): Magnitude| {
            let n = n.max(3) | 1;
            assert_eq!(Index::of(n), Index::new((n - 3) / 2));
            assert_eq!(Index::of(n).unwrap().number(), n);
            assert_eq!(Index::at_least(n - 1).number(), n);
            assert_eq!(Index::at_most(n.saturating_add(1)).unwrap().number(), n);
        }) as fn(_),
    );
    assert_eq!(Index::of(0), Err(IndexError::Even(0)));
    assert_eq!(Index::of(1), Err(IndexError::TooSmall(1)));
    assert_eq!(Index::new(Index::MAX.get() + 1), Err(IndexError::Overflow));
    assert_eq!((Index::at_least(0), Index::at_most(2)), (Index::MIN, None));
}

#[test]
fn corollary_2_1() {
    assert_eq!(members(S1, 0..LAST), composites(1));
    assert_eq!(members(S2, 0..LAST), composites(3));
}

#[test]
fn proposition_2_1() {
    let prime_indices = (0..LAST).filter(|i| is_prime(2 * i + 3));
    assert_eq!(members(S1, prime_indices.clone()), composites(1));
    assert_eq!(members(S2, prime_indices), composites(3));
}

#[test]
fn proposition_2_2() {
    for n in (3..2 * LAST).step_by(2) {
        let family = if n % 4 == 1 { S1 } else { S2 };
        let passes = |p| family.residual(n, p).unwrap() / 4 % i128::from(p) != 0;
        assert_eq!(odd_primes_to_root(n).all(passes), is_prime(n), "{n}");
    }
}

#[test]
fn remark_2_2() {
    for (p, next) in (3..200).step_by(2).flat_map(|p| [(p, p + 2), (p, p + 14)]) {
        let alpha = next - p;
        assert_eq!(S1.delta(p, next), Ok(alpha * (alpha + 2 * p)));
        assert_eq!(S2.delta(p, next), Ok(alpha * (alpha + 2 * p) + 2 * alpha));
        for family in [S1, S2] {
            let fall = family.residual(1_001, p).unwrap() - family.residual(1_001, next).unwrap();
            assert_eq!(family.delta(p, next), Ok(fall as u64));
        }
    }
}

#[test]
fn definition_2_3() {
    for (k, i) in (0..200i64).flat_map(|k| (0..20).map(move |i| (k, i))) {
        let (family, other, printed) = match k % 2 {
            1 => (S1, S2, (k - 3) / 2 - i * (i + 3)),
            _ => (S2, S1, (k - 6) / 2 - i * (i + 4)),
        };
        let (k, i) = (index(k as u64), index(i as u64));
        assert_eq!(family.index_residual(k, i), Ok(printed));
        assert_eq!(other.index_residual(k, i), Err(IndexError::OtherFamily(k.number())));
    }
}

fn passes_index_test(k: Index) -> bool {
    let residual = |p| Family::of(k).index_residual(k, Index::of(p).unwrap()).unwrap();
    odd_primes_to_root(k.number()).all(|p| residual(p) % p as i64 != 0)
}

#[test]
fn proposition_2_3() {
    for k in (0..LAST).map(index) {
        assert_eq!(passes_index_test(k), is_prime(k.number()), "{k:?}");
    }
}

#[test]
fn erratum_proposition_2_3_is_about_parity_since_no_member_of_a_family_passes() {
    let members = members(S1, 0..LAST).into_iter().chain(members(S2, 0..LAST));
    assert_eq!(members.filter(|&k| passes_index_test(index(k))).count(), 0);
    assert!(passes_index_test(index(5)) && Family::of(index(5)) == S1);
}

#[test]
fn remark_2_3() {
    for (i, next) in (0..100).flat_map(|i| [(index(i), index(i + 1)), (index(i), index(i + 9))]) {
        for k in [index(500), index(501)] {
            let family = Family::of(k);
            let fall =
                family.index_residual(k, i).unwrap() - family.index_residual(k, next).unwrap();
            assert_eq!(family.index_delta(i, next), Ok(fall as u64));
        }
    }
}

#[test]
fn remark_3_2() {
    for k in 0..1_000 {
        let (square, n) = (index(k).square().unwrap(), 2 * k + 3);
        assert_eq!(square.get(), 2 * k * k + 6 * k + 3);
        assert_eq!(index(square.get() + n * n).number(), n * n + 2 * n * n);
    }
}

#[test]
fn remarks_4_3_1_and_4_3_2() {
    check(
        2_000,
        (|Magnitude::<30>(k), Magnitude::<20>(alpha), Magnitude::<20>(m)| {
            let (first, second, factor) = (index(k), index(k + alpha), index(m));
            let beta = first.square_step(second).unwrap();
            assert_eq!(beta, second.square().unwrap().get() - first.square().unwrap().get());
            assert_eq!(2 * beta, second.number().pow(2) - first.number().pow(2));
            let gamma = second.times(factor).unwrap().get() - first.times(factor).unwrap().get();
            assert_eq!(first.multiple_step(second, factor.number()), Ok(gamma));
        }) as fn(_, _, _),
    );
}

#[test]
fn nothing_wraps() {
    check(
        20_000,
        (|Magnitude(a): Magnitude, Magnitude(b): Magnitude| {
            let (a, b) = (Index::at_least(a.min(b)), Index::at_least(a.max(b)));
            let (p, q) = (u128::from(a.number()), u128::from(b.number()));
            let fit = |wide: u128| u64::try_from(wide).map_err(|_| IndexError::Overflow);
            assert_eq!(a.times(b).map(Index::number), fit(p * q));
            assert_eq!(a.square_step(b), fit((q * q - p * p) / 2));
            assert_eq!(S2.delta(a.number(), b.number()), fit(q * (q + 2) - p * (p + 2)));
            assert_eq!(S1.sequence(a).next().map(Index::number), fit(p * p).ok());
            for (from, divisor) in [(a, b), (b, a)] {
                let distance = from.distance_to_multiple(divisor);
                let multiple = u128::from(from.number()) + 2 * u128::from(distance);
                assert!(
                    distance < divisor.number() && multiple % u128::from(divisor.number()) == 0
                );
            }
        }) as fn(_, _),
    );
    assert_eq!(index(5).square_step(index(4)), Err(IndexError::Descending(5, 4)));
    assert_eq!(S1.sequence(Index::of(u32::MAX.into()).unwrap()).count(), 1);
}

#[test]
fn the_delta_is_exact_wherever_it_fits() {
    fn property(Magnitude(i): Magnitude<62>, Magnitude(alpha): Magnitude<40>) {
        let (i, next) = (Index::new(i).unwrap(), Index::new(i + alpha).unwrap());
        for (family, extra) in [(Family::S1, 0), (Family::S2, 1)] {
            let exact = u128::from(alpha) * u128::from(alpha + i.number() + extra);
            assert_eq!(family.index_delta(i, next).ok(), u64::try_from(exact).ok());
        }
    }
    check(5_000, property as fn(_, _));
}

#[test]
fn an_index_displays_as_k() {
    assert_eq!(format!("{:>3}", Index::of(11).unwrap()), "  4");
    assert_eq!(Index::from_u32(u32::MAX).number(), (1 << 33) + 1);
}
