//! A conducting disc that floats over coaxial coils which carry an alternating current.
//!
//! The defaults are TEAM problem 28: Karl, Fetzer, Kurz, Lehner and Rucker, "Description of TEAM workshop problem 28:
//! an electrodynamic levitation device". The disc stays level and on the axis, and the air does not brake it.

mod declaration;
mod device;
mod modes;
mod motion;
mod rings;
mod spectral;
mod swing;

use std::f64::consts::TAU;

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::{Axis, Chart, Record, Stroke, model};
use crate::skin::skin_depth;
pub use declaration::{Input, Method, Output};
use device::{Coil, Device, Resolution};
use modes::{Modes, Supply};

model!("levitation", "Steady height and motion of a conducting disc that floats over coils", compute);

const MOST_UNKNOWNS: usize = 1500;
const MOST_RADIAL_TERMS: usize = 150;
/// Each automatic refinement multiplies the unknowns along each direction by this.
const REFINEMENT_STEP: f64 = 1.5;
/// The lift is refined until it changes by less than the first part of itself. Beyond the second, the run warns.
const SETTLED: f64 = 2e-3;
const DOUBTFUL: f64 = 1e-2;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let device = device(input)?;
    let supply = Supply { peak: input.current_a, omega: TAU * input.frequency_hz };
    let weight = input.mass_kg * input.gravity_m_per_s2;
    let size = device.coils.iter().map(|coil| coil.outer).fold(device.radius, f64::max);

    let mut refinement = input.refinement.unwrap_or(1.0);
    let mut coarser = modes(input, &device, refinement / REFINEMENT_STEP)?;
    let (modes, steady_height, lift_change) = loop {
        let finer = modes(input, &device, refinement)?;
        let height = finer.steady_height(supply, weight, size)?;
        let change_at =
            |height| (coarser.held_at(height, supply).lift / finer.held_at(height, supply).lift - 1.0).abs();
        let change = input.height_m.map_or(0.0, change_at).max(change_at(height));
        refinement *= REFINEMENT_STEP;
        if change < SETTLED || input.refinement.is_some() || resolution(input, &device, refinement).is_err() {
            break (finer, height, change);
        }
        coarser = finer;
    };
    if lift_change > DOUBTFUL {
        let percent = 100.0 * lift_change;
        let advice = "raise `refinement`, or compare with the other `method`";
        record.warn("too-coarse", format!("the lift changed by {percent:.1} % in the last refinement: {advice}"));
    }

    let mut output = Output {
        steady_height_m: steady_height,
        loss_w: modes.held_at(steady_height, supply).loss,
        lift_n: input.height_m.map(|height| modes.held_at(height, supply).lift),
        lift_change,
        ..Output::default()
    };
    if input.motion {
        swing::follow(input, &modes, supply, size, &mut output, record)?;
    }
    if record.wants_pictures {
        let heights = (0..=40).map(|k| steady_height * (0.2 + 0.05 * f64::from(k)));
        let lifts = heights.clone().map(|height| [1e3 * height, modes.held_at(height, supply).lift]);
        let axes = (Axis::linear("height of the disc", "mm"), Axis::linear("force", "N"));
        let chart = Chart::new("lift", "Mean lift on a disc that is held still", axes.0, axes.1);
        let weights = heights.map(|height| [1e3 * height, weight]);
        record.charts.push(chart.with("lift", Stroke::Line, lifts).with("weight", Stroke::Dashed, weights));
    }
    Ok(output)
}

fn device(input: &Input) -> Result<Device> {
    let (radii, turns) = (&input.coil_radii_m, &input.coil_turns);
    require!((1..=20).contains(&radii.len()), "`coil_radii_m` needs from 1 to 20 coils");
    require!(radii.len() == turns.len(), "`coil_turns` needs one number for each of the {} coils", radii.len());
    for (k, [inner, outer]) in radii.iter().enumerate() {
        require!(inner < outer, "`coil_radii_m`: the inner radius of coil {} is not below its outer one", k + 1);
        require!(*outer <= 30.0 * input.disc_radius_m, "coil {} is more than 30 times as wide as the disc", k + 1);
        if let Some(other) = radii[..k].iter().position(|other| other[0] < *outer && *inner < other[1]) {
            require!(code: "coils-overlap", false, "the coils {} and {} overlap", other + 1, k + 1);
        }
    }
    Ok(Device {
        radius: input.disc_radius_m,
        thickness: input.disc_thickness_m,
        conductivity: input.conductivity_s_per_m,
        coils: radii.iter().zip(turns).map(|(&[inner, outer], &turns)| Coil { inner, outer, turns }).collect(),
        coil_height: input.coil_height_m,
    })
}

fn resolution(input: &Input, device: &Device, refinement: f64) -> Result<Resolution> {
    let skin_depth = skin_depth(TAU * input.frequency_hz, MU_0, device.conductivity);
    let depths = device.thickness / skin_depth;
    let (radial, axial) = match input.method {
        Method::Spectral => (12.0 + (6.0 * (device.radius / skin_depth).sqrt()).min(40.0), 2.0 + 2.0 * depths.sqrt()),
        Method::Rings => (48.0, (4.0 * depths).max(4.0)),
    };
    let count = |size: f64| (refinement * size.round()).round().clamp(1.0, 1e6) as usize;
    let (radial, axial) = (count(radial), count(axial));
    require!(
        code: "too-large",
        radial * axial <= MOST_UNKNOWNS && (input.method == Method::Rings || radial <= MOST_RADIAL_TERMS),
        "the disc is {depths:.1} skin depths thick, and would need {radial} × {axial} unknowns: lower `refinement`"
    );
    Ok(Resolution { radial, axial })
}

fn modes(input: &Input, device: &Device, refinement: f64) -> Result<Modes> {
    let resolution = resolution(input, device, refinement)?;
    Modes::of(match input.method {
        Method::Spectral => spectral::circuit(device, resolution),
        Method::Rings => rings::circuit(device, resolution),
    })
}
