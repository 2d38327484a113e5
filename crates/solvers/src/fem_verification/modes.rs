//! Eigenmodes.

use std::f64::consts::{PI, TAU};

use fieldproof_exact::solutions::circular_guide;

use super::declaration::{Input, Output, Problem};
use super::shared::DEPTH;
use crate::Result;
use crate::fem::{BORDER, Constraints, Geometry, Mesh, Outline, Periodicity, Space, Symmetry, modes, polar};
use crate::interface::{Record, Scale, SectionMesh};
use crate::numerics::{complex_bessel, root};

const RADIUS: f64 = 0.3;
const COUNT: usize = 16;

fn bessel_j(order: f64, x: f64) -> f64 {
    complex_bessel::j(order, x.into()).map_or(f64::NAN, |value| value.re)
}

/// The zeros of `f` from 1 to 9, which are more than 0.5 apart.
fn zeros(f: impl Fn(f64) -> f64) -> Vec<f64> {
    let brackets = (2..18).map(|k| 0.5 * f64::from(k)).filter(|&x| f(x) * f(x + 0.5) < 0.0);
    brackets.filter_map(|x| root::between("a zero", x, x + 0.5, &f).ok()).collect()
}

fn lowest(mut cutoffs: Vec<f64>, count: usize) -> Output {
    cutoffs.sort_by(f64::total_cmp);
    cutoffs.truncate(count);
    Output { cutoff_per_m: Some(cutoffs), ..Output::default() }
}

pub(super) fn disc(input: &Input) -> Result<Output> {
    if input.is_exact() {
        let mut guide = circular_guide::Input::default();
        (guide.radius_m, guide.family, guide.modes) = (RADIUS, circular_guide::Family::Te, COUNT);
        let exact = circular_guide::solve(&guide)?.output;
        let each = exact.cutoff_per_m.into_iter().zip(exact.multiplicity);
        return Ok(lowest(each.flat_map(|(cutoff, count)| std::iter::repeat_n(cutoff, count)).collect(), COUNT));
    }
    let mesh = match input.problem {
        Problem::ImportedDisc => Mesh::from_section(&six_node_disc(2 * input.divisions))?,
        _ => input.refine(Geometry::new(0.6 * RADIUS).region("guide", Outline::circle([0.0; 2], RADIUS)).mesh()?)?,
    };
    let space = Space::new(&mesh, input.order, Symmetry::Planar(DEPTH), &Constraints::default())?;
    let cutoffs = modes(&space, COUNT + 1)?.iter().skip(1).map(|mode| mode.0.sqrt()).collect();
    Ok(Output { triangles: Some(mesh.triangle_count()), ..lowest(cutoffs, COUNT) })
}

/// Rings of 6, 12, 18, … corners round the centre, with the middle nodes on rings between. Half are clockwise.
fn six_node_disc(rings: usize) -> SectionMesh {
    let step = RADIUS / (2 * rings) as f64;
    let ring =
        |r: usize| (0..(6 * r).max(1)).map(move |k| polar(step * r as f64, TAU * k as f64 / (6 * r).max(1) as f64));
    let mut triangles = Vec::new();
    for (sixth, r, k) in (0..6).flat_map(|sixth| (0..rings).flat_map(move |r| (0..=r).map(move |k| (sixth, r, k)))) {
        let node = |(r, k): (usize, usize)| if r == 0 { 0 } else { 1 + 3 * r * (r - 1) + (sixth * r + k) % (6 * r) };
        let both = [[(r, k), (r + 1, k), (r + 1, k + 1)], [(r, k), (r, k + 1), (r + 1, k + 1)]];
        for [a, b, c] in both.into_iter().take(if k < r { 2 } else { 1 }) {
            triangles.push(
                [(a, a), (b, b), (c, c), (a, b), (b, c), (c, a)].map(|(p, q)| node((p.0 + q.0, p.1 + q.1))).to_vec(),
            );
        }
    }
    let points = (0..=2 * rings).flat_map(ring).collect();
    SectionMesh::new("disc", points).with_surface("guide", triangles)
}

/// The mode goes as r^(2/3) at the corner, which would hold an even mesh to the order 4/3.
pub(super) fn corner(input: &Input, record: &mut Record) -> Result<Output> {
    if input.is_exact() {
        return Ok(lowest(zeros(|x| bessel_j(2.0 / 3.0, x)).iter().map(|x| x / RADIUS).collect(), 1));
    }
    let mut geometry = Geometry::new(0.5 * RADIUS);
    geometry.region("guide", Outline::sector([0.0, RADIUS], [0.0, 1.5 * PI])).grade_towards(
        [0.0; 2],
        1e-6 * RADIUS,
        1.0,
    );
    let mesh = input.refine(geometry.mesh()?)?;
    let space = Space::new(&mesh, input.order, Symmetry::Planar(DEPTH), &Constraints::fixed(&[BORDER]))?;
    let (square, shape) = modes(&space, 1)?.remove(0);
    if record.wants_pictures {
        let picture = space.picture("corner", 4);
        let mean = space.everywhere().integral(|at| at.of(&shape).value) / space.everywhere().integral(|_| 1.0);
        let values = picture.scalar("mode_ratio", "", |at| at.of(&shape).value / mean);
        record.fields.push(picture.field.with(values.mapped("Lowest TM mode, over its mean", Scale::Linear)));
    }
    Ok(Output { triangles: Some(mesh.triangle_count()), ..lowest(vec![square.sqrt()], 1) })
}

pub(super) fn cell(input: &Input) -> Result<Output> {
    let (width, height, count) = (1.3, 0.9, 8);
    if input.is_exact() {
        let waves =
            (-3..=3).flat_map(|m| (-3..3).map(move |n| (f64::from(m) / width).hypot((f64::from(n) + 0.5) / height)));
        return Ok(lowest(waves.map(|per_metre| TAU * per_metre).collect(), count));
    }
    let mesh = input.refine(Mesh::grid(&[0.0, 0.3, 0.6, 1.0, width], &[0.0, 0.25, 0.6, height], |_| Some("cell"))?)?;
    let [across, up] = [[width, 0.0], [0.0, height]].map(Periodicity::Translation);
    let space = Space::new(
        &mesh,
        input.order,
        Symmetry::Planar(DEPTH),
        &Constraints::default().periodic(across).antiperiodic(up),
    )?;
    Ok(lowest(modes(&space, count)?.iter().map(|mode| mode.0.sqrt()).collect(), count))
}
