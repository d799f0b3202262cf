//! The same questions for numbers of up to 262,144 bits. These types only construct them, and give the
//! answers as numbers of any size.

// Each module imports only from those before it.
mod rows;

mod question;

mod numbers;

mod part;

mod integers;

pub use integers::Integers;
pub use numbers::{
    Verdict, divisors, factorize, is_prime, nearest_prime, next_prime, prev_prime, primitive_root,
    value,
};
pub use part::Part;
pub use question::{Batches, Query};
pub use rows::Rows;
