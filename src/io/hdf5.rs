//! One run as an HDF5 file: provenance, outputs, curves and a field. docs/field-files.md gives the layout.

use std::ffi::c_void;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use hdf5::types::{FixedAscii, VarLenUnicode};
use hdf5::{Dataset, File, Group, H5Type};
use serde_json::json;

use super::atomic;
use super::inputs::to_json;
use crate::error::ErrorExt;
use crate::interface::{Cells, Chart, Field, Model, Quantity, Value, Values};
use crate::{Error, Result};

pub(super) const FORMAT_VERSION: i64 = 1;
const VTKHDF_VERSION: [i64; 2] = [1, 0];
const VTK_TRIANGLE: u8 = 5;
const VTK_QUAD: u8 = 9;
const VTK_HEXAHEDRON: u8 = 12;
const DEFLATE_LEVEL: u8 = 4;
const CHUNK_KILOBYTES: usize = 256;
/// The index of a compressed dataset takes 2 kB, so shorter ones are stored plain.
const LEAST_COMPRESSED: usize = 256;

/// What one file holds.
pub(crate) struct StoredRun<'a> {
    pub model: &'a Model,
    pub case: Option<&'a str>,
    pub inputs: &'a Values,
    pub outputs: &'a Values,
    pub field: Option<&'a Field>,
    pub charts: &'a [Chart],
}

/// Cells of any of VTK's types, with their data.
pub(crate) struct Grid {
    pub name: String,
    pub length_unit: String,
    /// The names of the first two coordinates.
    pub axes: String,
    pub points: Vec<[f64; 3]>,
    pub types: Vec<u8>,
    /// Where each cell's nodes end in `nodes`.
    pub ends: Vec<u32>,
    pub nodes: Vec<u32>,
    pub on_points: Vec<Quantity>,
    pub on_cells: Vec<Quantity>,
}

impl Grid {
    fn of(field: &Field) -> Result<Self> {
        field.check_cells()?;
        field.quantities.iter().try_for_each(|quantity| field.check_quantity(quantity))?;
        let (corners, per_cell) = field.cells.corners();
        let cell_type = match field.cells {
            Cells::Triangles(_) => VTK_TRIANGLE,
            Cells::Quads(_) => VTK_QUAD,
            Cells::Bricks(_) => VTK_HEXAHEDRON,
        };
        Ok(Self {
            name: field.name.clone(),
            length_unit: field.length_unit.clone(),
            axes: field.axes.join(" "),
            points: field.points.clone(),
            types: vec![cell_type; corners.len() / per_cell],
            ends: (per_cell as u32..=corners.len() as u32).step_by(per_cell).collect(),
            nodes: corners.iter().map(|&corner| corner as u32).collect(),
            on_points: field.quantities.clone(),
            on_cells: Vec::new(),
        })
    }
}

pub(crate) fn write(path: &Path, run: &StoredRun) -> Result<()> {
    let grid = run.field.map(Grid::of).transpose();
    write_grid(path, run, grid.map_err(|error| error.at(format_args!("cannot write {}", path.display())))?.as_ref())
}

/// Stores `grid` in place of the run's field.
///
/// The file is built in memory and then written like any other. HDF5 itself must not meet a full disk: it finds
/// out while closing a dataset, where the error is lost, and is then left with a file that it cannot close.
pub(crate) fn write_grid(path: &Path, run: &StoredRun, grid: Option<&Grid>) -> Result<()> {
    let image = image(run, grid).map_err(|cause| Error::input(format!("cannot write {}: {cause}", path.display())));
    atomic::write(path, image?)
}

/// Gives a written file a second name that ends in `.hdf`, the only ending for which ParaView 5.11 finds its reader.
/// That is a hard link, or a copy where the file system has none.
pub(crate) fn link_for_paraview(path: &Path) -> Result<PathBuf> {
    let second = path.with_extension("hdf");
    // A file that cannot be removed makes the link fail too, and the copy then names the cause.
    let _ = fs::remove_file(&second);
    if fs::hard_link(path, &second).is_err() {
        atomic::write(&second, super::inputs::read(path)?)?;
    }
    Ok(second)
}

fn image(run: &StoredRun, grid: Option<&Grid>) -> hdf5::Result<Vec<u8>> {
    unsafe extern "C" {
        /// Copies the file into `buffer` unless that is null, and returns its size. The hdf5 crate does not wrap it.
        fn H5Fget_file_image(file: i64, buffer: *mut c_void, size: usize) -> isize;
    }
    static LIBRARY: Mutex<()> = Mutex::new(());
    let _alone = LIBRARY.lock().unwrap_or_else(PoisonError::into_inner);

    let mut options = File::with_options();
    let file = options.with_fapl(|access| access.core_filebacked(false).libver_earliest()).create("in-memory.h5")?;
    fill(&file, run, grid)?;
    file.flush()?;
    // SAFETY: the file is open, a null buffer is allowed, and `LIBRARY` keeps other threads out of HDF5.
    let size = unsafe { H5Fget_file_image(file.id(), std::ptr::null_mut(), 0) };
    let mut image = vec![0_u8; usize::try_from(size).map_err(|_| "HDF5 gave no size for the file")?];
    // SAFETY: as above, and the buffer has the size that is passed.
    let copied = unsafe { H5Fget_file_image(file.id(), image.as_mut_ptr().cast(), image.len()) };
    if copied == size { Ok(image) } else { Err("HDF5 gave no copy of the file".into()) }
}

fn fill(file: &File, run: &StoredRun, grid: Option<&Grid>) -> hdf5::Result<()> {
    file.new_attr::<i64>().create("format_version")?.write_scalar(&FORMAT_VERSION)?;
    let inputs: serde_json::Map<_, _> = run.inputs.iter().map(|(name, value)| (name.clone(), to_json(value))).collect();
    label(file, &[("program", env!("CARGO_PKG_NAME")), ("program_version", env!("CARGO_PKG_VERSION"))])?;
    label(file, &[("model", run.model.name), ("inputs", &json!(inputs).to_string())])?;
    if let Some(case) = run.case {
        label(file, &[("case", case)])?;
    }

    let outputs = group(file, "outputs")?;
    for entry in (run.model.outputs)() {
        if let Some(value) = run.outputs.get(entry.name).filter(|value| **value != Value::Absent) {
            label(&*output(&outputs, entry.name, value)?, &[("units", entry.unit), ("meaning", entry.meaning)])?;
        }
    }
    let charts = group(file, "charts")?;
    run.charts.iter().try_for_each(|chart| store_chart(&charts, chart))?;
    grid.map_or(Ok(()), |grid| store_grid(&group(file, "VTKHDF")?, grid))
}

/// A regular array of numbers keeps its shape. Any other list is stored as JSON text.
fn output(outputs: &Group, name: &str, value: &Value) -> hdf5::Result<Dataset> {
    match (value, shape(value)) {
        (_, Some(shape)) => dataset(outputs, name, &shape, &value.numbers()),
        (Value::Flag(flag), _) => dataset(outputs, name, &[], &[*flag]),
        (Value::List(_), _) => dataset(outputs, name, &[], &[text(&to_json(value).to_string())?]),
        _ => dataset(outputs, name, &[], &[text(&value.to_string())?]),
    }
}

/// The shape of a number or of a regular array of numbers.
fn shape(value: &Value) -> Option<Vec<usize>> {
    match value {
        Value::Number(_) => Some(Vec::new()),
        Value::List(items) => {
            let inner = items.first().map_or(Some(Vec::new()), shape)?;
            let regular = items.iter().all(|item| shape(item).as_ref() == Some(&inner));
            regular.then(|| [vec![items.len()], inner].concat())
        }
        _ => None,
    }
}

fn store_chart(charts: &Group, chart: &Chart) -> hdf5::Result<()> {
    let stored = group(charts, &free_name(charts, &chart.name))?;
    label(&stored, &[("title", &chart.title)])?;
    for (index, series) in chart.series.iter().enumerate() {
        let curve = group(&stored, &index.to_string())?;
        label(&curve, &[("label", &series.label)])?;
        for (column, name, axis) in [(0, "x", &chart.x), (1, "y", &chart.y)] {
            let values: Vec<f64> = series.points.iter().map(|point| point[column]).collect();
            label(
                &*dataset(&curve, name, &[values.len()], &values)?,
                &[("units", &axis.unit), ("label", &axis.label)],
            )?;
        }
    }
    Ok(())
}

/// An unstructured grid of one piece, as VTK's file format documentation lays it out.
fn store_grid(stored: &Group, grid: &Grid) -> hdf5::Result<()> {
    stored.new_attr::<i64>().shape(2).create("Version")?.write_raw(&VTKHDF_VERSION)?;
    // Older readers take only ASCII of a fixed length here.
    let kind = FixedAscii::<16>::from_ascii("UnstructuredGrid").map_err(|cause| cause.to_string())?;
    stored.new_attr::<FixedAscii<16>>().create("Type")?.write_scalar(&kind)?;
    label(stored, &[("name", &grid.name)])?;

    let indices: [(&str, &[u32]); 5] = [
        ("NumberOfPoints", &[grid.points.len() as u32]),
        ("NumberOfCells", &[grid.types.len() as u32]),
        ("NumberOfConnectivityIds", &[grid.nodes.len() as u32]),
        ("Connectivity", &grid.nodes),
        ("Offsets", &[&[0], &grid.ends[..]].concat()),
    ];
    for (name, values) in indices {
        let values: Vec<i64> = values.iter().copied().map(i64::from).collect();
        label(&*dataset(stored, name, &[values.len()], &values)?, &[("units", "")])?;
    }
    label(&*dataset(stored, "Types", &[grid.types.len()], &grid.types)?, &[("units", "")])?;
    let points = dataset(stored, "Points", &[grid.points.len(), 3], grid.points.as_flattened())?;
    label(&points, &[("units", &grid.length_unit), ("axes", &grid.axes)])?;

    let on_cells = Some(("CellData", &grid.on_cells)).filter(|_| !grid.on_cells.is_empty());
    for (name, quantities) in [("PointData", &grid.on_points)].into_iter().chain(on_cells) {
        let data = group(stored, name)?;
        for quantity in quantities {
            let shape = [quantity.values.len() / quantity.components, quantity.components];
            let shape = if quantity.components == 1 { &shape[..1] } else { &shape };
            let stored = dataset(&data, &free_name(&data, &quantity.name), shape, &quantity.values)?;
            label(&stored, &[("units", &quantity.unit)])?;
        }
    }
    Ok(())
}

/// `name`, with a number added if the group already has a member of that name.
fn free_name(parent: &Group, name: &str) -> String {
    let name = name.replace(['/', '\0'], "_");
    let numbered = (2..).map(|number| format!("{name}-{number}"));
    std::iter::once(name.clone()).chain(numbered).find(|name| !parent.link_exists(name)).unwrap_or_default()
}

fn group(parent: &Group, name: &str) -> hdf5::Result<Group> {
    parent.create_group_builder().obj_track_times(false).create(name)
}

fn dataset<T: H5Type>(parent: &Group, name: &str, shape: &[usize], values: &[T]) -> hdf5::Result<Dataset> {
    let mut builder = parent.new_dataset::<T>().obj_track_times(false);
    builder = match values.len() {
        LEAST_COMPRESSED.. => builder.chunk_min_kb(CHUNK_KILOBYTES).shuffle().deflate(DEFLATE_LEVEL),
        _ => builder.no_chunk(),
    };
    let dataset = builder.shape(shape).create(name)?;
    dataset.write_raw(values)?;
    Ok(dataset)
}

fn label(object: &hdf5::Location, attributes: &[(&str, &str)]) -> hdf5::Result<()> {
    attributes
        .iter()
        .try_for_each(|(name, value)| object.new_attr::<VarLenUnicode>().create(*name)?.write_scalar(&text(value)?))
}

fn text(value: &str) -> hdf5::Result<VarLenUnicode> {
    value.replace('\0', "\u{fffd}").parse::<VarLenUnicode>().map_err(|cause| cause.to_string().into())
}
