//! Counting and listing, through the public functions.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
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
    let mut descending = expected.iter().rev();
    wheel::primes(low..=high).rev().for_each(|p| assert_eq!(Some(&p), descending.next()));
    assert_eq!(descending.next(), None);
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
fn long_published_values_of_pi() {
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
        let (mut ours_back, mut plain_back) = (ours.clone(), plain.clone());
        assert_eq!((ours.nth(n), ours.next()), (plain.nth(n), plain.next()), "{n}");
        assert_eq!(ours_back.nth_back(n), plain_back.nth_back(n), "{n}");
        assert!(ours_back.eq(plain_back), "{n}");
    }
    // The end of a range in which primes are as dense throughout.
    let high: Vec<u64> = wheel::collect_primes(1 << 40..(1 << 40) + 40_000_000).unwrap();
    assert_eq!(wheel::primes(..=high[1_400_000]).nth_back(1_400_000), Some(high[0]));
    #[cfg(target_pointer_width = "64")]
    assert_eq!(
        [wheel::primes(..).nth(usize::MAX), wheel::primes(..).nth_back(usize::MAX)],
        [None; 2]
    );
}

#[test]
fn the_public_types_cross_threads_and_print_briefly() {
    fn assert_shareable(value: impl Clone + std::fmt::Debug + Send + Sync + 'static) {
        let printed = std::thread::spawn(move || format!("{:?}", value.clone())).join().unwrap();
        assert!(printed.len() < 100, "{printed}");
    }
    let twins = wheel::Pattern::tuplet(2).unwrap();
    let (mut primes, mut tuplets) = (wheel::primes(10..), wheel::tuplets(10.., &twins));
    assert_eq!(primes.next(), Some(11));
    assert_shareable(tuplets.next().unwrap());
    assert_shareable((primes, twins));
    assert_shareable(tuplets);
    assert_shareable(wheel::PrimeTable::new(100_000).unwrap());
    assert_shareable(wheel::IndexWheel::new(5).unwrap());
}

#[test]
fn long_a_reader_holds_the_sieve_back_and_can_stop_it() {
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
    assert_stops_midway(|progress| wheel::count_with(1 << 40.., progress).map(drop));
    assert_stops_midway(|progress| wheel::nth_prime_after_with(1 << 50, 0, progress).map(drop));
}

#[test]
fn long_the_huge_tier_can_be_cancelled() {
    assert_stops_midway(|progress| wheel::count_with(1 << 60.., progress).map(drop));
}

#[test]
fn collecting_can_be_cancelled_and_ends_whole() {
    let progress = wheel::Progress::new();
    let primes = wheel::collect_primes_with(..=3_000_000, &progress);
    assert!(primes == Ok(Ok(testkit::primes_up_to(3_000_000))) && progress.fraction() == 1.0);
    progress.cancel();
    assert_eq!(wheel::collect_primes_with(..1 << 30, &progress), Err(wheel::Cancelled));
}

/// Cancels `endless` once it has begun. It runs on a thread that a failure leaves behind, so that
/// the test fails and does not hang.
fn assert_stops_midway(endless: fn(&wheel::Progress) -> Result<(), wheel::Cancelled>) {
    let progress = std::sync::Arc::new(wheel::Progress::new());
    let worker = std::thread::spawn({
        let progress = progress.clone();
        move || endless(&progress)
    });
    let wait_until = |what: &str, condition: &dyn Fn() -> bool| {
        let deadline = Instant::now() + Duration::from_secs(600);
        while !condition() {
            assert!(Instant::now() < deadline, "the work never {what}");
            std::thread::sleep(Duration::from_millis(1));
        }
    };
    wait_until("began", &|| progress.fraction() > 0.0);
    progress.cancel();
    wait_until("stopped", &|| worker.is_finished());
    assert_eq!(worker.join().unwrap(), Err(wheel::Cancelled));
}

#[test]
fn what_cannot_fit_is_refused() {
    assert!(wheel::collect_primes(..10u64.pow(16)).unwrap_err().needed > 1 << 50);
    assert!(wheel::PrimeTable::new(u64::MAX).is_err());
}

/// The count is primesieve's. The planner rolls its largest table of cofactors here.
#[test]
fn long_window_at_a_trillion() {
    assert_eq!(wheel::count(10u64.pow(12)..=10u64.pow(12) + 10u64.pow(10)), 361_840_208);
}

/// The planner cuts this window into several slabs with the huge tier, as `plan/tests.rs` checks.
/// The count, the ends and the wrapped sum are primesieve's.
#[test]
fn long_the_huge_tier_over_several_slabs() {
    const LOW: u64 = 2_000_000_000_000_000;
    let (range, count, sum) = (LOW..=LOW + 3_000_000_000, 85_147_922, 14_077_180_806_782_445_220);
    // The count, the sum and the last prime so far, from primes that must each come `after` that.
    let add = |after: fn(&u64, &u64) -> bool| {
        move |(count, sum, last): (u64, u64, u64), p: u64| {
            assert!(count == 0 || after(&p, &last), "{p} follows {last}");
            (count + 1, sum.wrapping_add(p), p)
        }
    };
    for threads in [1, 2] {
        assert_eq!(pool(threads).install(|| wheel::count(range.clone())), count);
    }
    let mut sliced = (0, 0, 0);
    let _ = pool(2).install(|| {
        wheel::for_each_slice(range.clone(), |primes| {
            sliced = primes.iter().copied().fold(sliced, add(u64::gt));
            Continue::<()>(())
        })
    });
    assert_eq!(sliced, (count, sum, LOW + 2_999_999_973));
    assert_eq!(wheel::primes(range).rfold((0, 0, 0), add(u64::lt)), (count, sum, LOW + 21));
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
