//! The formula stays within the memory that it checks for. This test has its process to itself.

#![cfg(feature = "parallel")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

struct Measuring;

#[global_allocator]
static ALLOCATOR: Measuring = Measuring;
static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

#[allow(unsafe_code)]
// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Measuring {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[test]
fn long_the_peak_is_within_the_estimate_on_any_pool() {
    use counting::{Progress, Quantity::*};
    let counts = [(Count, 14, 1), (Count, 14, 64), (Count, 15, 16), (Sum, 14, 4)];
    // Each modulus is a prime, one above its number of classes.
    for (quantity, power, threads) in counts.into_iter().chain([
        (Classes(2), 14, 4),
        (Classes(96), 12, 4),
        (Classes(1_008), 10, 2),
    ]) {
        let x = 10u64.pow(power);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let before = HELD.load(Relaxed);
        PEAK.store(before, Relaxed);
        pool.install(|| match quantity {
            Count => _ = counting::count(..=x),
            Sum => _ = counting::sum(..=x, &Progress::new()).unwrap(),
            Classes(n) => {
                drop(counting::count_classes(..=x, n as u64 + 1, &Progress::new()).unwrap())
            }
        });
        let (peak, estimate) =
            ((PEAK.load(Relaxed) - before) as u64, counting::bytes(quantity, x.into(), threads));
        assert!(
            peak <= estimate,
            "{quantity:?} to {x} on {threads} threads: {peak} bytes, and not {estimate}"
        );
    }
}
