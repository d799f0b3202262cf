//! Sieves the table of small primes, which `src/table.rs` describes and includes.

use std::{env, fs, io, path::Path};

const LIMIT: usize = 1 << 20;

fn main() -> io::Result<()> {
    let mut is_prime: Vec<bool> = (0..LIMIT).map(|n| n > 1 && n % 2 == 1).collect();
    for p in 3..LIMIT.isqrt() {
        if is_prime[p] {
            (p * p..LIMIT).step_by(2 * p).for_each(|multiple| is_prime[multiple] = false);
        }
    }
    let (mut words, mut ranks, mut rank) = (Vec::new(), Vec::new(), 0u32);
    for line in is_prime.chunks(256) {
        let word = line.chunks(2).rfold(0u128, |word, pair| word << 1 | u128::from(pair[1]));
        words.extend(word.to_le_bytes());
        ranks.extend(rank.to_le_bytes());
        rank += word.count_ones();
    }
    let folder = env::var_os("OUT_DIR").expect("cargo sets it");
    println!("cargo::rerun-if-changed=build.rs");
    fs::write(Path::new(&folder).join("primes"), words)?;
    fs::write(Path::new(&folder).join("ranks"), ranks)
}
