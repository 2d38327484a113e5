//! Resistance per length, from the current that the field draws on the conductors' surfaces.
//!
//! The surface current of a TEM wave is proportional to the electric field there, so R′ = Rs·∮E² dl/(∮E dl)², where
//! the second integral is round the inner conductor. This holds while the skin depth is small beside every thickness.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::declaration::Input;
use super::section::{Charges, Section};
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::Record;
use crate::numerics::quadrature::GaussRule;
use crate::skin::skin_depth;

/// The loss at the edge of a sheet with no thickness is infinite. A square edge loses as much as such a sheet does up
/// to this part of its thickness from the edge: 1/(4π·e^π), after Lewin and Vainshtein (from memory).
const STOPPING_DISTANCE: f64 = 1.0 / 290.794_52;
/// The field on a face of the shield is taken this part of the distance from the edge away from that face.
const BESIDE: f64 = 1e-7;
/// The thickest shield, as a part of the gap, the slit or its own width, that still counts as thin.
const THIN: f64 = 0.1;
/// The least thickness of metal in skin depths, and the least radius of the inner conductor.
const DEPTHS_IN_SHIELD: f64 = 3.0;
const DEPTHS_IN_RADIUS: f64 = 10.0;

/// In Ω/m. `charges` must hold on the conductors' surfaces, which those of a cage of wires do not.
pub(super) fn resistance(
    section: Section,
    charges: &dyn Charges,
    input: &Input,
    frequency: f64,
    record: &mut Record,
) -> Result<f64> {
    let (b, slit, thickness) = (section.shield_radius, section.half_slit, input.shield_thickness_over_a);
    // Lengths along the shield are angles here.
    let (half_width, stop) = (PI - slit, STOPPING_DISTANCE * thickness / b);
    require!(stop > 1e-8 && stop < half_width, "shield_thickness_over_a is out of all proportion to the shield's size");
    let depth = skin_depth(2.0 * PI * frequency, MU_0, input.conductivity_s_per_m);
    if depth / input.inner_radius_m > (thickness / DEPTHS_IN_SHIELD).min(1.0 / DEPTHS_IN_RADIUS) {
        let message =
            format!("the skin depth of {depth:.1e} m is not small beside the metal, so the resistance is too low");
        record.warn("skin-depth-large", message);
    }
    let opening = if slit > 0.0 { 2.0 * b * slit } else { f64::INFINITY };
    if thickness > THIN * opening.min(b - 1.0).min(2.0 * b * half_width) {
        record.warn(
            "shield-thick",
            "the shield is not thin beside the gap, the slit or its own width, so the resistance is rough",
        );
    }

    let squared = |radius: f64, angle: f64| radius * charges.at(Complex64::from_polar(radius, angle)).1.norm_sqr();
    let on_both_faces = |from_edge: f64| {
        [-1.0, 1.0].map(|side| squared(b * (1.0 + side * BESIDE * from_edge), slit + from_edge)).iter().sum::<f64>()
    };
    let (start, first_step) = if slit > 0.0 { (stop, stop) } else { (0.0, PI) };
    let on_shield = graded_integral(start, half_width, first_step, on_both_faces);
    let under_edge =
        |length: f64, side: f64| graded_integral(0.0, length, 0.5 * b.ln(), |turn| squared(1.0, slit + side * turn));
    let on_inner = under_edge(half_width, 1.0) + under_edge(slit, -1.0);
    let surface_resistance = 1.0 / (input.conductivity_s_per_m * depth);
    // Both integrals cover the upper half.
    Ok(surface_resistance / input.inner_radius_m * 2.0 * (on_shield + on_inner) * (charges.elastance() / TAU).powi(2))
}

/// By Gauss's rule on parts that double in length, from one of `first_step` at `start`.
fn graded_integral(mut start: f64, end: f64, first_step: f64, integrand: impl Fn(f64) -> f64) -> f64 {
    let (rule, mut step, mut sum) = (GaussRule::new(10), first_step, 0.0);
    while start < end {
        sum += rule.over(start, end.min(start + step)).map(|(x, weight)| weight * integrand(x)).sum::<f64>();
        (start, step) = (start + step, 2.0 * step);
    }
    sum
}
