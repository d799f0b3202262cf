//! Plans that the planner would choose only for long ranges, forced onto short ones.

use crate::big_form::{BigForm, words_of};
use crate::plan::{Goal, Plan, Wheel};
use crate::sieve::{Found, Watch, sieve};
use crate::{Form, Forms, Progress, system::System};
use primality::Tests;
use strand::{Layout, Simd, Tuning, planning::Host};
use support::span::WideSpan;
use testkit::{Magnitude, Wide, check, is_wide_prime, random};

fn assert_finds_the_solutions(system: &System, span: WideSpan, seed: u64) {
    let is_solution = |&n: &u128| {
        system.forms.iter().all(|form| form.value(n).is_some_and(is_wide_prime))
            && system
                .big_forms
                .iter()
                .all(|form| form.passes(&[n], Tests::Both, &|| Ok(())) == Ok(vec![true]))
    };
    let expected: Vec<u128> = (span.low..=span.high).filter(is_solution).collect();
    let mut draws = random(seed);
    let mut below = |end: u64| draws.next().unwrap() % end;
    for simd in Simd::supported() {
        let wheels: Vec<Wheel> =
            Wheel::all(system, span).take_while(|wheel| wheel.spokes < 500).collect();
        let wheel = wheels[below(wheels.len() as u64) as usize];
        let deepest = (system.least(span.low) - 1).min(1 << 17) as u64;
        let depth =
            [deepest.min(system.complete_depth(span.high)), below(deepest + 1) >> below(12)]
                [below(2) as usize];
        let stored = [depth, below(depth + 1)][below(2) as usize];
        let host = Host { threads: 1 + below(3) as usize, ..Host::modest(simd) };
        let plan = Plan::new(system, span, wheel, (stored, depth), host);
        let plan = Plan {
            layout: Layout::tuned(Tuning::of(simd), plan.rows_of(0), 512 << below(4)).unwrap(),
            dense_below: below(400).min(stored + 1),
            longest_period: below(5_000),
            ..plan
        };
        let progress = &Progress::new();
        let harvests = |listed: bool| {
            let goal = Goal { listed, backwards: false, proved: seed.is_multiple_of(4) };
            sieve(system, &plan, goal, Watch { progress, units: 0, stop: progress }).unwrap()
        };
        let count: u64 = harvests(false).iter().map(|harvest| harvest.count).sum();
        let found = Found::new(&plan, harvests(true));
        let (mut listed, solution) = (Vec::new(), |distance: u64| span.low + u128::from(distance));
        found.pieces.clone().for_each(|piece| found.append(piece, &mut listed, solution));
        assert_eq!((count, &listed), (expected.len() as u64, &expected), "{system:?} {plan:?}");
    }
}

/// The first admissible system, of up to `size` forms, that `forms` gives.
fn admissible(forms: impl Iterator<Item = Form>, size: usize) -> System {
    let system = |set: &[Form]| System::new(&Forms::new(set.iter().copied()).unwrap());
    let mut set = Vec::new();
    for form in forms {
        set.push(form);
        if system(&set).only_candidates().is_some() {
            set.pop();
        } else if set.len() == size {
            break;
        }
    }
    system(&set)
}

#[test]
fn small_forms_under_any_wheel_and_depth() {
    fn property(low: Magnitude<34>, width: Magnitude<16>, size: u8, seed: u64) {
        // Multipliers with factors on the wheel, in stencils and among the marking primes.
        let multipliers = [1, 1, 1, 2, 4, 6, 15, 77, 1_009, 30_030, 1 << 21];
        let form = |r: u64| Form::from((multipliers[r as usize % 11], i128::from(r >> 56) - 99));
        let system = admissible(random(seed).map(form), 1 + usize::from(size % 4));
        let span = WideSpan { low: low.0.into(), high: (low.0 + width.0).into() };
        if let Some(span) = system.without_values_below_two(span) {
            assert_finds_the_solutions(&system, span, seed);
        }
    }
    check(600, property as fn(_, _, _, _));
}

#[test]
fn large_forms_under_any_wheel_and_depth() {
    fn property(
        Wide(multiplier): Wide,
        Wide(top): Wide,
        width: Magnitude<12>,
        is_pair: bool,
        seed: u64,
    ) {
        let form = |r: u64| Form::from(((multiplier >> 12).max(1), i128::from(r as i32)));
        let system = admissible(random(seed).map(form), 1 + usize::from(is_pair));
        let high = system.forms.iter().map(|form| form.last_within(top)).min().flatten();
        let span = high.map(|high| WideSpan { low: high.saturating_sub(width.0.into()), high });
        if let Some(span) = span.and_then(|span| system.without_values_below_two(span)) {
            assert_finds_the_solutions(&system, span, seed);
        }
    }
    check(300, property as fn(_, _, _, _, _));
}

/// A form above 2^64 that the sieve knows only by its words. Its multiplier is a power of 2.
#[derive(Debug)]
struct Disguised([u64; 2], Form);

impl BigForm for Disguised {
    fn multiplier(&self) -> &[u64] {
        &self.0
    }

    fn value(&self, n: u128) -> Vec<u64> {
        words_of(self.1.wrapping_value(n))
    }

    fn has_common_factor(&self) -> bool {
        self.1.wrapping_value(0).is_multiple_of(2)
    }

    fn log(&self, n: u128) -> f64 {
        (self.1.wrapping_value(n) as f64).ln()
    }

    fn test_cycles(&self, log: f64) -> f64 {
        log * log
    }

    fn passes(
        &self,
        ns: &[u128],
        _: Tests,
        _: &(dyn Fn() -> Result<(), support::Cancelled> + Sync),
    ) -> Result<Vec<bool>, support::Cancelled> {
        Ok(ns.iter().map(|&n| is_wide_prime(self.1.wrapping_value(n))).collect())
    }
}

#[test]
fn big_forms_under_any_wheel_and_depth() {
    fn property(shift: u8, offset: u64, low: u16, is_pair: bool, seed: u64) {
        let multiplier = 1u128 << (60 + shift % 40);
        let form = Form::plus(multiplier, 1 << 65 | u128::from(offset | 1));
        let big =
            std::sync::Arc::new(Disguised([multiplier as u64, (multiplier >> 64) as u64], form));
        let system =
            System::of_any_size(Vec::from_iter(is_pair.then_some(Form::plus(6, 1_001))), vec![big]);
        assert_finds_the_solutions(
            &system,
            WideSpan { low: low.into(), high: u128::from(low) + 2_000 },
            seed,
        );
    }
    check(60, property as fn(_, _, _, _, _));
}
