"""One case of a study, run and turned into plain rows."""

from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from slabmodel.basics.errors import RequestError, SlabError
from slabmodel.basics.tables import Tabular

ERROR = "error"
Case = dict[str, Any]


class Outcome(NamedTuple):
    """A case's rows, or why it has none."""

    rows: list[dict[str, Any]]
    error: str = ""


def failure(error: BaseException) -> Outcome:
    """Return the record of a case that raised an error."""
    return Outcome([], str(error) if isinstance(error, SlabError) else f"{type(error).__name__}: {error}")


def run_case(function: Callable[..., Any], case: Case) -> Outcome:
    """Run a case, in whichever process this is."""
    try:
        return Outcome([_row(row, case) for row in _rows(function(**case))])
    except (Exception, SystemExit) as error:
        return failure(error)


def label(value: Any) -> Any:
    """Return a parameter as the table shows it: a floor or a member by its name, and anything else as it is."""
    if hasattr(value, "model_dump"):
        return getattr(value, "name", None) or str(value.model_dump(exclude_defaults=True))
    return value


def _rows(returned: Any) -> list[Any]:
    table = returned.to_dataframe() if isinstance(returned, Tabular) else returned
    if hasattr(table, "columns") and hasattr(table, "to_dict"):
        return list((table.reset_index() if any(table.index.names) else table).to_dict("records"))
    if table is None:
        raise RequestError("The function returned nothing. Return a number, a dict, a list of dicts or a table.")
    return table if isinstance(table, list) else [table]


def _row(row: Any, case: Case) -> dict[str, Any]:
    cells = {
        str(name): _cell(name, value) for name, value in (row if isinstance(row, Mapping) else {"value": row}).items()
    }
    for name in cells:
        if name == ERROR or (name in case and cells[name] != case[name]):
            raise RequestError(f"The result {name!r} has the name of another column of the table. Rename it.")
    return cells


def _cell(name: Any, value: Any) -> Any:
    """Return a value in a form that is the same once saved and read back."""
    if isinstance(value, np.generic | np.ndarray) and np.ndim(value) == 0:
        value = value.item()
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    raise RequestError(f"The result {name!r} is a {type(value).__name__}. Return numbers and text, one to a cell.")
