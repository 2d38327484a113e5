//! A plane wave on flat, isotropic layers, by Fresnel's conditions and the impedance recursion.
//!
//! The wave comes from z < 0, in the plane of x and z, and the first face is z = 0. Phasors are peak values for
//! exp(+jωt). A point on a face gets the field of the medium behind it. Amplitudes and powers are right to about 1e-15
//! of the incident wave's, times the radians through which the wave has gone.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::band::banded_model;
use crate::constants::{EPSILON_0, ETA_0};
use crate::error::require;
use crate::frame::placed_inputs;
use crate::interface::{Record, above, choices, outputs, within};
use crate::numerics::vector::scaled;
use crate::optics::stack::{Layer, Stack};
use crate::optics::{J, field_outputs, wavenumber};

banded_model!("layer-stack", "Reflection, transmission and fields of a plane wave on layers", compute);

choices! {
    /// Which field lies wholly in the plane of the layers.
    Polarisation {
        /// Transverse electric: E does.
        Te = "te",
        /// Transverse magnetic: H does.
        Tm = "tm",
    }
}

choices! {
    /// How the solution is worked out.
    Route {
        /// The impedance recursion.
        Recursion = "recursion",
        /// Maxwell's equations, stepped through the layers.
        Steps = "steps",
    }
}

placed_inputs! {
    /// Frequency of the wave.
    frequency_hz: f64 = 9e9, "Hz", within(1e-9, 1e20);
    /// Angle of the incident wave from +z towards +x.
    angle_deg: f64 = 35.0, "deg", above(-90.0).below(90.0);
    /// `te` has E along y, and `tm` has H along y.
    polarisation: Polarisation = Polarisation::Te;
    /// Peak of the incident E, which has its crest at the origin at time 0.
    amplitude_v_per_m: f64 = 3.7, "V/m", within(-1e15, 1e15);
    /// Of each medium, from the incident one to the last. With dispersion it is the value at high frequencies.
    relative_permittivity: Vec<f64> = vec![1.3, 4.4, 2.1, 2.9], "", within(-1e12, 1e12);
    /// Of each layer between the incident medium and the last.
    thickness_m: Vec<f64> = vec![0.0062, 0.0038], "m", within(0.0, 1e9);
    /// Of each medium. An empty list means none.
    conductivity_s_per_m: Vec<f64> = Vec::new(), "S/m", within(0.0, 1e12);
    /// Of each medium. An empty list means 1.
    relative_permeability: Vec<f64> = Vec::new(), "", within(1e-6, 1e7);
    /// One over the resistance per square of a sheet on each face. An empty list means no sheets.
    sheet_conductance_s: Vec<f64> = Vec::new(), "S", within(0.0, 1e12);
    /// Δε of each medium's Debye term Δε/(1 + jωτ). An empty list means none.
    debye_strength: Vec<f64> = Vec::new(), "", within(0.0, 1e12);
    /// τ of that term.
    debye_time_s: Vec<f64> = Vec::new(), "s", within(0.0, 1e12);
    /// fp of each medium's Drude term fp²/(j·f·fc − f²). An empty list means none.
    drude_plasma_hz: Vec<f64> = Vec::new(), "Hz", within(0.0, 1e20);
    /// fc of that term. With 0 the medium is London's superconductor.
    drude_collision_hz: Vec<f64> = Vec::new(), "Hz", within(0.0, 1e20);
    /// Δε of each medium's Lorentz term Δε·f0²/(f0² − f² + j·f·fw). An empty list means none.
    lorentz_strength: Vec<f64> = Vec::new(), "", within(0.0, 1e12);
    /// f0 of that term.
    lorentz_resonance_hz: Vec<f64> = Vec::new(), "Hz", within(0.0, 1e20);
    /// fw of that term.
    lorentz_width_hz: Vec<f64> = Vec::new(), "Hz", within(0.0, 1e20);
    /// How the solution is worked out.
    route: Route = Route::Recursion;
}

outputs! {
    /// Real part of the reflected tangential E over the incident one, both at the origin.
    reflection_re: f64, "";
    /// Its imaginary part.
    reflection_im: f64, "";
    /// Real part of the tangential E on the last face at x = 0, over the incident one at the origin.
    transmission_re: f64, "";
    /// Its imaginary part.
    transmission_im: f64, "";
    /// The reflected part of the incident power.
    reflectance: f64, "";
    /// The part that enters the last medium.
    transmittance: f64, "";
    /// The part that the layers and the sheets absorb.
    absorptance: f64, "";
    /// The part that each layer absorbs, without the sheets.
    layer_absorptance: Vec<f64>, "";
    /// The mean power that the layers and the sheets absorb, for each square metre of a face.
    loss_w_per_m2: f64, "W/m²";
    /// Real part of the tangential E over the tangential H, just in front of the first face.
    surface_impedance_re_ohm: f64, "Ω";
    /// Its imaginary part.
    surface_impedance_im_ohm: f64, "Ω";
    /// Real part of the total E at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the total H at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn check_lengths(input: &Input) -> Result<()> {
    let media = input.relative_permittivity.len();
    require!(media >= 2, "`relative_permittivity` needs at least two media: the incident one and the last");
    let layers = input.thickness_m.len();
    require!(layers + 2 == media, "{media} media need {} items in `thickness_m`, and it has {layers}", media - 2);
    for (name, list, wanted) in [
        ("conductivity_s_per_m", &input.conductivity_s_per_m, media),
        ("relative_permeability", &input.relative_permeability, media),
        ("sheet_conductance_s", &input.sheet_conductance_s, media - 1),
        ("debye_strength", &input.debye_strength, media),
        ("debye_time_s", &input.debye_time_s, media),
        ("drude_plasma_hz", &input.drude_plasma_hz, media),
        ("drude_collision_hz", &input.drude_collision_hz, media),
        ("lorentz_strength", &input.lorentz_strength, media),
        ("lorentz_resonance_hz", &input.lorentz_resonance_hz, media),
        ("lorentz_width_hz", &input.lorentz_width_hz, media),
    ] {
        let given = list.len();
        require!(
            given == 0 || given == wanted,
            "{media} media need {wanted} items in `{name}`, or none, and it has {given}"
        );
    }
    let has_times = input.debye_strength.is_empty() || !input.debye_time_s.is_empty();
    require!(has_times, "`debye_strength` needs `debye_time_s`");
    let has_resonances = input.lorentz_strength.is_empty() || !input.lorentz_resonance_hz.is_empty();
    require!(has_resonances, "`lorentz_strength` needs `lorentz_resonance_hz`");
    Ok(())
}

fn permittivity(input: &Input, medium: usize) -> Complex64 {
    let (of, f) = (|list: &[f64]| list.get(medium).copied().unwrap_or(0.0), input.frequency_hz);
    let pole = |strength: f64, resonance: f64, width: f64| {
        if strength == 0.0 {
            Complex64::ZERO
        } else {
            strength / Complex64::new((resonance - f) * (resonance + f), f * width)
        }
    };
    let resonance = of(&input.lorentz_resonance_hz);
    input.relative_permittivity[medium] - J * of(&input.conductivity_s_per_m) / (TAU * f * EPSILON_0)
        + of(&input.debye_strength) / (1.0 + J * TAU * f * of(&input.debye_time_s))
        + pole(of(&input.drude_plasma_hz).powi(2), 0.0, of(&input.drude_collision_hz))
        + pole(of(&input.lorentz_strength) * resonance * resonance, resonance, of(&input.lorentz_width_hz))
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    check_lengths(input)?;
    let k = wavenumber(input.frequency_hz);
    let layer = |medium: usize| {
        let permittivity = permittivity(input, medium);
        let is_regular = permittivity.is_finite() && permittivity != Complex64::ZERO;
        require!(is_regular, "the permittivity of medium {} is zero or infinite at this frequency", medium + 1);
        let in_front = |list: &[f64]| medium.checked_sub(1).and_then(|face| list.get(face)).copied().unwrap_or(0.0);
        Ok(Layer {
            permittivity,
            permeability: input.relative_permeability.get(medium).copied().unwrap_or(1.0),
            thickness: k * in_front(&input.thickness_m),
            sheet: ETA_0 * in_front(&input.sheet_conductance_s),
        })
    };
    let media: Vec<Layer> = (0..input.relative_permittivity.len()).map(layer).collect::<Result<_>>()?;
    require!(
        code: "lossy-incident-medium",
        media[0].permittivity.im == 0.0 && media[0].permittivity.re > 0.0,
        "the incident medium needs a positive permittivity and no loss, or the reflected power has no meaning"
    );
    let stack = Stack { media, angle: input.angle_deg.to_radians(), is_te: input.polarisation == Polarisation::Te };
    let (frame, amplitude) = (input.frame(), input.amplitude_v_per_m);
    let points: Vec<_> = frame.local(&input.points_m).map(|point| scaled(k, point)).collect();
    let found = stack.response(&points, input.route == Route::Steps)?;
    let [field_re_v_per_m, field_im_v_per_m, field_re_a_per_m, field_im_a_per_m] =
        field_outputs(&frame, found.fields.iter().map(|fields| fields.times(amplitude.into())));
    Ok(Output {
        reflection_re: found.reflection.re,
        reflection_im: found.reflection.im,
        transmission_re: found.transmission.re,
        transmission_im: found.transmission.im,
        reflectance: found.reflection.norm_sqr(),
        transmittance: found.transmittance,
        absorptance: found.absorptance,
        layer_absorptance: found.layer_absorptance,
        loss_w_per_m2: found.absorptance * found.incident_flux * amplitude * amplitude,
        surface_impedance_re_ohm: ETA_0 * found.impedance.re,
        surface_impedance_im_ohm: ETA_0 * found.impedance.im,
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
    use crate::constants::MU_0;
    use crate::differences::assert_near;
    use crate::numerics::quadrature::GaussRule;
    use crate::optics::Fields;
    use crate::optics::testing::*;

    fn at(input: &Input, point: [f64; 3]) -> Fields {
        let o = solve(&Input { points_m: vec![point], ..input.clone() }).unwrap().output;
        first([o.field_re_v_per_m, o.field_im_v_per_m, o.field_re_a_per_m, o.field_im_a_per_m])
    }

    fn face(relative_permittivity: [f64; 2]) -> Input {
        Input { relative_permittivity: relative_permittivity.into(), thickness_m: vec![], ..Input::default() }
    }

    #[test]
    fn random_stacks_meet_maxwells_equations_keep_their_energy_and_agree_by_both_routes() {
        let mut random = seeded();
        for trial in 0..24 {
            let mut list = |low: f64, high: f64| (0..4).map(|_| random.random_range(low..high)).collect::<Vec<_>>();
            let mut input = Input {
                angle_deg: list(-89.0, 89.0)[0],
                polarisation: [Polarisation::Te, Polarisation::Tm][trial % 2],
                relative_permittivity: list(-3.0, 8.0),
                conductivity_s_per_m: list(0.0, 0.5 * (trial % 3) as f64 + 1e-300),
                relative_permeability: list(0.5, 3.0),
                sheet_conductance_s: list(0.0, 0.004)[..3].into(),
                ..Input::default()
            };
            (input.relative_permittivity[0], input.conductivity_s_per_m[0]) = (list(1.0, 6.0)[0], 0.0);
            for (medium, z) in [-0.02, 0.004, 0.008, 0.013].into_iter().enumerate() {
                let (point, fluxes) =
                    ([0.003, 0.5, z], isotropic(permittivity(&input, medium), input.relative_permeability[medium]));
                assert_maxwell(|p| at(&input, p), point, wavenumber(9e9), fluxes);
                assert_same(at(&Input { route: Route::Steps, ..input.clone() }, point), at(&input, point), 1e-11);
            }
            let found = solve(&input).unwrap().output;
            assert_near([found.reflectance + found.transmittance + found.absorptance], [1.0], 1e-13);
            let square =
                |z, parts: usize| at(&input, [0.0, 0.0, z]).e[..parts].iter().map(|e| e.norm_sqr()).sum::<f64>();
            let heat = |k: usize, start, end| -> f64 {
                GaussRule::new(20)
                    .over(start, end)
                    .map(|(z, dz)| input.conductivity_s_per_m[k] * square(z, 3) * dz)
                    .sum()
            };
            let sheets: f64 =
                [0.0, 0.0062, 0.01].iter().zip(&input.sheet_conductance_s).map(|(&z, g)| g * square(z, 2)).sum();
            let layers = [heat(1, 0.0, 0.0062), heat(2, 0.0062, 0.01)];
            assert_near([found.loss_w_per_m2], [0.5 * (layers[0] + layers[1] + sheets)], 1e-13);
            assert_near(
                [found.layer_absorptance[1] / found.absorptance],
                [0.5 * layers[1] / found.loss_w_per_m2],
                1e-10,
            );
        }
    }

    #[test]
    fn a_single_face_has_its_closed_forms() {
        let of = |input: Input| solve(&input).unwrap().output;
        let brewster =
            Input { polarisation: Polarisation::Tm, angle_deg: 1.5_f64.atan().to_degrees(), ..face([1.0, 2.25]) };
        assert_near([of(brewster).reflectance], [0.0], 1e-30);
        let total = of(Input { angle_deg: 60.0, ..face([2.25, 1.0]) });
        assert_near([total.reflection_im.atan2(total.reflection_re)], [2.0 * (0.6875_f64.sqrt() / 0.75).atan()], 1e-14);
        let sheet = of(Input { angle_deg: 0.0, sheet_conductance_s: vec![0.01], ..face([1.0, 1.0]) });
        assert_near([sheet.transmission_re], [200.0 / (200.0 + ETA_0)], 1e-15);
        let london = of(Input { angle_deg: 0.0, drude_plasma_hz: vec![0.0, 1e15], ..face([1.0, 1.0]) });
        assert_near([london.surface_impedance_im_ohm * wavenumber(1e15) / (TAU * 9e9 * MU_0)], [1.0], 1e-10);
    }

    #[test]
    fn each_dispersion_has_its_value_at_its_own_frequency() {
        let (of, f) = (|input: Input| permittivity(&input, 1) - 2.0, vec![0.0, 9e9]);
        let (strength, plain) = (vec![0.0, 3.0], face([1.0, 2.0]));
        let debye =
            Input { debye_strength: strength.clone(), debye_time_s: vec![0.0, 1.0 / (TAU * 9e9)], ..plain.clone() };
        let drude = Input { drude_plasma_hz: vec![0.0, 18e9], drude_collision_hz: f.clone(), ..plain.clone() };
        let lorentz =
            Input { lorentz_strength: strength, lorentz_resonance_hz: f, lorentz_width_hz: vec![0.0, 1e9], ..plain };
        assert_near([debye, drude, lorentz].map(of), [1.5 - 1.5 * J, -2.0 - 2.0 * J, -27.0 * J], 1e-13);
    }

    #[test]
    fn a_critical_layer_and_a_million_skin_depths_are_no_trouble() {
        let critical = Input { angle_deg: 30.0, relative_permittivity: vec![4.0, 1.0, 1.0, 3.0], ..Input::default() };
        assert_same(
            at(&critical, [0.0, 0.0, 0.005]),
            at(&Input { route: Route::Steps, ..critical.clone() }, [0.0, 0.0, 0.005]),
            1e-12,
        );
        let thick =
            Input { conductivity_s_per_m: vec![0.0, 6e7, 0.0, 0.0], thickness_m: vec![1.0, 1.0], ..Input::default() };
        let whole = Input { conductivity_s_per_m: vec![0.0, 6e7], ..face([1.3, 4.4]) };
        assert_same(at(&thick, [0.0, 0.0, 2e-6]), at(&whole, [0.0, 0.0, 2e-6]), 1e-9);
    }

    #[test]
    fn the_fields_move_turn_and_scale_with_the_stack() {
        assert_placed([0.004, -0.002, 0.007], |scale, centre_m, rotation_deg, point| {
            let (frequency_hz, thickness_m) = (9e9 / scale, vec![0.0062 * scale, 0.0038 * scale]);
            at(&Input { frequency_hz, thickness_m, centre_m, rotation_deg, ..Input::default() }, point)
        });
    }

    #[test]
    fn impossible_stacks_are_refused() {
        for (input, cause) in [
            (Input { thickness_m: vec![0.1], ..Input::default() }, "4 media need 2 items in `thickness_m`"),
            (Input { sheet_conductance_s: vec![0.1; 4], ..Input::default() }, "need 3 items in `sheet_conductance_s`"),
            (Input { conductivity_s_per_m: vec![0.1; 4], ..Input::default() }, "the incident medium"),
            (Input { debye_strength: vec![0.0, 2.0], ..face([1.0, 2.0]) }, "needs `debye_time_s`"),
            (face([1.0, 0.0]), "medium 2 is zero"),
        ] {
            assert!(solve(&input).unwrap_err().to_string().contains(cause), "{cause}");
        }
    }
}
