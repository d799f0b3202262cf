//! The tests of the public items, which build faster as one program.

mod algorithms;
mod answers;
mod big;
mod many;
mod tuplets;
