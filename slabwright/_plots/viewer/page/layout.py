"""The parts of the window."""

from dataclasses import dataclass

from slabwright._plots.viewer.model.camera import Box

SIZE = (1320, 740)
"""The least size of the page in its own pixels. It is scaled to suit the window."""
_MENU, _READING, _HEAD, _FOOT, _KEYS = 236, 324, 62, 88, 46


@dataclass(frozen=True)
class Layout:
    """Boxes in the page's own pixels, for a window of some `size` in the screen's."""

    size: tuple[int, int] = SIZE

    @property
    def density(self) -> float:
        """The screen's pixels to one of the page's."""
        return max(min(self.size[0] / SIZE[0], self.size[1] / SIZE[1]), 0.3)

    @property
    def page(self) -> Box:
        """The whole window. A tiny one shows only a part of the page."""
        return Box(0, 0, max(self.size[0] / self.density, SIZE[0]), max(self.size[1] / self.density, SIZE[1]))

    @property
    def keys(self) -> Box:
        """The list of keys."""
        return self.page._replace(top=self.page.bottom - _KEYS)

    @property
    def menu(self) -> Box:
        """The choices."""
        return Box(0, 0, _MENU, self.keys.top)

    @property
    def reading(self) -> Box:
        """The numbers at a point or a section."""
        return Box(self.page.right - _READING, 0, self.page.right, self.keys.top)

    @property
    def head(self) -> Box:
        """The title."""
        return Box(self.menu.right, 0, self.reading.left, _HEAD)

    @property
    def foot(self) -> Box:
        """The colour scale and the notes."""
        return self.head._replace(top=self.keys.top - _FOOT, bottom=self.keys.top)

    @property
    def view(self) -> Box:
        """Where the floor shows through."""
        return self.head._replace(top=self.head.bottom, bottom=self.foot.top)

    @property
    def floor(self) -> Box:
        """Where it fits before any zoom, leaving room for its coordinates."""
        return Box(self.view.left + 64, self.view.top + 34, self.view.right - 30, self.view.bottom - 34)
