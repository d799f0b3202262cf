//! What is asked: the kind of result, the range and the options.

use crate::{algorithm::Algorithm, error::Error};
use forms::{Forms, FormsError};
use std::ops::{Bound, RangeBounds};
use support::{Shard, span::WideSpan};
use wheel::Pattern;

/// A question about the primes of a range. Nothing is computed until it is asked for an answer.
///
/// | Step | Methods |
/// |---|---|
/// | what to find | [`primes`](Self::primes), [`class`](Self::class), [`tuplets`](Self::tuplets), [`offsets`](Self::offsets), [`solutions`](Self::solutions); with the feature `survey`, `gaps` and `record_gaps` |
/// | options | [`within`](Self::within), [`first`](Self::first), [`descending`](Self::descending), [`shard`](Self::shard), [`proved`](Self::proved), [`algorithm`](Self::algorithm) |
/// | answers | [`count`](Self::count), [`count_classes`](Self::count_classes), [`sum`](Self::sum), [`nth`](Self::nth), [`counts_up_to`](Self::counts_up_to), [`nth_each`](Self::nth_each), [`list`](Self::list), [`map_slices`](Self::map_slices), [`iter`](Self::iter), [`estimate`](Self::estimate) |
///
/// Each answer comes from whichever engines are the fastest for it, and large ones use the current
/// rayon pool. Results below 2^64 are certain. Larger primes are probable ones, unless
/// [`proved`](Self::proved) is set. A range without an end goes as far as its [`limit`](Self::limit).
///
/// ```
/// # use query::*;
/// let (twins, progress) = (Pattern::tuplet(2)?, Progress::new());
/// let across_2_64 = Query::tuplets((1 << 64) - 100_000..=(1 << 64) + 100_000, &twins).proved(true);
/// assert_eq!(across_2_64.count(&progress)?, 120);
///
/// let half = |index| across_2_64.clone().shard(index, 2)?.count(&progress);
/// assert_eq!(half(0)? + half(1)?, 120);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a query does nothing until it is asked for an answer"]
pub struct Query {
    pub(crate) sought: Sought,
    /// The range that holds every number of every result, but for the sizes of gaps.
    pub(crate) span: Option<WideSpan>,
    /// Whether the range was given without an end.
    pub(crate) is_open: bool,
    pub(crate) first: Option<u64>,
    pub(crate) shard: Option<Shard>,
    pub(crate) descending: bool,
    pub(crate) proved: bool,
    pub(crate) algorithm: Algorithm,
    /// The whole question, if it passes 2^128. `span` then holds only its short results.
    #[cfg(feature = "big")]
    pub(crate) large: Option<std::sync::Arc<Large>>,
}

/// What a question that passes 2^128 has beyond the fields of any other.
#[cfg(feature = "big")]
#[derive(Clone, Debug)]
pub(crate) struct Large {
    /// The first and the last number of the range, which may have no last.
    pub low: big::Natural,
    pub high: Option<big::Natural>,
    /// The class as the form modulus·n + residue, and the forms to solve, where those are sought.
    pub class: Option<big::Form>,
    pub forms: Vec<big::Form>,
}

/// The kind of result that a query is after.
#[derive(Clone, Debug)]
pub(crate) enum Sought {
    Primes,
    Class {
        modulus: u128,
        residue: u128,
    },
    Tuplets(Pattern),
    Solutions(Forms),
    #[cfg(feature = "survey")]
    Gaps(survey::Select),
}

/// A kind of answer to a [`Query`], for its [`estimate`](Query::estimate).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Need {
    /// The answer of [`Query::count`].
    Count,
    /// The answer of [`Query::count_classes`] for this modulus.
    CountClasses(u128),
    /// The answer of [`Query::sum`].
    Sum,
    /// The answer of [`Query::nth`] for this n.
    Nth(u128),
    /// The answer of [`Query::list`].
    List,
    /// The results from [`Query::map_slices`] or [`Query::iter`], which keep none of them.
    Stream,
}

impl Query {
    #[inline]
    pub(crate) fn new(sought: Sought, range: impl RangeBounds<u128>) -> Self {
        Self {
            sought,
            is_open: range.end_bound() == Bound::Unbounded,
            span: WideSpan::of(range),
            first: None,
            shard: None,
            descending: false,
            proved: false,
            algorithm: Algorithm::Auto,
            #[cfg(feature = "big")]
            large: None,
        }
    }

    /// The primes in `range`.
    #[inline]
    pub fn primes(range: impl RangeBounds<u128>) -> Self {
        Self::new(Sought::Primes, range)
    }

    /// The primes in `range` that are `residue` modulo `modulus`.
    ///
    /// # Errors
    ///
    /// Unless `residue` is below `modulus`.
    pub fn class(
        range: impl RangeBounds<u128>,
        modulus: u128,
        residue: u128,
    ) -> Result<Self, Error> {
        match modulus {
            0 => Err(FormsError::ZeroModulus.into()),
            _ if residue >= modulus => Err(FormsError::ResidueTooLarge(residue, modulus).into()),
            _ => Ok(Self::new(Sought::Class { modulus, residue }, range)),
        }
    }

    /// The tuplets of `pattern` that have every member in `range`.
    pub fn tuplets(range: impl RangeBounds<u128>, pattern: &Pattern) -> Self {
        Self::new(Sought::Tuplets(pattern.clone()), range)
    }

    /// The tuplets with these `offsets` that have every member in `range`.
    ///
    /// Unlike a [`Pattern`], up to 64 offsets need not be admissible. If some prime always divides a
    /// member, there are only a few tuplets, and they are found at once.
    ///
    /// ```
    /// # use query::*;
    /// assert!(Query::offsets(.., &[0, 2, 8, 14, 26])?.iter()?.eq([3, 5]));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless there are at least two offsets, and they ascend from 0.
    pub fn offsets(range: impl RangeBounds<u128>, offsets: &[u64]) -> Result<Self, Error> {
        Ok(Self::new(Sought::Tuplets(pattern_of(offsets)?), range))
    }

    /// The n in `range` for which each of the `forms` is prime. A range without an end stops at the
    /// last n whose values are all below 2^128.
    ///
    /// ```
    /// # use query::*;
    /// let sophie_germain = Query::solutions(.., &Forms::new([(1, 0), (2, 1)])?)?;
    /// assert!(sophie_germain.iter()?.take(5).eq([2, 3, 5, 11, 23]));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a value passes 2^128 − 1 in a range that has an end, or at the start of one that has none.
    pub fn solutions(range: impl RangeBounds<u128>, forms: &Forms) -> Result<Self, Error> {
        let query = Self::new(Sought::Solutions(forms.clone()), range);
        let span = forms.without_overflow(query.span, query.is_open, u128::BITS)?;
        Ok(Self { span, ..query })
    }

    /// The gaps of `at_least` that size between consecutive primes of `range`.
    ///
    /// ```
    /// # use query::*;
    /// let gaps = Query::gaps(..1_000, 18).list(&Progress::new())?;
    /// assert!(gaps.numbers().eq([18, 523, 541, 20, 887, 907]));
    /// # Ok::<(), Error>(())
    /// ```
    #[cfg(feature = "survey")]
    pub fn gaps(range: impl RangeBounds<u128>, at_least: u64) -> Self {
        Self::new(Sought::Gaps(survey::Select::AtLeast(at_least)), range)
    }

    /// The gaps between consecutive primes of `range` that are larger than all before them.
    ///
    /// A shard gives its own records, among which are all those of the whole range that it holds.
    #[cfg(feature = "survey")]
    pub fn record_gaps(range: impl RangeBounds<u128>) -> Self {
        Self::new(Sought::Gaps(survey::Select::Records), range)
    }

    /// Narrows the query's range to the part of it that is in `range`.
    pub fn within(self, range: impl RangeBounds<u128>) -> Self {
        let common =
            |(a, b): (WideSpan, WideSpan)| WideSpan::of(a.low.max(b.low)..=a.high.min(b.high));
        Self { span: self.span.zip(WideSpan::of(range)).and_then(common), ..self }
    }

    /// Keeps only the first `most` results. The work ends when they are found.
    ///
    /// ```
    /// # use query::*;
    /// let primes = Query::primes(10u128.pow(30)..).first(2).list(&Progress::new())?;
    /// assert!(primes.numbers().eq([57, 99].map(|offset| 10u128.pow(30) + offset)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn first(self, most: u64) -> Self {
        Self { first: Some(most), ..self }
    }

    /// Whether the results come from the top of the range down, so that [`first`](Self::first) and
    /// [`nth`](Self::nth) count from there.
    ///
    /// They are then sieved on the calling thread, and a cancellation is seen only between results.
    /// Gaps, and the algorithms other than the wheel, go only upwards.
    ///
    /// ```
    /// # use query::*;
    /// // The largest modulus below 2^62 for number-theoretic transforms of length 2^21.
    /// let moduli = Query::class(..1 << 62, 1 << 21, 1)?.descending(true);
    /// assert_eq!(moduli.nth(1, &Progress::new())?, Some(4_611_686_018_326_724_609));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn descending(self, descending: bool) -> Self {
        Self { descending, ..self }
    }

    /// The `width` numbers of `span` that the results come from first.
    pub(crate) fn start_of(&self, span: WideSpan, width: u128) -> WideSpan {
        if self.descending { span.last(width) } else { span.first(width) }
    }

    /// Keeps only the part `index` of `count` equal parts of the range, counted from 0.
    ///
    /// Every result is in exactly one part: a tuplet in that of its first member, and a gap in that
    /// of its lower prime. A part is refused for any fault of the whole question but its size.
    ///
    /// # Errors
    ///
    /// Unless `index` is below `count`.
    pub fn shard(self, index: u32, count: u32) -> Result<Self, Error> {
        Ok(Self { shard: Some(Shard::new(index, count)?), ..self })
    }

    /// Whether every prime above 2^64 is proved, and not only probable. A proof takes some
    /// microseconds up to 2^81, and up to a millisecond on average beyond.
    pub fn proved(self, proved: bool) -> Self {
        Self { proved, ..self }
    }

    /// Finds the primes below 2^64 with this `algorithm`, and not with the fastest.
    ///
    /// [`Wheel`](Algorithm::Wheel) suits every question. The other named algorithms find only plain
    /// primes, and only below 2^64.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// How many numbers each result has in its row.
    pub fn columns(&self) -> usize {
        match &self.sought {
            Sought::Primes | Sought::Class { .. } | Sought::Solutions(_) => 1,
            Sought::Tuplets(pattern) => pattern.member_count(),
            #[cfg(feature = "survey")]
            Sought::Gaps(_) => 3,
        }
    }

    /// The place of a result's key in its row.
    pub(crate) fn key_column(&self) -> usize {
        usize::from(self.seeks_gaps())
    }

    pub(crate) fn seeks_gaps(&self) -> bool {
        #[cfg(feature = "survey")]
        return matches!(self.sought, Sought::Gaps(_));
        #[cfg(not(feature = "survey"))]
        false
    }

    pub(crate) fn passes_2_128(&self) -> bool {
        #[cfg(feature = "big")]
        return self.large.is_some();
        #[cfg(not(feature = "big"))]
        false
    }

    pub(crate) fn pattern(&self) -> Option<&Pattern> {
        if let Sought::Tuplets(pattern) = &self.sought { Some(pattern) } else { None }
    }
}

/// The pattern with these `offsets`. It need not be admissible if the sieve of forms can take it.
pub(crate) fn pattern_of(offsets: &[u64]) -> Result<Pattern, Error> {
    Ok(match offsets.len() {
        ..=Forms::MOST => Pattern::admissible_or_not(offsets)?,
        _ => Pattern::new(offsets)?,
    })
}
