"""Holds the readers of field files to VTK: both integrate the same random field over the same distorted cells."""

import itertools
import math
import shutil
import subprocess

import h5py
import meshio
import numpy as np
import pytest
import vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

from fieldproof_em._program import answer

# The domain of `slab-decay`, whose potential at the start is half a sine along x.
WIDTH, HEIGHT = 0.02, 0.005
SIZE = np.array([WIDTH, HEIGHT, HEIGHT])
FACTORS = {"Triangle": [2], "Quad": [1, 1], "Tetra": [3], "Hexahedron": [1, 1, 1], "Wedge": [2, 1]}
NODES = {
    "Triangle": lambda n: n * (n + 1) // 2,
    "Quadrilateral": lambda n: n * n,
    "Tetra": lambda n: n * (n + 1) * (n + 2) // 6,
    "Hexahedron": lambda n: n**3,
    "Wedge": lambda n: n * n * (n + 1) // 2,
}
FIXED = "Triangle Quad Tetra Hexahedron Wedge QuadraticTriangle QuadraticQuad BiQuadraticQuad QuadraticTetra"
FIXED += " QuadraticHexahedron TriQuadraticHexahedron QuadraticWedge BiQuadraticQuadraticWedge"
CELLS = [(name, 0) for name in FIXED.split()] + [(f"Lagrange{name}", p) for name in NODES for p in (1, 2, 3, 4)]
CELLS += [("LagrangeTriangle", 6), ("LagrangeTetra", 5)]


def exact(points):
    return np.sin(math.pi * np.asarray(points)[..., 0] / WIDTH)


def ours(path, *options):
    """By the command, which then draws and stores nothing."""
    printed = answer("check", "slab-decay", str(path), "--field=potential_wb_per_m=u", "--set=time_s=0", *options)
    return printed["checks"][0]["computed"]


def rule(name, count):
    """Gauss's rule on the cube, shrunk onto each simplex of the cell."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    factors = next(own for shape, own in reversed(FACTORS.items()) if shape in name.replace("Quadratic", ""))
    for picks in itertools.product(range(count), repeat=sum(factors)):
        point, weight, rest = [], 1.0, iter(picks)
        for dimension in factors:
            room = 1.0
            for k in itertools.islice(rest, dimension):
                point.append(room * (nodes[k] + 1) / 2)
                weight, room = weight * room * weights[k] / 2, room - point[-1]
        yield [*point, 0.0][:3], weight


def theirs(grid, count=5):
    """The relative error, from VTK's shape functions alone."""
    on_points, error, norm = grid.GetPointData().GetArray("u"), 0.0, 0.0
    values = vtk_to_numpy(on_points or grid.GetCellData().GetArray("u"))
    for number in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(number)
        ids = [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
        nodes, dimension = np.array([grid.GetPoint(k) for k in ids]), cell.GetCellDimension()

        def shapes(at, cell=cell, ids=ids):
            weights = [0.0] * len(ids)
            cell.InterpolateFunctions(at, weights)
            return np.array(weights)

        name = cell.GetClassName().replace("Pixel", "Quad").replace("Voxel", "Hexahedron")
        for at, weight in rule(name, count):
            here = shapes(at)
            tangents = np.array([(shapes(at + 1e-7 * axis) - here) @ nodes / 1e-7 for axis in np.eye(3)[:dimension]])
            weight *= math.sqrt(np.linalg.det(tangents @ tangents.T))
            wanted, value = exact(here @ nodes), here @ values[ids] if on_points else values[number]
            error, norm = error + weight * (value - wanted) ** 2, norm + weight * wanted**2
    return math.sqrt(error / norm)


def with_noise(grid, on_cells=False):
    count = grid.GetNumberOfCells() if on_cells else grid.GetNumberOfPoints()
    values = numpy_to_vtk(np.random.default_rng(count).uniform(0, 1, count), deep=True)
    values.SetName("u")
    (grid.GetCellData() if on_cells else grid.GetPointData()).AddArray(values)
    return grid


def bent_cells(name, order, starts=(0.1,)):
    grid, points = vtk.vtkUnstructuredGrid(), []
    cell = getattr(vtk, f"vtk{name}")()
    if order:
        count = NODES[name.removeprefix("Lagrange")](order + 1)
        cell.GetPointIds().SetNumberOfIds(count)
        cell.GetPoints().SetNumberOfPoints(count)
        if hasattr(cell, "SetUniformOrderFromNumPoints"):
            cell.SetUniformOrderFromNumPoints(count)
        cell.Initialize()
    at = np.array(cell.GetParametricCoords()).reshape(-1, 3)
    bent = at + 0.15 * at * at[:, [1, 0, 0]]
    for start in starts:
        grid.InsertNextCell(cell.GetCellType(), len(at), range(len(points), len(points) + len(at)))
        points += list(SIZE * ([start, 0.1, 0] + bent * [0.2, 0.6, 1]))
    grid.SetPoints(vtk.vtkPoints())
    grid.GetPoints().SetData(numpy_to_vtk(np.array(points), deep=True))
    return grid


def written(grid, path, writer=vtk.vtkXMLDataSetWriter, **settings):
    writer = writer()
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    for name, value in settings.items():
        getattr(writer, f"Set{name}")(value)
    assert writer.Write()
    return path


def read_by_vtk(path):
    reader = vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


@pytest.mark.parametrize(("name", "order"), CELLS)
def test_each_cell_has_the_shape_functions_of_vtk(name, order, tmp_path):
    grid = with_noise(bent_cells(name, order))
    assert ours(written(grid, tmp_path / "u.vtu")) == pytest.approx(theirs(grid, max(order, 2) + 3), rel=2e-4)


def test_hexahedra_from_before_vtk_9_have_two_edges_exchanged(tmp_path):
    path = written(with_noise(bent_cells("LagrangeHexahedron", 2)), tmp_path / "u.vtu", DataMode=0)
    new, text = ours(path), path.read_text()
    path.write_text(text.replace(text.split("<VTKFile")[1].split('version="')[1][:4], '0.1"', 1))
    assert ours(path) != pytest.approx(new, rel=1e-2)
    assert ours(path) == pytest.approx(theirs(read_by_vtk(path), 6), rel=2e-2)


@pytest.mark.parametrize(
    "settings",
    [
        {"DataMode": 0},
        {"DataMode": 1, "CompressorType": 0},
        {"DataMode": 1, "BlockSize": 64, "HeaderType": 64, "ByteOrder": 0},
        {"DataMode": 2, "EncodeAppendedData": 0, "CompressorType": 0, "IdType": 32},
        {"DataMode": 2, "EncodeAppendedData": 0, "BlockSize": 40},
        {"DataMode": 2, "EncodeAppendedData": 1, "CompressorType": 0},
        {"DataMode": 2, "EncodeAppendedData": 1},
    ],
)
def test_every_encoding_gives_the_same(settings, tmp_path):
    grid = with_noise(bent_cells("Quad", 0, (0.1, 0.4, 0.7)), on_cells="IdType" in settings)
    assert ours(written(grid, tmp_path / "u.vtu", **settings)) == pytest.approx(theirs(grid), rel=1e-5)


@pytest.mark.parametrize("layers", [1, 2])
@pytest.mark.parametrize("ending", ["vti", "vtr", "vts"])
def test_structured_grids(ending, layers, tmp_path):
    grid = vtk.vtkImageData(extent=(1, 5, 2, 3, 0, layers - 1), origin=(1e-3, -3e-3, 0), spacing=(3e-3, 2e-3, 1e-3))
    if ending == "vtr":
        grid = vtk.vtkRectilinearGrid(dimensions=(4, 2, layers))
        for axis, line in zip("XYZ", ([1, 3, 8, 15], [1, 4], [0, 2][:layers]), strict=True):
            getattr(grid, f"Set{axis}Coordinates")(numpy_to_vtk(1e-3 * np.array(line), deep=True))
    if ending == "vts":
        grid = vtk.vtkImageDataToPointSet()(grid)
    path = written(with_noise(grid, on_cells=layers == 1), tmp_path / f"u.{ending}")
    assert ours(path) == pytest.approx(theirs(read_by_vtk(path)), rel=1e-4)


def test_parallel_files_and_steps_lose_their_ghosts_and_boundary_cells(tmp_path):
    whole = with_noise(bent_cells("Tetra", 0, (0.1, 0.4, 0.7)))
    for rank, ghosts in enumerate(([0, 1, 1, 0], [1, 0, 0, 0])):
        part = vtk.vtkUnstructuredGrid()
        part.DeepCopy(whole)
        part.InsertNextCell(vtk.VTK_TRIANGLE, 3, [0, 1, 2])
        flags = numpy_to_vtk(np.array(ghosts, np.uint8), deep=True)
        flags.SetName("vtkGhostType")
        part.GetCellData().AddArray(flags)
        written(part, tmp_path / f"part{rank}.vtu")
    pieces = '<Piece Source="part0.vtu"/><Piece Source="part1.vtu"/>'
    parallel = f'<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid>{pieces}</PUnstructuredGrid></VTKFile>'
    (tmp_path / "u.pvtu").write_text(parallel)
    steps = '<DataSet timestep="0" file="part1.vtu"/><DataSet timestep="1" file="u.pvtu"/>'
    (tmp_path / "u.pvd").write_text(f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>')
    assert ours(tmp_path / "u.pvd") == pytest.approx(theirs(whole), rel=1e-4)
    assert ours(tmp_path / "u.pvd", "--step=1") == ours(tmp_path / "part1.vtu") != ours(tmp_path / "u.pvtu")


def test_vtkhdf_with_parts_and_as_an_image(tmp_path):
    parts, whole = vtk.vtkPartitionedDataSet(), vtk.vtkAppendFilter()
    for k, (name, starts) in enumerate([("QuadraticTriangle", (0.1, 0.3)), ("Quad", (0.6,))]):
        parts.SetPartition(k, with_noise(bent_cells(name, 0, starts)))
        whole.AddInputData(parts.GetPartition(k))
    whole.Update()
    path = written(parts, tmp_path / "u.vtkhdf", vtk.vtkHDFWriter)
    assert ours(path) == pytest.approx(theirs(whole.GetOutput()), rel=1e-4)

    image = with_noise(vtk.vtkImageData(extent=(0, 3, 0, 1, 0, 1), origin=(1e-3, 1e-3, 0), spacing=(5e-3, 3e-3, 1e-3)))
    with h5py.File(tmp_path / "image.hdf", "w") as file:
        root = file.create_group("VTKHDF")
        root.attrs.update(WholeExtent=image.extent, Origin=image.origin, Spacing=image.spacing)
        root["PointData/u"] = vtk_to_numpy(image.GetPointData().GetArray("u")).reshape(2, 2, 4)
    assert ours(tmp_path / "image.hdf") == pytest.approx(theirs(image), rel=1e-4)


@pytest.mark.parametrize("name", ["QuadraticTriangle", "QuadraticTetra", "Wedge", "TriQuadraticHexahedron"])
def test_xdmf_and_gmsh_files_as_meshio_writes_them(name, tmp_path):
    grid = with_noise(bent_cells(name, 0, (0.1, 0.5)))
    wanted, kind = ours(written(grid, tmp_path / "u.vtu")), meshio._vtk_common.vtk_to_meshio_type[grid.GetCellType(0)]
    points, values = vtk_to_numpy(grid.GetPoints().GetData()), vtk_to_numpy(grid.GetPointData().GetArray("u"))
    cells = [(kind, np.arange(len(points)).reshape(2, -1))]
    for file, options in [
        ("u.xdmf", {}),
        ("text.xdmf", {"data_format": "XML"}),
        ("2.msh", {"file_format": "gmsh22", "binary": True}),
        ("4.msh", {"file_format": "gmsh", "binary": True}),
    ]:
        meshio.write(tmp_path / file, meshio.Mesh(points, cells, {"u": values}), **options)
        assert ours(tmp_path / file) == pytest.approx(wanted, rel=1e-9), file
    meshio.write(tmp_path / "mixed.xdmf", meshio.Mesh(points, [("line", [[0, 1]]), *cells], {"u": values}))
    assert ours(tmp_path / "mixed.xdmf") == pytest.approx(wanted, rel=1e-9)


@pytest.mark.skipif(not shutil.which("gmsh"), reason="needs Gmsh")
def test_the_nodes_of_gmsh_s_high_orders_are_in_their_places(tmp_path):
    """A node in the wrong place folds its cell, whose area or volume then no longer gives the mean of sin²."""
    square = f"Point(1)={{0,0,0,1}}; Extrude{{{WIDTH},0,0}}{{Point{{1}}; Layers{{2}};}}"
    for order, layers in [
        (5, [""]),
        (4, ["Recombine;"]),
        (5, ["", ""]),
        (4, ["Recombine;"] * 2),
        (2, ["", "Recombine;"]),
    ]:
        steps = zip((f"0,{HEIGHT},0", f"0,0,{HEIGHT}"), ("Curve{1}", "Surface{5}"), layers, strict=False)
        extruded = "".join(f"Extrude{{{by}}}{{{what}; Layers{{1}}; {how}}}" for by, what, how in steps)
        (tmp_path / "m.geo").write_text(f"{square}\n{extruded}\n")
        meshing = ["gmsh", "m.geo", f"-{len(layers) + 1}", "-order", str(order), "-format", "msh22", "-v", "1"]
        subprocess.run(meshing, cwd=tmp_path, check=True)
        text = (tmp_path / "m.msh").read_text()
        nodes = np.loadtxt(text.split("$Nodes\n")[1].split("$EndNodes")[0].splitlines()[1:])
        rows = "".join(f"{int(tag)} {x / WIDTH * y / HEIGHT}\n" for tag, x, y, _ in nodes)
        (tmp_path / "m.msh").write_text(f'{text}$NodeData\n1\n"u"\n1\n0\n3\n0\n1\n{len(nodes)}\n{rows}$EndNodeData\n')
        # ∫∫(xy − sin πx)² over the unit square, and ∫∫sin² πx = 1/2.
        assert ours(tmp_path / "m.msh") == pytest.approx(math.sqrt(2 * (1 / 9 - 1 / math.pi + 1 / 2)), rel=1e-5)
