"""What counts as a number, and what is refused."""

import array
import collections
import datetime
import itertools
from fractions import Fraction

import gmpy2
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import sympy

import oddprimes as op

KINDS = [np.float64, np.float32, np.float16, np.int8, np.uint64, sympy.Integer, gmpy2.mpz]


@pytest.mark.parametrize("hundred", [100, 1e2, *(kind(100) for kind in KINDS)])
def test_kinds_of_numbers(hundred):
    assert op.count(hundred) == op.prime_pi(hundred) == 25
    assert op.is_prime(hundred) is False
    assert op.factorize(hundred) == {2: 2, 5: 2}
    assert op.count(1e6, threads=hundred) == 78_498


def test_negative_numbers_are_not_prime():
    assert [op.is_prime(n) for n in (-2, -7.0, np.int64(-3), -(10**50))] == [False] * 4
    assert op.next_prime(-(10**50)) == 2
    assert op.primes(-(10**50), 4).tolist() == [2, 3]


def test_the_largest_exact_float():
    assert op.next_prime(2.0**53 - 1) == sympy.nextprime(2**53 - 1)


def test_a_bound_may_be_any_real_number_below_2_53():
    assert [op.prime_pi(x) for x in (30.9, 31.0, 31.6, -0.5, np.float32(31.5))] == [
        10,
        11,
        11,
        0,
        11,
    ]
    assert op.primes(2.1, 11.1).tolist() == op.primes(3, 12).tolist() == [3, 5, 7, 11]
    assert op.count(1.9, 11.0) == 4 and list(op.iter_primes(6.5, 7.5)) == [7]
    assert [op.next_prime(6.9), op.prev_prime(7.1), op.nth_prime(1, after=6.9)] == [7, 7, 7]
    assert [op.next_prime(7.1), op.prev_prime(6.9)] == [11, 5]


def test_the_ends_of_a_range_by_their_names():
    assert op.primes(stop=8).tolist() == [2, 3, 5, 7]
    assert op.count(4, stop=8) == op.count(start=4, stop=8) == 2
    assert op.search(stop=4, forms=[(1, 0)], first=9).tolist() == [2, 3]


def test_nulls_and_masked_entries_get_masked_answers():
    column = [2**61 - 1, None, 9]
    masked = np.ma.array([2**61 - 1, 2, 9], mask=[0, 1, 0])
    nullable = pd.Series(column, dtype="Int64")
    for numbers in [pl.Series(column), pa.array(column), nullable, nullable.array, masked]:
        assert op.is_prime(numbers).tolist() == [True, None, False]
        assert op.prev_prime(numbers, mod=4, residue=1)[1:].tolist() == [None, 5]
        assert op.factorize(numbers) == [{2**61 - 1: 1}, None, {3: 2}]
        assert op.is_prime([numbers, [2, 3.0, 4]])[:, 1].tolist() == [None, True]
    frame = {"a": column, "b": [2.0, 3.0, 4.0]}
    for table in [pl.DataFrame(frame), pa.table(frame), pd.DataFrame({**frame, "a": nullable})]:
        assert op.is_prime(table).tolist() == [[True, True], [None, True], [False, False]]


DAY = datetime.date(2024, 1, 12)
HOLDS_ITSELF = []
HOLDS_ITSELF += [HOLDS_ITSELF, HOLDS_ITSELF]

REFUSED = [
    (lambda: op.count("100"), TypeError, "stop must be an integer, not str"),
    (lambda: op.count(5, None), TypeError, "stop must be an integer, not NoneType"),
    (lambda: op.count(Fraction(4)), TypeError, "not Fraction"),
    (lambda: op.count(), TypeError, "0 positional"),
    (lambda: op.primes(1, 10, 2), TypeError, "3 positional"),
    (lambda: op.primes(start=1), TypeError, "0 positional arguments were given, and start"),
    (lambda: op.primes(1, 9, stop=9), TypeError, "and stop"),
    (lambda: op.is_prime(2.5), ValueError, "n = 2.5 is not a whole number"),
    (lambda: op.count(9, mod=2.5), ValueError, "mod = 2.5 is not a whole number"),
    (lambda: op.is_prime(np.float32(2**31 - 1)), ValueError, r"2\*\*24"),
    (lambda: op.prime_pi(np.float16(2053)), ValueError, r"2\*\*11"),
    (lambda: op.is_prime(np.array([2**31 - 1], dtype="f4")), ValueError, r"2\*\*24"),
    (lambda: op.is_prime(np.array([2053], dtype=">f2")), ValueError, r"2\*\*11"),
    (lambda: op.is_prime(np.array([2**53], dtype="f8")), ValueError, r"2\*\*53"),
    (lambda: op.is_prime([[np.array([2**31 - 1], dtype="f4")]]), ValueError, r"2\*\*24"),
    (lambda: op.is_prime([np.float32(2**31 - 1)]), ValueError, r"2\*\*24"),
    (lambda: op.is_prime(pd.Series([16777259], dtype="f4")), ValueError, r"2\*\*24"),
    (lambda: op.is_prime(pd.DataFrame({"a": np.float32([2**24]), "b": 7})), ValueError, "24"),
    (lambda: op.is_prime(np.array([7], dtype="datetime64[ns]")), TypeError, "not datetime64"),
    (lambda: op.is_prime([np.array([7], dtype="timedelta64[ns]")]), TypeError, "not timedelta64"),
    (lambda: op.is_prime(pd.Series(pd.to_datetime([7]))), TypeError, "not datetime64"),
    (lambda: op.is_prime(np.timedelta64(7, "ns")), TypeError, "timedelta64"),
    (lambda: op.is_prime([array.array("f", [16777259])]), ValueError, r"2\*\*24"),
    (lambda: op.is_prime([[7], memoryview(array.array("f", [16777259]))]), ValueError, "24"),
    (lambda: op.is_prime([7, np.array(16777259, "f4")]), ValueError, "24"),
    (lambda: op.is_prime(collections.deque([[7], np.float32([16777259])])), ValueError, "24"),
    (lambda: op.is_prime(pl.DataFrame({"a": np.float32([16777259]), "b": 7})), ValueError, "24"),
    (lambda: op.is_prime(pa.table({"a": np.float32([16777259]), "b": [7]})), ValueError, "24"),
    (lambda: op.is_prime(pl.Series([16777259, None], dtype=pl.Float32)), ValueError, "24"),
    (lambda: op.is_prime(pl.DataFrame({"a": [DAY], "b": 7})), TypeError, "not datetime64"),
    (lambda: op.is_prime(pa.table({"a": [DAY, None], "b": [7, 7]})), TypeError, "not datetime64"),
    (lambda: op.next_prime(np.ma.array(7, mask=True)), ValueError, "n is masked"),
    (lambda: op.is_prime(HOLDS_ITSELF), ValueError, "nested too deeply"),
    (lambda: op.primes(9, dtype=float), TypeError, "integer type or object, not float64"),
    (lambda: op.primes(129, dtype="i1"), OverflowError, r"below 2\*\*7, but the range reaches 128"),
    (lambda: op.gaps(2**63 + 1, dtype=int), OverflowError, r"below 2\*\*63"),
    (lambda: op.tuplets(2**64 + 1, dtype="u8"), OverflowError, r"below 2\*\*64"),
    (lambda: op.search(250, forms=[(1, 0)], first=2, dtype="u1"), OverflowError, "reaches 257"),
    (lambda: op.tuplets(10**15), MemoryError, "not enough memory"),
    (lambda: op.gaps(10**14, min=2), MemoryError, "not enough memory"),
    (lambda: op.search(10**14, forms=[(2, 1)]), MemoryError, "not enough memory"),
    (lambda: op.iter_primes(reverse=True), ValueError, "needs a stop"),
    (lambda: op.next_prime(100, mod=4, residue=2), ValueError, "no prime of that class above"),
    (lambda: op.prev_prime(5, mod=4, residue=1), ValueError, "no prime of that class below"),
    (lambda: op.next_prime(5, mod=4), ValueError, "mod needs residue"),
    (lambda: op.count(float("nan")), ValueError, "not a whole number"),
    (lambda: op.count(float("inf")), ValueError, "not a whole number"),
    (lambda: op.prime_pi(2.0**53), ValueError, "use an int"),
    (lambda: op.is_prime(2**262144), OverflowError, r"n must be below 2\*\*262144"),
    (lambda: op.is_prime(10**80000), OverflowError, "below"),
    (lambda: op.is_prime([3, 2**262144]), OverflowError, "each number"),
    (lambda: op.is_prime(np.array([2.5])), ValueError, "not a whole number"),
    (lambda: op.is_prime(np.array(["7"])), TypeError, "not str"),
    (lambda: op.is_prime([[2], [3, 5]]), TypeError, "not list"),
    (lambda: op.is_prime(np.broadcast_to(7, 2**55)), MemoryError, "not enough memory"),
    (lambda: op.is_prime(range(2**55)), MemoryError, "not enough memory"),
    (lambda: op.count(10**30), ValueError, "out of reach"),
    (lambda: op.count(10**30, mod=4, residue=1), ValueError, "out of reach"),
    (lambda: op.count(10**30, mod=4), ValueError, "out of reach"),
    (lambda: op.count(10**30, prove=True), ValueError, "out of reach"),
    (lambda: op.primes(10**18), MemoryError, "not enough memory"),
    (lambda: op.primes(10**30), MemoryError, "not enough memory"),
    (lambda: op.primes(10**18, mod=4, residue=1), MemoryError, "not enough memory"),
    (lambda: op.count(9, threads=0), ValueError, "threads must be at least 1"),
    (lambda: op.count(9, mod=0), ValueError, "mod must be at least 1"),
    (lambda: op.count(9, mod=10**8), ValueError, "modulus up to"),
    (lambda: op.count(9, residue=1), ValueError, "residue needs mod"),
    (lambda: op.primes(9, mod=4), ValueError, "mod needs residue"),
    (lambda: op.iter_primes(mod=4, residue=4), ValueError, "below the modulus"),
    (lambda: op.primes(9, mod=4, residue=-1), ValueError, "residue must be at least 0"),
    (lambda: op.count(9, mod=4, k=2), ValueError, "only one of"),
    (lambda: op.tuplets(9, k=13), ValueError, "from 2 to 12"),
    (lambda: op.tuplets(9, k=2, pattern=[0, 2]), ValueError, "not both"),
    (lambda: op.tuplets(9, pattern=range(65)), ValueError, "not admissible"),
    (lambda: op.tuplets(9, pattern=itertools.count()), ValueError, "at most 10000"),
    (lambda: op.tuplets(9, pattern=[0, 2**64]), OverflowError, "an offset"),
    (lambda: op.tuplets(9, pattern=2), TypeError, "pattern must be a sequence"),
    (lambda: op.search(9, forms=[]), ValueError, "at least one form"),
    (lambda: op.search(9, forms=[(0, 3)]), ValueError, "at least 1"),
    (lambda: op.search(9, forms=[(1,)]), ValueError, "a pair"),
    (lambda: op.search(9, forms=(2, 1)), TypeError, "a form"),
    (lambda: op.search(-1, 9, forms=[(1, 9)]), ValueError, "start must be at least 0"),
    (lambda: op.search(9, forms=[(2**262143, 1)]), OverflowError, "at most 262144 bits"),
    (lambda: op.gaps(9, min=-1), ValueError, "min must be at least 0"),
    (lambda: op.factorize(0), ValueError, "n must be at least 1"),
    (lambda: op.factorize(-6), ValueError, "n must be at least 1"),
    (lambda: op.nth_prime(0), ValueError, "n must be at least 1"),
    (lambda: op.nth_prime(10**23), OverflowError, "out of reach"),
    (lambda: op.sum_primes(10**20), ValueError, "out of reach"),
    (lambda: op.sum_primes(99, mod=4), ValueError, "mod needs residue"),
    (lambda: op.prev_prime(2), ValueError, "no prime below"),
    (lambda: op.next_prime(2**262144 - 1), OverflowError, "no prime above"),
]


@pytest.mark.parametrize(("call", "error", "message"), REFUSED)
def test_refusals_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
