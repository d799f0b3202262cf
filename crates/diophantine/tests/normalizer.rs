//! Proposition 4-2-2 and Algorithm 7-2.

use diophantine::{Normalizer, NormalizerError, inverse_mod_2_64, unit_rows};
use testkit::{Magnitude, check, gcd};

const TURNS: [(u64, u64); 5] = [(1, 3), (3, 5), (15, 7), (105, 11), (1_155, 13)];

#[test]
fn proposition_4_2_2() {
    for (period, p) in TURNS {
        let normalizer = Normalizer::new(period, p).unwrap();
        let c_one = p - period % p;
        assert_eq!((normalizer.row(0), normalizer.row(c_one)), (0, 1));
        for c in 0..period {
            let rows: Vec<u64> = (0..p).filter(|m| (c + m * period) % p == 0).collect();
            assert_eq!(rows, [normalizer.row(c)]);
            assert_eq!(normalizer.row(c), normalizer.row(c % p));
            assert_eq!(c % p, normalizer.row(c) * c_one % p);
        }
    }
}

#[test]
fn erratum_proposition_4_2_2_the_quotient_is_below_the_period_but_not_in_the_wheel() {
    let normalizer = Normalizer::new(15, 7).unwrap();
    let mut quotients: Vec<u64> = (0..15).map(|c| normalizer.solve(c).quotient).collect();
    quotients.sort();
    assert_eq!(quotients, Vec::from_iter(0..15));
}

#[test]
fn algorithm_7_2() {
    for (period, p) in TURNS.into_iter().chain([(7, 1), (8, 15)]) {
        let normalizer = Normalizer::new(period, p).unwrap();
        assert_eq!(normalizer.table(), Ok((0..p).map(|c| normalizer.row(c)).collect()));
    }
    let huge = Normalizer::new(2, u64::MAX).unwrap();
    assert_eq!(huge.table(), Err(NormalizerError::TableTooLarge(u64::MAX)));
}

#[test]
fn any_arguments_give_a_solution_or_the_reason() {
    fn property(period: Magnitude, modulus: Magnitude, c: Magnitude, d: Magnitude<32>) {
        let (period, modulus, c, d) = (period.0, modulus.0, c.0, d.0);
        let factor = gcd(period, modulus);
        match Normalizer::new(period, modulus) {
            Err(error) if period == 0 || modulus == 0 => assert_eq!(error, NormalizerError::Zero),
            Err(error) => {
                assert!(factor > 1);
                assert_eq!(error, NormalizerError::NotCoprime { period, modulus, factor });
            }
            Ok(rule) => {
                let solution = rule.solve(c);
                assert!(factor == 1 && solution.row < modulus);
                assert_eq!(
                    c as u128 + solution.row as u128 * period as u128,
                    solution.quotient as u128 * modulus as u128
                );
                assert_eq!(rule.add(rule.row(c / 2), rule.row(d)), rule.row(c / 2 + d));
                assert_eq!(rule.multiply(rule.row(c >> 32), d), rule.row((c >> 32) * d));
            }
        }
    }
    check(20_000, property as fn(_, _, _, _));
}

#[test]
fn a_batch_gives_each_modulus_its_own_unit_row_or_error() {
    fn property(Magnitude(period): Magnitude<34>, moduli: Vec<Magnitude<32>>, only_coprime: bool) {
        // The same residues again and again, so that remembered quotients are used.
        let moduli = moduli.iter().flat_map(|m| (0..3).map(move |lap| m.0 + lap * period));
        let moduli: Vec<u32> = moduli
            .filter(|&m| !only_coprime || m > 0 && gcd(period, m) == 1)
            .filter_map(|m| m.try_into().ok())
            .collect();
        let singly = |&m: &u32| Normalizer::new(period, m.into()).map(|rule| rule.row(1) as u32);
        assert_eq!(unit_rows(period, &moduli), moduli.iter().map(singly).collect());
    }
    check(3_000, property as fn(_, _, _));
    assert_eq!(unit_rows(1, &[7, 0]), Err(NormalizerError::Zero));
}

#[test]
fn only_odd_words_have_an_inverse() {
    fn property(Magnitude(n): Magnitude) {
        let product = inverse_mod_2_64(n).map(|inverse| inverse.wrapping_mul(n));
        assert_eq!(product, (n % 2 == 1).then_some(1));
    }
    check(5_000, property as fn(_));
}
