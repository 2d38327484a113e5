//! The closed form that the paper credits to Akoun and Yonnet (1984): a sum over the 64 distances between corners.
//!
//! Far apart its terms go like r² and their sum like V₁·V₂/r⁴, so it loses r⁶/(V₁·V₂) of its precision: all of it
//! for cubes 300 sides apart, and much sooner for thin blocks.

use super::blocks::{Force, KNOT_SIGNS, Pair};

pub(super) fn force(pair: &Pair) -> Force {
    // In this unit the logarithms are small.
    let unit = pair.farthest();
    let [along_x, along_y, along_z] = pair.spans.map(|span| span.knots.map(|knot| knot / unit));
    let (mut sum, mut terms) = ([0.0; 3], 0.0);
    for (u, u_sign) in along_x.into_iter().zip(KNOT_SIGNS) {
        for (v, v_sign) in along_y.into_iter().zip(KNOT_SIGNS) {
            for (w, w_sign) in along_z.into_iter().zip(KNOT_SIGNS) {
                let (corner, size) = corner_term(u, v, w);
                sum.iter_mut().zip(corner).for_each(|(total, part)| *total -= u_sign * v_sign * w_sign * part);
                terms += size;
            }
        }
    }
    Force { value: pair.symmetric(sum.map(|part| part * unit * unit)), terms: terms * unit * unit }
}

/// The term for one distance, and a bound on the size of its parts. `w` is not zero.
fn corner_term(u: f64, v: f64, w: f64) -> ([f64; 3], f64) {
    let (uu, vv, ww) = (u * u, v * v, w * w);
    let r = (uu + vv + ww).sqrt();
    let log_of_r_less = |along: f64, across: f64| if along > 0.0 { across / (r + along) } else { r - along }.ln();
    let (log_u, log_v) = (log_of_r_less(u, vv + ww), log_of_r_less(v, uu + ww));
    let angle = (u * v / (r * w)).atan();
    let term = [
        0.5 * (vv - ww) * log_u + u * v * log_v + v * w * angle + 0.5 * r * u,
        0.5 * (uu - ww) * log_v + u * v * log_u + u * w * angle + 0.5 * r * v,
        -u * w * log_u - v * w * log_v + u * v * angle - r * w,
    ];
    (term, r * (r + (v.abs() + w.abs()) * log_u.abs() + (u.abs() + w.abs()) * log_v.abs()))
}
