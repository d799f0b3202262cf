//! Algorithms 7-1 to 7-5 transcribed from the paper, to show each fault that the crate's version
//! mends.

use diophantine::Normalizer;
use wheel::paper::{Deflation, index_wheel_sieve};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// As printed in 7-3: the rows end at `PrimeNumber`, read here as the number of primes so far.
    RowsEndAtPrimeNumber,
    /// A port of 7-4 whose `for` loop does not let its counter step back.
    NoSecondLook,
    /// As printed in 7-5: the read of W′(j) before the loop has no bound.
    FirstReadUnbounded,
    /// As printed in 7-5: nor has the read inside the loop.
    LaterReadsUnbounded,
    /// As the prose of §4.3 has it: loop and collect by `SIL(q)`.
    FollowsTheProse,
}

#[derive(Debug, PartialEq)]
enum Failure {
    ReadPastTheWheel,
    Drops(u64),
    Accepts(u64),
}

struct Transcription {
    fault: Fault,
    k_max: u64,
    /// L_p, W′_q and q.
    primes: Vec<u64>,
    wheel: Vec<u64>,
    q: usize,
}

impl Transcription {
    /// Algorithm 7-1.
    fn run(limit: u64, fault: Fault) -> Result<Vec<u64>, Failure> {
        let k_max = (limit - 3) / 2;
        let mut sieve = Self { fault, k_max, primes: vec![2, 3, 5, 7], wheel: vec![1, 2], q: 1 };
        let mut period = 3;
        while k_max > period {
            let prime = sieve.primes[sieve.q + 1];
            sieve.wheel_turn(prime, period);
            sieve.get_new_primes()?;
            period *= prime;
        }
        while sieve.square(sieve.q - usize::from(fault != Fault::FollowsTheProse)) < k_max {
            sieve.remove_multiples();
            sieve.get_new_primes()?;
        }
        Ok(sieve.primes)
    }

    /// SIL_p(`i`), or infinity past the list's end.
    fn square(&self, i: usize) -> u64 {
        self.primes.get(i + 1).map_or(u64::MAX, |p| (p * p - 3) / 2)
    }

    /// Algorithm 7-3.
    fn wheel_turn(&mut self, prime: u64, period: u64) {
        let solutions = Normalizer::new(period, prime).unwrap().table().unwrap();
        let struck_row = |spoke: u64| solutions[((spoke - (prime - 3) / 2) % prime) as usize];
        let misprinted = self.fault == Fault::RowsEndAtPrimeNumber;
        let rows = 0..if misprinted { self.primes.len() as u64 } else { prime };
        let cells = rows.flat_map(|y| self.wheel.iter().map(move |&spoke| (spoke, y)));
        let kept = cells.filter(|&(spoke, y)| y != struck_row(spoke));
        self.wheel =
            kept.map(|(spoke, y)| spoke + y * period).filter(|&k| k <= self.k_max).collect();
    }

    /// Algorithm 7-4.
    fn remove_multiples(&mut self) {
        let (prime, mut next_multiple) = (self.primes[self.q + 1], self.square(self.q));
        let (mut kept, mut j) = (Vec::new(), 1);
        while let Some(&k) = self.wheel.get(j) {
            let looks_again = k > next_multiple && self.fault != Fault::NoSecondLook;
            if k >= next_multiple {
                next_multiple += prime;
            } else {
                kept.push(k);
            }
            j += usize::from(!looks_again);
        }
        self.wheel = kept;
    }

    /// Algorithm 7-5, and the step to the next q.
    fn get_new_primes(&mut self) -> Result<(), Failure> {
        let square = self.square(self.q + usize::from(self.fault != Fault::FollowsTheProse));
        let start = self.primes.len() - self.q - 2;
        for j in start.. {
            let unbounded =
                if j == start { Fault::FirstReadUnbounded } else { Fault::LaterReadsUnbounded };
            match self.wheel.get(j) {
                Some(&k) if k < square => self.primes.push(2 * k + 3),
                None if self.fault == unbounded => return Err(Failure::ReadPastTheWheel),
                _ => break,
            }
        }
        self.q += 1;
        Ok(())
    }
}

/// The least limit at which the transcription differs from the crate, and how.
fn first_failure(fault: Fault) -> Option<(u64, Failure)> {
    let compare = |limit: u64| {
        let found = Transcription::run(limit, fault)?;
        let right = index_wheel_sieve(limit, Deflation::Rescan).unwrap();
        let dropped = right.iter().find(|p| !found.contains(p)).map(|&p| Failure::Drops(p));
        let accepted = found.iter().find(|n| !right.contains(n)).map(|&n| Failure::Accepts(n));
        dropped.or(accepted).map_or(Ok(()), Err)
    };
    (11..1_000).step_by(2).find_map(|limit| Some((limit, compare(limit).err()?)))
}

#[test]
fn without_a_fault_the_transcription_is_the_crates_algorithm() {
    assert_eq!(first_failure(Fault::None), None);
}

#[test]
fn erratum_7_3_rows_that_end_at_the_number_of_primes_drop_29() {
    assert_eq!(first_failure(Fault::RowsEndAtPrimeNumber), Some((29, Failure::Drops(29))));
}

#[test]
fn erratum_7_4_without_a_second_look_167_is_lost() {
    assert_eq!(first_failure(Fault::NoSecondLook), Some((167, Failure::Drops(167))));
}

#[test]
fn erratum_7_5_both_reads_pass_the_wheels_end() {
    assert_eq!(first_failure(Fault::LaterReadsUnbounded), Some((11, Failure::ReadPastTheWheel)));
    assert_eq!(first_failure(Fault::FirstReadUnbounded), Some((27, Failure::ReadPastTheWheel)));
}

#[test]
fn erratum_section_4_3_the_prose_drops_29() {
    assert_eq!(first_failure(Fault::FollowsTheProse), Some((29, Failure::Drops(29))));
}
