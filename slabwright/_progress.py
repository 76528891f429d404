"""A progress bar."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from rich.console import Console
from rich.progress import track

Item = TypeVar("Item")


def progress(items: Iterable[Item], total: int, text: str) -> Iterable[Item]:
    """Show a bar while the items are gone through, where there is a terminal or a notebook to see it."""
    console = Console(stderr=True)
    if console.is_jupyter:
        return _counted(items, total, text)
    return track(items, text, total, console=console, transient=True, disable=not console.is_terminal)


def _counted(items: Iterable[Item], total: int, text: str) -> Iterator[Item]:
    """Count on one line, since a notebook's bar would need widgets."""
    for done, item in enumerate(items, start=1):
        print(f"\r{text}: {done} of {total}", end="\n" if done == total else "", flush=True)
        yield item
