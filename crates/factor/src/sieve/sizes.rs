//! The sieve's settings for each size of number.

use crate::masks::GROUP;

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    /// The groups of primes in the factor base. More make relations commoner, but need more of them.
    pub groups: usize,
    /// The places in the interval. More spread the cost of starting each prime, but have larger values.
    pub places: usize,
    /// The primes below this are not sieved with: they take the most marks, and add the least.
    pub sieved_from: u32,
    /// A large prime is at most this many times the base's last.
    pub large_times: u32,
    /// The bits by which a place's sum may fall short, beyond those of a large prime. They stand for
    /// the primes that are not sieved with, and for the values that are smaller than the largest.
    pub slack_bits: u32,
}

/// A number's bits, and then the fields of [`Sizes`] in order, with primes in the place of groups.
const ROWS: [[usize; 6]; 13] = [
    [64, 64, 3_072, 90, 40, 9],
    [80, 96, 5_120, 80, 50, 9],
    [96, 176, 7_168, 80, 80, 10],
    [112, 290, 10_240, 80, 90, 12],
    [128, 490, 16_384, 80, 120, 13],
    [144, 1_100, 32_768, 100, 60, 13],
    [160, 1_700, 32_768, 128, 80, 14],
    [176, 2_800, 49_152, 160, 90, 15],
    [192, 4_500, 98_304, 200, 100, 16],
    [208, 7_000, 98_304, 256, 120, 17],
    [224, 11_000, 196_608, 256, 120, 18],
    [240, 16_000, 262_144, 256, 120, 18],
    [256, 22_000, 327_680, 256, 128, 19],
];

// A column is a `u16`.
const _: () = assert!(ROWS[ROWS.len() - 1][1] < u16::MAX as usize / 2);

impl Sizes {
    /// The settings for a number of that many `bits`, interpolated between the rows.
    pub fn of(bits: u32) -> Self {
        let above = ROWS.partition_point(|row| row[0] < bits as usize).max(1);
        let (low, high) = (ROWS[above - 1], ROWS[above]);
        let (done, all) = ((bits as usize).saturating_sub(low[0]), high[0] - low[0]);
        let [_, primes, places, sieved_from, large_times, slack_bits] =
            std::array::from_fn(|i| (low[i] * (all - done) + high[i] * done + all / 2) / all);
        Self {
            groups: (primes + GROUP / 2) / GROUP,
            places: places.next_multiple_of(64),
            sieved_from: sieved_from as u32,
            large_times: large_times as u32,
            slack_bits: slack_bits as u32,
        }
    }
}
