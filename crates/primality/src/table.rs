//! The primes below 2^20, which `build.rs` sieves when the crate is built.

/// The table holds the primes below this.
pub const LIMIT: u64 = 1 << 20;

/// The numbers that one rank serves.
const LINE: usize = 256;

/// Bit i, counted from the lowest of the first byte, is set if 2i + 1 is prime.
static BITS: &[u8; LIMIT as usize / 16] = include_bytes!(concat!(env!("OUT_DIR"), "/primes"));

/// How many odd primes lie before each line, in four bytes with the lowest first.
static RANKS: &[u8; 4 * LIMIT as usize / LINE] = include_bytes!(concat!(env!("OUT_DIR"), "/ranks"));

/// Whether `n`, which is below [`LIMIT`], is prime.
#[inline]
pub fn is_prime(n: u64) -> bool {
    (BITS[n as usize / 16] >> (n / 2 % 8) & n as u8 & 1 == 1) | (n == 2)
}

/// π(`x`), for an `x` below [`LIMIT`].
#[inline(always)]
pub fn count_up_to(x: u64) -> u32 {
    let (line, odd_numbers) = (x as usize / LINE, (x as u32 % LINE as u32).div_ceil(2));
    let bits =
        u128::from_le_bytes(BITS.as_chunks().0[line]).unbounded_shl(u128::BITS - odd_numbers);
    u32::from_le_bytes(RANKS.as_chunks().0[line]) + bits.count_ones() + u32::from(x >= 2)
}

/// The odd primes of the table, ascending, from the `first` number on.
#[inline]
pub fn odd_primes_from(first: u64) -> OddPrimes {
    let (mut primes, bit) =
        (OddPrimes { next_word: first.min(LIMIT) as usize / 128, word: 0 }, first % 128 / 2);
    primes.refill();
    primes.word &= u64::MAX << bit;
    primes
}

/// What [`odd_primes_from`] returns.
#[derive(Clone, Debug)]
pub struct OddPrimes {
    next_word: usize,
    /// The bits of the word before that one that are still to come.
    word: u64,
}

impl OddPrimes {
    #[inline]
    fn refill(&mut self) -> Option<()> {
        self.word = u64::from_le_bytes(*BITS.as_chunks().0.get(self.next_word)?);
        self.next_word += 1;
        Some(())
    }
}

impl Iterator for OddPrimes {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        while self.word == 0 {
            self.refill()?;
        }
        let bit = self.word.trailing_zeros();
        self.word &= self.word - 1;
        Some(128 * (self.next_word as u32 - 1) + 2 * bit + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_right_at_every_number() {
        let primes = testkit::primes_up_to(LIMIT - 1);
        assert!(odd_primes_from(0).map(u64::from).eq(primes[1..].iter().copied()));
        let mut count = 0;
        for n in 0..LIMIT {
            assert_eq!(is_prime(n), primes.get(count) == Some(&n), "{n}");
            count += usize::from(is_prime(n));
            assert_eq!(count_up_to(n) as usize, count, "{n}");
        }
    }
}
