"""Races the package against its peers on one thread, and prints the page of results. To run it:

bash xtask/install-peers
target/peers/venv/bin/python crates/python/race.py > docs/python-results.md
"""

import importlib
import importlib.metadata
import math
import os
import platform
import random
import re
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

import oddprimes

ROUNDS = 8

# A shorter call is repeated for this many seconds.
REPEAT_FOR = 0.03

PAGE = """# Results for Python

`crates/python/race.py` writes this page, and says how to install the peers.

**Machine:** {machine}.

**Peers:** {peers}.

**Method:** the two sides run alternately on one thread of one process, for {rounds} rounds, and
their answers must agree. Each has just done the same work, so memory is warm for both. A call under
30 ms is repeated. A ratio is their time over ours: above 1, we are faster, and a loss is bold. It
is the median of the rounds, with the least and the greatest in brackets.

| Work | Against | Ours | Theirs | Ratio (range) |
|---|---|---:|---:|---:|"""


class Race(NamedTuple):
    name: str
    against: str
    ours: Callable[[], object]
    theirs: Callable[[], object]


def races() -> list[Race]:
    # primecount reads this when it is loaded.
    os.environ["OMP_NUM_THREADS"] = "1"
    gmpy2, primecountpy, primesieve, primesieve_numpy = map(
        importlib.import_module, ["gmpy2", "primecountpy", "primesieve", "primesieve.numpy"]
    )
    primesieve.set_num_threads(1)

    def listing(power: int) -> Race:
        return Race(
            f"`primes(1e{power})`",
            "`primesieve.numpy.primes`",
            lambda: len(oddprimes.primes(10**power, threads=1)),
            lambda: len(primesieve_numpy.primes(10**power)),
        )

    def our_sum() -> int:
        total = 0
        for prime in oddprimes.iter_primes():
            if prime > 10**8:
                break
            total += prime
        return total

    def their_sum() -> int:
        total, next_prime = 0, primesieve.Iterator().next_prime
        while (prime := next_prime()) <= 10**8:
            total += prime
        return total

    def testing(name: str, numbers: list[int]) -> list[Race]:
        def theirs() -> int:
            return sum(map(gmpy2.is_prime, numbers))

        def singly() -> int:
            return sum(map(oddprimes.is_prime, numbers))

        def together() -> int:
            return int(np.count_nonzero(oddprimes.is_prime(array, threads=1)))

        array = np.array(numbers, dtype=np.uint64)
        return [
            Race(f"`is_prime` on {name}, {way}", "`gmpy2.is_prime`", ours, theirs)
            for way, ours in [("singly", singly), ("as an array", together)]
        ]

    def asking(function: str, power: int) -> Race:
        ours, theirs, n = getattr(oddprimes, function), getattr(primecountpy, function), 10**power
        return Race(
            f"`{function}(1e{power})`",
            f"`primecountpy.{function}`",
            lambda: ours(n, threads=1),
            lambda: theirs(n),
        )

    source = random.Random(2020)
    odd = [source.getrandbits(64) | 1 for _ in range(100_000)]
    return [
        *map(listing, [1, 3, 6, 9]),
        Race("a loop over the primes to 1e8", "`primesieve.Iterator`", our_sum, their_sum),
        *testing("0 to 99,999", list(range(100_000))),
        *testing("100,000 odd numbers of 64 bits", odd),
        *testing("10,000 primes of 64 bits", [oddprimes.prev_prime(n) for n in odd[:10_000]]),
        *(asking("prime_pi", power) for power in [3, 6, 7, 8, 10, 15]),
        *(asking("nth_prime", power) for power in [3, 6, 9]),
    ]


def seconds_for(call: Callable[[], object]) -> float:
    call()
    times: list[float] = []
    end = time.perf_counter() + REPEAT_FOR
    while (started := time.perf_counter()) < end or not times:
        call()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def figure(value: float) -> str:
    """Three significant digits, or more before the point."""
    return f"{value:.{max(0, 2 - math.floor(math.log10(value)))}f}"


def with_unit(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{figure(seconds * scale)} {unit}"


def row_of(race: Race) -> str:
    if race.ours() != race.theirs():
        raise SystemExit(f"the answers differ for {race.name}")
    ours: list[float] = []
    theirs: list[float] = []
    sides = [(race.ours, ours), (race.theirs, theirs)]
    for _ in range(ROUNDS):
        for call, times in sides:
            times.append(seconds_for(call))
        sides.reverse()
    ratios = [their / our for our, their in zip(ours, theirs, strict=True)]
    median = statistics.median(ratios)
    ratio = f"{figure(median)} ({figure(min(ratios))}–{figure(max(ratios))})"
    medians = [with_unit(statistics.median(times)) for times in (ours, theirs)]
    cells = [race.name, race.against, *medians, f"**{ratio}**" if median < 1 else ratio]
    return f"| {' | '.join(cells)} |"


def machine() -> str:
    cpu, info = platform.machine(), Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    if found := re.search(r"cpu family\s*: (.*)\nmodel\s*: (.*)\nmodel name\s*: (.*)", text):
        cpu = f"{found[3]} (family {found[1]}, model {found[2]})"
    return f"{cpu}, {platform.system()}, Python {platform.python_version()}, NumPy {np.__version__}"


def main() -> None:
    every_race = races()
    names = ["gmpy2", "primecountpy", "primesieve"]
    peers = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in names)
    library = importlib.import_module("primesieve").primesieve_version().decode()
    print(
        PAGE.format(machine=machine(), peers=f"{peers} on libprimesieve {library}", rounds=ROUNDS)
    )
    for race in every_race:
        print(row_of(race), flush=True)


if __name__ == "__main__":
    main()
