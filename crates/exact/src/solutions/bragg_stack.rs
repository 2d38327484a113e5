//! A lattice of two layers without loss: its bands, its Bloch wave at a frequency, and a mirror that is cut from it.
//!
//! The layers are normal to z, and the first starts at z = 0. The points and the fields are the mirror's. Phasors are
//! peak values for exp(+jωt), and a point on a face gets the field of the medium behind it.

use std::iter::once;

use super::layer_stack::Polarisation;
use crate::Result;
use crate::band::banded_model;
use crate::error::require;
use crate::frame::placed_inputs;
use crate::interface::{Record, above, choices, outputs, within};
use crate::numerics::vector::scaled;
use crate::optics::lattice::{Cell, Lattice};
use crate::optics::stack::{Layer, Stack};
use crate::optics::{field_outputs, wavenumber};

banded_model!("bragg-stack", "Bands and Bloch waves of a lattice of two layers, and its mirror", compute);

/// A cell may be this many periods wide or narrow, and the Bloch vector this many radians in a period along x.
const MOST_PERIODS: f64 = 1e3;

choices! {
    /// Which results are wanted.
    Task {
        /// All three.
        All = "all",
        /// The frequencies of a Bloch vector.
        Bands = "bands",
        /// The Bloch wave of a frequency.
        Wavenumber = "wavenumber",
        /// What a mirror of some periods does to a plane wave.
        Mirror = "mirror",
    }
}

choices! {
    /// How the solution is worked out.
    Route {
        /// Transfer matrices in closed form.
        Transfer = "transfer",
        /// The field equations, by elements of high degree for the bands and by steps for the rest.
        Equations = "equations",
    }
}

placed_inputs! {
    /// Which results are wanted.
    task: Task = Task::All;
    /// Of the two layers.
    relative_permittivity: [f64; 2] = [6.1, 1.9], "", within(1e-3, 1e6);
    /// Of the two layers.
    relative_permeability: [f64; 2] = [1.0; 2], "", within(1e-3, 1e6);
    /// Of the two layers. Their sum is the period.
    thickness_m: [f64; 2] = [0.0028, 0.0067], "m", within(1e-12, 1e9);
    /// `te` has E along y, and `tm` has H along y.
    polarisation: Polarisation = Polarisation::Te;
    /// For the bands: how many are wanted.
    bands: usize = 4, "", within(1.0, 100.0);
    /// For the bands: the Bloch vector's z part, times the period. The zone's edge is at 180.
    bloch_phase_deg: f64 = 70.0, "deg", within(-1e6, 1e6);
    /// For the bands: the Bloch vector's x part.
    bloch_x_per_m: f64 = 0.0, "1/m", within(-1e15, 1e15);
    /// For the bands: the cell's width along x, whose lateral orders are then listed too. With none, they are not.
    cell_width_m: Option<f64> = None, "m", within(1e-12, 1e9);
    /// For the bands: the x part of the lattice vector that spans one period along z.
    cell_skew_m: Option<f64> = None, "m", within(-1e9, 1e9);
    /// For the Bloch wave and the mirror: the frequency.
    frequency_hz: f64 = 6.5e9, "Hz", within(1e-9, 1e20);
    /// For the Bloch wave and the mirror: the angle from +z towards +x, in the medium in front of the mirror.
    angle_deg: f64 = 0.0, "deg", above(-90.0).below(90.0);
    /// Of the media in front of the mirror and behind it.
    host_relative_permittivity: [f64; 2] = [1.0; 2], "", within(1e-3, 1e6);
    /// Of the same two media.
    host_relative_permeability: [f64; 2] = [1.0; 2], "", within(1e-3, 1e6);
    /// How many periods the mirror has.
    periods: usize = 8, "", within(1.0, 1e4);
    /// Peak of the E that falls on the mirror, which has its crest at the origin at time 0.
    amplitude_v_per_m: f64 = 3.7, "V/m", within(-1e15, 1e15);
    /// How the solution is worked out.
    route: Route = Route::Transfer;
}

outputs! {
    /// The lowest frequencies of the Bloch vector, rising, each as often as it has modes.
    band_hz: Vec<f64>, "Hz";
    /// The size of the Bloch wavenumber's real part along z, folded to between 0 and π over the period.
    wavenumber_per_m: Option<f64>, "1/m";
    /// The size of its imaginary part, which is zero outside the gaps.
    attenuation_np_per_m: Option<f64>, "Np/m";
    /// Real part of the mirror's reflected tangential E over the incident one, both at the origin.
    reflection_re: Option<f64>, "";
    /// Its imaginary part.
    reflection_im: Option<f64>, "";
    /// Real part of the tangential E on the last face at x = 0, over the incident one at the origin.
    transmission_re: Option<f64>, "";
    /// Its imaginary part.
    transmission_im: Option<f64>, "";
    /// The reflected part of the incident power.
    reflectance: Option<f64>, "";
    /// The transmitted part.
    transmittance: Option<f64>, "";
    /// Real part of the mirror's total E at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the mirror's total H at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn bands(input: &Input, lattice: &Lattice, period: f64) -> Result<Vec<f64>> {
    require!(input.cell_width_m.is_some() || input.cell_skew_m.is_none(), "`cell_skew_m` needs `cell_width_m`");
    let width_and_skew = input.cell_width_m.map(|width| [width, input.cell_skew_m.unwrap_or(0.0)].map(|x| x / period));
    let is_modest = width_and_skew.is_none_or(|[width, _]| width.max(width.recip()) <= MOST_PERIODS);
    require!(is_modest, "`cell_width_m` must be within a factor of {MOST_PERIODS} of the period");
    let cell = Cell { along: input.bloch_x_per_m * period, phase: input.bloch_phase_deg.to_radians(), width_and_skew };
    require!(cell.along.abs() <= MOST_PERIODS, "`bloch_x_per_m` times the period must be at most {MOST_PERIODS}");
    let mut found = lattice.bands(&cell, input.bands);
    if input.route == Route::Equations {
        found = lattice.bands_by_elements(&cell, input.bands, found[input.bands - 1])?;
    }
    Ok(found.into_iter().map(|own| own / (period * wavenumber(1.0))).collect())
}

fn mirror(input: &Input) -> Stack {
    let medium = |permittivity: f64, permeability, thickness_m: f64| {
        let thickness = wavenumber(input.frequency_hz) * thickness_m;
        Layer { permittivity: permittivity.into(), permeability, thickness, sheet: 0.0 }
    };
    let host = |k: usize| medium(input.host_relative_permittivity[k], input.host_relative_permeability[k], 0.0);
    let pair =
        [0, 1].map(|k| medium(input.relative_permittivity[k], input.relative_permeability[k], input.thickness_m[k]));
    Stack {
        media: once(host(0)).chain(pair.repeat(input.periods)).chain(once(host(1))).collect(),
        angle: input.angle_deg.to_radians(),
        is_te: input.polarisation == Polarisation::Te,
    }
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let is_wanted = |task| input.task == Task::All || input.task == task;
    require!(
        is_wanted(Task::Mirror) || input.points_m.is_empty(),
        "the fields are the mirror's, so `points_m` needs `task=mirror`"
    );
    let (period, k, mirror) =
        (input.thickness_m[0] + input.thickness_m[1], wavenumber(input.frequency_hz), mirror(input));
    let lattice = Lattice {
        permittivity: input.relative_permittivity,
        permeability: input.relative_permeability,
        thickness: input.thickness_m.map(|own| own / period),
        is_te: mirror.is_te,
    };
    let (mut o, is_stepped) = (Output::default(), input.route == Route::Equations);
    if is_wanted(Task::Bands) {
        o.band_hz = bands(input, &lattice, period)?;
    }
    if is_wanted(Task::Wavenumber) {
        let (frequency, along) = (k * period, k * period * mirror.along());
        let wave = if is_stepped { lattice.wave_by_steps(frequency, along)? } else { lattice.wave(frequency, along) };
        [o.wavenumber_per_m, o.attenuation_np_per_m] = wave.map(|part| Some(part / period));
    }
    if is_wanted(Task::Mirror) {
        let frame = input.frame();
        let points: Vec<_> = frame.local(&input.points_m).map(|point| scaled(k, point)).collect();
        let found = mirror.response(&points, is_stepped)?;
        let (r, t) = (found.reflection, found.transmission);
        [o.reflection_re, o.reflection_im, o.transmission_re, o.transmission_im] = [r.re, r.im, t.re, t.im].map(Some);
        [o.reflectance, o.transmittance] = [r.norm_sqr(), found.transmittance].map(Some);
        [o.field_re_v_per_m, o.field_im_v_per_m, o.field_re_a_per_m, o.field_im_a_per_m] =
            field_outputs(&frame, found.fields.iter().map(|fields| fields.times(input.amplitude_v_per_m.into())));
    }
    Ok(o)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use rand::Rng;

    use super::*;
    use crate::constants::LIGHT_SPEED;
    use crate::differences::assert_near;
    use crate::optics::testing::*;

    fn of(input: &Input) -> Output {
        solve(input).unwrap().output
    }

    #[test]
    fn an_empty_lattice_has_the_folded_light_line_even_where_its_bands_touch() {
        let empty =
            Input { relative_permittivity: [2.0; 2], relative_permeability: [4.5; 2], bands: 5, ..Input::default() };
        let unit = LIGHT_SPEED / (3.0 * 0.0095);
        for (bloch_phase_deg, turns) in [(0.0, [0.0, 1.0, 1.0, 2.0, 2.0]), (180.0, [0.5, 0.5, 1.5, 1.5, 2.5])] {
            let found = of(&Input { bloch_phase_deg, ..empty.clone() }).band_hz;
            assert_near(std::array::from_fn(|k| found[k] / unit), turns, 1e-14);
        }
        let (width, skew) = (0.011, 0.003);
        let found =
            of(&Input { cell_width_m: Some(width), cell_skew_m: Some(skew), bloch_x_per_m: 80.0, ..empty }).band_hz;
        let length = |m: i32, n: i32| {
            let x = TAU * f64::from(m) / width;
            (80.0 + x).hypot((70_f64.to_radians() + TAU * f64::from(n) - x * skew) / 0.0095)
        };
        let mut lengths: Vec<f64> = (-3..4).flat_map(|m| (-3..4).map(move |n| length(m, n))).collect();
        lengths.sort_by(f64::total_cmp);
        found.iter().zip(lengths).for_each(|(f, k)| assert_near([3.0 * wavenumber(*f) / k], [1.0], 1e-14));
    }

    #[test]
    fn a_quarter_wave_stack_has_its_gap_its_attenuation_and_its_reflectance() {
        let quarter = |index: f64| LIGHT_SPEED / (4.0 * index * 6.5e9);
        let thickness_m = [quarter(2.5), quarter(1.5)];
        let found =
            of(&Input { relative_permittivity: [6.25, 2.25], thickness_m, bloch_phase_deg: 180.0, ..Input::default() });
        let (half_gap, period, ratio) = (2.0 / PI * 0.25_f64.asin(), thickness_m[0] + thickness_m[1], 2.5_f64 / 1.5);
        assert_near([found.band_hz[0] / 6.5e9, found.band_hz[1] / 6.5e9], [1.0 - half_gap, 1.0 + half_gap], 1e-14);
        assert_near(
            [found.wavenumber_per_m, found.attenuation_np_per_m].map(|x| x.unwrap() * period),
            [PI, ratio.ln()],
            1e-14,
        );
        assert_near([found.reflection_re.unwrap()], [(1.0 - ratio.powi(16)) / (1.0 + ratio.powi(16))], 1e-14);
    }

    #[test]
    fn random_lattices_agree_by_both_routes_and_each_band_gives_its_wavenumber_back() {
        let mut random = seeded();
        for trial in 0..16 {
            let mut two = |low: f64, high: f64| [0; 2].map(|_| random.random_range(low..high));
            let input = Input {
                relative_permittivity: two(1.0, 13.0),
                relative_permeability: two(1.0, 3.0),
                thickness_m: two(0.001, 0.009),
                host_relative_permittivity: [50.0, 2.0],
                polarisation: [Polarisation::Te, Polarisation::Tm][trial % 2],
                bloch_phase_deg: two(0.0, 180.0)[0],
                bloch_x_per_m: two(0.0, 900.0)[0],
                angle_deg: two(0.0, 40.0)[0],
                cell_width_m: (trial % 4 < 2).then_some(0.012),
                cell_skew_m: (trial % 4 < 2).then_some(0.005),
                bands: 7,
                ..Input::default()
            };
            let (found, other) = (of(&input), of(&Input { route: Route::Equations, ..input.clone() }));
            (0..7).for_each(|k| assert_near([other.band_hz[k] / found.band_hz[k]], [1.0], 1e-10));
            let scalars =
                |o: &Output| [o.wavenumber_per_m, o.attenuation_np_per_m, o.reflection_im].map(Option::unwrap);
            assert_near(scalars(&other), scalars(&found), 1e-9);
            for &frequency_hz in found.band_hz.iter().filter(|_| input.cell_width_m.is_none()) {
                let angle_deg = (input.bloch_x_per_m / (wavenumber(frequency_hz) * 50_f64.sqrt())).asin().to_degrees();
                let back =
                    of(&Input { frequency_hz, angle_deg, task: Task::Wavenumber, ..input.clone() }).wavenumber_per_m;
                let phase = back.unwrap() * (input.thickness_m[0] + input.thickness_m[1]);
                assert_near([phase], [input.bloch_phase_deg.to_radians()], 1e-9);
            }
        }
    }

    #[test]
    fn the_fields_move_turn_and_scale_with_the_mirror() {
        assert_placed([0.004, -0.002, 0.021], |scale, centre_m, rotation_deg, point| {
            let (frequency_hz, thickness_m, points_m) = (6.5e9 / scale, [0.0028 * scale, 0.0067 * scale], vec![point]);
            let o = of(&Input {
                frequency_hz,
                thickness_m,
                angle_deg: 20.0,
                centre_m,
                rotation_deg,
                points_m,
                ..Input::default()
            });
            first([o.field_re_v_per_m, o.field_im_v_per_m, o.field_re_a_per_m, o.field_im_a_per_m])
        });
    }
}
