//! The device file of `magnetic-3d`, and the drawing and the Gmsh geometry that are made from it.

mod drawing;
mod geo;

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

pub(crate) use drawing::drawing;
pub(crate) use geo::geo;

use super::inputs::files::{Files, decode, parse_toml, read_numbers};
use crate::Result;
use crate::error::{ErrorExt, require};
use crate::interface::{Body, Coil, Corners, DataTable, Device, DeviceExt};

/// The newest version of the device file that this release can read.
const FORMAT: u32 = 1;

/// Read before the rest, since a later format may have other keys.
#[derive(Deserialize)]
struct Versioned {
    format: Option<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DeviceFile {
    #[serde(rename = "format")]
    _format: Option<u32>,
    #[serde(default)]
    body: Vec<BodySpec>,
    #[serde(default)]
    coil: Vec<CoilSpec>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BodySpec {
    name: Option<String>,
    box_m: Vec<Vec<f64>>,
    #[serde(default)]
    cut_m: Vec<Vec<Vec<f64>>>,
    conductivity_s_per_m: Option<f64>,
    relative_permeability: Option<f64>,
    bh: Option<String>,
    hysteresis: Option<String>,
    #[serde(default)]
    flaw_m: Vec<Vec<Vec<f64>>>,
    polarisation_t: Option<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CoilSpec {
    /// Only for the reader of the file.
    #[serde(rename = "name")]
    _name: Option<String>,
    centre_m: Vec<f64>,
    axis: AxisName,
    window_m: Vec<f64>,
    #[serde(default)]
    corner_m: f64,
    build_m: f64,
    height_m: f64,
    ampere_turns: f64,
    #[serde(default)]
    phase_deg: f64,
    turns: Option<f64>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum AxisName {
    X,
    Y,
    Z,
}

/// Reads the device in `file`, and the tables that it names from beside it.
pub(super) fn read(file: &str, files: &dyn Files) -> Result<Device> {
    let (path, bytes) = files.read(file)?;
    let text = decode(&path, &bytes)?;
    let format = parse_toml::<Versioned>(&path, &text)?.format.unwrap_or(FORMAT);
    require!(format == FORMAT, "{path}: this is device format {format}, and this release reads format {FORMAT}");
    let spec: DeviceFile = parse_toml(&path, &text)?;

    let folder = Path::new(file).parent().unwrap_or(Path::new(""));
    let table = |name: &str| read_numbers(files, &folder.join(name).to_string_lossy());
    let bodies = spec.body.into_iter().enumerate().map(|(index, spec)| {
        let name = spec.name.clone().unwrap_or_else(|| format!("body_{}", index + 1));
        body(&name, spec, table).map_err(|error| error.at(format_args!("the body `{name}`")))
    });
    let coils = spec.coil.iter().enumerate();
    let coils = coils.map(|(index, spec)| coil(spec).map_err(|error| error.at(format_args!("coil {}", index + 1))));
    let checked = || {
        let device = Device::new(&path, bodies.collect::<Result<_>>()?, coils.collect::<Result<_>>()?);
        device.check().map(|()| device)
    };
    checked().map_err(|error| error.at(&path))
}

/// The paths of the files that the device names, each once.
pub(crate) fn files(device: &Device) -> Vec<String> {
    let tables = device.bodies.iter().flat_map(|body| [&body.bh, &body.hysteresis]).flatten();
    let mut paths: Vec<String> = tables.map(|table| table.name.clone()).collect();
    paths.sort();
    paths.dedup();
    paths
}

fn body(name: &str, spec: BodySpec, table: impl Fn(&str) -> Result<DataTable>) -> Result<Body> {
    // The name becomes a physical group of the exported geometry.
    let is_plain = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || " _-.+()".contains(c));
    require!(is_plain, "a name may hold only letters, digits, spaces and _-.+()");
    let is_coil = name.strip_prefix("coil_").is_some_and(|number| number.parse::<usize>().is_ok());
    require!(!is_coil && name != "air", "the exported geometry has a group of this name: choose another");
    let mut body = Body::new(name, corners("box_m", &spec.box_m)?);
    body.cut_m = spec.cut_m.iter().map(|cut| corners("each box of cut_m", cut)).collect::<Result<_>>()?;
    body.flaw_m = spec.flaw_m.iter().map(|flaw| corners("each box of flaw_m", flaw)).collect::<Result<_>>()?;
    body.conductivity_s_per_m = spec.conductivity_s_per_m.unwrap_or(0.0);
    body.relative_permeability = spec.relative_permeability.unwrap_or(1.0);
    body.polarisation_t = spec.polarisation_t.map_or(Ok([0.0; 3]), |list| numbers("polarisation_t", &list))?;
    body.bh = spec.bh.map(|file| table(&file).map(Arc::new)).transpose()?;
    body.hysteresis = spec.hysteresis.map(|file| table(&file).map(Arc::new)).transpose()?;
    Ok(body)
}

fn coil(spec: &CoilSpec) -> Result<Coil> {
    let (centre, window) = (numbers("centre_m", &spec.centre_m)?, numbers("window_m", &spec.window_m)?);
    let mut coil = Coil::new(centre, window, [spec.build_m, spec.height_m], spec.ampere_turns);
    (coil.axis, coil.corner_m) = (spec.axis as usize, spec.corner_m);
    (coil.phase_deg, coil.turns) = (spec.phase_deg, spec.turns.unwrap_or(1.0));
    Ok(coil)
}

/// The TOML reader would drop the surplus of a list that is longer than an array.
fn numbers<const N: usize>(key: &str, list: &[f64]) -> Result<[f64; N]> {
    require!(list.len() == N, "{key} must hold {N} numbers, and holds {}", list.len());
    Ok(std::array::from_fn(|index| list[index]))
}

fn corners(key: &str, list: &[Vec<f64>]) -> Result<Corners> {
    require!(list.len() == 2, "{key} must be two opposite corners, as in [[0, 0, 0], [0.1, 0.1, 0.01]]");
    let key = format!("a corner of {key}");
    Ok([numbers(&key, &list[0])?, numbers(&key, &list[1])?])
}

/// A magnet's polarisation in words. `None` for any other body.
fn polarisation(body: &Body) -> Option<String> {
    let [x, y, z] = body.polarisation_t;
    (body.polarisation_t != [0.0; 3]).then(|| format!("a magnet with the polarisation ({x}, {y}, {z}) T"))
}

/// A length without the round-off of the sums that gave it.
fn rounded(length: f64) -> f64 {
    (length * 1e10).round() / 1e10 + 0.0
}
