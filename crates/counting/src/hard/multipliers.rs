//! The multipliers of D's leaves.

use crate::parameters::FIRST_PRIMES;
use crate::sweep::Meter;
use crate::tables::Tables;
use crate::tuning::{LARGEST_Y, MULTIPLIER_WINDOW};
use std::ops::Range;
use support::Cancelled;

// A tag holds a composite's least factor in 16 bits.
const _: () = assert!(LARGEST_Y.isqrt() < 1 << 16);

/// Ascending multipliers whose leaves have the same sign.
#[derive(Clone, Copy, Debug)]
pub(super) struct List<'a> {
    pub multipliers: &'a [u32],
    /// The least prime factor of each multiplier, which serves only the levels below that factor.
    /// It is `None` if the multipliers are primes.
    pub least_factors: Option<&'a [u16]>,
    /// The fewest prime factors that a multiplier has: 1, 2 or 3.
    pub fewest_factors: u32,
    /// −μ(m).
    pub sign: i64,
}

/// The square-free composites up to y that have no factor among the first k primes: those with an
/// even number of factors, and those with an odd number.
#[derive(Debug, Default)]
pub(crate) struct Composites([Column; 2]);

#[derive(Debug, Default)]
struct Column {
    multipliers: Vec<u32>,
    least_factors: Vec<u16>,
}

impl Composites {
    pub fn new(y: u64, tables: &Tables, meter: Meter<'_>) -> Result<Self, Cancelled> {
        let mut found = Self::default();
        for column in &mut found.0 {
            // 17% of all numbers have no such factor, and about half of those go in either column.
            column.multipliers.reserve_exact((y / 11) as usize);
            column.least_factors.reserve_exact((y / 11) as usize);
        }
        let mut window = Window { numbers: 0..0, tags: Vec::new(), tables };
        while window.numbers.end <= y {
            window.numbers =
                window.numbers.end..(y + 1).min(window.numbers.end + MULTIPLIER_WINDOW);
            window.tags.clear();
            window.tags.resize((window.numbers.end - window.numbers.start).div_ceil(2) as usize, 0);
            for place in FIRST_PRIMES.len()..tables.pi(window.numbers.end.isqrt()) as usize {
                let least = tables.primes[place];
                window.tag_multiples(least.into(), place + 1, least as u16 - 1);
            }
            found.append(&window);
            meter.check()?;
        }
        Ok(found)
    }

    /// Appends the window's tagged numbers, without a branch on each.
    fn append(&mut self, window: &Window<'_>) {
        const CHUNK: usize = 512;
        let mut tagged = [0u16; CHUNK];
        for (chunk, tags) in window.tags.chunks(CHUNK).enumerate() {
            let mut len = 0;
            for (place, &tag) in tags.iter().enumerate() {
                tagged[len % CHUNK] = place as u16;
                len += usize::from(tag != 0);
            }
            let first = window.numbers.start as u32 + (2 * CHUNK * chunk) as u32 + 1;
            for &place in &tagged[..len] {
                let tag = tags[usize::from(place)];
                let column = &mut self.0[usize::from(tag % 2)];
                column.multipliers.push(first + 2 * u32::from(place));
                column.least_factors.push(tag | 1);
            }
        }
    }

    /// The three lists of multipliers: the `primes`, and the two columns of composites.
    pub(super) fn lists<'a>(&'a self, primes: &'a [u32]) -> [List<'a>; 3] {
        let list = |column: &'a Column, fewest_factors: u32, sign: i64| List {
            fewest_factors,
            multipliers: &column.multipliers,
            least_factors: Some(&column.least_factors),
            sign,
        };
        [
            List { multipliers: primes, least_factors: None, fewest_factors: 1, sign: 1 },
            list(&self.0[0], 2, -1),
            list(&self.0[1], 3, 1),
        ]
    }
}

/// Some numbers from an even one on, and a tag for each odd one. That of a wanted composite is
/// its least factor, less 1 if it has an even number of factors; the others are 0.
struct Window<'a> {
    numbers: Range<u64>,
    tags: Vec<u16>,
    tables: &'a Tables,
}

impl Window<'_> {
    /// Tags each number of the window that is `product` times one or more distinct primes, all from
    /// the place `from` on in the list of primes. `product` times a single prime gets `tag`, and each
    /// further prime flips the tag's lowest bit.
    fn tag_multiples(&mut self, product: u64, from: usize, tag: u16) {
        let (tables, Range { start, end }) = (self.tables, self.numbers.clone());
        let most = (end - 1) / product;
        let inside = tables.between(start.saturating_sub(1) / product, most);
        for &q in &tables.primes[inside.start.max(from).min(inside.end)..inside.end] {
            self.tags[((product * u64::from(q) - start) / 2) as usize] = tag;
        }
        for place in from..tables.pi(most.isqrt()) as usize {
            self.tag_multiples(product * u64::from(tables.primes[place]), place + 1, tag ^ 1);
        }
    }
}
