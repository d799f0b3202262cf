//! libprimecount's C interface.

#![allow(unsafe_code)]

use anyhow::{Context, Result, ensure};
use libloading::Library;
use std::ffi::{CStr, c_char, c_int};

pub struct Primecount(Library);

impl Primecount {
    pub fn load(threads: usize) -> Result<Self> {
        let library = Self(super::installed::library("primecount")?);
        // SAFETY: the signature is that of primecount.h.
        unsafe {
            library.function::<unsafe extern "C" fn(c_int)>("set_num_threads")?(threads as c_int)
        };
        Ok(library)
    }

    /// # Safety
    ///
    /// `F` must be the function's type, and is not to be called after `self` is dropped.
    unsafe fn function<F: Copy>(&self, name: &str) -> Result<F> {
        // SAFETY: the caller vouches for the type.
        Ok(*unsafe { self.0.get::<F>(format!("primecount_{name}").as_bytes()) }
            .context("this is not libprimecount")?)
    }

    pub fn version(&self) -> Result<String> {
        // SAFETY: the signature is that of primecount.h, and the string is static.
        let version = unsafe {
            CStr::from_ptr(self.function::<unsafe extern "C" fn() -> *const c_char>("version")?())
        };
        Ok(version.to_string_lossy().into())
    }

    pub fn pi(&self, x: u64) -> Result<u64> {
        self.call("pi", x)
    }

    pub fn wide_pi(&self, x: u128) -> Result<u128> {
        /// The header's `pc_int128_t`.
        #[repr(C)]
        struct Wide {
            low: u64,
            high: i64,
        }
        let argument = Wide { low: x as u64, high: (x >> 64).try_into()? };
        // SAFETY: the signature is that of primecount.h.
        let answer =
            unsafe { self.function::<unsafe extern "C" fn(Wide) -> Wide>("pi_128")?(argument) };
        ensure!(answer.high >= 0, "primecount_pi_128 failed for {x}");
        Ok((answer.high as u128) << 64 | u128::from(answer.low))
    }

    pub fn nth_prime(&self, n: u64) -> Result<u64> {
        self.call("nth_prime", n)
    }

    fn call(&self, name: &str, argument: u64) -> Result<u64> {
        // SAFETY: both functions have this signature in primecount.h.
        let answer = unsafe {
            self.function::<unsafe extern "C" fn(i64) -> i64>(name)?(argument.try_into()?)
        };
        ensure!(answer >= 0, "primecount_{name} failed for {argument}");
        Ok(answer as u64)
    }
}
