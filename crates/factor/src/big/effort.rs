//! How long a composite is worked on, by which method next, and what a watcher is told of that.

use super::curves::{self, Level};
use super::sieve;
use ::big::BigUint;
use std::time::{Duration, Instant};
use support::{Cancelled, Progress, simd::Simd, threads};

/// The work of the curves is the sum of their bounds. Without a timeout, a composite of up to 512 bits gets this much,
/// which finds nine in ten factors of 25 digits. A longer one gets as much as takes the same time, but at least the
/// work that nearly always finds a factor of 60 bits.
const DEFAULT_WORK: f64 = 40e6;
const LEAST_WORK: f64 = 4.8e6;

/// A test may pass the timeout by this much, so that a prime that was just found is not left among the composites.
const GRACE: Duration = Duration::from_millis(100);

/// What one step of work on a composite comes to.
pub(super) enum Outcome {
    Divisor(BigUint),
    NotYet,
    GivenUp,
}

/// The work on one number.
pub(super) struct Effort<'a> {
    pub progress: &'a Progress,
    has_timeout: bool,
    /// It is `None` also for a timeout that no clock reaches.
    deadline: Option<Instant>,
    /// The composite whose curves the progress shows.
    shown: BigUint,
}

impl<'a> Effort<'a> {
    pub fn new(timeout: Option<Duration>, progress: &'a Progress) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { progress, has_timeout: timeout.is_some(), deadline, shown: BigUint::ZERO }
    }

    fn go_on(&self, grace: Duration) -> Result<(), Cancelled> {
        let is_late = self.deadline.is_some_and(|deadline| deadline.elapsed() > grace);
        if is_late || support::is_interrupted(self.progress) && grace.is_zero() {
            return Err(Cancelled);
        }
        support::advance(self.progress, 0)
    }

    /// The outcome of some `work`, or `None` if the time is up or it is interrupted. Only a cancellation is an error.
    fn unless_ended<T>(&self, work: Result<T, Cancelled>) -> Result<Option<T>, Cancelled> {
        support::advance(self.progress, 0).map(|()| work.ok())
    }

    /// Whether `n`, which has had its trial division, is a probable prime; `None` if the work ends before that is known.
    pub fn test(&self, n: &BigUint) -> Result<Option<bool>, Cancelled> {
        /// A test of so many bits takes about as long as the grace.
        const BRIEF_BITS: u64 = 8_000;
        let go_on = || self.go_on(if n.bits() <= BRIEF_BITS { GRACE } else { Duration::ZERO });
        let verdicts =
            ::big::passes_sieved(std::slice::from_ref(n), primality::Tests::Both, &go_on);
        self.unless_ended(verdicts.map(|verdicts| verdicts[0]))
    }

    /// Takes the next step on the composite `n`, which is no power: the rest of a level of curves, or the sieve. The first
    /// `tried` curves find nothing in it, and that number is kept up to date.
    pub fn step(&mut self, n: &BigUint, tried: &mut u64) -> Result<Outcome, Cancelled> {
        let level =
            Level::all().find(|level| level.curves.contains(tried)).expect("they are endless");
        let (done, left) = (work_before(*tried), self.sieve_seconds(n));
        let work = match left {
            // That is about a tenth of the sieve's time.
            Some(seconds) => seconds * 2.5e5 * (curves::lanes(n) as f64).powf(0.6),
            None if self.has_timeout => f64::INFINITY,
            None => LEAST_WORK.max(DEFAULT_WORK * (512.0 / n.bits() as f64).min(1.0).powi(2)),
        };
        let outcome = if (done as f64) < work {
            self.by_curves(n, &level, tried, work - done as f64)
        } else if left.is_some() {
            self.by_sieve(n)
        } else {
            Ok(Outcome::GivenUp)
        };
        Ok(self.unless_ended(outcome)?.unwrap_or(Outcome::GivenUp))
    }

    /// The sieve's time on one thread, unless it cannot take `n`, or would surely not end by the deadline. Curves may.
    fn sieve_seconds(&self, n: &BigUint) -> Option<f64> {
        let may_end = |seconds: &f64| {
            self.deadline.is_none_or(|deadline| {
                let left = deadline.saturating_duration_since(Instant::now());
                seconds / (threads::available() as f64) < 3.0 * left.as_secs_f64()
            })
        };
        sieve::seconds(n).filter(may_end)
    }

    fn by_curves(
        &mut self,
        n: &BigUint,
        level: &Level,
        tried: &mut u64,
        work: f64,
    ) -> Result<Outcome, Cancelled> {
        let (progress, lanes) = (self.progress, curves::lanes(n));
        if self.shown != *n {
            support::begin(progress, if work.is_finite() { work as u64 } else { 0 })?;
            self.shown = n.clone();
        }
        support::describe(
            progress,
            format_args!("curves for {} digits, on {} bits", level.digits(), n.bits()),
        );
        // A smaller piece may have more lanes than the one that it came from.
        let (first, count) = (*tried - *tried % lanes, (work / level.bound() as f64).ceil() as u32);
        let curves =
            first..level.curves.end.min((*tried + u64::from(count)).next_multiple_of(lanes));
        let report =
            |done: u64| _ = support::advance(progress, if work.is_finite() { done } else { 0 });
        let found = curves::first_divisor(
            n,
            (level, curves.clone()),
            &|| self.go_on(Duration::ZERO),
            &report,
        )?;
        *tried = found.as_ref().map_or(curves.end, |&(curve, _)| curve);
        Ok(found.map_or(Outcome::NotYet, |(_, divisor)| Outcome::Divisor(divisor)))
    }

    fn by_sieve(&mut self, n: &BigUint) -> Result<Outcome, Cancelled> {
        const STEPS: u64 = 1 << 20;
        support::begin(self.progress, STEPS)?;
        support::describe(self.progress, format_args!("the sieve, on {} bits", n.bits()));
        let mut done = 0;
        self.shown = BigUint::ZERO;
        let report = |share: f64| {
            let more = ((share * STEPS as f64) as u64).saturating_sub(done);
            done += more;
            _ = support::advance(self.progress, more);
        };
        let divisor = sieve::divisor(n, Simd::best(), &|| self.go_on(Duration::ZERO), report)?;
        Ok(divisor.map_or(Outcome::GivenUp, Outcome::Divisor))
    }
}

/// The work of the curves before this one.
fn work_before(curve: u64) -> u64 {
    let levels = Level::all().take_while(|level| level.curves.start < curve);
    levels.map(|level| (level.curves.end.min(curve) - level.curves.start) * level.bound()).sum()
}
