//! One pole of a four-pole machine between two cylinders of ideal iron, with a sinusoidal current sheet on the outer.
//! The rotor and the stator are meshed apart, so their nodes do not match.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;

use super::declaration::{Input, Output, Problem};
use super::shared::DEPTH;
use crate::Result;
use crate::constants::MU_0;
use crate::fem::{
    Axes, Constraints, Geometry, Magnetics, Material, Mechanics, Outline, Periodicity, Point, Source, State, Symmetry,
    whole_turn,
};
use crate::interface::{Record, Scale};
use crate::numerics::complex_bessel::modified_with_slopes;

const PAIRS: f64 = 2.0;
/// The rotor's iron, its surface, the stator's surface, and its iron.
const RADII: [f64; 4] = [0.04, 0.052, 0.056, 0.07];
/// Peaks of the current sheets, in A/m.
const STATOR_SHEET: f64 = 3e4;
const ROTOR_SHEET: f64 = 2e4;
/// Beyond the modelled pole, so that the coupling has to wrap round.
const ANGLE: f64 = 1.9;

fn wave([x, y]: Point) -> f64 {
    (PAIRS * y.atan2(x)).cos()
}

fn machine(input: &Input) -> Result<(Magnetics, Source)> {
    let (pole, ring) = (Periodicity::Rotation(FRAC_PI_2), |k: usize| {
        Outline::sector([RADII[k], RADII[k + 1]], [0.2, 0.2 + FRAC_PI_2])
    });
    let mut mesh =
        Geometry::new(0.025).periodic(pole).region("stator", ring(2)).region("rotor", ring(0)).sized(0.015).mesh()?;
    for (name, radius) in [("shaft", RADII[0]), ("yoke", RADII[3])] {
        mesh.name_boundary(name, |[x, y]| (x.hypot(y) - radius).abs() < 1e-9)?;
    }
    let constraints = Constraints::default().antiperiodic(pole);
    let mut problem = Magnetics::new(&input.refine(mesh)?, input.order, Symmetry::Planar(DEPTH), &constraints)?;
    problem.air_gap(RADII[1], RADII[2])?;
    problem.rotor_angle = ANGLE;
    let stator = problem.current_sheet("yoke", wave)?;
    Ok((problem, stator))
}

/// Of one pole, with a sheet on the rotor's iron too.
fn exact_torque(angle: f64) -> f64 {
    let at_shaft = MU_0 * STATOR_SHEET * RADII[3] / (PAIRS * (PAIRS * (RADII[3] / RADII[0]).ln()).sinh());
    -0.5 * PI * DEPTH * RADII[0] * ROTOR_SHEET * at_shaft * (PAIRS * angle).sin()
}

fn torques(problem: &Magnetics, state: &State) -> Result<Output> {
    let stress_torque_nm = Some(problem.band_torque(state, &["stator"], [RADII[2], RADII[3]])?);
    Ok(Output { torque_nm: Some(problem.gap_torque(state)?), stress_torque_nm, ..Output::default() })
}

pub(super) fn alignment(input: &Input) -> Result<Output> {
    let skew = if input.problem == Problem::Skew { 0.5 } else { 0.0 };
    if input.is_exact() {
        let half = PAIRS * skew / 2.0;
        let torque = Some(exact_torque(ANGLE) * if half > 0.0 { half.sin() / half } else { 1.0 });
        return Ok(Output { torque_nm: torque, stress_torque_nm: torque, ..Output::default() });
    }
    let (mut problem, stator) = machine(input)?;
    problem.skew(skew, if skew > 0.0 { input.steps } else { 1 })?;
    let rotor = problem.current_sheet("shaft", wave)?;
    torques(&problem, &problem.solve_static(&[(stator, STATOR_SHEET), (rotor, ROTOR_SHEET)], None)?)
}

pub(super) fn pendulum(input: &Input) -> Result<Output> {
    let (inertia, friction, duration, start_speed) = (2e-3, 0.01, 0.1, 5.0);
    let output =
        |[angle, speed]: [f64; 2]| Output { angle_rad: Some(angle), speed_rad_per_s: Some(speed), ..Output::default() };
    if input.is_exact() {
        // The closed-form torque, integrated by the classical Runge-Kutta method.
        let slope = |[angle, speed]: [f64; 2]| [speed, (exact_torque(angle) - friction * speed) / inertia];
        let step = duration / 4000.0;
        return Ok(output((0..4000).fold([ANGLE, start_speed], |y, _| {
            let ahead = |part: f64, k: [f64; 2]| slope([0, 1].map(|i| y[i] + part * step * k[i]));
            let k1 = slope(y);
            let k2 = ahead(0.5, k1);
            let k3 = ahead(0.5, k2);
            [0, 1].map(|i| y[i] + step / 6.0 * (k1[i] + 2.0 * (k2[i] + k3[i]) + ahead(1.0, k3)[i]))
        })));
    }
    let (mut problem, stator) = machine(input)?;
    let drives = [(stator, STATOR_SHEET), (problem.current_sheet("shaft", wave)?, ROTOR_SHEET)];
    let mut run = problem.transient(input.scheme(), Some(&problem.solve_static(&drives, None)?))?;
    run.speed = start_speed;
    run.mechanics = Some(Mechanics { inertia, load: Box::new(|speed| friction * speed) });
    for index in 0..input.steps {
        run.advance(input.uneven_step(&run, index, duration), &drives)?;
    }
    Ok(output([run.state.rotor_angle, run.speed]))
}

const CONDUCTIVITY: f64 = 1e7;
const SPEED: f64 = 150.0;
/// Relative permeabilities of the brake's ring: radial, tangential.
const PERMEABILITIES: [f64; 2] = [3.0, 1.4];

/// In the ring A is a sum of Iₘ(κr) and Kₘ(κr), with m² = p² μ_θ/μ_r, and has no slope on the iron.
fn exact_brake_loss() -> Result<f64> {
    let [radial, tangential] = PERMEABILITIES;
    let (order, omega) = (PAIRS * (tangential / radial).sqrt(), PAIRS * SPEED);
    let kappa = Complex64::new(0.0, omega * CONDUCTIVITY * MU_0 * tangential).sqrt();
    let ([_, [i, k]], [values, slopes]) =
        (modified_with_slopes(order, kappa * RADII[0])?, modified_with_slopes(order, kappa * RADII[1])?);
    // r (∂A/∂r)/A in the air at the ring's surface.
    let admittance = kappa * RADII[1] * (slopes[0] * k - slopes[1] * i) / (values[0] * k - values[1] * i) / tangential;
    let reach = PAIRS * (RADII[3] / RADII[1]).ln();
    let surface = MU_0 * STATOR_SHEET * RADII[3] / (PAIRS * reach.sinh() + admittance * reach.cosh());
    Ok(PI * DEPTH * omega * admittance.im * surface.norm_sqr() / MU_0 / (2.0 * PAIRS))
}

pub(super) fn brake(input: &Input, record: &mut Record) -> Result<Output> {
    if input.is_exact() {
        let loss = exact_brake_loss()?;
        let torque = Some(-loss / SPEED);
        return Ok(Output {
            loss_w: Some(loss),
            torque_nm: torque,
            stress_torque_nm: torque,
            lorentz_torque_nm: torque,
            ..Output::default()
        });
    }
    let (mut problem, stator) = machine(input)?;
    let ring =
        Material::anisotropic(Axes::Polar, |_| PERMEABILITIES.map(|mu| 1.0 / (MU_0 * mu))).conducting(CONDUCTIVITY);
    let drives = [(stator, STATOR_SHEET)];
    let state = if input.problem == Problem::Brake {
        problem.material("rotor", ring.spinning(SPEED))?;
        problem.solve_static(&drives, None)?
    } else {
        problem.material("rotor", ring)?;
        let mut run = problem.transient(input.scheme(), None)?;
        run.speed = SPEED;
        for _ in 0..input.steps {
            run.advance(0.08 / input.steps as f64, &drives)?;
        }
        run.state
    };
    if record.wants_pictures {
        let mut picture = problem.space.picture("brake", 6);
        picture.turn_within(0.5 * (RADII[1] + RADII[2]), state.rotor_angle);
        let potential = picture.scalar("potential_wb_per_m", "Wb/m", |at| at.of(&state.potential[0]).value);
        record.fields.push(whole_turn(&picture.field.with(potential.mapped("Flux lines", Scale::Linear)), 4, -1.0));
    }
    let lorentz_torque_nm = Some(problem.lorentz_torque(&state, &["rotor"])?);
    Ok(Output { loss_w: Some(problem.loss(&state, &["rotor"])?), lorentz_torque_nm, ..torques(&problem, &state)? })
}
