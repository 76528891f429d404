"""Chooses how much of each list and table fits on a screen, or on a report's first page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np

from slabwright._documents.blocks import Rank, Records, Table, Text

_FEW, _SOME, _PLENTY = 3, 4, 12  # the steps by which blocks grow, before those of the next rank have any room


@dataclass(frozen=True)
class Excerpt:
    """The `count` items of a block that matter most."""

    block: Text | Table
    count: int

    @property
    def is_whole(self) -> bool:
        """Whether nothing is cut."""
        return self.count == len(self.block)

    @property
    def extent(self) -> str:
        """How much is shown, in words, if not all."""
        if self.is_whole:
            return ""
        is_chosen = isinstance(self.block, Table) and self.block.extremes
        return f"the {'extremes,' if is_chosen else 'first'} {self.count} of {len(self.block):,}"

    @property
    def lines(self) -> Sequence[str]:
        """A list's sentences."""
        return self.block.lines[: self.count] if isinstance(self.block, Text) else ()

    @cached_property
    def rows(self) -> Records:
        """A table's rows, in their own order."""
        if not isinstance(self.block, Table):
            return ()
        if self.is_whole or not self.block.extremes:
            return self.block.rows[: self.count]
        return [self.block.rows[index] for index in sorted(_worst_first(self.block)[: self.count])]


def _worst_first(table: Table) -> list[int]:
    """Return the rows' numbers: the worst by each measure, then the next worst by each, and so on."""
    orders = [np.argsort([-measure(row) for row in table.rows], kind="stable").tolist() for measure in table.extremes]
    return list(dict.fromkeys(chain.from_iterable(zip(*orders, strict=True))))


def fitted(blocks: Sequence[Text | Table], room: float, height: Callable[[Excerpt], float]) -> list[Excerpt]:
    """Return excerpts, in the blocks' order, whose heights add up to no more than the room.

    An alarming block has its least items whether they fit or not. Any other may be left out.
    """
    kept = {index: _shortest(block) for index, block in enumerate(blocks) if block.alarming}
    heights = {index: height(excerpt) for index, excerpt in kept.items()}

    def take(index: int, excerpt: Excerpt) -> bool:
        own = height(excerpt)
        fits = sum(heights.values()) - heights.get(index, 0) + own <= room
        if fits:
            kept[index], heights[index] = excerpt, own
        return fits

    def lengthen(growing: Sequence[int], most: float) -> None:
        while growing:
            growing = [
                index
                for index in growing
                if kept[index].count < min(len(blocks[index]), most)
                and take(index, replace(kept[index], count=kept[index].count + 1))
            ]

    for rank in (Rank.ANSWER, Rank.USUAL):
        for index, block in enumerate(blocks):
            if block.rank == rank and index not in kept:
                take(index, _shortest(block))
        lengthen([index for index in sorted(kept) if blocks[index].alarming], _FEW)
        lengthen([index for index in sorted(kept) if blocks[index].leads], np.inf)
        lengthen(sorted(kept), _SOME)
        lengthen(
            [index for index in sorted(kept) if blocks[index].alarming or isinstance(blocks[index], Table)], _PLENTY
        )
    lengthen(sorted(kept), np.inf)
    return [kept[index] for index in sorted(kept)]


def _shortest(block: Text | Table) -> Excerpt:
    extremes = len(block.extremes) if isinstance(block, Table) else 0
    return Excerpt(block, min(max(block.least, extremes), len(block)))
