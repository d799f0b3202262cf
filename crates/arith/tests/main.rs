//! The tests of the public items, which build faster as one program.

mod big;
mod functions;
