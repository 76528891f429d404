"""Finds out where a picture can go, without letting VTK abort the interpreter."""

import os
import subprocess
import sys
from functools import cache

from slabmodel.basics.errors import OutputError

_TRIAL = """
import vtkmodules.vtkRenderingOpenGL2, vtkmodules.vtkRenderingUI
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(1)
window.AddRenderer(vtkRenderer())
window.Render()
print(window.GetClassName() if window.SupportsOpenGL() else "")
"""
_HEADLESS = ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow")


class NoGraphicsError(OutputError):
    """This machine cannot render."""


@cache
def window_kind() -> str:
    """Return the kind of window that VTK can render in. It is tried in another process, as failure aborts."""
    try:
        trial = subprocess.run([sys.executable, "-P", "-c", _TRIAL], capture_output=True, text=True, timeout=120)
        kind = trial.stdout.strip().rpartition("\n")[2] if trial.returncode == 0 else ""
    except (OSError, subprocess.TimeoutExpired):
        kind = ""
    if not kind:
        raise NoGraphicsError(
            "No picture can be drawn, because VTK finds no working OpenGL. On Debian or Ubuntu, install it "
            "with: apt-get install libegl1 libgl1-mesa-dri"
        )
    if kind in _HEADLESS:  # spares the user VTK's complaints about the missing display
        os.environ.setdefault("VTK_DEFAULT_OPENGL_WINDOW", kind)
    return kind


def in_notebook() -> bool:
    """Return whether this is a Jupyter kernel."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel")


def no_display() -> OutputError:
    """Return the refusal to open a window."""
    return OutputError('There is no display to show the picture on. Save it instead, with path="picture.png".')


def require_display() -> None:
    """Refuse to open a VTK window where there is no display."""
    if window_kind() in _HEADLESS:
        raise no_display()
