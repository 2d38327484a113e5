//! What the solutions for layers and dielectric guides share.
//!
//! Phasors go as exp(+jωt). Unless a file says otherwise, a length is in radians of the wave in vacuum.

pub mod bend;
pub mod crystal;
pub mod elements;
pub mod fibre;
pub mod fibre_by_quadrature;
pub mod lattice;
pub mod leaky_slab;
pub mod stack;
pub mod stepping;
pub mod zeros;

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::constants::{ETA_0, LIGHT_SPEED};
use crate::frame::Frame;
use crate::numerics::vector::Vector;

pub const J: Complex64 = Complex64::I;

/// The wavenumber of vacuum, in radians per metre.
pub fn wavenumber(frequency_hz: f64) -> f64 {
    TAU * frequency_hz / LIGHT_SPEED
}

/// The root for which exp(−j·root·z) decays along z, or else travels along z.
pub fn forward_root(square: Complex64) -> Complex64 {
    let root = square.sqrt();
    if root.im > 0.0 { -root } else { root }
}

/// sin z / z.
pub fn sinc(z: Complex64) -> Complex64 {
    if z.norm() < 1e-8 { Complex64::ONE } else { z.sin() / z }
}

/// The derivative of `function` at 0, to the fourth order in `step`.
pub fn derivative(function: impl Fn(f64) -> Result<Complex64>, step: f64) -> Result<Complex64> {
    let across = |half: f64| Ok(function(half)? - function(-half)?);
    Ok((8.0 * across(step)? - across(2.0 * step)?) / (12.0 * step))
}

/// E, and H times the impedance of vacuum, at one point. Both are in volts per metre.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fields {
    pub e: [Complex64; 3],
    pub h: [Complex64; 3],
}

impl Fields {
    pub fn times(self, factor: Complex64) -> Self {
        Self { e: self.e.map(|part| part * factor), h: self.h.map(|part| part * factor) }
    }

    /// From radial, azimuthal and axial parts at this azimuth to parts along x, y and z.
    pub fn cartesian(self, azimuth: f64) -> Self {
        let (sin, cos) = azimuth.sin_cos();
        let turned = |[out, around, z]: [Complex64; 3]| [out * cos - around * sin, out * sin + around * cos, z];
        Self { e: turned(self.e), h: turned(self.h) }
    }

    /// The mean power that crosses a plane of constant z, in W/m².
    pub fn flux(self) -> f64 {
        (self.e[0] * self.h[1].conj() - self.e[1] * self.h[0].conj()).re / (2.0 * ETA_0)
    }
}

/// Re E, Im E, Re H and Im H in the user's coordinates, and in SI units.
pub fn field_outputs(frame: &Frame, fields: impl IntoIterator<Item = Fields>) -> [Vec<Vector>; 4] {
    let [mut e_re, mut e_im, mut h_re, mut h_im] = [const { Vec::new() }; 4];
    for Fields { e, h } in fields {
        frame.push_phasor(e, &mut e_re, &mut e_im);
        frame.push_phasor(h.map(|part| part / ETA_0), &mut h_re, &mut h_im);
    }
    [e_re, e_im, h_re, h_im]
}

/// A mode of a straight guide, up to a factor.
pub struct GuidedMode<'a> {
    pub index: Complex64,
    pub group_index: f64,
    pub confinement: f64,
    /// The integral of [`Fields::flux`] over the section, in squares of the core's radius. A leaky mode has none.
    pub power: Option<f64>,
    /// The fields at z = 0, with x and y in radii of the core.
    pub fields: Box<dyn Fn(f64, f64) -> Result<Fields> + 'a>,
}

#[cfg(test)]
pub mod testing {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::differences::{assert_near, phasor, phasor_curl};
    use crate::numerics::vector::{scaled, sum};

    pub fn seeded() -> ChaCha8Rng {
        ChaCha8Rng::seed_from_u64(26)
    }

    /// The fields at the first point of the four outputs.
    pub fn first([e_re, e_im, h_re, h_im]: [Vec<Vector>; 4]) -> Fields {
        Fields { e: phasor(e_re[0], e_im[0]), h: phasor(h_re[0], h_im[0]).map(|part| part * ETA_0) }
    }

    #[track_caller]
    pub fn assert_same(found: Fields, expected: Fields, part: f64) {
        let size = expected.e.iter().chain(&expected.h).map(|x| x.norm()).fold(0.0, f64::max);
        assert!(size > 0.0);
        assert_near(found.e, expected.e, part * size);
        assert_near(found.h, expected.h, part * size);
    }

    /// Holds the fields to both curl equations. `fluxes` multiplies E by εr and H by μr.
    #[track_caller]
    pub fn assert_maxwell(at: impl Fn(Vector) -> Fields, point: Vector, k: f64, fluxes: impl Fn(Fields) -> Fields) {
        let curls = Fields {
            e: phasor_curl(|p| at(p).h, point, 1e-3 / k).map(|part| part / (J * k)),
            h: phasor_curl(|p| at(p).e, point, 1e-3 / k).map(|part| part / (-J * k)),
        };
        assert_same(curls, fluxes(at(point)), 1e-8);
    }

    pub fn isotropic(permittivity: Complex64, permeability: f64) -> impl Fn(Fields) -> Fields {
        move |Fields { e, h }| Fields { e: e.map(|part| part * permittivity), h: h.map(|part| part * permeability) }
    }

    /// Moves, turns and scales a body at random. `at` takes the scale, the centre, the rotation and the point.
    #[track_caller]
    pub fn assert_placed(point: Vector, at: impl Fn(f64, Vector, Vector, Vector) -> Fields) {
        let (mut random, plain) = (seeded(), at(1.0, [0.0; 3], [0.0; 3], point));
        for _ in 0..4 {
            let scale = 10_f64.powf(random.random_range(-2.0..3.0));
            let centre = point.map(|x| scale * x * random.random_range(-9.0..9.0));
            let rotation = [0; 3].map(|_| random.random_range(-180.0..180.0));
            let frame = Frame::new(centre, rotation);
            let found = at(scale, centre, rotation, sum(centre, frame.global(scaled(scale, point))));
            assert_same(found, first(field_outputs(&frame, [plain])), 1e-10);
        }
    }
}
