//! Capacitances.

use std::f64::consts::FRAC_PI_2;

use fieldproof_exact::solutions::{coated_sphere, eccentric_coax};

use super::declaration::{Input, Output};
use super::shared::{DEPTH, outside};
use crate::Result;
use crate::constants::EPSILON_0;
use crate::fem::{At, Electrostatics, Geometry, Outline, Symmetry, polar};
use crate::interface::{Record, Scale};

pub(super) fn coax(input: &Input, record: &mut Record) -> Result<Output> {
    let mut posed = eccentric_coax::Input::default();
    posed.offset_m = input.offset_m;
    let (core, shield, offset) = (posed.core_radius_m, posed.shield_radius_m, posed.offset_m);
    let permittivity = posed.relative_permittivity * EPSILON_0;
    let output = |capacitance: f64| Output {
        capacitance_f: Some(capacitance),
        capacitance_f_per_m: Some(capacitance / DEPTH),
        ..Output::default()
    };
    if input.is_exact() {
        return Ok(output(DEPTH * eccentric_coax::solve(&posed)?.output.capacitance_f_per_m));
    }
    let mut geometry = Geometry::new(0.025);
    geometry.region("shield", Outline::circle([0.0; 2], shield));
    geometry.hole("core", Outline::circle([offset, 0.0], core).rotated(0.5)).sized(0.008);
    let mesh = input.refine(geometry.mesh()?)?;
    let line =
        Electrostatics::solve(&mesh, input.order, Symmetry::Planar(DEPTH), &["core", "shield"], |_| permittivity)?;
    if record.wants_pictures {
        let picture = line.space.picture("coax", 2 * input.order);
        let potential = picture.scalar("potential_v", "V", |at| at.of(&line.potentials[0]).value);
        let field = picture.vector("field_v_per_m", "V/m", |at| at.of(&line.potentials[0]).grad.map(|slope| -slope));
        record.fields.push(picture.field.with(potential.mapped("Potential", Scale::Linear)).with(field));
    }
    let energy = energy(input, &line, |_| permittivity) / DEPTH;
    Ok(Output {
        triangles: Some(mesh.triangle_count()),
        energy_j_per_m: Some(energy),
        ..output(-line.capacitance[(0, 1)])
    })
}

pub(super) fn spheres(input: &Input) -> Result<Output> {
    let mut posed = coated_sphere::Input::default();
    posed.coating_permittivity = input.coating_permittivity;
    let ([a, b, c], probe) =
        ([posed.core_radius_m, posed.coating_radius_m, posed.shell_radius_m], posed.probe_radius_m);
    let (inner, outer) = (posed.coating_permittivity * EPSILON_0, posed.filling_permittivity * EPSILON_0);
    let output = |capacitance, potential| Output {
        capacitance_f: Some(capacitance),
        potential_ratio: Some(potential),
        ..Output::default()
    };
    if input.is_exact() {
        let exact = coated_sphere::solve(&posed)?.output;
        return Ok(output(exact.capacitance_f, exact.potential_ratio));
    }
    // Whole discs, with their left halves cut away: the outlines cross.
    let mut geometry = Geometry::new(0.25);
    geometry
        .region("outer", Outline::circle([0.0; 2], c))
        .region("inner", Outline::circle([0.0; 2], b).rotated(FRAC_PI_2));
    geometry.hole("core", Outline::circle([0.0; 2], a)).hole("axis", Outline::rectangle([-1.0, -1.0], [0.0, 1.0]));
    let mesh = input.refine(geometry.mesh()?)?;
    let coating = mesh.region("inner")?;
    let permittivity = |at: &At| if at.region == coating { inner } else { outer };
    let spheres = Electrostatics::solve(&mesh, input.order, Symmetry::Axisymmetric, &["core", "outer"], permittivity)?;
    let potential = spheres.space.at(polar(probe, 0.7)).ok_or_else(outside)?.of(&spheres.potentials[0]).value;
    Ok(Output {
        probe_potential_v: Some(input.voltage_v.unwrap_or(1.0) * potential),
        energy_j: Some(energy(input, &spheres, permittivity)),
        ..output(spheres.capacitance[(0, 0)], potential)
    })
}

/// ½∫εE² dV, with the core at its voltage.
fn energy(input: &Input, field: &Electrostatics, permittivity: impl Fn(&At) -> f64) -> f64 {
    let density = |at: &At| {
        let [x, y] = at.of(&field.potentials[0]).grad;
        0.5 * permittivity(at) * (x * x + y * y)
    };
    input.voltage_v.unwrap_or(1.0).powi(2) * field.space.everywhere().integral(density)
}
