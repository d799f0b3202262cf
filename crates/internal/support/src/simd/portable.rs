//! The target's baseline.

use super::Level;

/// The level that needs no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Portable;

impl Portable {
    pub fn level(self) -> Level {
        Level::Portable
    }

    /// Runs `kernel` in a function of its own, as the other levels must.
    #[inline(never)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}
