//! A question about a range of any size.

use super::rows::Rows;
use crate::question::{Large, Need, Sought, pattern_of};
use crate::{Algorithm, ClassCounts, Error, Estimate, Keys, numbers::Numbers};
use ::big::{BigUint, Form, Natural};
use forms::{Forms, FormsError};
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::{ControlFlow, RangeBounds};
use support::{Progress, span::WideSpan};
use wheel::Pattern;

/// A [`Query`](crate::Query) whose range, class and forms may have up to 262,144 bits. Each method is as
/// the one of that name there, and its results below 2^128 come from the same engines.
///
/// From 2^128 on every prime is a probable one, so [`proved`](Self::proved) is refused there, or ends a
/// range that has no end. The value of a form may have no more bits than any number.
#[derive(Clone, Debug)]
#[must_use = "a query does nothing until it is asked for an answer"]
pub struct Query(crate::Query);

impl Query {
    /// The query for what is `sought` in `range`. If that is `None`, it has numbers that are too large for
    /// the engines below 2^128. `name` writes it into the whole question, if that is needed.
    #[inline]
    fn new(
        sought: Option<Sought>,
        range: impl RangeBounds<Natural>,
        name: impl FnOnce(&mut Large),
    ) -> Self {
        let (ends, is_open) = (ends_of(&range), range.end_bound() == Unbounded);
        let mut query = crate::Query { is_open, ..crate::Query::new(Sought::Primes, 0..0) };
        query.span = ends.as_ref().filter(|_| sought.is_some()).and_then(short_part);
        query.sought = sought.unwrap_or(Sought::Primes);
        if let Sought::Solutions(forms) = &query.sought {
            query.span = forms.without_overflow(query.span, true, u128::BITS).unwrap_or(None);
        }
        if let Some((low, high)) = ends.filter(|(_, high)| !is_covered(query.span, high)) {
            let mut large = Large { low, high, class: None, forms: Vec::new() };
            name(&mut large);
            query.large = Some(large.into());
        }
        Self(query)
    }

    /// The primes in `range`.
    #[inline]
    pub fn primes(range: impl RangeBounds<Natural>) -> Self {
        Self::new(Some(Sought::Primes), range, |_| {})
    }

    /// The primes in `range` that are `residue` modulo `modulus`.
    ///
    /// # Errors
    ///
    /// Unless `residue` is below `modulus`.
    pub fn class(
        range: impl RangeBounds<Natural>,
        modulus: &Natural,
        residue: &Natural,
    ) -> Result<Self, Error> {
        let sought = match modulus.to_u128().zip(residue.to_u128()) {
            Some((modulus, residue)) => Some(crate::Query::class(.., modulus, residue)?.sought),
            None if residue >= modulus => return Err(Error::NoClass),
            None => None,
        };
        Ok(Self::new(sought, range, |large| {
            large.class = Some(Form::plus(modulus.clone(), residue.clone()))
        }))
    }

    /// The tuplets of `pattern` that have every member in `range`.
    pub fn tuplets(range: impl RangeBounds<Natural>, pattern: &Pattern) -> Self {
        Self::new(Some(Sought::Tuplets(pattern.clone())), range, |_| {})
    }

    /// The tuplets with these `offsets` that have every member in `range`.
    ///
    /// # Errors
    ///
    /// Unless there are at least two offsets, and they ascend from 0.
    pub fn offsets(range: impl RangeBounds<Natural>, offsets: &[u64]) -> Result<Self, Error> {
        Ok(Self::tuplets(range, &pattern_of(offsets)?))
    }

    /// The n in `range` for which each of the `forms` is prime.
    ///
    /// # Errors
    ///
    /// Unless there are from 1 to 64 different forms, each with a multiplier above 0.
    pub fn solutions(range: impl RangeBounds<Natural>, forms: &[Form]) -> Result<Self, Error> {
        let mut forms = forms.to_vec();
        forms.sort_unstable();
        forms.dedup();
        match forms.first() {
            None => return Err(FormsError::NoForms.into()),
            Some(least) if least.multiplier().bits() == 0 => {
                return Err(FormsError::ZeroMultiplier.into());
            }
            Some(_) if forms.len() > Forms::MOST => return Err(FormsError::TooManyForms.into()),
            Some(_) => {}
        }
        let short = |form: &Form| {
            let multiplier = form.multiplier().to_u128()?;
            Some(match form.subtracted().to_u128()? {
                0 => forms::Form::plus(multiplier, form.added().to_u128()?),
                subtracted => forms::Form::minus(multiplier, subtracted),
            })
        };
        let short =
            forms.iter().map(short).collect::<Option<Vec<_>>>().map(Forms::new).transpose()?;
        Ok(Self::new(short.map(Sought::Solutions), range, |large| large.forms = forms))
    }

    /// The gaps of `at_least` that size between consecutive primes of `range`.
    #[cfg(feature = "survey")]
    pub fn gaps(range: impl RangeBounds<Natural>, at_least: u64) -> Self {
        Self::new(Some(Sought::Gaps(survey::Select::AtLeast(at_least))), range, |_| {})
    }

    /// The gaps between consecutive primes of `range` that are larger than all before them.
    #[cfg(feature = "survey")]
    pub fn record_gaps(range: impl RangeBounds<Natural>) -> Self {
        Self::new(Some(Sought::Gaps(survey::Select::Records)), range, |_| {})
    }

    /// Narrows the query's range to the part of it that is in `range`.
    pub fn within(self, range: impl RangeBounds<Natural>) -> Self {
        let ends = ends_of(&range);
        let mut query = self.0.within(support::span::bounds(ends.as_ref().and_then(short_part)));
        query.large = query.large.take().zip(ends).and_then(|(large, (low, high))| {
            let (low, high) =
                (low.max(large.low.clone()), high.into_iter().chain(large.high.clone()).min());
            let is_left =
                high.as_ref().is_none_or(|high| low <= *high) && !is_covered(query.span, &high);
            is_left.then(|| Large { low, high, ..(*large).clone() }.into())
        });
        Self(query)
    }

    /// Keeps only the first `most` results.
    pub fn first(self, most: u64) -> Self {
        Self(self.0.first(most))
    }

    /// Whether the results come from the top of the range down.
    pub fn descending(self, descending: bool) -> Self {
        Self(self.0.descending(descending))
    }

    /// Keeps only the part `index` of `count` equal parts of the range, counted from 0.
    ///
    /// # Errors
    ///
    /// Unless `index` is below `count`.
    pub fn shard(self, index: u32, count: u32) -> Result<Self, Error> {
        self.0.shard(index, count).map(Self)
    }

    /// Whether every prime above 2^64 is proved.
    pub fn proved(self, proved: bool) -> Self {
        Self(self.0.proved(proved))
    }

    /// Finds the primes below 2^64 with this `algorithm`.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self(self.0.algorithm(algorithm))
    }

    /// How many numbers each result has in its row.
    pub fn columns(&self) -> usize {
        self.0.columns()
    }

    /// The most bits that a number of a range without an end may reach, under these options.
    pub fn limit_bits(&self) -> u32 {
        if self.0.proved || self.0.limit() < u128::MAX {
            self.0.limit().ilog2() + 1
        } else {
            Natural::MOST_BITS
        }
    }
}

/// The answers. Each has the errors of its twin, and is refused if an option ends below the range, or a
/// form's value there has too many bits.
impl Query {
    /// About what the answer of that kind would take. One that passes 2^128 is never small.
    #[inline]
    pub fn estimate(&self, need: Need) -> Result<Estimate, Error> {
        self.0.estimate(need)
    }

    /// How many results there are.
    #[inline]
    pub fn count(&self, progress: &Progress) -> Result<u128, Error> {
        self.0.count(progress)
    }

    /// How many results each class modulo `modulus` has.
    pub fn count_classes(&self, modulus: u128, progress: &Progress) -> Result<ClassCounts, Error> {
        self.0.count_classes(modulus, progress)
    }

    /// The sum of the results: of their primes, their n, or their least primes.
    pub fn sum(&self, progress: &Progress) -> Result<Natural, Error> {
        let (mut large, key_column, columns) = (BigUint::ZERO, self.0.key_column(), self.columns());
        let short = self.0.long_sum(progress, |rows| {
            rows.numbers
                .large()
                .iter()
                .skip(key_column)
                .step_by(columns)
                .for_each(|key| large += &*key.big())
        })?;
        Ok(Natural::new(large + (BigUint::from(short.high) << u128::BITS) + short.low)?)
    }

    /// All the results, in order.
    #[inline]
    pub fn list(&self, progress: &Progress) -> Result<Rows<'static>, Error> {
        self.0.list(progress).map(Rows)
    }

    /// Goes through the results in order, some at a time and in bounded memory, until `visit` breaks.
    pub fn map_slices<T: Default + Send, B>(
        &self,
        progress: &Progress,
        map: impl Fn(&Rows<'_>, &mut T) + Sync,
        mut visit: impl FnMut(&Rows<'_>, &mut T) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let map = |rows: &crate::Rows<'_>, value: &mut T| map(&Rows(rows.first(rows.len())), value);
        self.0.map_slices(progress, map, |rows, value| visit(&Rows(rows.first(rows.len())), value))
    }

    /// The results of a query for single numbers, a batch at a time and on the calling thread.
    #[inline]
    pub fn batches(self) -> Batches {
        Batches { rest: self, keys: None, last: None, large_len: 1 }
    }
}

/// What [`Query::batches`] returns.
#[derive(Debug)]
pub struct Batches {
    rest: Query,
    /// The iterator over the short results of `rest`, once their turn has come.
    keys: Option<Box<Keys>>,
    /// The last result that was given at once, if `rest` still holds it.
    last: Option<u128>,
    /// The most large results in the next batch. The first has one, since each may take long.
    large_len: u64,
}

impl Batches {
    /// The query for the results that have not been given yet.
    pub fn rest(&mut self) -> &Query {
        if let Some(last) = self.last.take() {
            self.pass(last.into());
        }
        &self.rest
    }

    fn pass(&mut self, last: Natural) {
        let beyond = if self.rest.0.descending {
            (Unbounded, Excluded(last))
        } else {
            (Excluded(last), Unbounded)
        };
        self.rest = self.rest.clone().within(beyond);
    }

    /// The iterator over the short results, if their turn has come.
    #[inline]
    fn keys(&mut self) -> Result<Option<&mut Keys>, Error> {
        let query = &self.rest.0;
        if self.keys.is_none() && !(query.descending && query.passes_2_128()) {
            self.keys = Some(query.iter()?.into());
        }
        Ok(self.keys.as_deref_mut())
    }

    /// The next result alone, if it comes within some microseconds. The first few of most queries do.
    #[inline]
    pub fn next_at_once(&mut self) -> Option<u128> {
        self.keys().ok()??.next_tested().inspect(|&key| self.last = Some(key))
    }

    /// The next results, but no more than `most`. There are none only at the end.
    ///
    /// # Errors
    ///
    /// As for [`Query::list`]. The results that it had found are then still to come.
    pub fn next(&mut self, most: usize, progress: &Progress) -> Result<Rows<'static>, Error> {
        let mut short = Vec::new();
        self.rest();
        if let Some(keys) = self.keys()? {
            short.reserve(most);
            short.extend(keys.take(most).take_while(|_| !progress.is_cancelled()));
            support::advance(progress, 0).inspect_err(|_| self.keys = None)?;
        }
        let rows = if short.is_empty() && self.rest.0.passes_2_128() {
            self.large_len *= 2;
            self.rest.clone().first((self.large_len / 2).min(most as u64)).list(progress)?
        } else {
            Rows(crate::Rows { numbers: Numbers::of_short(short), columns: 1 })
        };
        self.large_len = self.large_len.min(1 << 10);
        if let Some(last) = rows.iter().next_back() {
            self.pass(last);
        }
        Ok(rows)
    }
}

/// The first number of `range`, and its last if it has an end; `None` if it is empty.
#[inline]
fn ends_of(range: &impl RangeBounds<Natural>) -> Option<(Natural, Option<Natural>)> {
    let low = match range.start_bound() {
        Included(n) => n.clone(),
        Excluded(n) => n.checked_add(1)?,
        Unbounded => Natural::default(),
    };
    let high = match range.end_bound() {
        Included(n) => Some(n.clone()),
        Excluded(n) => Some(n.checked_sub(1)?),
        Unbounded => None,
    };
    high.as_ref().is_none_or(|high| low <= *high).then_some((low, high))
}

/// The part below 2^128 of the range with these ends.
#[inline]
fn short_part((low, high): &(Natural, Option<Natural>)) -> Option<WideSpan> {
    Some(WideSpan {
        low: low.to_u128()?,
        high: high.as_ref().and_then(Natural::to_u128).unwrap_or(u128::MAX),
    })
}

/// Whether the `short` part of a range goes as far as its end, `high`.
#[inline]
fn is_covered(short: Option<WideSpan>, high: &Option<Natural>) -> bool {
    short.is_some_and(|span| high.as_ref().and_then(Natural::to_u128) == Some(span.high))
}
