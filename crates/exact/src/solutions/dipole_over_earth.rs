//! A magnetic dipole over flat layers of ground, alternating or switched off, in Hankel integrals.
//!
//! The ground fills z < 0, and a point on an interface gets the field above it. Displacement currents are left out.
//! Phasors are peak values for exp(+jωt). A layer may be chargeable, by Pelton's form of the Cole-Cole law, and
//! magnetically viscous, with relaxation times that are spread evenly over their logarithm.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::frame::placed_inputs;
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::vector::{Vector, difference, length};
use crate::radiation::hankel::{Node, Spectrum, Tail};
use crate::radiation::layered_earth::{Earth, Layer, Response};
use crate::radiation::{Bearing, Phasor, Rounding, add, laplace, levelled, size};

model!("dipole-over-earth", "Secondary field of a magnetic dipole over a layered ground", compute, role = Exact);

const MOST_LAYERS: usize = 200;

choices! {
    /// How the integrals are found.
    Route {
        /// The recursion of admittances, a path along the real axis, and for a time a hyperbola in the plane of s.
        Admittances = "admittances",
        /// The recursion of reflections. A frequency takes complex rays, and a time a Fourier series, which loses digits late.
        Reflections = "reflections",
    }
}

placed_inputs! {
    /// Where the dipole is. Its z is its height above the ground.
    source_m: [f64; 3] = [13.0, -7.0, 30.0], "m", within(-1e9, 1e9);
    /// The dipole's moment: the peak of one that alternates as cos ωt, or the steady one before it is switched off.
    moment_a_m2: [f64; 3] = [0.0, 0.0, 250.0], "A·m²", within(-1e15, 1e15);
    /// Frequency of the dipole.
    frequency_hz: f64 = 900.0, "Hz", within(0.0, 1e12);
    /// The times after the dipole is switched off, at which the decay is wanted.
    times_s: Vec<f64> = Vec::new(), "s", within(1e-12, 1e9);
    /// Conductivity of each layer at zero frequency, from the top. The last layer has no bottom.
    conductivity_s_per_m: Vec<f64> = vec![0.05], "S/m", within(0.0, 1e12);
    /// Thickness of each layer but the last.
    thickness_m: Vec<f64> = Vec::new(), "m", within(1e-9, 1e9);
    /// Relative permeability of each layer at high frequency. If the list is empty, all are 1.
    relative_permeability: Vec<f64> = Vec::new(), "", within(1e-3, 1e6);
    /// Chargeability η of each layer. If the list is empty, none is chargeable.
    chargeability: Vec<f64> = Vec::new(), "", within(0.0, 0.8);
    /// Time constant τ of the chargeable layers.
    time_constant_s: f64 = 0.002, "s", within(1e-12, 1e9);
    /// Exponent c of the chargeable layers.
    cole_exponent: f64 = 0.6, "", within(0.01, 1.0);
    /// The susceptibility Δχ that each layer gains at low frequency. If the list is empty, none is viscous.
    viscous_susceptibility: Vec<f64> = Vec::new(), "", within(0.0, 1e3);
    /// The shortest and the longest relaxation time of the viscous layers.
    viscous_times_s: [f64; 2] = [2e-7, 3.0], "s", within(1e-15, 1e15);
    /// How the integrals are found.
    route: Route = Route::Admittances;
}

outputs! {
    /// Real part of the magnetic field at each point, less that of the dipole in empty space.
    secondary_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    secondary_im_a_per_m: Vec<[f64; 3]>, "A/m";
    /// The magnetic field after the switch: at every point for the first time, then for the second, and so on.
    decay_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its derivative by time, in the same order.
    decay_rate_a_per_m_s: Vec<[f64; 3]>, "A/(m·s)";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    input.check()?;
    let (frame, mut output, mut rounding) = (input.frame(), Output::default(), Rounding::default());
    let probes = frame
        .local(&input.points_m)
        .map(|point| Probe::new(input, levelled(point, input.centre_m)))
        .collect::<Result<Vec<_>>>()?;
    for probe in &probes {
        let field = probe.alternating(&mut rounding)?;
        frame.push_phasor(field, &mut output.secondary_re_a_per_m, &mut output.secondary_im_a_per_m);
    }
    for &time in &input.times_s {
        for probe in &probes {
            let [field, rate] = probe.switched_off(time, &mut rounding)?;
            output.decay_a_per_m.push(frame.global(field));
            output.decay_rate_a_per_m_s.push(frame.global(rate));
        }
    }
    rounding.warn(record);
    Ok(output)
}

impl Input {
    fn check(&self) -> Result<()> {
        let count = self.conductivity_s_per_m.len();
        require!((1..=MOST_LAYERS).contains(&count), "`conductivity_s_per_m` must list from 1 to {MOST_LAYERS} layers");
        require!(
            self.thickness_m.len() == count - 1,
            "`thickness_m` must have one item less than `conductivity_s_per_m`"
        );
        for (name, list) in [
            ("relative_permeability", &self.relative_permeability),
            ("chargeability", &self.chargeability),
            ("viscous_susceptibility", &self.viscous_susceptibility),
        ] {
            require!(list.is_empty() || list.len() == count, "`{name}` must be empty or list all {count} layers");
        }
        let [shortest, longest] = self.viscous_times_s;
        require!(longest >= 1.01 * shortest, "the second of `viscous_times_s` must be at least 1.01 times the first");
        require!(self.source_m[2] >= 0.0, "`source_m` must not lie below the surface, z = 0");
        Ok(())
    }

    /// The layers at the complex frequency s. The one that holds a point at this z is cut in two there.
    fn earth(&self, s: Complex64, z: f64) -> Earth {
        let [shortest, longest] = self.viscous_times_s;
        let relaxed = 1.0 - ((1.0 + s * longest) / (1.0 + s * shortest)).ln() / (longest / shortest).ln();
        let cole = if s == Complex64::ZERO { s } else { (s * self.time_constant_s).powf(self.cole_exponent) };
        let (mut earth, mut depth) = (Earth { layers: Vec::new(), probe: None }, -z);
        for (index, conductivity) in self.conductivity_s_per_m.iter().enumerate() {
            let of = |list: &[f64], plain: f64| list.get(index).copied().unwrap_or(plain);
            let permeability = of(&self.relative_permeability, 1.0) + of(&self.viscous_susceptibility, 0.0) * relaxed;
            let conductivity = conductivity / (1.0 - of(&self.chargeability, 0.0) * cole / (1.0 + cole));
            let (diffusion, thickness) = (s * MU_0 * permeability * conductivity, of(&self.thickness_m, f64::INFINITY));
            let mut layer = Layer { diffusion, reluctivity: permeability.inv(), thickness };
            if depth > 0.0 && depth <= thickness {
                earth.layers.push(Layer { thickness: depth, ..layer });
                (earth.probe, layer.thickness) = (Some(earth.layers.len()), thickness - depth);
            }
            earth.layers.push(layer);
            depth -= thickness;
        }
        earth
    }
}

/// One point at which the field is wanted.
struct Probe<'a> {
    input: &'a Input,
    bearing: Bearing,
    z: f64,
    /// The way from the source down to the surface, and on to the point.
    way: f64,
}

impl<'a> Probe<'a> {
    fn new(input: &'a Input, point: Vector) -> Result<Self> {
        let is_apart = length(difference(point, input.source_m)) + input.source_m[2] >= 1e-9;
        require!(code: "on-source", is_apart, "a point of `points_m` lies on a dipole that rests on the ground");
        let (bearing, z) = (Bearing::new(input.source_m, point), point[2]);
        Ok(Self { input, bearing, z, way: input.source_m[2] + z.abs() })
    }

    fn response(&self, earth: &Earth, lambda: Complex64) -> Response {
        match self.input.route {
            Route::Admittances => earth.by_admittances(lambda),
            Route::Reflections => earth.by_reflections(lambda),
        }
    }

    /// The rule for a field that changes at the rate `s`.
    fn rule(&self, s: Complex64, highest: f64, tail: Tail) -> Result<Vec<Node>> {
        let widest = self.bearing.offset.hypot(self.way).recip();
        // The ground's admittance to a plane wave is the λ below which it is a mirror.
        let mirror = self.input.earth(s, 0.0).excess((1e-12 * widest).into()).0.norm();
        let finest = 1e-3 * mirror.clamp(1e-9 * widest, widest).min(highest.max(1e-9 * widest));
        let (legs, singular) = (vec![(Complex64::ZERO, self.way)], vec![Complex64::ZERO]);
        Spectrum { offset: self.bearing.offset, legs, singular, finest, highest }.rule(tail)
    }

    /// The factors of the vertical and the horizontal response in H_ρ, H_φ and H_z.
    fn pattern(&self, node: &Node) -> Phasor {
        let ([radial, around, up], [j0, j1, j2]) = (self.bearing.cylindrical(self.input.moment_a_m2), node.weights);
        let shared =
            node.lambda.powi(2) * (-node.lambda * (self.input.source_m[2] + self.z.max(0.0))).exp() / (4.0 * PI);
        [-up * j1 - 0.5 * radial * (j0 - j2), -0.5 * around * (j0 + j2), up * j0 - radial * j1]
            .map(|part| shared * part)
    }

    fn alternating(&self, rounding: &mut Rounding) -> Result<Phasor> {
        let s = Complex64::new(0.0, TAU * self.input.frequency_hz);
        let (earth, mut field, mut terms) = (self.input.earth(s, self.z), [Complex64::ZERO; 3], 0.0);
        let tail = if self.input.route == Route::Admittances { Tail::Averaged } else { Tail::Rays };
        for node in self.rule(s, f64::MAX, tail)? {
            let primary = if self.z < 0.0 { (node.lambda * self.z).exp() } else { Complex64::ZERO };
            let (response, pattern) = (self.response(&earth, node.lambda), self.pattern(&node));
            add(&mut field, 1.0, weighted(pattern, response.map(|part| part - primary)));
            terms += size(&pattern) * (response[0].norm() + primary.norm());
        }
        rounding.note(size(&field), terms);
        Ok(self.bearing.cartesian(field))
    }

    /// H is the inverse transform of (H(0) − H(s))/s, and dH/dt that of H(0) − H(s). Each λ is inverted by itself.
    fn switched_off(&self, time: f64, rounding: &mut Rounding) -> Result<[Vector; 2]> {
        let input = self.input;
        let largest = |list: &[f64], least: f64| list.iter().copied().fold(least, f64::max);
        let chargeability = largest(&input.chargeability, 0.0);
        let inversion = match input.route {
            // Chargeable ground rings, with poles as far as this from the negative axis.
            Route::Admittances => laplace::hyperbola(time, chargeability.sqrt().asin()),
            Route::Reflections => laplace::bromwich_line(time),
        };
        // In plain ground, each λ decays at least as exp(−λ²t/μσ).
        let slowest = MU_0 * largest(&input.relative_permeability, 1.0) * largest(&input.conductivity_s_per_m, 0.0);
        let is_plain = chargeability == 0.0 && largest(&input.viscous_susceptibility, 0.0) == 0.0;
        let highest = if is_plain { (45.0 * slowest / time).sqrt() } else { f64::MAX };

        let steady = input.earth(Complex64::ZERO, self.z);
        let earths: Vec<Earth> = inversion.iter().map(|&(s, _)| input.earth(s, self.z)).collect();
        let (mut fields, mut terms) = ([[Complex64::ZERO; 3]; 2], [0.0; 2]);
        for node in self.rule(time.recip().into(), highest, Tail::Averaged)? {
            let (before, pattern) = (self.response(&steady, node.lambda), self.pattern(&node));
            let (mut decays, mut sizes) = ([[0.0; 2]; 2], [0.0; 2]);
            for (earth, &(s, weight)) in earths.iter().zip(&inversion) {
                let response = self.response(earth, node.lambda);
                for (k, weight) in [weight / s, weight].into_iter().enumerate() {
                    (0..2).for_each(|part| decays[k][part] += (weight * (before[part] - response[part])).re);
                    sizes[k] += (weight * response[0]).norm_sqr();
                }
            }
            for k in 0..2 {
                add(&mut fields[k], 1.0, weighted(pattern, decays[k].map(Complex64::from)));
                terms[k] += size(&pattern) * sizes[k].sqrt();
            }
        }
        (0..2).for_each(|k| rounding.note(size(&fields[k]), terms[k]));
        Ok(fields.map(|field| self.bearing.cartesian(field).map(|part| part.re)))
    }
}

fn weighted(pattern: Phasor, [vertical, horizontal]: Response) -> Phasor {
    [pattern[0] * horizontal, pattern[1] * horizontal, pattern[2] * vertical]
}
