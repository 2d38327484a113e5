//! A conducting sphere with a dielectric coating, at the centre of a conducting shell, by Gauss's law.
//!
//! There is no field inside either conductor. A point on a conductor gets the field of the dielectric, and one between
//! the two dielectrics gets that of the coating.

use std::f64::consts::PI;

use crate::Result;
use crate::constants::EPSILON_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, model, outputs, within};
use crate::numerics::vector::{length, scaled};

model!("coated-sphere", "Capacitance and field of a coated sphere in a shell", compute, role = Exact);
crate::sampling::sampled!("coated-sphere", potential_v, field_v_per_m);

placed_inputs! {
    /// Radius of the core.
    core_radius_m: f64 = 0.2, "m", within(1e-12, 1e12);
    /// Outer radius of the coating.
    coating_radius_m: f64 = 0.33, "m", within(1e-12, 1e12);
    /// Radius of the shell's inner surface.
    shell_radius_m: f64 = 0.6, "m", within(1e-12, 1e12);
    /// Relative permittivity of the coating.
    coating_permittivity: f64 = 4.0, "", within(1e-6, 1e9);
    /// Relative permittivity between the coating and the shell.
    filling_permittivity: f64 = 1.5, "", within(1e-6, 1e9);
    /// Distance from the centre at which `potential_ratio` is given.
    probe_radius_m: f64 = 0.45, "m", within(0.0, 1e15);
    /// Potential of the core. The shell is at 0.
    voltage_v: f64 = 1.0, "V", within(-1e12, 1e12);
}

outputs! {
    /// Charge on the whole core, per volt.
    capacitance_f: f64, "F";
    /// Potential at the probe, over that of the core.
    potential_ratio: f64, "";
    /// Potential at the probe.
    probe_potential_v: f64, "V";
    /// Energy of the whole field.
    energy_j: f64, "J";
    /// Potential at each point.
    potential_v: Vec<f64>, "V";
    /// Electric field at each point.
    field_v_per_m: Vec<[f64; 3]>, "V/m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (a, b, c) = (input.core_radius_m, input.coating_radius_m, input.shell_radius_m);
    require!(a <= b && b <= c && a < c, "`core_radius_m`, `coating_radius_m` and `shell_radius_m` must rise");
    let (coating, filling) = (input.coating_permittivity, input.filling_permittivity);
    let (per_radii, [per_coating, per_filling]) = ([a, b, c].map(f64::recip), [coating, filling].map(f64::recip));
    // 4πε₀ times the potential of a unit charge. It is given r and 1/r, so that a point takes only one division.
    let elastance = |r: f64, per_r: f64| {
        let across = |inner: f64, outer: f64, k: usize| {
            (outer - r.clamp(inner, outer)) * per_r.clamp(per_radii[k + 1], per_radii[k]) * per_radii[k + 1]
        };
        across(a, b, 0) * per_coating + across(b, c, 1) * per_filling
    };
    let (frame, whole) = (input.frame(), elastance(a, a.recip()));
    let (charge, points) = (input.voltage_v / whole, input.points_m.len());

    let (mut potential_v, mut field_v_per_m) = (vec![0.0; points], vec![[0.0; 3]; points]);
    for ((point, potential), field) in frame.local(&input.points_m).zip(&mut potential_v).zip(&mut field_v_per_m) {
        let r = length(point);
        let (per_r, is_in_dielectric) = (r.recip(), (a * (1.0 - ON_SURFACE)..=c * (1.0 + ON_SURFACE)).contains(&r));
        let per_permittivity = if a < b && r <= b * (1.0 + ON_SURFACE) { per_coating } else { per_filling };
        let per_metre = if is_in_dielectric { charge * per_permittivity * per_r.powi(3) } else { 0.0 };
        (*potential, *field) = (charge * elastance(r, per_r), frame.global(scaled(per_metre, point)));
    }
    let at_probe = elastance(input.probe_radius_m, input.probe_radius_m.abs().recip());
    Ok(Output {
        capacitance_f: 4.0 * PI * EPSILON_0 / whole,
        potential_ratio: at_probe / whole,
        probe_potential_v: charge * at_probe,
        energy_j: 2.0 * PI * EPSILON_0 * charge * input.voltage_v,
        potential_v,
        field_v_per_m,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, gradient};

    fn at(point: [f64; 3]) -> Output {
        solve(&Input { voltage_v: 7.0, points_m: vec![point], ..Input::default() }).unwrap().output
    }

    #[test]
    fn the_field_is_the_slope_of_the_potential_and_carries_the_charge_through_both_layers() {
        assert_near([0.1, 0.2, 0.6, 0.7].map(|r| at([0.0, r, 0.0]).potential_v[0]), [7.0, 7.0, 0.0, 0.0], 1e-14);
        for (point, permittivity) in [([0.1, -0.2, 0.15], 4.0), ([0.3, 0.2, -0.25], 1.5)] {
            let found = at(point);
            assert_near(found.field_v_per_m[0], gradient(|p| -at(p).potential_v[0], point, 1e-4), 1e-9);
            let flux = permittivity * EPSILON_0 * length(found.field_v_per_m[0]) * 4.0 * PI * length(point).powi(2);
            assert_near([flux / found.capacitance_f], [7.0], 1e-13);
        }
    }
}
