//! The field of a block magnet at four points at once, from the charges on its faces.
//!
//! The usual 24 logarithms and 24 arctangents are gathered into three and two. Each point is mirrored into the first
//! octant, where no sum under a logarithm cancels.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use wide::{CmpGt, CmpLe, CmpLt, f64x4};

use super::BESIDE;
use super::lanes::{Four, Lanes};
use crate::constants::MU_0;
use crate::frame::ON_SURFACE;
use crate::numerics::vector::Vector;

/// Along one axis: the offset from the near face, which is negative between the faces, and from the far one.
type Offsets = [f64x4; 2];

/// B and H of the block with these half sides. A point on a face gets the field outside.
pub fn fields(half: Vector, polarisation: Vector, points: &Lanes) -> Four {
    let axis = |k: usize| {
        let position = points[k];
        let near = position.abs() - half[k];
        let is_on_face = near.abs().cmp_le(f64x4::splat(ON_SURFACE * half[k]));
        (position, [is_on_face.blend(f64x4::splat(BESIDE * half[k]), near), position.abs() + half[k]], is_on_face)
    };
    let ((px, x, on_x), (py, y, on_y), (pz, z, on_z)) = (axis(0), axis(1), axis(2));
    let (in_x, in_y, in_z) = (is_between(x), is_between(y), is_between(z));
    let is_inside = in_x & in_y & in_z;
    let is_on_edge = (on_x & on_y & (on_z | in_z)) | (on_y & on_z & in_x) | (on_z & on_x & in_y);

    let mut r = [[[f64x4::ZERO; 2]; 2]; 2];
    for corner in 0..8 {
        let (i, j, k) = (corner / 4, corner / 2 % 2, corner % 2);
        r[i][j][k] = (x[i] * x[i] + y[j] * y[j] + z[k] * z[k]).sqrt();
    }
    let (from_x, from_y, from_z) = (
        |i: usize, j: usize, k: usize| r[i][j][k],
        |j: usize, k: usize, i: usize| r[i][j][k],
        |k: usize, i: usize, j: usize| r[i][j][k],
    );
    // The demagnetising tensor times −4π. Its trace is known.
    let (yz, zx, xy) = (edges(x, y, z, from_x), edges(y, z, x, from_y), edges(z, x, y, from_z));
    let (xx, yy) = (-faces(x, y, z, from_x), -faces(y, z, x, from_y));
    let zz = (is_inside & f64x4::splat(-4.0 * PI)) - xx - yy;

    let mirrored = |k: usize, position: f64x4| f64x4::splat(0.25 / PI * polarisation[k]).flip_signs(position);
    let (jx, jy, jz) = (mirrored(0, px), mirrored(1, py), mirrored(2, pz));
    let bx = (xx * jx + xy * jy + zx * jz).flip_signs(px);
    let by = (xy * jx + yy * jy + yz * jz).flip_signs(py);
    let bz = (zx * jx + yz * jy + zz * jz).flip_signs(pz);
    let (own, per_mu_0) = (|k: usize| is_inside & f64x4::splat(polarisation[k]), 1.0 / MU_0);
    Four {
        fields: [[bx + own(0), by + own(1), bz + own(2)], [bx * per_mu_0, by * per_mu_0, bz * per_mu_0]],
        singular: is_on_edge.move_mask(),
    }
}

#[inline(always)]
fn is_between(offsets: Offsets) -> f64x4 {
    offsets[0].cmp_lt(f64x4::ZERO)
}

/// Σ ± ln(u + R) over the corners: the potentials of the four edges along u.
#[inline(always)]
fn edges(u: Offsets, v: Offsets, w: Offsets, r: impl Fn(usize, usize, usize) -> f64x4) -> f64x4 {
    let end = |i: usize, u: f64x4| ((u + r(i, 0, 0)) * (u + r(i, 1, 1)), (u + r(i, 0, 1)) * (u + r(i, 1, 0)));
    let ((near_plus, near_minus), (far_plus, far_minus)) = (end(0, u[0].abs()), end(1, u[1]));
    // For a negative u, u + R is (v² + w²)/(|u| + R).
    let across = |j: usize, k: usize| v[j] * v[j] + w[k] * w[k];
    let above = is_between(u).blend(near_plus * across(0, 1) * across(1, 0), near_minus);
    let below = is_between(u).blend(near_minus * across(0, 0) * across(1, 1), near_plus);
    // This logarithm is right to 2e-13 of its value.
    (far_plus * above / (far_minus * below)).ln()
}

/// Σ ± atan(v w/(u R)) over the corners: the solid angles of the two faces across u.
#[inline(always)]
fn faces(u: Offsets, v: Offsets, w: Offsets, r: impl Fn(usize, usize, usize) -> f64x4) -> f64x4 {
    let is_over_face = is_between(v) & is_between(w);
    let near = face(u[0].abs(), v, w, |j, k| r(0, j, k));
    let far = face(u[1], v, w, |j, k| r(1, j, k));
    let (re, im) = product(far, (near.0, -near.1.flip_signs(u[0])));
    let angle = im.atan2(re);
    // The product loses whole turns, which the quadrants of its two factors bring back.
    let lost = quadrant(far, is_over_face) - quadrant(near, is_over_face).flip_signs(u[0]) - angle;
    let turn_above = |bound: f64| lost.cmp_gt(f64x4::splat(bound)) & f64x4::splat(TAU);
    angle + (turn_above(-PI) + turn_above(PI) + turn_above(3.0 * PI) - TAU)
}

/// A complex number whose argument is the solid angle of a face at the distance `height`.
#[inline(always)]
fn face(height: f64x4, v: Offsets, w: Offsets, r: impl Fn(usize, usize) -> f64x4) -> (f64x4, f64x4) {
    let even = product((height * r(0, 0), v[0] * w[0]), (height * r(1, 1), v[1] * w[1]));
    let odd = product((height * r(0, 1), v[0] * w[1]), (height * r(1, 0), v[1] * w[0]));
    product(even, (odd.0, -odd.1))
}

#[inline(always)]
fn product(a: (f64x4, f64x4), b: (f64x4, f64x4)) -> (f64x4, f64x4) {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

/// A face's solid angle to within π/4. Only over the face can it exceed π.
#[inline(always)]
fn quadrant((re, im): (f64x4, f64x4), is_over_face: f64x4) -> f64x4 {
    let eighths = |count: f64| f64x4::splat(count * FRAC_PI_4);
    let (is_left, is_below) = (re.cmp_lt(f64x4::ZERO), im.cmp_lt(f64x4::ZERO));
    let below = is_left.blend(eighths(5.0), is_over_face.blend(eighths(7.0), eighths(-1.0)));
    is_below.blend(below, is_left.blend(eighths(3.0), eighths(1.0)))
}
