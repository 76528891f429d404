"""Dense fronts: adding stiffnesses into them, and eliminating their own unknowns.

A front has the unknowns that one region is the least to enclose, and then those on its border. Fronts of like size
are padded to one shape, so that NumPy works on a whole batch in each call.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from slabmodel.basics.shapes import Array

PADDING = -1
"""In place of an unknown. Its stiffness is nil."""

_BATCH = 500_000  # entries of the fronts in a batch
_IN_CACHE = 100_000  # entries
_MANY = 12  # fronts
_DIRECT = 24  # unknowns: a larger block is halved, since products are much quicker than LAPACK's inverse


class Stiffnesses(NamedTuple):
    """Elements, or regions condensed onto their borders."""

    unknowns: Array  # (element, place)
    blocks: Array  # (element, place, place)

    def subset(self, chosen: Array) -> "Stiffnesses":
        """Return some of them, given in order."""
        return self if len(chosen) == len(self.unknowns) else Stiffnesses(self.unknowns[chosen], self.blocks[chosen])


class Fronts(NamedTuple):
    """A batch, whose matrices have the own unknowns first."""

    own: Array  # (front, place)
    border: Array  # (front, place)
    matrices: Array  # (front, place, place)


class Eliminated(NamedTuple):
    """A batch's part of the factor L: the inverse of its block on the diagonal, and the transpose of that below."""

    own: Array  # (front, own)
    border: Array  # (front, border)
    inverse: Array  # (front, own, own)
    coupling: Array  # (front, own, border)


def front_of(unknowns: Array, region: Array) -> Array:
    """Return the first region to need each element (element, place). `region` ends with one for the padding."""
    return region[unknowns].min(axis=1, initial=region[PADDING])


def assembled(parts: Sequence[Stiffnesses], region: Array) -> Iterator[Fronts]:
    """Yield the fronts that some stiffnesses go to. `region` gives each unknown's, and never falls."""
    count = len(region)
    keys = [(front_of(part.unknowns, region)[:, None] * count + part.unknowns)[part.unknowns >= 0] for part in parts]
    distinct, entry_of = np.unique(np.concatenate(keys), return_inverse=True)
    fronts, starts, front = np.unique(distinct // count, return_index=True, return_inverse=True)
    unknown = distinct % count
    is_own = region[unknown] == fronts[front]
    owns, borders = np.bincount(front[is_own]), np.bincount(front[~is_own], minlength=len(fronts))

    batches = _batches(owns, borders)
    padded, width, offset, taken = np.empty_like(owns), np.empty_like(owns), np.empty_like(owns), 0
    for batch in batches:
        padded[batch], width[batch] = owns[batch].max(), owns[batch].max() + borders[batch].max()
        offset[batch] = taken + np.arange(len(batch)) * width[batch] ** 2
        taken += len(batch) * width[batch[0]] ** 2
    place = np.arange(len(unknown)) - starts[front] + ~is_own * (padded - owns)[front]
    row_start = offset[front] + place * width[front]

    entries = np.zeros(taken)
    for part, own in zip(parts, np.split(entry_of, np.cumsum([len(each) for each in keys])[:-1]), strict=True):
        rows, columns = np.zeros((2, *part.unknowns.shape), dtype=np.intp)
        rows[part.unknowns >= 0], columns[part.unknowns >= 0] = row_start[own], place[own]
        _add(entries, rows, columns, part.blocks)
    for batch in batches:
        size, first = width[batch[0]], offset[batch[0]]
        yield Fronts(
            _listed(unknown, starts[batch], owns[batch]),
            _listed(unknown, starts[batch] + owns[batch], borders[batch]),
            entries[first : first + len(batch) * size**2].reshape(-1, size, size),
        )


def _add(entries: Array, rows: Array, columns: Array, blocks: Array) -> None:
    """Add each block's entries at the start of their row plus their column, a cacheful at a time."""
    count = _IN_CACHE // blocks[0].size + 1
    for own in (slice(start, start + count) for start in range(0, len(blocks), count)):
        np.add.at(entries, (rows[own, :, None] + columns[own, None, :]).ravel(), blocks[own].ravel())


def _batches(owns: Array, borders: Array) -> list[Array]:
    """Group fronts by how many own unknowns they have, and then by their borders."""
    entries = (owns + borders) ** 2

    def split(fronts: Array, by: Array, groups: int) -> list[Array]:
        fronts = fronts[np.argsort(by[fronts], kind="stable")]
        before = np.cumsum(entries[fronts]) - entries[fronts]
        return np.split(fronts, np.flatnonzero(np.diff(before * groups // entries[fronts].sum())) + 1)

    groups = int(np.ceil(np.sqrt(entries.sum() / _BATCH)))
    return [batch for alike in split(np.arange(len(owns)), owns, groups) for batch in split(alike, borders, groups)]


def _listed(unknown: Array, starts: Array, counts: Array) -> Array:
    places = np.arange(counts.max())
    return np.where(places < counts[:, None], unknown.take(starts[:, None] + places, mode="clip"), PADDING)


def eliminate(fronts: Fronts) -> tuple[Eliminated, Stiffnesses]:
    """Return the fronts' part of the factor, and the stiffness that is left on their borders."""
    size, matrices = fronts.own.shape[1], fronts.matrices
    front, place = np.nonzero(fronts.own == PADDING)
    matrices[front, place, place] = 1
    inverse = _inverse_factor(matrices[:, :size, :size])
    coupling, left = _condensed(matrices, inverse)
    return Eliminated(fronts.own, fronts.border, inverse, coupling), Stiffnesses(fronts.border, left)


def _condensed(matrices: Array, inverse: Array) -> tuple[Array, Array]:
    """Return the coupling of the leading unknowns to the rest, and the rest's Schur complement."""
    size = inverse.shape[1]
    coupling = inverse @ matrices[:, :size, size:]
    left = np.ascontiguousarray(coupling.mT) @ coupling
    return coupling, np.subtract(matrices[:, size:, size:], left, out=left)


def _inverse_factor(matrices: Array) -> Array:
    """Return the inverse of each matrix's lower Cholesky factor."""
    size, half = matrices.shape[1], matrices.shape[1] // 2
    if size <= _DIRECT:
        return _inverse_of_lower(np.linalg.cholesky(matrices))
    inverse = np.zeros(matrices.shape)
    inverse[:, :half, :half] = first = _inverse_factor(matrices[:, :half, :half])
    coupling, left = _condensed(matrices, first)
    inverse[:, half:, half:] = second = _inverse_factor(left)
    inverse[:, half:, :half] = -second @ (coupling.mT @ first)
    return inverse


def _inverse_of_lower(lower: Array) -> Array:
    """Invert small triangular matrices. For many, a row of them all at a time is quicker than LAPACK on each."""
    if len(lower) < _MANY:
        return np.linalg.inv(lower)
    reciprocals = 1 / np.diagonal(lower, axis1=1, axis2=2)[..., None]
    inverse, scaled = reciprocals * np.eye(lower.shape[1]), -reciprocals * lower
    for row in range(1, lower.shape[1]):
        inverse[:, row : row + 1, :row] = scaled[:, row : row + 1, :row] @ inverse[:, :row, :row]
    return inverse
