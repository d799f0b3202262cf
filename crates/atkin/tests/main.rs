//! The tests of the public items, which build faster as one program.

mod errata;
mod paper;
mod tuned;
