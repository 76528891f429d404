"""The state under each panel's load, solved for once and kept for every envelope that follows."""

import math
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
_IN_MEMORY = 500e6  # bytes: the rest go to a temporary file
_BLOCK_BYTES = 150e6
_LEAST_BLOCK, _MOST_BLOCK = 8, 16  # panels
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
        self._file: IO[bytes] | None = None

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
        elif self._has_room(states.nbytes):
            if self._file is None:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the result)
                weakref.finalize(self, _discard, self._file)
            offset = self._file.seek(0, 2)
            self._file.write(states.data)
            self._file.flush()
            self._kept[key] = partial(self._read, self._file, self._lock, offset, states.shape, states.dtype)

    def _has_room(self, size: int) -> bool:
        """Take no more than half of what the disk had free, as it may really be memory."""
        taken = self._file.seek(0, 2) if self._file else 0
        return shutil.disk_usage(tempfile.gettempdir()).free - size > max(taken + size, _LEFT_FREE)

    @staticmethod
    def _read(file: IO[bytes], lock: threading.Lock, offset: int, shape: tuple[int, ...], dtype: np.dtype) -> Array:
        with lock:  # mapping moves the file's position
            return np.asarray(np.memmap(file, dtype, "r", offset, shape))


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):
        file.close()
