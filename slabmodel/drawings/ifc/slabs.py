"""A storey's slab: its pieces, found by height, and their thicknesses."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, overlap, without
from slabmodel.drawings.ifc.elements import Element, shadow
from slabmodel.drawings.sketch import Notes

AT_STOREY = 0.75  # m between a storey's level and the top of its slab
_STEP = 0.35  # m: the greatest step between pieces of one floor
_STEEPEST = 0.06
_THINNEST = 0.07


class Piece(NamedTuple):
    """Slab of one thickness, between two levels."""

    shape: Geometry
    soffit: float
    top: float


def slabs_at(elements: Sequence[Element], storey: str, levels: Mapping[str, float]) -> list[Element]:
    """Return the slabs at a storey's level. Failing any, those filed there count, unless they are at another's."""
    slabs = [each for each in elements if each.kind == "slab" and _is_level(each) and _is_structural(each)]
    near = [each for each in slabs if _is_at(each, levels[storey])]
    filed = [each for each in slabs if each.storey == storey and not any(_is_at(each, own) for own in levels.values())]
    if not (own := near or filed):
        return []
    main = max(own, key=lambda each: each.plan.area * (each.top - each.bottom))
    lowest_top = min(main.top - _STEP, main.bottom - SNAP)
    return [each for each in slabs if each.top >= lowest_top and each.bottom <= main.top + SNAP]


def _is_at(slab: Element, level: float) -> bool:
    return slab.bottom - AT_STOREY <= level <= slab.top + AT_STOREY


def _is_structural(slab: Element) -> bool:
    return slab.top - slab.bottom >= _THINNEST and slab.material in ("concrete", "unknown")


def _normals(triangles: Array) -> Array:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def _is_level(slab: Element) -> bool:
    if slab.prism is not None:
        return True
    normals = _normals(slab.triangles)
    is_flat = np.linalg.norm(normals[:, :2], axis=1) <= _STEEPEST * np.abs(normals[:, 2])
    return bool(np.abs(normals[is_flat, 2]).sum() > 0.7 * np.abs(normals[:, 2]).sum())


def pieces_of(slabs: Sequence[Element], notes: Notes) -> list[Piece]:
    """Return pieces that do not overlap. A slab under a larger one thickens it, and one on top of it is a finish."""
    found: list[Piece] = []
    ranked = sorted(slabs, key=lambda each: (each.is_bearing is False, -each.plan.area * (each.top - each.bottom)))
    for slab in ranked:
        for piece in _own_pieces(slab, notes):
            left, kept = piece.shape, []
            for other in found:
                if (shared := areas_of(overlap(left, other.shape))).area > SNAP * shared.length:
                    kept += [other._replace(shape=without(other.shape, shared)), _stacked(other, piece, shared, notes)]
                    left = without(left, shared)
                else:
                    kept.append(other)
            found = [each for each in (*kept, piece._replace(shape=left)) if each.shape.area]
    return found


def _stacked(kept: Piece, other: Piece, shared: Geometry, notes: Notes) -> Piece:
    if other.soffit < kept.soffit - SNAP and other.top >= kept.soffit - 10 * SNAP:
        notes.add("Merged slabs with those above them, as thickenings", shared)
        return Piece(shared, other.soffit, kept.top)
    if other.top > kept.top + SNAP:
        notes.add("Left out slabs that lie on the main one; add their weight as a load", shared)
    else:
        notes.add("Merged slabs that overlap", shared)
    return kept._replace(shape=shared)


def _own_pieces(slab: Element, notes: Notes) -> Iterator[Piece]:
    if slab.core:
        notes.add("Assumed the thickness of a layered slab's structural layer; add the others as a load", slab.name)
        yield Piece(slab.plan, slab.bottom, slab.top)._replace(top=slab.bottom + slab.core)
        return
    if slab.prism is not None:
        yield Piece(slab.prism, slab.bottom, slab.top)
        return
    faces = slab.triangles[np.abs(_normals(slab.triangles)[:, 2]) > SNAP**2]
    if np.ptp(faces[..., 2], axis=1).max() > SNAP:
        volume = abs(_normals(faces)[:, 2] @ (faces[..., 2].mean(axis=1) - slab.bottom))
        notes.add("Assumed that a slab with sloping faces is level, and of its mean thickness", slab.name)
        middle, half = (slab.bottom + slab.top) / 2, volume / slab.plan.area / 2
        yield Piece(slab.plan, middle - half, middle + half)
        return
    heights = faces[:, 0, 2].round(3)
    shapes = {float(height): shadow(faces[heights == height]) for height in np.unique(heights)}
    for top in reversed(shapes):  # from above, the next face down is the soffit
        for soffit in (height for height in reversed(shapes) if height < top):
            if (shared := areas_of(overlap(shapes[top], shapes[soffit]))).area:
                shapes[top], shapes[soffit] = without(shapes[top], shared), without(shapes[soffit], shared)
                yield Piece(shared, soffit, top)
