//! Finite elements on a polar grid over one pole. The rotor is smooth, so its motion is the velocity term.

use std::f64::consts::{PI, SQRT_2};

use fieldproof_exact::series::slotless_motor::SlotlessMotor;
use num_complex::Complex64;

use super::declaration::{Input, Output};
use super::mesh::{Resolution, belt, mesh};
use crate::Result;
use crate::fem::{Branch, Constraints, Magnetics, Material, Periodicity, State, Symmetry, polar, whole_turn};
use crate::interface::{Field, Scale};

/// The motor on one mesh.
pub(super) struct Solution {
    pub output: Output,
    motor: Magnetics,
    state: State<Complex64>,
    divisions: usize,
}

pub(super) fn solve(input: &Input, resolution: Resolution) -> Result<Solution> {
    let device = input.motor();
    let pole = Periodicity::Rotation(PI / device.pairs());
    // The poles are alike, so one pole as deep as all of them gives the whole machine's torque and losses.
    let depth = 2.0 * device.pairs();
    let mut motor = Magnetics::new(
        &mesh(input, resolution)?,
        resolution.order,
        Symmetry::Planar(depth),
        &Constraints::default().antiperiodic(pole),
    )?;
    let rotor = |permeability, conductivity| {
        Material::linear(permeability).conducting(conductivity).spinning(input.speed_rad_per_s)
    };
    motor.material("steel", rotor(input.steel_relative_permeability, input.steel_conductivity_s_per_m))?;
    motor.material("sleeve", rotor(1.0, input.sleeve_conductivity_s_per_m))?;
    motor.material("yoke", Material::linear(input.yoke_relative_permeability))?;
    motor.open_boundary(input.yoke_radius_m)?;
    let mut belts = Vec::new();
    for phase in 0..input.phases {
        let current =
            Complex64::from_polar(device.peak_density() * device.belt_area(), -PI * phase as f64 / input.phases as f64);
        belts.push((motor.connect(Branch::closed().coil(&belt(phase), 1.0).current_fed())?, current));
    }
    let drives: Vec<_> = belts.iter().map(|&(belt, current)| (belt.into(), current)).collect();
    let state = motor.solve_harmonic(device.omega(), &drives, None)?;

    let steel_loss = motor.loss(&state, &["steel"])?;
    let output = Output {
        torque_nm_per_m: motor.band_torque(&state, &["gap"], [input.sleeve_radius_m, input.bore_radius_m])?,
        lorentz_torque_nm_per_m: Some(motor.lorentz_torque(&state, &["steel", "sleeve"])?),
        voltage_v_per_m: SQRT_2 * motor.voltage(&state, belts[0].0).norm() / depth,
        rotor_loss_w_per_m: steel_loss + motor.loss(&state, &["sleeve"])?,
        steel_loss_w_per_m: steel_loss,
        input_power_w_per_m: belts
            .iter()
            .map(|&(belt, current)| 0.5 * (motor.voltage(&state, belt) * current.conj()).re)
            .sum(),
        unknowns: Some(motor.space.unknowns()),
        ..Output::default()
    };
    Ok(Solution { output, motor, state, divisions: resolution.divisions })
}

/// The whole machine, at the instant when the first phase's current peaks.
pub(super) fn field(input: &Input, Solution { motor, state, divisions, .. }: &Solution) -> Field {
    let picture = motor.space.picture("motor", (6 / divisions).max(1));
    let potential = picture.scalar("potential_wb_per_m", "Wb/m", |at| at.of(&state.potential[0]).value.re);
    let density = picture.scalar("current_density_a_per_m2", "A/m²", |at| motor.current_density_at(state, 0, at).re);
    let flux = picture.vector("flux_density_t", "T", |at| motor.flux_density(state, 0, at).map(|part| part.re));
    let pole = picture
        .field
        .with(potential.mapped("Flux lines", Scale::Linear))
        .with(density.mapped("Current density", Scale::Linear));
    // The pole starts at a belt's edge, which the repetition drops with the pole's sides.
    let starts =
        (0..2 * input.pole_pairs).map(|k| PI * k as f64 / input.motor().pairs() - input.belt_deg.to_radians() / 2.0);
    starts.fold(whole_turn(&pole.with(flux), 2 * input.pole_pairs, -1.0), |whole, angle| {
        whole.outlined([input.bore_radius_m, input.winding_radius_m].map(|radius| polar(radius, angle)))
    })
}
