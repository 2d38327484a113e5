//! Eddy currents in conductors at rest.

use std::f64::consts::{PI, TAU};

use fieldproof_exact::solutions::{round_wire, slab_decay};
use num_complex::Complex64;

use super::declaration::{Input, Output, Problem};
use super::shared::{DEPTH, outside};
use crate::Result;
use crate::constants::MU_0;
use crate::fem::{
    At, Branch, Constraints, Geometry, Magnetics, Material, Mesh, Outline, State, Symmetry, polar, subdivide,
};
use crate::numerics::complex_bessel::modified_with_slopes;

/// The radius at which the air begins round the open wire.
const BORE: f64 = 0.015;
const TURNS: f64 = 7.0;
const CURRENT: Complex64 = Complex64::new(30.0, -40.0);

/// The wire of the benchmark, whose metal the tube shares.
fn posed_wire() -> round_wire::Input {
    round_wire::Input::default()
}

fn metal() -> Material {
    Material::linear(posed_wire().relative_permeability).conducting(posed_wire().conductivity_s_per_m)
}

fn output(impedance: Complex64, loss: f64) -> Output {
    Output {
        resistance_ohm: Some(impedance.re),
        reactance_ohm: Some(impedance.im),
        loss_w: Some(loss),
        ..Output::default()
    }
}

/// `mutual` is the inductance between the metal and one turn of the coil. The metal's current runs backwards.
fn exact(impedance: Complex64, mutual: f64, omega: f64) -> Output {
    let flux = -TURNS * mutual * CURRENT;
    Output {
        flux_wb: Some(flux.re),
        voltage_v: Some(-omega * flux.im),
        ..output(impedance, 0.5 * impedance.re * CURRENT.norm_sqr())
    }
}

/// Feeds the metal, with an open coil spread over the air.
fn feed(input: &Input, mut problem: Magnetics) -> Result<Output> {
    let omega = TAU * input.frequency_hz;
    let coil = problem.connect(Branch::closed().coil("air", TURNS).current_fed())?;
    problem.material("metal", metal())?;
    let branch = problem.connect(Branch::closed().solid("metal", -1.0).current_fed())?;
    let state = problem.solve_harmonic(omega, &[(branch.into(), CURRENT)], None)?;
    let output = Output {
        flux_wb: Some(problem.flux_linkage(&state, coil).re),
        voltage_v: Some(problem.voltage(&state, coil).re),
        ..output(problem.voltage(&state, branch) / CURRENT, problem.loss(&state, &["metal"])?)
    };
    if input.problem == Problem::SheathedWire { with_energies(output, input, &problem, &state) } else { Ok(output) }
}

/// Adds the sheathed wire's results at the current that is asked for. The state has that of `CURRENT`, backwards.
fn with_energies(output: Output, input: &Input, problem: &Magnetics, state: &State<Complex64>) -> Result<Output> {
    let (scale, posed) = (-input.current_a.unwrap_or(1.0) / CURRENT, posed_wire());
    let squared = |at: &At| problem.flux_density(state, 0, at).iter().map(Complex64::norm_sqr).sum::<f64>();
    let [metal, air] =
        [problem.space.over(&["metal"])?, problem.space.over(&["air"])?].map(|part| part.integral(squared));
    let probe = problem.space.at(polar(0.5 * posed.wire_radius_m, 0.3)).ok_or_else(outside)?;
    let density = scale * problem.current_density_at(state, 0, &probe);
    Ok(Output {
        loss_w_per_m: output.loss_w.map(|loss| scale.norm_sqr() * loss / DEPTH),
        energy_j_per_m: Some(scale.norm_sqr() * (metal / posed.relative_permeability + air) / (4.0 * MU_0 * DEPTH)),
        inner_current_density_re_a_per_m2: Some(density.re),
        inner_current_density_im_a_per_m2: Some(density.im),
        ..output
    })
}

pub(super) fn wire(input: &Input) -> Result<Output> {
    let is_sheathed = input.problem == Problem::SheathedWire;
    let output = if input.is_exact() {
        exact_wire(input.frequency_hz, is_sheathed)?
    } else {
        feed(input, if is_sheathed { sheathed_wire(input)? } else { open_wire(input)? })?
    };
    let per_metre = |whole: Option<f64>| whole.map(|ohms| ohms / DEPTH);
    Ok(Output {
        resistance_ohm_per_m: per_metre(output.resistance_ohm),
        reactance_ohm_per_m: per_metre(output.reactance_ohm),
        ..output
    })
}

fn exact_wire(frequency: f64, is_sheathed: bool) -> Result<Output> {
    let mut posed = posed_wire();
    let rim = posed.sheath_radius_m;
    // The air begins at `bore`. An open boundary returns the current at e times its radius.
    let (bore, beyond_rim) = if is_sheathed { (posed.wire_radius_m, 0.0) } else { (BORE, 1.0) };
    (posed.frequency_hz, posed.sheath_radius_m) = (frequency, rim * f64::exp(beyond_rim));
    let line = round_wire::solve(&posed)?.output;
    let impedance = Complex64::new(line.resistance_ohm_per_m, line.reactance_ohm_per_m);
    let mean_log = beyond_rim + 0.5 - bore * bore * f64::ln(rim / bore) / (rim * rim - bore * bore);
    Ok(exact(DEPTH * impedance, DEPTH * MU_0 / TAU * mean_log, TAU * frequency))
}

fn open_wire(input: &Input) -> Result<Magnetics> {
    let round_wire::Input { wire_radius_m: wire, sheath_radius_m: rim, .. } = posed_wire();
    let circle = |radius| Outline::circle([0.0; 2], radius);
    let mut geometry = Geometry::new(0.012);
    geometry.region("air", circle(rim)).hole("gap", circle(BORE)).region("metal", circle(wire)).sized(0.007);
    let mesh = input.refine(geometry.mesh()?)?;
    let mut problem = Magnetics::new(&mesh, input.order, Symmetry::Planar(DEPTH), &Constraints::default())?;
    problem.open_boundary(rim)?;
    problem.air_gap(wire, BORE)?;
    problem.skew(0.3, 2)?;
    Ok(problem)
}

fn sheathed_wire(input: &Input) -> Result<Magnetics> {
    let round_wire::Input { wire_radius_m: wire, sheath_radius_m: rim, .. } = posed_wire();
    let (radii, angles) = ([0.0, 0.006, 0.01, wire, 0.017, rim], subdivide(&[0.0, TAU], 1.1));
    let mesh = Mesh::polar(&radii, &angles, |[r, _]| Some(if r < wire { "metal" } else { "air" }))?;
    Magnetics::new(&input.refine(mesh)?, input.order, Symmetry::Planar(DEPTH), &Constraints::fixed(&["outer"]))
}

/// A length of an endless solenoid of one solid turn.
pub(super) fn tube(input: &Input) -> Result<Output> {
    let ([inner, outer, height], omega) = ([0.01, 0.022, 0.008], TAU * input.frequency_hz);
    if input.is_exact() {
        let round_wire::Input { conductivity_s_per_m: conductivity, relative_permeability, .. } = posed_wire();
        let wavenumber = Complex64::new(0.0, omega * MU_0 * relative_permeability * conductivity).sqrt();
        // H is a sum of I₀ and K₀ that vanishes outside, and J = −∂H/∂r.
        let ([values, slopes], [[i, k], _]) =
            (modified_with_slopes(0.0, wavenumber * inner)?, modified_with_slopes(0.0, wavenumber * outer)?);
        let density = -wavenumber * (slopes[0] * k - slopes[1] * i) / (values[0] * k - values[1] * i);
        let bore = Complex64::new(0.0, omega * MU_0 * PI * inner * inner);
        return Ok(exact(
            (TAU * inner * density / conductivity + bore) / height,
            MU_0 * PI * inner * inner / (3.0 * height),
            omega,
        ));
    }
    let mesh = Mesh::grid(&[0.0, inner, 0.015, outer], &[0.0, height], |[r, _]| {
        Some(if r < inner { "air" } else { "metal" })
    })?;
    feed(
        input,
        Magnetics::new(&input.refine(mesh)?, input.order, Symmetry::Axisymmetric, &Constraints::fixed(&["left"]))?,
    )
}

/// A half sine of current holds a steady field, and is switched off.
pub(super) fn decay(input: &Input) -> Result<Output> {
    let mut posed = slab_decay::Input::default();
    posed.time_s = input.time_s;
    let (width, duration, probe) = (posed.thickness_m, posed.time_s, [posed.probe_x_m, 0.001]);
    let (k, mu, height) = (PI / width, MU_0 * posed.relative_permeability, 0.005);
    let output = |ratio: f64| Output { potential_ratio: Some(ratio), ..Output::default() };
    if input.is_exact() {
        return Ok(output(slab_decay::solve(&posed)?.output.potential_ratio));
    }
    let mut mesh = input.refine(Mesh::grid(&[0.0, 0.006, 0.013, width], &[0.0, height], |_| Some("metal"))?)?;
    mesh.name_boundary("faces", |[x, _]| (k * x).sin().abs() < 1e-9)?;
    let mut problem = Magnetics::new(&mesh, input.order, Symmetry::Planar(DEPTH), &Constraints::fixed(&["faces"]))?;
    problem.material("metal", Material::linear(posed.relative_permeability).conducting(posed.conductivity_s_per_m))?;
    let source = problem.current_density("metal", |[x, _]| (k * x).sin())?;
    let steady = problem.solve_static(&[(source, k * k / mu)], None)?;
    let mut run = problem.transient(input.scheme(), Some(&steady))?;
    for index in 0..input.steps {
        run.advance(input.uneven_step(&run, index, duration), &[])?;
    }
    let (probe, peak) = (problem.space.at(probe).ok_or_else(outside)?, input.initial_potential_wb_per_m.unwrap_or(1.0));
    let squared = |at: &At| problem.flux_density(&run.state, 0, at).iter().map(|part| part * part).sum::<f64>();
    let per_area = peak * peak / (height * DEPTH);
    Ok(Output {
        probe_current_density_a_per_m2: Some(peak * problem.current_density_at(&run.state, 0, &probe)),
        loss_w_per_m2: Some(per_area * problem.loss(&run.state, &["metal"])?),
        energy_j_per_m2: Some(per_area * problem.space.everywhere().integral(squared) / (2.0 * mu)),
        ..output(probe.of(&run.state.potential[0]).value)
    })
}
