"""Design actions from equivalent frames, or from a one-way strip."""

from collections.abc import Iterable, Iterator

import numpy as np

from codecheck.actions.averaged import averaged_away
from codecheck.actions.records import (
    CHANGE,
    Actions,
    Bending,
    Examined,
    Sag,
    Shear,
    Transfer,
    changes,
    head_moments,
    region_of,
    section_at,
    shear_stations,
    span_of,
)
from codecheck.basis import Basis
from codecheck.checks import NOT_APPLICABLE, Check, skipped
from codecheck.shared_out import Key, Share, frames_of, from_frames, portions, unmet_by
from codecheck.simplified import strip_on
from frame.design import greatest
from frame.line import evaluate
from frame.model import FrameModel
from frame.sections import inertias
from slabmodel.envelope import Choices
from slabmodel.shapes import Array
from slabmodel.strip_layout import frame_strip
from slabmodel.strips import DesignStrip, Station


def frame_actions(basis: Basis, method: str) -> Actions:
    """Return the actions on every strip that the frames represent."""
    frames, refused = frames_of(basis, method)
    loadings = [basis.choices(), basis.choices(basis.service[0]), basis.choices({"G": 1, "Q": 1})]
    shared = [from_frames(basis, frames, choices) for choices in loadings]
    actions = Actions(
        transfers=frame_transfers(basis, frames), gaps=list(unmet_gaps(shared[0], basis.code.clause("6.9")))
    )
    actions.gaps += [skipped("bending", "frame", reason, status=NOT_APPLICABLE) for reason in refused]
    source = f"the {method} frame"
    for key, station in stations_of(basis, shared[0]):
        design, short, full = (each[key].slab for each in shared)
        actions.bending.append(Bending(section_at(basis, station), design, design, short, full, source))
    sound = [model for model in frames if not unmet_by(basis, model)]
    actions.bending += _at_changes(basis, sound, loadings, source)
    for model in sound:
        actions.shear += _shear(basis, model, source)
        actions.sags += _sags(basis, model, source)
    actions.notes.append(f"Moments are from {source}, which ignores twisting.")
    return completed(basis, actions, frames)


def completed(basis: Basis, actions: Actions, frames: Iterable[FrameModel]) -> Actions:
    """Add what follows from a simplified method's design sections: where they reach, and what they cannot see."""
    actions.stiffness, actions.heads = actions.bending, list(head_moments(basis, actions.bending))
    for action in actions.bending:
        station, both_ways = action.section.station, basis.one_way is not None
        if station.strip.kind != "frame":
            actions.examined.append(
                Examined.over("bending", region_of(basis, station), None if both_ways else action.section.axis)
            )
    actions.examined += [Examined.over("shear", region_of(basis, action.section.station)) for action in actions.shear]
    actions.examined += [Examined.over("deflection", sag.region) for sag in actions.sags]
    actions.gaps += averaged_away(basis)
    for model in (model for model in frames if not model.flags):
        for seat, reaction in zip(model.seats, model.solution.reactions, strict=True):
            tables = basis.stability.tables(reaction[:1].__matmul__, len(model.pieces.panels))
            actions.lifts.setdefault(seat.parts[0].name, []).extend(Transfer(*table) for table in tables)
    return actions


def all_strips(basis: Basis) -> dict[str, DesignStrip]:
    """Return the grid's strips and its frames' widths, by name."""
    frames = [frame_strip(basis.plan, strip) for strip in basis.strips.values() if len(strip.lines) == 1]
    return basis.strips | {strip.name: strip for strip in frames}


def stations_of(basis: Basis, shares: dict[Key, Share]) -> Iterator[tuple[Key, Station]]:
    """Yield the station of each design section whose method applies. At a support it is the face."""
    strips = all_strips(basis)
    for key, share in shares.items():
        if not share.unmet and (span := span_of(basis, strips[key[0]], key[1])):
            middle = (span.start + span.end) / 2 if np.isnan(share.s) else share.s
            station = Station(strips[key[0]], span, {"start": span.start, "end": span.end}.get(key[2], middle), key[2])
            if section_at(basis, station).makeups:
                yield key, station


def unmet_gaps(shares: dict[Key, Share], clause: str) -> Iterable[Check]:
    """Return one entry for each strip to which a method does not apply."""
    reasons = {
        key[0]: "; ".join(share.unmet) for key, share in shares.items() if share.unmet and "-frame-" not in key[0]
    }
    return (
        skipped("bending", name, f"Not applicable: {reason}.", clause=clause, status=NOT_APPLICABLE)
        for name, reason in reasons.items()
    )


def _extremes(model: FrameModel, choices: Choices, curve: str, s: float, before: bool = False) -> Array:
    return model.extremes(choices, evaluate(getattr(model.solution, curve), np.array([s]), before)).values[:, 0]


def _slab_share(basis: Basis, model: FrameModel, station: Station) -> Array:
    """Return a strip's share of a frame's sagging and hogging moment at a station, beams apart.

    That of the hogging is the nearer support's, or at midspan the mean of both.
    """
    positions = model.solution.positions
    span = int(np.searchsorted(positions, (station.span.start + station.span.end) / 2)) - 1
    gaps = {
        at: abs(positions[joint] - station.s)
        for at, joint in (("start", span), ("end", span + 1))
        if 0 <= joint < len(positions)
    }
    nearest = [
        at for at, gap in gaps.items() if gap <= min(gaps.values()) + 0.1 * (station.span.end - station.span.start)
    ]

    def share(location: str) -> float:
        return sum(
            slab for strip, _, slab in portions(basis, model, span, location) if strip.name == station.strip.name
        )

    return np.array([share("peak"), np.mean([share(location) for location in nearest])])


def _at_changes(basis: Basis, frames: list[FrameModel], loadings: list[Choices], source: str) -> Iterator[Bending]:
    for strip in basis.strips.values():
        own = [
            m
            for m in frames
            if "xy"[m.band.axis] == strip.direction
            and (m.band.line in strip.lines or (m.band.line, strip.lines) == (None, ()))
        ]
        if len(own) < 1 + (strip.kind == "middle"):
            continue
        for station in (
            place for span in strip.spans(1, basis.plan.thickness.general) for place in changes(basis, strip, span)
        ):
            design, short, full = (
                np.sum(
                    [
                        _slab_share(basis, model, station) * _extremes(model, choices, "moment", station.s)
                        for model in own
                    ],
                    axis=0,
                )
                for choices in loadings
            )
            if (section := section_at(basis, station._replace(location=CHANGE))).makeups:
                yield Bending(section, design, design, short, full, source)


def _shear(basis: Basis, model: FrameModel, source: str) -> Iterator[Shear]:
    own, choices = strip_on(basis, model), basis.choices()
    if own is None:
        return
    strip = own if own.kind == "full" else frame_strip(basis.plan, own)
    for station in shear_stations(basis, strip, ["line", "column", "point"]):
        shear, moments = (_extremes(model, choices, curve, station.s, station.is_end) for curve in ("shear", "moment"))
        share = _slab_share(basis, model, station)[1]  # a parallel beam takes its share of the shear too
        yield Shear(section_at(basis, station), float(np.abs(shear).max() * share), moments * share, source)


def _sags(basis: Basis, model: FrameModel, source: str) -> Iterator[Sag]:
    """Yield the deflection of the column strip, which bends under its own share of the moment."""
    strip = strip_on(basis, model)
    for span in strip.spans(1, basis.plan.thickness.general) if strip else ():
        assert strip is not None
        middle = Station(strip, span, (span.start + span.end) / 2)
        loadings = [basis.choices(each) for each in (*basis.service, {"G": 1})]
        down, up = (
            [greatest(model, each, span.start, span.end, "deflection", sense) for each in loadings] for sense in (0, 1)
        )
        rises = -up[0][1] - 2 * up[1][1] > down[0][1] + 2 * down[1][1]
        found = [(s, -w) for s, w in up] if rises else down
        section = inertias(model.band, middle.s)
        on_beams = section.flanged > section.slab
        gross = sum(length * makeup.thickness**3 / 12 for makeup, length in section_at(basis, middle).makeups.items())
        scale = 1.0 if on_beams else float(_slab_share(basis, model, middle).mean()) * section.slab / gross
        is_overhang, clear = not (span.first and span.last), span.end - span.start
        centres = (span.last.centre if span.last else span.end) - (span.first.centre if span.first else span.start)
        length = min(clear + basis.plan.thickness.general / (1 + is_overhang), centres)
        at, deflections = middle._replace(s=found[0][0]).ends.mean(axis=0), scale * np.array([w for _, w in found])
        yield Sag(
            f"{strip.name}, span {span.number}" + (", upward" if rises else ""),
            at,
            length,
            is_overhang,
            deflections,
            {(strip.name, span.number): 1.0},
            on_beams,
            source,
            region_of(basis, middle._replace(strip=strip if strip.kind == "full" else frame_strip(basis.plan, strip))),
        )


def frame_transfers(basis: Basis, frames: Iterable[FrameModel]) -> dict[str, list[Transfer]]:
    """Return each column's actions from the frames through it, if both represent the floor."""
    found: dict[str, list[Transfer]] = {}
    for model in (model for model in frames if not model.flags):
        for seat, reaction in zip(model.seats, model.solution.reactions, strict=True):
            rows, known = np.zeros((3, reaction.shape[1])), (model.band.axis == 0, model.band.axis == 1)
            rows[[0, 1 + model.band.axis]] = reaction
            if seat.column and not seat.is_line:
                tables = basis.choices().tables(rows.__matmul__, len(model.pieces.panels))
                found.setdefault(seat.column.name, []).extend(
                    Transfer(*table, known, basis.plan.grid.angle) for table in tables
                )
    return {name: own for name, own in found.items() if len({transfer.known for transfer in own}) == 2}
