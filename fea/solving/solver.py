"""Factorises the stiffness of some elements, with some of their unknowns held or tied together."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from fea.elements.batch import Elements
from fea.elements.unknowns import Unknowns
from fea.solving.cholesky.dissection import Dissection, dissect
from fea.solving.cholesky.elimination import Batch
from fea.solving.cholesky.factor import Cholesky
from fea.solving.cholesky.fronts import PADDING
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array, counted

_NOWHERE = np.iinfo(np.intp).max


class Ordering(NamedTuple):
    """A dissection of some triangles, and where in it each unknown lies."""

    dissection: Dissection
    triangle: Array  # (dof,): one of those that have it
    shared_by: Array  # (dof,): how many have it, or _NOWHERE

    @classmethod
    def of(cls, unknowns: Unknowns, triangles: Array) -> Self:
        """Dissect some of the mesh's triangles."""
        mesh, dofs = unknowns.mesh, unknowns.triangle_dofs[triangles]
        number = np.full(mesh.count + 1, -1)
        number[triangles] = np.arange(len(triangles))
        pairs = number[mesh.skfem.f2t]
        dissection = dissect(mesh.middles[triangles] - mesh.origin, pairs[:, (pairs >= 0).all(axis=0)])
        triangle, shared_by = np.zeros(unknowns.count, dtype=np.intp), np.bincount(dofs.ravel(), None, unknowns.count)
        triangle[dofs] = np.arange(len(triangles))[:, None]
        for_columns = np.flatnonzero(mesh.column[triangles] >= 0)
        triangle[unknowns.column[mesh.column[triangles[for_columns]]]] = for_columns[:, None]
        return cls(dissection, triangle, np.where(shared_by, shared_by, _NOWHERE))

    def among(self, dofs: Array) -> Self:
        """Return it for a vector of just some unknowns."""
        return self._replace(triangle=self.triangle[dofs], shared_by=self.shared_by[dofs])

    def homes(self, parts: Sequence[Elements]) -> Iterator[Array]:
        """Yield a triangle beside each element. An unknown that no triangle has lies with an element that has it."""
        triangle = self.triangle.copy()
        for part in parts:
            shared_by = self.shared_by[part.dofs]
            home = triangle[part.dofs[np.arange(len(part.dofs)), shared_by.argmin(axis=1)]]
            element, place = np.nonzero(shared_by == _NOWHERE)
            triangle[part.dofs[element, place]] = home[element]
            yield home


class Factorised:
    """Gives displacements for forces. The displacements are `free` (dof, true unknown) times the true unknowns."""

    def __init__(self, parts: Sequence[Elements], free: sparse.csr_array, ordering: Ordering) -> None:
        self.size: int = free.shape[1]
        batches = list(_batches(parts, ordering, free))
        try:
            self._factor = factor = Cholesky(batches, self.size, ordering.dissection)
        except np.linalg.LinAlgError:
            raise AnalysisError(
                "Rounding error swamps this analysis: the stiffness cannot be factorised. Look for springs or beams "
                "millions of times stiffer or softer than the slab, and for lines that almost coincide."
            ) from None
        except MemoryError:
            raise AnalysisError(
                f"There is not enough memory to factorise {self.size:,} equations. Use a larger mesh_size."
            ) from None
        self._spread = sparse.csr_array(
            (free.data, factor.row[free.indices], free.indptr), (free.shape[0], factor.size)
        )
        self._gather = self._spread.T.tocsr()

    def solve(self, forces: Array | sparse.csr_array) -> Array:
        """Return displacements (dof, load) for forces (dof, load)."""
        gathered = self._gather @ forces
        return self._spread @ self._factor.solve(gathered if isinstance(gathered, np.ndarray) else gathered.toarray())


def _batches(parts: Sequence[Elements], ordering: Ordering, free: sparse.csr_array) -> Iterator[Batch]:
    """Yield each part's elements whose dofs are each held or a true unknown, and then those tied to a footprint."""
    counts, first = np.diff(free.indptr), free.indptr[:-1]
    is_true = (counts == 1) & (np.append(free.data, 0)[first] == 1)
    is_tied, unknown = (counts > 0) & ~is_true, np.where(is_true, np.append(free.indices, PADDING)[first], PADDING)

    def of_part(part: Elements, home: Array) -> Iterator[Batch]:
        has_ties = is_tied[part.dofs].any(axis=1)
        plain, tied = np.flatnonzero(~has_ties), np.flatnonzero(has_ties)
        yield Batch(home[plain], unknown[part.dofs[plain]], lambda chosen: part.blocks(plain[chosen]))
        if len(tied):
            unknowns, ties = _ties(part.dofs[tied], free)
            yield Batch(home[tied], unknowns, lambda own: ties[own].mT @ part.blocks(tied[own]) @ ties[own])

    for part, home in zip(parts, ordering.homes(parts), strict=True):
        yield from of_part(part, home)


def _ties(dofs: Array, free: sparse.csr_array) -> tuple[Array, Array]:
    """Return elements' true unknowns (element, place), and their dofs for a unit of each (element, dof, place)."""
    entries = free[dofs.ravel()].tocoo()
    element, dof = np.divmod(entries.row.astype(np.int64), dofs.shape[1])
    pairs, pair = np.unique(element * free.shape[1] + entries.col, return_inverse=True)
    owner, place = counted(np.bincount(pairs // free.shape[1], minlength=len(dofs)))
    unknowns, ties = np.full((len(dofs), place.max() + 1), PADDING), np.zeros((*dofs.shape, place.max() + 1))
    unknowns[owner, place], ties[element, dof, place[pair]] = pairs % free.shape[1], entries.data
    return unknowns, ties
