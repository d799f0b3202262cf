"""Peaks of memory, and limits on address space. Each test has its own interpreter."""

import sys

import pytest
from test_process import printed_by

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

STATUS = """
import math, re, resource
def status(name):
    return 1024 * int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


@pytest.mark.parametrize(
    "call",
    [
        "op.primes(10**9, mod=4, residue=3)",
        "op.primes(10**9, dtype='i4')",
        "op.search(0, forms=[(2, 1)], first=3 * 10**7)",
        "op.gaps(2 * 10**8, min=2)",
    ],
)
def test_a_list_peaks_near_its_own_size(call):
    script = f"""
        before = status("VmRSS")
        size = {call}.nbytes
        print((status("VmHWM") - before) / size)
    """
    assert float(printed_by(STATUS, script)[0]) < 1.4


@pytest.mark.parametrize("mebibytes", [1, 23, 60, 200])
def test_under_a_limit_a_call_works_or_raises(mebibytes):
    script = f"""
        def fill(call):
            kept = []
            while True:
                kept.append(call())

        limit = status("VmSize") + {mebibytes} * 2**20
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        for call, answer in [
            (lambda: op.prime_pi(10**14), 3_204_941_750_802),
            (lambda: op.count(10**18, 10**18 + 10**8), 2_414_886),
            (lambda: op.omega(range(10**16, 10**16 + 10**6)).min(), 1),
            (lambda: len(op.factorize(2**193 - 1)), 3),
            (lambda: op.factorize(range(1, 10**7)), None),
            (lambda: op.divisors(math.factorial(34)), None),
            (lambda: op.primes(2**64, 2**64 + 3 * 10**8), None),
            (lambda: op.is_prime([2**60_000] * 10**5), None),
            (lambda: list(op.iter_primes()), None),
            (lambda: fill(lambda: op.primes(10**4)), None),
            (lambda: fill(lambda: op.primes(10**7)), None),
            (lambda: fill(lambda: op.factorize(2**70)), None),
        ]:
            try:
                print(call() == answer)
            except MemoryError:
                print(answer is None or {mebibytes} < 200)
    """
    assert printed_by(STATUS, script) == ["True"] * 12


def test_reading_an_array_leaks_nothing():
    script = """
        import sys
        numbers = np.zeros(70_000, "u1")
        def blocks_after(calls):
            for _ in range(calls):
                op.is_prime(numbers, threads=1)
            # The interpreter's cache of methods holds on to some hundreds of names.
            (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
            return sys.getallocatedblocks()
        print(-blocks_after(10) + blocks_after(300) < 100)
    """
    assert printed_by(script) == ["True"]
