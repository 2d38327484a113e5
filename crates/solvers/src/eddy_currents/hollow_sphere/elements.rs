//! Axisymmetric finite elements for the vector potential, on a quarter of the meridian plane.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::shell::{Answer, Shell};
use crate::constants::MU_0;
use crate::error::{ErrorExt, require};
use crate::fem::{At, Constraints, Mesh, Sample, Space, Symmetry, dot, subdivide};
use crate::interface::{Record, Scale};
use crate::numerics::sparse::Matrix;
use crate::{Error, Result};

const MOST_NODES: usize = 300_000;

/// `applied` is the applied flux density, which only scales the picture.
pub(super) fn solve(
    shell: &Shell,
    probe: [f64; 2],
    (order, refinements): (usize, usize),
    applied: f64,
    record: &mut Record,
) -> Result<Answer> {
    let rim = (2.0 * shell.outer).max(1.1 * probe[0].hypot(probe[1]));
    let mesh = mesh(shell, rim, order, refinements)?;
    // The axis is fixed. The equator is a plane of symmetry, which the flux crosses at right angles.
    let space = Space::new(&mesh, order, Symmetry::Axisymmetric, &Constraints::fixed(&["end"]))?;
    let curl = |a: Sample, at: &At| [-a.grad[1], a.grad[0] + a.value / at.position[0]];
    let stiffness = space.everywhere().bilinear(|u, v, at| dot(curl(u, at), curl(v, at)));
    let (metal, far) = (space.over(&["shell"])?, space.along("outer")?);
    let eddy = metal.bilinear(|u, v, _| u.value * v.value);
    // Beyond the rim the field is the applied one and a dipole's, for which (ρA)′ + A = 3·A_applied holds exactly.
    let open = far.bilinear(|u, v, _| u.value * v.value / rim);
    let load = far.linear(|v, at| Complex64::from(1.5 * at.position[0] * v.value / rim));
    let induction = Complex64::new(0.0, shell.omega * MU_0 * shell.conductivity);
    let terms = [(Complex64::ONE, &stiffness), (Complex64::ONE, &open), (induction, &eddy)];
    let potential = space.function(&Matrix::combination(&terms).factorize()?.solve(&load));

    let along_axis = |at: &At| {
        let (a, radius) = (at.of(&potential), at.position[0]);
        a.grad[0] + if radius > 1e-9 * shell.outer { a.value / radius } else { a.grad[0] }
    };
    if record.wants_pictures {
        let picture = space.picture("sphere", 3);
        let part = |name, pick: fn(Complex64) -> f64| picture.scalar(name, "T", |at| applied * pick(along_axis(at)));
        let parts = [
            part("flux_density_z_re_t", |b| b.re)
                .mapped("Flux density along the axis, at the applied field's peak", Scale::Linear),
            part("flux_density_z_im_t", |b| b.im),
        ];
        record.fields.push(parts.into_iter().fold(picture.field, |field, part| field.with(part)));
    }
    let probed = space.at(probe.map(f64::abs)).ok_or_else(|| Error::numerical("the probe lies in no element"))?;
    // Twice the upper half's ½σω²|A|².
    let loss = shell.conductivity * shell.omega.powi(2) * metal.integral(|at| at.of(&potential).value.norm_sqr());
    Ok(Answer { loss, flux_density: along_axis(&probed) })
}

/// The shell's cells are a skin depth thick, down to where the field has died away.
fn mesh(shell: &Shell, rim: f64, order: usize, refinements: usize) -> Result<Mesh> {
    let skin = (shell.outer - 20.0 * shell.skin_depth()).max(shell.inner);
    let mut radii = subdivide(&[0.0, shell.inner], 0.5 * shell.inner);
    let mut grow_to = |end: f64, most: f64| {
        let start = radii[radii.len() - 1];
        let cells = ((end / start).ln() / 0.25).max((end - start) / most).ceil();
        radii.extend((1..=cells as usize).map(|k| start * (end / start).powf(k as f64 / cells)));
    };
    if skin > shell.inner {
        grow_to(skin, f64::INFINITY);
    }
    grow_to(shell.outer, shell.skin_depth());
    grow_to(rim, f64::INFINITY);
    let angles = subdivide(&[0.0, FRAC_PI_2], 0.4);
    let nodes = radii.len() * angles.len() * (order << refinements).pow(2);
    require!(
        code: "too-large",
        nodes <= MOST_NODES,
        "the mesh would have {nodes} nodes: lower `order` or `refinements`"
    );
    let region =
        |[radius, _]: [f64; 2]| Some(if (shell.inner..shell.outer).contains(&radius) { "shell" } else { "air" });
    (0..refinements).try_fold(Mesh::polar(&radii, &angles, region)?, |mesh, _| mesh.refined())
}
