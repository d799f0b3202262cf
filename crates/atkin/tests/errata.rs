//! Algorithm 3-2 transcribed from the paper, to show each fault that the crate's version mends.

use atkin::paper::index_sieve_of_atkin;

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// As printed: `Sieve[n] ← !Sieve[n]`.
    TogglesTheNumber,
    /// As printed, in the third step's first loop: `k < N_Max`.
    BoundsTheIndexByTheLimit,
}

/// The primes below an odd `limit`, or the position at which the algorithm leaves its array.
fn transcribed(limit: usize, fault: Fault) -> Result<Vec<u64>, usize> {
    let k_max = (limit - 3) / 2;
    let mut sieve = vec![false; k_max];
    let mut toggle = |n: usize, bound: usize, classes: &[usize]| {
        let k = (n - 3) / 2;
        if k < bound && classes.contains(&(k % 6)) {
            let position = if fault == Fault::TogglesTheNumber { n } else { k };
            *sieve.get_mut(position).ok_or(position)? ^= true;
        }
        Ok::<(), usize>(())
    };
    let (x_max, y_max) = ((limit / 2).isqrt(), (limit - 1).isqrt());
    for (x, y) in (1..=x_max).flat_map(|x| (1..=y_max).map(move |y| (x, y))) {
        if y % 2 == 1 {
            toggle(4 * x * x + y * y, k_max, &[1, 5])?;
        }
        if x % 2 != y % 2 {
            toggle(3 * x * x + y * y, k_max, &[2])?;
            let misprinted = fault == Fault::BoundsTheIndexByTheLimit && x % 2 == 1;
            if x > y {
                toggle(3 * x * x - y * y, if misprinted { limit } else { k_max }, &[4])?;
            }
        }
    }
    for k in 1..=y_max.saturating_sub(3) / 2 {
        if sieve[k] {
            let multiples = (2 * k * k + 6 * k + 3..k_max).step_by((2 * k + 3).pow(2));
            multiples.for_each(|i| sieve[i] = false);
        }
    }
    let odd = (1..k_max).filter(|&k| sieve[k]).map(|k| 2 * k as u64 + 3);
    Ok([2, 3].into_iter().chain(odd).collect())
}

/// The least limit at which the transcription differs from the crate, and what it gives there.
fn first_failure(fault: Fault) -> Option<(usize, Result<Vec<u64>, usize>)> {
    let mut results = (5..1_000).step_by(2).map(|limit| (limit, transcribed(limit, fault)));
    results.find(|(limit, result)| *result != Ok(index_sieve_of_atkin(*limit as u64 - 1).unwrap()))
}

#[test]
fn without_a_fault_the_transcription_is_the_crates_algorithm() {
    assert_eq!(first_failure(Fault::None), None);
}

#[test]
fn erratum_3_2_toggling_by_number_leaves_the_array_at_7() {
    assert_eq!(first_failure(Fault::TogglesTheNumber), Some((7, Err(5))));
}

#[test]
fn erratum_3_2_bounding_the_index_by_the_limit_leaves_the_array_at_19() {
    assert_eq!(first_failure(Fault::BoundsTheIndexByTheLimit), Some((19, Err(10))));
}
