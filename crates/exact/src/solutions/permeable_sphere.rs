//! A solid sphere that conducts and is permeable, in a uniform field along z that is static, alternates or is switched.
//!
//! The problem is that of Wait (1951) and of Wait and Spies (1969), cited from memory. Displacement currents are left
//! out. Phasors are peak values for exp(+jωt). A point on the surface gets the field of the metal. Where a switched
//! field has not yet arrived, it is right to 1e-9 of its value on the surface, and not of its own.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::vector::{Vector, length};
use crate::sphere::{Profile, Response, closed_form, stepped};

model!(
    "permeable-sphere",
    "Field, moment and loss of a solid, permeable sphere in a static, alternating or switched field",
    compute,
    role = Exact
);

choices! {
    /// How the applied field varies in time.
    Drive {
        /// As cos(ωt + phase), which is static at a frequency of zero.
        Alternating = "alternating",
        /// It is zero until t = 0, and steady afterwards.
        SwitchedOn = "switched-on",
        /// It is steady until t = 0, and zero afterwards.
        SwitchedOff = "switched-off",
    }
}

choices! {
    /// How the solution is computed.
    Route {
        /// Spherical Bessel functions, and a sum of decaying modes.
        ClosedForm = "closed-form",
        /// The radial equation in small steps, and a numerical inverse of its Laplace transform.
        Stepping = "stepping",
    }
}

placed_inputs! {
    /// Radius of the sphere.
    radius_m: f64 = 0.03, "m", within(1e-9, 1e6);
    /// Conductivity of the sphere.
    conductivity_s_per_m: f64 = 4e6, "S/m", within(0.0, 1e12);
    /// Relative permeability of the sphere.
    relative_permeability: f64 = 12.0, "", within(1e-3, 1e6);
    /// Relative permeability of the space around it, which does not conduct.
    host_relative_permeability: f64 = 1.0, "", within(1e-3, 1e6);
    /// The flux density along the body's z axis, far from the sphere. If it alternates, this is its peak.
    applied_t: f64 = 0.04, "T", within(-1e3, 1e3);
    /// How the applied field varies in time.
    drive: Drive = Drive::Alternating;
    /// Frequency of an alternating field. At zero the field is static.
    #[applies("with drive=alternating", |input| input.drive == Drive::Alternating)]
    frequency_hz: f64 = 60.0, "Hz", within(0.0, 1e12);
    /// Phase of an alternating field, which varies as cos(ωt + phase).
    #[applies("with drive=alternating", |input| input.drive == Drive::Alternating)]
    phase_deg: f64 = 0.0, "deg", within(-1e6, 1e6);
    /// Time since a switched field was switched.
    #[applies("with a switched drive", |input| input.drive != Drive::Alternating)]
    time_s: f64 = 0.001, "s", within(1e-30, 1e15);
    /// How the solution is computed.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// Joule loss in the sphere: the mean in an alternating field, and the value at `time_s` in a switched one.
    loss_w: f64, "W";
    /// Real part of the moment m, whose own field outside is H = (3(m·n)n − m)/(4πr³).
    moment_re_a_m2: Option<[f64; 3]>, "A·m²";
    /// Its imaginary part.
    moment_im_a_m2: Option<[f64; 3]>, "A·m²";
    /// Real part of the flux density at each point, with the applied field.
    flux_density_re_t: Option<Vec<[f64; 3]>>, "T";
    /// Its imaginary part.
    flux_density_im_t: Option<Vec<[f64; 3]>>, "T";
    /// Real part of the current density at each point.
    current_density_re_a_per_m2: Option<Vec<[f64; 3]>>, "A/m²";
    /// Its imaginary part.
    current_density_im_a_per_m2: Option<Vec<[f64; 3]>>, "A/m²";
    /// The moment at `time_s`, in a switched field.
    switched_moment_a_m2: Option<[f64; 3]>, "A·m²";
    /// The flux density at each point at that time, with the applied field.
    switched_flux_density_t: Option<Vec<[f64; 3]>>, "T";
    /// The current density at each point at that time.
    switched_current_density_a_per_m2: Option<Vec<[f64; 3]>>, "A/m²";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (a, frame, is_phasor) = (input.radius_m, input.frame(), input.drive == Drive::Alternating);
    let permeability = MU_0 * input.relative_permeability;
    let points: Vec<Vector> = frame.local(&input.points_m).collect();
    let is_inside = |radii: &f64| *radii <= 1.0 + ON_SURFACE;
    let inner_radii: Vec<f64> = points.iter().map(|&point| length(point) / a).filter(is_inside).collect();
    let Response { dipole, heat, inside } = respond(input, &inner_radii)?;

    let drive = Complex64::from_polar(input.applied_t, if is_phasor { input.phase_deg.to_radians() } else { 0.0 });
    let applied_now = f64::from(input.drive != Drive::SwitchedOff);
    let ([mut flux_re, mut flux_im, mut density_re, mut density_im], mut inside) =
        (<[Vec<Vector>; 4]>::default(), inside.into_iter());
    for point in points {
        let radii = length(point) / a;
        let own = if is_inside(&radii) { inside.next() } else { None };
        let profile = own.unwrap_or_else(|| Profile::outside(applied_now, dipole, radii));
        let swirl = -drive * profile.rate / (permeability * a * a);
        frame.push_phasor(profile.flux_density(point).map(|x| drive * x), &mut flux_re, &mut flux_im);
        frame.push_phasor([-point[1], point[0], 0.0].map(|x| x * swirl), &mut density_re, &mut density_im);
    }

    let moment = TAU * a.powi(3) * drive * dipole / (MU_0 * input.host_relative_permeability);
    let [moment_re, moment_im] = [moment.re, moment.im].map(|part| Some(frame.global([0.0, 0.0, part])));
    let per_heat = 8.0 * PI / 3.0 * a * (input.applied_t / permeability).powi(2) / input.conductivity_s_per_m;
    let loss_w = if heat > 0.0 { heat * per_heat } else { 0.0 };
    Ok(if is_phasor {
        Output {
            loss_w: 0.5 * loss_w,
            moment_re_a_m2: moment_re,
            moment_im_a_m2: moment_im,
            flux_density_re_t: Some(flux_re),
            flux_density_im_t: Some(flux_im),
            current_density_re_a_per_m2: Some(density_re),
            current_density_im_a_per_m2: Some(density_im),
            ..Output::default()
        }
    } else {
        Output {
            loss_w,
            switched_moment_a_m2: moment_re,
            switched_flux_density_t: Some(flux_re),
            switched_current_density_a_per_m2: Some(density_re),
            ..Output::default()
        }
    })
}

fn respond(input: &Input, radii: &[f64]) -> Result<Response> {
    let mu = input.relative_permeability / input.host_relative_permeability;
    let diffusion_time = MU_0 * input.relative_permeability * input.conductivity_s_per_m * input.radius_m.powi(2);
    let (omega, time) = (TAU * input.frequency_hz * diffusion_time, (input.time_s / diffusion_time).min(1e6));
    let is_stepping = input.route == Route::Stepping;
    let alternating = if is_stepping { stepped::alternating } else { closed_form::alternating };
    if input.drive == Drive::Alternating {
        require!(!is_stepping || omega <= 1e5, "`route=stepping` reaches only 220 skin depths in the radius");
        return Ok(alternating(mu, omega, radii));
    }

    let earliest = if is_stepping { 5e-4 } else { 1e-8 };
    require!(
        code: "too-early",
        time >= earliest,
        "`time_s` must be at least {earliest:e} of the sphere's diffusion time μσa², which is {diffusion_time:.3e} s"
    );
    let off = if is_stepping { stepped::switched_off } else { closed_form::switched_off }(mu, time, radii);
    if input.drive == Drive::SwitchedOff {
        return Ok(off);
    }
    let steady = alternating(mu, 0.0, radii);
    let rest =
        |(steady, off): (&Profile, &Profile)| Profile { g: steady.g - off.g, slope: -off.slope, rate: -off.rate };
    let inside = steady.inside.iter().zip(&off.inside).map(rest).collect();
    Ok(Response { dipole: steady.dipole - off.dipole, heat: off.heat, inside })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, curl, phasor, phasor_curl};
    use crate::numerics::vector::scaled;
    use crate::trials::{assert_fields, trials};

    fn at(input: &Input, point: Vector) -> Output {
        solve(&Input { points_m: vec![point], ..input.clone() }).unwrap().output
    }

    /// The moment, the flux densities and the current densities, whichever the drive.
    fn vectors(found: &Output) -> [Vec<Vector>; 3] {
        let found = found.clone();
        let joined = |parts: [Option<Vec<Vector>>; 3]| parts.into_iter().flatten().flatten().collect();
        [
            [found.moment_re_a_m2, found.moment_im_a_m2, found.switched_moment_a_m2].into_iter().flatten().collect(),
            joined([found.flux_density_re_t, found.flux_density_im_t, found.switched_flux_density_t]),
            joined([
                found.current_density_re_a_per_m2,
                found.current_density_im_a_per_m2,
                found.switched_current_density_a_per_m2,
            ]),
        ]
    }

    #[test]
    fn an_alternating_field_meets_its_equations_and_joins_at_the_surface() {
        let input = Input { host_relative_permeability: 2.5, phase_deg: 40.0, ..Input::default() };
        let part = |k: usize, point| phasor(vectors(&at(&input, point))[k][0], vectors(&at(&input, point))[k][1]);
        let point = [0.012, -0.016, 0.015];
        assert_near(phasor_curl(|p| part(1, p), point, 1e-5), part(2, point).map(|j| 12.0 * MU_0 * j), 1e-9);
        let induced = phasor_curl(|p| part(2, p), point, 1e-5).map(|x| x / Complex64::new(0.0, -TAU * 60.0 * 4e6));
        assert_near(induced, part(1, point), 1e-11);
        let [inner, outer] = [0.03 - 1e-13, 0.03 + 1e-13];
        assert_near(part(1, [0.0, 0.0, inner]), part(1, [0.0, 0.0, outer]), 1e-11);
        assert_near(part(1, [inner, 0.0, 0.0]).map(|b| b / 12.0), part(1, [outer, 0.0, 0.0]).map(|b| b / 2.5), 1e-11);
        let own = part(1, [0.0, 0.0, 0.1])[2] - Complex64::from_polar(0.04, 40_f64.to_radians());
        assert_near([own], [2.5 * MU_0 * part(0, point)[2] / (TAU * 1e-3)], 1e-15);
    }

    #[test]
    fn a_switched_field_meets_its_equations_and_starts_as_if_the_sphere_were_perfect() {
        let on = |time_s| Input { drive: Drive::SwitchedOn, time_s, ..Input::default() };
        let (part, point) = (|k: usize, time, p| vectors(&at(&on(time), p))[k][0], [0.012, -0.016, 0.015]);
        assert_near(curl(|p| part(1, 1e-3, p), point, 1e-5), scaled(12.0 * MU_0, part(2, 1e-3, point)), 1e-9);
        let rate = [0, 1, 2].map(|k| (part(1, 1e-3 + 1e-8, point)[k] - part(1, 1e-3 - 1e-8, point)[k]) / 2e-8);
        assert_near(scaled(-1.0 / 4e6, curl(|p| part(2, 1e-3, p), point, 1e-5)), rate, 1e-7);
        assert_near([part(0, 1e-9, point)[2] * MU_0 / (TAU * 0.03_f64.powi(3) * 0.04)], [-1.0], 0.01);
        assert_near(part(1, 1e-9, point), [0.0; 3], 1e-10);
        assert_near(part(1, 1e3, point), [0.0, 0.0, 0.04 * 36.0 / 14.0], 1e-15);
        assert_eq!(solve(&on(1e-12)).unwrap_err().code(), "too-early");
    }

    #[test]
    fn any_sphere_agrees_with_the_second_route_and_moves_turns_and_scales() {
        let drives = [Drive::Alternating, Drive::SwitchedOn, Drive::SwitchedOff];
        for (mut trial, drive) in trials(18, 0.03).zip(drives.into_iter().cycle()) {
            let relative_permeability = trial.between(0.5, 2e3);
            let diffusion_time = MU_0 * relative_permeability * 4e6 * 9e-4;
            let plain = Input {
                drive,
                relative_permeability,
                host_relative_permeability: trial.between(1.0, 30.0),
                frequency_hz: trial.between(1e-3, 1e3) / diffusion_time,
                phase_deg: trial.between(10.0, 350.0),
                time_s: trial.between(3e-3, 0.2) * diffusion_time,
                points_m: vec![[0.0; 3], trial.vector(0.025, 0.03), trial.vector(0.03, 0.1)],
                ..Input::default()
            };
            let (scale, expected) = (trial.scale, solve(&plain).unwrap().output);
            let other = Input {
                route: Route::Stepping,
                radius_m: 0.03 * scale,
                frequency_hz: plain.frequency_hz / (scale * scale),
                time_s: plain.time_s * scale * scale,
                points_m: trial.placed(&plain.points_m),
                centre_m: trial.centre_m,
                rotation_deg: trial.rotation_deg,
                ..plain
            };
            let found = solve(&other).unwrap().output;
            assert_near([found.loss_w / (scale * expected.loss_w)], [1.0], 1e-9);
            for ((found, expected), power) in vectors(&found).iter().zip(vectors(&expected)).zip([3, 0, -1]) {
                let expected: Vec<_> = expected.iter().map(|&x| trial.turned(scaled(scale.powi(power), x))).collect();
                let peak = expected.iter().map(|&x| length(x)).fold(0.0, f64::max);
                assert_fields(found, expected, 0.0, 1e-9 * peak);
            }
        }
    }
}
