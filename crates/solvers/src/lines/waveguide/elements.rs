//! Modes of any cross-section by finite elements, from the scalar ψ: H_z for a TE mode, E_z for a TM mode.

use std::f64::consts::TAU;

use super::declaration::{Family, Input, Output, Section};
use super::{sections, walls};
use crate::error::{ErrorExt, require};
use crate::fem::{self, At, Mesh, Nodal, Space, Symmetry};
use crate::interface::{Record, Scale};
use crate::{Error, Result};

const MOST_MODES: usize = 200;
/// Bounds the unknowns times the modes, and with it the memory of the eigenvalue search to about 2 GB.
const MOST_VALUES: usize = 40_000_000;
/// A user's mesh is made for low orders, and is fine already.
const ORDER_ON_A_USERS_MESH: usize = 4;
/// The estimated relative error of a cut-off above which the mesh is called too coarse.
const COARSE: f64 = 1e-3;

/// The solutions that share a cut-off.
struct Level {
    cutoffs: Vec<f64>,
    members: Vec<Nodal>,
    /// On the circle only.
    azimuthal: Option<usize>,
}

pub(super) fn solve(input: &Input, record: &mut Record) -> Result<Output> {
    require!(input.modes <= MOST_MODES, "modes: finite elements give at most {MOST_MODES}");
    let (unrefined, usual_order) = match input.mesh.as_deref() {
        Some(section) => (walls::of_user(input, section, record)?, ORDER_ON_A_USERS_MESH),
        None => (sections::mesh(input)?, fem::MOST_ORDER),
    };
    let (mesh, order) = (unrefined.refined_times(input.refinements)?, input.element_order.unwrap_or(usual_order));
    let space_on = |mesh: &Mesh, order| Space::new(mesh, order, Symmetry::Planar(1.0), &walls::constraints(input));
    let space = space_on(&mesh, order)?;
    let levels = levels(input, &space)?;

    // The built-in sections are meshed for the usual order, and need no second solution there.
    if input.mesh.is_some() || order < usual_order {
        let mut found: Vec<f64> = levels.iter().flat_map(|level| level.cutoffs.clone()).collect();
        found.sort_by(f64::total_cmp);
        let again = |mesh: &Mesh, order| lowest_cutoffs(&space_on(mesh, order)?, found.len());
        if let Some(error) = unrefined.error_above(COARSE, &found, (order, input.refinements), again) {
            let message = format!(
                "the mesh is coarse: the highest cut-offs may be over 0.1 % high (the estimate is {:.2} %); raise \
                 element_order or refinements",
                100.0 * error
            );
            record.warn("coarse-mesh", message);
        }
    }

    let cutoffs: Vec<f64> =
        levels.iter().map(|level| level.cutoffs.iter().sum::<f64>() / level.cutoffs.len() as f64).collect();
    let azimuthal: Option<Vec<usize>> = levels.iter().map(|level| level.azimuthal).collect();
    let rank = |orders: &Vec<usize>| {
        (0..orders.len()).map(|k| orders[..=k].iter().filter(|n| **n == orders[k]).count()).collect()
    };
    let mut output = Output {
        multiplicity: levels.iter().map(|level| level.members.len()).collect(),
        radial_order: azimuthal.as_ref().map(rank),
        azimuthal_order: azimuthal,
        cutoff_per_m: cutoffs,
        ..Output::default()
    };
    if input.mode_vectors {
        add_vectors(input, &mesh, &space, &levels, &mut output, record)?;
    }
    Ok(output)
}

/// Those of the `count` lowest solutions that are modes, each with its cut-off. A constant is no mode.
fn solutions(space: &Space, count: usize) -> Result<Vec<(f64, Nodal)>> {
    let unknowns = space.unknowns();
    require!(
        count * unknowns <= MOST_VALUES,
        "{count} modes of {unknowns} unknowns exceed the limit of {MOST_VALUES} on their product: lower modes, \
         element_order or refinements"
    );
    let least = 1e-6 / space.mesh.extent().powi(2);
    let modes = fem::modes(space, count.min(unknowns))?.into_iter().filter(|(squared, _)| *squared >= least);
    Ok(modes.map(|(squared, psi)| (squared.sqrt(), psi)).collect())
}

/// At least `count` cut-offs, each as often as its multiplicity.
fn lowest_cutoffs(space: &Space, count: usize) -> Result<Vec<f64>> {
    // Each part of the mesh may first give a constant.
    let found = solutions(space, count + space.mesh.part_count())?;
    require!(found.len() >= count, "the mesh holds too few modes");
    Ok(found.into_iter().map(|(cutoff, _)| cutoff).collect())
}

/// Asks for more solutions until the last level that is wanted is known to be whole.
fn levels(input: &Input, space: &Space) -> Result<Vec<Level>> {
    let (unknowns, rings) = (space.unknowns(), input.is_circle().then(|| rings(space, input.radius_m)));
    // On the circle all levels are pairs but those with n = 0, of which the lowest m hold at least √m/2.
    let mut count = if input.is_circle() { 2 * input.modes + 1 - input.modes.isqrt() / 2 } else { input.modes + 2 };
    loop {
        let mut levels: Vec<Level> = Vec::new();
        for (cutoff, psi) in solutions(space, count)? {
            let azimuthal = rings.as_ref().map(|rings| azimuthal_order(rings, &psi));
            let partner = match azimuthal {
                Some(n) => {
                    levels.iter_mut().find(|level| n > 0 && level.azimuthal == azimuthal && level.members.len() == 1)
                }
                None => levels.last_mut().filter(|level| cutoff <= level.cutoffs[0] * (1.0 + input.degenerate_within)),
            };
            match partner {
                Some(level) => {
                    level.cutoffs.push(cutoff);
                    level.members.push(psi);
                }
                None => levels.push(Level { cutoffs: vec![cutoff], members: vec![psi], azimuthal }),
            }
        }
        let is_paired = |level: &Level| level.azimuthal.is_some_and(|n| n == 0 || level.members.len() == 2);
        if levels.len() > input.modes || (levels.len() == input.modes && levels.iter().all(is_paired)) {
            levels.truncate(input.modes);
            return Ok(levels);
        }
        require!(count < unknowns, "the mesh holds too few modes: raise element_order or refinements");
        count += count / 2 + 1;
    }
}

/// Rings of points, of which a mode vanishes on one at most. Their number is a prime above any n that is solved for.
fn rings(space: &Space, radius: f64) -> Vec<At<'_>> {
    const POINTS: u8 = 53;
    let ring = |part: f64| (0..POINTS).map(move |k| fem::polar(part * radius, TAU * f64::from(k) / f64::from(POINTS)));
    [0.73, 0.93].into_iter().flat_map(ring).filter_map(|point| space.at(point)).collect()
}

/// n² = Σ(∂ψ/∂θ)² / Σψ² on a ring, for a ψ that varies as cos nθ or sin nθ.
fn azimuthal_order(rings: &[At], psi: &Nodal) -> usize {
    let [turning, size] = rings.iter().fold([0.0; 2], |[turning, size], at| {
        let here = at.of(psi);
        [turning + fem::dot(here.grad, [-at.position[1], at.position[0]]).powi(2), size + here.value.powi(2)]
    });
    (turning / size).sqrt().round() as usize
}

fn add_vectors(
    input: &Input,
    mesh: &Mesh,
    space: &Space,
    levels: &[Level],
    output: &mut Output,
    record: &mut Record,
) -> Result<()> {
    let probe = input
        .probe_m
        .map(|point| space.at(point).ok_or_else(|| Error::input("probe_m lies outside the guide")))
        .transpose()?;
    let picture = (record.wants_pictures && input.stored_modes > 0)
        .then(|| space.picture("modes", if input.mesh.is_some() { 2 } else { 6 }));
    let wanted = if probe.is_some() { levels.len() } else { picture.as_ref().map_or(0, |_| input.stored_modes) };

    // The solver leaves a mode's sign and direction open. The one taken is that which is largest beside the circle's
    // wall at θ = 0, or on other sections in a weighted mean that has no symmetry.
    let beside_wall = space.at([0.999 * input.radius_m, 0.0]).filter(|_| input.is_circle());
    let extent = mesh.extent();
    let lopsided = |at: &At| (5.0 * at.position[0] / extent + 0.3).sin() * (3.0 * at.position[1] / extent + 0.9).sin();
    let weight = |psi: &Nodal| match &beside_wall {
        Some(at) => at.of(psi).value,
        None => space.everywhere().integral(|at| lopsided(at) * at.of(psi).value),
    };
    let (mut probed, mut quantities) = (Vec::new(), Vec::new());
    for ((level, cutoff), number) in levels.iter().zip(&output.cutoff_per_m).zip(1..).take(wanted) {
        let weights: Vec<f64> = level.members.iter().map(weight).collect();
        let scale = 1.0 / (cutoff * weights.iter().map(|weight| weight * weight).sum::<f64>().sqrt());
        let current = |at: &At| {
            let parts = || level.members.iter().zip(&weights);
            let [x, y] =
                [0, 1].map(|axis| scale * parts().map(|(psi, weight)| weight * at.of(psi).grad[axis]).sum::<f64>());
            if input.family == Family::Te { [x, y] } else { [-y, x] }
        };
        probed.extend(probe.as_ref().map(current));
        if let Some(picture) = picture.as_ref().filter(|_| number <= input.stored_modes) {
            let title = format!("Mode {number}: magnetic current M");
            let scale = if input.section == Section::Circular || input.section == Section::Rectangular {
                Scale::Linear
            } else {
                Scale::Decades(3)
            };
            quantities
                .push(picture.vector(&format!("mode_{number}_current_per_m"), "1/m", current).mapped(&title, scale));
        }
    }
    [output.current_x_per_m, output.current_y_per_m] =
        [0, 1].map(|axis| probe.as_ref().map(|_| probed.iter().map(|m| m[axis]).collect()));
    record.fields.extend(
        picture.map(|picture| quantities.into_iter().fold(picture.field, |field, quantity| field.with(quantity))),
    );
    Ok(())
}
