//! Φ₀ = Σ μ(m)·f(m)·φ(x/m, 8), over the square-free m ≤ y that have no factor among the first primes.

use crate::parameters::{FIRST_PRIMES, Parameters};
use crate::roots::divide;
use crate::sweep::Meter;
use crate::tables::Tables;
use crate::weight::{Periodic, Weight};
use support::Cancelled;

/// The most of the first primes that φ is tabled for.
pub(crate) const TABLED_LEVELS: usize = 6;

pub(crate) fn phi0<W: Weight>(
    weight: W,
    parameters: &Parameters,
    tables: &Tables,
    meter: Meter<'_>,
) -> Result<W::Value, Cancelled> {
    let mut sum = W::Periodic::new(weight, parameters);
    let root = Node { sign: 1, divisor: 1, v: parameters.x };
    root.add_branch(&mut sum, parameters.y, &tables.primes[FIRST_PRIMES.len()..], meter)?;
    Ok(sum.total())
}

/// The term `sign`·f(`divisor`)·φ(`v`, …), in which `v` is x over the divisor.
#[derive(Clone, Copy)]
struct Node {
    sign: i64,
    divisor: u64,
    v: u128,
}

impl Node {
    #[inline(always)]
    fn child(self, p: u64) -> Self {
        Self { sign: -self.sign, divisor: self.divisor * p, v: divide(self.v, p) }
    }

    /// Adds this node, and its descendants by each product up to `most` of distinct `primes`.
    fn add_branch<W: Weight>(
        self,
        sum: &mut impl Periodic<W>,
        most: u64,
        primes: &[u32],
        meter: Meter<'_>,
    ) -> Result<(), Cancelled> {
        self.add(sum);
        let primes_up_to_most = primes.iter().map(|&p| u64::from(p)).take_while(|&p| p <= most);
        for (place, p) in primes_up_to_most.enumerate() {
            if p * p < most {
                self.child(p).add_branch(sum, most / p, &primes[place + 1..], meter)?;
            } else {
                self.child(p).add(sum);
            }
        }
        meter.check()
    }

    /// Adds this node with φ for all the first primes.
    #[inline(always)]
    fn add<W: Weight>(self, sum: &mut impl Periodic<W>) {
        // The last two primes are written out, so that their divisions become multiplications.
        let [.., seventh, eighth] = FIRST_PRIMES;
        let by_eighth = self.child(eighth);
        for node in [self, self.child(seventh), by_eighth, by_eighth.child(seventh)] {
            if sum.levels() == TABLED_LEVELS {
                sum.add(node.sign, node.divisor, node.v);
            } else {
                node.add_by_recursion(sum, TABLED_LEVELS);
            }
        }
    }

    /// Adds this node with φ for that many `levels`.
    fn add_by_recursion<W: Weight>(self, sum: &mut impl Periodic<W>, levels: usize) {
        sum.add(self.sign, self.divisor, self.v);
        for (level, &p) in FIRST_PRIMES[..levels].iter().enumerate().skip(sum.levels()) {
            self.child(p).add_by_recursion(sum, level);
        }
    }
}
