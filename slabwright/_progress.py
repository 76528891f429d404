"""A progress bar."""

from collections.abc import Iterable
from typing import TypeVar

from rich.console import Console
from rich.progress import track

Item = TypeVar("Item")


def progress(items: Iterable[Item], total: int, text: str) -> Iterable[Item]:
    """Show a bar while the items are gone through, where there is a terminal or a notebook to see it."""
    console = Console(stderr=True, force_jupyter=False, force_terminal=Console().is_jupyter or None)
    return track(items, text, total, console=console, transient=True, disable=not console.is_terminal)
