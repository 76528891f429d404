"""One comparison with a published value, and the data files that hold such values."""

import csv
from dataclasses import dataclass
from importlib.resources import files


@dataclass(frozen=True)
class Row:
    """A computed value beside the expected one. `tolerance` is in their unit."""

    name: str
    expected: float
    computed: float
    tolerance: float

    @property
    def agrees(self) -> bool:
        """Whether the two are within the tolerance."""
        return bool(abs(self.computed - self.expected) <= self.tolerance)


def within(name: str, expected: float, computed: float, share: float) -> Row:
    """Return a row whose tolerance is a share of the expected value."""
    return Row(name, expected, float(computed), share * abs(expected))


def table(name: str) -> list[dict[str, str]]:
    """Return the rows of a published table, such as "jirsa1963/table9_beams"."""
    return list(csv.DictReader((files("validation") / "data" / f"{name}.csv").read_text("utf-8").splitlines()))
