//! Prime gaps, and summaries of a range that can be made in parts and merged.
//!
//! ```
//! let summary = survey::summarize(..=100);
//! assert_eq!((summary.count(), summary.sum(), summary.tuplets(2)), (25, 1_060, Some(8)));
//! ```
//!
//! For a search that spans machines or days, run [`write_part`] once for each [`Shard`], in any
//! order and as often as needed, and then [`merge`]. With the default feature `parallel`, all of
//! it uses the current rayon pool.

#![forbid(unsafe_code)]

// Each module imports only from those before it.
mod leap;
mod tally;
mod walk;

mod search;

mod gaps;
mod summary;

mod json;

mod record;

mod in_parts;

pub use gaps::{Gap, for_each_gap};
pub use in_parts::{MergeError, merge, write_part, write_part_with};
pub use json::FORMAT;
pub use parts::{Flaw, Outcome, PartError, Problems};
pub use summary::{GapSize, Summary, summarize, summarize_with};
pub use support::{Cancelled, Progress, Shard, ShardError};
pub use walk::Select;
#[doc(hidden)]
pub use {
    search::{search_cycles, search_gaps},
    walk::Walk,
};
