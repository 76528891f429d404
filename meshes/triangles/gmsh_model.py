"""A private gmsh model that is safe in threads and leaves a caller's own gmsh work as it was."""

import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from meshes.triangles.signals import signals_kept
from slabmodel.basics.errors import MeshError

_LOCK = threading.RLock()

# Everything that shapes our mesh is set, so that it does not depend on a caller's settings.
_OPTIONS = {
    "General.Terminal": 0,
    "General.AbortOnError": 2,
    "General.NumThreads": 1,
    "Geometry.AutoCoherence": 0,
    "Geometry.Tolerance": 1e-8,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.LcIntegrationPrecision": 1e-4,
    "Mesh.MaxNumThreads1D": 1,
    "Mesh.MaxNumThreads2D": 1,
    "Mesh.MeshOnlyVisible": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MinimumLineNodes": 2,
    "Mesh.RandomFactor": 1e-9,
    "Mesh.RandomSeed": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 1,
    "Mesh.SubdivisionAlgorithm": 0,
}


def _import_gmsh() -> Any:
    try:
        import gmsh
    except (OSError, ImportError) as error:
        raise MeshError(
            f"gmsh cannot load: {error}. On Debian or Ubuntu, install its libraries with: "
            "apt-get install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1"
        ) from None
    return gmsh


def _set_extent(gmsh: Any, corners: list[list[float]]) -> None:
    """gmsh takes its default size of element from whichever model was last synchronised, and has no other way in."""
    gmsh.model.add(f"slabwright-{uuid.uuid4().hex}")
    for corner in corners:
        gmsh.model.geo.addPoint(*corner)
    gmsh.model.geo.synchronize()
    gmsh.model.remove()


@contextmanager
def gmsh_model() -> Iterator[Any]:
    """Yield the gmsh module with an empty model current."""
    gmsh = _import_gmsh()
    with _LOCK:
        borrowed = gmsh.isInitialized()
        if not borrowed:
            with signals_kept():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        current = gmsh.model.getCurrent()
        options = {name: gmsh.option.getNumber(name) for name in _OPTIONS}
        corners = [[gmsh.option.getNumber(f"General.{end}{axis}") for axis in "XYZ"] for end in ("Min", "Max")]
        try:
            for name, value in _OPTIONS.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add(f"slabwright-{uuid.uuid4().hex}")
            yield gmsh
        finally:
            if borrowed:
                gmsh.model.remove()
                _set_extent(gmsh, corners)
                gmsh.model.setCurrent(current)
                for name, value in options.items():
                    gmsh.option.setNumber(name, value)
            else:
                with signals_kept():
                    gmsh.finalize()
