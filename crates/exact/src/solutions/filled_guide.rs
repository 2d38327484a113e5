//! One mode of a rectangular guide with perfect walls, in a length that has a lossy or uniaxial filling.
//!
//! The filling reaches from the origin to the corner [width, height, length], and no field is given outside it. The
//! scattering parameters are ratios of the transverse electric field's amplitudes. The power and the loss are right to
//! 1e-15 of the incident power. Within 1e-6 of a cut-off the inputs' own rounding costs digits, and a warning says so.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::band::banded_model;
use crate::constants::{EPSILON_0, LIGHT_SPEED, MU_0};
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::guided::line::{Line, Propagator};
use crate::guided::plane_waves::PlaneWaves;
use crate::interface::{Record, choices, outputs, within};
use crate::numerics::vector::Vector;

banded_model!("filled-guide", "A mode of a rectangular guide with a lossy or uniaxial filling", compute);

choices! {
    /// The family of the mode.
    Family {
        /// No electric field along the guide.
        Te = "te",
        /// No magnetic field along the guide.
        Tm = "tm",
    }
}

choices! {
    /// An axis of the guide.
    Axis {
        /// Along the width.
        X = "x",
        /// Along the height.
        Y = "y",
        /// Along the guide.
        Z = "z",
    }
}

choices! {
    /// What the guide holds beyond the two reference planes.
    Ports {
        /// The same filling, so that nothing is reflected at the planes.
        Filled = "filled",
        /// Vacuum, so that the filling is a plug.
        Empty = "empty",
    }
}

choices! {
    /// What ends the filled length.
    End {
        /// Port 2, which absorbs the mode.
        Matched = "matched",
        /// A perfectly conducting wall.
        Short = "short",
    }
}

choices! {
    /// How the solution is found.
    Route {
        /// The mode's equivalent transmission line.
        Line = "line",
        /// Four plane waves that cross the guide, and the sum of their echoes.
        PlaneWaves = "plane-waves",
    }
}

placed_inputs! {
    /// The frequency.
    frequency_hz: f64 = 9.3e9, "Hz", within(1e-3, 1e16);
    /// The family of the mode.
    family: Family = Family::Te;
    /// The mode's number m of half periods across the width.
    width_order: usize = 1, "", within(0.0, 1000.0);
    /// Its number n of half periods across the height.
    height_order: usize = 0, "", within(0.0, 1000.0);
    /// Inner width of the guide, along x.
    width_m: f64 = 0.02286, "m", within(1e-9, 1e6);
    /// Its inner height, along y.
    height_m: f64 = 0.01016, "m", within(1e-9, 1e6);
    /// The filled length, from port 1 to port 2.
    length_m: f64 = 0.0071, "m", within(0.0, 1e9);
    /// Real part of the filling's relative permittivity, across its optic axis.
    relative_permittivity: f64 = 2.6, "", within(1e-3, 1e7);
    /// The same along the optic axis. If not set, the filling is isotropic.
    axis_relative_permittivity: Option<f64> = None, "", within(1e-3, 1e7);
    /// The optic axis. It may lie across the guide only if m or n is 0.
    optic_axis: Axis = Axis::Z;
    /// Each permittivity is its real part times 1 − j·loss_tangent.
    loss_tangent: f64 = 0.0, "", within(0.0, 1e6);
    /// Conductivity of the filling, whose loss is added to that of the loss tangent.
    filling_conductivity_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e9);
    /// Real part of the filling's relative permeability.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e7);
    /// The permeability is its real part times 1 − j·magnetic_loss_tangent.
    magnetic_loss_tangent: f64 = 0.0, "", within(0.0, 1e6);
    /// What the guide holds beyond the two reference planes.
    ports: Ports = Ports::Empty;
    /// What ends the filled length.
    end: End = End::Matched;
    /// Amplitude E₀ of the mode that comes in at z = 0. It sets the power, the loss and the fields.
    amplitude_v_per_m: f64 = 250.0, "V/m", within(-1e15, 1e15);
    /// How the solution is found.
    route: Route = Route::Line;
}

outputs! {
    /// Real part of the reflection at port 1.
    s11_re: f64, "";
    /// Imaginary part of the reflection at port 1.
    s11_im: f64, "";
    /// Real part of the transmission from port 1 to port 2.
    s21_re: f64, "";
    /// Imaginary part of the transmission from port 1 to port 2.
    s21_im: f64, "";
    /// Real part of the transmission from port 2 to port 1.
    s12_re: f64, "";
    /// Imaginary part of the transmission from port 2 to port 1.
    s12_im: f64, "";
    /// Real part of the reflection at port 2.
    s22_re: f64, "";
    /// Imaginary part of the reflection at port 2.
    s22_im: f64, "";
    /// α of the propagation constant γ = α + jβ in the filling.
    attenuation_np_per_m: f64, "Np/m";
    /// β of that propagation constant.
    phase_rad_per_m: f64, "rad/m";
    /// Real part of the wave impedance in the filling: the transverse E over the transverse H of one wave.
    impedance_re_ohm: f64, "Ω";
    /// Imaginary part of the wave impedance.
    impedance_im_ohm: f64, "Ω";
    /// The mode's cut-off frequency in the filling, without its losses.
    cutoff_hz: f64, "Hz";
    /// Mean power that flows into the filling at z = 0.
    power_w: f64, "W";
    /// Mean power that the filled length turns into heat.
    loss_w: f64, "W";
    /// Real part of the electric field at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Imaginary part of the electric field at each point.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the magnetic field at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Imaginary part of the magnetic field at each point.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

impl Input {
    fn permittivities(&self) -> [f64; 3] {
        let along = |axis| self.axis_relative_permittivity.filter(|_| axis == self.optic_axis);
        [Axis::X, Axis::Y, Axis::Z].map(|axis| along(axis).unwrap_or(self.relative_permittivity))
    }

    /// The mode in the filling, and in the ports.
    fn modes(&self) -> [PlaneWaves; 2] {
        let across = [PI * self.width_order as f64 / self.width_m, PI * self.height_order as f64 / self.height_m];
        let ([kx, ky], omega) = (across.map(|k| k / across[0].hypot(across[1])), TAU * self.frequency_hz);
        let polarisation = if self.family == Family::Te { [-ky, kx] } else { [kx, ky] };
        let conduction = Complex64::new(0.0, -self.filling_conductivity_s_per_m / omega);
        let lossy = |real: f64, tangent: f64| real * Complex64::new(1.0, -tangent);
        [true, self.ports == Ports::Filled].map(|is_filled| {
            let filling = self.permittivities().map(|own| lossy(EPSILON_0 * own, self.loss_tangent) + conduction);
            let (permittivity, permeability) = match is_filled {
                true => (filling, lossy(MU_0 * self.relative_permeability, self.magnetic_loss_tangent)),
                false => ([EPSILON_0.into(); 3], MU_0.into()),
            };
            PlaneWaves { across, polarisation, permittivity, permeability, omega }
        })
    }

    /// The axis whose permittivity sets the cut-off.
    fn deciding_axis(&self) -> usize {
        if self.family == Family::Tm { 2 } else { usize::from(self.width_order > 0) }
    }

    /// The line whose V and I are the amplitudes of the transverse E and H.
    fn line(&self, mode: &PlaneWaves, record: &mut Record) -> Result<Line> {
        let (j_omega, square) = (Complex64::I * mode.omega, mode.across[0].powi(2) + mode.across[1].powi(2));
        let (magnetic, deciding) = (j_omega * mode.permeability, j_omega * mode.permittivity[self.deciding_axis()]);
        let beyond = square + magnetic * deciding;
        require!(code: "at-cutoff", beyond.norm() > 1e-13 * square, "`frequency_hz` is the mode's cut-off, where E/H is 0 or infinite");
        if beyond.norm() < 2e-6 * square {
            record.warn("near-cutoff", "this is within 1e-6 of a cut-off, so fewer than nine digits are right");
        }
        let [series, shunt] = match self.family {
            Family::Te => [magnetic, beyond / magnetic],
            Family::Tm => [beyond / deciding, j_omega * mode.permittivity[0]],
        };
        Ok(Line { series, shunt, length: self.length_m, propagator: Propagator::Waves })
    }
}

/// E and H from the amplitudes of their transverse parts.
fn pattern(mode: &PlaneWaves, [voltage, current]: [Complex64; 2], point: Vector) -> [[Complex64; 3]; 2] {
    let ([kx, ky], [px, py], j_omega) = (mode.across, mode.polarisation, Complex64::I * mode.omega);
    let ((sin_x, cos_x), (sin_y, cos_y)) = ((kx * point[0]).sin_cos(), (ky * point[1]).sin_cos());
    let (ex, ey) = (px * cos_x * sin_y, py * sin_x * cos_y);
    let (divergence, curl) = (-(kx * px + ky * py) * sin_x * sin_y, (kx * py - ky * px) * cos_x * cos_y);
    [
        [ex * voltage, ey * voltage, divergence * current / (j_omega * mode.permittivity[2])],
        [-ey * current, ex * current, -curl * voltage / (j_omega * mode.permeability)],
    ]
}

/// The amplitudes at `z` of the waves along +z and −z, as the sum of all their echoes.
fn echoes(input: &Input, [filling, port]: &[PlaneWaves; 2], z: f64) -> [Complex64; 2] {
    let entry = (filling.impedance() - port.impedance()) / (filling.impedance() + port.impedance());
    let far = if input.end == End::Short { -Complex64::ONE } else { -entry };
    let after = |path: f64| (-Complex64::I * filling.wavenumber() * path).exp();
    let first = input.amplitude_v_per_m * (1.0 + entry) / (1.0 + entry * far * after(2.0 * input.length_m));
    [first * after(z), first * far * after(2.0 * input.length_m - z)]
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let varying = usize::from(input.width_order > 0) + usize::from(input.height_order > 0);
    require!(
        varying > usize::from(input.family == Family::Tm),
        "a TE mode needs `width_order` or `height_order` above 0, and a TM mode needs both"
    );
    let permittivities = input.permittivities();
    require!(
        code: "hybrid-mode",
        varying == 1 || permittivities[0] == permittivities[1],
        "with `optic_axis` across the guide, only a mode whose `width_order` or `height_order` is 0 is TE or TM"
    );
    let modes = input.modes();
    let (line, feed) = (input.line(&modes[0], record)?, input.line(&modes[1], record)?.impedance());
    let load = [if input.end == End::Short { Complex64::ZERO } else { feed }, Complex64::ONE];
    let (propagation, impedance) = match input.route {
        Route::Line => (line.propagation(), line.impedance()),
        Route::PlaneWaves => (Complex64::I * modes[0].wavenumber(), modes[0].impedance()),
    };
    let per_unit = Input { amplitude_v_per_m: 1.0, points_m: Vec::new(), ..*input };
    let state = |z: f64| match input.route {
        Route::Line => line.state(feed, load, z).map(|value| 2.0 * value),
        Route::PlaneWaves => {
            let [forward, backward] = echoes(&per_unit, &modes, z);
            [forward + backward, (forward - backward) / impedance]
        }
    };

    let (start, end) = (state(0.0), state(input.length_m));
    let (s11, s21) = (start[0] - 1.0, end[0]);
    let s22 = if input.end == End::Short { -Complex64::ONE } else { s11 };
    let area = input.width_m * input.height_m / (2 * varying) as f64;
    let power = |[v, i]: [Complex64; 2]| 0.5 * area * input.amplitude_v_per_m.powi(2) * (v * i.conj()).re;
    let is_lossy = input.loss_tangent + input.magnetic_loss_tangent + input.filling_conductivity_s_per_m > 0.0;
    let index = (permittivities[input.deciding_axis()] * input.relative_permeability).sqrt();
    let mut output = Output {
        s11_re: s11.re,
        s11_im: s11.im,
        s21_re: s21.re,
        s21_im: s21.im,
        s12_re: s21.re,
        s12_im: s21.im,
        s22_re: s22.re,
        s22_im: s22.im,
        attenuation_np_per_m: propagation.re,
        phase_rad_per_m: propagation.im,
        impedance_re_ohm: impedance.re,
        impedance_im_ohm: impedance.im,
        cutoff_hz: modes[0].across[0].hypot(modes[0].across[1]) * LIGHT_SPEED / (TAU * index),
        power_w: power(start),
        loss_w: if is_lossy { (power(start) - power(end)).max(0.0) } else { 0.0 },
        ..Output::default()
    };

    let (frame, corner) = (input.frame(), [input.width_m, input.height_m, input.length_m]);
    let rim = ON_SURFACE * corner.into_iter().fold(0.0, f64::max);
    for point in frame.local(&input.points_m) {
        let [electric, magnetic] = match input.route {
            _ if (0..3).any(|k| !(-rim..=corner[k] + rim).contains(&point[k])) => [[Complex64::ZERO; 3]; 2],
            Route::Line => pattern(&modes[0], state(point[2]).map(|value| input.amplitude_v_per_m * value), point),
            Route::PlaneWaves => {
                let [forward, backward] = echoes(input, &modes, point[2]);
                let [ahead, back] = [1.0, -1.0].map(|direction| modes[0].fields(point, direction));
                [0, 1].map(|field| [0, 1, 2].map(|k| forward * ahead[field][k] + backward * back[field][k]))
            }
        };
        frame.push_phasor(electric, &mut output.field_re_v_per_m, &mut output.field_im_v_per_m);
        frame.push_phasor(magnetic, &mut output.field_re_a_per_m, &mut output.field_im_a_per_m);
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, phasor, phasor_curl};
    use crate::guided::trials::{Draw, assert_alike, trials};
    use crate::numerics::quadrature::GaussRule;

    const POINT: Vector = [0.007, 0.002, 0.004];

    fn drawn(draw: &mut Draw) -> Input {
        let (family, width_order, height_order, optic_axis) = draw.one_of(&[
            (Family::Te, 1, 0, Axis::Y),
            (Family::Te, 2, 0, Axis::X),
            (Family::Te, 0, 1, Axis::X),
            (Family::Te, 2, 1, Axis::Z),
            (Family::Tm, 1, 1, Axis::Z),
            (Family::Tm, 1, 2, Axis::Z),
        ]);
        Input {
            frequency_hz: draw.size(1e9, 3e10),
            family,
            width_order,
            height_order,
            optic_axis,
            axis_relative_permittivity: Some(draw.size(1.0, 10.0)),
            relative_permeability: draw.size(1.0, 3.0),
            loss_tangent: draw.one_of(&[0.0, 1e-3, 0.3]),
            magnetic_loss_tangent: draw.one_of(&[0.0, 0.0, 0.2]),
            filling_conductivity_s_per_m: draw.one_of(&[0.0, 0.0, 0.4]),
            ports: draw.one_of(&[Ports::Filled, Ports::Empty]),
            end: draw.one_of(&[End::Matched, End::Short]),
            points_m: vec![POINT],
            ..Input::default()
        }
    }

    fn fields(found: &Output, k: usize) -> [[Complex64; 3]; 2] {
        let electric = phasor(found.field_re_v_per_m[k], found.field_im_v_per_m[k]);
        [electric, phasor(found.field_re_a_per_m[k], found.field_im_a_per_m[k])]
    }

    #[test]
    fn the_line_agrees_with_the_plane_waves() {
        trials(200, |draw| {
            let input = drawn(draw);
            let [own, other] =
                [Route::Line, Route::PlaneWaves].map(|route| solve(&Input { route, ..input.clone() }).unwrap().output);
            let scattering = |found: &Output| [found.s11_re, found.s11_im, found.s21_re, found.s21_im];
            assert_near(scattering(&own), scattering(&other), 1e-10);
            let propagation = |found: &Output| [found.attenuation_np_per_m, found.phase_rad_per_m];
            assert_alike(propagation(&own), propagation(&other), 1e-11);
            (0..2).for_each(|k| assert_alike(fields(&own, 0)[k], fields(&other, 0)[k], 1e-10));
        });
    }

    #[test]
    fn the_fields_meet_the_laws_of_faraday_and_ampere_and_heat_the_filling_by_the_loss() {
        trials(20, |draw| {
            let input = drawn(draw);
            let at = |p| fields(&solve(&Input { points_m: vec![p], ..input.clone() }).unwrap().output, 0);
            let ([electric, magnetic], [mode, _]) = (at(POINT), input.modes());
            let j_omega = Complex64::I * mode.omega;
            assert_alike(
                phasor_curl(|p| at(p)[0], POINT, 1e-6),
                magnetic.map(|h| -j_omega * mode.permeability * h),
                1e-7,
            );
            let displaced = [0, 1, 2].map(|k| j_omega * mode.permittivity[k] * electric[k]);
            assert_alike(phasor_curl(|p| at(p)[1], POINT, 1e-6), displaced, 1e-7);

            // Three midpoints across each side integrate these modes exactly.
            let (mut points_m, mut volumes) = (Vec::new(), Vec::new());
            for (z, step) in GaussRule::new(60).over(0.0, input.length_m) {
                let across = |k: usize, side: f64| (k as f64 + 0.5) * side / 3.0;
                points_m.extend((0..9).map(|k| [across(k / 3, input.width_m), across(k % 3, input.height_m), z]));
                volumes.extend([step * input.width_m * input.height_m / 9.0; 9]);
            }
            let found = solve(&Input { points_m, ..input.clone() }).unwrap().output;
            let heat = |[e, h]: [[Complex64; 3]; 2]| {
                let of_axis =
                    |k: usize| mode.permittivity[k].im * e[k].norm_sqr() + mode.permeability.im * h[k].norm_sqr();
                -0.5 * mode.omega * (0..3).map(of_axis).sum::<f64>()
            };
            let total: f64 = volumes.iter().enumerate().map(|(k, volume)| volume * heat(fields(&found, k))).sum();
            assert_alike([found.loss_w], [total], 1e-9);
        });
    }

    #[test]
    fn a_guide_that_is_moved_turned_and_scaled_has_the_same_field() {
        trials(40, |draw| {
            let (input, scale) = (drawn(draw), draw.size(1e-4, 1e4));
            let [centre_m, rotation_deg, moved] = draw.placement(0.1 * scale, POINT.map(|x| scale * x));
            let placed = Input {
                frequency_hz: input.frequency_hz / scale,
                width_m: scale * input.width_m,
                height_m: scale * input.height_m,
                length_m: scale * input.length_m,
                filling_conductivity_s_per_m: input.filling_conductivity_s_per_m / scale,
                points_m: vec![moved],
                centre_m,
                rotation_deg,
                ..input.clone()
            };
            let before = solve(&input).unwrap().output;
            let [re, im] = [before.field_re_a_per_m[0], before.field_im_a_per_m[0]].map(|h| placed.frame().global(h));
            assert_alike(fields(&solve(&placed).unwrap().output, 0)[1], phasor(re, im), 1e-9);
        });
    }

    #[test]
    fn the_cutoff_and_what_is_no_mode_are_refused() {
        let frequency_hz = solve(&Input::default()).unwrap().output.cutoff_hz;
        assert_eq!(solve(&Input { frequency_hz, ..Input::default() }).unwrap_err().code(), "at-cutoff");
        assert_eq!(solve(&Input { frequency_hz: frequency_hz + 1.0, ..Input::default() }).unwrap().warnings.len(), 1);
        assert!(solve(&Input { family: Family::Tm, ..Input::default() }).is_err());
        let crystal = Input { axis_relative_permittivity: Some(5.0), optic_axis: Axis::Y, ..Input::default() };
        assert_eq!(solve(&Input { height_order: 1, ..crystal }).unwrap_err().code(), "hybrid-mode");
    }
}
