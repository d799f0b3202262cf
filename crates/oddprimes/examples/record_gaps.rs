//! The gaps between primes that are larger than all before them, with their merits: a gap's size
//! over the average gap there.
//!
//!     cargo run --release --features survey --example record_gaps

use oddprimes::survey::{self, Select};
use std::ops::ControlFlow;

/// The search has no end of its own, so it stops at the first gap of this size.
const WANTED: u64 = 300;

fn main() {
    _ = survey::for_each_gap(.., Select::Records, |gap| {
        let merit = gap.size() as f64 / (gap.lower as f64).ln();
        println!("{:>3} after {:>10}, merit {merit:.2}", gap.size(), gap.lower);
        if gap.size() < WANTED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
}
