//! The answers of a query. Each takes the legs of its route in turn, and chooses nothing.

// Each module imports only from those before it.
mod keys;
mod slices;
mod tabled;

mod estimate;

mod count;

mod classes;
mod list;
mod sum;

mod many;

pub use classes::ClassCounts;
pub use estimate::Estimate;
pub use keys::Keys;
