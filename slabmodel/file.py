"""The model file."""

import os
import tomllib
from pathlib import Path

from slabmodel.errors import ModelError
from slabmodel.floor import Floor


def read(path: str | os.PathLike[str]) -> Floor:
    """Return the floor that a TOML model file describes."""
    try:
        return Floor(**tomllib.loads(Path(path).read_text(encoding="utf-8-sig")))
    except OSError as error:
        raise ModelError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    except UnicodeDecodeError:
        raise ModelError(f"{path}: is not UTF-8 text. Save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise ModelError(f"{path}: is not valid TOML: {error}. Text and units go in quotes.") from None
    except ModelError as error:
        raise ModelError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None
