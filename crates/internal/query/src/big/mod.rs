//! Questions about numbers of up to 65,536 bits. Below 2^128 they go to the code for shorter numbers.

// Each module imports only from those before it.
mod question;
mod rows;

#[cfg(feature = "survey")]
mod gaps;
mod legs;

mod answer;

mod numbers;

pub use numbers::{
    Verdict, is_prime, is_prime_batch, next_prime, next_prime_in_class, prev_prime,
    prev_prime_in_class,
};
pub use question::Query;
pub use rows::Rows;
