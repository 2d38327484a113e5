//! The modes of a dielectric slab that is bent about the z axis, in the open or between two metal walls.
//!
//! A mode goes as exp(j(ωt − νφ)), with φ from −π to π, so radiation makes Im ν negative. The modes are counted by the
//! argument principle, and ν is right to about 1e-14 of its size, which also bounds the error of a small imaginary
//! part. A point on a face gets the core's field, and there is no field beyond a wall.

use num_complex::Complex64;

use super::layer_stack::Polarisation;
use crate::Result;
use crate::band::banded_model;
use crate::error::require;
use crate::frame::placed_inputs;
use crate::interface::{Record, choices, outputs, within};
use crate::optics::bend::Bend;
use crate::optics::{J, field_outputs, wavenumber};

banded_model!("bent-slab", "Angular propagation constants and fields of a bent slab guide", compute);

/// In radians of the densest medium: how wide the guide may be, and how large its radius.
const MOST_RADIANS: [f64; 2] = [500.0, 1e6];

choices! {
    /// How the solution is worked out.
    Route {
        /// The cross product of cylinder functions, from their power series.
        Series = "series",
        /// Galerkin's method, with elements of high degree.
        Elements = "elements",
    }
}

placed_inputs! {
    /// Frequency of the modes.
    frequency_hz: f64 = 193.4e12, "Hz", within(1e-3, 1e20);
    /// Radius of the middle of the core.
    radius_m: f64 = 48e-6, "m", within(1e-12, 1e12);
    /// Width of the core along the radius.
    width_m: f64 = 1.6e-6, "m", within(1e-12, 1e9);
    /// Of the core.
    core_relative_permittivity: f64 = 3.9, "", within(0.01, 1e4);
    /// Of the cladding on the inner side of the bend.
    inner_relative_permittivity: f64 = 1.4, "", within(0.01, 1e4);
    /// Of the cladding on the outer side.
    outer_relative_permittivity: f64 = 2.1, "", within(0.01, 1e4);
    /// The distance from each face of the core to a perfectly conducting wall. With none, the cladding has no end.
    wall_gap_m: Option<f64> = None, "m", within(0.0, 1e9);
    /// `te` has E along z, and `tm` has H along z.
    polarisation: Polarisation = Polarisation::Te;
    /// How many modes are wanted.
    modes: usize = 1, "", within(1.0, 50.0);
    /// The place among those of the mode whose field is given, counted from 1.
    mode: usize = 1, "", within(1.0, 50.0);
    /// That mode's Ez or Ex, whichever is not zero, on the +x axis at a quarter of the width beyond `radius_m`.
    amplitude_v_per_m: f64 = 4.2e5, "V/m", within(-1e15, 1e15);
    /// How the solution is worked out.
    route: Route = Route::Series;
}

outputs! {
    /// How many modes propagate between the walls, or are guided in the open.
    guided_modes: usize, "";
    /// Real part of the angular propagation constant ν of each wanted mode, falling, for each radian of the bend.
    angular_constant_re: Vec<f64>, "";
    /// Its imaginary part.
    angular_constant_im: Vec<f64>, "";
    /// Real part of the chosen mode's E at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of its H at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn bend(input: &Input) -> Result<Bend> {
    let (k, half) = (wavenumber(input.frequency_hz), 0.5 * input.width_m);
    let radii = |half: f64| [k * (input.radius_m - half), k * (input.radius_m + half)];
    let permittivity =
        [input.inner_relative_permittivity, input.core_relative_permittivity, input.outer_relative_permittivity];
    let is_te = input.polarisation == Polarisation::Te;
    let bend = Bend { faces: radii(half), walls: input.wall_gap_m.map(|gap| radii(half + gap)), permittivity, is_te };
    let ([low, high], index) = (bend.walls.unwrap_or(bend.faces), permittivity.into_iter().fold(0.0, f64::max).sqrt());
    require!(low > 1e-6 * high, "`radius_m` must exceed half of `width_m`, plus `wall_gap_m`");
    let [widest, largest] = MOST_RADIANS;
    require!(
        code: "out-of-range",
        (1e-3..=widest).contains(&(index * (high - low))),
        "the guide must be from 0.001 to {widest} radians wide"
    );
    require!(
        code: "out-of-range",
        index * high <= largest && high <= 1e6 * (high - low),
        "`radius_m` must be at most {largest:e} radians, and as many widths"
    );
    if bend.walls.is_none() {
        let is_denser = permittivity[1] > (1.0 + 1e-6) * permittivity[0].max(permittivity[2]);
        require!(is_denser, "without walls, `core_relative_permittivity` must exceed the claddings' by a millionth");
        require!(
            code: "cut-off",
            permittivity[2].sqrt() * high >= 2.0,
            "a bend whose radius is below 2 radians guides no mode"
        );
    }
    Ok(bend)
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    require!(input.mode <= input.modes, "`mode` must be at most `modes`, which is {}", input.modes);
    let (bend, frame, k) = (bend(input)?, input.frame(), wavenumber(input.frequency_hz));
    let (count, mut orders) = bend.orders(input.modes)?;
    require!(code: "cut-off", input.mode <= count, "mode {} is cut off: the guide has {count}", input.mode);
    if count < input.modes {
        record.warn(
            "fewer-modes",
            format!("the guide has only {count} of the {} modes that were asked for", input.modes),
        );
    }
    let points: Vec<[f64; 2]> = frame.local(&input.points_m).map(|[x, y, _]| [k * x.hypot(y), y.atan2(x)]).collect();
    let mut profiles = Vec::new();
    if input.route == Route::Elements {
        let reach = points.iter().fold(bend.faces, |[low, high], [r, _]| [low.min(*r), high.max(*r)]);
        (orders, profiles) = orders.iter().map(|&order| bend.by_elements(order, reach)).collect::<Result<_>>()?;
    }
    let mut o = Output {
        guided_modes: count,
        angular_constant_re: orders.iter().map(|order| order.re).collect(),
        angular_constant_im: orders.iter().map(|order| order.im).collect(),
        ..Output::default()
    };
    if !points.is_empty() {
        let order = orders[input.mode - 1];
        let profile = profiles.into_iter().nth(input.mode - 1).map_or_else(|| bend.profile(order), Ok)?;
        let [radial, _, axial] = bend.fields(order, &profile, k * (input.radius_m + 0.25 * input.width_m))?.e;
        let factor: Complex64 = input.amplitude_v_per_m / (radial + axial);
        let at = |[r, azimuth]: [f64; 2]| {
            Ok(bend.fields(order, &profile, r)?.cartesian(azimuth).times(factor * (-J * order * azimuth).exp()))
        };
        [o.field_re_v_per_m, o.field_im_v_per_m, o.field_re_a_per_m, o.field_im_a_per_m] =
            field_outputs(&frame, points.into_iter().map(at).collect::<Result<Vec<_>>>()?);
    }
    Ok(o)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use rand::Rng;

    use super::*;
    use crate::differences::assert_near;
    use crate::numerics::complex_bessel::j;
    use crate::numerics::extrapolation::order_of_errors;
    use crate::numerics::root::between;
    use crate::optics::Fields;
    use crate::optics::testing::*;

    const K: f64 = 2.0 * PI * 193.4e12 / 299_792_458.0;

    fn of(input: &Input) -> Output {
        solve(input).unwrap().output
    }

    fn at(input: &Input, point: [f64; 3]) -> Fields {
        let o = of(&Input { points_m: vec![point], ..input.clone() });
        first([o.field_re_v_per_m, o.field_im_v_per_m, o.field_re_a_per_m, o.field_im_a_per_m])
    }

    #[test]
    fn between_bare_walls_the_orders_are_all_the_zeros_of_a_cross_product_of_bessel_functions() {
        let found = of(&Input { radius_m: 3.2e-6, wall_gap_m: Some(0.0), modes: 9, ..Input::default() });
        let [inner, outer] = [2.4e-6, 4e-6].map(|r| Complex64::from(K * 3.9_f64.sqrt() * r));
        let cross = |nu: f64| {
            (j(nu, inner).unwrap() * j(-nu, outer).unwrap() - j(-nu, inner).unwrap() * j(nu, outer).unwrap()).re
                / (nu * PI).sin()
        };
        let brackets = (0..40).rev().map(|k| f64::from(k) + 0.01).filter(|&nu| cross(nu) * cross(nu + 1.0) < 0.0);
        let zeros: Vec<f64> = brackets.map(|nu| between("an order", nu, nu + 1.0, cross).unwrap()).collect();
        assert_eq!((found.guided_modes, zeros.len()), (4, 4));
        zeros.iter().zip(found.angular_constant_re).for_each(|(&zero, order)| assert_near([order], [zero], 1e-10));
    }

    #[test]
    fn a_symmetric_guide_nears_the_straight_one_as_the_square_of_its_curvature() {
        let straight = between("the index", 1.92, 1.97, |n| {
            let inside = (3.9 - n * n).sqrt();
            inside * (inside * K * 0.8e-6).tan() - (n * n - 2.1).sqrt()
        });
        let error = |radius_m: f64| {
            let found = of(&Input { radius_m, inner_relative_permittivity: 2.1, ..Input::default() });
            assert_eq!(found.guided_modes, 3);
            found.angular_constant_re[0] / (K * radius_m) - straight.clone().unwrap()
        };
        assert_near([order_of_errors(error(2e-3), error(4e-3), 2.0)], [2.0], 1e-3);
    }

    #[test]
    fn the_modes_along_a_distant_wall_are_found_among_those_of_the_core() {
        let found = of(&Input { wall_gap_m: Some(28e-6), modes: 25, ..Input::default() });
        assert_eq!(found.angular_constant_re.len(), 25);
        assert!(found.angular_constant_re.is_sorted_by(|a, b| a > b));
    }

    #[test]
    fn random_bends_agree_by_both_routes() {
        let mut random = seeded();
        for trial in 0..12 {
            let radius_m = 1.6e-6 * 10_f64.powf(random.random_range(0.5..3.0));
            let input = Input {
                radius_m,
                core_relative_permittivity: random.random_range(3.9..9.0),
                polarisation: [Polarisation::Te, Polarisation::Tm][trial % 2],
                wall_gap_m: (trial % 3 == 0).then_some(0.7e-6),
                points_m: [-1.1e-6, 0.3e-6, 1.3e-6].map(|x| [0.8 * (radius_m + x), -0.6 * (radius_m + x), 1.0]).into(),
                ..Input { modes: 2, mode: trial / 6 + 1, ..Input::default() }
            };
            let (found, other) = (of(&input), of(&Input { route: Route::Elements, ..input.clone() }));
            let orders =
                |o: &Output| [0, 1].map(|k| Complex64::new(o.angular_constant_re[k], o.angular_constant_im[k]));
            assert_near(orders(&other), orders(&found), 1e-11 * found.angular_constant_re[0]);
            other.field_re_v_per_m.iter().zip(found.field_re_v_per_m).for_each(|(&a, b)| assert_near(a, b, 1e-2));
            other.field_im_a_per_m.iter().zip(found.field_im_a_per_m).for_each(|(&a, b)| assert_near(a, b, 1e-4));
        }
    }

    #[test]
    fn the_fields_meet_maxwells_equations_and_far_away_are_an_outgoing_wave() {
        for polarisation in [Polarisation::Te, Polarisation::Tm] {
            let input = Input { radius_m: 3.2e-6, polarisation, ..Input::default() };
            let bend = bend(&input).unwrap();
            let order = bend.orders(1).unwrap().1[0];
            let profile = bend.profile(order).unwrap();
            let mode = |[x, y, _]: [f64; 3]| {
                let at_start = bend.fields(order, &profile, K * x.hypot(y)).unwrap();
                at_start.cartesian(y.atan2(x)).times((-J * order * y.atan2(x)).exp())
            };
            for (x, permittivity) in [(1.5e-6, 1.4), (3.3e-6, 3.9), (9e-6, 2.1), (5e-4, 2.1)] {
                assert_maxwell(mode, [x, -1e-6, 0.0], K, isotropic(permittivity.into(), 1.0));
            }
            // Hankel's series takes over at this radius.
            let seam = (order.norm_sqr() + 50.0) / (K * 2.1_f64.sqrt());
            assert_maxwell(mode, [seam, 0.0, 0.0], K, isotropic(2.1.into(), 1.0));
            let Fields { e, h } = at(&input, [0.02, 0.0, 0.0]);
            assert_near([(h[2] - h[1]) / (e[1] + e[2])], [2.1_f64.sqrt().into()], 1e-5);
            assert_eq!(at(&input, [0.0; 3]).e, [Complex64::ZERO; 3]);
        }
    }

    #[test]
    fn the_fields_move_turn_and_scale_with_the_bend() {
        assert_placed([47e-6, 11e-6, 2e-6], |scale, centre_m, rotation_deg, point| {
            let (frequency_hz, radius_m, width_m) = (193.4e12 / scale, 48e-6 * scale, 1.6e-6 * scale);
            at(&Input { frequency_hz, radius_m, width_m, centre_m, rotation_deg, ..Input::default() }, point)
        });
    }

    #[test]
    fn impossible_bends_are_refused() {
        for (input, cause) in [
            (Input { radius_m: 0.7e-6, ..Input::default() }, "must exceed half of `width_m`"),
            (Input { core_relative_permittivity: 2.0, ..Input::default() }, "must exceed the claddings'"),
            (Input { modes: 9, mode: 9, ..Input::default() }, "mode 9 is cut off"),
        ] {
            assert!(solve(&input).unwrap_err().to_string().contains(cause), "{cause}");
        }
    }
}
