//! The count, the sum and the classes of the primes up to x, each checked against its bound.

use crate::bound;
use crate::formula::{self, Formula};
use crate::parameters::{LEAST_X, Parameters, valid_y};
use crate::quantity::Quantity;
use crate::small;
use crate::sweep::Meter;
use crate::tuning::SMALL_BELOW;
use crate::weight::Weight;
use crate::weights::{Classes, Count, Group, Sum};
use support::{Cancelled, memory};

/// No argument makes a result miss its bound. If one does, stopping is better than a wrong answer.
const OUT_OF_BOUNDS: &str =
    "the result is outside its proven bound: a fault of the hardware or of oddprimes";

/// The fastest parameters for `x` whose memory is free, or else those that take the least.
pub(crate) fn fitting(quantity: Quantity, x: u128) -> Parameters {
    Parameters::fastest(quantity, x)
        .shrunk_until(*valid_y(x).start(), |bytes| memory::ensure(bytes).is_ok())
}

/// F(`x`).
fn evaluate<W: Weight>(
    weight: W,
    quantity: Quantity,
    x: u128,
    meter: Meter<'_>,
) -> Result<W::Value, Cancelled> {
    if x < LEAST_X {
        let mut total = weight.zero();
        weight.add_each(&mut total, 0, &wheel::primes(..=x as u64).collect::<Vec<u64>>());
        return Ok(total);
    }
    Formula::new(weight, fitting(quantity, x), meter)?.terms(meter).map(formula::total)
}

/// π(`x`). If memory is short, it takes fewer threads or a smaller y, and longer.
pub(crate) fn pi(x: u128, meter: Meter<'_>) -> Result<u128, Cancelled> {
    if x < SMALL_BELOW.into() {
        return Ok(small::pi(x as u64).into());
    }
    let wrapped = evaluate(Count, Quantity::Count, x, meter)?.0;
    Ok(bound::whole_count(x, wrapped).expect(OUT_OF_BOUNDS))
}

/// The sum of the primes up to `x`.
pub(crate) fn sum(x: u64, meter: Meter<'_>) -> Result<u128, Cancelled> {
    let sum = evaluate(Sum, Quantity::Sum, x.into(), meter)?.0;
    assert!(bound::is_possible_sum(x.max(2), sum), "{OUT_OF_BOUNDS}");
    Ok(sum)
}

/// For each residue of the group's modulus, how many primes up to `x` have it.
pub(crate) fn classes(group: &Group, x: u64, meter: Meter<'_>) -> Result<Vec<u64>, Cancelled> {
    let (modulus, quantity) = (group.modulus, Quantity::Classes(group.len()));
    let mut counts = vec![0; modulus as usize];
    for (residue, count) in evaluate(Classes(group), quantity, x.into(), meter)?.iter() {
        counts[residue as usize] = count;
    }
    for p in (2..=x.min(modulus)).filter(|&p| modulus.is_multiple_of(p) && primality::is_prime(p)) {
        counts[(p % modulus) as usize] += 1;
    }
    let all = counts.iter().try_fold(0u64, |all, &count| all.checked_add(count));
    all.and_then(|all| bound::whole_count(x.into(), all)).expect(OUT_OF_BOUNDS);
    Ok(counts)
}
