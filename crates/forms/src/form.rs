//! Linear forms, and validated sets of them.

use std::fmt;
use support::{Cancelled, span::WideSpan};

/// The linear form a·n + b. It displays as `6n-1`.
///
/// A pair `(a, b)` converts into one. The two constructors also take offsets beyond `i128`.
///
/// ```
/// # use forms::*;
/// assert_eq!(Form::from((6, -1)), Form::minus(6, 1));
/// assert_eq!(Form::minus(6, 1).value(7), Some(41));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    pub(crate) multiplier: u128,
    /// The offset is `added` − `taken`, one of which is 0.
    added: u128,
    taken: u128,
}

impl Form {
    /// `multiplier`·n + `offset`.
    pub const fn plus(multiplier: u128, offset: u128) -> Self {
        Self { multiplier, added: offset, taken: 0 }
    }

    /// `multiplier`·n − `offset`.
    pub const fn minus(multiplier: u128, offset: u128) -> Self {
        Self { multiplier, added: 0, taken: offset }
    }

    /// The multiplier a of a·n + b.
    pub const fn multiplier(self) -> u128 {
        self.multiplier
    }

    /// The offset b if it is positive, and otherwise 0.
    ///
    /// An offset may be too large for `i128`, so it is given as this number less
    /// [`subtracted`](Self::subtracted).
    ///
    /// ```
    /// # use forms::*;
    /// let form = Form::minus(6, 1);
    /// assert_eq!((form.multiplier(), form.added(), form.subtracted()), (6, 0, 1));
    /// ```
    pub const fn added(self) -> u128 {
        self.added
    }

    /// The size of the offset b if it is negative, and otherwise 0.
    pub const fn subtracted(self) -> u128 {
        self.taken
    }

    /// The value at `n`; `None` if it is negative or beyond `u128`.
    pub fn value(self, n: u128) -> Option<u128> {
        if self.multiplier == 0 {
            return self.added.checked_sub(self.taken);
        }
        let fits = self.first_reaching(0)? <= n && n <= self.last_within(u128::MAX)?;
        fits.then(|| self.wrapping_value(n))
    }

    /// The value modulo 2^128, which is the value itself throughout any slab.
    #[inline(always)]
    pub(crate) fn wrapping_value(self, n: u128) -> u128 {
        self.multiplier.wrapping_mul(n).wrapping_add(self.added.wrapping_sub(self.taken))
    }

    /// (`value` − b)/a, rounded down and with its remainder; `None` if that is negative. It stops
    /// at the largest `u128`, with a remainder of 1.
    fn solve(self, value: u128) -> Option<(u128, u128)> {
        let (a, value) = (self.multiplier, value.checked_sub(self.added)?);
        // The sum of `value` and `taken` may not fit, so they are divided apart.
        let (rest, lacking) = (value % a, a - self.taken % a);
        let (carry, rest) = rest
            .checked_sub(lacking)
            .map_or((0, rest.wrapping_add(self.taken % a)), |rest| (1, rest));
        let quotient =
            (value / a).checked_add(self.taken / a).and_then(|sum| sum.checked_add(carry));
        Some(quotient.map_or((u128::MAX, 1), |quotient| (quotient, rest)))
    }

    /// The greatest n whose value is at most `most`.
    pub(crate) fn last_within(self, most: u128) -> Option<u128> {
        self.solve(most).map(|(n, _)| n)
    }

    /// The least n whose value is at least `least`.
    pub(crate) fn first_reaching(self, least: u128) -> Option<u128> {
        self.solve(least).map_or(Some(0), |(n, rest)| n.checked_add((rest > 0).into()))
    }

    /// The multiplier and the offset modulo `p`.
    pub(crate) fn modulo(self, p: u64) -> (u64, u64) {
        let [a, added, taken] =
            [self.multiplier, self.added, self.taken].map(|n| (n % u128::from(p)) as u64);
        (a, (added + p - taken) % p)
    }

    /// The greatest number that divides every value.
    pub(crate) fn common_factor(self) -> u128 {
        diophantine::gcd(self.multiplier, self.added | self.taken)
    }
}

impl From<(u128, i128)> for Form {
    fn from((multiplier, offset): (u128, i128)) -> Self {
        let with_sign = if offset < 0 { Self::minus } else { Self::plus };
        with_sign(multiplier, offset.unsigned_abs())
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = if self.multiplier == 1 { "n".into() } else { format!("{}n", self.multiplier) };
        f.pad(&match (self.added, self.taken) {
            (0, 0) => term,
            (added, 0) => format!("{term}+{added}"),
            (_, taken) => format!("{term}-{taken}"),
        })
    }
}

/// Forms that must all be prime at once.
///
/// They need not be admissible. If some prime always divides one of them, there are only a few
/// solutions, and a search finds those at once.
///
/// ```
/// # use forms::*;
/// let triple = Forms::new([(1, 0), (1, 2), (1, 4)])?;
/// assert!(search(.., &triple)?.iter().eq([3]));
/// # Ok::<(), FormsError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Forms(Vec<Form>);

impl Forms {
    /// The most different forms in a set.
    pub const MOST: usize = 64;

    /// The set of these `forms`, in which a repeated one counts once.
    ///
    /// # Errors
    ///
    /// If there are none or more than [`MOST`](Self::MOST), or a multiplier is 0.
    pub fn new(forms: impl IntoIterator<Item = impl Into<Form>>) -> Result<Self, FormsError> {
        let mut set: Vec<Form> = Vec::new();
        for form in forms.into_iter().map(Into::into) {
            match set.binary_search(&form) {
                _ if form.multiplier == 0 => return Err(FormsError::ZeroMultiplier),
                Ok(_) => {}
                Err(_) if set.len() == Self::MOST => return Err(FormsError::TooManyForms),
                Err(place) => set.insert(place, form),
            }
        }
        if set.is_empty() { Err(FormsError::NoForms) } else { Ok(Self(set)) }
    }

    /// The different forms, by ascending multiplier.
    pub fn as_slice(&self) -> &[Form] {
        &self.0
    }

    /// The n of `span` at which every value is below 2^`bits`. If the span `is_open` at its end,
    /// they must include its first n; otherwise they must be all of it.
    #[doc(hidden)]
    pub fn without_overflow(
        &self,
        span: Option<WideSpan>,
        is_open: bool,
        bits: u32,
    ) -> Result<Option<WideSpan>, FormsError> {
        let first_overflow = |&form: &Form| {
            let last = form.last_within(u128::MAX >> (u128::BITS - bits));
            Some((last.map_or(Some(0), |last| last.checked_add(1))?, form))
        };
        match span.zip(self.0.iter().filter_map(first_overflow).min()) {
            Some((span, (from, form))) if from <= if is_open { span.low } else { span.high } => {
                Err(FormsError::Overflow { form, from, bits })
            }
            Some((span, (from, _))) => Ok(span.below(from)),
            None => Ok(span),
        }
    }
}

/// Why there is no set of forms, or no answer for a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormsError {
    /// The set is empty.
    #[error("at least one form is needed")]
    NoForms,
    /// There are more than [`Forms::MOST`] forms, or as many members in a pattern.
    #[error("there can be at most {} forms, or members of a pattern", Forms::MOST)]
    TooManyForms,
    /// A form does not depend on n.
    #[error("a form's multiplier must be at least 1")]
    ZeroMultiplier,
    /// A value in the range is too large.
    #[error("the form {form} passes 2^{bits}-1 from n = {from} on")]
    #[non_exhaustive]
    Overflow {
        /// The form that passes the limit first.
        form: Form,
        /// The least n at which it does.
        from: u128,
        /// 64, or 128 in [`wide`](crate::wide).
        bits: u32,
    },
    /// The modulus is 0.
    #[error("the modulus must be at least 1")]
    ZeroModulus,
    /// The residue, which is first, is not below the modulus.
    #[error("the residue {0} must be below the modulus {1}")]
    ResidueTooLarge(u128, u128),
    /// The counts of all classes were asked for with this modulus, which is above 10^7.
    #[error("all classes can be counted for a modulus up to 10000000, but not for {0}")]
    TooManyClasses(u128),
    /// The work was cancelled through its [`Progress`](crate::Progress).
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
