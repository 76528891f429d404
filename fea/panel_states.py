"""The state under each panel's load, solved for once and kept for every envelope that follows."""

import math
import mmap
import os
import shutil
import tempfile
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import IO

import numpy as np

from fea.solving.system import System
from slabmodel.basics.shapes import Array
from slabmodel.loading.effects import Mixture

_DOUBLE_BYTES = 200e6  # a floor whose panels' states take more keeps them in single precision
_IN_MEMORY = 300e6  # bytes: the rest go to a temporary file
_BLOCK_BYTES = 150e6
_LEAST_BLOCK, _MOST_BLOCK = 8, 24  # panels
_LEFT_FREE = 2e9  # bytes of the disk


class PanelStates:
    """Blocks of panels, and their states. One that there is no room for anywhere is solved again when it is wanted."""

    def __init__(self, system: System) -> None:
        self._system, count, each = system, len(system.pieces.panels), 8 * system.slots.size
        most = int(np.clip(_BLOCK_BYTES / each, _LEAST_BLOCK, _MOST_BLOCK))
        pairs = math.ceil(count / (2 * most))  # so that two threads finish together
        self.blocks = np.array_split(np.arange(count), 2 * pairs if count > most else 1)
        self.precision = np.float64 if count * each <= _DOUBLE_BYTES else np.float32
        self._kept: dict[tuple[Mixture, int], Callable[[], Array]] = {}
        self._in_memory, self._lock = 0, threading.Lock()
        self._files: dict[int, IO[bytes]] = {}  # by process, as a fork must not write to its parent's

    def has(self, mixture: Mixture) -> bool:
        """Return whether every panel is already solved."""
        return all((mixture, block) in self._kept for block in range(len(self.blocks)))

    def states(self, mixture: Mixture, block: int, keep: bool = True) -> Array:
        """Return a block's states (slot, panel), which must not be changed."""
        if kept := self._kept.get((mixture, block)):
            return kept()
        states = self._system.solve(mixture.on_each(self._system.pieces, self.blocks[block]), self.precision)
        if keep:
            with self._lock, suppress(OSError):
                self._keep((mixture, block), states)
        return states

    def _keep(self, key: tuple[Mixture, int], states: Array) -> None:
        if self._in_memory + states.nbytes <= _IN_MEMORY:
            self._kept[key], self._in_memory = states.view, self._in_memory + states.nbytes
            return
        file = self._files.get(os.getpid())
        if _has_room(states.nbytes, taken=file.seek(0, os.SEEK_END) if file else 0):
            if file is None:
                file = self._files[os.getpid()] = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the result)
                weakref.finalize(self, _discard, file)
            offset = file.tell()
            file.write(states.data)
            file.flush()
            self._kept[key] = partial(_read, file, offset, states.shape, states.dtype)


def _has_room(size: int, taken: int) -> bool:
    """Take no more than half of what the disk had free, as it may really be memory."""
    return shutil.disk_usage(tempfile.gettempdir()).free - size > max(taken + size, _LEFT_FREE)


def _read(file: IO[bytes], offset: int, shape: tuple[int, ...], dtype: np.dtype) -> Array:
    """Map a block. Unlike reading, that leaves alone the file's position, which threads and forks share."""
    skipped = offset % mmap.ALLOCATIONGRANULARITY
    length = skipped + math.prod(shape) * dtype.itemsize
    mapped = mmap.mmap(file.fileno(), length, access=mmap.ACCESS_READ, offset=offset - skipped)
    return np.frombuffer(mapped, dtype, offset=skipped).reshape(shape)


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):
        file.close()
