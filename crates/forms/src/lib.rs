//! For which n is every aᵢ·n + bᵢ prime? Residue classes, prime tuplets and Cunningham chains are
//! all this question, and the normalizer of Wolf & Wolf (2020, §4) sieves for it.
//!
//! ```
//! // Chernick: if 6n + 1, 12n + 1 and 18n + 1 are prime, their product is a Carmichael number.
//! let chernick = forms::Forms::new([(6, 1), (12, 1), (18, 1)])?;
//! assert!(forms::search(0.., &chernick)?.iter().take(4).eq([1, 6, 35, 45]));
//!
//! // The largest modulus below 2^62 for number-theoretic transforms of length 2^32.
//! let moduli = forms::primes_in_class(..1 << 62, 1 << 32, 1)?;
//! assert_eq!(moduli.iter().next_back(), Some(0x3FFF_FFEE_0000_0001));
//! # Ok::<(), forms::FormsError>(())
//! ```
//!
//! [`search`], [`primes_in_class`] and [`tuplet_starts`] each give a [`Search`], which counts,
//! iterates, or lists on all threads. [`count_classes`] counts every class of one modulus. All of
//! these keep to values below 2^64, and are exact. [`wide`] has the same up to 2^128.
//!
//! Memory does not grow with a range's length. With the default feature `parallel`, large jobs run
//! on the current rayon pool. The examples of single items assume `use forms::*`.
//!
//! # Words
//!
//! These are for readers of the source. `docs/forms.md` in the repository tells the method, and the
//! `strand` crate defines *strand*, *stencil*, *tier* and the other words of marking.
//!
//! | Word | Meaning |
//! |---|---|
//! | value | a·n + b, for one form and one n |
//! | solution | an n for which every value is prime |
//! | system | forms that must all be prime. A pattern with several shapes has a system for each |
//! | big form | one whose values pass 2^128. The `oddprimes` crate brings the arithmetic for those |
//! | root | an n, modulo a prime, for which the prime divides some value |
//! | slab | the part of a range of n that is sieved at once |
//! | wheel, period | the n that are no root of the first few primes; and the product of those primes |
//! | spoke, row | an n on the wheel is the slab's start + spoke + row·period. Each spoke has one strand |
//! | depth | the largest sieving prime. A *complete* depth reaches the square root of every value |
//! | stored, streamed | the sieving primes that are kept for a whole slab; and the larger ones, which pass in batches |
//! | unit row, origin | how far a first row moves from one spoke to the next; and the first row on the spoke 0 |
//! | survivor | an n whose row is unmarked. If the depth is not complete, its values are tested |
//! | piece | the rows of a slab whose solutions one thread puts in order at a time |

#![forbid(unsafe_code)]

// Each module imports only from those before it.
mod tuning;

mod big_form;
mod form;

mod system;

mod plan;
mod spokes;

mod sieve;

mod job;

mod api;
pub mod wide;

#[cfg(test)]
mod forced_plans;

pub use api::classes::{count_classes, primes_in_class};
pub use api::number::Number;
pub use api::search::{Search, search, tuplet_starts};
pub use api::solutions::Solutions;
pub use form::{Form, Forms, FormsError};
pub use support::{Cancelled, Progress};
pub use wheel::{Pattern, PatternError};
#[doc(hidden)]
pub use {
    api::classes::{add_to_classes, class_count, class_count_cycles},
    big_form::BigForm,
    sieve::{FewSpokes, Sieved, has_proof},
};
