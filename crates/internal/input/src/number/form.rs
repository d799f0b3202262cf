//! Linear forms as people write them: `n`, `2n+1`, `6*n-1`, `2^32*n+1`, `3(n+1)-2`.
//!
//! The grammar is that of numbers, with `n` as an atom, and a `*` understood before `n` or a
//! bracket. The parser refuses what is not linear, so the values at 0 and at 1 tell the form.

use super::{NumberError, evaluate, exact, size_of_whole};
use big::Form;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// Why some text is no form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormError {
    #[error("it is no linear form: write a*n+b with the variable n, such as 2n+1")]
    Malformed,
    #[error("it does not depend on n")]
    Constant,
    #[error("its multiplier is negative")]
    Negative,
    #[error("its multiplier or its offset is not a whole number")]
    Fractional,
    #[error("its multiplier or its offset is beyond 2^262144-1")]
    TooLarge,
    #[error(transparent)]
    Number(NumberError),
}

pub fn parse_form(text: &str) -> Result<Form, FormError> {
    let at = |n: BigRational| {
        evaluate(text, Some(n)).map_err(|error| match error {
            NumberError::Malformed => FormError::Malformed,
            error => FormError::Number(error),
        })
    };
    let offset = at(BigRational::zero())?;
    let multiplier = exact::sum(&at(BigRational::one())?, &-&offset).map_err(FormError::Number)?;
    let size = |value: &BigRational| size_of_whole(value).ok_or(FormError::TooLarge);
    match () {
        () if multiplier.is_zero() => Err(FormError::Constant),
        () if multiplier.is_negative() => Err(FormError::Negative),
        () if !multiplier.is_integer() || !offset.is_integer() => Err(FormError::Fractional),
        () if offset.is_negative() => Ok(Form::minus(size(&multiplier)?, size(&offset)?)),
        () => Ok(Form::plus(size(&multiplier)?, size(&offset)?)),
    }
}
