//! Pritchard's wheel sieve as the paper gives it (§4.3, §7), to be read beside it.
//!
//! [`index_wheel_sieve`] is Algorithms 7-1 to 7-5. [`wheel_sieve_reference`] is its twin on
//! numbers, which the paper times but does not print. They differ in nothing but numbers against
//! indices. Comments that start with "Erratum" mark departures from the printed text.
//!
//! These hold the whole wheel in memory. For speed, use the crate's root.

mod indices;
mod numbers;

use crate::api::primes::primes;
pub use indices::index_wheel_sieve;
pub use numbers::wheel_sieve_reference;
use support::{OutOfMemory, memory};

/// How multiples leave the wheel once it has stopped growing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Deflation {
    /// Pritchard's: each prime visits only the members that it removes, so the time is linear.
    #[default]
    Linear,
    /// Algorithm 7-4 as printed: each prime rescans the whole wheel, in about N^1.5/ln²N steps.
    Rescan,
}

/// The lists that Algorithm 7-1 grows, with all their room taken at the start.
struct Lists {
    /// L_p.
    primes: Vec<u64>,
    /// W_q or W′_q, up to the limit.
    wheel: Vec<u64>,
}

impl Lists {
    /// `slots` is the length of the linear deflation's table: one for each number or each index.
    fn new(limit: u64, slots: u64) -> Result<Self, OutOfMemory> {
        // The wheel is longest just before or just after its last turn.
        let (mut period, mut spokes, mut members) = (6u128, 2u128, 2);
        for p in primes(5..).map(u128::from) {
            let whole = u128::from(limit) / period;
            members = members.max(spokes * (p - 1).min(whole + 1));
            (period, spokes) = (period * p, spokes * (p - 1));
            if period >= limit.into() {
                break;
            }
        }
        let beside = (8 * members + 2 * u128::from(slots)).try_into().unwrap_or(u64::MAX);
        Ok(Self {
            primes: memory::prime_list(limit, beside)?,
            wheel: memory::try_with_capacity(members as u64)?,
        })
    }
}

/// Algorithm 7-2, DiophantineSolutions.
fn diophantine_solutions(prime: u64, period: u64) -> Vec<u64> {
    let table =
        diophantine::Normalizer::new(period, prime).and_then(|normalizer| normalizer.table());
    table.expect("a small prime that is not yet in the period")
}

/// The wheel as a linked list with constant-time removal, for the linear deflation. Each slot is a
/// number or an index.
///
/// A member's slot holds the distance to the next member. Distances back are not kept: removal
/// scans for the member before, which is a few slots away on average.
struct Chain(Vec<u16>);

impl Chain {
    fn new(wheel: &[u64], last: u64) -> Result<Self, OutOfMemory> {
        let mut gaps = memory::try_filled(last + 2, 0)?;
        for (&member, next) in wheel.iter().zip(wheel.iter().skip(1).chain([&(last + 1)])) {
            gaps[member as usize] = (next - member) as u16;
        }
        Ok(Self(gaps))
    }

    /// The member after `member`; one past the last slot at the end.
    fn next(&self, member: u64) -> u64 {
        member + u64::from(self.0[member as usize])
    }

    fn previous(&self, member: u64) -> u64 {
        self.0[..member as usize].iter().rposition(|&gap| gap != 0).expect("not the first") as u64
    }

    fn remove(&mut self, member: u64) {
        let previous = self.previous(member);
        self.0[previous as usize] += std::mem::take(&mut self.0[member as usize]);
    }
}
