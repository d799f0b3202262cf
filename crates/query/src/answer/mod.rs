//! The answers of a query. Each takes the legs of its route in turn, and chooses nothing.

// Each module imports only from those before it.
mod keys;
mod slices;
mod tabled;

mod estimate;

mod classes;
mod count;
mod list;

mod many;

pub use classes::ClassCounts;
pub use estimate::Estimate;
pub use keys::Keys;
