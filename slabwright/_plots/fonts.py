"""Finds fonts for names in any script. DejaVu Sans comes with matplotlib, and the rest are those installed."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

FAMILY = "DejaVu Sans"
PLAIN, BOLD = (
    str(Path(matplotlib.get_data_path()) / "fonts" / "ttf" / name) for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")
)
MISSING = "\u25a1"
"""The box that stands for a character that no font has."""


def _faces() -> Iterator[tuple[str, FT2Font]]:
    """Yield the installed fonts that have outlines, upright sans-serif ones first. matplotlib's list may be stale."""

    def rank(file: str) -> tuple[bool, bool, bool, str]:
        name = Path(file).stem.lower()
        styled = any(word in name for word in ("bold", "italic", "oblique", "light", "thin", "black", "mono"))
        return "lastresort" in name, styled, "sans" not in name, name

    for file in sorted(font_manager.findSystemFonts(), key=rank):
        try:
            face = FT2Font(file)
        except (OSError, RuntimeError):
            continue
        if face.scalable and "color" not in face.family_name.lower() and "Last" not in face.family_name:
            yield file, face


@cache
def _letters_of(file: str) -> frozenset[int]:
    return frozenset(FT2Font(file).get_charmap())


@cache
def _installed() -> list[tuple[str, str]]:
    return [(file, face.family_name) for file, face in _faces()]


@cache
def _family_with(letter: str) -> str | None:
    if ord(letter) in _letters_of(PLAIN):
        return FAMILY
    for file, family in _installed():
        if FT2Font(file).get_char_index(ord(letter)):
            manager = font_manager.fontManager
            try:
                if not any(entry.fname == file for entry in manager.ttflist):
                    manager.addfont(file)
                chosen = manager.findfont(font_manager.FontProperties(family=[family]), fallback_to_default=False)
            except (OSError, RuntimeError, ValueError):
                continue
            if ord(letter) in _letters_of(str(chosen)):
                return family
    return None


def is_plain(text: str) -> bool:
    """Return whether DejaVu Sans can set some text letter by letter, from left to right."""
    return all(ord(each) in _letters_of(PLAIN) for each in text) and not _runs_leftward(text)


def _runs_leftward(text: str) -> bool:
    return any(unicodedata.bidirectional(each) in ("R", "AL") for each in text)


def drawable(text: str) -> tuple[str, list[str]]:
    """Return text that can be drawn without complaint, and the families of fonts that it needs."""
    letters, families = [], {FAMILY: None}
    if _runs_leftward(text):  # keeps the name from turning our own words and numbers round with it
        text = re.sub(r"(?m)^|(?=[:,;.] | \+ )", "\N{LEFT-TO-RIGHT MARK}", text)
    for letter in unicodedata.normalize("NFC", text):
        if letter == "\n" or " " <= letter <= "~":
            letters.append(letter)
        elif letter.isspace() or unicodedata.category(letter) == "Cc":
            letters.append(" ")
        elif family := _family_with(letter):
            letters.append(letter)
            families[family] = None
        elif unicodedata.category(letter) not in ("Mn", "Me", "Cf"):  # accents and joiners take no room
            letters.append(MISSING)
    return "".join(letters), list(families)
