"""Writes files whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from slabmodel.basics.errors import OutputError

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike, *suffixes: str) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` once it has been written without error."""
    target = Path(path)
    if suffixes and target.suffix.lower() not in suffixes:
        raise OutputError(f"{target}: this kind of file cannot be made. End the name in {' or '.join(suffixes)}.")
    scratch = target.parent / f".{uuid.uuid4().hex}{target.suffix.lower()}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise OutputError(f"{target}: cannot be written ({error.strerror}). Choose another place.") from None
    finally:
        with suppress(OSError):
            scratch.unlink()
