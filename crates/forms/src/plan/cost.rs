//! A rough model of a plan's cycles, fitted on AMD's Zen 4. It only has to rank plans.
//!
//! The constants are in cycles. Those of marking one strand are in `strand`'s `cost` module.

use super::{Goal, Plan};
use crate::system::System;
use crate::tuning::PIECE_SOLUTIONS;
use strand::cost::{Load, MERTENS, fermat_test, marks, primes_to, proof};

/// Planning a slab, and finding its first few primes.
const PER_SLAB: f64 = 30_000.0;

/// Generating a prime, with its unit row; and its origin for one form.
const PER_PRIME: f64 = 16.0;
const PER_ORIGIN: f64 = 14.0;

/// What each bit of a big form's value adds to its origin.
const PER_BIT_OF_ORIGIN: f64 = 0.15;

/// Finding one unit row by Euclid's algorithm. Each prime needs that for every period or multiplier
/// above `LONGEST_TABLE`; for a shorter one, the unit rows come from a table.
const EUCLID: f64 = 180.0;
const LONGEST_TABLE: u128 = 1 << 20;

/// Drawing a stencil for one form.
const PER_STENCIL: f64 = 400.0;

/// Finding a spoke and starting its strand, beyond what `strand` takes.
const PER_SPOKE: f64 = 300.0;

/// A mark by a streamed prime, in a strand that has left the caches.
const STREAMED_MARK: f64 = 14.0;

/// Listing a survivor, and putting a solution in order.
const PER_SURVIVOR: f64 = 15.0;
const PER_SOLUTION: f64 = 15.0;

/// Reading a row of a tile, and a solution in it.
const PER_TILE_ROW: f64 = 20.0;
const PER_SOLUTION_IN_TILE: f64 = 3.0;

/// Finding the solutions that one spoke has in one piece, mostly in misses of the cache.
const SPOKE_IN_PIECE: f64 = 400.0;

/// The Lucas test takes `LUCAS_TIMES` as long as the test to base 2.
const LUCAS_TIMES: f64 = 2.0;

/// The time of `plan` for one system.
pub(super) fn cycles(system: &System, plan: &Plan, goal: Goal) -> f64 {
    let (forms, width) = (system.len() as f64, plan.span.width() as f64);
    let (spokes, threads) = (plan.wheel.spokes as f64, plan.host.threads as f64);
    let per_prime = PER_PRIME
        + forms * PER_ORIGIN
        + system.big_bits(plan.span.high) * PER_BIT_OF_ORIGIN
        + EUCLID * long_periods(system, plan);
    let stored =
        primes_to(plan.stored) * per_prime + primes_to(plan.dense_below) * forms * PER_STENCIL;
    let streamed = primes_to(plan.depth) - primes_to(plan.stored);

    let load = Load {
        dense_below: plan.dense_below.max(plan.wheel.last_prime + 1),
        depth: plan.stored.max(plan.wheel.last_prime + 1),
        first_rows: forms,
        rolled: u64::MAX..u64::MAX,
        rolled_visit: 0.0,
    };
    let (level, bytes) = (plan.host.tuning, plan.layout.strand_bytes() as f64);
    let by_streamed = streamed * level.visit_cycles
        + 8.0 * bytes * STREAMED_MARK * marks(plan.stored, plan.depth);
    let strand =
        PER_SPOKE + load.cycles(&plan.layout, level, plan.host.caches) + forms * by_streamed;
    let solutions = if goal.listed { width * system.solutions(plan.span.high) } else { 0.0 };
    let (per_spoke, ordering) = if goal.listed && plan.is_read_as_tiles(system) {
        (strand, 8.0 * bytes * PER_TILE_ROW + solutions * PER_SOLUTION_IN_TILE)
    } else {
        let searches = solutions / PIECE_SOLUTIONS as f64 * spokes.min(solutions);
        (strand + width / spokes * after_marking(system, plan, goal), searches * SPOKE_IN_PIECE)
    };
    PER_SLAB
        + stored
        + (streamed * per_prime + ordering) / threads
        + per_spoke * (spokes / threads).ceil()
}

/// How many of the wheel's period and the different multipliers are too long for a table.
fn long_periods(system: &System, plan: &Plan) -> f64 {
    let multipliers = system.forms.chunk_by(|a, b| a.multiplier == b.multiplier);
    let periods = multipliers.map(|forms| forms[0].multiplier).chain([plan.wheel.period.into()]);
    let is_long = |words: &[u64]| words.len() > 1 || u128::from(words[0]) > LONGEST_TABLE;
    let big = system.big_forms.iter().filter(|form| is_long(form.multiplier()));
    (periods.filter(|&period| period > LONGEST_TABLE).count() + big.count()) as f64
}

/// The time for each n to test survivors, and to prove and order solutions.
fn after_marking(system: &System, plan: &Plan, goal: Goal) -> f64 {
    let (depth, top) = (plan.depth.max(plan.wheel.last_prime).max(2), plan.span.high);
    let is_open = |&value: &u128| value >= u128::from(plan.depth + 1).pow(2);
    let (mut left, mut cycles, mut per_solution) = (system.survivors(depth), 0.0, 0.0);
    // The logarithm of each value that needs a test, and the cycles of that test.
    let short = system.values(top).filter(is_open).map(|value| (value as f64).ln());
    let short = short.map(|log| (log, fermat_test(log) * plan.host.tuning.test_share));
    let big = system.big_forms.iter().map(|form| (form.log(top), form.test_cycles(form.log(top))));
    let mut tested = short.chain(big).peekable();
    if goal.listed || tested.peek().is_some() {
        cycles += left * PER_SURVIVOR;
    }
    for (log, test) in tested {
        cycles += left * test;
        left *= (MERTENS * (depth as f64).ln() / log).min(1.0);
        per_solution += LUCAS_TIMES * test + if goal.proved { proof(log) } else { 0.0 };
    }
    cycles + left * (per_solution + if goal.listed { PER_SOLUTION } else { 0.0 })
}
