//! The eddy-current loss in the windings' strands, from the leakage field around one limb.
//!
//! As in the paper, that field is solved in two dimensions. The limb, the yokes and the tank are ideal iron all round.
//! A strand of size t across a field of peak B loses σω²B²t²/24 in each unit of its volume, while t is below the skin
//! depth.

use std::f64::consts::TAU;

use super::declaration::Input;
use super::windings::Windings;
use crate::Result;
use crate::constants::MU_0;
use crate::fem::{At, Constraints, Mesh, Space, Symmetry, dot};
use crate::interface::Record;
use crate::numerics::axis::Grading;
use crate::skin::skin_depth;

const ORDER: usize = 3;
const NAMES: [&str; 2] = ["inner", "outer"];
/// In skin depths. The formula is a tenth too high for a slab of this thickness.
const THICKEST: f64 = 1.3;

/// Of all six windings, W. `strand` is a strand's size along the radius and along the axis.
pub(super) fn eddy_loss(input: &Input, windings: &Windings, strand: [f64; 2], record: &mut Record) -> Result<f64> {
    let (omega, conductivity) = (TAU * input.frequency_hz, input.strand_conductivity_s_per_m);
    let skin_depth = skin_depth(omega, MU_0, conductivity);
    if strand[0].max(strand[1]) > THICKEST * skin_depth {
        let message = format!(
            "strand_section_m is not small beside the skin depth of {:.1} mm, so the windings' eddy loss is too high",
            1e3 * skin_depth
        );
        record.warn("strands-thick", message);
    }

    // The unknown is r·A/μ₀, whose gradient over r is the field H turned by a right angle.
    let space = Space::new(&mesh(input, windings)?, ORDER, Symmetry::Axisymmetric, &Constraints::default())?;
    let [a, b, c, d] = windings.radii;
    let per_height = windings.ampere_turns / input.winding_height_m;
    let density = |radius: f64| if radius < 0.5 * (b + c) { per_height / (b - a) } else { -per_height / (d - c) };
    let load = space.over(&NAMES)?.linear(|v, at| density(at.position[0]) * v.value / at.position[0]);
    let mut stiffness = space.everywhere().bilinear(|u, v, at| dot(u.grad, v.grad) / at.position[0].powi(2));
    // This fixes the free constant. The ampere-turns balance, so it draws no current.
    stiffness.add(0, 0, TAU / a);
    let flux = space.function(&stiffness.factorize()?.solve(&load));

    let across_strands = |at: &At| {
        let [axial, radial] = at.of(&flux).grad.map(|slope| MU_0 * slope / at.position[0]);
        (axial * strand[0]).powi(2) + (radial * strand[1]).powi(2)
    };
    let mut sum = 0.0;
    for (name, fill) in NAMES.into_iter().zip(input.fill_ratios) {
        sum += fill * space.over(&[name])?.integral(across_strands);
    }
    Ok(windings.axes.len() as f64 * conductivity * omega * omega * sum / 24.0)
}

fn mesh(input: &Input, windings: &Windings) -> Result<Mesh> {
    let Windings { radii: [a, b, c, d], ends: [bottom, top], .. } = *windings;
    let finest = 0.25 * (b - a).min(d - c).min(top - bottom);
    let lines = |span, faces: &[f64]| {
        let grading = Grading { sharp: faces.to_vec(), finest, growth: 0.8, coarsest: f64::INFINITY };
        grading.lines(span, faces.iter().copied(), 1)
    };
    let radii = lines([input.limb_radius_m, d + input.side_clearance_m], &windings.radii);
    let heights = lines([0.0, top + input.yoke_clearances_m[1]], &windings.ends);
    Mesh::grid(&radii, &heights, |[radius, z]| {
        let winding = [a..b, c..d].iter().position(|span| span.contains(&radius) && (bottom..top).contains(&z));
        Some(winding.map_or("oil", |winding| NAMES[winding]))
    })
}
