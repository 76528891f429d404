"""Damage to a file, and a guard on what reading it may cost."""

import faulthandler
import re
import tracemalloc
from contextlib import contextmanager

WORDS = [b"-1", b"0", b"2000000000", b"9" * 30, b"1e308", b"nan", b"", b"x"]


@contextmanager
def capped(seconds=300, memory=200e6):
    """End the run if it hangs, and fail if it takes too much memory."""
    faulthandler.dump_traceback_later(seconds, exit=True, file=2)
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < memory
    finally:
        tracemalloc.stop()
        faulthandler.cancel_dump_traceback_later()


def damage(data, chance):
    start = chance.randrange(len(data))
    word = chance.choice(list(re.finditer(rb"\d+", data)))
    return chance.choice(
        [
            data[:start] + chance.randbytes(4) + data[start + 4 :],
            data[:start] + b"\xff\xff\xff\x7f" + data[start + 4 :],
            data[:start] + data[start + chance.randrange(1, 80) :],
            data[: start + chance.randrange(1, 80)] + data[start:],
            data[: word.start()] + chance.choice(WORDS) + data[word.end() :],
            data[: word.start()] + chance.choice(WORDS) + data[word.end() :],
        ]
    )
