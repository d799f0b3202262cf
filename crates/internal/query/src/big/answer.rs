//! The answers to a query of any size.

use super::legs::Leg;
use super::question::{Query, Sought};
use super::rows::Rows;
use crate::{
    answer::ClassCounts,
    error::Error,
    question::Need,
    route::{MOST_CYCLES, MOST_SIEVED},
};
use ::big::{BigUint, Natural};
use forms::Forms;
use std::ops::ControlFlow::{self, Break, Continue};
use support::{Progress, memory};

impl Query {
    /// How many results there are.
    ///
    /// # Errors
    ///
    /// As for [`for_each_slice`](Self::for_each_slice), and at once if the range is hopelessly wide.
    pub fn count(&self, progress: &Progress) -> Result<u128, Error> {
        if let Some(query) = self.narrowed(Need::Count) {
            return query.count(progress);
        }
        if self.first.is_some() || self.seeks_gaps() {
            let mut count = 0;
            _ = self.for_each_slice(progress, |rows| {
                count += rows.len() as u128;
                Continue::<()>(())
            })?;
            return Ok(count);
        }
        let legs = self.countable_legs()?;
        support::begin(progress, 0)?;
        legs.iter().map(|leg| Ok(u128::from(leg.search.count_with(progress)?))).sum()
    }

    /// How many results each class modulo `modulus` has. A result's class is that of its prime, its n,
    /// or its least prime.
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count), and unless `modulus` is from 1 to 10^7.
    pub fn count_classes(&self, modulus: u128, progress: &Progress) -> Result<ClassCounts, Error> {
        if let Some(query) = self.narrowed(Need::CountClasses(modulus)) {
            return query.count_classes(modulus, progress);
        }
        let mut counts = memory::try_filled(forms::class_count(modulus)? as u64, 0)?;
        self.for_each_key(progress, |key| {
            counts[usize::try_from(key % modulus).expect("a residue")] += 1
        })?;
        Ok(ClassCounts { counts })
    }

    /// The sum of the results: of their primes, their n, or their least primes.
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count), and if the sum has more than 65,536 bits.
    pub fn sum(&self, progress: &Progress) -> Result<Natural, Error> {
        if let Some(query) = self.narrowed(Need::Sum) {
            let sum = query.long_sum(progress)?;
            return Ok(Natural::new((BigUint::from(sum.high) << u128::BITS) + sum.low)?);
        }
        let mut sum = BigUint::default();
        self.for_each_key(progress, |key| sum += key)?;
        Ok(Natural::new(sum)?)
    }

    /// Calls `visit` with the key of every result, unless they are out of reach.
    fn for_each_key(
        &self,
        progress: &Progress,
        mut visit: impl FnMut(&BigUint),
    ) -> Result<(), Error> {
        if self.first.is_none() {
            self.countable_legs()?;
        }
        let visit = |rows: &Rows| {
            let keys = rows.numbers.iter().skip(self.seeks_gaps().into()).step_by(rows.columns);
            keys.for_each(|key| visit(&key.big()));
            Continue::<()>(())
        };
        self.for_each_slice(progress, visit).map(drop)
    }

    /// All the results, in order.
    ///
    /// # Errors
    ///
    /// As for [`for_each_slice`](Self::for_each_slice), and if the list does not fit in the free memory.
    pub fn list(&self, progress: &Progress) -> Result<Rows, Error> {
        let results = match self.narrowed(Need::List) {
            Some(query) => query.estimate(Need::List)?.bytes() as f64 / query.number_bytes() as f64,
            None if self.seeks_gaps() => 0.0,
            None => {
                let expected: f64 =
                    self.checked_legs()?.iter().map(|leg| leg.search.expected_results()).sum();
                expected.min(self.first.unwrap_or(u64::MAX) as f64) * self.columns() as f64
            }
        };
        let bytes =
            self.ends.as_ref().map_or(0, |(low, _)| low.bits() as usize / 8) + size_of::<Natural>();
        memory::ensure((results * bytes as f64) as u64)?;
        let (mut numbers, mut claim) = (Vec::new(), memory::Claim::default());
        let flow = self.for_each_slice(progress, |rows| {
            claim
                .make_room(&mut numbers, rows.numbers.len() as u64)
                .map_or_else(Break, Continue)?;
            numbers.extend_from_slice(&rows.numbers);
            Continue(())
        })?;
        flow.break_value()
            .map_or(Ok(Rows { numbers, columns: self.columns() }), |error| Err(error.into()))
    }

    /// Calls `visit` on this thread with the results in order, some at a time and in bounded memory,
    /// until it breaks. No slice is empty. `progress` starts again where a number passes 2^128.
    ///
    /// # Errors
    ///
    /// At once, if an option does not suit the question, or a form's value in the range has too many
    /// bits. Later, if it is cancelled.
    pub fn for_each_slice<B>(
        &self,
        progress: &Progress,
        mut visit: impl FnMut(&Rows) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let (mut left, mut reason, columns) =
            (self.first.unwrap_or(u64::MAX), None, self.columns());
        self.deliver(progress, &mut |numbers| {
            let mut rows = Rows { numbers, columns };
            let wanted = left.min(rows.len() as u64);
            rows.numbers.truncate(wanted as usize * columns);
            left -= wanted;
            if wanted > 0 {
                visit(&rows).map_break(|given| reason = Some(given))?;
            }
            if left == 0 { Break(()) } else { Continue(()) }
        })?;
        Ok(reason.map_or(Continue(()), Break))
    }

    /// Calls `visit` with the numbers of the results, in whole rows, until it breaks.
    fn deliver(
        &self,
        progress: &Progress,
        visit: &mut dyn FnMut(Vec<Natural>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        if let Some(query) = self.narrowed(Need::Stream) {
            let visit = |rows: &crate::Rows<'_>, (): &mut ()| {
                visit(rows.numbers().map(Natural::from).collect())
            };
            return query.map_slices(progress, |_, ()| {}, visit).map(drop);
        }
        let legs = self.checked_legs()?;
        support::begin(progress, 0)?;
        if self.first == Some(0) {
            return Ok(());
        }
        #[cfg(feature = "survey")]
        if let (&Sought::Gaps(at_least), Some([[_, end], own])) =
            (&self.sought, self.whole_and_own())
        {
            let row = |(size, lower): (u64, BigUint)| [size.into(), lower.clone(), lower + size];
            let visit = |gaps: Vec<_>| visit(gaps.into_iter().flat_map(row).map(natural).collect());
            return Ok(super::gaps::search(own, &end, at_least, progress, visit)?);
        }
        for Leg { search, key, .. } in legs {
            let mut visit = |found: &[u128]| {
                visit(found.iter().flat_map(|&m| self.row_of(key.at(m))).collect())
            };
            if search.for_each_slice_from(self.descending, progress, &mut visit)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The numbers of the result with this `key`.
    fn row_of(&self, key: BigUint) -> Vec<Natural> {
        let Sought::Tuplets(pattern) = &self.sought else { return vec![natural(key)] };
        let like = u128::try_from(&key).or_else(|_| u128::try_from(&key % 210u8 + 210u8));
        let shape = pattern.shape_at(like.expect("a residue, which tells the shape"));
        shape.iter().map(|&offset| natural(&key + offset)).collect()
    }

    fn seeks_gaps(&self) -> bool {
        #[cfg(feature = "survey")]
        return matches!(self.sought, Sought::Gaps(_));
        #[cfg(not(feature = "survey"))]
        false
    }

    /// The legs, unless an option ends below the range, or does not suit the question.
    fn checked_legs(&self) -> Result<Vec<Leg>, Error> {
        let unsuited =
            |reason: &'static str| Err(Error::Unsuited { algorithm: self.algorithm, reason });
        match &self.sought {
            _ if self.proved => Err(Error::NoProof),
            _ if !self.algorithm.suits_every_question() => unsuited("ends at 2^64-1"),
            _ if self.descending && self.seeks_gaps() => unsuited("finds gaps only upwards"),
            Sought::Tuplets(pattern) if pattern.member_count() > Forms::MOST => {
                Err(Error::LongPattern)
            }
            _ => self.legs(),
        }
    }

    /// The legs, unless going through all of them is out of reach.
    fn countable_legs(&self) -> Result<Vec<Leg>, Error> {
        let most_cycles = if matches!(self.sought, Sought::Primes) { 0.0 } else { MOST_CYCLES };
        let is_too_wide =
            |leg: &Leg| leg.width > MOST_SIEVED && leg.search.cycles(false) > most_cycles;
        Some(self.checked_legs()?)
            .filter(|legs| !legs.iter().any(is_too_wide))
            .ok_or(Error::OutOfReach)
    }
}

fn natural(n: BigUint) -> Natural {
    Natural::new(n).expect("it lies in the range")
}
