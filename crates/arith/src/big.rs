//! The functions of one number of up to 262,144 bits, and random primes of those sizes.
//!
//! From 2^128 on a prime is a probable one, and so is a factor that a value rests on.

use crate::random::{BitsError, SplitMix};
use crate::value::{Arithmetic, Integer};
use crate::{factored::Factored, function::Function};
use ::big::{BigInt, Natural};
use factor::big::{FactorError, factorize_unless, factorize_within, small_factor};
use modular::long::montgomery::number_of;
use std::time::Duration;
use std::{convert::Infallible, fmt};
use support::{Cancelled, Progress, memory};

/// The exact value of a [`Function`]. It may be −1, and a sum of divisors may have a few more bits than
/// a [`Natural`] can.
#[derive(Clone, Debug)]
pub struct Value(Stored);

#[derive(Clone, Debug)]
enum Stored {
    /// Any value below 2^127, and any at a number below 2^128.
    Short(crate::Value),
    Long(BigInt),
}

impl Value {
    fn of(value: BigInt) -> Self {
        i128::try_from(&value)
            .map_or(Self(Stored::Long(value)), |short| crate::Value::of_signed(short).into())
    }

    /// The value as a `T`, if it fits.
    #[inline]
    pub fn to<T: Integer>(&self) -> Option<T> {
        match &self.0 {
            Stored::Short(short) => short.to().ok(),
            Stored::Long(long) => crate::Value::of_unsigned(long.try_into().ok()?).to().ok(),
        }
    }

    /// The value's bytes in two's complement, the lowest first.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        match &self.0 {
            Stored::Short(short) => short.to_le_bytes().collect(),
            Stored::Long(long) => long.to_signed_bytes_le(),
        }
    }
}

impl From<crate::Value> for Value {
    #[inline]
    fn from(short: crate::Value) -> Self {
        Self(Stored::Short(short))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Stored::Short(short) => short.fmt(f),
            Stored::Long(long) => long.fmt(f),
        }
    }
}

impl Arithmetic for BigInt {
    fn of(n: i64) -> Self {
        n.into()
    }

    fn plus(&self, n: i64) -> Self {
        self + n
    }

    fn times(self, other: &Self) -> Self {
        // A product with a word is made in place.
        match i64::try_from(other) {
            Ok(word) => self * word,
            Err(_) => self * other,
        }
    }

    fn power(&self, exponent: u32) -> Self {
        self.pow(exponent)
    }

    fn sum_of_powers(&self, last: u32) -> Self {
        (self.pow(last + 1) - 1u8) / (self - 1u8)
    }
}

/// The value of each of the `functions` at `n`, which is factored once for all of them. The `timeout` is that of
/// [`factorize_within`].
///
/// ```
/// use arith::Function::{DivisorCount, Mobius};
///
/// let n = big::Natural::power(10, 100)?;
/// let values = arith::big::values(&[DivisorCount, Mobius], &n, None, &arith::Progress::new())?;
/// assert_eq!([values[0].to::<i64>(), values[1].to()], [Some(101 * 101), Some(0)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `n` cannot be factored in full, or the work is cancelled. A least factor that is small needs no
/// other factors, and nor does the Möbius function once a square is found.
pub fn values(
    functions: &[Function],
    n: &Natural,
    timeout: Option<Duration>,
    progress: &Progress,
) -> Result<Vec<Value>, FactorError> {
    if let Some(short) = n.to_u128() {
        let factored = Factored::from_iter([short]);
        return Ok(functions.iter().map(|&function| factored.value(0, function).into()).collect());
    }
    let least =
        if functions.contains(&Function::LeastFactor) { small_factor(n, progress)? } else { None };
    let is_known = |function: &Function| *function == Function::LeastFactor && least.is_some();
    let mut open = functions.iter().filter(|function| !is_known(function)).peekable();
    let factors = match open.peek() {
        None => None,
        Some(_) => factorize_unless(
            n,
            open.all(|&function| function == Function::Mobius),
            timeout,
            progress,
        )?,
    };
    let Some(factors) = factors else {
        let value = |function| Value::of(least.filter(|_| is_known(function)).unwrap_or(0).into());
        return Ok(functions.iter().map(value).collect());
    };
    let powers = || factors.iter().map(|(p, e)| (BigInt::from(p.big().into_owned()), *e));
    Ok(functions.iter().map(|function| Value::of(function.of_powers(powers()))).collect())
}

/// The divisors of `n`, ascending. For 0, which every number divides, the list is empty. The `timeout` is as for [`values`].
///
/// # Errors
///
/// If `n` cannot be factored in full, its divisors would not fit in memory, or the work is cancelled.
pub fn divisors(
    n: &Natural,
    timeout: Option<Duration>,
    progress: &Progress,
) -> Result<Vec<Natural>, FactorError> {
    let factors = factorize_within(n, timeout, progress)?;
    let count = factors.iter().fold(1u64, |count, &(_, e)| count.saturating_mul(u64::from(e) + 1));
    // A divisor has on average half the bits of its number, and its memory some room to spare.
    memory::ensure(
        count.saturating_mul(size_of::<Natural>() as u64 + 32 + u64::from(n.bits()) / 16),
    )?;
    let mut divisors: Vec<Natural> = memory::try_with_capacity(count)?;
    divisors.extend((n.bits() > 0).then(|| 1.into()));
    for (p, exponent) in &factors {
        for lower in 0..divisors.len() * *exponent as usize {
            let product = &*divisors[lower].big() * &*p.big();
            divisors.push(Natural::new(product).expect("it divides a natural number"));
            if progress.is_cancelled() {
                return Err(Cancelled.into());
            }
        }
    }
    divisors.sort_unstable();
    Ok(divisors)
}

/// Draws primes of one size, each uniform among those of exactly that many bits.
///
/// Candidates are made by the rule of [`random_prime`](crate::random_prime), which gives the same
/// primes up to 128 bits. Nothing here runs in constant time.
///
/// ```
/// let mut primes = arith::big::RandomPrimes::new(256, 2020)?;
/// assert_eq!(primes.draw(&arith::Progress::new())?.bits(), 256);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RandomPrimes {
    bits: u32,
    words: SplitMix,
}

impl RandomPrimes {
    /// The primes of that many `bits`. The `seed` is for [`draw`](Self::draw), and gives the same primes
    /// on every platform and in every release, so they are no secret.
    ///
    /// # Errors
    ///
    /// Unless `bits` is from 2 to 262,144.
    pub fn new(bits: u32, seed: u64) -> Result<Self, BitsError> {
        BitsError::check(bits, Natural::MOST_BITS).map(|()| Self { bits, words: SplitMix(seed) })
    }

    /// The next prime from the seed.
    ///
    /// # Errors
    ///
    /// If it is cancelled through `progress`.
    pub fn draw(&mut self, progress: &Progress) -> Result<Natural, Cancelled> {
        let mut ahead = self.words.clone();
        let Ok((prime, words)) =
            self.search(true, || Ok::<u64, Infallible>(ahead.next()), progress)?;
        (0..words).for_each(|_| _ = self.words.next());
        Ok(prime)
    }

    /// A prime from the words that `draw` gives, such as those of `getrandom::u64`. It takes no more than the rule needs.
    ///
    /// # Errors
    ///
    /// The outer one if it is cancelled through `progress`, and the inner one is that of `draw`.
    pub fn draw_from<E>(
        &self,
        draw: impl FnMut() -> Result<u64, E>,
        progress: &Progress,
    ) -> Result<Result<Natural, E>, Cancelled> {
        Ok(self.search(false, draw, progress)?.map(|(prime, _)| prime))
    }

    /// A prime from the bytes that `fill` writes, such as `getrandom::fill`. It asks for more than it needs, and is then
    /// up to several times as fast as [`draw_from`](Self::draw_from), whose errors it has.
    pub fn draw_from_bytes<E>(
        &self,
        mut fill: impl FnMut(&mut [u8]) -> Result<(), E>,
        progress: &Progress,
    ) -> Result<Result<Natural, E>, Cancelled> {
        // A prime takes about a third as many candidates as it has bits.
        let mut words =
            vec![[0; 8]; (self.bits * self.bits.div_ceil(64) / 3).clamp(4, 512) as usize];
        let mut places = 0..0;
        let draw = || {
            if places.is_empty() {
                fill(words.as_flattened_mut())?;
                places = 0..words.len();
            }
            Ok(u64::from_le_bytes(words[places.next().expect("they were filled")]))
        };
        Ok(self.search(true, draw, progress)?.map(|(prime, _)| prime))
    }

    /// The first prime among the candidates, and how many words the rule takes for it. If it `may_overdraw`, several
    /// candidates share the lanes.
    fn search<E>(
        &self,
        may_overdraw: bool,
        mut draw: impl FnMut() -> Result<u64, E>,
        progress: &Progress,
    ) -> Result<Result<(Natural, u64), E>, Cancelled> {
        let (go_on, mut drawn) = (|| support::advance(progress, 0), 0);
        go_on()?;
        if self.bits <= u128::BITS {
            let prime = crate::random::draw_prime(self.bits, || draw().inspect(|_| drawn += 1));
            return Ok(prime.map(|prime| (prime.into(), drawn)));
        }
        let together = if may_overdraw { ::big::tested_together(self.bits.into()) } else { 1 };
        let (mut words, top) =
            (vec![0; self.bits.div_ceil(64) as usize], 1u64 << ((self.bits - 1) % 64));
        loop {
            let (mut candidates, mut ends) = (Vec::new(), Vec::new());
            while candidates.len() < together {
                if let Err(error) =
                    words.iter_mut().try_for_each(|word| draw().map(|new| *word = new))
                {
                    return Ok(Err(error));
                }
                let last = words.len() - 1;
                (words[0], words[last], drawn) =
                    (words[0] | 1, words[last] & (top - 1) | top, drawn + words.len() as u64);
                let candidate = number_of(&words);
                if ::big::least_small_factor(&candidate, ::big::trial_depth(&candidate)).is_none() {
                    candidates.push(candidate);
                    ends.push(drawn);
                }
                go_on()?;
            }
            if let Some(place) = ::big::first_passing(&candidates, &go_on)? {
                return Ok(Ok((
                    Natural::new(candidates.swap_remove(place)).expect("the size was checked"),
                    ends[place],
                )));
            }
        }
    }
}
