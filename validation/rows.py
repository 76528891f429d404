"""One comparison with a published value, and the data files that hold such values."""

import csv
import math
from dataclasses import dataclass
from importlib.resources import files

THEORY, MEASURED, KNOWN = "theory", "measured", "known difference"


@dataclass(frozen=True)
class Row:
    """A computed value beside the expected one. `tolerance` is in their unit.

    Only a row of `kind` "theory" passes or fails. A "measured" one counts towards its `method`'s scatter, and a
    "known difference" has a published value that is misprinted or approximate, as its `note` says.
    """

    name: str
    expected: float
    computed: float
    tolerance: float = math.nan
    kind: str = THEORY
    method: str = ""
    note: str = ""

    @property
    def agrees(self) -> bool:
        """Whether the two are within the tolerance."""
        return bool(abs(self.computed - self.expected) <= self.tolerance)

    @property
    def status(self) -> str:
        """One of "pass", "fail", "measured" and "known difference"."""
        return self.kind if self.kind != THEORY else "pass" if self.agrees else "fail"


def known(name: str, printed: float, computed: float, why: str) -> Row:
    """Return a row whose printed value is known to differ."""
    return Row(name, printed, float(computed), kind=KNOWN, note=why)


def measured(name: str, value: float, predicted: float, method: str, note: str = "") -> Row:
    """Return a row that sets a prediction beside a measurement."""
    return Row(name, value, float(predicted), kind=MEASURED, method=method, note=note)


def within(name: str, expected: float, computed: float, share: float) -> Row:
    """Return a row whose tolerance is a share of the expected value."""
    return Row(name, expected, float(computed), share * abs(expected))


def table(name: str) -> list[dict[str, str]]:
    """Return the rows of a published table, such as "jirsa1963/table9_beams"."""
    return list(csv.DictReader((files("validation") / "data" / f"{name}.csv").read_text("utf-8").splitlines()))
