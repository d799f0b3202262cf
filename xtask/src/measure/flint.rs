//! FLINT's functions on words.

#![allow(unsafe_code)]

use anyhow::Result;
use libloading::Library;
use std::ffi::{CStr, c_char, c_int};

/// `n_factor_t`.
#[derive(Default)]
#[repr(C)]
struct Factors {
    len: c_int,
    exponents: [c_int; 15],
    primes: [u64; 15],
}

pub struct Flint {
    library: Library,
    is_prime: unsafe extern "C" fn(u64) -> c_int,
    factor: unsafe extern "C" fn(*mut Factors, u64, c_int),
}

impl Flint {
    pub fn load() -> Result<Self> {
        let library = super::installed::library("flint")?;
        // SAFETY: the signatures are those of ulong_extras.h, and the functions are kept with their library.
        unsafe {
            Ok(Self {
                is_prime: *library.get(b"n_is_prime")?,
                factor: *library.get(b"n_factor")?,
                library,
            })
        }
    }

    /// Its name and version.
    pub fn version(&self) -> Result<String> {
        // SAFETY: flint.h declares the symbol as a static string.
        let version =
            unsafe { CStr::from_ptr(*self.library.get::<*const c_char>(b"flint_version")?) };
        Ok(version.to_string_lossy().into())
    }

    pub fn is_prime(&self, n: u64) -> bool {
        // SAFETY: it takes any word.
        unsafe { (self.is_prime)(n) != 0 }
    }

    /// The different primes that divide `n`, which is above 0.
    pub fn primes_of(&self, n: u64) -> impl Iterator<Item = u64> {
        let mut factors = Factors::default();
        // SAFETY: `factors` has the header's layout, and is empty as `n_factor_init` leaves it.
        unsafe { (self.factor)(&mut factors, n, 1) };
        factors.primes.into_iter().take(factors.len as usize)
    }
}
