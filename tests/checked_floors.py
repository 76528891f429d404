"""Reinforced floors, and ways to read their checks, that several test files use."""

import math

from floors import turned

import slabwright as sw


def slab(outline, thickness, loads, bars=None, fc=32, openings=(), more_bars=(), **parts):
    """A floor under its own weight, with pressures by case or as tables."""
    loads = [{"case": case, "pressure": q} for case, q in loads.items()] if isinstance(loads, dict) else loads
    return sw.Floor(
        concrete={"fc": fc},
        slab={"thickness": thickness, "outline": outline, "openings": openings},
        loads=loads,
        reinforcement=[{"cover": 0.025, **bars}, *more_bars] if bars else [],
        **parts,
    )


def across(xs, width, degrees=0, **more):
    return [{"line": turned([(x, 0), (x, width)], degrees), **more} for x in xs]


def worst(checks, name):
    return next(check for check in checks.governing if check.name == name)


def area(diameter, spacing):
    return math.pi * diameter**2 / 4 * 1000 / spacing


def on_grid(size, **more):
    return [{"at": "grid", "size": size, "below": 3, "above": 3, **more}]
