//! Chebyshev's race: the primes 4n + 3 are nearly always ahead of the primes 4n + 1. When not?
//!
//!     cargo run --release --example prime_race

use std::error::Error;

const FINISH: u64 = 100_000_000;

fn main() -> Result<(), Box<dyn Error>> {
    // Overtakings come in bursts, so only the first of each burst is shown.
    let (mut lead_of_ones, mut last_led_at) = (0i64, 0);
    for prime in oddprimes::primes(3..=FINISH) {
        lead_of_ones += if prime % 4 == 1 { 1 } else { -1 };
        if lead_of_ones > 0 {
            if prime > 2 * last_led_at {
                println!("4n + 1 takes the lead at {prime}");
            }
            last_led_at = prime;
        }
    }

    let counts =
        oddprimes::Query::primes(..=u128::from(FINISH)).count_classes(4, &Default::default())?;
    for (residue, count) in counts.iter() {
        println!("at {FINISH}, 4n + {residue} has {count} primes");
    }
    Ok(())
}
