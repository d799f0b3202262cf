//! FLINT's functions on words and on integers.

#![allow(unsafe_code)]

use anyhow::Result;
use libloading::Library;
use num_bigint::BigUint;
use std::ffi::{CStr, c_char, c_int};

/// `n_factor_t`.
#[derive(Default)]
#[repr(C)]
struct Factors {
    len: c_int,
    exponents: [c_int; 15],
    primes: [u64; 15],
}

/// An `fmpz`, which is never freed.
pub struct Integer(isize);

/// `fmpz_factor_t`.
#[derive(Default)]
#[repr(C)]
struct LongFactors {
    sign: c_int,
    lists_and_room: [isize; 3],
    len: isize,
}

pub struct Flint {
    library: Library,
    is_prime: unsafe extern "C" fn(u64) -> c_int,
    factor: unsafe extern "C" fn(*mut Factors, u64, c_int),
    next_prime: unsafe extern "C" fn(u64, c_int) -> u64,
    set_ui_array: unsafe extern "C" fn(*mut isize, *const u64, isize),
    factor_long: unsafe extern "C" fn(*mut LongFactors, *const isize),
    clear_factors: unsafe extern "C" fn(*mut LongFactors),
    mobius: unsafe extern "C" fn(*const isize) -> c_int,
}

impl Flint {
    pub fn load() -> Result<Self> {
        let library = super::installed::library("flint")?;
        // SAFETY: the signatures are those of ulong_extras.h, fmpz.h and fmpz_factor.h, and the functions are kept with their library.
        unsafe {
            Ok(Self {
                is_prime: *library.get(b"n_is_prime")?,
                factor: *library.get(b"n_factor")?,
                next_prime: *library.get(b"n_nextprime")?,
                set_ui_array: *library.get(b"fmpz_set_ui_array")?,
                factor_long: *library.get(b"fmpz_factor")?,
                clear_factors: *library.get(b"fmpz_factor_clear")?,
                mobius: *library.get(b"fmpz_moebius_mu")?,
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

    pub fn next_prime(&self, n: u64) -> u64 {
        assert!(n < 1 << 63);
        // SAFETY: it takes any word that has a prime above it.
        unsafe { (self.next_prime)(n, 1) }
    }

    /// The integer for `n`, which is above 0.
    pub fn integer(&self, n: &BigUint) -> Integer {
        let (mut integer, limbs) = (Integer(0), n.to_u64_digits());
        // SAFETY: 0 is a valid `fmpz`, and the call reads just these limbs.
        unsafe { (self.set_ui_array)(&mut integer.0, limbs.as_ptr(), limbs.len() as isize) };
        integer
    }

    /// Factors `n`, and tells how many different primes it has.
    pub fn prime_count_of(&self, n: &Integer) -> u64 {
        let mut factors = LongFactors::default();
        // SAFETY: zeros are what `fmpz_factor_init` writes, and the length is read before the lists are freed.
        unsafe {
            (self.factor_long)(&mut factors, &n.0);
            let len = factors.len;
            (self.clear_factors)(&mut factors);
            len as u64
        }
    }

    pub fn mobius(&self, n: &Integer) -> i32 {
        // SAFETY: it only reads the number.
        unsafe { (self.mobius)(&n.0) }
    }

    /// The different primes that divide `n`, which is above 0.
    pub fn primes_of(&self, n: u64) -> impl Iterator<Item = u64> {
        let mut factors = Factors::default();
        // SAFETY: `factors` has the header's layout, and is empty as `n_factor_init` leaves it.
        unsafe { (self.factor)(&mut factors, n, 1) };
        factors.primes.into_iter().take(factors.len as usize)
    }
}
