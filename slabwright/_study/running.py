"""Runs a study's cases, and gathers them into one table."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any

from slabmodel.basics.errors import RequestError
from slabmodel.basics.tables import Tabular
from slabmodel.files.output import PathLike
from slabwright._progress import progress as with_bar
from slabwright._study.fingerprint import fingerprint
from slabwright._study.outcome import ERROR, Case, Outcome, label
from slabwright._study.store import Store
from slabwright._study.workers import on_cluster, on_processes

if TYPE_CHECKING:
    import pandas as pd
    from distributed import Client


MOST_CASES = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Study(Tabular):
    """A study's table: each case's parameters, then its results, then its `error`, in the order of the cases.

    `reused` counts the cases that were read back.
    """

    _cases: list[Case]
    _outcomes: list[Outcome]
    reused: int

    @property
    def computed(self) -> int:
        """How many cases were run."""
        return len(self._cases) - self.reused

    @property
    def failed(self) -> tuple[tuple[dict[str, Any], str], ...]:
        """Each case that failed, with the reason."""
        pairs = zip(self._cases, self._outcomes, strict=True)
        return tuple((dict(case), outcome.error) for case, outcome in pairs if outcome.error)

    def __repr__(self) -> str:
        return f"<Study of {len(self._cases)} cases: {self.reused} reused, {len(self.failed)} failed>"

    def _columns(self) -> dict[str, Any]:
        rows = [
            {**{name: label(value) for name, value in case.items()}, **row, ERROR: outcome.error}
            for case, outcome in zip(self._cases, self._outcomes, strict=True)
            for row in outcome.rows or [{}]
        ]
        names = dict.fromkeys(name for each in (*self._cases, *rows) for name in each if name != ERROR)
        return {name: [row.get(name) for row in rows] for name in (*names, ERROR)}


def study(
    function: Callable[..., object],
    cases: "Mapping[str, Iterable[object]] | Iterable[Mapping[str, object]] | pd.DataFrame",
    *,
    folder: PathLike | None = None,
    workers: int | None = None,
    cluster: "str | Client | None" = None,
    progress: bool = True,
) -> Study:
    """Call `function(**case)` for every case, in parallel, and gather what it returns into one table.

    `cases` is a list of dicts, or a dict of lists whose every combination is a case. The function returns a
    number, a dict, a list of dicts or a table. With a `folder`, each case is saved as it finishes and is not
    run again until it or the function changes. `workers` is a number of local processes, by default one for
    each core; `cluster` is a Dask scheduler's address, or a Dask client. A failed case does not stop the rest.
    """
    if not callable(function):
        raise RequestError(f"study takes a function of each case's parameters, not {function!r:.60}.")
    if workers is not None and (cluster is not None or not isinstance(workers, Integral) or workers < 1):
        raise RequestError(f"workers is a whole number from 1, and does not go with cluster. It is {workers!r}.")
    listed, store = expand(cases), Store(folder)
    method = fingerprint(function) if folder is not None else ""
    keys = [fingerprint([method, case]) if method else "" for case in listed]
    outcomes = {index: saved for index, key in enumerate(keys) if (saved := store.load(key))}
    waiting = {index: case for index, case in enumerate(listed) if index not in outcomes}
    reused = len(outcomes)
    if waiting:
        runs = on_processes(function, waiting, workers) if cluster is None else on_cluster(function, waiting, cluster)
        try:
            for index, outcome in with_bar(runs, len(waiting), "Cases") if progress else runs:
                store.save(keys[index], outcome)
                outcomes[index] = outcome
        finally:
            runs.close()
    return Study(listed, [outcomes[index] for index in range(len(listed))], reused)


def expand(cases: Any) -> list[Case]:
    """Return the cases one by one."""
    if hasattr(cases, "columns") and hasattr(cases, "to_dict"):
        cases = cases.to_dict("records")
    if isinstance(cases, Mapping):
        for name, values in cases.items():
            if isinstance(values, str | Mapping) or not isinstance(values, Iterable) or hasattr(values, "model_dump"):
                raise RequestError(f"cases: {name!r} needs a list of values, not {values!r:.60}. Put it in brackets.")
        lists = [list(values) for values in cases.values()]
        if (count := math.prod(map(len, lists))) > MOST_CASES:
            raise RequestError(f"cases: these lists make {count:,} cases, and the limit is {MOST_CASES:,}. Vary less.")
        cases = [dict(zip(cases, values, strict=True)) for values in itertools.product(*lists) if values]
    listed = list(cases) if isinstance(cases, Iterable) else [cases]
    if not listed:
        raise RequestError("cases: there are none. Give each parameter at least one value.")
    for index, case in enumerate(listed):
        if not isinstance(case, Mapping) or not all(isinstance(name, str) for name in case):
            raise RequestError(f"cases[{index}]: expected a dict of named parameters, not {case!r:.60}.")
        if ERROR in case:
            raise RequestError(f"cases[{index}]: {ERROR!r} names the table's last column. Rename the parameter.")
    return [dict(case) for case in listed]
