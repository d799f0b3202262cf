//! The engine for the results of a question that pass 2^128, and where it takes over from the others.

#[cfg(feature = "survey")]
mod gaps;
mod searches;

use crate::{error::Error, question::Query};
use big::{BigUint, Natural};
use num_integer::Integer;
use std::ops::ControlFlow;
use support::{Progress, span::WideSpan};

impl Query {
    /// The first and the last number of the whole range, and of the query's shard; `None` if that is empty.
    fn whole_and_own(&self) -> Option<[[BigUint; 2]; 2]> {
        let large = self.large.as_ref()?;
        let low = large.low.big().into_owned();
        // No search gets through 2^128 candidates. So a range without an end gets a nearer one, which is shorter to work with.
        let forms = large.class.iter().chain(&large.forms);
        let numbers = forms
            .flat_map(|form| [form.multiplier(), form.added(), form.subtracted()])
            .chain([&large.low]);
        let high = match (&large.high, self.shard.is_some() || self.descending) {
            (Some(high), _) => high.big().into_owned(),
            (None, true) => Natural::limit(),
            (None, false) => {
                largest_of(numbers.map(Natural::bits).fold(u128::BITS, u32::max) + 2 * u128::BITS)
            }
        };
        let (index, count) = self.shard.map_or((0, 1), |shard| (shard.index(), shard.count()));
        // This is the rule of `WideSpan::part`.
        let [start, end] =
            [index, index + 1].map(|index| &low + (&high - &low + 1u8) * index / count);
        (start < end).then(|| [[low, high], [start, end - 1u8]])
    }

    /// The part of the query's shard that is left to the engines for short numbers.
    pub(crate) fn short_part(&self) -> Option<WideSpan> {
        let mut span = self.span?;
        if self.shard.is_some() {
            let [_, [low, high]] = self.whole_and_own()?;
            span = WideSpan::of(
                low.try_into().ok()?..=span.high.min(high.try_into().unwrap_or(u128::MAX)),
            )?;
        }
        // One search must find the gap that spans 2^128. No search gets there from half way.
        Some(span).filter(|span| !self.seeks_gaps() || span.low < 1 << 126)
    }

    /// The first key of the query's shard that those engines leave, its last key, and the range's end.
    fn large_part(&self) -> Option<[BigUint; 3]> {
        let [[_, end], [mut low, last]] = self.whole_and_own()?;
        if let Some(short) = self.short_part().and(self.span) {
            // A tuplet is large if its last member is.
            low = low.max(
                BigUint::from(short.high) + 1u8 - self.pattern().map_or(0, wheel::Pattern::reach),
            );
        }
        (low <= last).then_some([low, last, end])
    }

    /// Calls `visit` with the numbers of those results, in whole rows, until it breaks.
    pub(crate) fn deliver_large(
        &self,
        progress: &Progress,
        visit: &mut dyn FnMut(Vec<Natural>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        #[cfg(feature = "survey")]
        if let (crate::question::Sought::Gaps(select), Some(part)) =
            (&self.sought, self.large_part())
        {
            let row = |(size, lower): (u64, BigUint)| [size.into(), lower.clone(), lower + size];
            let visit = |gaps: Vec<_>| visit(gaps.into_iter().flat_map(row).map(natural).collect());
            return Ok(gaps::search(part, *select, progress, visit)?);
        }
        if let Some((mut ends, step)) = self.few_large_primes() {
            let go_on = || support::advance(progress, 0);
            while let Some(prime) = big::find_prime(ends.clone(), step, self.descending, &go_on)? {
                // A prime that is large lies above any step.
                ends[usize::from(self.descending)] =
                    if self.descending { &prime - step } else { &prime + step };
                if visit(vec![natural(prime)]).is_break() {
                    break;
                }
            }
            return Ok(());
        }
        for searches::Search { search, key, .. } in self.large_searches()? {
            let mut visit = |found: &[u128]| {
                visit(found.iter().flat_map(|&m| self.row_of(key.at(m))).collect())
            };
            if search.for_each_slice_from(self.descending, progress, &mut visit)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The first and the last candidate, and the step between them, if the large results are so few primes that a search
    /// for each ends sooner than a sieve is planned.
    pub(crate) fn few_large_primes(&self) -> Option<([BigUint; 2], u64)> {
        const FEW: u64 = 4;
        let large =
            self.large.as_ref().filter(|large| large.forms.is_empty() && self.columns() == 1)?;
        let [low, high, _] =
            self.first.filter(|&most| most <= FEW).and_then(|_| self.large_part())?;
        let word = |n: &Natural| u64::try_from(n.to_u128()?).ok();
        let class = |form: &big::Form| word(form.multiplier()).zip(word(form.added()));
        let (step, residue) = large
            .class
            .as_ref()
            .map_or(Some((1, 0)), class)
            .filter(|(step, residue)| step.gcd(residue) == 1)?;
        let in_class_up_to = |n: BigUint| (n - residue) / step * step + residue;
        (low.bits() > u128::BITS.into())
            .then(|| ([in_class_up_to(low + (step - 1)), in_class_up_to(high)], step))
    }

    /// The numbers of the result with this `key`.
    fn row_of(&self, key: BigUint) -> Vec<Natural> {
        let Some(pattern) = self.pattern() else { return vec![natural(key)] };
        let like = u128::try_from(&key).or_else(|_| u128::try_from(&key % 210u8 + 210u8));
        let shape = pattern.shape_at(like.expect("a residue, which tells the shape"));
        shape.iter().map(|&offset| natural(&key + offset)).collect()
    }
}

/// The largest number of that many `bits`, or of as many as a number can have.
fn largest_of(bits: u32) -> BigUint {
    (BigUint::from(1u8) << bits.min(Natural::MOST_BITS)) - 1u8
}

fn natural(n: BigUint) -> Natural {
    Natural::new(n).expect("it lies in the range")
}
