//! The field of a uniformly polarised ellipsoid, by two routes.
//!
//! The polarisation is given over the host's permittivity, so that it has the unit of the field.

use std::f64::consts::{PI, TAU};

use crate::Result;
use crate::carlson::rd;
use crate::error::require;
use crate::frame::ON_SURFACE;
use crate::graded::graded;
use crate::numerics::vector::{Vector, cross, difference, dot, length, scaled, sum};

/// The semi-axes along x, y and z.
#[derive(Clone, Copy)]
pub struct Ellipsoid(pub Vector);

fn product(a: Vector, b: Vector) -> Vector {
    [a[0] * b[0], a[1] * b[1], a[2] * b[2]]
}

impl Ellipsoid {
    /// Where the point goes when the ellipsoid is squeezed into the unit sphere.
    fn squeezed(self, point: Vector) -> Vector {
        product(point, self.0.map(f64::recip))
    }

    pub fn holds(self, point: Vector) -> bool {
        length(self.squeezed(point)) <= 1.0 + ON_SURFACE
    }

    /// The potential and the field, from the depolarising factors of the confocal ellipsoid through the point.
    pub fn closed_form(self, polarisation: Vector, point: Vector) -> (f64, Vector) {
        let is_inside = self.holds(point);
        let shift = if is_inside { 0.0 } else { self.confocal_shift(point) };
        let ([x, y, z], volume) = (self.0.map(|axis| axis * axis + shift), self.0.iter().product::<f64>());
        let slope = product(polarisation, scaled(volume / 3.0, [rd(y, z, x), rd(z, x, y), rd(x, y, z)]));
        let normal = product(point, [x, y, z].map(f64::recip));
        let along_normal = volume / (x * y * z).sqrt() * dot(normal, polarisation) / dot(normal, normal);
        (dot(slope, point), difference(scaled(if is_inside { 0.0 } else { along_normal }, normal), slope))
    }

    /// The λ for which Σ x²/(a² + λ) = 1. Newton's method on the sum's reciprocal rises to it without overshooting.
    fn confocal_shift(self, point: Vector) -> f64 {
        let mut shift = (dot(point, point) - dot(self.0, self.0)).max(0.0);
        for _ in 0..100 {
            let normal = product(point, self.0.map(|axis| (axis * axis + shift).recip()));
            let total = dot(normal, point);
            let next = shift + total * (total - 1.0) / dot(normal, normal);
            if next <= shift {
                break;
            }
            shift = next;
        }
        shift
    }

    /// The same by Coulomb's law for the charge on the surface, with the rule graded towards the point.
    pub fn quadrature(self, polarisation: Vector, point: Vector) -> Result<(f64, Vector)> {
        let slenderness = self.0.into_iter().fold(0.0, f64::max) / self.0.into_iter().fold(f64::INFINITY, f64::min);
        let radii = length(self.squeezed(point));
        require!(slenderness <= 100.0, "`route=quadrature` needs semi-axes within a factor of 100 of each other");
        require!((radii - 1.0).abs() > 1e-8, "`route=quadrature` gives no field on the surface");
        let pole = if radii > 0.0 { scaled(radii.recip(), self.squeezed(point)) } else { [0.0, 0.0, 1.0] };
        let across = cross(pole, if pole[0].abs() < 0.7 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] });
        let across = scaled(length(across).recip(), across);
        let meridians = (16.0 + 30.0 * slenderness).ceil();
        let meridian = |k: u32| {
            let (sin, cos) = (TAU * f64::from(k) / meridians).sin_cos();
            sum(scaled(cos, across), scaled(sin, cross(pole, across)))
        };
        let sideways: Vec<Vector> = (0..meridians as u32).map(meridian).collect();
        let density = scaled(self.0.iter().product::<f64>() / (2.0 * meridians), self.squeezed(polarisation));

        let (mut potential, mut field) = (0.0, [0.0; 3]);
        for (angle, weight) in graded((radii - 1.0).abs() / slenderness, 1.5 / slenderness, PI) {
            let (sin, cos) = angle.sin_cos();
            for &side in &sideways {
                let direction = sum(scaled(cos, pole), scaled(sin, side));
                let offset = difference(point, product(self.0, direction));
                let share = dot(density, direction) * sin * weight / length(offset);
                potential += share;
                field = sum(field, scaled(share / dot(offset, offset), offset));
            }
        }
        Ok((potential, field))
    }
}
