"""The share of its stiffness that a beam keeps once it is fully cracked."""

import numpy as np

from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.cages import chord_at, cracked_tee, runs_of
from slabmodel.plan.plan import Plan

_BARE = 0.02  # what a face keeps when it cracks with no bars, so that there is an answer


def cracked_shares(plan: Plan, beam: PlacedBeam, s: Array, thickness: Array) -> Array:
    """Return I_cr over I, as (sagging or hogging, station). With no bars it is the share that the design states."""
    table, found = beam.table, np.full((2, len(s)), plan.floor.design.cracked_beams)
    if not table.has_bars:
        return found
    keys = list(zip(beam.leg_at(s).tolist(), thickness.tolist(), strict=True))
    sections = {key: beam.section(*key) for key in set(keys)}
    for face in Face:
        runs = runs_of(table, face)
        for station, key in enumerate(keys):
            chord, section = chord_at(table, runs, float(s[station])), sections[key]
            assert section is not None
            flange = section.flange if face is Face.BOTTOM else section.width
            d = max(section.depth - chord.inset, section.depth / 4)
            cracked = cracked_tee(chord.area, d, plan.modulus / 1000, section.width, flange, section.thickness)[1]
            found[face, station] = cracked / (
                section.inertia if table.EI is None else max(table.EI / plan.modulus, cracked, 1e-12)
            )
    return np.clip(found, _BARE, 1 - 1e-9)
