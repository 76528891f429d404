"""Keeps the process's handling of signals, which starting and stopping gmsh resets."""

import ctypes
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager

_ROOM = 512  # bytes: more than any system's struct sigaction


@contextmanager
def signals_kept() -> Iterator[None]:
    """Put every handler back afterwards. Python's own calls cannot, outside its main thread."""
    if os.name != "posix":
        yield
        return
    sigaction = ctypes.CDLL(None).sigaction
    saved = {int(number): ctypes.create_string_buffer(_ROOM) for number in signal.Signals}
    saved = {number: action for number, action in saved.items() if sigaction(number, None, action) == 0}
    try:
        yield
    finally:
        for number, action in saved.items():
            sigaction(number, action, None)
