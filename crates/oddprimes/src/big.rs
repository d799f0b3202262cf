//! Numbers of up to 262,144 bits. This module needs the feature `big`.
//!
//! Below 2^128, [`is_prime`], the nearest primes and factors are proved. From there on a prime is a
//! *probable* one: it has passed the Baillie-PSW test, which no composite is known to. "Not prime" is
//! always certain. Any call may be long, so each takes a [`Progress`](crate::Progress) that can cancel it.
//!
//! ```
//! use oddprimes::Progress;
//! use oddprimes::big::{self, Form, Natural, Query, Verdict};
//!
//! let progress = Progress::new();
//! let field = Natural::power(2, 255)?.checked_sub(19).unwrap();
//! assert_eq!(big::is_prime(&field, &progress)?, Verdict::ProbablyPrime);
//!
//! let repunit: Natural = "1".repeat(42).parse()?;
//! assert_eq!(big::factorize(&repunit, &progress)?.len(), 14);
//!
//! // The first n for which n·2^300 + 1 is prime.
//! let proth = Query::solutions(.., &[Form::plus(Natural::power(2, 300)?, 1)])?;
//! println!("{}", proth.first(1).list(&progress)?.numbers()[0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use ::big::{Form, Natural, ParseError, TooLarge};
pub use arith::big::{RandomPrimes, Value};
pub use factor::big::Factors;
pub use query::big::{Batches, Integers, Part, Query, Rows, Verdict};
pub use query::big::{
    divisors, factorize, is_prime, nearest_prime, next_prime, prev_prime, primitive_root, value,
};
