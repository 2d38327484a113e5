//! A round wire in a sheath, and a sphere in a uniform field, whose metal is replaced by a surface impedance.
//!
//! On the metal, the tangential E is Z·n × H, with Z = (1 + j)/(σδ) and n pointing out of the metal. The solution is
//! exact for that condition, and differs from that of solid metal by about δ/a. There is no field within the metal or
//! outside the sheath, and a point on either gets the field of the air. Phasors are peak values for exp(+jωt).

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::{permeable_sphere, round_wire};
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, around_axis, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::extrapolation::richardson;
use crate::numerics::vector::length;
use crate::skin::skin_depth;
use crate::sphere::Profile;

model!("skin-surface", "Impedance and loss of a wire and a sphere with a surface impedance", compute, role = Exact);

choices! {
    /// The body.
    Shape {
        /// A wire along z, whose current returns in a perfectly conducting sheath.
        Wire = "wire",
        /// A sphere in a uniform field along z, in open space.
        Sphere = "sphere",
    }
}

choices! {
    /// How the solution is computed.
    Route {
        /// The closed form for the surface condition.
        ClosedForm = "closed-form",
        /// The limit of solid bodies with ever thinner skins and the same surface impedance.
        SolidLimit = "solid-limit",
    }
}

placed_inputs! {
    /// The body.
    shape: Shape = Shape::Wire;
    /// Radius of the wire or of the sphere.
    radius_m: f64 = 0.015, "m", within(1e-9, 1e6);
    /// Radius of the sheath.
    #[applies("with shape=wire", |input| input.shape == Shape::Wire)]
    sheath_radius_m: f64 = 0.026, "m", within(1e-9, 1e9);
    /// Conductivity of the metal.
    conductivity_s_per_m: f64 = 6e6, "S/m", within(1e-6, 1e12);
    /// Relative permeability of the metal.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e6);
    /// Frequency of the source.
    frequency_hz: f64 = 2e4, "Hz", within(1e-9, 1e12);
    /// Peak of the wire's current, which flows along +z.
    #[applies("with shape=wire", |input| input.shape == Shape::Wire)]
    current_a: f64 = 35.0, "A", within(-1e9, 1e9);
    /// Peak of the flux density along +z, far from the sphere.
    #[applies("with shape=sphere", |input| input.shape == Shape::Sphere)]
    applied_t: f64 = 0.006, "T", within(-1e3, 1e3);
    /// Phase of the source, which varies as cos(ωt + phase).
    phase_deg: f64 = 0.0, "deg", within(-1e6, 1e6);
    /// How the solution is computed.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// Real part of the impedance of a metre of the wire.
    resistance_ohm_per_m: Option<f64>, "Ω/m";
    /// Its imaginary part, with the field between wire and sheath.
    reactance_ohm_per_m: Option<f64>, "Ω/m";
    /// Mean loss in a metre of the wire.
    loss_w_per_m: Option<f64>, "W/m";
    /// Mean loss in the sphere.
    loss_w: Option<f64>, "W";
    /// Real part of the sphere's moment m, whose own field is H = (3(m·n)n − m)/(4πr³).
    moment_re_a_m2: Option<[f64; 3]>, "A·m²";
    /// Its imaginary part.
    moment_im_a_m2: Option<[f64; 3]>, "A·m²";
    /// Real part of the flux density at each point, with the applied field.
    flux_density_re_t: Vec<[f64; 3]>, "T";
    /// Its imaginary part.
    flux_density_im_t: Vec<[f64; 3]>, "T";
}

impl Input {
    fn skin_depth(&self) -> f64 {
        skin_depth(TAU * self.frequency_hz, MU_0 * self.relative_permeability, self.conductivity_s_per_m)
    }

    fn surface_impedance(&self) -> Complex64 {
        Complex64::new(1.0, 1.0) / (self.conductivity_s_per_m * self.skin_depth())
    }

    /// The limit of what `solid` gives for σ and μr. Raising both by one factor thins the skin, and keeps the impedance.
    fn solid_limit<const N: usize>(&self, solid: impl Fn(f64, f64) -> Result<[f64; N]>) -> Result<[f64; N]> {
        let factors = [500.0, 1e3, 2e3, 4e3].map(|depths| depths * self.skin_depth() / self.radius_m);
        let levels =
            factors.map(|factor| solid(factor * self.conductivity_s_per_m, factor * self.relative_permeability));
        let levels = levels.into_iter().collect::<Result<Vec<_>>>()?;
        Ok(std::array::from_fn(|k| richardson(&[0, 1, 2, 3].map(|level| levels[level][k]), 2.0, &[1.0, 2.0, 3.0])))
    }
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    if input.radius_m < 3.0 * input.skin_depth() {
        record.warn("thick-skin", "the radius is below three skin depths, so solid metal would behave quite otherwise");
    }
    match input.shape {
        Shape::Wire => wire(input),
        Shape::Sphere => sphere(input),
    }
}

fn wire(input: &Input) -> Result<Output> {
    let (a, b, frequency_hz) = (input.radius_m, input.sheath_radius_m, input.frequency_hz);
    require!(a <= b, "`radius_m` must be at most `sheath_radius_m`");
    let [resistance, reactance] = if input.route == Route::ClosedForm {
        let internal = input.surface_impedance() / (TAU * a);
        [internal.re, internal.im + frequency_hz * MU_0 * (b / a).ln()]
    } else {
        input.solid_limit(|conductivity_s_per_m, relative_permeability| {
            let metal = round_wire::Input { conductivity_s_per_m, relative_permeability, ..Default::default() };
            let solid = round_wire::Input { wire_radius_m: a, sheath_radius_m: b, frequency_hz, ..metal };
            let found = round_wire::solve(&solid)?.output;
            Ok([found.resistance_ohm_per_m, found.reactance_ohm_per_m])
        })?
    };
    let mut output = Output {
        resistance_ohm_per_m: Some(resistance),
        reactance_ohm_per_m: Some(reactance),
        loss_w_per_m: Some(0.5 * resistance * input.current_a.powi(2)),
        ..Output::default()
    };
    let (frame, current) = (input.frame(), Complex64::from_polar(input.current_a, input.phase_deg.to_radians()));
    for point in frame.local(&input.points_m) {
        let r = point[0].hypot(point[1]);
        let is_in_air = (a * (1.0 - ON_SURFACE)..=b * (1.0 + ON_SURFACE)).contains(&r);
        let size = if is_in_air { MU_0 * current / (TAU * r) } else { Complex64::ZERO };
        let flux = around_axis(point).map(|x| x * size);
        frame.push_phasor(flux, &mut output.flux_density_re_t, &mut output.flux_density_im_t);
    }
    Ok(output)
}

fn sphere(input: &Input) -> Result<Output> {
    let (a, applied_t, frequency_hz) = (input.radius_m, input.applied_t, input.frequency_hz);
    let per_dipole = TAU * a.powi(3) / MU_0;
    // For 1 T: the sphere's own flux density at its pole, and the loss.
    let [re, im, loss] = if input.route == Route::ClosedForm {
        let ratio = input.surface_impedance() / Complex64::new(0.0, TAU * frequency_hz * MU_0 * a);
        let (dipole, at_equator) = ((2.0 * ratio - 1.0) / (1.0 + ratio), 1.5 / (MU_0 * (1.0 + ratio)));
        [dipole.re, dipole.im, 4.0 / 3.0 * PI * a * a * input.surface_impedance().re * at_equator.norm_sqr()]
    } else {
        input.solid_limit(|conductivity_s_per_m, relative_permeability| {
            let metal = permeable_sphere::Input { conductivity_s_per_m, relative_permeability, ..Default::default() };
            let solid = permeable_sphere::Input { radius_m: a, frequency_hz, applied_t: 1.0, ..metal };
            let found = permeable_sphere::solve(&solid)?.output;
            let [re, im] = [found.moment_re_a_m2, found.moment_im_a_m2].map(|part| part.unwrap_or_default()[2]);
            Ok([re / per_dipole, im / per_dipole, found.loss_w])
        })?
    };
    let (frame, drive) = (input.frame(), Complex64::from_polar(applied_t, input.phase_deg.to_radians()));
    let dipole = Complex64::new(re, im);
    let moment = per_dipole * drive * dipole;
    let mut output = Output {
        loss_w: Some(loss * applied_t * applied_t),
        moment_re_a_m2: Some(frame.global([0.0, 0.0, moment.re])),
        moment_im_a_m2: Some(frame.global([0.0, 0.0, moment.im])),
        ..Output::default()
    };
    for point in frame.local(&input.points_m) {
        let radii = length(point) / a;
        let profile = if radii >= 1.0 - ON_SURFACE { Profile::outside(1.0, dipole, radii) } else { Profile::default() };
        let flux = profile.flux_density(point).map(|x| drive * x);
        frame.push_phasor(flux, &mut output.flux_density_re_t, &mut output.flux_density_im_t);
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, phasor};
    use crate::trials::{assert_fields, trials};

    #[test]
    fn the_field_on_the_sphere_meets_the_surface_condition() {
        let points_m = vec![[0.0, 0.0, 0.015], [0.015, 0.0, 0.0]];
        let input = Input { shape: Shape::Sphere, relative_permeability: 40.0, points_m, ..Input::default() };
        let found = solve(&input).unwrap().output;
        let [pole, equator] = [0, 1].map(|k| phasor(found.flux_density_re_t[k], found.flux_density_im_t[k])[2]);
        // Faraday's law gives E round the equator from the flux through it, and there n × H is −H_z.
        let induced = Complex64::new(0.0, -TAU * 2e4) * pole * 0.015 / 2.0;
        assert_near([induced / (-input.surface_impedance() * equator / MU_0)], [Complex64::ONE], 1e-13);
    }

    #[test]
    fn solid_metal_comes_nearer_in_proportion_to_its_skin_depth() {
        let miss = |frequency_hz| {
            let metal =
                round_wire::Input { conductivity_s_per_m: 6e6, relative_permeability: 1.0, ..Default::default() };
            let solid = round_wire::solve(&round_wire::Input { wire_radius_m: 0.015, frequency_hz, ..metal }).unwrap();
            let surface = solve(&Input { frequency_hz, ..Input::default() }).unwrap();
            surface.output.resistance_ohm_per_m.unwrap() / solid.output.resistance_ohm_per_m - 1.0
        };
        assert_near([miss(2e6) / miss(8e6)], [2.0], 0.02);
    }

    #[test]
    fn any_body_agrees_with_the_second_route_and_moves_turns_and_scales() {
        for (mut trial, shape) in trials(20, 0.02).zip([Shape::Wire, Shape::Sphere].into_iter().cycle()) {
            let plain = Input {
                shape,
                relative_permeability: trial.between(1.0, 500.0),
                frequency_hz: trial.between(5e3, 1e5),
                phase_deg: trial.between(10.0, 80.0),
                points_m: vec![[0.012, -0.016, 0.007], trial.vector(0.01, 0.05)],
                ..Input::default()
            };
            let (scale, expected) = (trial.scale, solve(&plain).unwrap().output);
            let other = Input {
                route: Route::SolidLimit,
                radius_m: plain.radius_m * scale,
                sheath_radius_m: plain.sheath_radius_m * scale,
                frequency_hz: plain.frequency_hz / (scale * scale),
                current_a: plain.current_a * scale,
                points_m: trial.placed(&plain.points_m),
                centre_m: trial.centre_m,
                rotation_deg: trial.rotation_deg,
                ..plain
            };
            let found = solve(&other).unwrap().output;
            let loss = |of: &Output, scale: f64| of.loss_w.map(|loss| loss / scale).or(of.loss_w_per_m).unwrap();
            assert_near([loss(&found, scale) / loss(&expected, 1.0)], [1.0], 1e-9);
            let fields = expected.flux_density_im_t.iter().map(|&field| trial.turned(field));
            assert_fields(&found.flux_density_im_t, fields, 1e-9, 0.0);
        }
    }
}
