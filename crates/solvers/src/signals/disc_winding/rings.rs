//! The inductances of the turns for direct current: Maxwell's formula for coaxial rings, with the geometric mean
//! distance of their sections. The error is of the order of (section / radius)².

use std::f64::consts::{FRAC_PI_2, PI};

use faer::Mat;

use super::shape::Shape;
use crate::constants::MU_0;
use crate::fem::{Point, dot, polar};
use crate::numerics::quadrature::GaussRule;

/// Sections that are further apart than this many of their larger sizes count as filaments.
const NEAR: f64 = 30.0;

/// In henries.
pub(super) fn inductances(shape: &Shape) -> Mat<f64> {
    // A section's distance from itself has a kink in its integrand, so it gets more points.
    let ([own, other], [radial, axial]) = ([48, 8].map(|points| rim(shape, points)), shape.pitch());
    let distances = Mat::from_fn(shape.turns_per_disc, shape.discs, |columns, discs| {
        let rim = if columns + discs == 0 { &own } else { &other };
        mean_distance(shape, rim, [columns as f64 * radial, discs as f64 * axial])
    });
    Mat::from_fn(shape.turns(), shape.turns(), |i, j| {
        let ([column, disc], [other_column, other_disc]) = (shape.place(i), shape.place(j));
        let distance = distances[(column.abs_diff(other_column), disc.abs_diff(other_disc))];
        mutual(shape.centre(i)[0] * shape.centre(j)[0], distance)
    })
}

/// Of two filaments, from the product of their radii and their least distance, by the arithmetic-geometric mean.
fn mutual(radii: f64, nearest: f64) -> f64 {
    let furthest = (nearest * nearest + 4.0 * radii).sqrt();
    let (mut mean, mut root, mut weight, mut sum) = (furthest, nearest, 1.0, 0.0);
    for _ in 0..10 {
        let half_difference = 0.5 * (mean - root);
        (mean, root, weight) = (0.5 * (mean + root), (mean * root).sqrt(), 2.0 * weight);
        sum += weight * half_difference * half_difference;
    }
    MU_0 * PI * sum / (4.0 * mean)
}

/// Quadrature points round a section, each with its outward normal times its length.
fn rim(shape: &Shape, count: usize) -> Vec<(Point, Point)> {
    let (rule, [a, b], mut points) = (GaussRule::new(count), shape.flats(), Vec::new());
    let centres = [[a, b], [-a, b], [-a, -b], [a, -b], [a, b]];
    for (quarter, pair) in centres.windows(2).enumerate() {
        let (from, to, end) = (pair[0], pair[1], FRAC_PI_2 * (quarter + 1) as f64);
        let mut add = |centre: Point, angle: f64, length: f64| {
            let [x, y] = polar(shape.corner, angle);
            points.push(([centre[0] + x, centre[1] + y], polar(length, angle)));
        };
        rule.over(end - FRAC_PI_2, end).for_each(|(angle, weight)| add(from, angle, weight * shape.corner));
        let side = (to[0] - from[0]).hypot(to[1] - from[1]);
        for (part, weight) in rule.over(0.0, 0.5).chain(rule.over(0.5, 1.0)) {
            add([0, 1].map(|k| from[k] + part * (to[k] - from[k])), end, weight * side);
        }
    }
    points
}

/// The geometric mean distance of two sections. Gauss's theorem, used twice, turns ∬ ln r into −∮∮ n·n′ r²(ln r − 1)/4.
fn mean_distance(shape: &Shape, rim: &[(Point, Point)], offset: Point) -> f64 {
    let (apart, size) = (offset[0].hypot(offset[1]), shape.width.max(shape.height));
    if apart > NEAR * size {
        return apart;
    }
    let unit = apart.max(size);
    let pairs = rim.iter().flat_map(|first| rim.iter().map(move |second| (first, second)));
    let terms = pairs.map(|((here, normal), (there, other_normal))| {
        let between = [0, 1].map(|k| offset[k] + there[k] - here[k]);
        let square = dot(between, between).max(f64::MIN_POSITIVE);
        dot(*normal, *other_normal) * square * (0.5 * (square / (unit * unit)).ln() - 1.0)
    });
    unit * (-0.25 * terms.sum::<f64>() / shape.area().powi(2)).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_has_the_mean_distance_of_its_closed_form() {
        let (discs, turns_per_disc, side) = (1, 2, 0.003);
        let shape = Shape {
            discs,
            turns_per_disc,
            inner_radius: 1.0,
            width: side,
            height: side,
            corner: 0.0,
            paper: 1e-3,
            gap: 1e-3,
        };
        let exact = side * (2.0_f64.ln() / 3.0 + PI / 3.0 - 25.0 / 12.0).exp();
        assert!((mean_distance(&shape, &rim(&shape, 48), [0.0; 2]) / exact - 1.0).abs() < 1e-5);
    }
}
