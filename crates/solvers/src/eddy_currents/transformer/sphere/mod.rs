//! A steel sphere in a uniform field: the exact problem for the transformer's elements and solver.
//!
//! The applied potential −H₀·r is held on a concentric sphere, so that no boundary at infinity is approximated.

mod series;

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;

use num_complex::Complex64;

use super::Method;
use super::mesh::Mesh;
use super::potential::Potential;
use crate::Result;
use crate::eddy_currents::surface_impedance::law::Law;
use crate::eddy_currents::surface_impedance::steel::Steel;
use crate::error::require;
use crate::interface::{Record, inputs, model, outputs, within};

model!(
    "transformer-sphere",
    "A steel sphere in a uniform field, which verifies the solver of `transformer`",
    compute,
    role = EngineTest
);

// This module is private, so nothing else names `solve`.
const _: fn(&Input) -> Result<crate::Solution<Output>> = solve;

/// A mesh whose loss is further than this part from the series draws a warning.
const MESH_WARNING: f64 = 0.03;

/// Finer than the transformer's: the first change of the potential is mostly at the boundary, far from the steel.
const TOLERANCE: f64 = 1e-7;

inputs! {
    /// Radius of the steel sphere.
    radius_m: f64 = 0.3, "m", within(0.01, 100.0);
    /// Radius at which the applied potential is held, over that of the sphere.
    boundary_ratio: f64 = 3.0, "", within(1.1, 10.0);
    /// Peak applied field [x, y, z].
    field_a_per_m: [f64; 3] = [2000.0, -3000.0, 6000.0], "A/m", within(-1e6, 1e6);
    /// Frequency.
    frequency_hz: f64 = 50.0, "Hz", within(1.0, 1e5);
    /// The surface impedance, as in `transformer`.
    method: Method = Method::Linear;
    /// Conductivity of the steel.
    conductivity_s_per_m: f64 = 5e6, "S/m", within(1e5, 1e8);
    /// Initial relative permeability.
    relative_permeability: f64 = 100.0, "", within(1.0, 1e5);
    /// Saturation flux density.
    #[applies("with a method other than linear", |input| input.method != Method::Linear)]
    saturation_t: f64 = 1.9, "T", within(0.1, 10.0);
    /// Cells along a quarter of a great circle, and along a radius.
    #[applies("with series=false", |input| !input.series)]
    cells: usize = 16, "", within(2.0, 48.0);
    /// Solve by a series of Legendre polynomials instead of the mesh.
    series: bool = false;
}

outputs! {
    /// Loss in the sphere.
    loss_w: f64, "W";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let steel =
        Steel::new(input.frequency_hz, input.conductivity_s_per_m, input.relative_permeability, input.saturation_t);
    let strength = input.field_a_per_m.into_iter().fold(0.0, f64::hypot);
    require!(strength >= 1e-3, "field_a_per_m must have a length of at least 0.001");
    if steel.skin_depth() > 0.1 * input.radius_m {
        record.warn("steel-thin", "the skin depth is not small beside radius_m, so a surface impedance does not hold");
    }
    let mut law = Law::new(steel, input.method);
    let by_series = series::loss(input.radius_m, input.boundary_ratio, strength, &mut law)?;
    if input.series {
        return Ok(Output { loss_w: by_series });
    }

    let mesh = shell(input.radius_m, input.boundary_ratio, input.cells);
    // T is the gradient of a function that is H₀·r on the boundary and zero at every other node.
    let lift = |node: u32| {
        let along_field = mesh.points[node as usize].iter().zip(input.field_a_per_m).map(|(x, field)| x * field);
        if mesh.is_fixed[node as usize] { along_field.sum() } else { 0.0 }
    };
    let mut load = vec![Complex64::ZERO; mesh.points.len()];
    mesh.for_each_volume_link(|link| {
        let flux = link.weight * (lift(link.nodes[0]) - lift(link.nodes[1]));
        load[link.nodes[0] as usize] += flux;
        load[link.nodes[1] as usize] -= flux;
    });
    let loss_w = Potential::solve(&mesh, &load, &mut law, TOLERANCE)?.loss();
    let error = (loss_w / by_series - 1.0).abs();
    if error > MESH_WARNING {
        record.warn("mesh-coarse", format!("the loss is {:.0} % from that of the series: raise cells", 100.0 * error));
    }
    Ok(Output { loss_w })
}

/// The six faces of a cube, projected at equal angles onto spheres whose radii grow geometrically.
fn shell(radius: f64, ratio: f64, cells: usize) -> Mesh {
    let (mut numbers, mut directions, mut quads) = (BTreeMap::new(), Vec::new(), Vec::new());
    for (axis, side) in (0..3).flat_map(|axis| [(axis, 0), (axis, cells)]) {
        for (u, v) in (0..cells).flat_map(|u| (0..cells).map(move |v| (u, v))) {
            quads.push([(u, v), (u + 1, v), (u, v + 1), (u + 1, v + 1)].map(|(u, v)| {
                let mut crossing = [side, u, v];
                crossing.rotate_right(axis);
                *numbers.entry(crossing).or_insert_with(|| {
                    let on_cube = crossing.map(|line| (FRAC_PI_4 * (2.0 * line as f64 / cells as f64 - 1.0)).tan());
                    directions.push(on_cube.map(|x| x / on_cube.into_iter().fold(0.0, f64::hypot)));
                    directions.len() as u32 - 1
                })
            }));
        }
    }
    let (mut mesh, per_layer) = (Mesh::default(), directions.len() as u32);
    for layer in 0..=cells {
        let radius = radius * ratio.powf(layer as f64 / cells as f64);
        mesh.points.extend(directions.iter().map(|direction| direction.map(|x| radius * x)));
        mesh.is_fixed.resize(mesh.points.len(), layer == cells);
    }
    for layer in 0..cells as u32 {
        let cell = |quad: &[u32; 4]| std::array::from_fn(|bits| quad[bits % 4] + per_layer * (layer + bits as u32 / 4));
        mesh.cells.extend(quads.iter().map(cell));
    }
    Mesh { faces: quads, ..mesh }
}
