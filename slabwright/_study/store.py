"""Finished cases on disk, one small file each, so that an interruption at any moment loses none of them."""

import json
from pathlib import Path

from slabmodel.basics.errors import OutputError
from slabmodel.files.output import PathLike, replacing
from slabwright._study.outcome import Outcome


class Store:
    """Keeps outcomes by their fingerprints. With no folder it keeps nothing."""

    def __init__(self, folder: PathLike | None) -> None:
        self._folder = None if folder is None else Path(folder)
        try:
            if self._folder:
                self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(f"{folder}: cannot be made a folder ({error.strerror}). Choose another.") from None

    def load(self, key: str) -> Outcome | None:
        """Return a case that finished. One that failed, or whose file is damaged, is to be run again."""
        try:
            saved = Outcome(**json.loads((self._folder / f"{key}.json").read_bytes())) if self._folder else None
        except (OSError, ValueError, TypeError):
            return None
        return None if saved is None or saved.error else saved

    def save(self, key: str, outcome: Outcome) -> None:
        """Keep a case."""
        if self._folder:
            with replacing(self._folder / f"{key}.json") as scratch:
                scratch.write_text(json.dumps(outcome._asdict()), "ascii")
