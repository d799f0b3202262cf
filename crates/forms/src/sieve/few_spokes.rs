//! Ruling out large gaps below 2^64 by sieving only a few spokes.
//!
//! Take some neighbouring spokes of a wheel, whose period and whose *reach*, from the first of them
//! to the last, add up to less than G. If two consecutive rows each have a prime on those spokes, no
//! gap of G lies between the two. So only the few rows without a prime need a closer look:
//!
//! ```text
//!   row 0          row 1          row 2          row 3
//!  |..p.p|        |p....|        |.....|        |...p.|
//!                  └──────────── open ──────────────┘
//! ```

use super::cofactors::{MOST_PERIOD, MOST_SPOKES, Streamer};
use super::marker::Marker;
use crate::form::Forms;
use crate::plan::{Plan, Wheel};
use crate::{system::System, tuning};
use diophantine::gcd;
use strand::cost::{Load, marks, primes_to};
use strand::planning::Host;
use strand::{Buffer, Scratch};
use support::{Cancelled, lanes::SetBits, span::Span, threads};

/// Each period is a multiple of this, by a number that has no other primes.
const LEAST_PERIOD: u64 = 2 * 3 * 5 * 7;
const TIMES: [u64; 11] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12];
const _: () = assert!(TIMES[TIMES.len() - 1] * LEAST_PERIOD <= MOST_PERIOD);

/// The most rows in a slab. With the most spokes, they make fewer than 2^32 bits.
const MOST_ROWS: u64 = 1 << 26;
const _: () = assert!(MOST_ROWS * (MOST_SPOKES as u64) < 1 << 32);

/// How the next slab of a search for gaps is sieved.
#[derive(Clone, Debug)]
pub struct FewSpokes {
    /// Its span starts at the first spoke of the row 0, and is whole rows.
    plan: Plan,
    /// Each spoke's distance from the first.
    spokes: Vec<u64>,
    least_gap: u64,
}

impl FewSpokes {
    /// The fastest way to start on `span` in a search for gaps of `least_gap` or more, with its cycles
    /// for each number on one thread; `None` if there is no way. A closer look at one open stretch
    /// takes `look_cycles`.
    pub fn plan(span: Span, least_gap: u64, look_cycles: f64, host: Host) -> Option<(Self, f64)> {
        let system = every_number();
        let coprime: Vec<u64> =
            (1..3 * LEAST_PERIOD).filter(|&n| gcd(n.into(), LEAST_PERIOD.into()) == 1).collect();
        // A slab must not hold its own sieving primes.
        let span = Span { high: span.high.min(span.low.saturating_mul(span.low / 2)), ..span };
        let with = |count: usize| {
            let group = coprime.windows(count).min_by_key(|group| group[count - 1] - group[0])?;
            let spokes: Vec<u64> = group.iter().map(|n| n - group[0]).collect();
            let fits = |period: &u64| period + spokes[count - 1] < least_gap;
            let period = TIMES.into_iter().map(|times| times * LEAST_PERIOD).rfind(fits)?;
            let low = span
                .low
                .checked_add((group[0] + LEAST_PERIOD - span.low % LEAST_PERIOD) % LEAST_PERIOD)?;
            let all_rows = span.high.checked_sub(low)? / period;
            let rows = all_rows.div_ceil(all_rows.div_ceil(most_rows(span, count, host)).max(1));
            let slab = Span::of(low..low + rows * period)?;
            let (depth, wheel) = (
                slab.high.isqrt(),
                Wheel { primes: 4, last_prime: 7, period, spokes: count as u64 },
            );
            let plan = Plan::new(&system, slab.into(), wheel, (stored(depth, host), depth), host);
            let way = Self { plan, spokes, least_gap };
            let cycles = way.cycles(look_cycles) / slab.width() as f64;
            Some((way, cycles))
        };
        (4..=MOST_SPOKES).step_by(2).filter_map(with).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The slab's numbers.
    pub fn span(&self) -> Span {
        self.plan.span.narrow_part().expect("it was planned so")
    }

    fn cycles(&self, look_cycles: f64) -> f64 {
        /// Starting the slab and a stored prime; a streamed prime's visit; and its mark.
        const PER_SLAB: f64 = 300_000.0;
        const PER_STORED: f64 = 30.0;
        const PER_STREAMED: f64 = 60.0;
        const STREAMED_MARK: f64 = 25.0;
        let Plan { stored, depth, dense_below, ref layout, host, .. } = self.plan;
        let (rows, spokes) = (self.plan.rows_of(0) as f64, self.spokes.len() as f64);
        let load = Load {
            dense_below,
            depth: stored,
            first_rows: 1.0,
            rolled: u64::MAX..u64::MAX,
            rolled_visit: 0.0,
        };
        let strand = load.cycles(layout, host.tuning, host.caches)
            + rows * STREAMED_MARK * marks(stored, depth);
        // A number that is coprime to 210 is 210/48 times as likely to be prime as any other.
        let empty_share = (1.0 - 4.375 / (self.span().high as f64).ln()).max(0.0).powf(spokes);
        PER_SLAB
            + PER_STORED * primes_to(stored)
            + PER_STREAMED * (primes_to(depth) - primes_to(stored))
            + spokes * strand
            + rows * empty_share * look_cycles
    }

    /// The same slab with the primes stored only up to `most`. It is for tests.
    pub fn stored_up_to(self, most: u64) -> Self {
        let stored = self.plan.stored.min(most.max(7));
        Self {
            plan: Plan { stored, dense_below: self.plan.dense_below.min(stored + 1), ..self.plan },
            ..self
        }
    }

    /// Sieves the slab. `go_on` is asked now and then.
    pub fn sieve(
        self,
        go_on: impl Fn() -> Result<(), Cancelled> + Sync,
    ) -> Result<Sieved, Cancelled> {
        let (plan, padded_bytes, mut strands) =
            (&self.plan, self.plan.layout.padded_bytes(), Buffer::default());
        strands.resize(self.spokes.len() * padded_bytes);
        let marker = Marker::new(&every_number(), plan, Span::of(..=plan.stored));
        let mut each: Vec<&mut [u8]> = strands.chunks_mut(padded_bytes).collect();
        threads::for_each(plan.spread(), &mut each, |place, strand| {
            if go_on().is_ok() {
                marker.mark(
                    [(&mut **strand, self.spokes[place])].into_iter(),
                    &mut Scratch::default(),
                );
            }
        });
        drop(marker);
        go_on()?;
        if let Some(streamed) = Span::of(plan.stored + 1..=plan.depth) {
            Streamer::new(plan, &self.spokes).mark(streamed, &mut strands, &go_on)?;
        }
        Ok(Sieved { words: plan.rows_of(0).div_ceil(64) as usize, way: self, strands })
    }
}

/// The system whose one form is n itself.
fn every_number() -> System {
    System::new(&Forms::new([(1, 0)]).expect("a multiplier above 0"))
}

/// How far the primes are stored.
fn stored(depth: u64, host: Host) -> u64 {
    depth.min(tuning::deepest_stored(1, host.memory))
}

/// The most rows in a slab of `span` with that many `spokes`.
fn most_rows(span: Span, spokes: usize, host: Host) -> u64 {
    let (depth, l2) = (span.high.isqrt(), host.caches.l2);
    let held = tuning::held_bytes(depth, host.memory) as u64 / spokes as u64;
    let in_cache = strand::cost::strand_bytes(depth, l2 * 5 / 8, l2);
    MOST_ROWS.min(8 * if stored(depth, host) < depth { held } else { held.min(in_cache) })
}

/// A slab in which every composite on the few spokes is marked.
#[derive(Debug)]
pub struct Sieved {
    way: FewSpokes,
    /// The padded strands, end to end, and the words of each that hold rows.
    strands: Buffer,
    words: usize,
}

impl Sieved {
    /// The words of each strand in a piece.
    const PIECE_WORDS: usize = 256;

    /// The slab is looked through in this many pieces.
    pub fn pieces(&self) -> usize {
        self.words.div_ceil(Self::PIECE_WORDS)
    }

    /// The ascending stretches of one `piece` in which a large gap may have its lower prime.
    pub fn open_stretches(&self, piece: usize) -> Vec<Span> {
        let FewSpokes { plan, spokes, least_gap } = &self.way;
        let (low, period) = (self.way.span().low, plan.wheel.period);
        let words = piece * Self::PIECE_WORDS..self.words.min((piece + 1) * Self::PIECE_WORDS);
        let rows = 64 * words.start as u64..plan.rows_of(0).min(64 * words.end as u64);
        let word = |spoke: usize, place: usize| {
            u64::from_le_bytes(
                self.strands[spoke * plan.layout.padded_bytes()..].as_chunks().0[place],
            )
        };
        let primes_in = |row: u64| {
            let is_prime =
                move |spoke: &usize| word(*spoke, (row / 64) as usize) >> (row % 64) & 1 == 0;
            (0..spokes.len()).filter(is_prime).map(move |spoke| low + row * period + spokes[spoke])
        };
        // A stretch ends where a gap would reach beyond the next prime that is known.
        let (mut stretches, mut start) = (Vec::new(), Some(low + rows.start * period));
        let mut close = |start: u64, prime: u64| {
            stretches.extend(Span::of(start..=prime.saturating_sub(*least_gap)))
        };
        for place in words {
            let empty = (0..spokes.len()).fold(u64::MAX, |empty, spoke| empty & word(spoke, place));
            let after_empty = empty << 1 | u64::from(start.is_some());
            for row in SetBits(empty ^ after_empty)
                .map(|bit| (64 * place + bit) as u64)
                .take_while(|row| rows.contains(row))
            {
                match start.take() {
                    Some(start) => {
                        close(start, primes_in(row).next().expect("the row is not empty"))
                    }
                    None => start = primes_in(row - 1).next_back(),
                }
            }
        }
        let start =
            start.or_else(|| primes_in(rows.end - 1).next_back()).expect("the row is not empty");
        stretches.extend(Span::of(start..low + rows.end * period));
        stretches
    }
}
