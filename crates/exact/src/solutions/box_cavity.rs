//! The resonances of a rectangular box with a lossy filling, lossy walls, or one wall that is a reactive sheet.
//!
//! The box reaches from the origin to the corner [width, height, length], and there is no field outside it. The walls'
//! loss is a perturbation of the first order, so the shift that it causes and its Q are right to about 1/Q of themselves.
//! Everything else is exact. The shares and the fields are those of the box without its losses.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::constants::{EPSILON_0, MU_0};
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::guided::box_modes::{Cavity, Extent, Field, Mode};
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::vector::{length, scaled};

model!("box-cavity", "Complex resonances, Q and shares of the energy of a rectangular cavity", compute, role = Exact);

/// Modes whose frequencies without loss lie within this part of each other are degenerate.
const DEGENERATE: f64 = 1e-12;
/// The most that the walls may shift a frequency, as a part of it.
const MOST_SHIFT: f64 = 0.01;

choices! {
    /// How the solution is found.
    Route {
        /// Each mode's wavenumbers, and integrals in closed form.
        ClosedForm = "closed-form",
        /// Quadrature of each mode's fields, with its frequency from the balance of its two energies.
        Quadrature = "quadrature",
    }
}

placed_inputs! {
    /// The number of modes, from the lowest. Each of a degenerate set counts.
    modes: usize = 6, "", within(1.0, 200.0);
    /// Inner side of the box along x.
    width_m: f64 = 0.071, "m", within(1e-9, 1e6);
    /// Its inner side along y.
    height_m: f64 = 0.023, "m", within(1e-9, 1e6);
    /// Its inner side along z.
    length_m: f64 = 0.047, "m", within(1e-9, 1e6);
    /// Real part of the filling's relative permittivity.
    relative_permittivity: f64 = 2.6, "", within(1e-3, 1e7);
    /// Relative permeability of the filling.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e7);
    /// The filling's permittivity is its real part times 1 − j·loss_tangent, at every frequency.
    loss_tangent: f64 = 0.0, "", within(0.0, 1e3);
    /// Conductivity of the filling, whose loss is added to that of the loss tangent.
    filling_conductivity_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e6);
    /// Conductivity of the walls, which are thick and not magnetic. If not set, they are perfect.
    conductivity_s_per_m: Option<f64> = None, "S/m", within(1.0, 1e30);
    /// If set, the wall at z = length_m is a sheet with this inductance for a square, with a magnetic wall behind it.
    sheet_inductance_h: Option<f64> = None, "H", within(1e-20, 1e6);
    /// The capacitance of a square of that sheet, in parallel with its inductance.
    sheet_capacitance_f: f64 = 0.0, "F", within(0.0, 1e6);
    /// The part of the box whose shares are wanted reaches from the origin over these fractions of the three sides.
    part: [f64; 3] = [0.4, 0.7, 0.3], "", within(1e-6, 1.0);
    /// The mode whose fields are wanted at the points, counted from 1.
    field_mode: usize = 1, "", within(1.0, 200.0);
    /// The energy that this mode stores.
    energy_j: f64 = 2e-9, "J", within(0.0, 1e15);
    /// How the solution is found.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// Real part of each mode's complex frequency, in rising order.
    resonance_re_hz: Vec<f64>, "Hz";
    /// Imaginary part of each mode's complex frequency. It is positive for a mode that decays.
    resonance_im_hz: Vec<f64>, "Hz";
    /// The real part of each frequency over twice its imaginary part, if the box has a loss.
    quality_factor: Option<Vec<f64>>, "";
    /// The share of each mode's electric energy that lies in the part.
    electric_share: Vec<f64>, "";
    /// The share of each mode's magnetic energy that lies in the part.
    magnetic_share: Vec<f64>, "";
    /// The share of each mode's electric energy that the sheet's capacitance holds, if there is a sheet.
    capacitor_share: Option<Vec<f64>>, "";
    /// The share of each mode's magnetic energy that the sheet's inductance holds, if there is a sheet.
    inductor_share: Option<Vec<f64>>, "";
    /// At each point, the amplitude E of the electric field E·cos ωt.
    field_v_per_m: Vec<[f64; 3]>, "V/m";
    /// At each point, the amplitude H of the magnetic field H·sin ωt.
    field_a_per_m: Vec<[f64; 3]>, "A/m";
}

struct Resonance {
    mode: Mode,
    omega: Complex64,
    /// The peak electric energy of the mode as it stands.
    energy: f64,
    /// Electric, magnetic, in the capacitance and in the inductance.
    shares: [f64; 4],
}

impl Input {
    fn overlap(&self, [a, b]: [&Mode; 2], field: Field, region: [Extent; 3]) -> f64 {
        match self.route {
            Route::ClosedForm => a.overlap(b, field, region),
            Route::Quadrature => a.overlap_by_quadrature(b, field, region),
        }
    }

    /// The mode without loss.
    fn resonance(&self, cavity: &Cavity, mode: &Mode) -> Resonance {
        let (whole, part) =
            (cavity.sides.map(Extent::UpTo), [0, 1, 2].map(|k| Extent::UpTo(self.part[k] * cavity.sides[k])));
        let integral = |field, region| self.overlap([mode; 2], field, region);
        let [capacitor, inductor] = cavity.sheet.map_or([0.0; 2], |[inductance, capacitance]| {
            let on_sheet = integral(Field::Transverse, [whole[0], whole[1], Extent::At(self.length_m)]);
            [capacitance * on_sheet, on_sheet / inductance]
        });
        let mass = cavity.permittivity * integral(Field::Electric, whole) + capacitor;
        let stiffness = integral(Field::Curl, whole) / cavity.permeability + inductor;
        let electric = cavity.permittivity * integral(Field::Electric, part) / mass;
        let magnetic = integral(Field::Curl, part) / (cavity.permeability * stiffness);
        let omega = if self.route == Route::ClosedForm { mode.omega } else { (stiffness / mass).sqrt() };
        let shares = [electric, magnetic, capacitor / mass, inductor / stiffness];
        Resonance { mode: *mode, omega: omega.into(), energy: 0.5 * mass, shares }
    }

    /// ∮H² dA / ∫H² dV of one mode, or of the two mixtures into which the walls split a pair, in 1/m.
    fn wall_weights(&self, cavity: &Cavity, pair: &[Mode]) -> [f64; 2] {
        let whole = cavity.sides.map(Extent::UpTo);
        let weight = |a: &Mode, b: &Mode| {
            let face = |axis| std::array::from_fn(|k| if k == axis { Extent::At(0.0) } else { whole[k] });
            let on_walls: f64 = (0..3).map(|axis| 2.0 * self.overlap([a, b], Field::Curl, face(axis))).sum();
            on_walls / [a, b].map(|own| self.overlap([own; 2], Field::Curl, whole).sqrt()).iter().product::<f64>()
        };
        let [a, b] = pair else { return [weight(&pair[0], &pair[0]); 2] };
        let (first, second) = (weight(a, a), weight(b, b));
        let split = (0.5 * (first - second)).hypot(weight(a, b));
        [0.5 * (first + second) + split, 0.5 * (first + second) - split]
    }

    /// The complex ω of a mode that has `lossless` without loss.
    fn damped(&self, cavity: &Cavity, lossless: f64, wall_weight: f64) -> Result<Complex64> {
        let (tangent, rate) =
            (Complex64::new(1.0, -self.loss_tangent), 0.5 * self.filling_conductivity_s_per_m / cavity.permittivity);
        require!(code: "overdamped", rate < 0.99 * lossless, "`filling_conductivity_s_per_m` is too high for a mode to ring");
        let filled = |square: Complex64| (Complex64::I * rate + (tangent * square - rate * rate).sqrt()) / tangent;
        let omega = filled((lossless * lossless).into());
        let Some(conductivity) = self.conductivity_s_per_m else { return Ok(omega) };
        let surface = (Complex64::I * omega * MU_0 / conductivity).sqrt();
        let shift = Complex64::I * surface * wall_weight / (omega * cavity.permeability);
        require!(
            code: "walls-too-lossy",
            shift.norm() < 2.0 * MOST_SHIFT,
            "`conductivity_s_per_m` is so low that the walls shift a frequency by over 1 %, which is no small perturbation"
        );
        Ok(filled(lossless * lossless * (1.0 + shift)))
    }

    /// The lowest modes, and any that the walls could move among them.
    fn resonances(&self, cavity: &Cavity) -> Result<Vec<Resonance>> {
        let count = self.modes.max(self.field_mode);
        let mut modes = cavity.modes(2 * count + 6);
        let highest = modes[count - 1].omega * (1.0 + self.conductivity_s_per_m.map_or(DEGENERATE, |_| MOST_SHIFT));
        modes.retain(|mode| mode.omega <= highest);
        let mut found: Vec<Resonance> = modes.iter().map(|mode| self.resonance(cavity, mode)).collect();
        for set in found.chunk_by_mut(|a, b| b.mode.omega <= a.mode.omega * (1.0 + DEGENERATE)) {
            let mean = [0, 1, 2, 3].map(|k| set.iter().map(|own| own.shares[k]).sum::<f64>() / set.len() as f64);
            // The walls couple only the two modes of the same orders.
            set.sort_by_key(|own| own.mode.orders);
            for pair in set.chunk_by_mut(|a, b| a.mode.orders == b.mode.orders) {
                let modes: Vec<Mode> = pair.iter().map(|own| own.mode).collect();
                let weights = self.conductivity_s_per_m.map_or([0.0; 2], |_| self.wall_weights(cavity, &modes));
                for (own, weight) in pair.iter_mut().zip(weights) {
                    (own.omega, own.shares) = (self.damped(cavity, own.omega.re, weight)?, mean);
                }
            }
        }
        found.sort_by(|a, b| a.omega.re.total_cmp(&b.omega.re));
        Ok(found)
    }
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let cavity = Cavity {
        sides: [input.width_m, input.height_m, input.length_m],
        permittivity: EPSILON_0 * input.relative_permittivity,
        permeability: MU_0 * input.relative_permeability,
        sheet: input.sheet_inductance_h.map(|inductance| [inductance, input.sheet_capacitance_f]),
    };
    let is_lossy =
        input.loss_tangent + input.filling_conductivity_s_per_m > 0.0 || input.conductivity_s_per_m.is_some();
    require!(
        cavity.sheet.is_some() || input.sheet_capacitance_f == 0.0,
        "`sheet_capacitance_f` needs `sheet_inductance_h`"
    );
    require!(!(is_lossy && cavity.sheet.is_some()), "a box with `sheet_inductance_h` is solved only without loss");
    let found = input.resonances(&cavity)?;
    let listed = |of: &dyn Fn(&Resonance) -> f64| found[..input.modes].iter().map(of).collect::<Vec<f64>>();
    let mut output = Output {
        resonance_re_hz: listed(&|own| own.omega.re / TAU),
        resonance_im_hz: listed(&|own| own.omega.im / TAU),
        quality_factor: is_lossy.then(|| listed(&|own| 0.5 * own.omega.re / own.omega.im)),
        electric_share: listed(&|own| own.shares[0]),
        magnetic_share: listed(&|own| own.shares[1]),
        capacitor_share: cavity.sheet.map(|_| listed(&|own| own.shares[2])),
        inductor_share: cavity.sheet.map(|_| listed(&|own| own.shares[3])),
        ..Output::default()
    };

    let Resonance { mode, energy, .. } = &found[input.field_mode - 1];
    let alike = found.iter().filter(|own| (own.mode.omega / mode.omega - 1.0).abs() <= DEGENERATE).count();
    if alike > 1 && !input.points_m.is_empty() {
        record.warn("degenerate-mode", "`field_mode` is degenerate, so its fields are one choice among many");
    }
    let at_mark = mode.at(Field::Electric, scaled(0.1, cavity.sides));
    let largest = at_mark.into_iter().fold(0.0, |most: f64, part| if part.abs() > most.abs() { part } else { most });
    let (frame, size) = (input.frame(), (input.energy_j / energy).sqrt().copysign(largest));
    let rim = ON_SURFACE * length(cavity.sides);
    for point in frame.local(&input.points_m) {
        let is_inside = (0..3).all(|k| (-rim..=cavity.sides[k] + rim).contains(&point[k]));
        let at = |field, factor| if is_inside { frame.global(scaled(factor, mode.at(field, point))) } else { [0.0; 3] };
        output.field_v_per_m.push(at(Field::Electric, size));
        output.field_a_per_m.push(at(Field::Curl, -size / (mode.omega * cavity.permeability)));
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constants::{ETA_0, LIGHT_SPEED};
    use crate::differences::curl;
    use crate::guided::trials::{Draw, assert_alike, trials};

    fn drawn(draw: &mut Draw) -> Input {
        let plain = Input {
            width_m: draw.size(0.02, 0.1),
            height_m: draw.size(0.02, 0.1),
            relative_permeability: draw.size(1.0, 3.0),
            field_mode: draw.one_of(&[1, 2, 3, 4, 5, 6]),
            points_m: vec![[0.013, 0.007, 0.031]],
            ..Input::default()
        };
        match draw.one_of(&[true, false]) {
            true => Input {
                sheet_inductance_h: Some(draw.size(1e-9, 1e-7)),
                sheet_capacitance_f: draw.size(1e-15, 1e-13),
                ..plain
            },
            false => {
                Input { loss_tangent: draw.size(1e-5, 0.3), conductivity_s_per_m: Some(draw.size(1e6, 1e8)), ..plain }
            }
        }
    }

    fn figures(found: &Output, k: usize) -> [f64; 5] {
        let in_sheet = found.inductor_share.as_ref().map_or(0.0, |shares| shares[k]);
        [found.resonance_re_hz[k], found.resonance_im_hz[k], found.electric_share[k], found.magnetic_share[k], in_sheet]
    }

    #[test]
    fn the_closed_forms_agree_with_quadrature() {
        trials(16, |draw| {
            let input = drawn(draw);
            let [own, other] = [Route::ClosedForm, Route::Quadrature]
                .map(|route| solve(&Input { route, ..input.clone() }).unwrap().output);
            for k in 0..input.modes {
                figures(&own, k).into_iter().zip(figures(&other, k)).for_each(|(a, b)| assert_alike([a], [b], 1e-9));
            }
        });
    }

    #[test]
    fn the_fields_meet_amperes_law_and_the_sheet_carries_their_current() {
        trials(10, |draw| {
            let input = Input { loss_tangent: 0.0, conductivity_s_per_m: None, ..drawn(draw) };
            let at = |p| solve(&Input { points_m: vec![p], ..input.clone() }).unwrap().output;
            let (point, found) = (input.points_m[0], at(input.points_m[0]));
            let omega = TAU * found.resonance_re_hz[input.field_mode - 1];
            let displaced = scaled(-omega * EPSILON_0 * 2.6, found.field_v_per_m[0]);
            assert_alike(curl(|p| at(p).field_a_per_m[0], point, 1e-5), displaced, 1e-8);
            if let Some(inductance) = input.sheet_inductance_h {
                let on_sheet = at([point[0], point[1], input.length_m]);
                let ([ex, ey, _], [hx, hy, _]) = (on_sheet.field_v_per_m[0], on_sheet.field_a_per_m[0]);
                let susceptance = omega * input.sheet_capacitance_f - 1.0 / (omega * inductance);
                assert_alike([hy, -hx], [-susceptance * ex, -susceptance * ey], 1e-9);
            }
        });
    }

    #[test]
    fn a_box_that_is_moved_turned_and_scaled_has_the_same_modes() {
        trials(20, |draw| {
            let (input, scale) = (drawn(draw), draw.size(1e-4, 1e4));
            let [centre_m, rotation_deg, moved] = draw.placement(0.1 * scale, scaled(scale, input.points_m[0]));
            let placed = Input {
                width_m: scale * input.width_m,
                height_m: scale * input.height_m,
                length_m: scale * input.length_m,
                conductivity_s_per_m: input.conductivity_s_per_m.map(|walls| walls / scale),
                sheet_inductance_h: input.sheet_inductance_h.map(|inductance| scale * inductance),
                sheet_capacitance_f: scale * input.sheet_capacitance_f,
                energy_j: scale.powi(3) * input.energy_j,
                points_m: vec![moved],
                centre_m,
                rotation_deg,
                ..input.clone()
            };
            let (before, after) = (solve(&input).unwrap().output, solve(&placed).unwrap().output);
            assert_alike([scale * after.resonance_re_hz[5]], [before.resonance_re_hz[5]], 1e-12);
            assert_alike([scale * after.resonance_im_hz[5]], [before.resonance_im_hz[5]], 1e-10);
            assert_alike(after.field_v_per_m[0], placed.frame().global(before.field_v_per_m[0]), 1e-9);
        });
    }

    #[test]
    fn no_mode_is_missed_and_a_sheet_of_little_inductance_closes_the_box() {
        let input = Input { modes: 200, relative_permittivity: 1.0, ..Input::default() };
        let mut counted = Vec::new();
        for orders in (0..8000).map(|k| [k / 400, k / 20 % 20, k % 20]) {
            let wavenumber = length([0, 1, 2].map(|k| f64::from(orders[k]) / [0.071, 0.023, 0.047][k]));
            let modes = orders.iter().filter(|order| **order > 0).count().saturating_sub(1);
            counted.extend(vec![0.5 * LIGHT_SPEED * wavenumber; modes]);
        }
        counted.sort_by(f64::total_cmp);
        for (sheet_inductance_h, part) in [(None, 1e-14), (Some(1e-18), 1e-9)] {
            let found = solve(&Input { sheet_inductance_h, ..input.clone() }).unwrap().output.resonance_re_hz;
            found.iter().zip(&counted).for_each(|(&a, &b)| assert_alike([a], [b], part));
        }
    }

    #[test]
    fn a_copper_cube_has_the_textbook_q() {
        let cube = Input { width_m: 0.047, height_m: 0.047, relative_permittivity: 1.0, ..Input::default() };
        let found = solve(&Input { conductivity_s_per_m: Some(5.8e7), ..cube }).unwrap().output;
        let resistance = (0.5 * TAU * found.resonance_re_hz[0] * MU_0 / 5.8e7).sqrt();
        assert_alike([found.quality_factor.unwrap()[2]], [TAU * 2_f64.sqrt() * ETA_0 / (12.0 * resistance)], 2e-4);
    }
}
