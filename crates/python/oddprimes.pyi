from collections.abc import Iterable, Iterator
from typing import Any, SupportsIndex, TypeAlias, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

__all__ = [
    "__version__",
    "count",
    "factorize",
    "gaps",
    "is_prime",
    "iter_primes",
    "next_prime",
    "nth_prime",
    "prev_prime",
    "prime_pi",
    "primes",
    "search",
    "tuplets",
]

__version__: str

_Number: TypeAlias = SupportsIndex | float
_Forms: TypeAlias = Iterable[Iterable[_Number]]
# The dtype is uint64, unless another is asked for or stop is above 2**64.
_Numbers: TypeAlias = NDArray[Any]

@overload
def count(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: _Number,
    residue: None = None,
    prove: bool = False,
    threads: _Number | None = None,
) -> dict[int, int]: ...
@overload
def count(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: _Number,
    residue: _Number,
    prove: bool = False,
    threads: _Number | None = None,
) -> int: ...
@overload
def count(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: None = None,
    residue: None = None,
    k: _Number | None = None,
    pattern: Iterable[_Number] | None = None,
    forms: _Forms | None = None,
    prove: bool = False,
    threads: _Number | None = None,
) -> int: ...
def primes(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: _Number | None = None,
    residue: _Number | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
def iter_primes(
    start: _Number = 0,
    stop: _Number | None = None,
    *,
    mod: _Number | None = None,
    residue: _Number | None = None,
    reverse: bool = False,
    prove: bool = False,
) -> Iterator[int]: ...
def tuplets(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    k: _Number | None = None,
    pattern: Iterable[_Number] | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
def search(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    forms: _Forms,
    first: _Number | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
def gaps(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    min: _Number | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
def prime_pi(x: _Number, /, *, threads: _Number | None = None) -> int: ...
def nth_prime(
    n: _Number, /, *, after: _Number | None = None, threads: _Number | None = None
) -> int: ...
def next_prime(
    n: _Number, /, *, mod: _Number | None = None, residue: _Number | None = None
) -> int: ...
def prev_prime(
    n: _Number, /, *, mod: _Number | None = None, residue: _Number | None = None
) -> int: ...

# An array has __index__ too, so it must be matched first.
@overload
def is_prime(  # type: ignore[overload-overlap]
    n: NDArray[Any] | list[Any] | tuple[Any, ...] | range, /, *, threads: _Number | None = None
) -> NDArray[np.bool_]: ...
@overload
def is_prime(n: _Number, /, *, threads: _Number | None = None) -> bool: ...
def factorize(n: _Number, /) -> dict[int, int]: ...
