"""Our private packages have common names, so a user's own file can hide one."""

import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("slabmodel", "meshes", "fea", "frame", "codecheck", "validation")


def refuse_shadows() -> None:
    """Raise an ImportError naming any file that Python would import in place of one of our packages."""
    home = Path(__file__).resolve().parent.parent
    for name in PACKAGES:
        if name in sys.modules:
            origin = getattr(sys.modules[name], "__file__", None)
        else:
            origin = getattr(find_spec(name), "origin", None)
        if origin and Path(origin).resolve().parent != home / name:
            message = f"{origin} shadows Slabwright's own package {name!r}. Rename it."
            if name == "slabmodel":
                raise ImportError(message)
            from slabmodel.basics.errors import ShadowError

            raise ShadowError(message)
