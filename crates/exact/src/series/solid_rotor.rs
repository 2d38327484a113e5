//! One wave exp(j(ωt − nθ)) of a slotless winding, which a solid rotor sees at ω − nΩ.
//!
//! Each wave is carried through the layers by its admittance Y = r (∂A/∂r)/(μᵣ A), which is continuous. Only ratios of
//! Bessel functions are needed, so nothing overflows at high orders or thin skins.

use num_complex::Complex64;

use super::slotless_motor::SlotlessMotor;
use crate::Result;
use crate::constants::MU_0;
use crate::numerics::complex_bessel::scaled_k;
use crate::solutions::team_30a::Input;

/// A wave whose power falls by more than exp(−this) across the gap does not feel the rotor.
const OUT_OF_REACH: f64 = 36.0;

pub struct Wave {
    /// Negative for a wave that turns clockwise.
    pub n: f64,
    pub slip_omega: f64,
    /// μ₀ times the peak of the wave's current density.
    pub source: f64,
    rotor: Rotor,
    winding: Winding,
}

impl Wave {
    /// The space harmonic that has this `multiple` of the pole pairs.
    pub fn new(input: &Input, multiple: i64) -> Result<Self> {
        let n = multiple as f64 * input.pairs();
        let density =
            input.peak_density() * (0.5 * n * input.belt_deg.to_radians()).sin() / (0.5 * n * input.belt_pitch());
        let slip_omega = input.omega() - n * input.speed_rad_per_s;
        let rotor = Rotor::new(input, n.abs(), slip_omega)?;
        let winding = Winding::new(input, n.abs(), rotor.admittance);
        Ok(Self { n, slip_omega, source: MU_0 * density, rotor, winding })
    }

    /// The power that enters the sleeve and the steel, over the slip's ω. By Poynting's theorem it is π Im(Y) |A|²/μ₀.
    pub fn uptakes(&self) -> [f64; 2] {
        let inflow = std::f64::consts::PI * (self.source * self.winding.at(self.winding.a)[0]).norm_sqr() / MU_0;
        [inflow * self.rotor.sleeve_uptake, inflow * self.rotor.steel_uptake]
    }

    /// The mean of A over the winding's ring, without the wave's factor in θ.
    pub fn mean_in_winding(&self) -> Complex64 {
        self.source * self.winding.mean()
    }

    /// A and r ∂A/∂r at a radius above 0, without the wave's factor in θ. On a surface they are those of the inner side.
    pub fn at(&self, input: &Input, r: f64) -> Result<[Complex64; 2]> {
        let ([.., bore, winding, yoke], n) = (input.radii(), self.n.abs());
        let [value, slope] = if r <= bore {
            let (admittance, ratio) = self.rotor.at(input, n, self.slip_omega, r)?;
            [1.0.into(), admittance].map(|factor| factor * ratio * self.winding.at(bore)[0])
        } else if r <= winding {
            self.winding.at(r)
        } else {
            // The yoke's outer face reflects the wave that decays outwards.
            let mu = input.yoke_relative_permeability;
            let echo = |r: f64| (1.0 - mu) / (1.0 + mu) * (r.min(yoke) / yoke).powf(2.0 * n);
            let size = self.winding.at(winding)[0] * (winding / r).powf(n) / (1.0 + echo(winding));
            [1.0 + echo(r), if r <= yoke { n * (echo(r) - 1.0) } else { -n * (1.0 + echo(r)) }].map(|x| x * size)
        };
        Ok([self.source * value, self.source * slope])
    }
}

/// The rotor and the gap, as one wave sees them from the bore.
struct Rotor {
    admittance: Complex64,
    /// Im(Y) |A|² on the sleeve and on the steel, for |A| = 1 at the bore.
    sleeve_uptake: f64,
    steel_uptake: f64,
}

impl Rotor {
    fn new(input: &Input, n: f64, slip_omega: f64) -> Result<Self> {
        let [steel, sleeve, bore, ..] = input.radii();
        if is_out_of_reach(input, n) {
            return Ok(Self { admittance: n.into(), sleeve_uptake: 0.0, steel_uptake: 0.0 });
        }
        let [in_steel, in_sleeve] = wavenumbers(input, slip_omega);
        let at_steel = solid_admittance(n, in_steel * steel) / input.steel_relative_permeability;
        let (at_sleeve, to_steel) = Layer::new(n, in_sleeve, [steel, sleeve])?.carry(at_steel);
        let (admittance, to_sleeve) = Layer::insulating(n, [sleeve, bore]).carry(at_sleeve);
        let steel_uptake = at_steel.im * (to_steel * to_sleeve).norm_sqr();
        Ok(Self { admittance, sleeve_uptake: at_sleeve.im * to_sleeve.norm_sqr(), steel_uptake })
    }

    /// r (∂A/∂r)/A at a radius inside the bore, and A there over A at the bore.
    fn at(&self, input: &Input, n: f64, slip_omega: f64, r: f64) -> Result<(Complex64, Complex64)> {
        let [steel, sleeve, bore, ..] = input.radii();
        if is_out_of_reach(input, n) {
            return Ok((self.admittance, if r > sleeve { (r / bore).powf(n) } else { 0.0 }.into()));
        }
        let [in_steel, in_sleeve] = wavenumbers(input, slip_omega);
        let layers =
            [(steel, in_steel, input.steel_relative_permeability), (sleeve, in_sleeve, 1.0), (bore, 0.0.into(), 1.0)];
        let mut inner = r.min(steel);
        let mut admittance = solid_admittance(n, in_steel * inner);
        let (mut at_point, mut ratio) = (admittance, Complex64::ONE);
        for (outer, wavenumber, permeability) in layers {
            if inner < r {
                admittance = Layer::new(n, wavenumber, [inner, r.min(outer)])?.carry(admittance).0;
                (inner, at_point) = (r.min(outer), admittance);
            }
            let (outside, inwards) = Layer::new(n, wavenumber, [inner, outer])?.carry(admittance);
            (inner, admittance, ratio) = (outer, outside / permeability, ratio * inwards);
        }
        Ok((at_point, ratio))
    }
}

fn is_out_of_reach(input: &Input, n: f64) -> bool {
    2.0 * n * (input.bore_radius_m / input.sleeve_radius_m).ln() > OUT_OF_REACH
}

/// Of the steel and of the sleeve.
fn wavenumbers(input: &Input, slip_omega: f64) -> [Complex64; 2] {
    input.diffusivities().map(|product| Complex64::new(0.0, slip_omega * product).sqrt())
}

/// z Iₙ′(z)/Iₙ(z).
fn solid_admittance(n: f64, z: Complex64) -> Complex64 {
    n + z * growing_ratios(n, z)[n as usize]
}

/// Iₖ₊₁(z)/Iₖ(z) for k from 0 to n, by the backward recurrence, which forgets its start.
fn growing_ratios(n: f64, z: Complex64) -> Vec<Complex64> {
    let mut ratios = vec![Complex64::ZERO; (n + 30.0 + 8.0 * z.norm().sqrt()) as usize];
    for k in (1..ratios.len()).rev() {
        ratios[k - 1] = z / (2.0 * k as f64 + z * ratios[k]);
    }
    ratios.truncate(n as usize + 1);
    ratios
}

/// A ring that is not magnetic, by its solution that grows outwards and the one that decays.
struct Layer {
    /// The admittance of each, at the inner and at the outer radius.
    growing: [Complex64; 2],
    decaying: [Complex64; 2],
    /// The growing solution inside over outside, and the decaying one outside over inside.
    ratios: [Complex64; 2],
}

impl Layer {
    fn insulating(n: f64, [inner, outer]: [f64; 2]) -> Self {
        Self { growing: [n.into(); 2], decaying: [(-n).into(); 2], ratios: [(inner / outer).powf(n).into(); 2] }
    }

    fn new(n: f64, wavenumber: Complex64, radii: [f64; 2]) -> Result<Self> {
        let z = radii.map(|radius| wavenumber * radius);
        if z[1].norm() < 1e-30 {
            return Ok(Self::insulating(n, radii));
        }
        let (up, k0) = (z.map(|z| growing_ratios(n, z)), [scaled_k(0.0, z[0])?, scaled_k(0.0, z[1])?]);
        let mut down = [scaled_k(1.0, z[0])? / k0[0], scaled_k(1.0, z[1])? / k0[1]];
        let mut decay = k0[1] / k0[0] * (z[0] - z[1]).exp();
        for k in 1..=n as usize {
            decay *= down[1] / down[0];
            down = [0, 1].map(|side| down[side].inv() + 2.0 * k as f64 / z[side]);
        }
        let growing = [0, 1].map(|side| n + z[side] * up[side][n as usize]);
        let decaying = [0, 1].map(|side| n - z[side] * down[side]);
        // The Wronskian makes Iₙ Kₙ = 1/(growing − decaying).
        Ok(Self { growing, decaying, ratios: [decay * (growing[1] - decaying[1]) / (growing[0] - decaying[0]), decay] })
    }

    /// From the admittance inside: that outside, and A inside over A outside.
    fn carry(&self, inside: Complex64) -> (Complex64, Complex64) {
        let reflection = (self.growing[0] - inside) / (inside - self.decaying[0]);
        let outside = reflection * self.ratios[0] * self.ratios[1];
        (
            (self.growing[1] + outside * self.decaying[1]) / (1.0 + outside),
            self.ratios[0] * (1.0 + reflection) / (1.0 + outside),
        )
    }
}

/// The solution of ∇²A = −1 in the winding's ring from a to b: a particular one, plus c (r/b)ⁿ + d (a/r)ⁿ.
struct Winding {
    n: f64,
    a: f64,
    b: f64,
    c: Complex64,
    d: Complex64,
}

impl Winding {
    fn new(input: &Input, n: f64, at_bore: Complex64) -> Self {
        let [.., a, b, yoke] = input.radii();
        let (mu, through_yoke) = (input.yoke_relative_permeability, (n * (yoke / b).ln()).tanh());
        let at_yoke = -n / mu * (through_yoke + mu) / (1.0 + mu * through_yoke);
        let unmatched = Self { n, a, b, c: Complex64::ZERO, d: Complex64::ZERO };
        let (inner, outer, q) = (unmatched.particular(a), unmatched.particular(b), (a / b).powf(n));
        let (m11, m12, r1) = (q * (n - at_bore), -n - at_bore, at_bore * inner[0] - inner[1]);
        let (m21, m22, r2) = (n - at_yoke, -q * (n + at_yoke), at_yoke * outer[0] - outer[1]);
        let determinant = m11 * m22 - m12 * m21;
        Self { c: (r1 * m22 - m12 * r2) / determinant, d: (m11 * r2 - r1 * m21) / determinant, ..unmatched }
    }

    /// The particular solution, r ∂/∂r of it, and ∫ r dr of it.
    fn particular(&self, r: f64) -> [f64; 3] {
        let l = (r / self.a).ln();
        if self.n == 2.0 {
            [-l / 4.0, -l / 2.0 - 0.25, r * r * (1.0 - 4.0 * l) / 64.0].map(|x| x * r * r)
        } else {
            [1.0, 2.0, r * r / 4.0].map(|x| x * r * r / (self.n * self.n - 4.0))
        }
    }

    /// A and r ∂A/∂r.
    fn at(&self, r: f64) -> [Complex64; 2] {
        let (growing, decaying) = (self.c * (r / self.b).powf(self.n), self.d * (self.a / r).powf(self.n));
        let [value, slope, _] = self.particular(r);
        [value + growing + decaying, slope + self.n * (growing - decaying)]
    }

    fn mean(&self) -> Complex64 {
        let Self { n, a, b, c, d } = *self;
        let q = (a / b).powf(n);
        let of_decaying = if n == 2.0 { a * a * (b / a).ln() } else { (b * b * q - a * a) / (2.0 - n) };
        let of_particular = self.particular(b)[2] - self.particular(a)[2];
        (of_particular + c * (b * b - a * a * q) / (n + 2.0) + d * of_decaying) / (0.5 * (b * b - a * a))
    }
}
