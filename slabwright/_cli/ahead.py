"""Makes a document's files on other threads, ahead of the report that needs them.

Most of the work is in NumPy and zlib, which let other threads run. A second process would take longer to start.
"""

import gc
import sys
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from slabwright._documents.blocks import Document, Drawn

_THREADS = 3
_SWITCH = 2e-4  # seconds. By default a thread waits 5 ms for its turn after each call to NumPy


class Ahead:
    """The files that are no pictures start at once, as they need no matplotlib."""

    def __init__(self, document: Document, out: Path, pool: ThreadPoolExecutor) -> None:
        self._document, self._out, self._pool = document, out, pool
        self._started: dict[str, Future[object]] = {}
        self._start(pictures=False)

    def _start(self, pictures: bool) -> None:
        for block in self._document.blocks:
            if isinstance(block, Drawn) and block.file.endswith(".png") == pictures:
                self._started[block.file] = self._pool.submit(block.draw, self._out / block.file)

    def document(self) -> Document:
        """Start the pictures too. Return the document, with blocks that wait for their files instead of making them."""
        if any(isinstance(block, Drawn) and block.file.endswith(".png") for block in self._document.blocks):
            import matplotlib.figure  # noqa: F401  Its modules import each other, which two threads cannot do at once.
        self._start(pictures=True)
        blocks = [self._waiting(each) if isinstance(each, Drawn) else each for each in self._document.blocks]
        return replace(self._document, blocks=blocks)

    def _waiting(self, block: Drawn) -> Drawn:
        return replace(block, draw=lambda _path: self._started[block.file].result())


@contextmanager
def making_files(document: Document, out: Path) -> Iterator[Ahead]:
    """Start on a document's files. On leaving, those not yet begun are dropped, and the rest are finished."""
    interval, pool = sys.getswitchinterval(), ThreadPoolExecutor(_THREADS)
    sys.setswitchinterval(_SWITCH)
    if freezes := not gc.get_freeze_count():
        gc.freeze()  # or each full collection would search the analysis, and every module, for garbage
    try:
        yield Ahead(document, out, pool)
    finally:
        pool.shutdown(cancel_futures=True)
        sys.setswitchinterval(interval)
        if freezes:
            gc.unfreeze()
