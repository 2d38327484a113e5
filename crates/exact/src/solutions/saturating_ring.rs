//! A tube of saturating iron round a wire. Ampère's law gives H = I/2πr, whatever the iron does.
//!
//! The iron follows H = (ν + c·B²)·B, and all else is air. A point on a surface of the ring gets the field of the iron.

use std::f64::consts::{PI, TAU};

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, around_axis, placed_inputs};
use crate::interface::{Record, model, outputs, within};
use crate::numerics::vector::scaled;

model!("saturating-ring", "Flux and field of a saturating ring round a wire", compute, role = Exact);

placed_inputs! {
    /// Direct current in the wire, along +z, spread evenly over its section.
    wire_current_a: f64 = 420.0, "A", within(-1e9, 1e9);
    /// Radius of the wire, where the ring begins.
    wire_radius_m: f64 = 0.01, "m", within(1e-9, 1e6);
    /// Outer radius of the ring.
    outer_radius_m: f64 = 0.03, "m", within(1e-9, 1e6);
    /// The iron's reluctivity ν in a weak field.
    reluctivity_m_per_h: f64 = 150.0, "m/H", within(1e-6, 1e9);
    /// The factor c of B² in its reluctivity. Zero makes the iron linear.
    saturation_m_per_h_t2: f64 = 800.0, "m/(H·T²)", within(0.0, 1e12);
    /// Distance from the axis at which `flux_density_t` is given.
    probe_radius_m: f64 = 0.021, "m", within(0.0, 1e15);
    /// Conductivity of the wire, on which only its loss depends.
    wire_conductivity_s_per_m: f64 = 5.8e7, "S/m", within(1e-6, 1e12);
}

outputs! {
    /// Flux that circles the wire in a metre of the ring.
    flux_wb_per_m: f64, "Wb/m";
    /// Size of the flux density at the probe.
    flux_density_t: f64, "T";
    /// The integral of ∫H dB over a metre of the wire and the ring.
    energy_j_per_m: f64, "J/m";
    /// The integral of ∫B dH over the same.
    coenergy_j_per_m: f64, "J/m";
    /// Joule loss in a metre of the wire.
    loss_w_per_m: f64, "W/m";
    /// The vector potential along the axis at each point. It is zero on the ring's outer surface.
    potential_wb_per_m: Vec<f64>, "Wb/m";
    /// Flux density at each point.
    flux_density_field_t: Vec<[f64; 3]>, "T";
    /// Magnetic field at each point.
    field_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (inner, outer) = (input.wire_radius_m, input.outer_radius_m);
    require!(inner < outer, "`wire_radius_m` must be below `outer_radius_m`");
    let (frame, in_air) = (input.frame(), MU_0 * input.wire_current_a / TAU);
    let (current, flux, in_iron) = (input.wire_current_a, flux_beyond(input, inner), energy_in_iron(input));
    let in_wire = in_air * current / 8.0;
    let mut output = Output {
        flux_wb_per_m: flux,
        energy_j_per_m: in_wire + in_iron,
        // In the iron, the two add up to ∫H·B dV, which is the current times the flux.
        coenergy_j_per_m: in_wire + current * flux - in_iron,
        loss_w_per_m: current * current / (PI * inner * inner * input.wire_conductivity_s_per_m),
        flux_density_t: flux_density(input, input.probe_radius_m).abs(),
        ..Output::default()
    };
    for point in frame.local(&input.points_m) {
        let (r, around) = (point[0].hypot(point[1]), frame.global(around_axis(point)));
        let in_wire = 0.5 * in_air * (1.0 - (r / inner).min(1.0).powi(2));
        let outside = in_air * (r / outer).max(1.0).ln();
        output.potential_wb_per_m.push(in_wire + flux_beyond(input, r.clamp(inner, outer)) - outside);
        output.flux_density_field_t.push(scaled(flux_density(input, r), around));
        output.field_a_per_m.push(scaled(field(input, r), around));
    }
    Ok(output)
}

fn field(input: &Input, r: f64) -> f64 {
    input.wire_current_a * r / (TAU * r.max(input.wire_radius_m).powi(2))
}

fn flux_density(input: &Input, r: f64) -> f64 {
    let (strength, weak) = (field(input, r), input.reluctivity_m_per_h);
    if !(input.wire_radius_m * (1.0 - ON_SURFACE)..=input.outer_radius_m * (1.0 + ON_SURFACE)).contains(&r) {
        return MU_0 * strength;
    }
    // The real root of the cubic.
    let scale = 2.0 * (weak / (3.0 * input.saturation_m_per_h_t2)).sqrt();
    if scale.is_finite() { scale * ((3.0 * strength / (weak * scale)).asinh() / 3.0).sinh() } else { strength / weak }
}

/// ∫B dr from `r` to the ring's outer surface, which is [B·r] − ∫r dB.
fn flux_beyond(input: &Input, r: f64) -> f64 {
    let outer = input.outer_radius_m;
    flux_density(input, outer) * outer - flux_density(input, r) * r + input.wire_current_a / TAU * over_field(input, r)
}

/// ∫w·2πr dr over the ring, for the density w = ∫H dB. That is [w·πr²] − ∫πr²·H dB.
fn energy_in_iron(input: &Input) -> f64 {
    let in_disc = |r: f64| {
        let squared = flux_density(input, r).powi(2);
        PI * r * r * squared * (0.5 * input.reluctivity_m_per_h + 0.25 * input.saturation_m_per_h_t2 * squared)
    };
    let inner = input.wire_radius_m;
    in_disc(input.outer_radius_m) - in_disc(inner)
        + input.wire_current_a.powi(2) / (2.0 * TAU) * over_field(input, inner)
}

/// ∫dB/H from the ring's outer surface to `r`.
fn over_field(input: &Input, r: f64) -> f64 {
    let (weak, cubic) = (input.reluctivity_m_per_h, input.saturation_m_per_h_t2);
    let (here, there) = (flux_density(input, r), flux_density(input, input.outer_radius_m));
    if there == 0.0 {
        return 0.0;
    }
    (weak * ((here / there).powi(2) - 1.0) / (weak + cubic * here * here)).ln_1p() / (2.0 * weak)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, curl, gradient};
    use crate::numerics::quadrature::GaussRule;

    #[test]
    fn the_flux_is_the_integral_of_a_flux_density_that_meets_the_law() {
        for (current, cubic) in [(1e-6, 800.0), (60.0, 800.0), (-1e6, 800.0), (60.0, 0.0)] {
            let input = Input { wire_current_a: current, saturation_m_per_h_t2: cubic, ..Input::default() };
            let b = flux_density(&input, 0.02);
            assert_near([(150.0 + cubic * b * b) * b * TAU * 0.02 / current], [1.0], 1e-13);
            let summed: f64 = GaussRule::new(30).over(0.01, 0.03).map(|(r, dr)| flux_density(&input, r) * dr).sum();
            assert_near([solve(&input).unwrap().output.flux_wb_per_m / summed], [1.0], 1e-12);
        }
    }

    #[test]
    fn the_co_energy_grows_by_the_linked_flux_and_the_energy_is_the_integral_of_its_density() {
        let at = |wire_current_a| solve(&Input { wire_current_a, ..Input::default() }).unwrap().output;
        for current in [0.3, -60.0, 4e4] {
            let [linked, ..] = gradient(|[i, ..]| at(i).coenergy_j_per_m, [current, 0.0, 0.0], 1e-3 * current.abs());
            assert_near([linked / (at(current).flux_wb_per_m + MU_0 * current / (4.0 * TAU))], [1.0], 1e-9);
            let input = Input { wire_current_a: current, ..Input::default() };
            let density = |r: f64| 75.0 * flux_density(&input, r).powi(2) + 200.0 * flux_density(&input, r).powi(4);
            let summed: f64 = GaussRule::new(30).over(0.01, 0.03).map(|(r, dr)| density(r) * TAU * r * dr).sum();
            assert_near([energy_in_iron(&input) / summed], [1.0], 1e-12);
        }
    }

    #[test]
    fn the_fields_are_the_curls_of_their_sources_in_wire_iron_and_air() {
        let at = |point| solve(&Input { points_m: vec![point], ..Input::default() }).unwrap().output;
        for (point, density) in
            [([0.003, -0.004, 0.0], 840.0 / (TAU * 1e-4)), ([-0.01, 0.015, 0.0], 0.0), ([0.04; 3], 0.0)]
        {
            let from_potential = curl(|p| [0.0, 0.0, at(p).potential_wb_per_m[0]], point, 1e-5);
            assert_near(at(point).flux_density_field_t[0], from_potential, 1e-10);
            assert_near(curl(|p| at(p).field_a_per_m[0], point, 1e-5), [0.0, 0.0, density], 1e-4);
        }
    }
}
