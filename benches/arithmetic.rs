//! The crates that work on one number at a time.

#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use oddprimes::diophantine::Normalizer;
use oddprimes::oddindex::{Family, Index};
use oddprimes::wide;
use std::hint::black_box;

fn inputs(count: usize, shape: fn(u64) -> u64) -> Vec<u64> {
    testkit::random(1).take(count).map(shape).collect()
}

fn oddindex(c: &mut Criterion) {
    let (i, next) = (Index::at_least(1_000_003), Index::at_least(1_000_033));
    c.bench_function("oddindex/square", |b| b.iter(|| black_box(i).square()));
    c.bench_function("oddindex/index_delta", |b| {
        b.iter(|| Family::S2.index_delta(black_box(i), black_box(next)))
    });
    c.bench_function("oddindex/distance_to_multiple", |b| {
        b.iter(|| black_box(Index::MAX).distance_to_multiple(black_box(i)))
    });
}

fn diophantine(c: &mut Criterion) {
    let normalizer = Normalizer::new(15_015, 10_007).expect("coprime");
    c.bench_function("diophantine/new", |b| {
        b.iter(|| Normalizer::new(black_box(15_015), black_box(1_000_003)))
    });
    c.bench_function("diophantine/row", |b| {
        b.iter(|| black_box(normalizer).row(black_box(12_345)))
    });
    c.bench_function("diophantine/table", |b| b.iter(|| black_box(normalizer).table()));
}

fn primality(c: &mut Criterion) {
    for (name, numbers) in [
        ("1000 odd", inputs(1_000, |r| r | 1)),
        ("1000 primes", inputs(1_000, testkit::prime_from)),
    ] {
        c.bench_function(&format!("primality/is_prime/{name}"), |b| {
            b.iter(|| numbers.iter().filter(|&&n| oddprimes::is_prime(n)).count())
        });
        c.bench_function(&format!("primality/batch/{name}"), |b| {
            b.iter(|| oddprimes::is_prime_batch(&numbers).filter(|&prime| prime).count())
        });
    }
    c.bench_function("primality/next_prime/1e18", |b| {
        b.iter(|| oddprimes::next_prime(black_box(10u64.pow(18))))
    });
}

fn factor(c: &mut Criterion) {
    let semiprime = |r: u64| {
        testkit::prime_from(r >> 33 | 1 << 31) * testkit::prime_from(r << 34 >> 34 | 1 << 31)
    };
    for (name, numbers) in
        [("100 random", inputs(100, |r| r)), ("100 semiprimes", inputs(100, semiprime))]
    {
        c.bench_function(&format!("factor/{name}"), |b| {
            b.iter(|| numbers.iter().map(|&n| oddprimes::factorize(n).len()).sum::<usize>())
        });
    }
}

fn wide(c: &mut Criterion) {
    let numbers: Vec<u128> = testkit::random_bits(1, 128).take(20).collect();
    let primes: Vec<u128> = numbers.iter().map(|&n| testkit::wide_prime_up_to(n)).collect();
    c.bench_function("wide/is_probable_prime/20 primes", |b| {
        b.iter(|| primes.iter().filter(|&&n| wide::is_probable_prime(n)).count())
    });
    c.bench_function("wide/is_prime/20 primes", |b| {
        b.iter(|| primes.iter().filter(|&&n| wide::is_prime(n)).count())
    });
    c.bench_function("wide/factorize/20 random", |b| {
        b.iter(|| numbers.iter().map(|&n| wide::factorize(n).len()).sum::<usize>())
    });
}

criterion_group!(benches, oddindex, diophantine, primality, factor, wide);
criterion_main!(benches);
