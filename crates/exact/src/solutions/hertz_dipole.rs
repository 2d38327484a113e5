//! An electric and a magnetic point dipole at the origin of a uniform space, which may conduct.
//!
//! Phasors are peak values for exp(+jωt). In a conducting space a point dipole takes infinite power and has no far field,
//! so only E and H are given there.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::band::banded_model;
use crate::error::require;
use crate::frame::placed_inputs;
use crate::interface::{Record, choices, outputs, within};
use crate::numerics::vector::{Vector, cross, dot, length, scaled};
use crate::radiation::medium::Medium;
use crate::radiation::{Phasor, add, directions, poynting, size};

banded_model!("hertz-dipole", "Fields, power and directivity of an electric and a magnetic dipole", compute);

choices! {
    /// How the results are found.
    Route {
        /// The closed forms.
        ClosedForm = "closed-form",
        /// Numerical derivatives of the potential, the flux through a sphere, and extrapolation to infinity.
        Potential = "potential",
    }
}

placed_inputs! {
    /// Frequency of the dipoles.
    frequency_hz: f64 = 230e6, "Hz", within(1e-6, 1e18);
    /// The electric dipole: its peak current times its length. The current flows along this vector as cos ωt.
    current_moment_a_m: [f64; 3] = [0.012, -0.02, 0.015], "A·m", within(-1e15, 1e15);
    /// The magnetic dipole: the peak current of a small loop times its area, as cos ωt.
    moment_a_m2: [f64; 3] = [0.0; 3], "A·m²", within(-1e15, 1e15);
    /// Relative permittivity of the space.
    relative_permittivity: f64 = 1.0, "", within(1e-3, 1e7);
    /// Relative permeability of the space.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e7);
    /// Conductivity of the space.
    conductivity_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e12);
    /// How the results are found.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// The mean radiated power, if the space does not conduct.
    power_w: Option<f64>, "W";
    /// Real part of the electric field at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the magnetic field at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Real part of the term of E that falls as 1/r, at each point.
    far_field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    far_field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// The mean power per area of that far field, at each point.
    power_density_w_per_m2: Vec<f64>, "W/m²";
    /// The directivity towards each point, as a ratio.
    directivity: Vec<f64>, "";
}

struct Dipoles<'a> {
    input: &'a Input,
    medium: Medium,
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let is_driven = length(input.current_moment_a_m) > 0.0 || length(input.moment_a_m2) > 0.0;
    require!(is_driven, "`current_moment_a_m` and `moment_a_m2` must not both be zero");
    let (permittivity, permeability) = (input.relative_permittivity, input.relative_permeability);
    let medium = Medium::new(input.frequency_hz, permittivity, permeability, input.conductivity_s_per_m);
    let (dipoles, frame) = (Dipoles { input, medium }, input.frame());
    let mut output =
        Output { power_w: (input.conductivity_s_per_m == 0.0).then(|| dipoles.power()), ..Output::default() };
    for (index, point) in frame.local(&input.points_m).enumerate() {
        let r = length(point);
        require!(code: "on-source", r > 1e-15, "point {} of `points_m` lies on the dipole", index + 1);
        let [e, h] = dipoles.fields(point);
        frame.push_phasor(e, &mut output.field_re_v_per_m, &mut output.field_im_v_per_m);
        frame.push_phasor(h, &mut output.field_re_a_per_m, &mut output.field_im_a_per_m);
        if let Some(power) = output.power_w {
            let pattern = dipoles.pattern(scaled(r.recip(), point));
            let far = pattern.map(|part| part * (-medium.propagation() * r).exp() / r);
            let intensity = 0.5 * size(&pattern).powi(2) / medium.impedance().re;
            frame.push_phasor(far, &mut output.far_field_re_v_per_m, &mut output.far_field_im_v_per_m);
            output.power_density_w_per_m2.push(intensity / (r * r));
            output.directivity.push(4.0 * PI * intensity / power);
        }
    }
    Ok(output)
}

impl Dipoles<'_> {
    fn fields(&self, point: Vector) -> [Phasor; 2] {
        if self.input.route == Route::Potential {
            return self.by_potential(point);
        }
        let mut fields = self.medium.electric_dipole(self.input.current_moment_a_m, point);
        for (total, field) in fields.iter_mut().zip(self.medium.magnetic_dipole(self.input.moment_a_m2, point)) {
            add(total, 1.0, field);
        }
        fields
    }

    fn power(&self) -> f64 {
        let k = self.medium.wavenumber().re;
        if self.input.route == Route::Potential {
            let flux = |&(outward, angle): &(Vector, f64)| {
                angle * dot(outward, poynting(self.fields(scaled(2.0 / k, outward))))
            };
            return directions(4).iter().map(flux).sum::<f64>() * (2.0 / k).powi(2);
        }
        self.medium.radiated_power(length(self.input.current_moment_a_m).hypot(k * length(self.input.moment_a_m2)))
    }

    /// The limit of r·exp(jkr)·E along this direction.
    fn pattern(&self, outward: Vector) -> Phasor {
        let (gamma, mut pattern) = (self.medium.propagation(), [Complex64::ZERO; 3]);
        if self.input.route == Route::Potential {
            // That product is a parabola in 1/r, so three equally spaced values extrapolate to zero exactly.
            for (place, weight) in [(1.0, 3.0), (2.0, -3.0), (3.0, 1.0)] {
                let r = 10.0 / (place * gamma.im);
                add(&mut pattern, weight * r * (gamma * r).exp(), self.fields(scaled(r, outward))[0]);
            }
            return pattern;
        }
        let factor = -self.medium.impedivity / (4.0 * PI);
        add(&mut pattern, factor, cross(outward, cross(self.input.current_moment_a_m, outward)));
        add(&mut pattern, factor * gamma, cross(self.input.moment_a_m2, outward));
        pattern
    }

    /// Takes the derivatives of g = exp(−γr)/4πr by Cauchy's integral, on small circles in a complex coordinate.
    fn by_potential(&self, point: Vector) -> [Phasor; 2] {
        const NODES: u32 = 32;
        let (gamma, r) = (self.medium.propagation(), length(point));
        let radius = (0.2 * r).min(gamma.norm().recip());
        let derivative = |order: i32, along: Vector| {
            let term = |node: u32| {
                let step = Complex64::from_polar(radius, TAU * f64::from(node) / f64::from(NODES));
                let growth = step * (2.0 * dot(point, along) + step * dot(along, along));
                let distance = (r * r + growth).sqrt();
                (-gamma * growth / (distance + r)).exp() / distance / step.powi(order)
            };
            (0..NODES).map(term).sum::<Complex64>() * f64::from(order.max(1)) / f64::from(NODES) * (-gamma * r).exp()
                / (4.0 * PI)
        };
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let mixed = |a: Vector, b: Vector| {
            let [sum, difference] =
                [0.5, -0.5].map(|share| derivative(2, [0, 1, 2].map(|k| 0.5 * a[k] + share * b[k])));
            sum - difference
        };
        let curls = |moment: Vector| {
            let [mut double_curl, mut curl] = [[Complex64::ZERO; 3]; 2];
            add(&mut double_curl, -gamma * gamma * derivative(0, axes[0]), moment);
            for (axis, part) in axes.into_iter().zip(moment) {
                add(&mut double_curl, part, axes.map(|other| mixed(axis, other)));
                add(&mut curl, derivative(1, axis), cross(axis, moment));
            }
            [double_curl, curl]
        };
        let ([e, mut h], [loop_h, loop_e]) = (curls(self.input.current_moment_a_m), curls(self.input.moment_a_m2));
        let mut e = e.map(|part| part / self.medium.admittivity);
        add(&mut e, -self.medium.impedivity, loop_e);
        add(&mut h, 1.0, loop_h);
        [e, h]
    }
}
