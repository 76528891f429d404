"""Phrases that messages share."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from numbers import Integral
from typing import TypeVar

from slabmodel.basics.errors import RequestError

Item = TypeVar("Item")


def place(point: Iterable[float]) -> str:
    """Return a point as "(x, y)", to the millimetre."""
    return "(" + ", ".join(f"{round(float(value), 3) + 0.0:.10g}" for value in point) + ")"


def suggestion(word: object, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known word, or else lists them."""
    names = list(known)
    folded = {name.casefold(): name for name in names}
    close = get_close_matches(str(word).casefold(), folded, n=1)
    if close:
        return f"Did you mean {folded[close[0]]!r}?"
    if not names:
        return "There are none."
    return "Choose from " + ", ".join(map(repr, names[:20])) + (", ..." if len(names) > 20 else ".")


def choose(what: str, word: object, known: Iterable[str]) -> str:
    """Return `word` if it is one of `known`, and refuse it otherwise."""
    names = list(known)
    if isinstance(word, str) and word in names:
        return word
    raise RequestError(f"There is no {what} {word!r}. {suggestion(word, names)}")


def pick(what: str, key: object, named: Mapping[str, Item]) -> Item:
    """Return an item by its name or by its index."""
    if isinstance(key, Integral) and not isinstance(key, bool) and -len(named) <= int(key) < len(named):
        return list(named.values())[int(key)]
    return named[choose(what, key, named)]


Factors = Mapping[str, float]


def formula(factors: Factors) -> str:
    """Return factors as "1.2 G + 1.5 Q"."""
    terms = (case if factor == 1 else f"{factor:g} {case}" for case, factor in factors.items())
    return " + ".join(terms).replace("+ -", "- ")
