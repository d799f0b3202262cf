//! The Baillie-PSW test for every `u128`.
//!
//! Below 2^64 the answer is certain. Above, "not prime" is certain, and "probably prime" has no
//! known exception but is no proof. The `factor` crate's `wide::is_prime` proves.
//!
//! ```
//! assert!(primality::wide::is_probable_prime((1 << 127) - 1));
//! ```

use crate::batch::{self, Options, Verdicts};
use crate::open::{CHUNK, Open};
use crate::{lanes, screen};
use modular::lanes::{Doubled, LIMB, NARROW_BITS, ladders, native, native_narrow};
use modular::{Modulus, fermat, lucas};

/// Whether `n` passes the Baillie-PSW test, as every prime does and no composite is known to.
///
/// ```
/// # use primality::*;
/// assert!(wide::is_probable_prime((1 << 64) + 13));
/// assert!(!wide::is_probable_prime((1 << 67) - 1)); // 193707721 · 761838257287
/// ```
pub fn is_probable_prime(n: u128) -> bool {
    if let Ok(n) = n.try_into() {
        return crate::is_prime(n);
    }
    if n.is_multiple_of(2) || (0..screen::GROUPS).any(|group| screen::group_divides(group, n)) {
        return false;
    }
    let modulus = [Modulus::new(n)];
    fermat::passes(modulus)[0] && lucas::passes(modulus)[0]
}

/// [`is_probable_prime`] of each of `numbers`, in order, at a higher throughput. It uses the vector
/// multipliers that the CPU has; being without `std`, it does not read `ODDPRIMES_SIMD`.
///
/// ```
/// # use primality::*;
/// let verdicts = wide::is_probable_prime_batch(&[97, (1 << 89) - 1, u128::MAX]);
/// assert!(verdicts.eq([true, true, false]));
/// ```
pub fn is_probable_prime_batch(numbers: &[u128]) -> Verdicts<'_, u128> {
    Verdicts::new(numbers, test_chunk)
}

fn test_chunk(numbers: &[u128], options: Options) -> [bool; CHUNK] {
    // The test of `u64` gets a 0 in the place of each number that is too large for it.
    let (mut narrow, mut open) = ([0; CHUNK], Open::new());
    for (position, &n) in numbers.iter().enumerate() {
        narrow[position] = n.try_into().unwrap_or(0);
        (open.numbers[open.len], open.positions[open.len]) = (n, position as u8);
        open.len += usize::from((n >> 64 != 0) & (n % 2 == 1));
    }
    let any_narrow = narrow.iter().fold(0, |all, n| all | n) != 0;
    let narrow = &narrow[..numbers.len()];
    let mut verdicts = if any_narrow { batch::test_chunk(narrow, options) } else { [false; CHUNK] };
    keep_probable_primes(&mut open, options);
    for &position in &open.positions[..open.len] {
        verdicts[usize::from(position)] = true;
    }
    verdicts
}

/// Trial division stops early if its first divisors find nothing, as with numbers from a sieve.
fn keep_probable_primes(open: &mut Open<u128>, Options { tests, factor_bits }: Options) {
    let before = open.len;
    // Fewer than a vector of numbers would leave too many lanes idle.
    if let Some(cpu) = native().filter(|_| factor_bits >= LIMB && open.len >= 8) {
        open.retain(|numbers| lanes::screen::<_, 0, 16>(cpu, numbers));
        if open.len < before {
            open.retain(|numbers| lanes::screen::<_, 16, 128>(cpu, numbers));
        }
        return open.test(
            tests,
            |n| ladders::fermat::<_, _, 24, 3>(cpu, n),
            |n| ladders::lucas::<_, _, 16, 2>(cpu, n),
        );
    }
    for group in 0..screen::GROUPS {
        open.retain_each(|n| !screen::group_divides(group, n));
        if open.len == before {
            break;
        }
    }
    let is_short = open.numbers[..open.len].iter().all(|n| n >> ladders::MOST_NARROW_BITS == 0);
    match native_narrow()
        .map(Doubled)
        .filter(|_| factor_bits >= NARROW_BITS && is_short && open.len >= 8)
    {
        Some(cpu) => open.test(
            tests,
            |n| ladders::fermat::<_, _, 8, 1>(cpu, n),
            |n| ladders::lucas::<_, _, 8, 1>(cpu, n),
        ),
        None => open.test_interleaved::<2, 1>(tests),
    }
}
