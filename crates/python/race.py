"""Races the package against its peers on one thread, for `cargo xtask peers --python`.

It runs the races whose name contains its argument, and prints the rounds of each as a line of JSON.
"""

import importlib
import importlib.metadata
import json
import os
import random
import statistics
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import oddprimes

ROUNDS = 8

# A shorter call is repeated for this many seconds.
REPEAT_FOR = 0.03


class Race(NamedTuple):
    name: str
    # The name under which pip knows the peer.
    peer: str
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
            "primesieve",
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
            Race(f"`is_prime` on {name}, {way}", "gmpy2", ours, theirs)
            for way, ours in [("singly", singly), ("as an array", together)]
        ]

    def asking(function: str, power: int) -> Race:
        ours, theirs, n = getattr(oddprimes, function), getattr(primecountpy, function), 10**power
        return Race(
            f"`{function}(1e{power})`",
            "primecountpy",
            lambda: ours(n, threads=1),
            lambda: theirs(n),
        )

    source = random.Random(2020)
    odd = [source.getrandbits(64) | 1 for _ in range(100_000)]
    return [
        *map(listing, [1, 3, 6, 9]),
        Race("a loop over the primes to 1e8", "primesieve", our_sum, their_sum),
        *testing("0 to 99,999", list(range(100_000))),
        *testing("1e5 odd numbers of 64 bits", odd),
        *testing("1e4 primes of 64 bits", [oddprimes.prev_prime(n) for n in odd[:10_000]]),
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


def side(role: str, name: str, version: str, seconds: list[float]) -> dict[str, object]:
    rounded = [round(each, 9) for each in seconds]
    return {"role": role, "name": name, "version": version, "threads": 1, "seconds": rounded}


def run(race: Race) -> dict[str, object]:
    if race.ours() != race.theirs():
        raise SystemExit(f"the answers differ for {race.name}")
    ours: list[float] = []
    theirs: list[float] = []
    turns = [(race.ours, ours), (race.theirs, theirs)]
    for _ in range(ROUNDS):
        for call, times in turns:
            times.append(seconds_for(call))
        turns.reverse()
    name = "Python's primesieve" if race.peer == "primesieve" else race.peer
    rival = side("peer", name, importlib.metadata.version(race.peer), theirs)
    return {"work": race.name, "sides": [rival, side("ours", "oddprimes", "", ours)]}


def main(only: str = "") -> None:
    for race in races():
        if only in race.name:
            print(json.dumps(run(race)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
