//! The field of a slit coaxial line in a tunnel, an enclosed bridge or a mine pit.
//!
//! Veličković, Zulkić and Ilić, "Electromagnetic Field of Coaxial Lines with Axial Slit in a Tunnel, in a
//! Enclosed Bridge or in a Mine Pit". Lengths are in units of the line's inner radius a, and the earth is y = 0. The
//! inner conductor is at 1; the shield, the walls, the vehicles and the earth are at 0. Charges are over 2πε₀.

mod cage;
mod charges;
mod contour;
mod declaration;
mod even;
mod layouts;
mod maps;
mod panels;
mod polynomials;
mod section;

use std::f64::consts::TAU;

use num_complex::Complex64;

use self::cage::{Cage, Cages};
use self::polynomials::Polynomials;
use self::section::Section;
use crate::constants::ETA_0;
use crate::error::{ErrorExt, require};
use crate::interface::{Record, model};
use crate::{Error, Result};
use charges::{Charges, MOST_UNKNOWNS};
pub use declaration::{Input, Layout, Method, Output, Traffic};

model!("tunnel", "Field of a slit coaxial line in a tunnel, an enclosed bridge or a mine pit", compute);

/// The estimated relative error beyond which a warning is given.
const PROMISED: f64 = 1e-3;

type Solved = Box<dyn Charges>;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let section = layouts::section(input)?;
    let probe = input.probe_over_a.map_or_else(|| section.below_cable(), |[x, y]| Complex64::new(x, y));
    let further: Vec<Complex64> = input.probes_over_a.iter().map(|&[x, y]| Complex64::new(x, y)).collect();
    let is_reachable = |point: Complex64| section.touches(point) || section.is_air(point);
    require!(
        code: "probe-outside",
        is_reachable(probe),
        "probe_over_a lies outside the enclosure or inside a conductor"
    );
    if let Some(stray) = further.iter().find(|&&point| !is_reachable(point) && !section.is_in_body(point)) {
        let message = format!("probes_over_a: [{}, {}] lies outside the enclosure or in the cable", stray.re, stray.im);
        return Err(Error::input(message).coded("probe-outside"));
    }
    let is_in_air = |point: &Complex64| section.is_air(*point) && !section.touches(*point);

    let (charges, coarser) = find_charges(input, &section)?;
    if charges.elastance() <= 0.0 {
        return Err(Error::numerical("the charges are too far apart for so narrow a gap: raise unknowns_per_panel"));
    }
    let probes_in_air = further.iter().copied().chain([probe]).filter(is_in_air);
    let error_estimate = coarser.map(|coarser| largest_change([&*charges, &*coarser], probes_in_air, &section));
    warn_if_coarse(input, error_estimate, record);
    if record.wants_pictures {
        record.fields.push(maps::field(&section, charges.as_ref())?);
    }

    let ((potential, field), is_free) = (charges.at(probe), is_in_air(&probe));
    let each =
        |value: &dyn Fn(Complex64) -> f64| (!further.is_empty()).then(|| further.iter().copied().map(value).collect());
    Ok(Output {
        potential_ratio: potential,
        field_ratio: is_free.then_some([field.re, field.im]),
        field_strength_ratio: is_free.then(|| field.norm()),
        // η₀·H = ẑ × E. The paper's eq. 14 has the two factors exchanged.
        magnetic_field_ratio: is_free.then_some([-field.im, field.re]),
        probed_at_over_a: [probe.re, probe.im],
        impedance_ohm: ETA_0 * charges.elastance() / TAU,
        error_estimate,
        probes_x_over_a: each(&|point| point.re),
        probes_y_over_a: each(&|point| point.im),
        potential_ratios: each(&|point| if is_reachable(point) { charges.at(point).0 } else { 0.0 }),
        field_strength_ratios: each(&|point| if is_in_air(&point) { charges.at(point).1.norm() } else { 0.0 }),
    })
}

/// The largest relative change of the impedance, and of the potential and the field at the probes.
fn largest_change(
    [fine, coarse]: [&dyn Charges; 2],
    probes: impl Iterator<Item = Complex64>,
    section: &Section,
) -> f64 {
    let at_probe = |probe: Complex64| {
        let ((potential, field), (other_potential, other_field)) = (fine.at(probe), coarse.at(probe));
        // Where the field passes through zero, the potential gives it a scale.
        let field_scale = field.norm().max(potential.abs() / (probe - section.cable.centre).norm());
        (other_potential / potential - 1.0).abs().max((other_field - field).norm() / field_scale)
    };
    probes.map(at_probe).fold((coarse.elastance() / fine.elastance() - 1.0).abs(), f64::max)
}

fn warn_if_coarse(input: &Input, error_estimate: Option<f64>, record: &mut Record) {
    let advice = if input.method == Method::Electrodes { ", or use method=polynomials" } else { "" };
    let message = match error_estimate {
        Some(error) if error <= PROMISED => return,
        Some(error) => format!(
            "a coarser solution differs by {error:.1e}, as at a wall or in deep shadow: raise \
             unknowns_per_panel{advice}"
        ),
        None if input.is_even() => {
            "even electrodes converge slowly, and in the paper's pit give a field that is a tenth \
                                    too low: method=polynomials gives the true one"
                .to_owned()
        }
        None => "these settings are coarse, and give no estimate of their error".to_owned(),
    };
    record.warn("not-converged", message);
}

/// The solution, and a coarser one where there is one.
fn find_charges(input: &Input, section: &Section) -> Result<(Solved, Option<Solved>)> {
    if input.is_even() {
        return Ok((Box::new(Cage::solve(&even::strips(section, input)?)?), None));
    }
    let (panels, is_cage) = (&panels::divide(section)?, input.method == Method::Electrodes);
    let room = MOST_UNKNOWNS / panels.len();
    let count = input.unknowns_per_panel.unwrap_or(if is_cage { room.clamp(8, 16) / 8 * 8 } else { room.min(8) });
    require!(count <= room, "unknowns_per_panel: {} panels leave room for {room} on each, not {count}", panels.len());
    Ok(if is_cage {
        let cages = Cages::solve(panels, count, input.extrapolate)?;
        let coarser = cages.without_finest();
        (Box::new(cages), coarser.map(|coarser| Box::new(coarser) as _))
    } else {
        let coarser = (count > 3).then(|| Polynomials::solve(panels, count - 2)).transpose()?;
        (Box::new(Polynomials::solve(panels, count)?), coarser.map(|coarser| Box::new(coarser) as _))
    })
}
