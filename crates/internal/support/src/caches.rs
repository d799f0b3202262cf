//! The sizes of one core's data caches.

use crate::OnceBox;

/// Sizes in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caches {
    pub l1: usize,
    pub l2: usize,
}

impl Caches {
    /// Assumed where the system does not say; few 64-bit CPUs have less.
    pub const MODEST: Self = Self { l1: 32 << 10, l2: 512 << 10 };

    /// What Linux reports for the first core, kept within reason.
    pub fn detect() -> Self {
        static CACHES: OnceBox<Caches> = OnceBox::new();
        *CACHES.get_or_init(|| {
            Box::new(Self {
                l1: size(0).map_or(Self::MODEST.l1, |bytes| bytes.clamp(16 << 10, 128 << 10)),
                l2: size(2).map_or(Self::MODEST.l2, |bytes| bytes.clamp(256 << 10, 2 << 20)),
            })
        })
    }
}

fn size(index: u32) -> Option<usize> {
    let path = format!("/sys/devices/system/cpu/cpu0/cache/index{index}/size");
    let text = std::fs::read_to_string(path).ok()?;
    text.trim().strip_suffix('K')?.parse::<usize>().ok()?.checked_mul(1024)
}
