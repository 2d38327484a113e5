//! What a plate below z = 0 does to a vector potential exp(αz)·J₁(αr) that comes from above.

use ndarray::{arr1, arr2};
use num_complex::Complex64;

use crate::Result;
use crate::graded::graded;
use crate::numerics::dense;

#[derive(Clone, Copy)]
pub struct Plate {
    pub thickness: f64,
    pub relative_permeability: f64,
    /// ωμσ, which is 2 over the square of the skin depth.
    pub diffusion: f64,
}

/// 1 − exp(−x), with its digits for a small x.
pub fn rise(x: Complex64) -> Complex64 {
    let fall = (-x.re).exp();
    Complex64::new(2.0 * fall * (0.5 * x.im).sin().powi(2) - (-x.re).exp_m1(), fall * x.im.sin())
}

impl Plate {
    pub fn holds(&self, z: f64) -> bool {
        (-self.thickness..=0.0).contains(&z)
    }

    fn wavenumber(&self, alpha: Complex64) -> Complex64 {
        (alpha * alpha + Complex64::new(0.0, self.diffusion)).sqrt()
    }

    /// The potential and its slope along z. Above the plate, that is the reflected part alone.
    pub fn potential(&self, alpha: Complex64, z: f64) -> [Complex64; 2] {
        let (mu, t, k) = (self.relative_permeability, self.thickness, self.wavenumber(alpha));
        let both = mu * alpha + k;
        let face = ((mu * mu - 1.0) * alpha * alpha - Complex64::new(0.0, self.diffusion)) / (both * both);
        let (entering, leaving, lost) = (2.0 * mu * alpha / both, 2.0 * k / both, rise(2.0 * k * t));
        let echoes = entering * leaving + face * face * lost;
        if z > 0.0 {
            let reflected = face * lost / echoes * (-alpha * z).exp();
            [reflected, -alpha * reflected]
        } else if z >= -t {
            let (size, back) = (entering * (k * z).exp() / echoes, face * rise(2.0 * k * (t + z)));
            [size * (leaving + back), k * size * (entering - back)]
        } else {
            let passed = entering * leaving / echoes * (alpha * (z + t) - k * t).exp();
            [passed, alpha * passed]
        }
    }

    /// The same at any z, from the four conditions on the two faces, which are solved as they stand.
    pub fn matched(&self, alpha: f64) -> Result<impl Fn(f64) -> [Complex64; 2]> {
        let (plate, t, k) = (*self, self.thickness, self.wavenumber(alpha.into()));
        let (one, zero) = (Complex64::ONE, Complex64::ZERO);
        let (across, ratio) = ((-k * t).exp(), k / (alpha * self.relative_permeability));
        let conditions = arr2(&[
            [-one, one, across, zero],
            [one, ratio, -ratio * across, zero],
            [zero, across, one, -one],
            [zero, ratio * across, -ratio, -one],
        ]);
        let parts = dense::solve(conditions, arr1(&[one, one, zero, zero]))?;
        Ok(move |z: f64| {
            if plate.holds(z) {
                let (down, up) = (parts[1] * (k * z).exp(), parts[2] * (-k * (z + t)).exp());
                [down + up, k * (down - up)]
            } else if z > 0.0 {
                [1.0, -alpha].map(|factor| factor * parts[0] * (-alpha * z).exp())
            } else {
                [1.0, alpha].map(|factor| factor * parts[3] * (alpha * (z + t)).exp())
            }
        })
    }

    /// The reflected potential on the top face. Its imaginary part is found from the heat within the plate.
    pub fn reflection_by_heat(&self, alpha: f64) -> Result<Complex64> {
        let (potential, depth) = (self.matched(alpha)?, self.wavenumber(alpha.into()).re.recip());
        let layers = graded(4.0 * depth, f64::INFINITY, self.thickness.min(16.0 * depth));
        let square: f64 = layers.map(|(down, dz)| potential(-down)[0].norm_sqr() * dz).sum();
        let absorbed = self.diffusion * square / (2.0 * alpha * self.relative_permeability);
        Ok(Complex64::new(potential(f64::MIN_POSITIVE)[0].re, -absorbed))
    }
}
