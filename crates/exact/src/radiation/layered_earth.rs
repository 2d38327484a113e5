//! One horizontal wavenumber λ of a magnetic field that diffuses into flat layers, without displacement currents.
//!
//! B_z/μ0 is a function P of z. In the air, P = exp(λz) + r·exp(−λz). P and P′/μr are continuous.

use num_complex::Complex64;

/// A layer at one complex frequency s.
#[derive(Clone, Copy)]
pub struct Layer {
    /// sμσ, in 1/m².
    pub diffusion: Complex64,
    /// 1/μr.
    pub reluctivity: Complex64,
    /// That of the last layer is infinite.
    pub thickness: f64,
}

/// The layers from the top. A point in the ground lies at the top of the layer `probe`.
pub struct Earth {
    pub layers: Vec<Layer>,
    pub probe: Option<usize>,
}

/// P/μr and P′/(μr·λ), to which the vertical and the horizontal H are proportional. In the air they are those of the
/// reflected part, just above the surface. In the ground they are those of the whole field.
pub type Response = [Complex64; 2];

impl Earth {
    /// Carries the admittance P′/(μr·P) upwards, as its excess over that of the air. Nothing cancels in a poor conductor.
    pub fn by_admittances(&self, lambda: Complex64) -> Response {
        let (excess, inside) = self.excess(lambda);
        let whole = (2.0 * lambda + excess).inv();
        match inside {
            Some(response) => response.map(|part| 2.0 * lambda * whole * part),
            None => [-excess * whole, excess * whole],
        }
    }

    /// The excess at the surface, and the response at the probe if P is 1 at the surface.
    pub fn excess(&self, lambda: Complex64) -> (Complex64, Option<Response>) {
        let (mut excess, mut inside) = (Complex64::ZERO, None::<Response>);
        for (index, layer) in self.layers.iter().enumerate().rev() {
            let (u, nu) = (root(lambda * lambda + layer.diffusion), layer.reluctivity);
            let (own, contrast) = (u * nu, lambda * lambda * (nu * nu - 1.0) + layer.diffusion * nu * nu);
            if layer.thickness.is_infinite() {
                excess = contrast / (own + lambda);
            } else {
                let depth = u * layer.thickness;
                let tanh = if depth.re > 20.0 { Complex64::ONE } else { depth.tanh() };
                let divisor = (own + (lambda + excess) * tanh).inv();
                excess = (excess * (own - lambda * tanh) + tanh * contrast) * divisor;
                inside = inside.map(|parts| parts.map(|part| part * own * divisor * (1.0 + tanh) * (-depth).exp()));
            }
            if self.probe == Some(index) {
                inside = Some([nu, 1.0 + excess / lambda]);
            }
        }
        (excess, inside)
    }

    /// Carries the reflection coefficient upwards, from those of the single interfaces.
    pub fn by_reflections(&self, lambda: Complex64) -> Response {
        let air = Layer { diffusion: Complex64::ZERO, reluctivity: Complex64::ONE, thickness: 0.0 };
        let (mut reflection, mut inside) = (Complex64::ZERO, None::<Response>);
        let admittance = |layer: &Layer| root(lambda * lambda + layer.diffusion) * layer.reluctivity;
        let mut below = self.layers.last().map_or(lambda, admittance);
        for (index, lower) in self.layers.iter().enumerate().rev() {
            if self.probe == Some(index) {
                inside = Some([(1.0 + reflection) * lower.reluctivity, (1.0 - reflection) * below / lambda]);
            }
            let upper = index.checked_sub(1).map_or(&air, |index| &self.layers[index]);
            let (above, a, b) = (admittance(upper), upper.reluctivity.powi(2), lower.reluctivity.powi(2));
            let single =
                (lambda * lambda * (a - b) + (upper.diffusion * a - lower.diffusion * b)) / (above + below).powi(2);
            let (echoes, passage) =
                ((1.0 + single * reflection).inv(), (-above / upper.reluctivity * upper.thickness).exp());
            inside = inside.map(|parts| parts.map(|part| part * 2.0 * above / (above + below) * echoes * passage));
            (reflection, below) = ((single + reflection) * echoes * passage * passage, above);
        }
        inside.unwrap_or([reflection, -reflection])
    }
}

/// The principal root. It is several times as quick as that of `Complex64`, which goes through the angle.
fn root(z: Complex64) -> Complex64 {
    let larger = (0.5 * (z.norm_sqr().sqrt() + z.re.abs())).sqrt();
    let smaller = 0.5 * z.im.abs() / larger;
    let (re, im) = if z.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
    Complex64::new(re, im.copysign(z.im))
}
