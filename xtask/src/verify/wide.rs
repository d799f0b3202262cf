//! `cargo xtask verify`, up to 2^128: factors, verdicts, neighbours and functions against PARI/GP.

use crate::measure::script::Interpreter::Gp;
use crate::random::{random_bits, random_prime};
use anyhow::{Result, ensure};
use fastrand::Rng;
use oddprimes::{Function, Integers, Progress, Value, wide};
use rayon::prelude::*;

/// Numbers in one run of GP.
const BATCH: u64 = 1_000;

/// A number of about so many `bits`, in the shape whose `turn` it is.
fn shaped(source: &mut Rng, bits: u32, turn: u64) -> u128 {
    let (split, shift) = (source.u32(0..=bits), source.u32(0..bits));
    let near = (u128::MAX >> (128 - bits)) - source.u128(..1 << bits.min(12));
    let any = random_bits(source, bits);
    let mut prime =
        |bits: u32| u128::try_from(random_prime(source, bits.max(2))).expect("it has those bits");
    let product = |factors: &[u128]| {
        factors.iter().fold(1u128, |product, &p| product.checked_mul(p).unwrap_or(product))
    };
    match turn % 12 {
        0 => prime(bits),
        1 => product(&[prime(bits / 2), prime(bits / 2)]),
        2 => product(&[prime(split), prime(bits - split)]),
        3 => product(&[0; 3].map(|_| prime(bits / 3))),
        4 => product(&[0; 9].map(|_| prime(bits / 9))),
        5 => product(&vec![prime(bits / (2 + split % 11)); 2 + split as usize % 11]),
        6 => product(&[product(&[prime(split / 2); 2]), prime(bits - split)]),
        7 => {
            let p = prime(bits / 2);
            product(&[
                p,
                if split % 2 == 0 { 2 * p - 1 } else { wide::next_prime(p).expect("below 2^65") },
            ])
        }
        8 => near,
        9 => any >> shift << shift | 1,
        _ => any,
    }
}

/// Compares the factors and the verdicts of `count` numbers, and the neighbours of some.
pub fn compare_numbers(count: u64, seed: u64) -> Result<()> {
    (0..count.div_ceil(BATCH)).into_par_iter().try_for_each(|batch| {
        let mut source = Rng::with_seed(seed.wrapping_add(batch));
        // Every size gets every shape, since 127 and 12 are coprime.
        let turns = batch * BATCH..count.min((batch + 1) * BATCH);
        let numbers: Vec<u128> = turns.map(|turn| shaped(&mut source, 2 + (turn % 127) as u32, turn).max(3)).collect();
        let script = format!(
            "v = {numbers:?};\nfor(i = 1, #v, f = factor(v[i]); \
             print(f[, 1]~, f[, 2]~, isprime(v[i]), if(i % 7, [], [precprime(v[i] - 1), nextprime(v[i] + 1) % 2^128 * (v[i] < 2^128 - 159)])));\n"
        );
        let printed = Gp.run(&script)?;
        ensure!(printed.lines().count() == numbers.len(), "GP answered too few");
        let probable = wide::is_probable_prime_batch(&numbers);
        for (((place, &n), theirs), in_batch) in (1..).zip(&numbers).zip(printed.lines()).zip(probable) {
            let (primes, exponents): (Vec<u128>, Vec<u32>) = wide::factorize(n).into_iter().unzip();
            let neighbours = [wide::prev_prime, wide::next_prime].iter().filter(|_| place % 7 == 0);
            let (neighbours, is_prime): (Vec<u128>, _) = (neighbours.map(|find| find(n).unwrap_or(0)).collect(), wide::is_prime(n));
            let ours = format!("{primes:?}{exponents:?}{}{neighbours:?}", u8::from(is_prime));
            ensure!(ours == theirs, "{n} gives {ours}, but in PARI/GP {theirs}");
            ensure!([in_batch, wide::is_probable_prime(n)] == [is_prime; 2], "the tests differ on {n}");
        }
        Ok(())
    })
}

/// Compares every function on `count` windows, which are wide enough to be sieved below 2^64.
pub fn compare_functions(count: u64, seed: u64) -> Result<()> {
    (0..count).into_par_iter().try_for_each(|turn| {
        let (mut source, bits) = (Rng::with_seed(seed.wrapping_add(turn)), 2 + (turn * 37 % 127) as u32);
        let width = source.u128(1..if bits <= 64 { 3_000 } else { 9 });
        let low = random_bits(&mut source, bits).min(u128::MAX - width);
        let script = format!(
            "for(n = {low}, {low} + {width}, f = factor(n); print([eulerphi(f), moebius(f), numdiv(f), \
             sigma(f), f[1, 1], f[#f~, 1], omega(f), bigomega(f)]));\n"
        );
        let values = |&function: &Function| Integers::range(low..=low + width).values(function, &Progress::new());
        let columns = Function::ALL.iter().map(values).collect::<Result<Vec<Vec<Value>>, _>>()?;
        let row = |place: usize| {
            let cells: Vec<String> = columns.iter().map(|column| column[place].to_string()).collect();
            format!("[{}]", cells.join(", "))
        };
        ensure!((0..=width as usize).map(row).eq(Gp.run(&script)?.lines()), "the functions differ from {low} on");
        Ok(())
    })
}
