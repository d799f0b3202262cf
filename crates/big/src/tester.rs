//! The Baillie-PSW test of one number or of many, in the fastest way that the CPU has.

use crate::trial::least_small_factor;
use crate::{GoOn, natural::Natural};
use modular::long::ladders::{self, Halved};
use modular::long::{Kernels, MOST_BITS_IN_LANES, best_kernels};
use modular::with_modulus;
use num_bigint::BigUint;
use primality::{Tests, wide};
use support::{Cancelled, Progress, threads};

/// Tests that take fewer cycles than this in all are not worth the pool.
const SPREAD_FROM_CYCLES: f64 = 2e6;

/// Up to this many bits, both tests of one number in three wide lanes take little longer than the first alone.
const MOST_BITS_IN_THREE_LANES: u64 = 1_200;

/// Whether `n` passes the Baillie-PSW test, as every prime does and no composite is known to.
///
/// The time grows with nearly the cube of the length, from some microseconds at 256 bits to seconds at 60,000.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn is_probable_prime(n: &Natural, progress: &Progress) -> Result<bool, Cancelled> {
    support::advance(progress, 0)?;
    match n.to_u128() {
        Some(n) => Ok(wide::is_probable_prime(n)),
        None if least_small_factor(&n.big(), 0).is_some() => Ok(false),
        None => {
            support::before(progress, f64::from(n.bits()).powi(3) / 500.0)?;
            Ok(!has_small_divisor(&n.big())
                && best(&|| support::advance(progress, 0)).passes_both(&n.big())?)
        }
    }
}

/// [`is_probable_prime`] of each of `numbers`, in order, at a higher throughput.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn is_probable_prime_batch(
    numbers: &[Natural],
    progress: &Progress,
) -> Result<Vec<bool>, Cancelled> {
    /// The numbers between two reports of progress.
    const PART: usize = 1 << 10;
    let go_on = || support::advance(progress, 0);
    support::begin(progress, numbers.len() as u64)?;
    let mut verdicts: Vec<bool> =
        numbers.iter().map(|n| n.to_u128().is_some_and(wide::is_probable_prime)).collect();
    for (numbers, verdicts) in numbers.chunks(PART).zip(verdicts.chunks_mut(PART)) {
        let mut open = Vec::new();
        for (place, n) in numbers.iter().enumerate().filter(|(_, n)| n.to_u128().is_none()) {
            go_on()?;
            open.extend((!has_small_divisor(&n.big())).then_some(place));
        }
        // Numbers that share the lanes take as long as the longest of them.
        open.sort_by_key(|&place| numbers[place].bits());
        let values: Vec<BigUint> =
            open.iter().map(|&place| numbers[place].big().into_owned()).collect();
        let passed = passes_sieved(&values, Tests::Both, &go_on)?;
        open.into_iter().zip(passed).for_each(|(place, passed)| verdicts[place] = passed);
        support::advance(progress, numbers.len() as u64)?;
    }
    Ok(verdicts)
}

/// How far trial division goes before a test. It then takes a few hundredths of a prime's time.
pub fn trial_depth(n: &BigUint) -> u64 {
    n.bits().pow(2) / 100
}

fn has_small_divisor(n: &BigUint) -> bool {
    least_small_factor(n, trial_depth(n)).is_some()
}

/// Whether each of the `numbers` passes the `tests`. They are above 2^64, and get no trial division.
/// One that passes `Tests::Fermat` and then `Tests::Lucas` has passed the whole test.
pub fn passes_sieved(
    numbers: &[BigUint],
    tests: Tests,
    go_on: GoOn<'_>,
) -> Result<Vec<bool>, Cancelled> {
    best(go_on).passes(numbers, tests)
}

/// The place of the first of such `numbers` that passes the whole test.
pub fn first_passing(numbers: &[BigUint], go_on: GoOn<'_>) -> Result<Option<usize>, Cancelled> {
    best(go_on).first_passing(numbers)
}

/// How many numbers of that many `bits` keep all the lanes and threads busy.
pub fn tested_together(bits: u64) -> usize {
    best(&|| Ok(())).together(bits)
}

/// About the cycles of the test to base 2 on a number of that many `bits`, if it is one of many.
pub fn test_cycles(bits: u64) -> f64 {
    let tester = best(&|| Ok(()));
    bits as f64
        * tester.step_alone(bits).min(tester.step_in_lanes(bits) / tester.width(bits) as f64)
}

/// The tester for this CPU, as far as `ODDPRIMES_SIMD` allows.
pub(crate) fn best(go_on: GoOn<'_>) -> Tester<'_> {
    Tester { kernels: best_kernels(), go_on }
}

/// Tests numbers above 2^64.
pub(crate) struct Tester<'a> {
    pub kernels: Option<&'a dyn Kernels>,
    pub go_on: GoOn<'a>,
}

impl Tester<'_> {
    /// About the cycles of one squaring of a number of that many `bits`, on words or spread over the lanes. This and
    /// the next were fitted on AMD's Zen 5.
    fn step_alone(&self, bits: u64) -> f64 {
        let words = bits.div_ceil(64) as f64;
        let spread = match self.kernels.map(Kernels::is_wide) {
            Some(true) => 500.0 + 4.6 * words.powf(1.58),
            Some(false) => 500.0 + 6.5 * words.powf(1.68),
            None => f64::INFINITY,
        };
        spread.min(30.0 + 3.2 * words * words)
    }

    /// The same for a number in each lane, with their share of the work that sets the lanes up.
    fn step_in_lanes(&self, bits: u64) -> f64 {
        let words = bits.div_ceil(64) as f64;
        match self.kernels.filter(|_| bits <= MOST_BITS_IN_LANES).map(Kernels::is_wide) {
            Some(true) => 20.0 + 12.0 * words + 2.4 * words * words,
            Some(false) => 70.0 + 40.0 * words + 5.2 * words * words,
            None => f64::INFINITY,
        }
    }

    /// The kernels, if `count` numbers of that many `bits` are tested sooner in their lanes than one by one.
    fn lanes_for(&self, count: usize, bits: u64) -> Option<&dyn Kernels> {
        let is_faster = |kernels: &&dyn Kernels| {
            self.step_in_lanes(bits) < count.min(kernels.width()) as f64 * self.step_alone(bits)
        };
        self.kernels.filter(is_faster)
    }

    /// How many numbers of that many `bits` one thread tests at a time.
    pub fn width(&self, bits: u64) -> usize {
        self.lanes_for(usize::MAX, bits).map_or(1, Kernels::width)
    }

    /// Whether `count` tests of that many `bits` are worth the pool.
    pub fn spreads(count: usize, bits: u64) -> bool {
        count as f64 * test_cycles(bits) > SPREAD_FROM_CYCLES
    }

    /// As [`tested_together`].
    pub fn together(&self, bits: u64) -> usize {
        let width = self.width(bits);
        width * if Self::spreads(width, bits) { threads::available() } else { 1 }
    }

    /// As [`first_passing`].
    pub fn first_passing(&self, numbers: &[BigUint]) -> Result<Option<usize>, Cancelled> {
        for (place, passed) in self.passes(numbers, Tests::Fermat)?.into_iter().enumerate() {
            if passed && self.passes_the_rest(&numbers[place])? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// As [`passes_sieved`].
    pub fn passes(&self, numbers: &[BigUint], tests: Tests) -> Result<Vec<bool>, Cancelled> {
        let bits = numbers.iter().map(BigUint::bits).fold(0, u64::max);
        let width = if tests == Tests::Lucas { 1 } else { self.width(bits) };
        let mut tasks = vec![Ok(Vec::new()); numbers.len().div_ceil(width)];
        threads::for_each(Self::spreads(numbers.len(), bits), &mut tasks, |task, verdicts| {
            let numbers = numbers.chunks(width).nth(task).expect("one for each task");
            *verdicts = self.passes_together(numbers, tests);
        });
        Ok(tasks.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// The verdicts on as many `numbers` as one thread takes at a time.
    fn passes_together(&self, numbers: &[BigUint], tests: Tests) -> Result<Vec<bool>, Cancelled> {
        let bits = numbers.iter().map(BigUint::bits).fold(0, u64::max);
        let mut verdicts = match self.lanes_for(numbers.len(), bits) {
            _ if tests == Tests::Lucas => vec![true; numbers.len()],
            Some(kernels) => self.are_strong(kernels, numbers)?,
            None => numbers.iter().map(|n| self.is_strong(n)).collect::<Result<_, _>>()?,
        };
        if tests != Tests::Fermat {
            for (n, verdict) in numbers.iter().zip(&mut verdicts) {
                *verdict = *verdict && self.passes_the_rest(n)?;
            }
        }
        Ok(verdicts)
    }

    pub fn passes_both(&self, n: &BigUint) -> Result<bool, Cancelled> {
        Ok((self.three_lanes(n).is_some() || self.is_strong(n)?) && self.passes_the_rest(n)?)
    }

    /// The kernels, if the Lucas test of `n` runs in their lanes, and so brings the strong test with it.
    fn three_lanes(&self, n: &BigUint) -> Option<&dyn Kernels> {
        self.kernels.filter(|kernels| kernels.is_wide() && n.bits() <= MOST_BITS_IN_THREE_LANES)
    }

    /// The strong test to base 2, as far as the Lucas test will not make it anyway.
    ///
    /// The lanes find 2^((n − 1)/2), for which they never have to part. That must be ±1. It decides the test unless
    /// it is 1 and the exponent is even, as for a quarter of the primes.
    fn are_strong(
        &self,
        kernels: &dyn Kernels,
        numbers: &[BigUint],
    ) -> Result<Vec<bool>, Cancelled> {
        // An even number gets a modulus that fails.
        let failing = BigUint::from(9u8);
        let moduli = Vec::from_iter(numbers.iter().map(|n| if n.bit(0) { n } else { &failing }));
        let powers = kernels.powers_of_two(
            &moduli,
            &Vec::from_iter(moduli.iter().map(|&n| n >> 1u8)),
            self.go_on,
        )?;
        let verdict = |(n, power): (&BigUint, BigUint)| match power.bits() {
            1 => Ok(n.bit(1) || self.three_lanes(n).is_some() || self.is_strong(n)?),
            _ => Ok(power + 1u8 == *n),
        };
        moduli.into_iter().zip(powers).map(verdict).collect()
    }

    /// The strong test to base 2.
    fn is_strong(&self, n: &BigUint) -> Result<bool, Cancelled> {
        if !n.bit(0) {
            return Ok(false);
        }
        let Halved { odd, twos } = Halved::of(n - 1u8);
        with_modulus!(n, modulus => {
            let power = ladders::power_of_two(modulus, &odd, self.go_on)?;
            ladders::is_strong(modulus, power, twos, self.go_on)
        })
    }

    /// The extra strong Lucas test. In lanes the strong test to base 2 comes with it, at no cost.
    fn passes_the_rest(&self, n: &BigUint) -> Result<bool, Cancelled> {
        let Some(p) = n.bit(0).then(|| ladders::parameter(n)).flatten() else { return Ok(false) };
        let (below, above, go_on) = (Halved::of(n - 1u8), Halved::of(n + 1u8), self.go_on);
        let in_lanes = self
            .three_lanes(n)
            .map(|kernels| kernels.power_and_terms(n, p, [below.odd, above.changes()], go_on))
            .transpose()?;
        with_modulus!(n, modulus => {
            let terms = match in_lanes {
                None => ladders::lucas_terms(modulus, p, &above.changes(), go_on)?,
                Some(lanes) => {
                    let [power, even, odd] = lanes.try_into().expect("three lanes");
                    if !ladders::is_strong(modulus, modulus.residue(power), below.twos, go_on)? {
                        return Ok(false);
                    }
                    [modulus.residue(even), modulus.residue(odd)]
                }
            };
            ladders::is_extra_strong(modulus, p, terms, above.twos, go_on)
        })
    }
}
