//! The vector modes of a step-index fibre, and the leaky modes of a slab.
//!
//! A mode goes as exp(j(ωt − k0·n·z)), so loss and leakage make Im n negative. The modes are counted by the argument
//! principle, and n is right to about 1e-14 of its size, which also bounds the error of a small imaginary part. A point
//! on a face gets the field of the side nearer the axis.

use num_complex::Complex64;

use super::layer_stack::Polarisation;
use crate::Result;
use crate::band::banded_model;
use crate::error::require;
use crate::frame::placed_inputs;
use crate::interface::{Record, choices, outputs, within};
use crate::optics::fibre::Fibre;
use crate::optics::leaky_slab::LeakySlab;
use crate::optics::{GuidedMode, J, fibre_by_quadrature, field_outputs, wavenumber};

banded_model!("step-fibre", "Modes of a step-index fibre, and of a leaky slab", compute);

/// The range of the normalised frequency V. The greatest has about 2500 modes.
const V_RANGE: [f64; 2] = [0.01, 70.0];
/// Through a slab's cladding, the square of a field that decays by more nepers than this would overflow.
const MOST_NEPERS: f64 = 200.0;

choices! {
    /// The kind of guide. Both run along z.
    Guide {
        /// A round core in a cladding without end.
        Fibre = "fibre",
        /// A flat core that is normal to x, with a layer of cladding and then a dense medium on each side.
        LeakySlab = "leaky-slab",
    }
}

choices! {
    /// How the solution is worked out.
    Route {
        /// The eigenvalue equation in closed form.
        ClosedForm = "closed-form",
        /// Bessel's integrals for the fibre, and elements of high degree for the slab.
        Quadrature = "quadrature",
    }
}

placed_inputs! {
    /// The kind of guide.
    guide: Guide = Guide::Fibre;
    /// Frequency of the modes.
    frequency_hz: f64 = 193.4e12, "Hz", within(1e-3, 1e20);
    /// Radius of the fibre's core, or half the thickness of the slab's.
    radius_m: f64 = 1.3e-6, "m", within(1e-12, 1e9);
    /// Of the core.
    core_relative_permittivity: f64 = 2.9, "", within(0.01, 1e4);
    /// Of the cladding.
    cladding_relative_permittivity: f64 = 2.1, "", within(0.01, 1e4);
    /// The core's permittivity is multiplied by 1 − j times this.
    core_loss_tangent: f64 = 0.0, "", within(0.0, 0.3);
    /// The same for the cladding.
    cladding_loss_tangent: f64 = 0.0, "", within(0.0, 0.3);
    /// For the slab: the thickness of its cladding on each side.
    cladding_thickness_m: f64 = 0.4e-6, "m", within(1e-12, 1e9);
    /// For the slab: of the medium beyond the cladding.
    outer_relative_permittivity: f64 = 4.3, "", within(0.01, 1e4);
    /// For the slab: `te` has E along y, and `tm` has H along y.
    polarisation: Polarisation = Polarisation::Te;
    /// How many modes are wanted. A degenerate pair counts as two.
    modes: usize = 2, "", within(1.0, 3000.0);
    /// The place among those of the mode whose field and power are given, counted from 1.
    mode: usize = 1, "", within(1.0, 3000.0);
    /// That mode's Ex or Ey, whichever is not zero, at x = half of `radius_m` and y = z = 0.
    amplitude_v_per_m: f64 = 4.2e5, "V/m", within(-1e15, 1e15);
    /// How the solution is worked out.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// How many modes there are whose Re n² exceeds the cladding's permittivity. A degenerate pair counts as two.
    guided_modes: usize, "";
    /// Real part of the effective index n of each wanted mode, by falling Re n².
    effective_index_re: Vec<f64>, "";
    /// Its imaginary part.
    effective_index_im: Vec<f64>, "";
    /// Re d(f·n)/df of each, with the complex permittivities held constant.
    group_index: Vec<f64>, "";
    /// The core's part of the mean power along z. For the slab, the whole is the power in the core and the cladding.
    confinement: Vec<f64>, "";
    /// For the fibre: the mean power of the chosen mode through z = 0.
    power_w: Option<f64>, "W";
    /// Real part of the chosen mode's E at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of its H at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

/// How many modes there are, and the wanted ones.
fn modes(input: &Input) -> Result<(usize, Vec<GuidedMode<'static>>)> {
    let core = input.core_relative_permittivity * (1.0 - J * input.core_loss_tangent);
    let cladding = input.cladding_relative_permittivity * (1.0 - J * input.cladding_loss_tangent);
    let (k, contrast, is_closed_form) =
        (wavenumber(input.frequency_hz), core - cladding, input.route == Route::ClosedForm);
    require!(contrast.re > 1e-6 * core.re, "`core_relative_permittivity` must exceed the cladding's by a millionth");
    require!(
        contrast.im.abs() <= contrast.re,
        "the core and the cladding must differ less in loss than in permittivity"
    );
    let fibre = Fibre { size: k * input.radius_m, core, cladding };
    let (v, [least, most]) = (fibre.v_squared().norm().sqrt(), V_RANGE);
    require!(
        code: "out-of-range",
        (least..=most).contains(&v),
        "the normalised frequency V is {v:.3e}, and must be from {least} to {most}"
    );
    if input.guide == Guide::Fibre {
        let roots = fibre.roots()?;
        let mode = |&root| if is_closed_form { fibre.mode(root) } else { fibre_by_quadrature::mode(fibre, root) };
        return Ok((roots.len(), roots.iter().take(input.modes).map(mode).collect::<Result<_>>()?));
    }
    require!(input.outer_relative_permittivity >= core.re, "`outer_relative_permittivity` must be at least the core's");
    let nepers = v * input.cladding_thickness_m / input.radius_m;
    require!(
        nepers <= MOST_NEPERS,
        "`cladding_thickness_m` must be at most {MOST_NEPERS} decay lengths, and is {nepers:.3e}"
    );
    let slab = LeakySlab {
        faces: [fibre.size, fibre.size + k * input.cladding_thickness_m],
        permittivity: [core, cladding, input.outer_relative_permittivity.into()],
        is_te: input.polarisation == Polarisation::Te,
    };
    let reach = input.frame().local(&input.points_m).map(|point| k * point[0].abs()).fold(0.0, f64::max);
    let (count, roots) = slab.roots(input.modes)?;
    let mode = |root| if is_closed_form { slab.mode(root) } else { slab.mode_by_elements(root, reach) };
    Ok((count, roots.into_iter().map(mode).collect::<Result<_>>()?))
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    require!(input.mode <= input.modes, "`mode` must be at most `modes`, which is {}", input.modes);
    let (count, modes) = modes(input)?;
    require!(code: "cut-off", input.mode <= count, "mode {} is cut off: the guide has {count}", input.mode);
    if count < input.modes {
        record.warn(
            "fewer-modes",
            format!("the guide has only {count} of the {} modes that were asked for", input.modes),
        );
    }
    let mut o = Output {
        guided_modes: count,
        effective_index_re: modes.iter().map(|mode| mode.index.re).collect(),
        effective_index_im: modes.iter().map(|mode| mode.index.im).collect(),
        group_index: modes.iter().map(|mode| mode.group_index).collect(),
        confinement: modes.iter().map(|mode| mode.confinement).collect(),
        ..Output::default()
    };
    let (mode, frame, radius) = (&modes[input.mode - 1], input.frame(), input.radius_m);
    if mode.power.is_some() || !input.points_m.is_empty() {
        let [x, y, _] = (mode.fields)(0.5, 0.0)?.e;
        let factor = input.amplitude_v_per_m / (x + y).norm() * Complex64::cis(-(x + y).arg());
        o.power_w = mode.power.map(|power| power * (factor * radius).norm_sqr());
        let delay = |z: f64| (-J * wavenumber(input.frequency_hz) * mode.index * z).exp();
        let at = |[x, y, z]: [f64; 3]| Ok((mode.fields)(x / radius, y / radius)?.times(factor * delay(z)));
        [o.field_re_v_per_m, o.field_im_v_per_m, o.field_re_a_per_m, o.field_im_a_per_m] =
            field_outputs(&frame, frame.local(&input.points_m).map(at).collect::<Result<Vec<_>>>()?);
    }
    Ok(o)
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::differences::assert_near;
    use crate::numerics::bessel::{j, j_zero};
    use crate::numerics::quadrature::GaussRule;
    use crate::numerics::root::between;
    use crate::optics::Fields;
    use crate::optics::testing::*;

    fn of(input: &Input) -> Output {
        solve(input).unwrap().output
    }

    fn fields(input: &Input, points_m: Vec<[f64; 3]>) -> Vec<Fields> {
        let o = of(&Input { points_m, ..input.clone() });
        let parts = [&o.field_re_v_per_m, &o.field_im_v_per_m, &o.field_re_a_per_m, &o.field_im_a_per_m];
        (0..parts[0].len()).map(|k| first(parts.map(|part| vec![part[k]]))).collect()
    }

    fn with_v(v: f64, core_relative_permittivity: f64) -> Input {
        let radius_m = v / (wavenumber(193.4e12) * (core_relative_permittivity - 2.1).sqrt());
        Input { radius_m, core_relative_permittivity, ..Input::default() }
    }

    /// TE, TM, HE1m and EH are cut off at zeros of J. HE of order n ≥ 2 is cut off once between zeros of J(n−2) and
    /// J(n−1).
    fn modes_above_cut_off(v: f64, ratio: f64) -> usize {
        let zeros = |order| (1..).take_while(|&rank| j_zero(order, rank) < v).count();
        let he_cut_off = |n: usize, rank| {
            let condition = |u: f64| (ratio + 1.0) * (n - 1) as f64 * j(n - 1, u) - u * j(n, u);
            between("a cut-off", j_zero(n - 2, rank), j_zero(n - 1, rank), condition).unwrap()
        };
        let higher: usize = (2..16).map(|n| zeros(n) + (1..).take_while(|&rank| he_cut_off(n, rank) < v).count()).sum();
        2 * (zeros(0) + 1 + 2 * zeros(1) + higher)
    }

    #[test]
    fn the_count_of_modes_is_that_of_the_cut_off_conditions() {
        let (first, second) = (j_zero(0, 1), j_zero(1, 1));
        for v in [0.02, 0.7, first - 1e-7, first + 1e-7, second - 1e-5, second + 1e-5, 8.3] {
            for core in [2.11, 12.1] {
                assert_eq!(of(&with_v(v, core)).guided_modes, modes_above_cut_off(v, core / 2.1), "V = {v}, {core}");
            }
        }
    }

    #[test]
    fn random_guides_agree_by_both_routes_and_fibres_keep_the_identity_of_the_group_index() {
        let mut random = seeded();
        for trial in 0..8 {
            let mut input = with_v(random.random_range(3.9..5.0), random.random_range(2.5..12.0));
            (input.modes, input.mode, input.core_loss_tangent) = (6, trial % 6 + 1, 0.05 * (trial % 2) as f64);
            if trial >= 4 {
                (input.guide, input.modes, input.mode) = (Guide::LeakySlab, 2, trial % 2 + 1);
                (input.outer_relative_permittivity, input.cladding_thickness_m) = (13.0, 0.4 * input.radius_m);
                input.polarisation = [Polarisation::Te, Polarisation::Tm][trial / 6];
            }
            input.points_m = [[0.0; 3], [-0.3, 0.6, 2.0], [1.2, -0.4, 0.0], [-1.9, 0.1, 1.0]]
                .map(|p| p.map(|x| x * input.radius_m))
                .into();
            let (found, other) = (of(&input), of(&Input { route: Route::Quadrature, ..input.clone() }));
            for k in 0..input.modes {
                let row =
                    |o: &Output| [o.effective_index_re[k], o.effective_index_im[k], o.group_index[k], o.confinement[k]];
                assert_near(row(&other), row(&found), 1e-9);
                let [index, _, group, core] = row(&other);
                if trial < 4 && trial % 2 == 0 {
                    assert_near([index * group], [core * input.core_relative_permittivity + (1.0 - core) * 2.1], 1e-9);
                }
            }
            other.field_re_v_per_m.iter().zip(found.field_re_v_per_m).for_each(|(&a, b)| assert_near(a, b, 1e-2));
            other.field_im_a_per_m.iter().zip(found.field_im_a_per_m).for_each(|(&a, b)| assert_near(a, b, 1e-4));
        }
    }

    #[test]
    fn the_fields_meet_maxwells_equations_and_are_continuous_along_the_face() {
        let lossy = Input { core_loss_tangent: 0.03, modes: 6, ..with_v(3.3, 4.0) };
        let slab = |polarisation| Input { guide: Guide::LeakySlab, polarisation, mode: 2, ..lossy.clone() };
        let fibres = [2, 3, 4, 5].map(|mode| Input { mode, ..lossy.clone() });
        for input in fibres.into_iter().chain([Polarisation::Te, Polarisation::Tm].map(slab)) {
            let (a, mode) = (input.radius_m, modes(&input).unwrap().1.swap_remove(input.mode - 1));
            let k = wavenumber(193.4e12);
            let at = |[x, y, z]: [f64; 3]| (mode.fields)(x / a, y / a).unwrap().times((-J * k * mode.index * z).exp());
            assert_maxwell(at, [-0.4 * a, 0.5 * a, a], k, isotropic(4.0 - 0.12 * J, 1.0));
            assert_maxwell(at, [1.1 * a, -0.6 * a, a], k, isotropic(2.1.into(), 1.0));
            let azimuth: f64 = if input.guide == Guide::Fibre { 2.2 } else { 0.0 };
            let [mut inside, outside] =
                [1.0, 1.0 + 1e-11].map(|r| at([r * a * azimuth.cos(), r * a * azimuth.sin(), 0.0]).cartesian(-azimuth));
            inside.e[0] *= (4.0 - 0.12 * J) / 2.1;
            assert_same(outside, inside, 1e-9);
        }
    }

    #[test]
    fn the_power_is_that_of_the_fields_which_have_the_given_amplitude() {
        for mode in [1, 3] {
            let (input, rule) = (Input { mode, modes: 3, ..Input::default() }, GaussRule::new(30));
            let radii: Vec<_> = rule.over(0.0, 1.3e-6).chain(rule.over(1.3e-6, 7e-6)).collect();
            let mut points: Vec<_> = radii.iter().flat_map(|&(r, _)| [[r, 0.0, 0.0], [0.0, r, 0.0]]).collect();
            points.push([0.65e-6, 0.0, 0.0]);
            let found = fields(&input, points);
            let ring = |(pair, (r, dr)): (&[Fields], &(f64, f64))| {
                (pair[0].flux() + pair[1].flux()) * std::f64::consts::PI * r * dr
            };
            assert_near(
                [found.chunks(2).zip(&radii).map(ring).sum::<f64>() / of(&input).power_w.unwrap()],
                [1.0],
                1e-10,
            );
            assert_near([found[120].e[mode / 2]], [4.2e5.into()], 1e-8);
        }
    }

    #[test]
    fn the_fields_move_turn_and_scale_with_the_fibre() {
        assert_placed([0.9e-6, -1.2e-6, 2e-6], |scale, centre_m, rotation_deg, point| {
            let (frequency_hz, radius_m) = (1e14 / scale, 1.3e-6 * scale);
            fields(&Input { frequency_hz, radius_m, centre_m, rotation_deg, ..Input::default() }, vec![point])[0]
        });
    }

    #[test]
    fn a_mode_that_is_cut_off_or_too_wide_is_named() {
        let code = |input: Input| solve(&input).unwrap_err().code();
        assert_eq!(code(Input { modes: 3, mode: 3, ..with_v(2.0, 2.9) }), "cut-off");
        assert_eq!(code(Input { points_m: vec![[0.0; 3]], ..with_v(0.05, 2.9) }), "mode-too-wide");
        assert_eq!(solve(&Input { modes: 3, ..with_v(2.0, 2.9) }).unwrap().warning_codes, ["fewer-modes"]);
    }
}
