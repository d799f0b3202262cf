//! Numbers as people write them, evaluated exactly.
//!
//! ```text
//! shifted  = sum ("<<" sum)*
//! sum      = product (("+" | "-") product)*
//! product  = signed (("*" | "/") signed)*
//! signed   = ("+" | "-") signed | suffixed (("^" | "**") signed)?
//! suffixed = atom ("!" | "#")?
//! atom     = literal | "(" shifted ")"
//! ```

mod exact;
mod form;
mod literal;
#[cfg(test)]
mod tests;

use big::Natural;
use exact::{MOST_BITS, MOST_FRACTION_BITS, Value};
pub use form::parse_form;
pub use literal::is_thin_space;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

/// The most bytes in a number or an expression. The longest number fits with any mark between its
/// groups of digits.
pub const MOST_BYTES: usize = 200_000;

/// The most numbers, signs and brackets in an expression, each of which may take milliseconds.
const MOST_TERMS: usize = 256;

/// The most brackets, signs and powers inside each other.
const MOST_NESTING: usize = 32;

/// The signs that text from a web page or a paper has for `*`, and for `-`.
const TIMES: [char; 4] = ['×', '·', '⋅', '∙'];
const MINUS: char = '−';

/// Why some text is not a number that a command takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NumberError {
    #[error("it is not a number")]
    Malformed,
    #[error("it is negative")]
    Negative,
    #[error("it is not a whole number")]
    Fractional,
    #[error("it is larger than 2^262144-1: a number can have at most 262144 bits")]
    BeyondEveryLimit,
    #[error("it is larger than 2^128-1 = 340282366920938463463374607431768211455")]
    TooLarge,
    #[error("it is larger than 2^64-1 = 18446744073709551615")]
    TooLargeHere,
    #[error("it is not linear in n: it may multiply n only by a number")]
    NotLinear,
    #[error("a value in it is too large, with more than {MOST_BITS} bits")]
    Unwieldy,
    #[error(
        "a fraction in it is too fine, with more than {MOST_FRACTION_BITS} bits below the line"
    )]
    TooFine,
    #[error("it divides by zero")]
    DivisionByZero,
    #[error("an exponent in it is not a whole number")]
    FractionalExponent,
    #[error("a factorial or a primorial in it is not of a whole number from 0 on")]
    FactorialOfFraction,
    #[error("it is longer than {MOST_BYTES} bytes")]
    TooLong,
    #[error("it has more than {MOST_TERMS} terms")]
    TooManyTerms,
    #[error("it nests more than {MOST_NESTING} deep")]
    TooDeep,
    #[error("its digits are not grouped in threes; separate numbers with spaces")]
    Grouping,
    #[error(
        "it is ambiguous, since a dot can group thousands or start a fraction; write it without the dot"
    )]
    Dotted,
}

/// The value of `text`, which must be a whole number from 0 to 2^262144 − 1.
#[inline]
pub fn parse_big(text: &str) -> Result<Natural, NumberError> {
    if let Some(plain) = text.parse::<u64>().ok().filter(|_| text.len() <= MOST_BYTES) {
        return Ok(u128::from(plain).into());
    }
    if let Some(plain) = text.parse::<u128>().ok().filter(|_| text.len() <= MOST_BYTES) {
        return Ok(plain.into());
    }
    match evaluate(text, None)? {
        value if value.is_negative() => Err(NumberError::Negative),
        value if !value.is_integer() => Err(NumberError::Fractional),
        value => size_of_whole(&value).ok_or(NumberError::BeyondEveryLimit),
    }
}

fn size_of_whole(value: &BigRational) -> Option<Natural> {
    Natural::new(value.numer().magnitude().clone()).ok()
}

/// [`parse_big`], for an argument that ends at 2^128 − 1.
pub fn parse(text: &str) -> Result<u128, NumberError> {
    match parse_big(text) {
        Err(error) if error != NumberError::BeyondEveryLimit => Err(error),
        parsed => parsed.ok().and_then(|n| n.to_u128()).ok_or(NumberError::TooLarge),
    }
}

/// [`parse`], for a count or an offset, which ends at 2^64 − 1.
pub fn parse_narrow(text: &str) -> Result<u64, NumberError> {
    match parse(text) {
        Err(error) if error != NumberError::TooLarge => Err(error),
        parsed => parsed.ok().and_then(|n| n.try_into().ok()).ok_or(NumberError::TooLargeHere),
    }
}

/// The value of an expression, in which the variable has the value `n` if there is one.
fn evaluate(text: &str, n: Option<BigRational>) -> Value {
    if text.len() > MOST_BYTES {
        return Err(NumberError::TooLong);
    }
    let text = text.replace(TIMES, "*").replace(MINUS, "-");
    let mut parser = Parser { rest: &text, depth: 0, terms: 0, n, variables: 0 };
    let value = parser.shifted()?;
    if parser.rest.trim().is_empty() { Ok(value) } else { Err(NumberError::Malformed) }
}

/// Whether `c` is a plus or a minus, which may join two numbers or start one.
pub fn is_sign(c: char) -> bool {
    matches!(c, '+' | '-' | MINUS)
}

/// Whether an expression that ends in `c` must go on.
pub fn needs_more(c: char) -> bool {
    is_sign(c) || matches!(c, '*' | '/' | '^' | '<' | '(') || TIMES.contains(&c)
}

/// Whether the space between these two words must lie inside an expression, as in `10^20 + 39`.
pub fn are_joined(left: &str, right: &str) -> bool {
    let cannot_start = |c: char| c == ')' || needs_more(c) && c != '(' && !is_sign(c);
    left.ends_with(needs_more) || right.starts_with(cannot_start) || right.chars().all(is_sign)
}

/// `text` made fit for a message: escaped, and cut short.
pub fn shown(text: &str) -> String {
    const MOST_CHARS: usize = 40;
    let escape = |c: char| {
        if c == ' ' || c.is_ascii_graphic() { c.to_string() } else { c.escape_debug().to_string() }
    };
    let cut = text.chars().nth(MOST_CHARS).map(|_| "...".to_string());
    text.chars().take(MOST_CHARS).map(escape).chain(cut).collect()
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
    terms: usize,
    n: Option<BigRational>,
    /// How often the variable has come so far.
    variables: usize,
}

impl Parser<'_> {
    fn eat(&mut self, symbol: &str) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn shifted(&mut self) -> Value {
        let mut value = self.sum()?;
        while self.eat("<<") {
            let places = self.without_variable(Self::sum)?;
            value = exact::times_power(&value, &BigInt::from(2).into(), &places)?;
        }
        Ok(value)
    }

    fn sum(&mut self) -> Value {
        let mut sum = self.product()?;
        loop {
            sum = match () {
                () if self.eat("+") => exact::sum(&sum, &self.product()?)?,
                () if self.eat("-") => exact::sum(&sum, &-self.product()?)?,
                () => return Ok(sum),
            };
        }
    }

    fn product(&mut self) -> Value {
        let before = self.variables;
        let mut product = self.signed()?;
        loop {
            let is_understood =
                self.n.is_some() && self.rest.trim_start().starts_with(['n', 'N', '(']);
            product = match () {
                () if self.eat("/") => exact::quotient(&product, &self.constant()?)?,
                () if !(is_understood || self.eat("*")) => return Ok(product),
                () if self.variables > before => exact::product(&product, &self.constant()?)?,
                () => exact::product(&product, &self.signed()?)?,
            };
        }
    }

    /// A `signed` without the variable.
    fn constant(&mut self) -> Value {
        self.without_variable(Self::signed)
    }

    fn without_variable(&mut self, parse: fn(&mut Self) -> Value) -> Value {
        let before = self.variables;
        let value = parse(self);
        if self.variables > before { Err(NumberError::NotLinear) } else { value }
    }

    fn signed(&mut self) -> Value {
        if self.depth > MOST_NESTING {
            return Err(NumberError::TooDeep);
        }
        if self.terms == MOST_TERMS {
            return Err(NumberError::TooManyTerms);
        }
        (self.depth, self.terms) = (self.depth + 1, self.terms + 1);
        let value = if self.eat("+") {
            self.signed()?
        } else if self.eat("-") {
            -self.signed()?
        } else {
            let before = self.variables;
            let base = self.suffixed()?;
            match self.eat("^") || self.eat("**") {
                true if self.variables > before => return Err(NumberError::NotLinear),
                true => exact::times_power(&BigRational::one(), &base, &self.constant()?)?,
                false => base,
            }
        };
        self.depth -= 1;
        Ok(value)
    }

    /// An atom, or its factorial or primorial. The sign for those follows it without a space.
    fn suffixed(&mut self) -> Value {
        let (before, atom) = (self.variables, self.atom()?);
        let is_factor: fn(u64) -> bool = match self.rest.chars().next() {
            Some('!') => |_| true,
            Some('#') => primality::is_prime,
            _ => return Ok(atom),
        };
        self.rest = &self.rest[1..];
        if self.variables > before {
            return Err(NumberError::NotLinear);
        }
        if atom.is_negative() || !atom.is_integer() {
            return Err(NumberError::FactorialOfFraction);
        }
        exact::product_up_to(atom.numer(), is_factor)
    }

    fn atom(&mut self) -> Value {
        if self.eat("(") {
            let value = self.shifted()?;
            return if self.eat(")") { Ok(value) } else { Err(NumberError::Malformed) };
        }
        if let Some(n) = self.n.clone().filter(|_| self.eat("n") || self.eat("N")) {
            self.variables += 1;
            return Ok(n);
        }
        self.rest = self.rest.trim_start();
        literal::take(&mut self.rest)
    }
}
