//! The planner: from a range and a machine to the next slab and how to sieve it.

mod cost;
mod geometry;
mod job;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use geometry::{LEAST_HUGE, MOST_HUGE_REACH, Method, Plan};
pub(crate) use job::Job;
pub use search::cycles;
pub(crate) use search::plan_here;
