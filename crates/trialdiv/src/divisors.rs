//! The trial divisors: a table of the odd primes below 2^16, and a wheel beyond.

use oddindex::Index;

/// How many odd primes lie below 2^16.
const COUNT: usize = 6_541;

/// An odd divisor, ready for testing without division.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    pub index: Index,
    /// Its inverse modulo 2^64, and so modulo any smaller power of two.
    pub inverse: u64,
}

impl Divisor {
    #[inline(always)]
    const fn new(index: Index) -> Self {
        let inverse = diophantine::inverse_mod_2_64(index.number());
        Self { index, inverse: inverse.expect("an index stands for an odd number") }
    }

    /// Whether this divisor divides the number of index `k`, which is no smaller. Multiplying by
    /// the inverse gives the true quotient of k − i if there is one, and otherwise one far too
    /// large.
    #[inline(always)]
    pub fn divides(self, k: Index) -> bool {
        (k.get() - self.index.get())
            .wrapping_mul(self.inverse)
            .checked_mul(self.index.number())
            .is_some()
    }
}

/// The odd primes below 2^16, ascending. The `factor` crate makes its tables from them too.
pub static ODD_PRIMES: [u16; COUNT] = {
    let (mut primes, mut composite) = ([0; COUNT], [false; (1 << 15) - 1]);
    let (mut found, mut i) = (0, 0);
    while i < composite.len() {
        if !composite[i] {
            let prime = Index::from_u32(i as u32);
            primes[found] = prime.number() as u16;
            found += 1;
            let Ok(square) = prime.square() else { unreachable!() };
            let mut k = square.get();
            while k < composite.len() as u64 {
                composite[k as usize] = true;
                k += prime.number();
            }
        }
        i += 1;
    }
    primes
};

pub(crate) static TABLE: [Divisor; COUNT] = {
    let (mut table, mut place) = ([Divisor::new(Index::MIN); COUNT], 0);
    while place < COUNT {
        table[place] = Divisor::new(Index::at_least(ODD_PRIMES[place] as u64));
        place += 1;
    }
    table
};

/// The table's divisors up to `limit`.
pub(crate) fn tabled(limit: u64) -> &'static [Divisor] {
    &TABLE[..TABLE.partition_point(|divisor| divisor.index.number() <= limit)]
}

/// The numbers from 2^16 up to `limit` that are coprime to 30. `limit` is below 2^32.
pub(crate) fn beyond_table(limit: u64) -> impl Iterator<Item = Divisor> {
    let rows = ((1 << 16) / 30..=limit / 30)
        .flat_map(|row| [1, 7, 11, 13, 17, 19, 23, 29].map(|n| 30 * row + n));
    rows.filter(move |n| (1 << 16..=limit).contains(n)).map(Index::at_least).map(Divisor::new)
}
