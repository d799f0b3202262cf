//! The everyday calls from Rust and of the command, on fresh inputs. Python's are in `crates/python/everyday.py`.

use super::{big::digest, peer::Peer, row::Row, row::e, sieve::window, tasks::command};
use crate::measure::flint::{self, Flint};
use crate::measure::{Task, gmp::Gmp, installed, sieving::Use};
use crate::random::{Inputs, Shape, seed_of_this_run};
use num_bigint::BigUint;
use oddprimes::big::{self, Natural};
use oddprimes::{Function, Progress};
use std::ops::Bound::{Excluded, Unbounded};

pub fn rows() -> Vec<Row> {
    from_rust().into_iter().chain(of_the_command()).map(|row| row.rounds(4)).collect()
}

/// The task of an `answer` by FLINT's integers.
fn by_flint(inputs: Inputs, answer: fn(&Flint, &flint::Integer) -> u64) -> Task {
    let prepare = move |_: &_| {
        let flint = Flint::load()?;
        Ok((Vec::from_iter(inputs.numbers().iter().map(|n| flint.integer(n))), flint))
    };
    Task::after(prepare, move |(numbers, flint)| Ok(numbers.iter().map(|n| answer(flint, n)).sum()))
}

fn from_rust() -> Vec<Row> {
    let mut rows = Vec::new();
    for bits in [60, 150, 450, 1_100] {
        for (shape, name) in
            [(Shape::Any, "numbers"), (Shape::Easy, "numbers with a factor up to 23")]
        {
            let inputs = shape.fresh(bits, 1_000);
            let ours = Task::each(inputs, |n| {
                big::is_prime(n, &Progress::new()).is_ok_and(big::Verdict::is_prime).into()
            });
            let theirs = Task::each_by(Gmp::load, inputs, |gmp, n| gmp.is_probable_prime(n).into());
            rows.push(Row::new(
                format!("Rust: test 1000 {name}, {bits} bits"),
                ours,
                Peer::Gmp,
                theirs,
            ));
        }
    }
    // FLINT factors such a number in full, so the sizes are small.
    for bits in [30, 60] {
        let inputs = Shape::Squared.fresh(bits, 1_000);
        let ours = Task::each(inputs, |n| {
            big::value(Function::Mobius, n, &Progress::new())
                .is_ok_and(|value| value.to() == Some(0))
                .into()
        });
        let theirs = by_flint(inputs, |flint, n| (flint.mobius(n) == 0).into());
        rows.push(Row::new(
            format!("Rust: μ of 1000 multiples of 4, 9 or 25, {bits} bits"),
            ours,
            Peer::Flint,
            theirs,
        ));
    }
    for (shape, name) in [(Shape::Factorial, "factorials"), (Shape::Power, "powers")] {
        for bits in [100, 500, 8_000] {
            let inputs = shape.fresh(bits, 100);
            let ours = Task::each(inputs, |n| {
                big::factorize(n, &Progress::new()).map_or(0, |factors| factors.len() as u64)
            });
            let work = format!("Rust: factor 100 {name}, {bits} bits");
            rows.push(Row::new(work, ours, Peer::Flint, by_flint(inputs, Flint::prime_count_of)));
        }
    }
    for bits in [10, 30, 60] {
        let inputs = Shape::Any.fresh(bits, 1_000);
        let searches = [
            ("the next prime", oddprimes::next_prime as fn(u64) -> Option<u64>),
            ("the first of `primes`", |n| oddprimes::primes(n + 1..).next()),
        ];
        for (name, search) in searches {
            let (ours, theirs) = (
                Task::each(inputs, move |&n| search(n).unwrap_or(0)),
                Task::each_by(Flint::load, inputs, |flint, &n| flint.next_prime(n)),
            );
            rows.push(Row::new(
                format!("Rust: {name} after 1000 numbers, {bits} bits"),
                ours,
                Peer::Flint,
                theirs,
            ));
        }
    }
    let inputs = Shape::Any.fresh(200, 100);
    let ours = Task::each(inputs, |n: &Natural| {
        digest(
            big::Query::primes((Excluded(n), Unbounded))
                .first(1)
                .list(&Progress::new())
                .ok()
                .and_then(|rows| rows.get(0)),
        )
    });
    let theirs = Task::each_by(Gmp::load, inputs, Gmp::next_prime);
    rows.push(Row::new(
        "Rust: a query's first prime after 100 numbers, 200 bits",
        ours,
        Peer::Gmp,
        theirs,
    ));
    for (start, width) in [(3, 3), (9, 3), (9, 5), (12, 5)] {
        let low = e(start) + seed_of_this_run() % e(start);
        for (what, verb) in
            [(Use::Count(1), "count"), (Use::Collect, "collect"), (Use::Count(2), "count twins in")]
        {
            rows.push(window(
                &format!("Rust: {verb} 1e{width} near 1e{start}"),
                what,
                low,
                e(width),
            ));
        }
    }
    rows
}

fn of_the_command() -> Vec<Row> {
    let one =
        |shape: Shape, bits: u32| shape.fresh(bits, 1).numbers::<BigUint>().remove(0).to_string();
    let row = |work: &str, ours: &str, peer: Peer, program: &str, theirs: &str| {
        let theirs = Task::program(&installed::program(program), theirs, String::new);
        Row::new(
            format!("the command: {work}"),
            command(&format!("{ours} -t 1"), String::new),
            peer,
            theirs,
        )
    };
    let mut rows = Vec::new();
    for (shape, name, bits) in [
        (Shape::Any, "a number", 30),
        (Shape::Semiprime, "two primes", 80),
        (Shape::Factorial, "a factorial", 8_000),
    ] {
        let n = one(shape, bits);
        rows.push(row(
            &format!("`factor` of {name}, {bits} bits"),
            &format!("factor {n}"),
            Peer::GnuFactor,
            "factor",
            &n,
        ));
    }
    for bits in [10, 24] {
        let n = one(Shape::Any, bits);
        rows.push(row(
            &format!("`list` to {bits} bits"),
            &format!("list {n}"),
            Peer::Primesieve,
            "primesieve",
            &format!("{n} -p -t1"),
        ));
    }
    for bits in [10, 36] {
        let n = one(Shape::Any, bits);
        rows.push(row(
            &format!("`count` to {bits} bits"),
            &format!("count {n}"),
            Peer::Primecount,
            "primecount",
            &format!("{n} -t1"),
        ));
        rows.push(row(
            &format!("`nth` of {bits} bits"),
            &format!("nth {n}"),
            Peer::Primecount,
            "primecount",
            &format!("{n} -n -t1"),
        ));
    }
    // OpenSSL words its answers in its own way.
    let n = one(Shape::Prime, 256);
    let tested = row(
        "`is-prime`, 256 bits",
        &format!("is-prime {n}"),
        Peer::OpenSsl,
        "openssl",
        &format!("prime {n}"),
    );
    let drawn = row(
        "`random`, 512 bits",
        "random 512",
        Peer::OpenSsl,
        "openssl",
        "prime -generate -bits 512",
    );
    rows.extend([tested, drawn].map(|row| Row { agree: false, ..row }));
    rows
}
