//! The exact force between two blocks, by the route that suits their distance.

use std::f64::consts::PI;

use super::blocks::{Force, Pair};
use super::field::Scene;

use super::closed_form;
use super::gaussians;
use crate::constants::MU_0;

/// The estimated round-off up to which `auto` keeps the closed form.
pub(super) const CLOSED_FORM_KEPT: f64 = 1e-8;

pub(super) fn exact_force(pair: &Pair) -> Force {
    let closed = closed_form::force(pair);
    if closed.is_good_to(CLOSED_FORM_KEPT) { closed } else { gaussians::force(pair) }
}

/// The unit of a [`Force`], in N/m².
pub(super) fn strength(scene: &Scene) -> f64 {
    MU_0 / (4.0 * PI) * scene.first.magnetisation * scene.second.magnetisation
}

pub(super) fn in_newtons(scene: &Scene, force: &Force) -> [f64; 3] {
    // Adding zero turns −0 into 0.
    force.value.map(|part| strength(scene) * part + 0.0)
}
