//! The races on the functions of a range.

use super::row::{Row, e};
use super::{peer::Peer, tasks};
use crate::measure::Task;
use crate::measure::script::Interpreter::{Gp, PerlUtil};
use crate::measure::sieving::{Use, sum};
use crate::random::random;
use oddprimes::{Function, Integers, Progress, Query, arith::Integer, forms};
use std::hint::black_box;

pub fn rows() -> Vec<Row> {
    let totients = |limit: u32| {
        linear_sieve(limit, 0, |p| p - 1, |value, p, divides| value * (p - u32::from(!divides)))
    };
    let least_factors = |limit: u32| linear_sieve(limit, 0, |p| p, |_, p, _| p);
    let signs = |limit: u32| {
        linear_sieve(limit, 2i8, |_| -1, |value, _, divides| if divides { 0 } else { -value })
    };
    let mut rows = vec![
        array::<u32>("φ", Function::Totient, 4, totients),
        array::<u32>("φ", Function::Totient, 8, totients),
        array::<u32>("least factor", Function::LeastFactor, 8, least_factors),
        array::<i8>("μ", Function::Mobius, 8, signs),
    ];
    for (work, start, width, rounds) in [
        ("factors of 1e5 at 1e12", e(12), e(5), 8),
        ("factors of 1 to 1e8", 1, e(8), 2),
        ("factors of 1e7 at 1e12", e(12), e(7), 4),
        ("factors of 1e7 at 1e18", e(18), e(7), 2),
    ] {
        rows.push(factors(work, start, width).rounds(rounds).ours_also_on_two());
    }
    let looped =
        Task::new(|| Ok(sum((e(12)..e(12) + e(6)).flat_map(oddprimes::factorize).map(|(p, _)| p))));
    let peer = Peer::Own("a loop over `factorize`");
    rows.push(Row::new("factors of 1e6 at 1e12", tasks::factors(e(12), e(6)), peer, looped));
    let of_class = Task::new(|| Ok(sum(forms::primes_in_class(..=e(10), 4, 1)?.iter())));
    for (work, points, below, modulus, iterating, rounds) in [
        (
            "π of 1e6 random points below 1e9",
            1_000_000,
            e(9),
            1,
            tasks::sieve(Use::Sum, 0, e(9)),
            8,
        ),
        ("π of 1e4 points below 1e10, 1 mod 4", 10_000, e(10), 4, of_class, 4),
    ] {
        let ours = Task::new(move || {
            let points: Vec<u128> = random(2020).take(points).map(|r| (r % below).into()).collect();
            let counts =
                Query::class(.., modulus, 1 % modulus)?.counts_up_to(&points, &Progress::new())?;
            Ok(counts.iter().sum::<u128>() as u64)
        });
        rows.push(Row::beside(work, ours, "iterating over those primes", iterating).rounds(rounds));
    }
    rows
}

/// A new array of the values of `function` from 0 to 10^`power`, against a `linear` sieve.
fn array<T: Integer + Into<i64>>(
    name: &str,
    function: Function,
    power: u32,
    linear: fn(u32) -> u64,
) -> Row {
    let numbers = Integers::range(..=u128::from(e(power)));
    let ours = Task::new(move || Ok(digest(&numbers.values::<T>(function, &Progress::new())?)));
    let theirs = Task::new(move || Ok(linear(e(power) as u32)));
    let work = format!("{name} to 1e{power}, into an array");
    Row::new(work, ours, Peer::Textbook("a linear sieve"), theirs).ours_also_on_two()
}

/// The peers' loops have empty bodies, since their interpreters would take longer to add the factors
/// up than to find them. So they have no answer to compare.
fn factors(work: &str, start: u64, width: u64) -> Row {
    let (ours, last) = (tasks::factors(start, width), start + width - 1);
    let setup = format!(
        "default(debugmem, 0);\ndefault(parisize, \"12G\");\nloop() = forfactored(n = {start}, {last}, ); 0;"
    );
    let timed = format!("do {{ forfactored {{ }} {start}, {last}; 0 }}");
    let by_perl = Task::script(PerlUtil, "", &timed);
    let row = Row { agree: false, ..Row::scripted(work, ours, Gp, &setup, "loop()") };
    // So high up, the Perl module factors each number by itself, and would take minutes.
    if start < e(18) { row.or(Peer::Script(PerlUtil), by_perl) } else { row }
}

/// An array's answer, from a few of its items.
fn digest<T: Copy + Into<i64>>(values: &[T]) -> u64 {
    black_box(values)[2..].iter().step_by(997).map(|&value| value.into()).sum::<i64>() as u64
}

/// The textbook linear sieve, which writes each composite once, from its least prime. `times` gets the
/// value at n, a prime p, and whether p divides n. No value is `unset`.
fn linear_sieve<T: Copy + PartialEq + Into<i64>>(
    limit: u32,
    unset: T,
    at_prime: impl Fn(u32) -> T,
    times: impl Fn(T, u32, bool) -> T,
) -> u64 {
    let (mut values, mut primes) = (vec![unset; limit as usize + 1], Vec::new());
    for n in 2..=limit {
        if values[n as usize] == unset {
            values[n as usize] = at_prime(n);
            primes.push(n);
        }
        let value = values[n as usize];
        for &p in &primes {
            let Some(slot) = values.get_mut(n as usize * p as usize) else { break };
            *slot = times(value, p, n % p == 0);
            if n % p == 0 {
                break;
            }
        }
    }
    digest(&values)
}
