//! The part of E that is not swept, with the formula's last two terms F(y) − 1.

use super::levels::Level;
use crate::parameters::{FIRST_PRIMES, Parameters};
use crate::roots::cube_root;
use crate::sweep::Meter;
use crate::tables::Tables;
use crate::weight::Weight;
use support::Cancelled;

pub(crate) fn closed<W: Weight>(
    weight: W,
    parameters: &Parameters,
    tables: &Tables,
    meter: Meter<'_>,
) -> Result<W::Value, Cancelled> {
    let totals = Totals::new(weight, tables);
    let first = FIRST_PRIMES.len();
    let levels = &tables.primes[first..];
    let (low, high) =
        levels.split_at((tables.pi(cube_root(parameters.x)) as usize).saturating_sub(first));
    let mut sum = totals.up_to(parameters.y) - weight.of(1);
    for &p in low {
        weight.add_multiple(&mut sum, p.into(), &totals.of_level(parameters, p.into()));
        meter.check()?;
    }
    // Above ∛x, every position is below p. So a level is just f(p)·(F(y) − F(p)).
    let mut later = weight.zero();
    for &p in high.iter().rev() {
        weight.add_multiple(&mut sum, p.into(), &later);
        weight.add_each(&mut later, 0, &[p]);
    }
    Ok(sum)
}

/// F up to y.
struct Totals<'a, W: Weight> {
    weight: W,
    tables: &'a Tables,
    /// The weight of the primes before each place that is a multiple of the weight's stride.
    stored: Vec<W::Value>,
}

impl<'a, W: Weight> Totals<'a, W> {
    fn new(weight: W, tables: &'a Tables) -> Self {
        let (mut stored, mut total) = (vec![weight.zero()], weight.zero());
        for primes in tables.primes.chunks_exact(1 << weight.totals_stride_bits()) {
            weight.add_each(&mut total, 0, primes);
            stored.push(total.clone());
        }
        Self { weight, tables, stored }
    }

    /// F(`n`).
    #[inline(always)]
    fn up_to(&self, n: u64) -> W::Value {
        let (end, bits) = (self.tables.pi(n) as usize, self.weight.totals_stride_bits());
        let mut total = self.stored[end >> bits].clone();
        self.weight.add_each(&mut total, 0, &self.tables.primes[end >> bits << bits..end]);
        total
    }

    /// The weight of the primes above `above`, and up to `up_to`.
    #[inline(always)]
    fn between(&self, above: u64, up_to: u64) -> W::Value {
        if above < up_to { self.up_to(up_to) - self.up_to(above) } else { self.weight.zero() }
    }

    /// What the level `p`, which is at most ∛x, adds beside its swept leaves. It lacks the factor f(p).
    fn of_level(&self, parameters: &Parameters, p: u64) -> W::Value {
        let (level, y) = (Level::new(parameters, p), parameters.y);
        let Level { easy_above, last_with_primes, reflected_above, .. } = level;
        if easy_above == y {
            return self.weight.zero();
        }
        let mut products = self.weight.zero();
        for r in self.tables.primes_between(p, y.isqrt()) {
            let (above, up_to) = level.partners(r, y);
            self.weight.add_multiple(&mut products, r, &self.between(above, up_to));
        }
        // Each leaf has a 1, and those whose position is at least p have −F(p − 1).
        let ones = self.between(easy_above, y) - products.clone();
        let mut sum =
            ones - (self.between(easy_above, last_with_primes) - products) * self.up_to(p - 1);
        if let Some((least, most)) = level.reflected() {
            sum += self.up_to(last_with_primes) * self.up_to(least);
            sum -= self.up_to(reflected_above) * self.up_to(most);
        }
        sum
    }
}
