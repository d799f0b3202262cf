//! The Baillie-PSW test of one number or of many, in the fastest way that the CPU has.

use crate::trial::small_divisors;
use crate::{GoOn, natural::Natural};
use modular::lanes::{Lanes, WIDTH};
use modular::long::ladders::{self, Halved};
use modular::{long::lanes, with_modulus};
use num_bigint::BigUint;
use primality::{Tests, wide};
use support::{Cancelled, Progress, simd::Simd, threads};

/// Tests that take fewer cycles than this in all are not worth the pool.
const SPREAD_FROM_CYCLES: f64 = 2e6;

/// Whether `n` passes the Baillie-PSW test, as every prime does and no composite is known to.
///
/// The time grows with the cube of the length, from some microseconds at 256 bits to minutes at
/// 65,536.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn is_probable_prime(n: &Natural, progress: &Progress) -> Result<bool, Cancelled> {
    support::advance(progress, 0)?;
    match n.to_u128() {
        Some(n) => Ok(wide::is_probable_prime(n)),
        None if has_small_divisor(&n.big()) => Ok(false),
        None => best(&|| support::advance(progress, 0)).passes_both(&n.big()),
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

/// Trial division, as far as it takes a few hundredths of a prime's test.
fn has_small_divisor(n: &BigUint) -> bool {
    small_divisors(n, n.bits().pow(2) / 100).next().is_some()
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

/// About the cycles of the test to base 2 on a number of that many `bits`, if it is one of many.
pub fn test_cycles(bits: u64) -> f64 {
    let (words, in_lanes) = (bits.div_ceil(64) as f64, best(&|| Ok(())).lanes_for(bits).is_some());
    bits as f64 * (50.0 + 3.2 * words * words) * if in_lanes { 0.22 } else { 1.0 }
}

/// The tester for this CPU, as far as `ODDPRIMES_SIMD` allows.
pub(crate) fn best(go_on: GoOn<'_>) -> Tester<'_, impl Lanes> {
    Tester { lanes: modular::lanes::native().filter(|_| Simd::best().has_avx512()), go_on }
}

/// Tests numbers above 2^64.
pub(crate) struct Tester<'a, C> {
    pub lanes: Option<C>,
    pub go_on: GoOn<'a>,
}

impl<C: Lanes> Tester<'_, C> {
    fn lanes_for(&self, bits: u64) -> Option<C> {
        self.lanes.filter(|_| bits <= lanes::MOST_BITS)
    }

    /// How many numbers of that many `bits` one thread tests at a time.
    pub fn width(&self, bits: u64) -> usize {
        self.lanes_for(bits).map_or(1, |_| WIDTH)
    }

    /// Whether `count` tests of that many `bits` are worth the pool.
    pub fn spreads(count: usize, bits: u64) -> bool {
        count as f64 * test_cycles(bits) > SPREAD_FROM_CYCLES
    }

    /// As [`passes_sieved`].
    pub fn passes(&self, numbers: &[BigUint], tests: Tests) -> Result<Vec<bool>, Cancelled> {
        let bits = numbers.iter().map(BigUint::bits).fold(0, u64::max);
        let width = if tests == Tests::Lucas { 1 } else { self.width(bits) };
        let mut tasks = vec![Ok([false; WIDTH]); numbers.len().div_ceil(width)];
        threads::for_each(Self::spreads(numbers.len(), bits), &mut tasks, |task, verdicts| {
            let numbers = numbers.chunks(width).nth(task).expect("one for each task");
            *verdicts = self.passes_together(numbers, tests);
        });
        let mut verdicts = Vec::with_capacity(numbers.len() + WIDTH);
        for task in tasks {
            verdicts.extend(&task?[..width]);
        }
        verdicts.truncate(numbers.len());
        Ok(verdicts)
    }

    /// The verdicts on as many `numbers` as one thread takes at a time.
    fn passes_together(
        &self,
        numbers: &[BigUint],
        tests: Tests,
    ) -> Result<[bool; WIDTH], Cancelled> {
        let mut verdicts = [true; WIDTH];
        match (tests, self.lanes.filter(|_| numbers.len() > 1)) {
            (Tests::Lucas, _) => {}
            (_, Some(cpu)) => verdicts = self.pass_fermat(cpu, numbers)?,
            (_, None) => verdicts[0] = self.is_strong(&numbers[0])?,
        }
        if tests != Tests::Fermat {
            for (n, verdict) in numbers.iter().zip(&mut verdicts) {
                *verdict = *verdict && self.passes_the_rest(n)?;
            }
        }
        Ok(verdicts)
    }

    pub fn passes_both(&self, n: &BigUint) -> Result<bool, Cancelled> {
        Ok((self.lanes_for(n.bits()).is_some() || self.is_strong(n)?) && self.passes_the_rest(n)?)
    }

    /// Fermat's plain test to base 2. It rejects nearly all that the strong test does, and in it the
    /// lanes never have to part.
    fn pass_fermat(&self, cpu: C, numbers: &[BigUint]) -> Result<[bool; WIDTH], Cancelled> {
        // An even number or an unused lane gets a modulus that fails.
        let failing = BigUint::from(9u8);
        let moduli =
            std::array::from_fn(|i| numbers.get(i).filter(|n| n.bit(0)).unwrap_or(&failing));
        let powers = lanes::powers_of_two(cpu, moduli, &moduli.map(|n| n - 1u8), self.go_on)?;
        Ok(powers.map(|power| power.bits() == 1))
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
            .lanes_for(n.bits())
            .map(|cpu| lanes::power_and_terms(cpu, n, p, [below.odd, above.changes()], go_on))
            .transpose()?;
        with_modulus!(n, modulus => {
            let terms = match in_lanes {
                None => ladders::lucas_terms(modulus, p, &above.changes(), go_on)?,
                Some([power, even, odd]) => {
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
