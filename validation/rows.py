"""One comparison with a published value, and the data files that hold such values."""

import csv
import math
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.resources import files
from statistics import fmean, stdev

from slabmodel.basics.tables import Rows

THEORY, MEASURED, KNOWN = "theory", "measured", "known difference"


@dataclass(frozen=True)
class Row:
    """A computed value beside the expected one. `tolerance` is in their unit.

    Only a row of `kind` "theory" passes or fails. A "measured" one counts in its `method` and `group`.
    A "known difference" has a published value that is misprinted or approximate, as its `note` says.
    """

    name: str
    expected: float
    computed: float
    tolerance: float = math.nan
    kind: str = THEORY
    method: str = ""
    group: str = ""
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


def measured(name: str, value: float, predicted: float, method: str, group: str, note: str = "") -> Row:
    """Return a row that sets a prediction beside a measurement. With no `group` it is left out of the scatter."""
    return Row(name, value, float(predicted), kind=MEASURED, method=method, group=group, note=note)


@dataclass(frozen=True)
class Scatter:
    """Measured over predicted, for one method. Above 1, a moment is under-predicted but a strength is safe."""

    group: str
    method: str
    count: int
    mean: float
    COV: float
    least: float
    greatest: float


def scatter(rows: Iterable[Row]) -> Rows[Scatter]:
    """Return the statistics of each group and method."""
    ratios: dict[tuple[str, str], list[float]] = {}
    for row in rows:
        if row.kind == MEASURED and row.group and row.computed and not math.isnan(row.computed):
            ratios.setdefault((row.group, row.method), []).append(row.expected / row.computed)
    groups = list(dict.fromkeys(group for group, _ in ratios))
    found = []
    for key, own in sorted(ratios.items(), key=lambda item: groups.index(item[0][0])):
        mean = fmean(own)
        variation = stdev(own) / abs(mean) if len(own) > 1 and mean else math.nan
        found.append(Scatter(*key, len(own), mean, variation, min(own), max(own)))
    return Rows(found)


def within(name: str, expected: float, computed: float, share: float) -> Row:
    """Return a row whose tolerance is a share of the expected value."""
    return Row(name, expected, float(computed), share * abs(expected))


def table(name: str) -> list[dict[str, str]]:
    """Return the rows of a published table, such as "jirsa1963/table9_beams"."""
    return list(csv.DictReader((files("validation") / "data" / f"{name}.csv").read_text("utf-8").splitlines()))
