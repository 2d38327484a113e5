//! A uniform sphere in a plane wave, in Mie's series.
//!
//! The wave travels along +z with its E along x, and its phase is zero at the centre. Phasors are peak values for
//! exp(+jωt). A point on the surface gets the field outside. In the shadow of a large sphere, a field is right to 1e-9 of
//! the incident one. The size parameter, 2π times the radius in wavelengths of the host, may be from 1e-6 to 20,000.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::Result;
use crate::band::banded_model;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, choices, outputs, within};
use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::{length, scaled};
use crate::radiation::medium::Medium;
use crate::radiation::mie::{Order, Radial, Sphere, angular};
use crate::radiation::riccati::starting_order;

banded_model!("mie-sphere", "Scattering of a plane wave by a sphere, with its fields and its force", compute);

/// The quadrature over angles takes the square of the number of orders, so it is used only up to this many.
const MOST_ORDERS_FOR_ANGLES: usize = 1200;

choices! {
    /// How the series is summed.
    Route {
        /// Recurrences of ratios, and sums over the coefficients.
        Recurrence = "recurrence",
        /// Each Bessel function by itself, and the optical theorem. Up to a size parameter of 1,000, the scattered power and
        /// its asymmetry are integrals over the angle. A field inside fails where a function underflows.
        Bessel = "bessel",
    }
}

placed_inputs! {
    /// Frequency of the wave.
    frequency_hz: f64 = 2.4e9, "Hz", within(1e-6, 1e20);
    /// Radius of the sphere.
    radius_m: f64 = 0.035, "m", within(1e-12, 1e9);
    /// Real relative permittivity of the sphere. It is negative in a metal at optical frequencies.
    relative_permittivity: f64 = 2.6, "", within(-1e9, 1e9);
    /// Conductivity of the sphere, which stands for all its loss.
    conductivity_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e15);
    /// Relative permeability of the sphere.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e6);
    /// Relative permittivity of the host, which has no loss and is not magnetic.
    host_relative_permittivity: f64 = 1.0, "", within(1e-3, 1e6);
    /// Peak of the incident electric field.
    incident_v_per_m: f64 = 3.0, "V/m", within(-1e15, 1e15);
    /// How the series is summed.
    route: Route = Route::Recurrence;
}

outputs! {
    /// The power that is scattered or absorbed, over the incident power on the area πa².
    extinction_efficiency: f64, "";
    /// The scattered power, over the same.
    scattering_efficiency: f64, "";
    /// The absorbed power, over the same.
    absorption_efficiency: f64, "";
    /// The radar cross-section, over πa². It tends to 1 for a large sphere of perfect metal.
    backscatter_efficiency: f64, "";
    /// The mean cosine of the scattering angle, weighted by power.
    asymmetry: f64, "";
    /// The mean power that the sphere absorbs.
    loss_w: f64, "W";
    /// The mean force on the sphere along the wave's direction, by Maxwell's stress in the host.
    force_n: f64, "N";
    /// Real part of the whole electric field at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the whole magnetic field at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let host = Medium::new(input.frequency_hz, input.host_relative_permittivity, 1.0, 0.0);
    let own = Medium::new(input.frequency_hz, input.relative_permittivity, 1.0, input.conductivity_s_per_m);
    let (k, impedance) = (host.wavenumber().re, host.impedance().re);
    let sphere = Sphere {
        size: k * input.radius_m,
        permittivity: Complex64::new(own.admittivity.im, own.admittivity.re) / host.admittivity.im,
        permeability: input.relative_permeability,
    };
    check(&sphere, record)?;
    let radial = if input.route == Route::Bessel { Radial::Bessel } else { Radial::Recurrence };
    let series = sphere.series(radial)?;

    let [scattered, forward] = match radial == Radial::Bessel && series.len() <= MOST_ORDERS_FOR_ANGLES {
        true => by_angles(&series),
        false => by_orders(&series),
    };
    let numbered =
        || series.iter().zip(1..).map(|(order, n)| (order, f64::from(2 * n + 1), if n % 2 == 0 { 1.0 } else { -1.0 }));
    let absorbed: f64 = numbered().map(|(order, weight, _)| weight * order.absorbed).sum();
    let echo: Complex64 =
        numbered().map(|(order, weight, sign)| sign * weight * (order.scattered[0] - order.scattered[1])).sum();
    let efficiency = 2.0 / sphere.size.powi(2);
    let incident_w = PI * input.radius_m.powi(2) * 0.5 * input.incident_v_per_m.powi(2) / impedance;
    let mut output = Output {
        extinction_efficiency: efficiency * (scattered + absorbed),
        scattering_efficiency: efficiency * scattered,
        absorption_efficiency: efficiency * absorbed,
        backscatter_efficiency: 0.5 * efficiency * echo.norm_sqr(),
        asymmetry: if scattered > 0.0 { forward / scattered } else { 0.0 },
        loss_w: incident_w * efficiency * absorbed,
        force_n: incident_w * impedance * host.admittivity.im / (2.0 * PI * input.frequency_hz)
            * efficiency
            * (scattered - forward + absorbed),
        ..Output::default()
    };

    let frame = input.frame();
    for point in frame.local(&input.points_m) {
        let is_inside = length(point) < input.radius_m * (1.0 - ON_SURFACE);
        let fields = sphere.fields(&series, scaled(k, point), radial, is_inside)?;
        let [e, h] = fields.map(|field| field.map(|part| input.incident_v_per_m * part.conj()));
        frame.push_phasor(e, &mut output.field_re_v_per_m, &mut output.field_im_v_per_m);
        frame.push_phasor(h.map(|part| part / impedance), &mut output.field_re_a_per_m, &mut output.field_im_a_per_m);
    }
    Ok(output)
}

fn check(sphere: &Sphere, record: &mut Record) -> Result<()> {
    require!(
        code: "size-out-of-range",
        (1e-6..=2e4).contains(&sphere.size),
        "`radius_m` and `frequency_hz` give a size parameter of {:.3e}, and it must be from 1e-6 to 20,000",
        sphere.size
    );
    require!(
        sphere.permittivity.norm() >= 1e-12,
        "`relative_permittivity` and `conductivity_s_per_m` must not both be zero"
    );
    require!(
        code: "too-many-waves",
        starting_order(sphere.index() * sphere.size, sphere.orders()) <= 2e6,
        "the sphere's radius holds more than 300,000 of its own wavelengths, and it absorbs too little to damp them"
    );
    let contrast = (sphere.permittivity - 1.0).norm() + (sphere.permeability - 1.0).abs();
    if contrast > 0.0 && contrast < 1e-5 {
        let error = 10.0 * f64::EPSILON / contrast;
        record.warn(
            "digits-lost",
            format!("the sphere is so like its host that what it scatters may be off by {error:.0e}"),
        );
    }
    Ok(())
}

/// x²/2 times the scattering efficiency, and that times the asymmetry.
fn by_orders(series: &[Order]) -> [f64; 2] {
    let (mut scattered, mut forward) = (0.0, 0.0);
    for (k, order) in series.iter().enumerate() {
        let (n, [a, b]) = ((k + 1) as f64, order.scattered);
        let [next_a, next_b] = series.get(k + 1).map_or([Complex64::ZERO; 2], |next| next.scattered);
        scattered += (2.0 * n + 1.0) * (a.norm_sqr() + b.norm_sqr());
        forward += 2.0 * n * (n + 2.0) / (n + 1.0) * (a * next_a.conj() + b * next_b.conj()).re;
        forward += 2.0 * (2.0 * n + 1.0) / (n * (n + 1.0)) * (a * b.conj()).re;
    }
    [scattered, forward]
}

/// The same, as integrals of the scattered intensity over the cosine of the angle.
fn by_angles(series: &[Order]) -> [f64; 2] {
    let (mut scattered, mut forward) = (0.0, 0.0);
    for (cos, weight) in GaussRule::new(series.len() + 2).over(-1.0, 1.0) {
        let (mut across, mut within) = (Complex64::ZERO, Complex64::ZERO);
        for (k, (order, [pi, tau])) in series.iter().zip(angular(cos)).enumerate() {
            let (n, [a, b]) = ((k + 1) as f64, order.scattered);
            across += (2.0 * n + 1.0) / (n * (n + 1.0)) * (a * pi + b * tau);
            within += (2.0 * n + 1.0) / (n * (n + 1.0)) * (a * tau + b * pi);
        }
        let power = 0.5 * weight * (across.norm_sqr() + within.norm_sqr());
        (scattered, forward) = (scattered + power, forward + cos * power);
    }
    [scattered, forward]
}
