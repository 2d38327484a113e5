//! Conduction round a solid, equipotential rod, by axisymmetric finite elements. The ground is z < 0.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::declaration::{Input, Shape};
use super::formulas::Footing;
use crate::Result;
use crate::error::require;
use crate::fem::{At, Constraints, Geometry, Mesh, Nodal, Outline, Point, Space, Symmetry, dot, polar, subdivide};
use crate::interface::{Axis, Cells, Chart, Field, Quantity, Record, Scale, Stroke};
use crate::numerics::sparse::{Matrix, Scalar};

/// The soil ends at this many sizes of the footing, where the potential is made to fall like 1/r. The error of that
/// goes like the inverse fifth power.
const REACH: f64 = 12.0;
/// Triangles at a corner, as a part of the nearest feature; and their growth with distance.
const AT_CORNER: f64 = 2e-4;
const GROWTH: f64 = 0.6;
/// The greatest length over thickness of the rod or of a layer of concrete. The triangles grow in step with it.
const MOST_SLENDER: f64 = 2000.0;
/// Triangles times the square of the order; some seconds of work.
const MOST_NODES: usize = 1_000_000;

/// The concrete's outer radius and depth.
#[derive(Clone, Copy)]
struct Concrete {
    shape: Shape,
    radius: f64,
    depth: f64,
}

pub(super) fn impedance(footing: &Footing, input: &Input, record: &mut Record) -> Result<Complex64> {
    let concrete = Concrete::new(footing, input)?;
    let reach = REACH * concrete.radius.max(concrete.depth);
    let mesh = mesh(footing, concrete, reach)?;
    let nodes = mesh.triangle_count() * input.element_order.pow(2) * 4_usize.pow(input.refinements as u32);
    require!(nodes <= MOST_NODES, "refinements: too many at this element_order, for so slender a footing");
    let mesh = mesh.refined_times(input.refinements)?;
    let space = Space::new(&mesh, input.element_order, Symmetry::Axisymmetric, &Constraints::fixed(&["rod"]))?;

    // Real numbers are far cheaper, and serve a steady current.
    let (admittance, potential) = if input.frequency_hz == 0.0 {
        solve(&space, [footing.soil.re, footing.concrete.re], reach)
            .map(|(value, potential)| (value.into(), potential))?
    } else {
        solve(&space, [footing.soil, footing.concrete], reach)?
    };
    if record.wants_pictures {
        draw(footing, concrete, &space, &potential, record);
    }
    Ok(admittance.inv())
}

/// The rod's admittance, and the part of the potential that is in phase with the rod's one volt.
fn solve<T: Scalar>(space: &Space, [soil, concrete]: [T; 2], reach: f64) -> Result<(T, Nodal)> {
    let in_soil = space.mesh.region("soil")?;
    let conductivity = |at: &At| if at.region == in_soil { soil } else { concrete };
    let (ground, far, leak) = (space.everywhere(), space.along("far")?, soil * reach.recip());
    let stiffness = |name| space.over(&[name]).map(|part| part.bilinear(|u, v, _| dot(u.grad, v.grad)));
    // A footing as narrow as the rod has no concrete.
    let has_concrete = space.mesh.region("concrete").is_ok();
    let (of_soil, of_concrete) = (stiffness("soil")?, has_concrete.then(|| stiffness("concrete")).transpose()?);
    let beyond = far.bilinear(|u, v, _| u.value * v.value);
    let mut terms = vec![(soil, &of_soil), (leak, &beyond)];
    terms.extend(of_concrete.as_ref().map(|matrix| (concrete, matrix)));

    let lift = space.boundary_values("rod", |_| 1.0)?;
    let lift_current = ground.sample(|at| at.of(&lift).grad.map(|slope| conductivity(at) * slope));
    let load = ground.linear(|v, at| -dot(lift_current[at.index], v.grad));
    let lift = Nodal(lift.0.into_iter().map(T::from).collect());
    let potential = space.function(&Matrix::combination(&terms).factorize()?.solve(&load)) + &lift;

    // At one volt ∫σ∇φ·∇φ is the admittance, and its error is the square of the field's.
    let square = |value: T| value * value;
    let admittance = ground.integral(|at| conductivity(at) * at.of(&potential).grad.map(square).into_iter().sum::<T>())
        + leak * far.integral(|at| square(at.of(&potential).value));
    Ok((admittance, Nodal(potential.0.into_iter().map(T::real).collect())))
}

impl Concrete {
    fn new(footing: &Footing, input: &Input) -> Result<Self> {
        let Footing { length, rod_radius, radius, .. } = *footing;
        let is_sound = |thickness: f64, extent: f64| thickness * MOST_SLENDER >= extent;
        require!(
            is_sound(rod_radius, length) && is_sound(length, rod_radius),
            "length_m and radius_m: finite elements need them within a factor of {MOST_SLENDER}"
        );
        let (side, bottom) = (radius - rod_radius, input.bottom_cover_m.unwrap_or(radius - rod_radius));
        let concrete = match input.shape {
            Shape::Cylinder => Self { shape: input.shape, radius, depth: length + bottom },
            Shape::Hemisphere => {
                let radius = footing.hemisphere_radius();
                Self { shape: input.shape, radius, depth: radius }
            }
        };
        require!(
            is_sound(rod_radius, concrete.radius.max(concrete.depth)),
            "footing_radius_m and bottom_cover_m: finite elements need a footing within {MOST_SLENDER} radii of the rod"
        );
        if input.shape == Shape::Cylinder {
            require!(
                side == 0.0 || is_sound(side, concrete.depth),
                "footing_radius_m: the concrete beside the rod is too thin to mesh; make it equal to radius_m"
            );
            require!(
                (bottom == 0.0 || is_sound(bottom, rod_radius)) && is_sound(concrete.depth, radius),
                "bottom_cover_m: the concrete is too thin to mesh"
            );
        }
        Ok(concrete)
    }

    fn outline(self) -> Outline {
        match self.shape {
            Shape::Cylinder => Outline::rectangle([0.0, -self.depth], [self.radius, 0.0]),
            Shape::Hemisphere => quadrant(self.radius),
        }
    }

    /// Its boundary with the soil.
    fn trace(self) -> Vec<Point> {
        match self.shape {
            Shape::Cylinder => vec![[0.0, -self.depth], [self.radius, -self.depth], [self.radius, 0.0]],
            Shape::Hemisphere => (0..=45).map(|step| polar(self.radius, -FRAC_PI_2 * f64::from(step) / 45.0)).collect(),
        }
    }
}

fn quadrant(radius: f64) -> Outline {
    Outline::starting_at([0.0, 0.0]).line_to([0.0, -radius]).arc_to([radius, 0.0], FRAC_PI_2)
}

fn mesh(footing: &Footing, concrete: Concrete, reach: f64) -> Result<Mesh> {
    let Footing { length, rod_radius, .. } = *footing;
    let mut geometry = Geometry::new(0.4 * reach);
    geometry.region("soil", quadrant(reach));
    geometry.region("concrete", concrete.outline());
    geometry.hole("rod", Outline::rectangle([0.0, -length], [rod_radius, 0.0]));
    geometry
        .limit_size(move |[r, z]| 1.5 * rod_radius + GROWTH * (r - rod_radius).max(0.0).hypot((z + length).min(0.0)));

    let at_rod = AT_CORNER * rod_radius.min(length);
    geometry.grade_towards([rod_radius, -length], at_rod, GROWTH);
    if concrete.shape == Shape::Cylinder {
        let size = 10.0 * AT_CORNER * concrete.radius.min(concrete.depth);
        geometry.grade_towards([concrete.radius, -concrete.depth], size, GROWTH);
    } else if concrete.radius < rod_radius.hypot(length) {
        // The rod's rim stands out of the hemisphere.
        let leg = |other: f64| (concrete.radius.powi(2) - other * other).sqrt();
        geometry.grade_towards([rod_radius, -leg(rod_radius)], at_rod, GROWTH);
        geometry.grade_towards([leg(length), -length], at_rod, GROWTH);
    }
    let mut mesh = geometry.mesh()?;
    mesh.name_boundary("far", |[r, z]| r.hypot(z) > 0.999 * reach)?;
    Ok(mesh)
}

/// The potential near the footing, and along the surface.
fn draw(footing: &Footing, concrete: Concrete, space: &Space, potential: &Nodal, record: &mut Record) {
    let Footing { length, rod_radius, .. } = *footing;
    // The only points that are not in the mesh are in the rod.
    let value = |point: Point| space.at(point).map_or(1.0, |at| at.of(potential).value);
    let size = 2.0 * concrete.radius.max(concrete.depth);
    let lines = |mut breaks: Vec<f64>| {
        breaks.dedup();
        subdivide(&breaks, size / 61.3)
    };
    let radii = lines(vec![0.0, rod_radius, concrete.radius, size]);
    let heights = lines(vec![-size, -concrete.depth, -length, 0.0]);
    let points: Vec<Point> = heights.iter().flat_map(|&z| radii.iter().map(move |&r| [r, z])).collect();
    let values = Quantity::scalar("potential_ratio", "", points.iter().map(|&point| value(point)).collect());
    let mut field = Field::planar("ground", "m", &points, Cells::grid(heights.len(), radii.len()))
        .with(values.mapped("Potential over that of the rod", Scale::Linear))
        .outlined([[0.0, -length], [rod_radius, -length], [rod_radius, 0.0]])
        .outlined(concrete.trace());
    field.axes = ["r", "z"];
    record.fields.push(field);

    let axes = (Axis::linear("distance from the axis", "m"), Axis::linear("potential over that of the rod", ""));
    let surface = lines(vec![rod_radius, concrete.radius, 2.0 * size]).into_iter().map(|r| [r, value([r, 0.0])]);
    let chart = Chart::new("surface", "Potential of the ground's surface", axes.0, axes.1);
    record.charts.push(chart.with("surface", Stroke::Line, surface));
}
