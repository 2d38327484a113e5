//! Manufactured solutions: the field is chosen, and the source follows from the strong form by differences.

use std::f64::consts::PI;

use super::declaration::{Input, Output, Problem};
use super::shared::{DEPTH, outside};
use crate::Result;
use crate::fem::{
    At, Axes, BORDER, Constraints, Geometry, Magnetics, Material, Mesh, Nodal, Outline, Point, Sample, Space, Symmetry,
    dot,
};
use crate::interface::{Record, Scale};
use crate::numerics::sparse::{Matrix, add_scaled};

/// ∂f/∂x or ∂f/∂y, by differences of sixth order.
fn derivative(f: impl Fn(Point) -> f64, at: Point, axis: usize) -> f64 {
    const STEP: f64 = 2e-3;
    let shifted = |steps: f64| f([0, 1].map(|k| at[k] + if k == axis { steps * STEP } else { 0.0 }));
    [(1.0, 45.0), (2.0, -9.0), (3.0, 1.0)].iter().map(|&(k, weight)| weight * (shifted(k) - shifted(-k))).sum::<f64>()
        / (60.0 * STEP)
}

fn relative_error(space: &Space, computed: &Nodal, exact: impl Fn(Point) -> f64) -> f64 {
    let norm = |of: &dyn Fn(&At) -> f64| space.everywhere().integral(|at| of(at).powi(2)).sqrt();
    norm(&|at| at.of(computed).value - exact(at.position)) / norm(&|at| exact(at.position))
}

/// −∇·(k∇u) + w·∇u + 2u = f, with u given on the outline and k ∂u/∂n + 3u on the hole.
pub(super) fn plate(input: &Input, record: &mut Record) -> Result<Output> {
    const DRIFT: [f64; 2] = [1.5, -0.8];
    const HOLE: (Point, f64) = ([1.1, 0.45], 0.2);
    const PROBE: Point = [1.77, 0.61];
    let exact = |[x, y]: Point| (4.0 * x + 3.0 * y).sin() * (0.5 * y).exp();
    if input.is_exact() {
        return Ok(Output { field_error: Some(0.0), potential_ratio: Some(exact(PROBE)), ..Output::default() });
    }
    let symmetry =
        if input.problem == Problem::Manufactured { Symmetry::Planar(DEPTH) } else { Symmetry::Axisymmetric };
    let k = |[x, y]: Point| 1.0 + 0.5 * x * y;
    let flux = |[x, y]: Point| {
        let (sin, cos) = (4.0 * x + 3.0 * y).sin_cos();
        [4.0 * cos, 3.0 * cos + 0.5 * sin].map(|slope| k([x, y]) * slope * (0.5 * y).exp())
    };
    let source = |at: Point| {
        let spread = |axis| derivative(|p| symmetry.length(p) * flux(p)[axis], at, axis) / symmetry.length(at);
        -spread(0) - spread(1) + dot(DRIFT, flux(at)) / k(at) + 2.0 * exact(at)
    };
    let on_hole = |at: Point| dot(flux(at), [0, 1].map(|axis| (HOLE.0[axis] - at[axis]) / HOLE.1)) + 3.0 * exact(at);

    let outline = Outline::starting_at([0.5, 0.0]).line_to([1.6, 0.0]).arc_to([1.5, 1.0], 2.4).line_to([0.6, 0.9]);
    let mesh = Geometry::new(0.5).region("plate", outline).hole("hole", Outline::circle(HOLE.0, HOLE.1)).mesh()?;
    let space = Space::new(&input.refine(mesh)?, input.order, symmetry, &Constraints::fixed(&["plate"]))?;
    let (body, rim, lift) = (space.everywhere(), space.along("hole")?, space.boundary_values("plate", exact)?);
    let form = |u: Sample, v: Sample, at: &At| {
        k(at.position) * dot(u.grad, v.grad) + (dot(DRIFT, u.grad) + 2.0 * u.value) * v.value
    };
    let matrix = Matrix::combination(&[(1.0, &body.bilinear(form)), (3.0, &rim.bilinear(|u, v, _| u.value * v.value))]);
    let known = body.sample(|at| (source(at.position), at.of(&lift)));
    let mut load = body.linear(|v, at| known[at.index].0 * v.value - form(known[at.index].1, v, at));
    add_scaled(&mut load, 1.0, &rim.linear(|v, at| on_hole(at.position) * v.value));
    let solution = space.function(&matrix.factorize()?.solve(&load)) + &lift;

    if record.wants_pictures {
        let picture = space.picture("plate", 8);
        let values = picture.scalar("potential_ratio", "", |at| at.of(&solution).value);
        record.fields.push(picture.field.with(values.mapped("Manufactured solution", Scale::Linear)));
    }
    let probed = space.at(PROBE).ok_or_else(outside)?.of(&solution);
    Ok(Output {
        field_error: Some(relative_error(&space, &solution, exact)),
        potential_ratio: Some(probed.value),
        flow_per_m: Some(k(PROBE) * probed.grad[0]),
        triangles: Some(space.mesh.triangle_count()),
        ..Output::default()
    })
}

/// curl H(curl A) = J, in iron whose two reluctivities each depend on both parts of B, and on position.
pub(super) fn anisotropic(input: &Input) -> Result<Output> {
    const TURN: f64 = 0.4;
    const PROBE: Point = [0.2, 0.4];
    if input.is_exact() {
        return Ok(Output { field_error: Some(0.0), ..Output::default() });
    }
    let law = |[x, _]: Point, [b1, b2]: [f64; 2]| {
        [200.0 * (1.0 + x) + 300.0 * b1 * b1 + 50.0 * b2 * b2, 900.0 + 120.0 * b1 * b1 + 700.0 * b2 * b2]
    };
    let (kx, ky) = (PI / 1.2, PI / 0.8);
    let exact = |[x, y]: Point| 0.5 * (kx * x).sin() * (ky * y).sin();
    let strength_of = |at: Point, b: [f64; 2]| {
        let (sin, cos) = TURN.sin_cos();
        let along = [cos * b[0] + sin * b[1], cos * b[1] - sin * b[0]];
        let [h1, h2] = [0, 1].map(|k| law(at, along)[k] * along[k]);
        [cos * h1 - sin * h2, sin * h1 + cos * h2]
    };
    let strength = |[x, y]: Point| {
        strength_of([x, y], [0.5 * ky * (kx * x).sin() * (ky * y).cos(), -0.5 * kx * (kx * x).cos() * (ky * y).sin()])
    };
    let mesh = input.refine(Mesh::grid(&[0.0, 0.35, 0.8, 1.2], &[0.0, 0.3, 0.55, 0.8], |_| Some("iron"))?)?;
    let mut problem = Magnetics::new(&mesh, input.order, Symmetry::Planar(DEPTH), &Constraints::fixed(&[BORDER]))?;
    problem.most_iterations = input.newton_steps;
    problem.material("iron", Material::saturating_anisotropic(Axes::Turned(TURN), law))?;
    let source = problem
        .current_density("iron", |at| derivative(|p| strength(p)[1], at, 0) - derivative(|p| strength(p)[0], at, 1))?;
    let state = problem.solve_static(&[(source, 1.0)], None)?;
    let field_error = Some(relative_error(&problem.space, &state.potential[0], exact));
    let [hx, hy] = strength_of(PROBE, problem.flux_density(&state, 0, &problem.space.at(PROBE).ok_or_else(outside)?));
    Ok(Output {
        field_error,
        field_a_per_m: Some(hx.hypot(hy)),
        iterations: Some(state.iterations),
        ..Output::default()
    })
}
