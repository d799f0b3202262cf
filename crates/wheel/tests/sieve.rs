//! Counting and listing, through the public functions.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use testkit::{Magnitude, PI_OF_POWERS_OF_TEN, check, primes_between};

fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

fn sliced(low: u64, high: u64) -> Vec<u64> {
    let mut all = Vec::new();
    let flow = wheel::for_each_slice(low..=high, |primes| {
        assert!(!primes.is_empty());
        all.extend_from_slice(primes);
        Continue::<()>(())
    });
    assert_eq!(flow, Continue(()));
    all
}

fn assert_every_way_gives(low: u64, high: u64, expected: &[u64]) {
    assert_eq!(wheel::count(low..=high), expected.len() as u64);
    assert_eq!(wheel::primes(low..=high).count(), expected.len());
    assert!(wheel::primes(low..=high).eq(expected.iter().copied()));
    assert!(wheel::primes(low..=high).rev().eq(expected.iter().rev().copied()));
    assert_eq!(
        wheel::primes(low..=high).fold(0, u64::wrapping_add),
        expected.iter().fold(0, |a: u64, &b| a.wrapping_add(b))
    );
    assert!(wheel::collect_primes(low..=high).unwrap() == expected);
    assert!(sliced(low, high) == expected);
    #[cfg(feature = "parallel")]
    assert!(
        rayon::iter::ParallelIterator::collect::<Vec<_>>(wheel::par_primes(low..=high)) == expected
    );
}

#[test]
fn every_form_of_range() {
    testkit::check_range_forms!(wheel::count, wheel::primes);
}

#[test]
fn published_values_of_pi() {
    for (power, &pi) in PI_OF_POWERS_OF_TEN[..=10].iter().enumerate() {
        assert_eq!(wheel::count(..=10u64.pow(power as u32)), pi);
    }
    assert_eq!(wheel::count(..1 << 32), 203_280_221);
}

#[test]
fn random_windows_at_every_magnitude() {
    check(
        400,
        (|Magnitude::<64>(low), Magnitude::<16>(width)| {
            let high = low.saturating_add(width);
            assert_every_way_gives(low, high, &primes_between(low, high));
        }) as fn(_, _),
    );
}

#[test]
fn windows_that_end_on_a_prime_square_or_at_the_top() {
    for p in [43u64, 47, 251, 65_521, 65_537, 33_554_393, 33_554_467, 4_294_967_291] {
        for high in p * p - 1..=p * p + 1 {
            let low = high.saturating_sub(3_000);
            assert_every_way_gives(low, high, &primes_between(low, high));
        }
    }
    for low in u64::MAX - 60..=u64::MAX {
        assert_every_way_gives(low, u64::MAX, &primes_between(low, u64::MAX));
    }
}

#[test]
fn long_ranges_on_any_number_of_threads() {
    let all = testkit::primes_up_to(130_000_000);
    for (threads, low) in [(1, 0), (2, 1_234), (20, 7_777_777)] {
        let expected = &all[all.partition_point(|&p| p < low)..];
        pool(threads).install(|| assert_every_way_gives(low, 130_000_000, expected));
    }
}

#[test]
fn the_two_ends_meet_however_they_are_mixed() {
    check(
        300,
        (|Magnitude::<40>(low), Magnitude::<17>(width), moves: Vec<(u8, Magnitude<10>)>| {
            let mut ours = wheel::primes(low..=low + width);
            let mut plain = primes_between(low, low + width).into_iter();
            for (kind, Magnitude(n)) in moves {
                match kind % 5 {
                    0 => assert_eq!(ours.next(), plain.next()),
                    1 => assert_eq!(ours.next_back(), plain.next_back()),
                    2 => assert_eq!(ours.nth(n as usize), plain.nth(n as usize)),
                    3 => assert_eq!(ours.nth_back(n as usize), plain.nth_back(n as usize)),
                    _ => assert_eq!(
                        (ours.clone().count(), ours.clone().last()),
                        (plain.len(), plain.clone().last())
                    ),
                }
                let (least, most) = ours.size_hint();
                assert!((least..=most.unwrap()).contains(&plain.len()));
            }
            assert!(ours.by_ref().eq(plain));
            assert_eq!(
                (ours.next(), ours.next_back(), ours.size_hint()),
                (None, None, (0, Some(0)))
            );
        }) as fn(_, _, _),
    );
}

#[test]
fn a_far_nth_counts_its_way() {
    let all = testkit::primes_up_to(50_000_000);
    for n in [1_500_000, all.len() - 4, all.len() - 3, all.len() - 2, usize::MAX] {
        let mut ours = wheel::primes(..=50_000_000);
        assert_eq!((ours.next(), ours.next_back()), (Some(2), all.last().copied()));
        let mut plain = all[1..all.len() - 1].iter().copied();
        assert_eq!((ours.nth(n), ours.next()), (plain.nth(n), plain.next()), "{n}");
    }
    assert_eq!(wheel::primes(..).nth(usize::MAX), None);
}

#[test]
fn the_iterator_crosses_threads() {
    let mut primes = wheel::primes(10..);
    assert_eq!(std::thread::spawn(move || primes.next()).join().unwrap(), Some(11));
}

#[test]
fn a_reader_holds_the_sieve_back_and_can_stop_it() {
    let (made, mut read) = (AtomicU64::new(0), 0);
    let flow = pool(3).install(|| {
        wheel::map_slices(
            ..,
            |_, (): &mut ()| _ = made.fetch_add(1, Relaxed),
            |primes, ()| {
                read += 1;
                assert!(made.load(Relaxed) <= read + 100);
                if primes[0] > 500_000_000 { Break(read) } else { Continue(()) }
            },
        )
    });
    assert!(matches!(flow, Break(1_000..)));
}

#[test]
fn progress_ends_full_and_cancelling_ends_the_work() {
    let progress = wheel::Progress::new();
    assert_eq!(wheel::count_with(..=100_000_000, &progress), Ok(5_761_455));
    assert_eq!(progress.fraction(), 1.0);
    std::thread::scope(|scope| {
        let endless = scope.spawn(|| wheel::count_with(1 << 60.., &progress));
        while !(f64::MIN_POSITIVE..1.0).contains(&progress.fraction()) {
            std::thread::yield_now();
        }
        progress.cancel();
        assert_eq!(endless.join().unwrap(), Err(wheel::Cancelled));
    });
}

#[test]
fn what_cannot_fit_is_refused() {
    assert!(wheel::collect_primes(..10u64.pow(16)).unwrap_err().needed > 1 << 50);
    assert!(wheel::PrimeTable::new(u64::MAX).is_err());
}

/// The count is primesieve's. The planner rolls its largest table of cofactors here.
#[test]
fn a_wide_window_at_a_trillion() {
    assert_eq!(wheel::count(10u64.pow(12)..=10u64.pow(12) + 10u64.pow(10)), 361_840_208);
}

/// The first two take the huge tier, and their counts are primesieve's.
#[test]
#[ignore = "takes a minute"]
fn long_windows() {
    assert_eq!(wheel::count(10u64.pow(18)..=10u64.pow(18) + 10u64.pow(10)), 241_272_176);
    assert_eq!(
        wheel::primes(10u64.pow(16)..=10u64.pow(16) + 10u64.pow(9)).rev().fold(0, |n, _| n + 1),
        27_153_205
    );
    assert_eq!(wheel::count(..=10u64.pow(11)), PI_OF_POWERS_OF_TEN[11]);
    assert_eq!(wheel::count(..=10u64.pow(12)), PI_OF_POWERS_OF_TEN[12]);
}
