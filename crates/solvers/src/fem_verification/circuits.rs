//! Circuits, on conductors in slots of ideal iron. The field in such a slot depends only on the height.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::declaration::{Input, Output, Problem};
use super::shared::DEPTH;
use crate::Result;
use crate::constants::MU_0;
use crate::fem::{Branch, BranchId, Constraints, GROUND, Magnetics, Material, Mesh, Periodicity, Symmetry};

const WIDTH: f64 = 0.01;

pub(super) fn resonator(input: &Input) -> Result<Output> {
    let (height, turns, resistance, lumped, capacitance, voltage, duration) =
        (0.03, 40.0, 0.8, 5e-4, 2e-4, 12.0, 1.5e-3);
    let of_slot = MU_0 * DEPTH * turns * turns * height / (3.0 * WIDTH);
    let output = |current, flux| Output { current_a: Some(current), flux_wb: Some(flux), ..Output::default() };
    if input.is_exact() {
        let inductance = of_slot + lumped;
        let damping = resistance / (2.0 * inductance);
        let ringing = (1.0 / (inductance * capacitance) - damping * damping).sqrt();
        let current = voltage / (ringing * inductance) * (-damping * duration).exp() * (ringing * duration).sin();
        return Ok(output(current, of_slot * current));
    }
    let mesh = input.refine(Mesh::grid(&[0.0, WIDTH], &[0.0, height], |_| Some("slot"))?)?;
    let mut problem = Magnetics::new(&mesh, input.order, Symmetry::Planar(DEPTH), &Constraints::fixed(&["top"]))?;
    let [first, second] = [problem.node(), problem.node()];
    let supply = problem.connect(Branch::between(GROUND, first).resistance(resistance))?;
    let coil = problem.connect(Branch::between(first, second).coil("slot", turns).inductance(lumped))?;
    problem.connect(Branch::between(GROUND, second).capacitance(capacitance))?;
    let mut run = problem.transient(input.scheme(), None)?;
    for index in 0..input.steps {
        run.advance(input.uneven_step(&run, index, duration), &[(supply.into(), voltage)])?;
    }
    Ok(output(problem.current(&run.state, coil), problem.flux_linkage(&run.state, coil)))
}

/// Each slot holds a bar under a coil side. The coils' currents are a travelling wave.
pub(super) fn cage(input: &Input) -> Result<Output> {
    let (bar, coil, conductivity, omega, ring) = (0.025, 0.01, 3e7, TAU * 60.0, Complex64::new(4e-5, 6e-5));
    let (pitch, drive) = (TAU / 6.0, 500.0);
    let output = |current: Complex64| Output {
        current_a: Some(current.re),
        quadrature_current_a: Some(current.im),
        ..Output::default()
    };
    if input.is_exact() {
        let k = Complex64::new(0.0, omega * MU_0 * conductivity).sqrt();
        let (deep_bar, above) = (
            DEPTH * k / (conductivity * WIDTH * (k * bar).tanh()),
            Complex64::new(0.0, omega * MU_0 * DEPTH * coil / WIDTH),
        );
        return Ok(output(-0.5 * above * drive / (deep_bar + above + ring / (2.0 * (pitch / 2.0).sin().powi(2)))));
    }
    // A strip above the slots, apart from them, gives the half cage two sides to be antiperiodic between.
    let slots = if input.problem == Problem::Cage { 6 } else { 3 };
    let xs: Vec<f64> = (0..=2 * slots).map(|k| WIDTH * f64::from(k)).collect();
    let mut mesh =
        Mesh::grid(&xs, &[0.0, 0.015, bar, bar + coil, 0.04, 0.05], |[x, y]| match ((x / WIDTH) as usize, y) {
            (_, 0.04..) => Some("strip".to_owned()),
            (column, _) if column % 2 == 1 || y > bar + coil => None,
            (column, _) => Some(format!("{} {}", if y < bar { "bar" } else { "coil" }, column / 2)),
        })?;
    mesh.name_boundary("mouths", |[_, y]| (y - bar - coil).abs() < 1e-9)?;
    let (fixed, shift) = (Constraints::fixed(&["mouths", "top"]), Periodicity::Translation([xs[xs.len() - 1], 0.0]));
    let constraints = if input.problem == Problem::Cage { fixed } else { fixed.antiperiodic(shift) };
    let mut problem = Magnetics::new(&input.refine(mesh)?, input.order, Symmetry::Planar(DEPTH), &constraints)?;
    let (names, mut drives): (Vec<_>, Vec<_>) = ((0..slots).map(|slot| format!("bar {slot}")).collect(), Vec::new());
    for (slot, name) in names.iter().enumerate() {
        problem.material(name, Material::linear(1.0).conducting(conductivity))?;
        let winding = problem.connect(Branch::closed().coil(&format!("coil {slot}"), 1.0).current_fed())?;
        drives.push((winding.into(), Complex64::from_polar(drive, -pitch * slot as f64)));
    }
    let bars: Vec<BranchId> =
        problem.cage(&names.iter().map(String::as_str).collect::<Vec<_>>(), ring.re, ring.im / omega)?;
    Ok(output(problem.current(&problem.solve_harmonic(omega, &drives, None)?, bars[0])))
}
