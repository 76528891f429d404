"""Small IFC files, made through ifcopenshell. Sizes are given in m, and written in mm."""

import ifcopenshell.api as api
import numpy as np
from floors import box


class Building:
    def __init__(self, storeys=(("Ground", 0), ("First", 3.2), ("Roof", 6.2))):
        self.file = api.run("project.create_file", version="IFC4")
        project = self.made("IfcProject", "Test")
        self.run("unit.assign_unit")
        model = self.run("context.add_context", context_type="Model")
        keys = {"context_type": "Model", "context_identifier": "Body", "target_view": "MODEL_VIEW"}
        self.body = self.run("context.add_context", parent=model, **keys)
        self.storeys = {name: self.placed(self.made("IfcBuildingStorey", name), level) for name, level in storeys}
        self.run("aggregate.assign_object", products=list(self.storeys.values()), relating_object=project)

    def run(self, what, **arguments):
        return api.run(what, self.file, **arguments)

    def made(self, kind, name=None):
        return self.run("root.create_entity", ifc_class=kind, name=name)

    def placed(self, product, level):
        matrix = np.eye(4)
        matrix[2, 3] = level
        self.run("geometry.edit_object_placement", product=product, matrix=matrix)
        return product

    def point(self, *place):
        return self.file.createIfcCartesianPoint([1000.0 * each for each in place])

    def prism(self, kind, corners, bottom, top, material="Concrete C32", storey="Ground", bearing=None):
        file, product = self.file, self.placed(self.made(kind), bottom)
        points = [self.point(*corner) for corner in corners]
        profile = file.createIfcArbitraryClosedProfileDef("AREA", None, file.createIfcPolyline([*points, points[0]]))
        solid = file.createIfcExtrudedAreaSolid(
            profile, None, file.createIfcDirection((0.0, 0.0, 1.0)), 1000.0 * (top - bottom)
        )
        shape = file.createIfcShapeRepresentation(self.body, "Body", "SweptSolid", [solid])
        self.run("geometry.assign_representation", product=product, representation=shape)
        if kind != "IfcOpeningElement":
            self.run("spatial.assign_container", products=[product], relating_structure=self.storeys[storey])
            self.run(
                "material.assign_material",
                products=[product],
                material=self.run("material.add_material", name=material),
            )
        if bearing is not None:
            self.run(
                "pset.edit_pset",
                pset=self.run("pset.add_pset", product=product, name="Pset_WallCommon"),
                properties={"LoadBearing": bearing},
            )
        return product

    def column(self, x, y, bottom, top, **keys):
        return self.prism("IfcColumn", box(x - 0.2, y - 0.2, x + 0.2, y + 0.2), bottom, top, **keys)

    def void(self, element, corners, bottom, top):
        opening = self.prism("IfcOpeningElement", corners, bottom, top)
        self.file.createIfcRelVoidsElement(self.made("IfcGroup").GlobalId[::-1], None, None, None, element, opening)

    def _vertices(self, places):
        return [self.file.createIfcVertexPoint(self.point(*place)) for place in places]

    def _topology(self, member, kind, item):
        shape = self.file.createIfcTopologyRepresentation(self.body, "Reference", kind, [item])
        member.Representation = self.file.createIfcProductDefinitionShape(None, None, [shape])

    def surface(self, corners, thickness):
        """A slab or a wall of an analysis view."""
        member, ends, file = self.made("IfcStructuralSurfaceMember"), self._vertices(corners), self.file
        edges = [file.createIfcEdge(*pair) for pair in zip(ends, ends[1:] + ends[:1], strict=True)]
        loop = file.createIfcEdgeLoop([file.createIfcOrientedEdge(None, None, edge, True) for edge in edges])
        self._topology(member, "Face", file.createIfcFace([file.createIfcFaceBound(loop, True)]))
        member.Thickness = 1000.0 * thickness

    def bar(self, start, end, sides, axis):
        """A column or a beam of an analysis view, whose second side is along `axis`."""
        member, file = self.made("IfcStructuralCurveMember"), self.file
        self._topology(member, "Edge", file.createIfcEdge(*self._vertices([start, end])))
        member.Axis = file.createIfcDirection([float(each) for each in axis])
        profile = file.createIfcRectangleProfileDef("AREA", None, None, *(1000.0 * side for side in sides))
        material = file.createIfcMaterialProfileSet(
            None, None, [file.createIfcMaterialProfile(None, None, file.createIfcMaterial("Concrete"), profile)]
        )
        self.run("material.assign_material", products=[member], material=material)

    def saved(self, path):
        self.file.write(str(path))
        return path


def small_building():
    """Two floors of 12 by 6 m on four columns."""
    building = Building()
    for bottom, top in ((0, 3.2), (3.2, 6.2)):
        building.prism("IfcSlab", box(0, 0, 12, 6), top - 0.25, top)
        for x, y in box(1, 1, 11, 5):
            building.column(x, y, bottom, top - 0.25)
    return building
