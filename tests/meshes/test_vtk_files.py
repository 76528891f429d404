"""What VTK and meshio write, in every encoding and in single precision."""

import meshio
import numpy as np
import pytest
import pyvista
from mesh_files import EAST, TABLES, WEST, WHOLE, is_same, navier, panel_by_meshio, region_of, slab_of, squares, turned
from pytest import approx
from vtkmodules.vtkIOLegacy import vtkDataSetWriter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

import slabwright as sw


def halves():
    """A pentagon in the west. A quadrilateral and a strip of triangles in the east. Arrays of several kinds."""
    points = np.array([(0, 0), (3, 0), (6, 0), (3, 2), (6, 2), (0, 4), (3, 4), (6, 4)], dtype=float)
    surface = pyvista.PolyData(
        np.pad(points, [(0, 0), (0, 1)]), faces=[5, 0, 1, 3, 6, 5, 4, 1, 2, 4, 3], strips=[4, 3, 4, 6, 7]
    )
    surface.cell_data["my zone"] = np.array([1, 2, 2], dtype=np.int16)
    surface.cell_data["thickness"] = [0.2, 0.3, 0.3]
    surface.point_data["movement"] = surface.points
    surface.field_data["notes"] = ["level 3", "as built"]
    return surface


def check_halves(writer, mesh, path):
    writer.SetInputData(mesh)
    writer.SetFileName(str(path))
    writer.Write()
    assert is_same(region_of(path, "my zone=1"), WEST)
    assert is_same(region_of(path, 2), EAST)


@pytest.mark.parametrize("header", [32, 64])
@pytest.mark.parametrize("compressor", ["None", "ZLib", "LZMA"])
@pytest.mark.parametrize("mode", ["Ascii", "Binary", "Appended", "raw"])
def test_vtu_is_read_in_every_encoding(tmp_path, mode, compressor, header):
    writer = vtkXMLUnstructuredGridWriter()
    getattr(writer, f"SetDataModeTo{mode.replace('raw', 'Appended')}")()
    getattr(writer, f"SetCompressorTypeTo{compressor}")()
    writer.SetEncodeAppendedData(mode != "raw")
    writer.SetHeaderType(header)
    writer.SetByteOrder(header == 64)
    check_halves(writer, halves().cast_to_unstructured_grid(), tmp_path / "a.vtu")


@pytest.mark.parametrize("is_grid", [False, True])
@pytest.mark.parametrize("version", [42, 51])
@pytest.mark.parametrize("encoding", [1, 2], ids=["text", "binary"])
def test_legacy_vtk_is_read_in_every_encoding(tmp_path, encoding, version, is_grid):
    writer = vtkDataSetWriter()
    writer.SetFileType(encoding)
    writer.SetFileVersion(version)
    check_halves(writer, halves().cast_to_unstructured_grid() if is_grid else halves(), tmp_path / "a.vtk")


def test_every_piece_of_a_vtu_file_is_read(tmp_path):
    def piece(x):
        return f"""<Piece NumberOfPoints="4" NumberOfCells="1"><Points>
        <DataArray type="Float64" NumberOfComponents="3">{x} 0 0 {x + 3} 0 0 {x} 4 0 {x + 3} 4 0</DataArray></Points>
        <Cells><DataArray type="Int32" Name="connectivity">0 1 2 3</DataArray>
        <DataArray type="Int32" Name="offsets">4</DataArray><DataArray type="UInt8" Name="types">8</DataArray>
        </Cells></Piece>"""

    (tmp_path / "a.vtu").write_text(f"<VTKFile><UnstructuredGrid>{piece(0)}{piece(3)}</UnstructuredGrid></VTKFile>")
    assert is_same(slab_of(tmp_path / "a.vtu"), WHOLE)


@pytest.mark.parametrize("suffix", [".vtu", ".vtk", ".inp", ".bdf"])
def test_what_meshio_writes_is_read(tmp_path, suffix):
    assert is_same(slab_of(panel_by_meshio(tmp_path / f"a{suffix}")), WHOLE)


def single(path, degrees, origin):
    points, triangles = squares(12)
    plan = turned(points * [0.6, 0.3, 0], degrees) + origin
    meshio.Mesh(np.pad(plan, [(0, 0), (0, 1)]).astype(np.float32), [("triangle", triangles)]).write(path)
    return path


@pytest.mark.parametrize("drawn", [False, True], ids=["its outline", "our outline"])
@pytest.mark.parametrize(("degrees", "origin"), [(0, 0), (25, 0), (25, 300.1), (90, -41.3)])
def test_single_precision_neither_loses_a_support_nor_clamps_it(tmp_path, degrees, origin, drawn):
    def placed(*points):
        return (turned(points, degrees) + origin).tolist()

    slab = {"thickness": 0.2} | ({"outline": placed((0, 0), (7.2, 0), (7.2, 3.6), (0, 3.6))} if drawn else {})
    floor = sw.from_mesh(
        single(tmp_path / "a.vtu", degrees, origin),
        **TABLES | {"slab": slab},
        supports=[{"edges": "all"}, {"line": placed((3.6, 0), (3.6, 3.6))}],
        loads=[
            {"case": "Q", "pressure": sign * 5, "region": placed((x, 0), (x + 3.6, 0), (x + 3.6, 3.6), (x, 3.6))}
            for x, sign in [(0, 1), (3.6, -1)]
        ],
    )
    result = sw.analyse(floor, "kirchhoff")
    (middle,) = placed((1.8, 1.8))
    assert result["Q"].at(*middle).w == approx(navier(3.6, 3.6), rel=1e-3)  # antisymmetry frees each panel
    # One edge clamped, by symmetry: Timoshenko and Woinowsky-Krieger give 0.0028 against 0.00406
    assert result["G"].at(*middle).w == approx(navier(3.6, 3.6) * 0.0028 / 0.00406, rel=0.01)


def test_single_precision_far_from_the_origin_is_refused(tmp_path):
    with pytest.raises(sw.MeshError, match="double precision"):
        slab_of(single(tmp_path / "a.vtu", 25, 300_000))


def test_what_is_not_read_is_refused_by_name(tmp_path):
    pyvista.ImageData(dimensions=(3, 3, 1)).save(tmp_path / "a.vtk")
    with pytest.raises(sw.MeshError, match="STRUCTURED_POINTS"):
        slab_of(tmp_path / "a.vtk")
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetCompressorTypeToLZ4()
    with pytest.raises(sw.MeshError, match="LZ4"):
        check_halves(writer, halves().cast_to_unstructured_grid(), tmp_path / "a.vtu")
