"""Shares work among the cores. NumPy and SciPy let other threads run while they multiply."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

_Item = TypeVar("_Item")
_Found = TypeVar("_Found")

_MOST_THREADS = 4  # beyond this, memory cannot keep up


def thread_count() -> int:
    """Return how many threads to use. OMP_NUM_THREADS limits it."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(min(cores, int(limit) if limit.isdigit() else cores, _MOST_THREADS), 1)


def in_parallel(work: Callable[[_Item], _Found], items: Sequence[_Item]) -> Iterator[_Found]:
    """Yield the work on each item, in order, holding no more results at a time than there are threads and one."""
    threads = min(thread_count(), len(items))
    if threads <= 1:
        yield from map(work, items)
        return

    def alone(item: _Item) -> _Found:
        with serial_blas():
            return work(item)

    with ThreadPoolExecutor(threads) as pool:
        started: deque[Future[_Found]] = deque()
        for item in items:
            started.append(pool.submit(alone, item))
            if len(started) > threads:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()


_lock, _limit, _holders = threading.Lock(), ExitStack(), 0


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def serial_blas() -> Iterator[None]:
    """Keep BLAS to the calling thread, as its own threads slow small products and fight with ours.

    The setting is the whole process's. The last to leave puts back what the first found.
    """
    global _holders
    with _lock:
        if not _holders:
            _limit.enter_context(_blas().limit(limits=1))
        _holders += 1
    try:
        yield
    finally:
        with _lock:
            _holders -= 1
            if not _holders:
                _limit.close()
