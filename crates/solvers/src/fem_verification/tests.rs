//! The engine's refusals, and its mesher on awkward drawings. Accuracy is the business of the cases.

use std::f64::consts::PI;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::fem::{
    BORDER, BhCurve, Branch, Constraints, Geometry, Magnetics, Material, Outline, Periodicity, Space, Symmetry,
};

const PLANAR: Symmetry = Symmetry::Planar(1.0);

fn assert_refused<T>(result: Result<T>, cause: &str) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains(cause), "{message}");
}

fn square(constraints: &Constraints) -> Magnetics {
    let mesh = Geometry::new(0.2).region("square", Outline::rectangle([0.0; 2], [1.0; 2])).mesh().unwrap();
    Magnetics::new(&mesh, 2, PLANAR, constraints).unwrap()
}

fn area(geometry: &Geometry) -> Result<f64> {
    Ok(Space::new(&geometry.mesh()?, 5, PLANAR, &Constraints::default())?.everywhere().integral(|_| 1.0))
}

#[test]
fn newton_says_when_it_has_not_converged() {
    assert_refused(
        solve(&Input { problem: Problem::Ring, newton_steps: 3, ..Input::default() }),
        "did not converge in 3 steps",
    );
    // H never exceeds 100 A/m, so no field can balance this current.
    let mut problem = square(&Constraints::fixed(&[BORDER]));
    problem.material("square", Material::saturating(&BhCurve::from_reluctivity(|b| 100.0 / (1.0 + b)))).unwrap();
    let source = problem.current_density("square", |_| 1e4).unwrap();
    assert_refused(problem.solve_static(&[(source, 1.0)], None), "Newton's method did not converge");
}

#[test]
fn newton_recovers_from_a_law_that_overflows() {
    let mut problem = square(&Constraints::fixed(&[BORDER]));
    let curve = BhCurve::from_reluctivity(|b| 3.8 * (2.17 * b * b).exp() + 396.0);
    problem.material("square", Material::saturating(&curve)).unwrap();
    let source = problem.current_density("square", |_| 2e5).unwrap();
    let state = problem.solve_static(&[(source, 1.0)], None).unwrap();
    // The work of the source is ∫ H·B dV.
    let work = problem.space.everywhere().integral(|at| 2e5 * at.of(&state.potential[0]).value);
    let stored = problem.space.everywhere().integral(|at| {
        let [bx, by] = problem.flux_density(&state, 0, at);
        curve.reluctivity(bx.hypot(by)) * (bx * bx + by * by)
    });
    assert!((stored / work - 1.0).abs() < 1e-6, "{stored} against {work}");
}

#[test]
fn a_field_that_nothing_fixes_is_singular() {
    let mut problem = square(&Constraints::default());
    let source = problem.current_density("square", |[x, _]| x - 0.5).unwrap();
    assert_refused(problem.solve_static(&[(source, 1.0)], None), "singular");
    assert_refused(problem.solve_harmonic(50.0, &[(source, 1.0.into())], None), "no boundary fixes the potential");
}

#[test]
fn a_floating_circuit_and_a_shorted_supply_are_singular() {
    let mut problem = square(&Constraints::fixed(&[BORDER]));
    let branch = Branch::between(problem.node(), problem.node()).resistance(2.0);
    problem.connect(branch).unwrap();
    assert_refused(problem.solve_static(&[], None), "floating part");
    let mut problem = square(&Constraints::fixed(&[BORDER]));
    let coil = problem.connect(Branch::closed().coil("square", 3.0)).unwrap();
    assert_refused(problem.solve_static(&[(coil.into(), 1.0)], None), "loop with no impedance");
}

#[test]
fn outlines_that_cross_or_retrace_themselves_are_named() {
    let outlines = [
        Outline::polygon(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]]),
        Outline::polygon(&[[0.0, 0.0], [2.0, 0.0], [1.0, 0.0], [0.0, 1.0]]),
        Outline::polygon(&[[0.0, 0.0], [2.0, 0.0]]),
        Outline::starting_at([0.0, 0.0]).line_to([1.0, 0.0]).line_to([1.0, 0.2]).arc_to([0.0, 0.2], -2.0),
    ];
    for outline in outlines {
        assert_refused(Geometry::new(0.3).region("tooth", outline).mesh(), "the outline of `tooth` intersects itself");
    }
}

#[test]
fn impossible_sizes_tables_and_periodic_sides_are_refused() {
    let square = || Outline::rectangle([0.0; 2], [1.0; 2]);
    assert_refused(Geometry::new(2e-4).region("square", square()).mesh(), "triangles");
    assert_refused(Geometry::new(f64::NAN).region("square", square()).mesh(), "must be above 0");
    assert_refused(BhCurve::from_table(&[[1.0, 100.0], [1.5, 90.0]]), "must both rise");
    let mesh = Geometry::new(0.3).region("square", square()).grade_towards([0.0; 2], 0.01, 0.5).mesh().unwrap();
    let constraints = Constraints::default().periodic(Periodicity::Translation([1.0, 0.0]));
    assert_refused(Space::new(&mesh, 1, PLANAR, &constraints), "do not match");
}

#[test]
fn a_table_goes_on_with_the_slope_of_vacuum() {
    let curve = BhCurve::from_table(&[[1.0, 200.0], [2.0, 3e4]]).unwrap();
    assert!((3.0 * curve.reluctivity(3.0) - 3e4 - 1.0 / crate::constants::MU_0).abs() < 1e-6);
    assert!((curve.reluctivity(0.0) - 200.0).abs() < 1e-12);
}

#[test]
fn thin_rings_sharp_corners_and_tangent_circles_keep_their_area() {
    let mut ring = Geometry::new(1.0);
    ring.region("ring", Outline::circle([0.0; 2], 1.0)).hole("bore", Outline::circle([0.0; 2], 0.995).rotated(0.3));
    assert!((area(&ring).unwrap() / (PI * (1.0 - 0.995 * 0.995)) - 1.0).abs() < 1e-9);
    let mut wedge = Geometry::new(0.3);
    wedge.region("wedge", Outline::sector([0.0, 1.0], [0.0, 0.02]));
    assert!((area(&wedge).unwrap() - 0.01).abs() < 1e-12);
    let mut tangent = Geometry::new(0.5);
    tangent.region("box", Outline::rectangle([-2.0, -1.0], [2.0, 2.0])).region("bar", Outline::circle([0.0; 2], 1.0));
    assert!((area(&tangent).unwrap() - 12.0).abs() < 1e-9);
}

#[test]
fn random_overlapping_shapes_fill_their_box() {
    let mut random = ChaCha8Rng::seed_from_u64(30);
    for trial in 0..60 {
        let mut geometry = Geometry::new(random.random_range(0.3..3.0));
        geometry.region("box", Outline::rectangle([-3.0; 2], [3.0; 2]));
        for _ in 0..3 {
            let [a, b] = [(); 2].map(|()| [(); 2].map(|()| random.random_range(-1.4..1.4)));
            geometry.region("disc", Outline::circle(a, random.random_range(0.05..1.0)));
            geometry.region("plate", Outline::rectangle(a, b).rotated(random.random_range(0.0..PI)));
        }
        let area = area(&geometry).unwrap_or_else(|error| panic!("trial {trial}: {error}"));
        assert!((area - 36.0).abs() < 1e-8, "trial {trial}: {area}");
    }
}
