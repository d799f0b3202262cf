//! The crates that work on ranges. Counts use every core; set `RAYON_NUM_THREADS=1` for one.

#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use oddprimes::{Algorithm, Pattern, PrimeTable, Progress, Query, survey, trialdiv, wheel};
use std::{hint::black_box, ops::ControlFlow};

const LIMIT: u64 = 100_000_000;

fn algorithms(c: &mut Criterion) {
    for &algorithm in &Algorithm::ALL[1..] {
        c.bench_function(&format!("{algorithm}/count/1e6"), |b| {
            b.iter(|| {
                Query::primes(..=black_box(1_000_000)).algorithm(algorithm).count(&Progress::new())
            })
        });
    }
    c.bench_function("gourdon/count/1e12", |b| {
        b.iter(|| oddprimes::counting::count(..=black_box(10u64.pow(12))))
    });
    c.bench_function("trialdiv/is_prime/1e12", |b| {
        b.iter(|| trialdiv::is_prime(black_box(1_000_000_000_039)))
    });
}

fn sieve(c: &mut Criterion) {
    for (name, low, width) in [
        ("1e8", 0, LIMIT),
        ("1e8 at 1e14", 10u64.pow(14), LIMIT),
        ("1e6 at 1e18", 10u64.pow(18), 1_000_000),
    ] {
        c.bench_function(&format!("wheel/count/{name}"), |b| {
            b.iter(|| wheel::count(black_box(low)..low + width))
        });
    }
    let twins = Pattern::tuplet(2).expect("a known size");
    c.bench_function("wheel/twins/1e8", |b| {
        b.iter(|| wheel::count_tuplets(..black_box(LIMIT), &twins))
    });
    c.bench_function("wheel/sum/1e8", |b| {
        b.iter(|| wheel::primes(..black_box(LIMIT)).sum::<u64>())
    });
    c.bench_function("wheel/first 100", |b| {
        b.iter(|| wheel::primes(black_box(0)..).take(100).sum::<u64>())
    });
    c.bench_function("wheel/collect/1e8", |b| b.iter(|| wheel::collect_primes(..black_box(LIMIT))));
    c.bench_function("wheel/nth/1e6", |b| b.iter(|| wheel::nth_prime(black_box(1_000_000))));
    c.bench_function("wheel/turn/order 6", |b| b.iter(|| wheel::IndexWheel::new(black_box(6))));
}

fn table(c: &mut Criterion) {
    let table = PrimeTable::new(LIMIT).expect("3 MB");
    c.bench_function("wheel/table/new/1e8", |b| b.iter(|| PrimeTable::new(black_box(LIMIT))));
    c.bench_function("wheel/table/is_prime", |b| b.iter(|| table.is_prime(black_box(77_777_777))));
    c.bench_function("wheel/table/prime_count", |b| {
        b.iter(|| table.prime_count(black_box(77_777_777)))
    });
}

fn surveys(c: &mut Criterion) {
    let records = || {
        survey::for_each_gap(..black_box(LIMIT), survey::Select::Records, |_| {
            ControlFlow::<()>::Continue(())
        })
    };
    c.bench_function("survey/gaps/1e8", |b| b.iter(records));
    c.bench_function("survey/summarize/1e8", |b| b.iter(|| survey::summarize(..black_box(LIMIT))));
}

fn forms(c: &mut Criterion) {
    let class = oddprimes::forms::primes_in_class(..LIMIT, 4, 1).expect("1 is below 4");
    c.bench_function("forms/class/count/1e8", |b| b.iter(|| black_box(&class).count()));
    c.bench_function("forms/class/sum/1e8", |b| b.iter(|| black_box(&class).iter().sum::<u64>()));
    c.bench_function("forms/class/last/1e8", |b| b.iter(|| black_box(&class).iter().next_back()));
    c.bench_function("forms/count_classes/1e8", |b| {
        b.iter(|| oddprimes::forms::count_classes(..black_box(LIMIT), 4))
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = algorithms, sieve, table, surveys, forms
}
criterion_main!(benches);
