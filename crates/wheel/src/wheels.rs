//! The wheels that the sieve uses.

use crate::index_wheel::{IndexWheel, Spoke};
use support::OnceBox;

/// The primes that the largest of these wheels takes out.
const PRIMES: [u16; 6] = [3, 5, 7, 11, 13, 17];

/// One of the sieve's wheels, by its order. Its spokes are built only when first needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wheel(usize);

/// For each order, Π′ and the number of spokes (Corollary 4-2-2).
const SIZES: [(u64, u64); PRIMES.len() + 1] = {
    let (mut sizes, mut order) = ([(1, 1); _], 0);
    while order < PRIMES.len() {
        let ((period, spokes), p) = (sizes[order], PRIMES[order] as u64);
        sizes[order + 1] = (period * p, spokes * (p - 1));
        order += 1;
    }
    sizes
};

impl Wheel {
    /// The wheel 2, whose one spoke holds every odd number.
    pub const OF_2: Self = Self(0);

    /// The largest wheel whose row fits in a word, as ascending output needs.
    pub const OF_210: Self = Self(3);

    /// From the smallest up.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..SIZES.len()).map(Self)
    }

    /// The odd primes that it takes out.
    pub fn primes(self) -> &'static [u16] {
        &PRIMES[..self.0]
    }

    /// Π′, the indices in a row.
    pub const fn period(self) -> u64 {
        SIZES[self.0].0
    }

    /// 2Π′, the numbers in a row.
    pub const fn row_width(self) -> u64 {
        2 * self.period()
    }

    pub const fn spoke_count(self) -> u64 {
        SIZES[self.0].1
    }

    pub fn spokes(self) -> &'static [Spoke] {
        self.built().spoke_list()
    }

    pub fn built(self) -> &'static IndexWheel {
        static BUILT: [OnceBox<IndexWheel>; SIZES.len()] = [const { OnceBox::new() }; _];
        BUILT[self.0]
            .get_or_init(|| Box::new(IndexWheel::new(self.0).expect("a wheel of at most 360 KiB")))
    }
}

/// The numbers in row 0 of the wheel 210: 11 to 211.
pub(crate) const NUMBERS_210: [u8; Wheel::OF_210.spoke_count() as usize] = {
    let (mut numbers, mut found, mut n) = ([0; Wheel::OF_210.spoke_count() as usize], 0, 3u8);
    while found < numbers.len() {
        if n % 3 != 0 && n % 5 != 0 && n % 7 != 0 {
            numbers[found] = n;
            found += 1;
        }
        n += 2;
    }
    numbers
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_constants_describe_the_wheels() {
        for wheel in Wheel::all() {
            assert_eq!(wheel.period(), wheel.built().period());
            assert_eq!(wheel.spoke_count(), wheel.spokes().len() as u64);
        }
        let numbers = Wheel::OF_210.built().spokes().map(|spoke| spoke.number());
        assert!(numbers.eq(NUMBERS_210.map(u64::from)));
    }
}
