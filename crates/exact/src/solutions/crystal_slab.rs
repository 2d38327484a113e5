//! A plane wave at normal incidence on a slab whose ε, μ and σ are turned tensors, by the slab's two eigenwaves.
//!
//! The wave travels along +z, and the slab lies between z = 0 and its thickness. Phasors are peak values for exp(+jωt).
//! A point on a face gets the field of the medium behind it. The matrices are in the slab's own x and y.

use std::f64::consts::TAU;

use nalgebra::{Matrix3, Rotation3, Vector3};
use num_complex::Complex64;

use crate::Result;
use crate::band::banded_model;
use crate::constants::{EPSILON_0, ETA_0};
use crate::error::require;
use crate::frame::placed_inputs;
use crate::interface::{Record, choices, outputs, within};
use crate::optics::stack::probe;
use crate::optics::stepping::{self, Medium, Probe};
use crate::optics::{J, crystal, field_outputs, wavenumber};

banded_model!("crystal-slab", "Reflection and transmission matrices of an anisotropic or gyrotropic slab", compute);

/// Turning a tensor rounds it at 1e-16 of its greatest principal value, which beyond this ratio shows in the least.
const MOST_ANISOTROPY: f64 = 1e6;

choices! {
    /// How the solution is worked out.
    Route {
        /// The slab's two eigenwaves.
        Eigenwaves = "eigenwaves",
        /// Maxwell's equations, stepped through the slab.
        Steps = "steps",
    }
}

placed_inputs! {
    /// Frequency of the wave.
    frequency_hz: f64 = 9e9, "Hz", within(1e-9, 1e20);
    /// Thickness of the slab.
    thickness_m: f64 = 0.0075, "m", within(1e-12, 1e9);
    /// The slab's principal values, along the crystal's axes 1, 2 and 3.
    relative_permittivity: [f64; 3] = [4.6, 2.3, 3.1], "", within(-1e12, 1e12);
    /// The slab's principal values, along the same axes.
    relative_permeability: [f64; 3] = [1.0; 3], "", within(-1e7, 1e7);
    /// The slab's principal values, along the same axes.
    conductivity_s_per_m: [f64; 3] = [0.0; 3], "S/m", within(0.0, 1e12);
    /// g, where the relative permittivity has +jg in row 1 and column 2, and −jg in row 2 and column 1.
    electric_gyration: f64 = 0.0, "", within(-1e12, 1e12);
    /// The same for the relative permeability.
    magnetic_gyration: f64 = 0.0, "", within(-1e7, 1e7);
    /// The crystal's axes start along x, y and z, and are first turned about z by this angle.
    spin_deg: f64 = 0.0, "deg", within(-1e6, 1e6);
    /// They are then turned about y by this angle.
    tilt_deg: f64 = 0.0, "deg", within(-1e6, 1e6);
    /// They are last turned about z by this angle.
    azimuth_deg: f64 = 25.0, "deg", within(-1e6, 1e6);
    /// Of the isotropic media in front of the slab and behind it.
    host_relative_permittivity: [f64; 2] = [1.0; 2], "", within(1e-6, 1e12);
    /// Of the same two media.
    host_relative_permeability: [f64; 2] = [1.0; 2], "", within(1e-6, 1e7);
    /// For the fields and the powers: the angle of the incident E from +x towards +y.
    polarisation_deg: f64 = 70.0, "deg", within(-1e6, 1e6);
    /// For the fields and the loss: the peak of the incident E, which has its crest at the origin at time 0.
    amplitude_v_per_m: f64 = 3.7, "V/m", within(-1e15, 1e15);
    /// How the solution is worked out.
    route: Route = Route::Eigenwaves;
}

outputs! {
    /// Real part of [[rxx, rxy], [ryx, ryy]], where rxy is the reflected Ex over the incident Ey, both at z = 0.
    reflection_re: [[f64; 2]; 2], "";
    /// Its imaginary part.
    reflection_im: [[f64; 2]; 2], "";
    /// Real part of the same matrix for E on the back face, over the incident E at z = 0.
    transmission_re: [[f64; 2]; 2], "";
    /// Its imaginary part.
    transmission_im: [[f64; 2]; 2], "";
    /// The reflected part of the incident power.
    reflectance: f64, "";
    /// The transmitted part.
    transmittance: f64, "";
    /// The mean power that a square metre of the slab absorbs.
    loss_w_per_m2: f64, "W/m²";
    /// Real part of the total E at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the total H at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn slab(input: &Input, record: &mut Record) -> Result<Medium> {
    let about = |axis, degrees: f64| Rotation3::from_axis_angle(&axis, degrees.to_radians());
    let (y, z) = (Vector3::y_axis(), Vector3::z_axis());
    let turn = about(z, input.azimuth_deg) * about(y, input.tilt_deg) * about(z, input.spin_deg);
    let turn = turn.matrix().map(Complex64::from);
    let mut turned = |name: &str, principal: [Complex64; 3], gyration: f64| {
        let mut tensor = Matrix3::from_diagonal(&Vector3::from(principal));
        (tensor.m12, tensor.m21) = (J * gyration, -J * gyration);
        let tensor = turn * tensor * turn.transpose();
        require!(tensor.m33.norm() > 1e-15 * tensor.norm(), "the slab's {name} along z is zero");
        if principal.iter().chain([&tensor.m33]).any(|own| own.norm() * MOST_ANISOTROPY < tensor.norm()) {
            let warning = format!("the {name} varies over a millionfold with direction, which costs digits");
            record.warn("strong-anisotropy", warning);
        }
        Ok(tensor)
    };
    let lossy = |k: usize| {
        input.relative_permittivity[k] - J * input.conductivity_s_per_m[k] / (TAU * input.frequency_hz * EPSILON_0)
    };
    Ok(Medium {
        permittivity: turned("permittivity", [0, 1, 2].map(lossy), input.electric_gyration)?,
        permeability: turned(
            "permeability",
            input.relative_permeability.map(Complex64::from),
            input.magnetic_gyration,
        )?,
        thickness: wavenumber(input.frequency_hz) * input.thickness_m,
        sheet: 0.0,
    })
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let (hosts, frame, k) = (
        [input.host_relative_permittivity, input.host_relative_permeability],
        input.frame(),
        wavenumber(input.frequency_hz),
    );
    let host = |side: usize| Medium::isotropic(hosts[0][side].into(), hosts[1][side], 0.0, 0.0);
    let media = [host(0), slab(input, record)?, host(1)];
    let faces: [Probe; 2] = [(0, 0.0), (2, 0.0)];
    let fields = |incident: [f64; 2], probes: &[Probe]| match input.route {
        Route::Eigenwaves => crystal::fields(&media, incident.map(Complex64::from), probes),
        Route::Steps => stepping::fields(&media, 0.0, incident.map(Complex64::from), probes),
    };
    let columns = [fields([1.0, 0.0], &faces)?, fields([0.0, 1.0], &faces)?];
    let reflection = [0, 1].map(|row| [0, 1].map(|k| columns[k][0].e[row] - f64::from(row == k)));
    let transmission = [0, 1].map(|row| [0, 1].map(|k| columns[k][1].e[row]));

    let ((sin, cos), amplitude) = (input.polarisation_deg.to_radians().sin_cos(), input.amplitude_v_per_m);
    let power = |matrix: [[Complex64; 2]; 2]| matrix.iter().map(|[x, y]| (x * cos + y * sin).norm_sqr()).sum::<f64>();
    let admittance = [0, 1].map(|side| (hosts[0][side] / hosts[1][side]).sqrt() / ETA_0);
    let (reflectance, transmittance) = (power(reflection), power(transmission) * admittance[1] / admittance[0]);
    let absorptance = if input.conductivity_s_per_m == [0.0; 3] { 0.0 } else { 1.0 - reflectance - transmittance };

    let probes: Vec<Probe> =
        frame.local(&input.points_m).map(|p| probe(&[0.0, media[1].thickness], k * p[2])).collect();
    let [field_re_v_per_m, field_im_v_per_m, field_re_a_per_m, field_im_a_per_m] =
        field_outputs(&frame, fields([amplitude * cos, amplitude * sin], &probes)?);
    Ok(Output {
        reflection_re: reflection.map(|row| row.map(|part| part.re)),
        reflection_im: reflection.map(|row| row.map(|part| part.im)),
        transmission_re: transmission.map(|row| row.map(|part| part.re)),
        transmission_im: transmission.map(|row| row.map(|part| part.im)),
        reflectance,
        transmittance,
        loss_w_per_m2: 0.5 * absorptance * admittance[0] * amplitude * amplitude,
        field_re_v_per_m,
        field_im_v_per_m,
        field_re_a_per_m,
        field_im_a_per_m,
    })
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::differences::assert_near;
    use crate::numerics::quadrature::GaussRule;
    use crate::optics::Fields;
    use crate::optics::testing::*;
    use crate::solutions::layer_stack;

    fn at(input: &Input, point: [f64; 3]) -> Fields {
        let o = solve(&Input { points_m: vec![point], ..input.clone() }).unwrap().output;
        first([o.field_re_v_per_m, o.field_im_v_per_m, o.field_re_a_per_m, o.field_im_a_per_m])
    }

    /// The transmitted Ex and Ey for this incident E.
    fn transmitted(input: &Input, [x, y]: [Complex64; 2]) -> [Complex64; 2] {
        let Output { transmission_re: re, transmission_im: im, .. } = solve(input).unwrap().output;
        [0, 1].map(|row| (re[row][0] + J * im[row][0]) * x + (re[row][1] + J * im[row][1]) * y)
    }

    fn scalar_slab(permittivity: f64, permeability: f64) -> Complex64 {
        let input = layer_stack::Input {
            angle_deg: 0.0,
            relative_permittivity: vec![1.0, permittivity, 1.0],
            relative_permeability: vec![1.0, permeability, 1.0],
            thickness_m: vec![0.0075],
            ..Default::default()
        };
        let found = layer_stack::solve(&input).unwrap().output;
        Complex64::new(found.transmission_re, found.transmission_im)
    }

    #[test]
    fn each_eigenwave_sees_a_scalar_slab() {
        let ((sin, cos), plain) = (25_f64.to_radians().sin_cos(), Input::default());
        let gyrotropic =
            Input { relative_permittivity: [3.0; 3], electric_gyration: 0.8, magnetic_gyration: 0.3, ..plain.clone() };
        for (input, wave, permittivity, permeability) in [
            (Input { relative_permeability: [1.2, 1.9, 3.0], ..plain.clone() }, [cos.into(), sin.into()], 4.6, 1.9),
            (Input { tilt_deg: 90.0, spin_deg: 90.0, ..plain.clone() }, [(-sin).into(), cos.into()], 4.6, 1.0),
            (Input { tilt_deg: 45.0, ..plain.clone() }, [cos.into(), sin.into()], 2.0 * 4.6 * 3.1 / 7.7, 1.0),
            (gyrotropic, [Complex64::ONE, -J], 3.8, 1.3),
        ] {
            assert_near(
                transmitted(&input, wave),
                wave.map(|part| part * scalar_slab(permittivity, permeability)),
                1e-14,
            );
        }
        let inside = at(&Input { tilt_deg: 45.0, azimuth_deg: 0.0, ..plain }, [0.0, 0.0, 0.001]).e;
        assert_near([inside[2] / inside[0]], [(1.5 / 7.7).into()], 1e-14);
    }

    #[test]
    fn random_crystals_meet_maxwells_equations_keep_their_energy_and_agree_by_both_routes() {
        let mut random = seeded();
        for trial in 0..16 {
            let mut three = |low: f64, high: f64| [0; 3].map(|_| random.random_range(low..high));
            let ([spin_deg, tilt_deg, azimuth_deg], [electric_gyration, magnetic_gyration, _]) =
                (three(-180.0, 180.0), three(-2.0, 2.0));
            let [a, b, c] = three(1.0, 3.0);
            let input = Input {
                relative_permittivity: three(1.0, 6.0),
                relative_permeability: three(1.0, 3.0),
                conductivity_s_per_m: three(0.0, 1.0).map(|own| own * (trial % 2) as f64),
                host_relative_permittivity: [a, b],
                host_relative_permeability: [c, a],
                ..Input { spin_deg, tilt_deg, azimuth_deg, electric_gyration, magnetic_gyration, ..Input::default() }
            };
            let medium = slab(&input, &mut Record::default()).unwrap();
            let fluxes = |Fields { e, h }| Fields {
                e: (medium.permittivity * Vector3::from(e)).into(),
                h: (medium.permeability * Vector3::from(h)).into(),
            };
            assert_maxwell(|p| at(&input, p), [0.1, 0.2, 0.003], wavenumber(9e9), fluxes);
            for point in [-0.02, 0.003, 0.03].map(|z| [0.1, 0.2, z]) {
                assert_same(at(&Input { route: Route::Steps, ..input.clone() }, point), at(&input, point), 1e-11);
            }
            let heat = |z: f64| {
                let e = Vector3::from(at(&input, [0.0, 0.0, z]).e);
                -0.5 * TAU * 9e9 * EPSILON_0 * e.dotc(&(medium.permittivity * e)).im
            };
            let loss: f64 = GaussRule::new(24).over(0.0, 0.0075).map(|(z, dz)| heat(z) * dz).sum();
            assert_near([solve(&input).unwrap().output.loss_w_per_m2], [loss], 1e-13);
        }
    }

    #[test]
    fn it_holds_where_the_two_waves_merge_and_where_only_one_gets_through() {
        // Gyration that equals half the difference in loss leaves a single eigenwave.
        let loss = [0.0, 1.2 * TAU * 9e9 * EPSILON_0, 0.0];
        let merged = Input {
            relative_permittivity: [3.0; 3],
            conductivity_s_per_m: loss,
            electric_gyration: 0.6,
            ..Input::default()
        };
        let grid = Input { conductivity_s_per_m: [2e4, 0.0, 0.0], ..Input::default() };
        for input in [merged, grid] {
            let stepped = Input { route: Route::Steps, ..input.clone() };
            assert_near(transmitted(&input, [J, 2.0.into()]), transmitted(&stepped, [J, 2.0.into()]), 1e-9);
        }
        let metal = solve(&Input { conductivity_s_per_m: [2e7, 0.0, 0.0], ..Input::default() }).unwrap();
        assert_eq!(metal.warning_codes, ["strong-anisotropy"]);
        let empty = Input { relative_permittivity: [0.0, 2.0, 2.0], ..Input::default() };
        assert_eq!(solve(&empty).unwrap_err().code(), "index-near-zero");
    }

    #[test]
    fn the_fields_move_turn_and_scale_with_the_slab() {
        assert_placed([0.004, -0.002, 0.003], |scale, centre_m, rotation_deg, point| {
            let (frequency_hz, thickness_m) = (9e9 / scale, 0.0075 * scale);
            at(&Input { frequency_hz, thickness_m, tilt_deg: 40.0, centre_m, rotation_deg, ..Input::default() }, point)
        });
    }
}
