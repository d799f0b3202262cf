//! Wheels whose period is a multiple of the modulus, so that each spoke lies in one class.

use super::group::Group;
use crate::parameters::FIRST_PRIMES;

/// The numbers from 1 to `period` that are coprime to it, ascending. The period is the group's
/// modulus times some of the first primes.
pub(super) fn spokes(group: &Group, period: u64) -> Vec<u64> {
    let (class_of, mut is_struck) = (group.times(1), vec![false; period as usize + 1]);
    for p in FIRST_PRIMES.into_iter().filter(|&p| period.is_multiple_of(p)) {
        is_struck.iter_mut().step_by(p as usize).for_each(|is_struck| *is_struck = true);
    }
    (1..=period).filter(|&n| !is_struck[n as usize] && class_of(n) < group.len()).collect()
}

/// How many spokes that wheel has.
pub(super) fn spoke_count(group: &Group, period: u64) -> u64 {
    let added = FIRST_PRIMES
        .into_iter()
        .filter(|&p| period.is_multiple_of(p) && !group.modulus.is_multiple_of(p));
    added.fold(period / group.modulus * group.len() as u64, |count, p| count / p * (p - 1))
}
