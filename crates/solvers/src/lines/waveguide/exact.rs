//! The modes of a circular guide of radius 1 in Bessel functions: ψ = J_n(kr)·cos nθ.

use super::declaration::Family;
use super::grid::Grid;
use super::modes::Mode;
use crate::numerics::bessel;

pub(super) fn mode(family: Family, azimuthal: usize, radial: usize) -> Mode {
    Mode::exact(family == Family::Te, azimuthal, radial)
}

/// A normalised mode vector. Each polar component is a function of r times a function of θ.
pub(super) struct Vector {
    family: Family,
    mode: Mode,
    amplitude: f64,
}

impl Vector {
    pub fn of(family: Family, mode: Mode) -> Self {
        // ∫|∇ψ|² = k²∫ψ², and the factors below leave out k.
        Self { family, mode, amplitude: mode.amplitude(family == Family::Te) }
    }

    /// M_r and M_θ.
    pub fn at(&self, radius: f64, angle: f64) -> [f64; 2] {
        let (radial, angular) = (self.radial_factors(radius), self.angular_factors(angle));
        [radial[0] * angular[0], radial[1] * angular[1]]
    }

    /// The component normal to each face, at its middle.
    pub fn on_faces(&self, grid: Grid) -> Vec<f64> {
        let around = [0, 1].map(|component| -> Vec<f64> {
            let angles = (0..grid.sectors).map(|sector| grid.face_angle(component, sector));
            angles.map(|angle| self.angular_factors(angle)[component]).collect()
        });
        let mut values = Vec::with_capacity(grid.faces());
        for level in 1..grid.wall {
            let component = grid.component(level);
            let radial = self.radial_factors(grid.radius(level))[component];
            values.extend(around[component].iter().map(|angular| radial * angular));
        }
        values
    }

    fn radial_factors(&self, radius: f64) -> [f64; 2] {
        let (order, x) = (self.mode.azimuthal, self.mode.cutoff * radius);
        let slope = self.amplitude * bessel::j_derivative(order, x);
        let swirl = self.amplitude * bessel::j_times_order_over_x(order, x);
        match self.family {
            Family::Te => [slope, -swirl],
            Family::Tm => [swirl, slope],
        }
    }

    fn angular_factors(&self, angle: f64) -> [f64; 2] {
        let (sin, cos) = (self.mode.azimuthal as f64 * angle).sin_cos();
        match self.family {
            Family::Te => [cos, sin],
            Family::Tm => [sin, cos],
        }
    }
}
