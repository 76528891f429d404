"""Our private packages have common names, so in a checkout a user's own file can hide one. In a wheel none can."""

import sys
from importlib.util import find_spec
from pathlib import Path

INNER = "_inner"  # the folder of this package in which a wheel has them
_IS_WHEEL = Path(__file__).with_name(INNER).is_dir()
PACKAGES = () if _IS_WHEEL else ("slabmodel", "meshes", "fea", "frame", "codecheck", "validation")
"""Our top-level packages, other than this one."""


def refuse_shadows() -> None:
    """Raise an ImportError naming any file that Python would import in place of one of our packages."""
    home = Path(__file__).resolve().parent.parent
    for name in PACKAGES:
        if name in sys.modules:
            origin = getattr(sys.modules[name], "__file__", None)
        else:
            origin = getattr(find_spec(name), "origin", None)
        if origin and Path(origin).resolve().parent != home / name:
            message = (
                f"{origin} shadows Slabwright's own package {name!r}. Rename it, or use a copy of Slabwright "
                "installed by `pip install .`, without -e, which no file can shadow."
            )
            if name == "slabmodel":
                raise ImportError(message)
            from slabmodel.basics.errors import ShadowError

            raise ShadowError(message)
