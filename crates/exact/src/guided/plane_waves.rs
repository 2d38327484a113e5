//! A mode of a rectangular guide as four plane waves that cross it, from the vector equations of a plane wave alone.

use num_complex::Complex64;

use crate::numerics::vector::Vector;

/// The mode in one medium.
pub(crate) struct PlaneWaves {
    /// kx and ky, in 1/m.
    pub across: [f64; 2],
    /// The amplitudes of Ex = cos(kx·x)·sin(ky·y) and of Ey = sin(kx·x)·cos(ky·y).
    pub polarisation: [f64; 2],
    /// Along x, y and z, in F/m.
    pub permittivity: [Complex64; 3],
    pub permeability: Complex64,
    pub omega: f64,
}

impl PlaneWaves {
    /// kz of the wave that decays along +z, or else travels that way.
    ///
    /// In k × (k × E) + ω²D·μ = 0, with Ez from k·D = 0, the part along the transverse E is linear in kz².
    pub fn wavenumber(&self) -> Complex64 {
        let ([kx, ky], [ex, ey]) = (self.across, self.polarisation);
        let [along_x, along_y, along_z] = self.permittivity;
        let transverse = kx * ex + ky * ey;
        let divergence = transverse - (along_x * kx * ex + along_y * ky * ey) / along_z;
        let material = self.omega.powi(2) * self.permeability * (along_x * ex * ex + along_y * ey * ey);
        let root = (material + transverse * divergence - kx * kx - ky * ky).sqrt();
        if root.im > 1e-14 * root.norm() { -root } else { root }
    }

    /// E and H of one plane wave that goes as exp(−jk·r).
    fn wave(&self, k: [Complex64; 3], [ex, ey]: [Complex64; 2]) -> [[Complex64; 3]; 2] {
        let [along_x, along_y, along_z] = self.permittivity;
        let e = [ex, ey, -(along_x * k[0] * ex + along_y * k[1] * ey) / (along_z * k[2])];
        let cross = [k[1] * e[2] - k[2] * e[1], k[2] * e[0] - k[0] * e[2], k[0] * e[1] - k[1] * e[0]];
        [e, cross.map(|part| part / (self.omega * self.permeability))]
    }

    /// The transverse E over the transverse H.
    pub fn impedance(&self) -> Complex64 {
        let k = [self.across[0].into(), self.across[1].into(), self.wavenumber()];
        let [_, h] = self.wave(k, self.polarisation.map(Into::into));
        (self.polarisation[0] * h[1] - self.polarisation[1] * h[0]).inv()
    }

    /// E and H over the section at `point`, of the mode of unit amplitude there. `direction` is 1 along +z, or −1.
    pub fn fields(&self, point: Vector, direction: f64) -> [[Complex64; 3]; 2] {
        let mut total = [[Complex64::ZERO; 3]; 2];
        for [sx, sy] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            let (kx, ky) = (sx * self.across[0], sy * self.across[1]);
            let weight = 0.25 * Complex64::I * Complex64::cis(-kx * point[0] - ky * point[1]);
            let transverse = [weight * sy * self.polarisation[0], weight * sx * self.polarisation[1]];
            let wave = self.wave([kx.into(), ky.into(), direction * self.wavenumber()], transverse);
            total.as_flattened_mut().iter_mut().zip(wave.as_flattened()).for_each(|(sum, part)| *sum += part);
        }
        total
    }
}
