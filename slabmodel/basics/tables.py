"""Results as tables."""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from slabmodel.basics.wording import formula

if TYPE_CHECKING:
    import pandas as pd

Row = TypeVar("Row")

_PLACES = {"x (m)", "y (m)", "s (m)", "width (m)", "support", "kind", "beam", "on column", "singular"}


class Tabular:
    """A result that can be set out as a table. A column's heading carries its unit."""

    def _columns(self) -> Mapping[str, Any]:
        raise NotImplementedError

    def to_dataframe(self) -> "pd.DataFrame":
        """Return the result as a pandas table."""
        import pandas as pd

        columns = self._columns()
        return pd.DataFrame({k: v if isinstance(v, list) else np.ravel(v) for k, v in columns.items()})

    def __str__(self) -> str:
        return str(self.to_dataframe().to_string(index=False, max_rows=60, float_format="{:.4g}".format, na_rep="-"))

    def _repr_html_(self) -> str:
        return str(self.to_dataframe().to_html(index=False, max_rows=40, float_format="{:.4g}".format, na_rep=""))


def frozen(values: ArrayLike) -> Any:
    """Return a number for a single value, and otherwise an array that cannot be changed."""
    array = np.array(values)
    array.flags.writeable = False
    return array.item() if array.ndim == 0 else array


def side_by_side(greatest: Tabular, least: Tabular) -> dict[str, Any]:
    """Return the columns of two like tables, with each quantity's two extremes together."""
    columns, others = {}, least.to_dataframe()
    for heading, values in greatest.to_dataframe().items():
        if heading in _PLACES:
            columns[heading] = values.to_numpy()
        else:
            columns[f"max {heading}"], columns[f"min {heading}"] = values.to_numpy(), others[heading].to_numpy()
    return columns


class Rows(tuple[Row, ...], Tabular):
    """A tuple of like records. Their fields' metadata give the units of the table's headings.

    One that has more to say is a frozen dataclass, whose first argument is its `records`.
    """

    def __new__(cls, records: Iterable[Row] = (), **_details: object) -> Self:
        return super().__new__(cls, records)

    def __str__(self) -> str:
        return Tabular.__str__(self) if self else "(none)"

    def _columns(self) -> dict[str, Any]:
        columns = {}
        for each in fields(self[0]) if self else ():  # type: ignore[arg-type]
            unit = each.metadata.get("unit")
            heading = each.name.replace("_", " ") + (f" ({unit})" if unit else "")
            if not each.name.startswith("_"):
                columns[heading] = [_as_cell(getattr(row, each.name)) for row in self]
        return columns


def _as_cell(value: object) -> object:
    if isinstance(value, Mapping):
        return formula(value)
    if isinstance(value, tuple):
        return "; ".join(map(str, value))
    return value
