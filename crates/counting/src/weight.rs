//! What a weight supplies to the formula.
//!
//! A *weight* f is a function with f(a·b) = f(a)·f(b). The terms own the bounds, the quotients and
//! the closed forms. A weight brings its values, and one kernel each for Φ₀, E and D.

use crate::cpu::Cpu;
use crate::parameters::Parameters;
use crate::pi_table::PiTable;
use crate::sweep::{Partial, Ring};

pub(crate) trait Weight: Copy + Sync {
    type Value: Ring;
    type Periodic: Periodic<Self>;
    type Easy: EasyKernel<Self>;
    type Hard<C: Cpu>: HardKernel<Self, C>;

    fn zero(self) -> Self::Value;

    /// Adds f(`base` + offset) to `total`, for each of the `offsets`.
    fn add_each(self, total: &mut Self::Value, base: u64, offsets: &[impl Copy + Into<u64>]);

    /// Adds f(`n`) times `value` to `total`.
    fn add_multiple(self, total: &mut Self::Value, n: u64, value: &Self::Value);

    /// The running total of the stored primes is kept once in 2 to this power of them.
    fn totals_stride_bits(self) -> u32;

    /// The numbers in a segment of D.
    fn hard_segment_numbers(self, parameters: &Parameters) -> u64;

    /// f(`n`).
    #[inline(always)]
    fn of(self, n: u64) -> Self::Value {
        let mut value = self.zero();
        self.add_each(&mut value, n, &[0u32]);
        value
    }
}

/// Sums values of φ for the first few primes, whose multiples repeat with a short period.
pub(crate) trait Periodic<W: Weight> {
    fn new(weight: W, parameters: &Parameters) -> Self;

    /// How many of the first primes it takes: at most six.
    fn levels(&self) -> usize;

    /// Adds `sign`·f(`divisor`)·φ(`v`, [`levels`](Self::levels)).
    fn add(&mut self, sign: i64, divisor: u64, v: u128);

    fn total(self) -> W::Value;
}

/// One thread's sum of the leaves of E, a segment at a time.
pub(crate) trait EasyKernel<W: Weight> {
    fn new(weight: W) -> Self;

    /// Starts on the segment whose primes are in `counts`.
    fn start(&mut self, counts: &PiTable);

    /// Adds `times`·f(`divisor`·r)·F(position) for each r of at most a batch of `primes`, where F
    /// starts at the segment. Each position is given by the segment's `odd_numbers` up to it, which
    /// may be overwritten. `times` is −1, 1 or 2.
    fn add(
        &mut self,
        counts: &PiTable,
        odd_numbers: &mut [u32],
        primes: &[u32],
        divisor: u64,
        times: i64,
    );

    /// Ends the segment, and returns all that it gave.
    fn finish(&mut self, counts: &PiTable) -> Partial<W::Value>;
}

/// One thread's sieve of a stretch of D, and the sum of its leaves.
pub(crate) trait HardKernel<W: Weight, C: Cpu>: Sized {
    /// What one level keeps from segment to segment.
    type Level;

    /// The kernel for a stretch that starts at `low`, and the state of each level in `primes`.
    fn new(
        weight: W,
        cpu: C,
        parameters: &Parameters,
        primes: &[u32],
        low: u64,
    ) -> (Self, Vec<Self::Level>);

    /// Starts on the next segment, which is at `low`. Its survivors have none of the first primes.
    fn start(&mut self, low: u64);

    /// Adds `sign`·f(p·m)·φ(t/m) for each m of at most a batch of ascending `multipliers`, where φ
    /// starts at the stretch. `t` is given modulo 2^64, and each position is in the segment.
    fn add(&mut self, level: &mut Self::Level, t: u64, multipliers: &[u32], sign: i64);

    /// Adds the survivors to what the level has found, and then removes the multiples of its prime.
    /// The level is at `place` among the `primes`.
    fn remove(&mut self, level: &mut Self::Level, place: usize);

    /// Ends the stretch, and returns all that it gave.
    fn finish(self, levels: Vec<Self::Level>) -> Partial<W::Value>;
}
