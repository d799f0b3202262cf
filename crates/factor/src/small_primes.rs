//! The small primes that the methods go through again and again.

/// How many odd primes lie below 2^16.
pub(crate) const COUNT: usize = 6_541;

/// The odd primes below 2^16, ascending.
pub(crate) static ODD_PRIMES: [u16; COUNT] = {
    let (mut primes, mut is_composite) = ([0; COUNT], [false; 1 << 16]);
    let (mut found, mut n) = (0, 3);
    while found < COUNT {
        if !is_composite[n] {
            primes[found] = n as u16;
            found += 1;
            let mut multiple = n * n;
            while multiple < is_composite.len() {
                is_composite[multiple] = true;
                multiple += 2 * n;
            }
        }
        n += 2;
    }
    primes
};

/// The odd primes below 2^14, ascending: twice as far as the largest factor base of the quadratic
/// sieve usually goes.
pub(crate) fn odd_primes() -> impl Iterator<Item = u64> + Clone {
    ODD_PRIMES.iter().map(|&p| p.into()).take_while(|&p| p < 1 << 14)
}
