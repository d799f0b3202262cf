"""Answers, against sympy."""

import doctest
import itertools
import random
from pathlib import Path

import numpy as np
import pytest
import sympy

import oddprimes


def plain_primes(start, stop):
    return [n for n in range(start, stop) if sympy.isprime(n)]


def windows():
    """Edges of the number types, and seeded windows of every magnitude."""
    source = random.Random(2020)
    starts = [source.getrandbits(bits) for bits in range(4, 128, 9)]
    edges = [(0, 0), (0, 2), (2, 3), (7, 7), (9, 3), (-20, 30), (-9, -2), (0, 60_000)]
    tops = [(2**64 - 900, 2**64), (2**64 - 900, 2**64 + 900), (2**128 - 900, 2**128 - 1)]
    return edges + tops + [(start, start + 3_000) for start in starts]


@pytest.mark.parametrize("prove", [False, True])
@pytest.mark.parametrize(("start", "stop"), windows())
def test_every_function_of_a_range(start, stop, prove):
    expected = plain_primes(start, stop)
    listed = oddprimes.primes(start, stop, prove=prove)
    assert listed.tolist() == expected
    assert listed.dtype == (np.int64 if stop <= 2**63 else object)
    assert oddprimes.count(start, stop, prove=prove) == len(expected)
    assert list(oddprimes.iter_primes(start, stop, prove=prove)) == expected
    assert list(oddprimes.iter_primes(start, stop, reverse=True, prove=prove)) == expected[::-1]

    for residue in (2, 7):
        options = {"mod": 10, "residue": residue, "prove": prove}
        in_class = [p for p in expected if p % 10 == residue]
        assert oddprimes.primes(start, stop, **options).tolist() == in_class
        assert list(oddprimes.iter_primes(start, stop, **options)) == in_class
        assert oddprimes.count(start, stop, **options) == len(in_class)
        assert list(oddprimes.iter_primes(start, stop, reverse=True, **options)) == in_class[::-1]
        if in_class:
            assert oddprimes.next_prime(start - 1, mod=10, residue=residue) == in_class[0]
            assert oddprimes.prev_prime(stop, mod=10, residue=residue) == in_class[-1]
    by_class = {r: sum(p % 6 == r for p in expected) for r in range(6)}
    shown = {r: count for r, count in by_class.items() if count or r in (1, 5)}
    assert oddprimes.count(start, stop, mod=6, prove=prove) == shown

    members = set(expected)
    for options, shapes in [
        ({"k": 2}, [(0, 2)]),
        ({"k": 3}, [(0, 2, 6), (0, 4, 6)]),
        ({"pattern": [0, 30]}, [(0, 30)]),
    ]:
        rows = [[p + offset for offset in shape] for p in expected for shape in shapes]
        rows = [row for row in rows if members.issuperset(row)]
        found = oddprimes.tuplets(start, stop, prove=prove, **options)
        assert found.tolist() == rows and found.shape == (len(rows), len(shapes[0]))
        assert oddprimes.count(start, stop, prove=prove, **options) == len(rows)

    gaps = [[upper - lower, lower, upper] for lower, upper in itertools.pairwise(expected)]
    large = [gap for gap in gaps if gap[0] >= 20]
    assert oddprimes.gaps(start, stop, min=20, prove=prove).tolist() == large
    largest_before = itertools.accumulate((gap[0] for gap in gaps), max, initial=0)
    records = [gap for gap, before in zip(gaps, largest_before, strict=False) if gap[0] > before]
    assert oddprimes.gaps(start, stop, prove=prove).tolist() == records


@pytest.mark.parametrize("start", [0, 10**9, 2**63, 2**64 - 500, 2**100])
@pytest.mark.parametrize("forms", [[(1, 0), (2, 1)], [(6, -1), (6, 1)], [(2**20, -(2**22) - 1)]])
def test_search(start, forms):
    numbers = range(start, start + 5_000)
    expected = [n for n in numbers if all(sympy.isprime(a * n + b) for a, b in forms)]
    assert oddprimes.search(numbers.start, numbers.stop, forms=forms).tolist() == expected
    assert oddprimes.count(numbers.start, numbers.stop, forms=forms) == len(expected)
    first = oddprimes.search(start, forms=forms, first=len(expected))
    assert first.tolist() == expected
    assert first.dtype == (np.int64 if max(expected, default=0) < 2**63 else object)


def test_single_numbers():
    source = random.Random(7)
    for n in [source.getrandbits(bits) | 4 for bits in range(3, 128) for _ in range(3)]:
        assert oddprimes.is_prime(n) is sympy.isprime(n)
        assert oddprimes.next_prime(n) == sympy.nextprime(n)
        assert oddprimes.prev_prime(n) == sympy.prevprime(n)
        assert oddprimes.nth_prime(3, after=n) == sympy.nextprime(n, 3)
        factors = oddprimes.factorize(n)
        assert list(factors) == sorted(factors) and all(map(sympy.isprime, factors))
        assert sympy.prod(p**exponent for p, exponent in factors.items()) == n


@pytest.mark.parametrize("x", [-5, 0, 1, 2, 97, 50_000, 50_021, 10**7 + 19])
def test_prime_pi_includes_x(x):
    count = oddprimes.prime_pi(x)
    assert count == sympy.primepi(x)
    assert oddprimes.nth_prime(count + 1) == sympy.nextprime(x)


def test_a_long_iteration_matches_the_array_and_stays_ended():
    primes = oddprimes.iter_primes(stop=5e6)
    assert list(primes) == oddprimes.primes(5e6).tolist() == list(sympy.sieve.primerange(5 * 10**6))
    assert next(primes, None) is None
    across = itertools.islice(oddprimes.iter_primes(2**64 - 10**5), 5_000)
    assert list(across) == oddprimes.primes(2**64 - 10**5, 2**64 + 10**6)[:5_000].tolist()


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", ">u2", "i4", ">i8", "i8", "u8"])
def test_is_prime_on_every_integer_type_and_layout(dtype):
    limits = np.iinfo(dtype)
    source = random.Random(dtype)
    numbers = [source.randint(limits.min, limits.max) for _ in range(1_198)]
    array = np.array([*numbers, limits.min, limits.max], dtype=dtype).reshape(30, 40)
    unaligned = np.frombuffer(b"." + array.tobytes(), dtype=dtype, offset=1)
    views = (array, unaligned, array.T, array[::-2, 1::3], array[:0])
    for view, threads in itertools.product(views, [1, 2]):
        verdicts = oddprimes.is_prime(view, threads=threads)
        assert verdicts.dtype == bool and verdicts.shape == view.shape
        assert verdicts.ravel().tolist() == [sympy.isprime(n) for n in view.ravel().tolist()]


def test_is_prime_on_long_arrays_and_on_lists():
    found = np.flatnonzero(oddprimes.is_prime(np.arange(300_000)))
    assert found.tolist() == list(sympy.sieve.primerange(300_000))
    mixed = [-3, 2**63 + 29, 2**63 + 31, 2**127 - 1, 2**128 - 1, 7.0, np.int8(5), -(2**200)]
    assert oddprimes.is_prime(mixed).tolist() == [sympy.isprime(int(n)) for n in mixed]
    assert oddprimes.is_prime(range(4)).tolist() == [False, False, True, True]


def test_is_prime_on_floats_masks_and_many_dimensions():
    for dtype, largest in [("f2", 2039), ("f4", 2**24 - 3), (">f8", 2**53 - 111)]:
        floats = np.array([-7, 9, largest], dtype=dtype)
        assert oddprimes.is_prime([floats, floats]).tolist() == [[False, False, True]] * 2
        assert oddprimes.is_prime(floats).tolist() == [False, False, True]
    masked = np.ma.array([7, 11, 13, 15], mask=[0, 1, 0, 0])
    verdicts = oddprimes.is_prime(masked)
    assert verdicts.tolist() == [True, None, True, False] and verdicts.sum() == 2
    assert not np.shares_memory(verdicts.mask, masked.mask)
    assert oddprimes.is_prime(np.ma.masked_invalid([7.0, np.nan])).tolist() == [True, None]
    most = 32 if np.__version__.startswith("1.") else 64
    deep = np.arange(6).reshape((6,) + (1,) * (most - 1))[1::2]
    assert oddprimes.is_prime(deep).ravel().tolist() == [False, True, True]


@pytest.mark.parametrize("dtype", [int, object, "u1", np.int16, ">i4", ">u8", np.uint64])
def test_every_list_takes_a_dtype(dtype):
    for function, options in [
        (oddprimes.primes, {}),
        (oddprimes.tuplets, {"k": 3}),
        (oddprimes.search, {"forms": [(2**70, 1)]}),
        (oddprimes.gaps, {"min": 4}),
    ]:
        for ends in [(256,), (2**70, 5)]:
            found, plain = function(*ends, dtype=dtype, **options), function(*ends, **options)
            assert found.dtype == (np.int64 if dtype is int else np.dtype(dtype))
            assert found.tolist() == plain.tolist() and found.shape == plain.shape
    assert {type(p) for p in oddprimes.primes(9, dtype=object)} == {int}
    assert oddprimes.primes(2**63 - 30, 2**63, dtype=int).tolist() == [2**63 - 25]


def test_the_array_of_primes_is_not_a_copy():
    for primes in [oddprimes.primes(1e6), oddprimes.primes(1e6, dtype=np.uint64)]:
        assert not primes.flags.owndata and primes.flags.writeable and primes.flags.c_contiguous


def test_arithmetic_on_a_list_neither_wraps_nor_rounds():
    assert oddprimes.is_prime(100 - oddprimes.primes(1000)).sum() == 12
    for start in [10**18, 2**63, 2**64 - 100]:
        p = oddprimes.primes(start, start + 100)
        assert (oddprimes.next_prime(p) - p).tolist() == [
            sympy.nextprime(n) - n for n in p.tolist()
        ]
    assert np.searchsorted(oddprimes.primes(10**18, 10**18 + 100), 10**18 + 20) == 2
    assert abs(np.diff(oddprimes.primes(10**6), 2).mean()) < 1
    assert oddprimes.gaps(99).dtype == oddprimes.tuplets(99).dtype == np.int64


def test_the_examples_in_the_docs():
    functions = [getattr(oddprimes, name) for name in oddprimes.__all__ if name[0] != "_"]
    readme = (Path(__file__).parents[1] / "README.md").read_text(encoding="utf-8")
    for text in [readme, oddprimes.__doc__, *(function.__doc__ for function in functions)]:
        test = doctest.DocTestParser().get_doctest(text, dict(vars(oddprimes)), "docs", None, 0)
        outcome = doctest.DocTestRunner().run(test)
        assert outcome.attempted > 0 and outcome.failed == 0, text
