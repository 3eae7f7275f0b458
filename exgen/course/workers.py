"""Spreads independent draws over the cores. Each has its own stream, so the result is the same."""

import signal
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

MAX_WORKERS = 8


def in_parallel(job: Callable[[T], R], items: Iterable[T], *, workers: int, chunk: int) -> Iterator[R]:
    """Like `map`, in order."""
    if workers == 1:
        yield from map(job, items)
        return
    from concurrent.futures import ProcessPoolExecutor

    # Ctrl-C is the parent's to handle.
    pool = ProcessPoolExecutor(
        min(workers, MAX_WORKERS), initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield from pool.map(job, items, chunksize=chunk)
    finally:
        pool.shutdown(cancel_futures=True)
