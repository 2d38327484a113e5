//! The slowest mode of a magnetic field that decays in a conducting slab between perfect conductors.
//!
//! The slab reaches from x = 0 to its thickness. The vector potential lies along z, and starts as half a sine across it.

use std::f64::consts::PI;

use crate::Result;
use crate::constants::MU_0;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, model, outputs, within};

model!("slab-decay", "Decay of a magnetic field in a conducting slab", compute, role = Exact);

placed_inputs! {
    /// The time for which the field has decayed.
    time_s: f64 = 0.005, "s", within(0.0, 1e15);
    /// Thickness of the slab.
    thickness_m: f64 = 0.02, "m", within(1e-9, 1e9);
    /// Conductivity of the slab.
    conductivity_s_per_m: f64 = 3e7, "S/m", within(1e-6, 1e12);
    /// Relative permeability of the slab.
    relative_permeability: f64 = 2.5, "", within(1e-3, 1e7);
    /// The x at which `potential_ratio` is given.
    probe_x_m: f64 = 0.007, "m", within(-1e15, 1e15);
    /// The peak A₀ of the vector potential at the start.
    initial_potential_wb_per_m: f64 = 1.0, "Wb/m", within(-1e9, 1e9);
}

outputs! {
    /// The vector potential at the probe, over A₀.
    potential_ratio: f64, "";
    /// The current density along z at the probe.
    probe_current_density_a_per_m2: f64, "A/m²";
    /// The Joule loss at that time, behind a square metre of the slab's face.
    loss_w_per_m2: f64, "W/m²";
    /// The magnetic energy behind a square metre of the face.
    energy_j_per_m2: f64, "J/m²";
    /// The vector potential along z at each point.
    potential_wb_per_m: Vec<f64>, "Wb/m";
    /// Flux density at each point.
    flux_density_t: Vec<[f64; 3]>, "T";
    /// Current density at each point.
    current_density_a_per_m2: Vec<[f64; 3]>, "A/m²";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (k, permeability) = (PI / input.thickness_m, MU_0 * input.relative_permeability);
    let left = (-k * k * input.time_s / (permeability * input.conductivity_s_per_m)).exp();
    let shape = |x: f64| match (-ON_SURFACE..=1.0 + ON_SURFACE).contains(&(x / input.thickness_m)) {
        true => (k * x).sin_cos(),
        false => (0.0, 0.0),
    };
    let (frame, peak) = (input.frame(), left * input.initial_potential_wb_per_m);
    let (peak_density, at_probe) = (k * k * peak / permeability, shape(input.probe_x_m).0);
    let mut output = Output {
        potential_ratio: left * at_probe,
        probe_current_density_a_per_m2: peak_density * at_probe,
        loss_w_per_m2: 0.5 * input.thickness_m * peak_density.powi(2) / input.conductivity_s_per_m,
        energy_j_per_m2: 0.25 * input.thickness_m * (k * peak).powi(2) / permeability,
        ..Output::default()
    };
    for (sin, cos) in frame.local(&input.points_m).map(|[x, _, _]| shape(x)) {
        output.potential_wb_per_m.push(peak * sin);
        output.flux_density_t.push(frame.global([0.0, -k * peak * cos, 0.0]));
        output.current_density_a_per_m2.push(frame.global([0.0, 0.0, peak_density * sin]));
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, curl, gradient};

    #[test]
    fn the_fields_meet_the_laws_of_ampere_and_faraday() {
        let at = |time_s, p| solve(&Input { time_s, points_m: vec![p], ..Input::default() }).unwrap().output;
        let (time, point) = (0.004, [0.006, 0.1, -0.2]);
        let found = at(time, point);
        assert_near(
            found.flux_density_t[0],
            curl(|p| [0.0, 0.0, at(time, p).potential_wb_per_m[0]], point, 1e-5),
            1e-9,
        );
        let density = found.current_density_a_per_m2[0];
        assert_near(density.map(|j| 2.5 * MU_0 * j), curl(|p| at(time, p).flux_density_t[0], point, 1e-5), 1e-7);
        let [rate, ..] = gradient(|[t, ..]| at(t, point).potential_wb_per_m[0], [time, 0.0, 0.0], 1e-6);
        assert_near([-3e7 * rate / density[2]], [1.0], 1e-10);
        let [gain, ..] = gradient(|[t, ..]| at(t, point).energy_j_per_m2, [time, 0.0, 0.0], 1e-6);
        assert_near([-gain / found.loss_w_per_m2], [1.0], 1e-9);
    }
}
