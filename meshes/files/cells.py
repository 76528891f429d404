"""What every reader returns, and the limits and checks that the readers share."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array

MOST_BYTES = 200_000_000
MOST_ITEMS = 2_000_000
"""Of nodes, and of cells."""
MOST_MEMBERS = 20_000_000
"""Of all groups together."""
_MOST_VALUES = 10_000  # an array with more different values than this numbers the cells, and does not group them


@dataclass(frozen=True)
class Cells:
    """A mesh as its file has it. A cell with one corner is a point, with two a line, and with more a polygon."""

    points: Array  # (node, xyz)
    sizes: Array  # (cell,): how many corners each has
    corners: Array  # their nodes, cell after cell
    groups: dict[str, Array]  # the cells of each
    step: float = 0.0  # what the format is known to have rounded the coordinates to, in m
    as_written: Array | None = None  # the coordinates in the file, if the reader has since moved or turned them


def cut_short(sign: str) -> MeshError:
    """Return the refusal of a file that ends too soon. `read_mesh` puts the file's name before every refusal."""
    return MeshError(f"is cut short or damaged: {sign}. Copy or export it again.")


def damaged(sign: str) -> MeshError:
    """Return the refusal of a file that breaks the rules of its format."""
    return MeshError(f"is damaged: {sign}. Export it again.")


def not_a_slab(kind: str) -> MeshError:
    """Return the refusal of a kind of cell."""
    return MeshError(f"has {kind}, which are not read. Mesh the slab's plan with triangles or quadrilaterals.")


def check_count(count: int, what: str, most: int = MOST_ITEMS) -> None:
    """Refuse too many of something."""
    if count > most:
        raise MeshError(f"has more than the limit of {most:,} {what}. Export the slab alone, with a coarser mesh.")


def joined(arrays: list[Array]) -> Array:
    """Return some arrays of integers, or none, as one."""
    return np.concatenate([np.empty(0, dtype=np.int64), *(each.ravel() for each in arrays)], dtype=np.int64)


def in_space(points: Array) -> Array:
    """Return points (node, xy or xyz) as (node, xyz)."""
    return np.pad(points[:, :3], [(0, 0), (0, max(3 - points.shape[1], 0))])


def index_nodes(numbers: ArrayLike, points: Array, wanted: ArrayLike) -> Array:
    """Return where some node numbers come among the `numbers` of a file's `points`."""
    known, first, again = np.unique(numbers, return_index=True, return_inverse=True)
    if (moved := np.abs(points - points[first[again]]).max(axis=1) > 0).any():
        raise damaged(f"node {known[again[moved][0]]} is given twice, in different places")
    asked = np.asarray(wanted, dtype=np.int64)
    found = np.searchsorted(known, asked)
    if (missing := (found == len(known)) | (np.append(known, 0)[found] != asked)).any():
        raise cut_short(f"an element uses node {asked[missing][0]}, which is missing")
    return first[found]


class Groups:
    """Gathers the cells of groups, piece by piece and within the limit."""

    def __init__(self) -> None:
        self.pieces: dict[str, list[Array]] = {}
        self.members = 0

    def count(self, members: int) -> None:
        """Count some members against the limit."""
        self.members += members
        check_count(self.members, "members of groups", MOST_MEMBERS)

    def add(self, name: str, cells: Array) -> None:
        """Put some cells in a group."""
        self.count(len(cells) + 10)  # so that there is a limit on empty pieces too
        self.pieces.setdefault(name, []).append(cells)

    def whole(self) -> dict[str, Array]:
        """Return the cells of each group."""
        return {name: joined(pieces) for name, pieces in self.pieces.items()}


def by_value(values: Array) -> Iterator[tuple[int, Array]]:
    """Yield each different integer, with the places that hold it."""
    order = np.argsort(values, kind="stable")
    different, starts = np.unique(values[order], return_index=True)
    yield from zip(different.tolist(), np.split(order, starts[1:]), strict=False)


def groups_of_arrays(arrays: Mapping[str, Array], fields: Mapping[str, Array], sizes: Array) -> dict[str, Array]:
    """Return a group such as "material=7" for each value of some integer arrays (cell,).

    A mesh that was converted from gmsh keeps the names of its groups in `fields`, each as (number, dimension).
    """
    groups = Groups()
    for name, values in arrays.items():
        if name == "gmsh:physical":
            values = np.abs(values)  # a negative number is a reversed member
            for own, field in fields.items():
                if field.shape == (2,):
                    groups.add(own, np.flatnonzero((values == field[0]) & (np.minimum(sizes, 3) == field[1] + 1)))
        if len(np.unique(values)) <= _MOST_VALUES:
            for value, cells in by_value(values):
                groups.add(f"{name}={value}", cells)
    return groups.whole()
