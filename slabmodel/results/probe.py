"""A probe reads some quantities off a state. The same probe serves a response and an envelope."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from scipy import sparse

from slabmodel.basics.shapes import Array

Values = TypeVar("Values")


@dataclass(frozen=True)
class Probe(Generic[Values]):
    """Named quantities, each a matrix (place, slot), and how to wrap their values for the user."""

    rows: Mapping[str, sparse.csr_array]
    wrap: Callable[[dict[str, Array]], Values]

    @cached_property
    def matrix(self) -> sparse.csr_array:
        """All the quantities, one above another."""
        return sparse.vstack(list(self.rows.values()), format="csr")

    def split(self, values: Array) -> dict[str, Array]:
        """Return the values of all rows, by name."""
        ends = np.cumsum([rows.shape[0] for rows in self.rows.values()])
        return dict(zip(self.rows, np.split(values, ends[:-1]), strict=True))

    def read(self, state: Array) -> Values:
        """Return the quantities in one state."""
        return self.wrap(self.split(self.matrix @ state))
