"""Design actions from equivalent frames, or from a one-way strip."""

from collections.abc import Iterable, Iterator

import numpy as np

from codecheck.actions.averaged import averaged_away
from codecheck.as3600.deflection import GREATEST_KCS
from codecheck.basis.basis import Basis
from codecheck.basis.tipping import tipping_tables
from codecheck.demands.records import (
    Actions,
    BendingAction,
    Deflections,
    Examined,
    PanelDeflection,
    ShearAction,
    Transfer,
    head_moments,
)
from codecheck.demands.sections import region_of, section_at, shear_stations, span_of, weakest
from codecheck.outcomes import NOT_APPLICABLE, Check, skipped
from codecheck.simplified.estimates import strip_on
from codecheck.simplified.strip_moments import Key, Share, frames_of, from_frames, portions, unmet_by
from frame.building.sections import inertias
from frame.results.design import greatest
from frame.solving.line import evaluate
from frame.solving.model import FrameModel
from slabmodel.basics.directions import Axis, Sense
from slabmodel.basics.shapes import Array
from slabmodel.loading.effects import Tabled
from slabmodel.loading.envelope import Choices
from slabmodel.plan.strip_layout import frame_strip
from slabmodel.plan.strips import DesignStrip, Span, Station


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
        actions.bending.append(BendingAction(section_at(basis, station), design, design, short, full, source))
    sound = [model for model in frames if not unmet_by(basis, model)]
    actions.bending += _at_changes(basis, sound, loadings, source)
    for model in sound:
        actions.shear += _shear(basis, model, source)
        actions.deflections += _deflections(basis, model, source)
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
    actions.examined += [Examined.over("deflection", each.region) for each in actions.deflections]
    actions.gaps += averaged_away(basis)
    for model in (model for model in frames if not model.flags):
        for seat, reaction in zip(model.seats, model.solution.reactions, strict=True):
            tables = tipping_tables(basis, Tabled(model.pieces, reaction[:1]))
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


def _at_changes(
    basis: Basis, frames: list[FrameModel], loadings: list[Choices], source: str
) -> Iterator[BendingAction]:
    for strip in basis.strips.values():
        own = [model for model in frames if _covers(model, strip)]
        if len(own) < (2 if strip.kind == "middle" else 1):
            continue
        for span in strip.spans(1, basis.plan.thickness.general):
            for station in weakest(basis, strip, span):
                design, short, full = (_in_slab(basis, own, choices, station) for choices in loadings)
                if (section := section_at(basis, station)).makeups:
                    yield BendingAction(section, design, design, short, full, source)


def _covers(model: FrameModel, strip: DesignStrip) -> bool:
    band = model.band
    return band.axis.word == strip.direction and (not strip.lines if band.line is None else band.line in strip.lines)


def _in_slab(basis: Basis, frames: list[FrameModel], choices: Choices, station: Station) -> Array:
    """Return the (greatest, least) moment that some frames together put in a strip's slab."""
    shares = [_slab_share(basis, model, station) * _extremes(model, choices, "moment", station.s) for model in frames]
    return np.sum(shares, axis=0)


def _shear(basis: Basis, model: FrameModel, source: str) -> Iterator[ShearAction]:
    own, choices = strip_on(basis, model), basis.choices()
    if own is None:
        return
    strip = own if own.kind == "full" else frame_strip(basis.plan, own)
    for station in shear_stations(basis, strip, ["line", "column", "point"]):
        shear, moments = (_extremes(model, choices, curve, station.s, station.is_end) for curve in ("shear", "moment"))
        share = _slab_share(basis, model, station)[Sense.MIN]  # a parallel beam takes its share of the shear too
        yield ShearAction(section_at(basis, station), float(np.abs(shear).max() * share), moments * share, source)


def _deflections(basis: Basis, model: FrameModel, source: str) -> Iterator[PanelDeflection]:
    """Yield the deflection of the column strip, which bends under its own share of the moment."""
    if (strip := strip_on(basis, model)) is None:
        return
    whole = strip if strip.kind == "full" else frame_strip(basis.plan, strip)
    for span in strip.spans(1, basis.plan.thickness.general):
        middle = Station(strip, span, (span.start + span.end) / 2)
        (lowest, down), (highest, up) = (_furthest(basis, model, span, sense) for sense in Sense)
        rises = up.total(GREATEST_KCS) > down.total(GREATEST_KCS)
        section = inertias(model.band, middle.s)
        on_beams = section.flanged > section.slab
        gross = sum(length * makeup.thickness**3 / 12 for makeup, length in section_at(basis, middle).makeups.items())
        scale = 1.0 if on_beams else float(_slab_share(basis, model, middle).mean()) * section.slab / gross
        yield PanelDeflection(
            where=f"{strip.name}, span {span.number}" + (", upward" if rises else ""),
            at=middle._replace(s=highest if rises else lowest).ends.mean(axis=0),
            span=_effective_span(span, basis.plan.thickness.general),
            is_overhang=not (span.first and span.last),
            uncracked=(up if rises else down).times(scale),
            weights={(strip.name, span.number): 1.0},
            on_beams=on_beams,
            source=source,
            region=region_of(basis, middle._replace(strip=whole)),
        )


def _furthest(basis: Basis, model: FrameModel, span: Span, sense: Sense) -> tuple[float, Deflections]:
    """Return where a span moves furthest down or up under short-term load, and how far under each loading."""
    found = [greatest(model, each, span.start, span.end, "deflection", sense) for each in basis.for_deflection]
    places, deflections = zip(*found, strict=True)
    return places[0], Deflections(*deflections).times(sense.sign)


def _effective_span(span: Span, thickness: float) -> float:
    """Return L_ef: the clear span and half the slab's depth at each support, within the supports' centres."""
    centres = (span.last.centre if span.last else span.end) - (span.first.centre if span.first else span.start)
    return min(span.end - span.start + (thickness if span.first and span.last else thickness / 2), centres)


def frame_transfers(basis: Basis, frames: Iterable[FrameModel]) -> dict[str, list[Transfer]]:
    """Return each column's actions from the frames through it, if both represent the floor."""
    found: dict[str, list[Transfer]] = {}
    for model in (model for model in frames if not model.flags):
        for seat, reaction in zip(model.seats, model.solution.reactions, strict=True):
            rows, known = np.zeros((3, reaction.shape[1])), (model.band.axis is Axis.X, model.band.axis is Axis.Y)
            rows[[0, 1 + model.band.axis]] = reaction
            if seat.column and not seat.is_line:
                tables = basis.choices().tables(Tabled(model.pieces, rows))
                found.setdefault(seat.column.name, []).extend(
                    Transfer(*table, known, basis.plan.grid.angle) for table in tables
                )
    return {name: own for name, own in found.items() if len({transfer.known for transfer in own}) == 2}
