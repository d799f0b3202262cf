//! libprimesieve's C interface.

#![allow(unsafe_code)]

use super::sieving::{Use, digest};
use anyhow::{Context, Result, ensure};
use libloading::Library;
use std::ffi::{CStr, c_char, c_int, c_void};

const COUNTS: [&str; 6] =
    ["primes", "twins", "triplets", "quadruplets", "quintuplets", "sextuplets"];
const UINT64_PRIMES: c_int = 13;

/// `primesieve_iterator`, as versions 11 and 12 lay it out.
#[repr(C)]
struct Cursor {
    read: usize,
    len: usize,
    start: u64,
    stop_hint: u64,
    primes: *const u64,
    memory: *mut c_void,
    is_error: c_int,
}

pub struct Primesieve(Library);

impl Primesieve {
    pub fn load(threads: usize) -> Result<Self> {
        let library = Self(super::installed::library("primesieve")?);
        let version = library.version()?;
        ensure!(
            ["11.", "12."].iter().any(|major| version.starts_with(major)),
            "this is primesieve {version}, not 11 or 12"
        );
        // SAFETY: the signature is that of primesieve.h.
        unsafe {
            library.function::<unsafe extern "C" fn(c_int)>("set_num_threads")?(threads as c_int)
        };
        Ok(library)
    }

    /// # Safety
    ///
    /// `F` must be the function's type, and is not to be called after `self` is dropped.
    unsafe fn function<F: Copy>(&self, name: &str) -> Result<F> {
        // SAFETY: the caller's promise.
        Ok(*unsafe { self.0.get::<F>(format!("primesieve_{name}").as_bytes()) }
            .context("this is not libprimesieve")?)
    }

    pub fn version(&self) -> Result<String> {
        // SAFETY: the signature is that of primesieve.h, and the string is static.
        Ok(unsafe {
            CStr::from_ptr(self.function::<unsafe extern "C" fn() -> *const c_char>("version")?())
        }
        .to_string_lossy()
        .into())
    }

    pub fn run(&self, what: Use, low: u64, high: u64) -> Result<u64> {
        match what {
            // SAFETY: the signature is that of primesieve.h.
            Use::Count(k) => Ok(unsafe {
                self.function::<unsafe extern "C" fn(u64, u64) -> u64>(&format!(
                    "count_{}",
                    COUNTS[k - 1]
                ))?(low, high)
            }),
            Use::Sum => self.sum(low, high),
            Use::Collect => self.with_primes(low, high, digest),
        }
    }

    /// Has the library print the primes up to `high` on standard output.
    pub fn print(&self, high: u64) -> Result<()> {
        // SAFETY: the signature is that of primesieve.h.
        unsafe { self.function::<unsafe extern "C" fn(u64, u64)>("print_primes")?(0, high) };
        Ok(())
    }

    pub fn with_primes<R>(&self, low: u64, high: u64, read: impl FnOnce(&[u64]) -> R) -> Result<R> {
        // SAFETY: the signatures are those of primesieve.h. The array holds `len` primes of the
        // type asked for, and is freed after its last use.
        unsafe {
            let generate = self
                .function::<unsafe extern "C" fn(u64, u64, *mut usize, c_int) -> *mut u64>(
                    "generate_primes",
                )?;
            let mut len = 0;
            let primes = generate(low, high, &mut len, UINT64_PRIMES);
            let result =
                read(if primes.is_null() { &[] } else { std::slice::from_raw_parts(primes, len) });
            self.function::<unsafe extern "C" fn(*mut u64)>("free")?(primes);
            Ok(result)
        }
    }

    /// The loop that the header's inline `primesieve_next_prime` makes.
    #[inline(never)]
    fn sum(&self, low: u64, high: u64) -> Result<u64> {
        type Step = unsafe extern "C" fn(*mut Cursor);
        // SAFETY: the signatures and the layout are those of iterator.h. Zeros are valid for each
        // field, and after a refill `read` is below `len`, the length of `primes`.
        unsafe {
            let (refill, mut cursor, mut sum) = (
                self.function::<Step>("generate_next_primes")?,
                std::mem::zeroed::<Cursor>(),
                0u64,
            );
            self.function::<Step>("init")?(&mut cursor);
            self.function::<unsafe extern "C" fn(*mut Cursor, u64, u64)>("jump_to")?(
                &mut cursor,
                low,
                high,
            );
            loop {
                cursor.read += 1;
                if cursor.read >= cursor.len {
                    refill(&mut cursor);
                }
                match *cursor.primes.add(cursor.read) {
                    prime if prime > high => break,
                    prime => sum = sum.wrapping_add(prime),
                }
            }
            self.function::<Step>("free_iterator")?(&mut cursor);
            Ok(sum)
        }
    }
}
