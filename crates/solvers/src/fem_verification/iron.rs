//! A saturating ring round a stranded wire. Ampère's law gives H = NI/2πr whatever the iron does.

use std::f64::consts::TAU;

use fieldproof_exact::solutions::saturating_ring;
use num_complex::Complex64;

use super::declaration::{Input, Output, Problem};
use super::shared::{DEPTH, outside};
use crate::Result;
use crate::constants::MU_0;
use crate::fem::{
    At, BhCurve, Branch, Constraints, Magnetics, Material, Mesh, Periodicity, Symmetry, polar, subdivide,
};
use crate::numerics::quadrature::GaussRule;
use crate::numerics::root;

const TURNS: f64 = 30.0;
/// The model is this part of the ring.
const PART: f64 = 1.0 / 6.0;

/// The ring of the benchmark.
fn posed() -> saturating_ring::Input {
    saturating_ring::Input::default()
}

/// The exact solution for this `current` in each turn, and the flux that the coil links.
///
/// The cubic term of the iron's law is multiplied by `saturation`.
fn exact(current: f64, saturation: f64) -> Result<(saturating_ring::Output, f64)> {
    let mut ring = posed();
    ring.wire_current_a = TURNS * current;
    ring.saturation_m_per_h_t2 *= saturation;
    let found = saturating_ring::solve(&ring)?.output;
    let linkage = PART * TURNS * DEPTH * (found.flux_wb_per_m + MU_0 * TURNS * current / (4.0 * TAU));
    Ok((found, linkage))
}

fn problem(input: &Input, curve: &BhCurve) -> Result<Magnetics> {
    let saturating_ring::Input { wire_radius_m: wire, outer_radius_m: outer, .. } = posed();
    let radii = subdivide(&[0.0, wire, 0.018, outer], 0.012);
    let mesh = Mesh::polar(&radii, &[0.0, 0.4, PART * TAU], |[r, _]| Some(if r < wire { "wire" } else { "ring" }))?;
    let constraints = Constraints::fixed(&["outer"]).periodic(Periodicity::Rotation(PART * TAU));
    let mut problem = Magnetics::new(&input.refine(mesh)?, input.order, Symmetry::Planar(DEPTH), &constraints)?;
    problem.most_iterations = input.newton_steps;
    problem.material("ring", Material::saturating(curve))?;
    Ok(problem)
}

fn curve() -> BhCurve {
    let saturating_ring::Input { reluctivity_m_per_h: weak, saturation_m_per_h_t2: cubic, .. } = posed();
    BhCurve::from_reluctivity(move |b| weak + cubic * b * b)
}

pub(super) fn ring(input: &Input) -> Result<Output> {
    let (current, probe) = (input.wire_current_a / TURNS, posed().probe_radius_m);
    let output = |flux, in_iron, density| Output {
        flux_wb_per_m: Some(in_iron),
        flux_wb: Some(flux),
        flux_density_t: Some(density),
        current_a: Some(current),
        ..Output::default()
    };
    if input.is_exact() {
        let (ring, linkage) = exact(current, 1.0)?;
        return Ok(output(linkage, ring.flux_wb_per_m, ring.flux_density_t));
    }
    let table = (1..=input.steps).map(|k| 2.4 * k as f64 / input.steps as f64).map(|b| [b, b * curve().reluctivity(b)]);
    let curve = if input.problem == Problem::Ring { curve() } else { BhCurve::from_table(&table.collect::<Vec<_>>())? };
    let mut problem = problem(input, &curve)?;
    let coil = problem.connect(Branch::closed().coil("wire", PART * TURNS).current_fed())?;
    let state = problem.solve_static(&[(coil.into(), current)], None)?;
    let [bx, by] = problem.flux_density(&state, 0, &problem.space.at(polar(probe, 0.3)).ok_or_else(outside)?);
    let tangential = by * 0.3_f64.cos() - bx * 0.3_f64.sin();
    // The potential is zero on the ring's outer face.
    let in_iron =
        problem.space.at(polar(posed().wire_radius_m, 0.4)).ok_or_else(outside)?.of(&state.potential[0]).value;
    let ampere_turns = problem.space.everywhere().integral(|at| problem.current_density_at(&state, 0, at)) / DEPTH;
    let size = |at: &At| {
        let [bx, by] = problem.flux_density(&state, 0, at);
        bx.hypot(by)
    };
    let (wire, ring, rule) = (problem.space.over(&["wire"])?, problem.space.over(&["ring"])?, GaussRule::new(8));
    let in_wire = wire.integral(|at| 0.5 * size(at).powi(2) / MU_0);
    let energy = ring.integral(|at| rule.over(0.0, size(at)).map(|(b, db)| curve.reluctivity(b) * b * db).sum::<f64>());
    let product = ring.integral(|at| curve.reluctivity(size(at)) * size(at).powi(2));
    let loss =
        wire.integral(|at| problem.current_density_at(&state, 0, at).powi(2)) / posed().wire_conductivity_s_per_m;
    Ok(Output {
        energy_j_per_m: Some((in_wire + energy) / (PART * DEPTH)),
        coenergy_j_per_m: Some((in_wire + product - energy) / (PART * DEPTH)),
        loss_w_per_m: Some(loss / (PART * DEPTH)),
        iterations: Some(state.iterations),
        current_a: Some(ampere_turns / (PART * TURNS)),
        ..output(problem.flux_linkage(&state, coil), in_iron, tangential)
    })
}

pub(super) fn choke(input: &Input) -> Result<Output> {
    let (omega, resistance, voltage) = (TAU * 50.0, 1.5, Complex64::from_polar(40.0, 0.6));
    let output = |current: Complex64| Output {
        current_a: Some(current.re),
        quadrature_current_a: Some(current.im),
        ..Output::default()
    };
    if input.is_exact() {
        // The fundamental of sin³ is 3/4 of sin.
        let linkage = |peak: f64| exact(peak, 0.75).map_or(f64::NAN, |(_, linkage)| linkage);
        let impedance = |peak: f64| Complex64::new(resistance, omega * linkage(peak) / peak);
        let peak = root::between("the current", 0.1, 100.0, |peak| peak * impedance(peak).norm() - voltage.norm())?;
        return Ok(output(voltage / impedance(peak)));
    }
    let instants = curve();
    let mut problem = problem(input, &BhCurve::effective(move |b| instants.reluctivity(b)))?;
    let coil = problem.connect(Branch::closed().coil("wire", PART * TURNS).resistance(resistance))?;
    let state = problem.solve_harmonic(omega, &[(coil.into(), voltage)], None)?;
    Ok(Output { iterations: Some(state.iterations), ..output(problem.current(&state, coil)) })
}
