//! The dense primes' patterns, built once a process: a small job takes less time than they do.

use super::wheels;
use crate::kernels::dense::Patterns;
use crate::plan::Plan;
use std::sync::{Arc, Mutex};

/// The wheel's order, `dense_below` and `pattern_bytes`. The planner makes only a few.
type Key = (usize, u64, u64);

pub(super) fn get(plan: &Plan) -> Arc<Patterns> {
    static BUILT: Mutex<Vec<(Key, Arc<Patterns>)>> = Mutex::new(Vec::new());
    let key = (plan.order, plan.dense_below, plan.pattern_bytes);
    let mut built = BUILT.lock().expect("building patterns does not panic");
    if let Some((_, patterns)) = built.iter().find(|(built, _)| *built == key) {
        return patterns.clone();
    }
    let wheel = wheels::get(plan.order);
    let primes = (wheel.next_prime()..plan.dense_below).filter(|&n| primality::is_prime(n));
    let primes: Vec<u32> = primes.map(|p| p as u32).collect();
    let patterns = Arc::new(Patterns::new(&primes, plan.pattern_bytes, wheel.period()));
    built.push((key, patterns.clone()));
    patterns
}
