//! The field of two opposed square coils with round corners and a uniform current density.

use super::declaration::{Input, Vector};
use crate::Result;
use crate::error::require;
use crate::interface::Coil;
use crate::magnetism::Winding;

pub(super) struct Coils {
    /// The lower coil is the mirror image of this one, with the opposite current.
    upper: Winding,
    ampere_turns: f64,
}

impl Coils {
    pub fn new(input: &Input) -> Result<Self> {
        let ([build, height], window) = (input.coil_section_m, input.coil_window_m);
        let (corner_m, clearance) = (input.coil_corner_m, input.coil_clearance_m);
        require!(
            code: "corner-too-large",
            corner_m <= 0.5 * window,
            "coil_corner_m must be at most half of coil_window_m"
        );
        require!(code: "coil-cuts-body", clearance >= 0.0, "the coils overlap the plate: coil_clearance_m is negative");
        let axis = 0.5 * (input.plate_size_m[0] + window) + clearance + build;
        let centre = [axis, 0.0, 0.5 * (input.coil_gap_m + height)];
        let mut upper = Coil::new(centre, [window; 2], [build, height], 1.0);
        upper.corner_m = corner_m;
        Ok(Self { upper: Winding::new(&upper), ampere_turns: input.turns as f64 * input.current_a })
    }

    pub fn flux_density(&self, [x, y, z]: Vector) -> Vector {
        let (upper, mirrored) = (self.upper.flux_density([x, y, z]), self.upper.flux_density([x, y, -z]));
        [upper[0] + mirrored[0], upper[1] + mirrored[1], upper[2] - mirrored[2]].map(|sum| self.ampere_turns * sum)
    }
}
