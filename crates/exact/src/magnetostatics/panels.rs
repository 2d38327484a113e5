//! Gauss rules on panels that shrink towards the places where an integrand is singular.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::{Vector, difference, length};

/// It gives 14 digits on a panel whose centre is one panel's length from the singularity.
pub static TWELVE: LazyLock<GaussRule> = LazyLock::new(|| GaussRule::new(12));
/// The diagonal of a box keeps the singularity further from its edges, so that fewer points do.
static EIGHT: LazyLock<GaussRule> = LazyLock::new(|| GaussRule::new(8));

/// In parts of the unit interval.
const SMALLEST_CELL: f64 = 1e-11;
const MOST_CELLS: usize = 200_000;

/// Visits the nodes and weights for an integrand that is singular at ±i·`width`. No panel is longer than `longest`.
pub fn graded([from, to]: [f64; 2], width: f64, longest: f64, mut visit: impl FnMut(f64, f64)) {
    let width = width.max(1e-20 * (to - from));
    for (side, mut low, end) in [(1.0, from.max(0.0), to), (-1.0, (-to).max(0.0), -from)] {
        while low < end {
            let high = end.min(low + width.max(2.0 * low).min(longest));
            TWELVE.over(low, high).for_each(|(x, weight)| visit(side * x, weight));
            low = high;
        }
    }
}

/// The same angle, between −π and π.
pub fn wrapped(angle: f64) -> f64 {
    angle - TAU * (angle / TAU).round()
}

/// An arc of the angle `span` between two wrapped angles, as intervals that do not cross ±π. The second may be empty.
pub fn intervals([start, end]: [f64; 2], span: f64) -> [[f64; 2]; 2] {
    if end - start > span - PI { [[start, end], [PI, PI]] } else { [[start, PI], [-PI, end]] }
}

/// The imaginary angle at which a point's distance from a circle vanishes. `gap` is the least real distance.
pub fn singular_angle(gap: f64, radius: f64, from_axis: f64) -> f64 {
    2.0 * (gap / (2.0 * (radius * from_axis).sqrt())).asinh()
}

/// Visits the nodes and weights of a rule on the unit interval, square or cube, which `place` maps into space.
///
/// It starts from `pieces` cells along each axis, and halves each until its centre's `clearance` from the singularity is at
/// least its diameter. A volume leaves out the last small cells round a singular point. A line or a surface that meets
/// the singularity, or runs too close along it, gives `None`.
pub fn refined<const D: usize>(
    pieces: [usize; D],
    place: impl Fn([f64; D]) -> Vector,
    clearance: impl Fn(Vector) -> f64,
    mut visit: impl FnMut([f64; D], f64),
) -> Option<()> {
    let sides = pieces.map(|count| 1.0 / count as f64);
    let corner = |index: [usize; D]| std::array::from_fn(|k| index[k] as f64 * sides[k]);
    let mut cells: Vec<([f64; D], [f64; D])> = indices(pieces).map(|index| (corner(index), sides)).collect();
    let rule: Vec<(f64, f64)> = if D < 3 { &TWELVE } else { &EIGHT }.over(0.0, 1.0).collect();
    for _ in 0..MOST_CELLS {
        let Some((low, mut sides)) = cells.pop() else { return Some(()) };
        let within = |part: [f64; D]| std::array::from_fn(|k| low[k] + part[k] * sides[k]);
        let centre = place(within([0.5; D]));
        let corners: Vec<Vector> = indices([2; D]).map(|index| place(within(index.map(|end| end as f64)))).collect();
        let radius = corners.iter().map(|&corner| length(difference(corner, centre))).fold(0.0, f64::max);
        if clearance(centre) >= 2.0 * radius {
            for index in indices([rule.len(); D]) {
                visit(within(index.map(|i| rule[i].0)), (0..D).map(|k| rule[index[k]].1 * sides[k]).product());
            }
            continue;
        }
        let edge = |axis: usize, from: usize| length(difference(corners[from], corners[from ^ (1 << axis)]));
        let extent = |axis: usize| (0..corners.len()).map(|from| edge(axis, from)).fold(0.0, f64::max);
        let axis = (0..D).max_by(|&a, &b| extent(a).total_cmp(&extent(b)))?;
        if sides.iter().all(|&side| side < SMALLEST_CELL) || sides[axis] < 1e-3 * SMALLEST_CELL {
            (D == 3).then_some(())?;
            continue;
        }
        sides[axis] *= 0.5;
        let mut middle = low;
        middle[axis] += sides[axis];
        cells.extend([(low, sides), (middle, sides)]);
    }
    None
}

/// Every index of a grid, with the first running fastest.
pub fn indices<const D: usize>(counts: [usize; D]) -> impl Iterator<Item = [usize; D]> {
    (0..counts.iter().product()).map(move |mut rest: usize| {
        counts.map(|count| {
            let index = rest % count;
            rest /= count;
            index
        })
    })
}
