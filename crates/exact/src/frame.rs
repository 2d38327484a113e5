//! Where a body lies, and the points at which its field is wanted.

use num_complex::Complex64;

use crate::numerics::vector::{Vector, cross, difference, dot, length, scaled, sum};

/// A point within this part of a radius from a surface is on it.
pub(crate) const ON_SURFACE: f64 = 1e-12;

/// Declares `Input` as `inputs!` does, and adds the points and the body's position, which every solution takes.
macro_rules! placed_inputs {
    ($($own:tt)+) => {
        $crate::interface::inputs! {
            $($own)+
            /// The points [x, y, z] at which the fields are wanted.
            points_m: Vec<[f64; 3]> = Vec::new(), "m", $crate::interface::within(-1e15, 1e15);
            /// The point to which the body's origin is moved.
            centre_m: [f64; 3] = [0.0; 3], "m", $crate::interface::within(-1e15, 1e15);
            /// The body is turned about its origin: counter-clockwise about this vector, by the vector's length.
            rotation_deg: [f64; 3] = [0.0; 3], "deg", $crate::interface::within(-1e6, 1e6);
        }

        impl Input {
            pub(crate) fn frame(&self) -> $crate::frame::Frame {
                $crate::frame::Frame::new(self.centre_m, self.rotation_deg)
            }
        }
    };
}
pub(crate) use placed_inputs;

/// The body's own coordinates, in which it lies at the origin with its axis along z.
#[derive(Clone, Copy)]
pub struct Frame {
    centre: Vector,
    axes: [Vector; 3],
}

impl Frame {
    pub fn new(centre: Vector, rotation_deg: Vector) -> Self {
        let degrees = length(rotation_deg);
        let pivot = if degrees > 0.0 { scaled(degrees.recip(), rotation_deg) } else { [0.0; 3] };
        let (sin, cos) = degrees.to_radians().sin_cos();
        // Rodrigues's formula.
        let turned = |axis: Vector| {
            sum(sum(scaled(cos, axis), scaled(sin, cross(pivot, axis))), scaled((1.0 - cos) * dot(pivot, axis), pivot))
        };
        Self { centre, axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(turned) }
    }

    /// The points in the body's coordinates.
    #[inline]
    pub fn local(&self, points: &[Vector]) -> impl Iterator<Item = Vector> {
        points.iter().map(|&point| self.local_point(point))
    }

    #[inline]
    pub fn local_point(&self, point: Vector) -> Vector {
        let ([x, y, z], offset) = (self.axes, difference(point, self.centre));
        [dot(x, offset), dot(y, offset), dot(z, offset)]
    }

    /// A point of the body's coordinates, in the user's.
    pub fn global_point(&self, point: Vector) -> Vector {
        sum(self.centre, self.global(point))
    }

    /// A vector of the body's coordinates, in the user's.
    #[inline]
    pub fn global(&self, vector: Vector) -> Vector {
        // Starting from +0 keeps −0 out of the results.
        (0..3).fold([0.0; 3], |total, k| sum(total, scaled(vector[k], self.axes[k])))
    }

    /// Adds the parts of a phasor of the body's coordinates to a pair of outputs.
    pub fn push_phasor(&self, phasor: [Complex64; 3], real: &mut Vec<Vector>, imaginary: &mut Vec<Vector>) {
        real.push(self.global(phasor.map(|part| part.re)));
        imaginary.push(self.global(phasor.map(|part| part.im)));
    }
}

/// The unit vector that circles the z axis counter-clockwise at this point. On the axis it is zero.
pub(crate) fn around_axis([x, y, _]: Vector) -> Vector {
    let radius = x.hypot(y);
    if radius > 0.0 { [-y / radius, x / radius, 0.0] } else { [0.0; 3] }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::assert_near;

    #[test]
    fn a_quarter_turn_about_x_lays_the_axis_along_minus_y() {
        let frame = Frame::new([1.0, 2.0, 3.0], [90.0, 0.0, 0.0]);
        assert_near(frame.global([0.0, 0.0, 1.0]), [0.0, -1.0, 0.0], 1e-15);
        assert_near(frame.local(&[[1.5, 0.0, 3.0]]).next().unwrap(), [0.5, 0.0, 2.0], 1e-15);
    }
}
