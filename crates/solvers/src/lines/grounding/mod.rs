//! The earthing resistance of the reinforcement in a concrete footing.
//!
//! Cvetković, "Comparison of two different models for a vertical wire electrode inside a pillar foundation". The
//! reinforcement is one upright rod, whose top is level with the ground.

mod declaration;
mod field;
mod formulas;

use std::f64::consts::TAU;

use num_complex::Complex64;

use self::formulas::Footing;
use crate::Result;
use crate::constants::{EPSILON_0, MU_0};
use crate::error::require;
use crate::interface::{Record, model};
pub use declaration::{Input, Method, Output, Shape};

model!("grounding", "Earthing resistance of the reinforcement in a concrete footing", compute);

/// Below this length over radius, even leakage overstates the resistance in uniform soil by more than a tenth.
const SLENDER: f64 = 5.0;
/// The hemisphere model over the cylinder model, outside which the hemisphere does not stand for the footing. The
/// cylinder model is itself 3 to 25 % above the finite elements.
const LIKE_THE_CYLINDER: std::ops::RangeInclusive<f64> = 0.85..=1.05;
/// The rod's own inductive reactance, as a part of its impedance, above which the current is not quasi-stationary.
const QUASI_STATIONARY: f64 = 0.05;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let footing = footing(input, record)?;
    let mut output =
        Output { rod_radius_m: footing.rod_radius, concrete_radius_m: footing.radius, ..Output::default() };
    let is_hemisphere = match input.method {
        Method::Cylinder => false,
        Method::Hemisphere | Method::HemisphereImages => true,
        Method::Fem => input.shape == Shape::Hemisphere,
    };
    if is_hemisphere {
        require!(footing.fits_hemisphere(), "radius_m must be at most half the hemisphere's radius");
        output.concrete_radius_m = footing.hemisphere_radius();
    } else {
        require!(footing.radius >= footing.rod_radius, "footing_radius_m: the footing is narrower than the rod");
    }
    if input.method != Method::Fem {
        warn_of_limits(&footing, is_hemisphere, record);
    }

    let impedance = match input.method {
        Method::Cylinder => footing.cylinder_model(),
        Method::Hemisphere => footing.hemisphere_by_series(),
        Method::HemisphereImages => footing.hemisphere_by_images(),
        Method::Fem => field::impedance(&footing, input, record)?,
    };
    (output.resistance_ohm, output.reactance_ohm) = (impedance.re, (input.frequency_hz > 0.0).then_some(impedance.im));
    // A rod's inductance is at most about μ₀l/2π · ln(2l/a).
    let inductive = input.frequency_hz * MU_0 * footing.length * (2.0 * footing.length / footing.rod_radius).ln_1p();
    if inductive > QUASI_STATIONARY * impedance.norm() {
        let message =
            format!("the rod's inductance, which is left out, may add up to {inductive:.2} Ω at this frequency");
        record.warn("not-quasi-stationary", message);
    }
    if input.method == Method::Fem && input.element_order == 1 && input.refinements < 2 {
        record.warn(
            "coarse-mesh",
            "linear elements on this mesh give a resistance that is some percent low: raise element_order",
        );
    }
    if input.method == Method::Cylinder {
        output.equivalent_scale = Some(footing.equivalent_scale().norm());
    }
    if input.method == Method::Fem {
        let fem = output.resistance_ohm;
        output.cylinder_model_ratio = (footing.radius >= footing.rod_radius).then(|| footing.cylinder_model().re / fem);
        output.hemisphere_model_ratio = footing.fits_hemisphere().then(|| footing.hemisphere_by_series().re / fem);
    }
    Ok(output)
}

fn footing(input: &Input, record: &mut Record) -> Result<Footing> {
    let radius = input.footing_side_m.map_or(input.footing_radius_m, formulas::radius_of_square);
    let mut rod_radius = input.radius_m;
    if let Some(bars) = input.bars {
        let half_spacing = input.radius_m * (std::f64::consts::PI / bars as f64).sin();
        require!(
            input.bar_radius_m < half_spacing,
            "bars: {bars} of this bar_radius_m overlap on a circle of radius_m"
        );
        let room = input.footing_side_m.map_or(radius, |side| side / 2.0);
        require!(input.radius_m + input.bar_radius_m <= room, "radius_m: the cage does not fit in the footing");
        if input.bar_radius_m > 0.3 * half_spacing {
            record.warn("bars-thick", "the bars are thick beside their spacing, so the equivalent rod is too thin");
        }
        rod_radius = formulas::cage_radius(bars, input.bar_radius_m, input.radius_m);
    }
    let complex = |conductivity, permittivity: f64| {
        Complex64::new(conductivity, TAU * input.frequency_hz * EPSILON_0 * permittivity)
    };
    Ok(Footing {
        length: input.length_m,
        rod_radius,
        radius,
        soil: complex(input.soil_s_per_m, input.soil_relative_permittivity),
        concrete: complex(input.concrete_s_per_m, input.concrete_relative_permittivity),
    })
}

fn warn_of_limits(footing: &Footing, is_hemisphere: bool, record: &mut Record) {
    if footing.length < SLENDER * footing.rod_radius {
        record.warn("rod-stout", "the rod is shorter than five radii, so it is no thin wire: use method=fem");
    }
    if is_hemisphere && footing.contrast().norm() > 1.0 && footing.hemisphere_radius() < 1.5 * footing.length {
        record.warn(
            "tip-near-soil",
            "the rod's tip is near soil that conducts better than the concrete, and leaks far more there than this \
             model lets it: use method=fem",
        );
    }
    if !is_hemisphere && footing.radius > footing.length && footing.contrast().norm() < 0.5 {
        let message = "the footing is wider than the rod is long and conducts well, so the resistance may be more than a \
                       quarter too high: use method=fem";
        record.warn("footing-wide", message);
    }
    if is_hemisphere && footing.radius < footing.length {
        let upright = Footing { radius: footing.radius.max(footing.rod_radius), ..*footing }.cylinder_model().norm();
        let ratio = footing.hemisphere_by_series().norm() / upright;
        if !LIKE_THE_CYLINDER.contains(&ratio) {
            let side = if ratio < 1.0 { "too low, which is the unsafe side" } else { "too high" };
            let message = format!(
                "a hemisphere as deep as the rod holds far more concrete than the footing, so the resistance is {side}: \
                 method=cylinder gives {upright:.1} Ω, and method=fem the true value"
            );
            record.warn("hemisphere-too-wide", message);
        }
    }
}
