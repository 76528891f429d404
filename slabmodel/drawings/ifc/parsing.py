"""Reads a file through ifcopenshell. This runs in a process of its own, since a damaged file can crash that."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import SNAP, Array, unit
from slabmodel.drawings.ifc.elements import Building, Element, Kind, material_of

_KINDS: dict[str, Kind] = {"IfcSlab": "slab", "IfcWall": "wall", "IfcColumn": "column", "IfcBeam": "beam"}
_UNREAD = ("IfcBuildingElementProxy", "IfcMember", "IfcStair", "IfcRamp")
_LEVEL = 0.05  # the slope within which a member is level, or upright


def parse(path: str) -> Building:
    """Return the building in a file."""
    import ifcopenshell
    from ifcopenshell.util.unit import calculate_unit_scale

    model: Any = ifcopenshell.open(path, format=".ifc")
    if faults := [line for line in ifcopenshell.get_log().splitlines() if "[error]" in line.lower()]:
        raise ModelError(f"is damaged ({faults[0].rpartition('] ')[2]:.150}). Export it again.")
    scale = calculate_unit_scale(model)
    storeys: dict[str, float] = {}
    for storey in model.by_type("IfcBuildingStorey"):
        level = _placement(storey)[2, 3] or storey.Elevation or 0.0
        storeys[_storey_name(storey, model)] = scale * float(level)
    unread = [(_storey(each, model), f"{kind} elements") for kind in _UNREAD for each in model.by_type(kind)]
    physical = list(_physical(model, unread))
    analytical = list(_analytical(model, scale, unread))
    return Building(dict(sorted(storeys.items(), key=lambda each: each[1])), physical, analytical, unread)


def _placement(product: Any) -> Array:
    from ifcopenshell.util.placement import get_local_placement

    return get_local_placement(product.ObjectPlacement) if product.ObjectPlacement else np.eye(4)


def _storey_name(storey: Any, model: Any) -> str:
    name = (storey.Name or "").strip()
    is_shared = sum((each.Name or "").strip() == name for each in model.by_type("IfcBuildingStorey")) > 1
    return f"{name} #{storey.id()}".strip() if is_shared or not name else name


def _storey(product: Any, model: Any) -> str:
    from ifcopenshell.util.element import get_container

    holder = get_container(product, ifc_class="IfcBuildingStorey")
    return _storey_name(holder, model) if holder else ""


def _described(product: Any, model: Any) -> dict[str, Any]:
    from ifcopenshell.util.element import get_materials

    names = [f"{each.Name} {getattr(each, 'Category', None) or ''}" for each in get_materials(product)]
    name = f"{product.Name or product.is_a()} #{product.id()}"
    return {"name": name, "storey": _storey(product, model), "material": material_of(names)}


def _physical(model: Any, unread: list[tuple[str, str]]) -> Iterator[Element]:
    from ifcopenshell import geom
    from ifcopenshell.util.element import get_aggregate, get_psets

    settings: Any = geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-linear-deflection", SNAP)
    for class_name, kind in _KINDS.items():
        for product in model.by_type(class_name):
            whole, keys = get_aggregate(product), _described(product, model)
            if getattr(product, "PredefinedType", None) == "LANDING" or (
                whole and whole.is_a() in ("IfcStair", "IfcRamp")
            ):
                unread.append((keys["storey"], "landings"))
                continue
            try:
                triangles = _triangles(product, settings)
            except (RuntimeError, ValueError):
                unread.append((keys["storey"], f"{keys['name']}, whose shape cannot be made"))
                continue
            flags = [
                own["LoadBearing"] for own in get_psets(product).values() if isinstance(own.get("LoadBearing"), bool)
            ]
            levels = float(triangles[..., 2].min()), float(triangles[..., 2].max())
            yield Element(
                kind,
                levels=levels,
                is_bearing=any(flags) if flags else None,
                triangles=triangles,
                core=_core(product, model),
                **keys,
            )


def _triangles(product: Any, settings: Any) -> Array:
    """An element with no shape of its own is made of its parts."""
    from ifcopenshell import geom

    parts = (
        [product]
        if product.Representation
        else [part for each in product.IsDecomposedBy for part in each.RelatedObjects]
    )
    shapes: list[Any] = [geom.create_shape(settings, part) for part in parts]
    triangles = np.concatenate(
        [
            np.reshape(each.geometry.verts, (-1, 3))[np.reshape(each.geometry.faces, (-1, 3)).astype(int)]
            for each in shapes
        ]
    )
    if not len(triangles) or not (np.abs(triangles) < 1e8).all():
        raise ValueError
    return triangles


def _core(product: Any, model: Any) -> float:
    from ifcopenshell.util.element import get_material
    from ifcopenshell.util.unit import calculate_unit_scale

    layers = getattr(get_material(product, should_skip_usage=True), "MaterialLayers", None) or ()
    if len(layers) < 2:
        return 0.0
    concrete = [each for each in layers if each.Material and material_of([each.Material.Name or ""]) == "concrete"]
    return float(calculate_unit_scale(model) * max(each.LayerThickness for each in concrete or layers))


def _analytical(model: Any, scale: float, unread: list[tuple[str, str]]) -> Iterator[Element]:
    for member in model.by_type("IfcStructuralMember"):
        keys = _described(member, model)
        try:
            matrix = _placement(member)
            loops = [[scale * (loop @ matrix[:3, :3].T + matrix[:3, 3]) for loop in own] for own in _loops(member)]
            if member.is_a("IfcStructuralSurfaceMember"):
                yield from [_surface(own, scale * member.Thickness, keys) for own in loops]
            else:
                yield from [_curve(member, own[0], matrix, scale, keys) for own in loops]
        except (ValueError, TypeError, AttributeError, IndexError):
            unread.append((keys["storey"], f"{keys['name']}, which slopes, curves or has no solid section"))
        if any(each.AppliedCondition for each in member.ConnectedBy):
            unread.append((keys["storey"], f"the end releases of {keys['name']}"))
    if model.by_type("IfcStructuralAction"):
        unread.append(("", "the analysis model's loads"))


def _loops(member: Any) -> Iterator[list[Array]]:
    """Yield the points of each edge, or the loops of each face."""
    for item in (item for each in member.Representation.Representations for item in each.Items):
        if item.is_a("IfcEdge"):
            yield [np.array(_ends(item))]
        else:
            loops = [bound.Bound for bound in item.Bounds]
            yield [
                np.array(
                    [each.Coordinates for each in loop.Polygon]
                    if loop.is_a("IfcPolyLoop")
                    else [_ends(edge)[0] for edge in loop.EdgeList]
                )
                for loop in loops
            ]


def _ends(edge: Any) -> list[tuple[float, ...]]:
    if edge.is_a("IfcOrientedEdge"):
        return _ends(edge.EdgeElement)[:: 1 if edge.Orientation else -1]
    if edge.is_a("IfcEdgeCurve") and not edge.EdgeGeometry.is_a("IfcLine") and len(edge.EdgeGeometry.Points) > 2:
        raise ValueError
    return [end.VertexGeometry.Coordinates for end in (edge.EdgeStart, edge.EdgeEnd)]


def _surface(loops: list[Array], thickness: float, keys: dict[str, Any]) -> Element:
    points = np.concatenate(loops)
    low, high = float(points[:, 2].min()), float(points[:, 2].max())
    if (
        high - low <= _LEVEL * np.ptp(points[:, :2], axis=0).max()
        and shapely.multipoints(points).convex_hull.area > SNAP
    ):
        outer, *holes = sorted(
            (shapely.make_valid(shapely.Polygon(loop[:, :2])) for loop in loops), key=shapely.area, reverse=True
        )
        return Element(
            "slab", levels=(high - thickness, high), prism=outer.difference(shapely.union_all(holes)), **keys
        )
    tops = points[points[:, 2] > (low + high) / 2, :2]
    far = tops[np.linalg.norm(tops - tops[0], axis=1).argmax()]
    axis = shapely.LineString([far, tops[np.linalg.norm(tops - far, axis=1).argmax()]])
    if shapely.minimum_width(shapely.multipoints(points[:, :2])).length > _LEVEL * (high - low):
        raise ValueError
    return Element(
        "wall",
        levels=(low, high),
        prism=axis.buffer(thickness / 2, cap_style="flat"),
        axis=axis,
        width=thickness,
        **keys,
    )


def _curve(member: Any, ends: Array, matrix: Array, scale: float, keys: dict[str, Any]) -> Element:
    """A profile's y runs along the member's `Axis`."""
    low, high = sorted(ends[:, 2].tolist())
    run = float(np.linalg.norm(ends[1, :2] - ends[0, :2]))
    profile = _profile(member)
    own_y = matrix[:3, :3] @ member.Axis.DirectionRatios if getattr(member, "Axis", None) else None
    if run < high - low:
        centre = ends[ends[:, 2].argmax(), :2]
        if profile.is_a() == "IfcCircleProfileDef":
            plan = shapely.Point(centre).buffer(scale * profile.Radius)
        else:
            way = np.array([0.0, 1.0]) if own_y is None else unit(own_y[:2])
            along = np.outer([-1, 1], way) * scale * _sides(profile)[1] / 2
            plan = shapely.LineString(centre + along).buffer(scale * _sides(profile)[0] / 2, cap_style="flat")
        return Element("column", levels=(low, high), prism=plan, **keys)
    if (
        high - low > _LEVEL * run
        or not profile.is_a("IfcRectangleProfileDef")
        or profile.is_a("IfcRectangleHollowProfileDef")
    ):
        raise ValueError
    width, depth = scale * np.array(_sides(profile))[:: 1 if own_y is None or abs(unit(own_y)[2]) > 0.7 else -1]
    axis = shapely.LineString(ends[:, :2])
    return Element(
        "beam",
        levels=(high - depth, high),
        prism=axis.buffer(width / 2, cap_style="flat"),
        axis=axis,
        width=float(width),
        **keys,
    )


def _profile(member: Any) -> Any:
    from ifcopenshell.util.element import get_material

    for link in member.HasAssociations:
        if link.is_a("IfcRelAssociatesProfileProperties"):  # as IFC2X3 has it
            return link.RelatingProfileProperties.ProfileDefinition
    material: Any = get_material(member, should_skip_usage=True)
    return (material.MaterialProfiles[0] if material.is_a("IfcMaterialProfileSet") else material).Profile


def _sides(profile: Any) -> tuple[float, float]:
    if profile.is_a("IfcCircleProfileDef"):
        return 2 * profile.Radius, 2 * profile.Radius
    if profile.is_a("IfcIShapeProfileDef"):
        return profile.OverallWidth, profile.OverallDepth
    turn = profile.Position and profile.Position.RefDirection
    return (profile.YDim, profile.XDim) if turn and abs(turn.DirectionRatios[0]) < 0.7 else (profile.XDim, profile.YDim)
