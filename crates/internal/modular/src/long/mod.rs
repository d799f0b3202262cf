//! Moduli of any length.

pub mod ladders;
pub mod lanes;
pub mod montgomery;

/// Asked now and then during long work, which ends if it gives an error.
pub type GoOn<'a> = &'a (dyn Fn() -> Result<(), support::Cancelled> + Sync);
